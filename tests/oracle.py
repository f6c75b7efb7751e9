"""This module computes reference answers directly from the definition of the JSON format.

It imports nothing from cliquesched, so a bug in the package cannot hide by also affecting these
answers. `data` is an instance in the JSON format, and machines and jobs are given by their indices.
"""

from fractions import Fraction
from functools import cache
from itertools import permutations, product


def exact(value):
    """Return the Fraction that a number's decimal text stands for."""
    return Fraction(str(value))


def machine_names(data):
    machines = data["machines"]
    if isinstance(machines, int):
        return [f"m{number}" for number in range(1, machines + 1)]
    return machines


def time_on(data, job, machine):
    """Return the processing time of a job, given as its mapping, or None if it may not run."""
    names = machine_names(data)
    time = job["p"][machine] if isinstance(job["p"], list) else job["p"]
    job_machines = job.get("machines", names)
    clique_machines = data.get("clique_machines", {}).get(job.get("clique"), names)
    if time is None or names[machine] not in job_machines or names[machine] not in clique_machines:
        return None
    speed = data["speeds"][machine] if "speeds" in data else 1
    return exact(time) / exact(speed)


def optimum(data):
    """Try every assignment and every order on each machine. Return None if none is feasible."""
    jobs = data["jobs"]
    machines = range(len(machine_names(data)))

    @cache
    def compute_least_cost(machine, job_indices):
        return min(_compute_cost(data, machine, order) for order in permutations(job_indices))

    allowed_machines = [
        [machine for machine in machines if time_on(data, job, machine) is not None] for job in jobs
    ]
    costs = []
    for machine_of in product(*allowed_machines):
        if _has_clash(jobs, machine_of):
            continue
        cost = 0
        for machine in machines:
            job_indices = tuple(job for job in range(len(jobs)) if machine_of[job] == machine)
            cost += compute_least_cost(machine, job_indices)
        costs.append(cost)
    return min(costs, default=None)


def _has_clash(jobs, machine_of):
    pairs = [
        (job["clique"], machine)
        for job, machine in zip(jobs, machine_of, strict=True)
        if job.get("clique")
    ]
    return len(set(pairs)) < len(pairs)


def _compute_cost(data, machine, order):
    completion_time = 0
    cost = 0
    for index in order:
        job = data["jobs"][index]
        completion_time += time_on(data, job, machine)
        cost += completion_time * exact(job.get("weight", 1))
    return cost


def assert_valid(data, result):
    """Assert that a result's schedule is feasible, has no idle time, and costs its objective."""
    jobs = {job.get("id", f"j{number}"): job for number, job in enumerate(data["jobs"], start=1)}
    names = machine_names(data)
    rows = list(result.schedule)
    assert sorted(row.job for row in rows) == sorted(jobs)

    busy_until = dict.fromkeys(names, 0)
    cliques_on_machines = set()
    cost = 0
    for name, machine, start, end in rows:
        job = jobs[name]
        assert start == busy_until[machine]
        assert end - start == time_on(data, job, names.index(machine))
        if job.get("clique"):
            assert (job["clique"], machine) not in cliques_on_machines
            cliques_on_machines.add((job["clique"], machine))
        busy_until[machine] = end
        cost += end * exact(job.get("weight", 1))
    assert cost == result.objective

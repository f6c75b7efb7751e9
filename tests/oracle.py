"""Answers straight from the JSON format's definition. Nothing here uses cliquesched."""

from fractions import Fraction
from itertools import permutations, product


def exact(value):
    return Fraction(str(value))


def machine_names(data):
    machines = data["machines"]
    return [f"m{i + 1}" for i in range(machines)] if isinstance(machines, int) else machines


def time_on(data, job, machine):
    names = machine_names(data)
    p = job["p"][machine] if isinstance(job["p"], list) else job["p"]
    by_clique = data.get("clique_machines", {}).get(job.get("clique"), names)
    if (
        p is None
        or names[machine] not in job.get("machines", names)
        or names[machine] not in by_clique
    ):
        return None
    return exact(p) / exact(data.get("speeds", [1] * len(names))[machine])


def optimum(data):
    """Every assignment and every order on each machine; None if there is no schedule."""
    jobs, m = data["jobs"], len(machine_names(data))
    known = {}

    def best_order(machine, members):
        if (machine, members) not in known:
            known[machine, members] = min(
                _cost(data, machine, order) for order in permutations(members)
            )
        return known[machine, members]

    costs = []
    usable = [[i for i in range(m) if time_on(data, job, i) is not None] for job in jobs]
    for assignment in product(*usable):
        places = [
            (job["clique"], i) for job, i in zip(jobs, assignment, strict=True) if job.get("clique")
        ]
        if len(set(places)) == len(places):
            groups = [tuple(j for j, at in enumerate(assignment) if at == i) for i in range(m)]
            costs.append(sum(best_order(i, group) for i, group in enumerate(groups)))
    return min(costs, default=None)


def _cost(data, machine, order):
    now = total = 0
    for index in order:
        now += time_on(data, data["jobs"][index], machine)
        total += now * exact(data["jobs"][index].get("weight", 1))
    return total


def assert_valid(data, result):
    """The schedule is whole, allowed, free of clashes and idle time, and costs what it says."""
    jobs = {job.get("id", f"j{index + 1}"): job for index, job in enumerate(data["jobs"])}
    names, rows = machine_names(data), list(result.schedule)
    assert sorted(row.job for row in rows) == sorted(jobs)
    clock, places, total = dict.fromkeys(names, 0), set(), 0
    for name, machine, start, end in rows:
        job = jobs[name]
        assert start == clock[machine]
        assert end - start == time_on(data, job, names.index(machine))
        assert (job.get("clique") or (name,), machine) not in places
        places.add((job.get("clique") or (name,), machine))
        clock[machine] = end
        total += end * exact(job.get("weight", 1))
    assert total == result.objective

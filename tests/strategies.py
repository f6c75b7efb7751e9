"""This module holds Hypothesis strategies for tiny instances in the JSON format.

They include the awkward cases: times and weights of 0, decimals, no jobs, and infeasibility.
"""

from itertools import compress

from hypothesis import strategies as st

from cliquesched import Instance
from cliquesched.model.feasibility import find_hall_set
from cliquesched.workbench.arrangement import Arrangement

TIMES = st.one_of(st.integers(1, 30), st.sampled_from([0, 1, 2, 0.1, 2.5, 7]))
WEIGHTS = st.sampled_from([0, 1, 2, 3, 7, 0.5])


def _lists_of_length(elements, length):
    return st.lists(elements, min_size=length, max_size=length)


@st.composite
def instances(
    draw,
    machines=("identical", "uniform", "unrelated"),
    restrictions=("none", "clique", "job"),
    weights=False,
    distinct_times=None,
    cliques=("a", "b", "c", None),
    max_jobs=6,
    times=TIMES,
    speeds=(1, 2, 3, 1.5),
):
    """Draw an instance with one to four machines.

    Args:
        machines: The machine environments to choose from. With "copies", the machines are
            unrelated, but the jobs of a clique have equal times.
        restrictions: The kinds of machine restriction to choose from.
        weights: Whether the jobs get weights.
        distinct_times: The most distinct processing times, or None for no limit.
        cliques: The cliques' names. None stands for jobs without a clique.
        max_jobs: The most jobs.
        times: The strategy for a processing time.
        speeds: The speeds to choose from for uniform machines.
    """
    machine_count = draw(st.sampled_from([3, 2, 4, 3, 1]))
    names = [f"m{number}" for number in range(1, machine_count + 1)]
    environment = draw(st.sampled_from(machines))
    restriction = draw(st.sampled_from(restrictions))
    if distinct_times:
        times = st.sampled_from(draw(_lists_of_length(times, distinct_times)))
    time_rows = _lists_of_length(times, machine_count)
    machine_masks = _lists_of_length(st.sampled_from([True, True, True, False]), machine_count)
    machine_subsets = machine_masks.map(lambda mask: list(compress(names, mask)))

    # Most instances should be feasible, so a clique seldom has more jobs than there are machines.
    job_cliques = []
    for clique in cliques:
        surplus = draw(st.sampled_from([0] * 9 + [1]))
        job_cliques += [clique] * (machine_count + surplus)
    job_count = max_jobs - draw(st.integers(0, max_jobs))
    times_of_clique = {}
    if environment == "copies":
        times_of_clique = {clique: draw(time_rows) for clique in cliques}

    jobs = []
    for clique in draw(st.permutations(job_cliques))[:job_count]:
        job = {"clique": clique}
        if environment == "copies":
            job["p"] = times_of_clique[clique]
        else:
            job["p"] = draw(time_rows if environment == "unrelated" else times)
        if weights:
            job["weight"] = draw(WEIGHTS)
        if restriction == "job":
            job["machines"] = draw(machine_subsets)
        jobs.append(job)

    data = {"machines": machine_count, "jobs": jobs}
    if environment == "uniform":
        data["speeds"] = draw(_lists_of_length(st.sampled_from(speeds), machine_count))
    if restriction == "clique":
        used_cliques = sorted({job["clique"] for job in jobs} - {None})
        data["clique_machines"] = {clique: draw(machine_subsets) for clique in used_cliques}
    return data


def solvable(strategy):
    """Restrict a strategy to feasible instances that have at least one job."""
    return strategy.filter(
        lambda data: data["jobs"] and not find_hall_set(Instance.from_dict(data))
    )


ANYTHING = st.one_of(instances(), instances(weights=True))

# This gives, for each algorithm, instances of the problem that it solves.
FITTING = {
    "auto": ANYTHING,
    "layer-matching": instances(machines=["identical"], restrictions=["none"]),
    "unit-flow": instances(machines=["identical"], distinct_times=1, max_jobs=7),
    "two-cliques": instances(
        ["unrelated"], ["none"], distinct_times=2, cliques=("a", "b"), max_jobs=7
    ),
    "configurations": instances(["identical"], ["none", "clique"]),
    "size-dp": st.one_of(instances(distinct_times=3), instances()),
    "copies-flow": instances(["copies"], max_jobs=7),
    "two-speeds": instances(["uniform"], ["none"], speeds=[1, 1.5]),
    "nfold-configurations": instances(["identical"], ["none", "clique"], max_jobs=5),
    "nfold-by-clique": ANYTHING,
    "nfold-by-machine": ANYTHING,
    "position-ip": instances(),
    "nfold-augmentation": instances(["identical"], ["none", "clique"]),
    "convex-rounding": ANYTHING,
    "local-search": ANYTHING,
    "brute-force": ANYTHING,
}


@st.composite
def arrangements(draw, instance_strategy):
    """Draw an instance and a workbench arrangement of it, which need not be feasible.

    The jobs are on any machines in any order, and occasionally a job is not placed at all.
    """
    instance = Instance.from_dict(draw(instance_strategy))
    lanes = [[] for _ in instance.machines]
    for job in draw(st.permutations(range(len(instance.jobs)))):
        # Hypothesis favours the ends of a range, so the rare case is a number from its middle.
        is_placed = draw(st.integers(0, 19)) != 7
        if is_placed:
            machine = draw(st.sampled_from(range(len(lanes))))
            lanes[machine].append(job)
    pinned_jobs = draw(st.sets(st.integers(0, 8), max_size=2))
    return instance, Arrangement.checked(instance, lanes, pinned_jobs)

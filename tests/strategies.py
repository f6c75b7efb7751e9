"""Tiny instances as JSON data, with zero lengths, decimals, dead ends and all."""

from hypothesis import strategies as st

from cliquesched import Instance
from cliquesched.model.feasibility import find_hall_set
from cliquesched.workbench.arrangement import Arrangement

TIMES = st.one_of(st.integers(1, 30), st.sampled_from([0, 1, 2, 0.1, 2.5, 7]))
WEIGHTS = st.sampled_from([0, 1, 2, 3, 7, 0.5])


@st.composite
def instances(
    draw,
    machines=("identical", "uniform", "unrelated"),
    restrictions=("none", "clique", "job"),
    weights=False,
    distinct_times=None,
    cliques=("a", "b", "c", None),
    most_jobs=6,
    times=TIMES,
    speeds=(1, 2, 3, 1.5),
):
    m = draw(st.sampled_from([3, 2, 4, 3, 1]))
    names = [f"m{i + 1}" for i in range(m)]
    kind, restriction = draw(st.sampled_from(machines)), draw(st.sampled_from(restrictions))
    if distinct_times:
        times = st.sampled_from(
            draw(st.lists(times, min_size=distinct_times, max_size=distinct_times))
        )
    row = st.lists(times, min_size=m, max_size=m)
    subset = st.lists(st.sampled_from([True, True, True, False]), min_size=m, max_size=m).map(
        lambda keep: [name for name, kept in zip(names, keep, strict=True) if kept]
    )
    # Mostly feasible: a clique seldom gets more jobs than there are machines.
    seats = [clique for clique in cliques for _ in range(m + draw(st.sampled_from([0] * 9 + [1])))]
    count = most_jobs - draw(st.integers(0, most_jobs))
    by_clique = {clique: draw(row) for clique in cliques} if kind == "copies" else {}
    jobs = []
    for clique in draw(st.permutations(seats))[:count]:
        job = {
            "clique": clique,
            "p": by_clique.get(clique) or draw(row if kind == "unrelated" else times),
        }
        if weights:
            job["weight"] = draw(WEIGHTS)
        if restriction == "job":
            job["machines"] = draw(subset)
        jobs.append(job)
    data = {"machines": m, "jobs": jobs}
    if kind == "uniform":
        data["speeds"] = draw(st.lists(st.sampled_from(speeds), min_size=m, max_size=m))
    if restriction == "clique":
        data["clique_machines"] = {
            name: draw(subset) for name in sorted({job["clique"] for job in jobs} - {None})
        }
    return data


def solvable(strategy):
    return strategy.filter(
        lambda data: data["jobs"] and not find_hall_set(Instance.from_dict(data))
    )


ANYTHING = st.one_of(instances(), instances(weights=True))

# The instances of each algorithm's problem.
FITTING = {
    "auto": ANYTHING,
    "layer-matching": instances(machines=["identical"], restrictions=["none"]),
    "unit-flow": instances(machines=["identical"], distinct_times=1, most_jobs=7),
    "two-cliques": instances(
        ["unrelated"], ["none"], distinct_times=2, cliques=("a", "b"), most_jobs=7
    ),
    "configurations": instances(["identical"], ["none", "clique"]),
    "size-dp": st.one_of(instances(distinct_times=3), instances()),
    "copies-flow": instances(["copies"], most_jobs=7),
    "two-speeds": instances(["uniform"], ["none"], speeds=[1, 1.5]),
    "nfold-configurations": instances(["identical"], ["none", "clique"], most_jobs=5),
    "nfold-by-clique": ANYTHING,
    "nfold-by-machine": ANYTHING,
    "position-ip": instances(),
    "nfold-augmentation": instances(["identical"], ["none", "clique"]),
    "convex-rounding": ANYTHING,
    "local-search": ANYTHING,
    "brute-force": ANYTHING,
}


@st.composite
def arrangements(draw, data):
    """An instance with its jobs anywhere, allowed or not, in any order; now and then one is not placed."""
    instance = Instance.from_dict(draw(data))
    lanes = [[] for _ in instance.machines]
    for job in draw(st.permutations(range(len(instance.jobs)))):
        if draw(st.integers(0, 19)) != 7:
            draw(st.sampled_from(range(len(lanes))).map(lanes.__getitem__)).append(job)
    return instance, Arrangement.checked(
        instance, lanes, draw(st.sets(st.integers(0, 8), max_size=2))
    )

"""Seeded instances on which `auto` has to work hard: times 1 to 100, and cliques of about 0.8·m
jobs.
"""

import math
import random

from cliquesched import Instance, generate

SPEEDS = (1, 2, 3, 5)
MACHINE_MODELS = {"P": "identical", "Q": "uniform", "R": "unrelated"}
DECIMAL_KINDS = ("decimal speeds", "NumPy times", "decimal speeds, weights", "NumPy times, weights")


def with_large_cliques(family, jobs, machines, seed, max_weight=1):
    cliques = math.ceil(jobs / (0.8 * machines))
    data = generate(
        family,
        jobs=jobs,
        machines=machines,
        cliques=cliques,
        even=True,
        max_time=100,
        max_weight=max_weight,
        seed=seed,
    ).to_dict()
    if "speeds" in data:
        chance = random.Random(seed)
        data["speeds"] = [1, 2, *(chance.choice(SPEEDS) for _ in range(machines - 2))]
    return Instance.from_dict(data)


def weighted(model, jobs, machines, seed):
    return with_large_cliques(MACHINE_MODELS[model], jobs, machines, seed, max_weight=10)


def two_speeds(jobs, machines, seed):
    data = with_large_cliques("identical", jobs, machines, seed).to_dict()
    chance = random.Random(seed)
    slow, fast = sorted(chance.sample(SPEEDS, 2))
    return Instance.from_dict(
        data | {"speeds": [slow, fast, *(chance.choice((slow, fast)) for _ in range(machines - 2))]}
    )


def additive(jobs, machines, seed):
    """A time is a job's number plus a machine's, each from 1 to 100, plus a noise of 0 to 20.

    Cliques have ¾·m jobs.
    """
    chance = random.Random(seed)
    bases = [chance.randint(1, 100) for _ in range(machines)]
    data = generate(jobs=jobs, machines=machines, even=True, max_time=100, seed=seed).to_dict()
    for job in data["jobs"]:
        job["p"] = [job["p"] + base + chance.randint(0, 20) for base in bases]
    return Instance.from_dict(data)


def with_decimals(kind, seed, jobs=30, machines=8):
    chance = random.Random(seed)
    data = with_large_cliques(
        "identical", jobs, machines, seed, 10 if "weights" in kind else 1
    ).to_dict()
    if "speeds" in kind:
        data["speeds"] = [round(chance.uniform(1, 3), 2) for _ in range(machines)]
    else:
        for job in data["jobs"]:
            job["p"] = [chance.uniform(1, 100) for _ in range(machines)]
    return Instance.from_dict(data)

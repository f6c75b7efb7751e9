"""This module generates seeded instances that are hard for `auto`.

Their cliques are nearly as large as the number of machines m, so the clique constraints matter.
"""

import math
import random

from cliquesched import Instance, generate

SPEEDS = (1, 2, 3, 5)
# The keys are the machine environments of the three-field notation.
MACHINE_MODELS = {"P": "identical", "Q": "uniform", "R": "unrelated"}
DECIMAL_KINDS = ("decimal speeds", "NumPy times", "decimal speeds, weights", "NumPy times, weights")


def with_large_cliques(family, jobs, machines, seed, max_weight=1):
    """Return an instance with times from 1 to 100 and cliques of about 0.8·m jobs.

    If the family has speeds, the first two are 1 and 2, and the others are drawn from `SPEEDS`.
    """
    data = generate(
        family,
        jobs=jobs,
        machines=machines,
        cliques=math.ceil(jobs / (0.8 * machines)),
        even=True,
        max_time=100,
        max_weight=max_weight,
        seed=seed,
    ).to_dict()
    if "speeds" in data:
        rng = random.Random(seed)
        other_speeds = [rng.choice(SPEEDS) for _ in range(machines - 2)]
        data["speeds"] = [1, 2, *other_speeds]
    return Instance.from_dict(data)


def weighted(model, jobs, machines, seed):
    """Return an instance with large cliques and weights up to 10. `model` is "P", "Q" or "R"."""
    return with_large_cliques(MACHINE_MODELS[model], jobs, machines, seed, max_weight=10)


def two_speeds(jobs, machines, seed):
    """Return an instance with large cliques whose machines have exactly two different speeds."""
    data = with_large_cliques("identical", jobs, machines, seed).to_dict()
    rng = random.Random(seed)
    slow, fast = sorted(rng.sample(SPEEDS, 2))
    other_speeds = [rng.choice((slow, fast)) for _ in range(machines - 2)]
    data["speeds"] = [slow, fast, *other_speeds]
    return Instance.from_dict(data)


def additive(jobs, machines, seed):
    """Return an instance whose processing times are a job's term plus a machine's, plus noise.

    Both terms lie between 1 and 100, and the noise between 0 and 20. Cliques have ¾·m jobs.
    """
    rng = random.Random(seed)
    machine_terms = [rng.randint(1, 100) for _ in range(machines)]
    data = generate(jobs=jobs, machines=machines, even=True, max_time=100, seed=seed).to_dict()
    for job in data["jobs"]:
        job["p"] = [job["p"] + term + rng.randint(0, 20) for term in machine_terms]
    return Instance.from_dict(data)


def with_decimals(kind, seed, jobs=30, machines=8):
    """Return an instance of one of `DECIMAL_KINDS`, whose processing times are not integers.

    Either the speeds have two decimals, or the times are unrelated floats of full precision.
    """
    rng = random.Random(seed)
    max_weight = 10 if "weights" in kind else 1
    data = with_large_cliques("identical", jobs, machines, seed, max_weight).to_dict()
    if "speeds" in kind:
        data["speeds"] = [round(rng.uniform(1, 3), 2) for _ in range(machines)]
    else:
        for job in data["jobs"]:
            job["p"] = [rng.uniform(1, 100) for _ in range(machines)]
    return Instance.from_dict(data)

"""This module draws the small instances on which a user's algorithm is tried.

A seed must keep its instances from release to release, so the order of the draws is fixed.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from cliquesched.instances.generators import generate
from cliquesched.instances.seeded_random import SeededRandom
from cliquesched.model.instance import Instance

# The percentage of the tries for each number of jobs. Most wrong rules fail on four to six jobs.
_PERCENTAGE_BY_JOB_COUNT = {1: 1, 2: 3, 3: 8, 4: 15, 5: 20, 6: 25, 7: 8, 8: 8, 9: 6, 10: 3, 12: 3}
# There are few different instances of the smallest sizes. After this many repeats, we add a job.
_DRAWS_PER_EXTRA_JOB = 10


def trial_instances(family: str, tries: int, seed: int) -> Iterator[Instance]:
    """Yield `tries` different instances of a family, from small to large."""
    random = SeededRandom(f"counterexample {seed}")
    job_counts = [count for count, share in _PERCENTAGE_BY_JOB_COUNT.items() for _ in range(share)]
    seen = set()
    for number in range(tries):
        job_count = job_counts[len(job_counts) * number // tries]
        instance = _draw_instance(family, job_count, random)
        draws = 1
        while instance.fingerprint in seen:
            draws += 1
            instance = _draw_instance(family, job_count + draws // _DRAWS_PER_EXTRA_JOB, random)
        seen.add(instance.fingerprint)
        yield instance


def _draw_instance(family: str, job_count: int, random: SeededRandom) -> Instance:
    """Draw an instance that often has a single machine, equal times or full cliques."""
    machine_count = random.pick([1, 2, 2, 2, 3, 3, 4])
    if family == "two-cliques":
        job_count = max(job_count, 2)
        machine_count = max(machine_count, math.ceil(job_count / 2))
        clique_count = 2
    else:
        fewest = math.ceil(job_count / machine_count)
        clique_count = random.pick([fewest, fewest, random.between(fewest, job_count)])
    instance = generate(
        family,
        jobs=job_count,
        machines=machine_count,
        cliques=clique_count,
        max_time=random.pick([2, 3, 5, 10, 30]),
        seed=random.between(0, 10**9),
    )
    # The generators list the jobs clique by clique, which would favour rules that rely on that.
    jobs = random.shuffled(instance.jobs) if random.uniform() < 0.5 else instance.jobs
    renamed_jobs = (job._replace(id=f"j{number}") for number, job in enumerate(jobs, start=1))
    return replace(instance, name="", jobs=tuple(renamed_jobs))

"""This module defines the families of random instances, one for each problem class.

`generators.generate` creates the jobs and their cliques. A family then fills in the processing
times, and any speeds or machine restrictions, in a way that keeps the instance feasible.

A seed must always give the same instance, so the order of the random draws must not change.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from cliquesched.algorithms.paper.copies_flow import cliques_of_copies
from cliquesched.instances.seeded_random import SeededRandom
from cliquesched.model.instance import Instance

# This is the default number of processing times in `few-times`, and of job kinds in `few-kinds`.
DEFAULT_KINDS = 3
_MAX_SPEED = 5
# A restricted job may use one machine for certain, and each other machine with this probability.
_ELIGIBILITY_PROBABILITY = 0.45

# This is one job in the JSON format of an instance.
JobData = dict[str, Any]


@dataclass
class InstanceBuilder:
    """An unfinished instance, with the generator's settings and its random numbers.

    Attributes:
        rng: The source of all random draws.
        data: The instance in its JSON format, which a family changes in place.
        cliques: The jobs of `data`, grouped by clique. A job without a clique is a group by itself.
        max_time: The largest processing time that may be drawn.
        kinds: The number of distinct processing times or job kinds, where a family limits them.
    """

    rng: SeededRandom
    data: dict[str, Any]
    cliques: list[list[JobData]]
    max_time: int
    kinds: int

    @property
    def machines(self) -> list[str]:
        return self.data["machines"]

    @property
    def jobs(self) -> list[JobData]:
        return self.data["jobs"]

    def draw_time(self) -> int:
        return self.rng.between(1, self.max_time)

    def draw_time_per_machine(self) -> list[int]:
        return [self.draw_time() for _ in self.machines]

    def draw_distinct_times(self, count: int) -> list[int]:
        """Return `count` distinct times in increasing order, or all there are if that is fewer."""
        times: set[int] = set()
        while len(times) < min(count, self.max_time):
            times.add(self.draw_time())
        return sorted(times)

    def restrict_jobs(self) -> None:
        """Give each job a random set M(j) of eligible machines."""
        for clique in self.cliques:
            # Reserving a different machine for each job keeps the clique feasible.
            reserved_machines = self.rng.shuffled(self.machines)
            for job, reserved in zip(clique, reserved_machines, strict=False):
                job["machines"] = [
                    machine
                    for machine in self.machines
                    if machine == reserved or self.rng.uniform() < _ELIGIBILITY_PROBABILITY
                ]


def _fill_identical(builder: InstanceBuilder) -> None:
    for job in builder.jobs:
        job["p"] = builder.draw_time()


def _fill_clique_restricted(builder: InstanceBuilder) -> None:
    """Allow each clique a machine for each of its jobs, and all machines only if it needs them."""
    _fill_identical(builder)
    for clique in builder.cliques:
        max_count = max(len(clique), len(builder.machines) - 1)
        count = builder.rng.between(len(clique), max_count)
        eligible = builder.rng.shuffled(builder.machines)[:count]
        first_job = clique[0]
        if "clique" in first_job:
            clique_machines = builder.data.setdefault("clique_machines", {})
            clique_machines[first_job["clique"]] = eligible
        else:
            first_job["machines"] = eligible


def _fill_job_restricted(builder: InstanceBuilder) -> None:
    _fill_identical(builder)
    builder.restrict_jobs()


def _fill_uniform(builder: InstanceBuilder) -> None:
    """Give the first machine speed 1 and the second a higher one, so that the speeds differ."""
    _fill_identical(builder)
    speeds = [1]
    for machine in range(1, len(builder.machines)):
        min_speed = 2 if machine == 1 else 1
        speeds.append(builder.rng.between(min_speed, _MAX_SPEED))
    builder.data["speeds"] = speeds


def _fill_two_speeds(builder: InstanceBuilder) -> None:
    _fill_identical(builder)
    machine_count = len(builder.machines)
    slow_speed = builder.rng.between(1, 3)
    fast_speed = builder.rng.between(slow_speed + 1, _MAX_SPEED)
    fast_count = builder.rng.between(1, max(1, machine_count - 1))
    slow_count = machine_count - fast_count
    builder.data["speeds"] = [fast_speed] * fast_count + [slow_speed] * slow_count


def _fill_unrelated(builder: InstanceBuilder) -> None:
    for job in builder.jobs:
        job["p"] = builder.draw_time_per_machine()


def _fill_machine_correlated(builder: InstanceBuilder) -> None:
    """Give each machine a base time, to which each job adds up to a fifth of `max_time`."""
    spread = builder.max_time // 5
    base_times = [builder.rng.between(1, builder.max_time - spread) for _ in builder.machines]
    for job in builder.jobs:
        job["p"] = [base_time + builder.rng.between(0, spread) for base_time in base_times]


def _fill_unit(builder: InstanceBuilder) -> None:
    for job in builder.jobs:
        job["p"] = 1
    builder.restrict_jobs()


def _fill_two_cliques(builder: InstanceBuilder) -> None:
    """Use two processing times. On average, a job has the shorter on at most 1.5 machines."""
    times = builder.draw_distinct_times(2)
    short_probability = min(0.4, 1.5 / len(builder.machines))
    for job in builder.jobs:
        job["p"] = [
            times[0] if builder.rng.uniform() < short_probability else times[-1]
            for _ in builder.machines
        ]


def _fill_few_times(builder: InstanceBuilder) -> None:
    times = builder.draw_distinct_times(builder.kinds)
    for job in builder.jobs:
        job["p"] = [builder.rng.pick(times) for _ in builder.machines]


def _fill_copies(builder: InstanceBuilder) -> None:
    """Give all jobs of a clique the same processing times, but their own eligible machines."""
    for clique in builder.cliques:
        times = builder.draw_time_per_machine()
        for job in clique:
            job["p"] = times
    builder.restrict_jobs()


def _fill_few_kinds(builder: InstanceBuilder) -> None:
    """Draw job kinds with the weights 1, 2, 3 and so on, and give each job one of them."""
    kinds = [
        {"p": builder.draw_time_per_machine(), "weight": weight}
        for weight in range(1, builder.kinds + 1)
    ]
    for job in builder.jobs:
        job.update(builder.rng.pick(kinds))


def _has_two_speeds(instance: Instance) -> bool:
    return len(set(instance.speeds or ())) <= 2


def _has_two_times(instance: Instance) -> bool:
    return len(instance.arrays.distinct_times) <= 2


def _has_few_times(instance: Instance) -> bool:
    return len(instance.arrays.distinct_times) <= DEFAULT_KINDS


def _has_cliques_of_copies(instance: Instance) -> bool:
    # The condition returns a description of what is lacking, or None if it is met.
    return not cliques_of_copies(instance)


def _has_few_kinds(instance: Instance) -> bool:
    kinds = {(job.p, job.weight) for job in instance.jobs}
    return len(kinds) <= DEFAULT_KINDS


@dataclass(frozen=True)
class Family:
    """A distribution of random instances of one problem class.

    Attributes:
        title: The name that users see.
        problem: The class, in three-field notation.
        fill: A function that draws the processing times, speeds and restrictions.
        weighted: Whether `generate` draws a weight for each job by default.
        holds: A test of whether a shrunk instance of this family is still in its class. It checks
            only what removing jobs or machines, or lowering numbers, can break.
    """

    title: str
    problem: str
    fill: Callable[[InstanceBuilder], None]
    weighted: bool = False
    holds: Callable[[Instance], bool] = lambda instance: True

    @property
    def needs_matrix(self) -> bool:
        """Whether the instances need a matrix of jobs × machines, which limits their size."""
        return self.fill is not _fill_identical


FAMILIES = {
    "identical": Family("Identical machines", "P|cliques|ΣCj", _fill_identical),
    "clique-restricted": Family(
        "Machines by clique", "P|cliques, M(k)|ΣCj", _fill_clique_restricted
    ),
    "job-restricted": Family("Machines by job", "P|cliques, M(j)|ΣCj", _fill_job_restricted),
    "uniform": Family("Uniform machines", "Q|cliques|ΣCj", _fill_uniform),
    "two-speeds": Family(
        "Two speeds", "Q|cliques, 2 speeds|ΣCj", _fill_two_speeds, holds=_has_two_speeds
    ),
    "unrelated": Family("Unrelated machines", "R|cliques|ΣCj", _fill_unrelated),
    "machine-correlated": Family(
        "Correlated machines", "R|cliques|ΣCj, some machines slow for all", _fill_machine_correlated
    ),
    "unit": Family("One time", "R|cliques, p∈{1,∞}|ΣCj", _fill_unit),
    "two-cliques": Family(
        "Two cliques", "R|2 cliques, p∈{p1≤p2}|ΣCj", _fill_two_cliques, holds=_has_two_times
    ),
    "few-times": Family(
        "Few times", "Rm|cliques, p∈{a1..ak}|ΣCj", _fill_few_times, holds=_has_few_times
    ),
    "copies": Family(
        "Cliques of copies",
        "R|cliques, M(j), p_k^i|ΣCj",
        _fill_copies,
        holds=_has_cliques_of_copies,
    ),
    "few-kinds": Family(
        "Few job kinds", "R|cliques|ΣwjCj, few job kinds", _fill_few_kinds, holds=_has_few_kinds
    ),
    "identical-weighted": Family(
        "Identical, with weights", "P|cliques|ΣwjCj", _fill_identical, weighted=True
    ),
    "unrelated-weighted": Family(
        "Unrelated, with weights", "R|cliques|ΣwjCj", _fill_unrelated, weighted=True
    ),
}

"""Seeded random instances, one family for each problem class. Every one is feasible."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from cliquesched.algorithms.paper.copies_flow import cliques_of_copies
from cliquesched.instances.seeded_random import SeededRandom
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.validation import default_machine_names
from cliquesched.model.wording import counted, quoted, suggestion

USUAL_KINDS = 3


@dataclass
class _Draft:
    """An instance in the making: families fill in times and restrictions."""

    chance: SeededRandom
    data: dict[str, Any]
    groups: list[list[dict[str, Any]]]
    max_time: int
    kinds: int

    @property
    def machines(self) -> list[str]:
        return self.data["machines"]

    def time(self) -> int:
        return self.chance.between(1, self.max_time)

    def distinct_times(self, count: int) -> list[int]:
        times: set[int] = set()
        while len(times) < min(count, self.max_time):
            times.add(self.time())
        return sorted(times)

    def set_times(self, draw: Callable[[], Any]) -> None:
        for job in self.data["jobs"]:
            job["p"] = draw()

    def set_matrix(self, draw: Callable[[], int]) -> None:
        self.set_times(lambda: [draw() for _ in self.machines])

    def restrict_jobs(self) -> None:
        for group in self.groups:
            # A machine of its own for each job keeps the clique feasible.
            for job, own in zip(group, self.chance.shuffled(self.machines), strict=False):
                job["machines"] = [
                    name for name in self.machines if name == own or self.chance.uniform() < 0.45
                ]


def _identical(draft: _Draft) -> None:
    draft.set_times(draft.time)


def _clique_restricted(draft: _Draft) -> None:
    _identical(draft)
    for group in draft.groups:
        count = draft.chance.between(len(group), max(len(group), len(draft.machines) - 1))
        names = draft.chance.shuffled(draft.machines)[:count]
        if "clique" in group[0]:
            draft.data.setdefault("clique_machines", {})[group[0]["clique"]] = names
        else:
            group[0]["machines"] = names


def _job_restricted(draft: _Draft) -> None:
    _identical(draft)
    draft.restrict_jobs()


def _uniform(draft: _Draft) -> None:
    _identical(draft)
    draft.data["speeds"] = [
        1,
        *(draft.chance.between(2 if i == 1 else 1, 5) for i in range(1, len(draft.machines))),
    ]


def _two_speeds(draft: _Draft) -> None:
    _identical(draft)
    slow = draft.chance.between(1, 3)
    fast, count = (
        draft.chance.between(slow + 1, 5),
        draft.chance.between(1, max(1, len(draft.machines) - 1)),
    )
    draft.data["speeds"] = [fast] * count + [slow] * (len(draft.machines) - count)


def _machine_correlated(draft: _Draft) -> None:
    spread = draft.max_time // 5
    bases = [draft.chance.between(1, draft.max_time - spread) for _ in draft.machines]
    draft.set_times(lambda: [base + draft.chance.between(0, spread) for base in bases])


def _unit(draft: _Draft) -> None:
    draft.set_times(lambda: 1)
    draft.restrict_jobs()


def _two_cliques(draft: _Draft) -> None:
    times = draft.distinct_times(2)
    share_fast = min(0.4, 1.5 / len(draft.machines))
    draft.set_matrix(lambda: times[0] if draft.chance.uniform() < share_fast else times[-1])


def _few_times(draft: _Draft) -> None:
    times = draft.distinct_times(draft.kinds)
    draft.set_matrix(lambda: draft.chance.pick(times))


def _copies(draft: _Draft) -> None:
    for group in draft.groups:
        times = [draft.time() for _ in draft.machines]
        for job in group:
            job["p"] = times
    draft.restrict_jobs()


def _few_kinds(draft: _Draft) -> None:
    kinds = [
        {"p": [draft.time() for _ in draft.machines], "weight": 1 + kind}
        for kind in range(draft.kinds)
    ]
    for job in draft.data["jobs"]:
        job.update(draft.chance.pick(kinds))


@dataclass(frozen=True)
class Family:
    title: str
    problem: str
    fill: Callable[[_Draft], None]
    weighted: bool = False
    # Whether an instance that was made smaller is still of its class, where dropping and lowering can break that.
    holds: Callable[[Instance], bool] = lambda instance: True


FAMILIES = {
    "identical": Family("Identical machines", "P|cliques|ΣCj", _identical),
    "clique-restricted": Family("Machines by clique", "P|cliques, M(k)|ΣCj", _clique_restricted),
    "job-restricted": Family("Machines by job", "P|cliques, M(j)|ΣCj", _job_restricted),
    "uniform": Family("Uniform machines", "Q|cliques|ΣCj", _uniform),
    "two-speeds": Family(
        "Two speeds",
        "Q|cliques, 2 speeds|ΣCj",
        _two_speeds,
        holds=lambda one: len(set(one.speeds or ())) <= 2,
    ),
    "unrelated": Family(
        "Unrelated machines", "R|cliques|ΣCj", lambda draft: draft.set_matrix(draft.time)
    ),
    "machine-correlated": Family(
        "Correlated machines", "R|cliques|ΣCj, some machines slow for all", _machine_correlated
    ),
    "unit": Family("One time", "R|cliques, p∈{1,∞}|ΣCj", _unit),
    "two-cliques": Family(
        "Two cliques",
        "R|2 cliques, p∈{p1≤p2}|ΣCj",
        _two_cliques,
        holds=lambda one: len(one.arrays.distinct_times) <= 2,
    ),
    "few-times": Family(
        "Few times",
        "Rm|cliques, p∈{a1..ak}|ΣCj",
        _few_times,
        holds=lambda one: len(one.arrays.distinct_times) <= USUAL_KINDS,
    ),
    "copies": Family(
        "Cliques of copies",
        "R|cliques, M(j), p_k^i|ΣCj",
        _copies,
        holds=lambda one: not cliques_of_copies(one),
    ),
    "few-kinds": Family(
        "Few job kinds",
        "R|cliques|ΣwjCj, few job kinds",
        _few_kinds,
        holds=lambda one: len({(job.p, job.weight) for job in one.jobs}) <= USUAL_KINDS,
    ),
    "identical-weighted": Family(
        "Identical, with weights", "P|cliques|ΣwjCj", _identical, weighted=True
    ),
    "unrelated-weighted": Family(
        "Unrelated, with weights",
        "R|cliques|ΣwjCj",
        lambda draft: draft.set_matrix(draft.time),
        weighted=True,
    ),
}


def _clique_sizes(
    chance: SeededRandom, jobs: int, cliques: int, machines: int, even: bool
) -> list[int]:
    if not cliques <= jobs <= cliques * machines:
        raise InstanceError(
            f"{counted(jobs, 'job')} cannot form {counted(cliques, 'clique')} on {counted(machines, 'machine')}: "
            "each clique needs at least one job, and at most one a machine."
        )
    sizes = [jobs // cliques + (index < jobs % cliques) for index in range(cliques)]
    for _ in range(0 if even else cliques):
        giver, taker = chance.between(0, cliques - 1), chance.between(0, cliques - 1)
        moved = chance.between(0, min(sizes[giver] - 1, machines - sizes[taker]))
        sizes[giver] -= moved
        sizes[taker] += moved
    return sizes


def generate(
    family: str = "identical",
    *,
    jobs: int | None = None,
    machines: int = 4,
    cliques: int | None = None,
    seed: int = 0,
    max_time: int = 20,
    max_weight: int | None = None,
    kinds: int = USUAL_KINDS,
    even: bool = False,
) -> Instance:
    """A random instance; the same arguments give the same instance.

    Args:
        family: Such as `identical`, `uniform`, `unrelated` or `unit`; the manual lists them all.
        jobs: Their number; by default the family's own.
        machines: Their number.
        cliques: Their number, or 0 for none; by default enough to hold the jobs.
        seed: Another seed gives another instance.
        max_time: The longest time that is drawn.
        max_weight: Above 1, it gives any family weights.
        kinds: The number of times in `few-times`, and of job kinds in `few-kinds`.
        even: Whether the cliques are equally large.

    >>> import cliquesched
    >>> cliquesched.generate("uniform", jobs=12, machines=4, cliques=5, seed=1).size_text
    '12 jobs, 5 cliques, 4 machines'
    """
    if family not in FAMILIES:
        raise InstanceError(f"There is no family {quoted(family)}.{suggestion(family, FAMILIES)}")
    ranges = {
        "jobs": (jobs, 0, limits.JOBS),
        "machines": (machines, 1, limits.MACHINES),
        "cliques": (cliques, 0, limits.JOBS),
        "seed": (seed, 0, 2**63),
        "max_time": (max_time, 1, 10**15),
        "max_weight": (max_weight, 1, 10**15),
        "kinds": (kinds, 1, 100),
    }
    for name, (value, low, high) in ranges.items():
        if value is not None and not (isinstance(value, int) and low <= value <= high):
            raise InstanceError(
                f"{name} must be a whole number from {low} to {high:,}, not {value!r}."
            )
    usual_size = max(1, round(0.75 * machines))
    if family == "two-cliques":
        if cliques not in (None, 2):
            raise InstanceError(f"The family two-cliques has 2 cliques, not {cliques}.")
        cliques = 2
    if jobs is None:
        jobs = (cliques or 4) * usual_size
    if cliques is None:
        cliques = -(-jobs // usual_size)
    if FAMILIES[family].fill is not _identical:
        limits.require_at_most(
            jobs * machines, limits.MATRIX_CELLS, "matrix cells (jobs × machines)"
        )
    chance = SeededRandom(seed)
    entries: list[dict[str, Any]] = [{"id": f"j{number}"} for number in range(1, jobs + 1)]
    groups, first = [], 0
    for number, size in enumerate(
        _clique_sizes(chance, jobs, cliques, machines, even) if cliques else [1] * jobs, 1
    ):
        groups.append(entries[first : first + size])
        first += size
        for job in groups[-1] if cliques else ():
            job["clique"] = f"V{number}"
    data = {
        "name": f"{family}, seed {seed}",
        "machines": list(default_machine_names(machines)),
        "jobs": entries,
    }
    FAMILIES[family].fill(_Draft(chance, data, groups, max_time, kinds))
    max_weight = max_weight or (10 if FAMILIES[family].weighted else 1)
    for job in entries if max_weight > 1 else ():
        job.setdefault("weight", chance.between(1, max_weight))
    return Instance.from_dict(data)

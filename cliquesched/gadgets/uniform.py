"""Any CNF formula to Q3|cliques|ΣCj. This reduction is ours, and docs/open-problems.md has its proof.

Machine m1, m2, m3 takes N, N + 1, N + 2 times a job's length. The slots, in order of price, run m1, m2, m3, m1, …
They are cut into bands, each with its own length. The target puts every job into a slot of its band, so a band
only says how many of its jobs each machine gets. Slot s is on machine s mod 3, at position s // 3 + 1 from the end.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from cliquesched.gadgets.gadget import Gadget, Reduction
from cliquesched.gadgets.sources import ANY_CNF
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Assignment, Formula, is_true
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import OURS, OWN_RESULT

M1, M2, M3 = range(3)
MAX_JOBS = 40_000  # The lengths grow with the fourth power of this, and must stay under 10¹⁸.


class Band(NamedTuple):
    """Consecutive slots. There are as many jobs as slots, and job s belongs to the band of slot s."""

    role: Literal["ring", "clause", "filler"]
    slots: range


class RingClique(NamedTuple):
    """Its jobs in the band that it shares with the next clique, in the one before, and in a clause's if any."""

    onward_job: int
    backward_job: int
    literal_job: int | None = None
    clause: int | None = None


class Bands:
    """The variables' rings and then the clauses, each in whole columns of three slots."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.all: list[Band] = []
        self.job_names: list[str] = []
        self.job_cliques: list[str | None] = []
        occurrences = formula.occurrences()
        sizes = [2 * max(map(len, pair)) for pair in occurrences]
        limits.require_at_most(
            3 * (sum(sizes) + sum(map(len, formula.clauses))), MAX_JOBS, "jobs in the gadget"
        )
        self.rings = [
            self._add_ring(name, size) for name, size in zip(formula.variables, sizes, strict=True)
        ]
        self.clauses = [
            self._add_clause(name, len(clause))
            for name, clause in zip(formula.clause_names(), formula.clauses, strict=True)
        ]
        for ring, pair in zip(self.rings, occurrences, strict=True):
            for negated, found in enumerate(pair):
                for count, (clause, position) in enumerate(found):
                    place, job = 2 * count + negated, self.clauses[clause].slots[position]
                    ring[place] = ring[place]._replace(literal_job=job, clause=clause)
                    self.job_cliques[job] = self.job_cliques[ring[place].onward_job]
        self.lengths = [
            len(self.all) - number for number, band in enumerate(self.all) for _ in band.slots
        ]
        self.base = 2 * (len(self.lengths) // 3) + 1

    def price(self, slot: int) -> int:
        return (slot // 3 + 1) * (self.base + slot % 3)

    def _add(
        self, band_role: Literal["ring", "clause", "filler"], jobs: Sequence[tuple[str, str | None]]
    ) -> Band:
        first = len(self.job_names)
        self.job_names += [name for name, _ in jobs]
        self.job_cliques += [clique for _, clique in jobs]
        self.all.append(Band(band_role, range(first, len(self.job_names))))
        return self.all[-1]

    def _fill_up_to(self, machine: int) -> None:
        first = len(self.job_names)
        if count := (machine - first) % 3:
            self._add("filler", [(f"f[{first + index + 1}]", None) for index in range(count)])

    def _add_ring(self, name: str, size: int) -> list[RingClique]:
        bands = []
        for place in range(1, size + 1):
            self._fill_up_to(M1 if place % 2 else M2)
            following = place % size + 1
            jobs = [
                (f"a[{name},{place}]", f"K[{name},{place}]"),
                (f"b[{name},{following}]", f"K[{name},{following}]"),
            ]
            bands.append(self._add("ring", jobs))
        return [
            RingClique(bands[place].slots[0], bands[place - 1].slots[1]) for place in range(size)
        ]

    def _add_clause(self, name: str, literals: int) -> Band:
        self._fill_up_to(M3)
        jobs = [f"j[{name},{place}]" for place in range(1, literals + 1)]
        jobs += [f"f[{name},{place}]" for place in range(1, 2 * literals - 1)]
        return self._add("clause", [(job, None) for job in jobs])


@dataclass(frozen=True, eq=False)
class UniformGadget(Gadget):
    bands: Bands = field(repr=False)

    def to_schedule(self, assignment: Assignment) -> Schedule:
        values, machine_of = self.formula.values(assignment), np.arange(len(self.instance.jobs)) % 3
        for ring, value in zip(self.bands.rings, values, strict=True):
            for place, clique in enumerate(ring):
                # True gives each band's slot on m2 to the later of its two cliques, and false to the earlier.
                other_machine = M3 if place % 2 else M1
                later_job = ring[(place + 1) % len(ring)].backward_job
                machine_of[[clique.onward_job, later_job]] = (
                    (other_machine, M2) if value else (M2, other_machine)
                )
        for clause, band in zip(self.formula.clauses, self.bands.clauses, strict=True):
            literal_machines = [M3 if is_true(literal, values) else M1 for literal in clause]
            true_literals, size = literal_machines.count(M3), len(clause)
            if (
                not true_literals
            ):  # The band lacks a slot on m1, so a literal takes that of the filler before it.
                machine_of[band.slots[0] - 2] = M3
                true_literals = 1
            others = [M1] * (true_literals - 1) + [M2] * (size - 1) + [M3] * (size - true_literals)
            machine_of[band.slots] = literal_machines + others
        return Schedule.from_assignment(self.instance, machine_of)

    def to_assignment(self, schedule: Schedule) -> dict[str, bool]:
        machine_of = self._machines_of(schedule)
        values = (bool(ring and machine_of[ring[0].onward_job] == M1) for ring in self.bands.rings)
        return dict(zip(self.formula.variables, values, strict=True))

    def with_equal_speeds(self) -> Instance:
        """The same jobs, with m2 and m3 as fast as m1."""
        jobs = tuple(
            job._replace(p=length * self.bands.base)
            for job, length in zip(self.instance.jobs, self.bands.lengths, strict=True)
        )
        name = "uniform gadget, with equal speeds"
        return replace(self.instance, jobs=jobs, speeds=None, name=name, description="", meta={})


class UniformReduction(Reduction):
    def build(
        self, formula: Formula, p1: Number | None, p2: Number | None, p3: Number | None
    ) -> UniformGadget:
        if (p1, p2, p3) != (None, None, None):
            raise InstanceError(
                "The gadget for three speeds takes no p1, p2 or p3: its lengths follow from the formula."
            )
        bands = Bands(formula)
        target = sum(length * bands.price(slot) for slot, length in enumerate(bands.lengths))
        # Scaled so that the speeds are whole numbers too.
        scale = bands.base * (bands.base + 1) * (bands.base + 2)
        about = self.described(formula, target, {})
        data = about | {
            "description": f"{about['description']} {OWN_RESULT}",
            "machines": 3,
            "speeds": [scale // (bands.base + machine) for machine in (M1, M2, M3)],
            "jobs": [
                {"id": name, "clique": clique, "p": length * scale}
                for name, clique, length in zip(
                    bands.job_names, bands.job_cliques, bands.lengths, strict=True
                )
            ],
        }
        return UniformGadget(self, formula, Instance.from_dict(data), target, bands)


UNIFORM = UniformReduction(
    "uniform", "Three speeds", "Q3|cliques|ΣCj", f"strongly NP-hard ({OURS})", ANY_CNF
)

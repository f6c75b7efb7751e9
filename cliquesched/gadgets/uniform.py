"""This module reduces any CNF formula to Q3|cliques|ΣCj, the problem on three uniform machines.

The reduction is our own, and docs/open-problems.md has its proof.

Each job has a *length*, and the machines m1, m2 and m3 need N, N + 1 and N + 2 times that length. A
*slot* is a position on a machine. Its *price* is its position from the end multiplied by the
machine's factor, and a job costs its length times the price of its slot. N is so large that the
slots in order of price go round m1, m2, m3, m1, …. So slot s, counted from 0, is on machine
s mod 3, at position s // 3 + 1 from the end.

The cheapest slots are divided into consecutive *bands*. Each band gets as many jobs as it has
slots, and these jobs are shorter than those of all earlier bands. A schedule reaches the target
exactly when every job has a slot of its band. A band thus prescribes how many of its jobs each
machine gets.

- A variable is a ring of cliques, in which neighbours share a band of two slots. One of the two is
  on m2, and it goes to the later clique throughout the ring (true) or to the earlier one (false).
- An occurrence of a literal is a third job in one of those cliques. The only machine left for it is
  m3 if the literal is true, and m1 if it is false.
- A clause of k literals is a band that holds its literals' jobs, and has only k − 1 slots on m1.
- Bands of *filler* jobs, which have no clique, make each other band start on the right machine.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from cliquesched.gadgets.gadget import Gadget, Reduction, compute_ring_sizes
from cliquesched.gadgets.sources import ANY_CNF
from cliquesched.model import limits
from cliquesched.model.arrays import Array
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Assignment, Formula, Occurrence, is_true
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import OURS, OWN_RESULT_NOTICE

# These are the indices of the three machines, from the fastest to the slowest.
M1 = 0
M2 = 1
M3 = 2
# Processing times grow with the fourth power of the number of jobs, and must stay below 10¹⁸.
MAX_JOBS = 40_000

BandRole = Literal["ring", "clause", "filler"]


class Band(NamedTuple):
    """A run of consecutive slots. The band's jobs have the same indices as its slots."""

    role: BandRole
    slots: range


class RingClique(NamedTuple):
    """One clique of a variable's ring.

    Attributes:
        onward_job: Its job in the band that it shares with the next clique.
        backward_job: Its job in the band that it shares with the previous clique.
        literal_job: Its job in a clause's band, or None if it stands for no occurrence.
        clause: The index of that clause, or None.
    """

    onward_job: int
    backward_job: int
    literal_job: int | None = None
    clause: int | None = None


class Bands:
    """The layout of a formula's bands: first those of the variables, and then the clauses'.

    Attributes:
        all: All bands, in order of their slots.
        rings: The cliques of each variable. They stand for positive and negative occurrences in
            turn.
        clauses: The band of each clause. Its first jobs are those of the literals.
        job_names: Each job's name.
        job_cliques: The name of each job's clique, or None.
        lengths: Each job's length. The last band has length 1, the one before it 2, and so on.
        base: The number N.
    """

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.all: list[Band] = []
        self.job_names: list[str] = []
        self.job_cliques: list[str | None] = []

        ring_sizes = compute_ring_sizes(formula)
        literal_count = sum(len(clause) for clause in formula.clauses)
        # With the fillers, each place of a ring and each literal accounts for three jobs.
        job_count = 3 * (sum(ring_sizes) + literal_count)
        limits.require_at_most(job_count, MAX_JOBS, "jobs in the gadget")

        self.rings = [
            self._add_ring(name, size)
            for name, size in zip(formula.variables, ring_sizes, strict=True)
        ]
        self.clauses = [
            self._add_clause(name, len(clause))
            for name, clause in zip(formula.clause_names(), formula.clauses, strict=True)
        ]
        for ring, (positive, negative) in zip(self.rings, formula.occurrences(), strict=True):
            self._attach_literals(ring, positive, first_index=0)
            self._attach_literals(ring, negative, first_index=1)

        self.lengths: list[int] = []
        for index, band in enumerate(self.all):
            self.lengths += [len(self.all) - index] * len(band.slots)
        # With N > 2·l, position l on m3 is cheaper than position l + 1 on m1.
        max_position = job_count // 3
        self.base = 2 * max_position + 1

    def price(self, slot: int) -> int:
        """Return what a job of length 1 costs in a slot."""
        position = slot // 3 + 1
        machine = slot % 3
        return position * (self.base + machine)

    def _add_band(self, role: BandRole, jobs: Sequence[tuple[str, str | None]]) -> Band:
        """Append a band, given the name and the clique of each of its jobs."""
        first_slot = len(self.job_names)
        for name, clique in jobs:
            self.job_names.append(name)
            self.job_cliques.append(clique)
        band = Band(role, range(first_slot, first_slot + len(jobs)))
        self.all.append(band)
        return band

    def _pad_until(self, machine: int) -> None:
        """Add a band of fillers, if one is needed for the next band to start on this machine."""
        next_slot = len(self.job_names)
        filler_count = (machine - next_slot) % 3
        if filler_count:
            slots = range(next_slot, next_slot + filler_count)
            self._add_band("filler", [(f"f[{slot + 1}]", None) for slot in slots])

    def _add_ring(self, name: str, size: int) -> list[RingClique]:
        bands = []
        for place in range(1, size + 1):
            # The band after an odd clique is on m1 and m2, and after an even one on m2 and m3.
            self._pad_until(M1 if place % 2 == 1 else M2)
            next_place = place % size + 1
            onward_job = (f"a[{name},{place}]", f"K[{name},{place}]")
            backward_job = (f"b[{name},{next_place}]", f"K[{name},{next_place}]")
            bands.append(self._add_band("ring", [onward_job, backward_job]))
        return [
            RingClique(onward_job=bands[index].slots[0], backward_job=bands[index - 1].slots[1])
            for index in range(size)
        ]

    def _add_clause(self, name: str, literal_count: int) -> Band:
        """Add 3k − 2 slots for k literals, of which k are on m3 and k − 1 on each other machine."""
        self._pad_until(M3)
        literal_jobs = [f"j[{name},{number}]" for number in range(1, literal_count + 1)]
        filler_jobs = [f"f[{name},{number}]" for number in range(1, 2 * literal_count - 1)]
        return self._add_band("clause", [(job, None) for job in literal_jobs + filler_jobs])

    def _attach_literals(
        self, ring: list[RingClique], occurrences: Sequence[Occurrence], first_index: int
    ) -> None:
        """Put the jobs of these occurrences into every second clique of the ring."""
        for number, (clause, position) in enumerate(occurrences):
            index = first_index + 2 * number
            job = self.clauses[clause].slots[position]
            ring[index] = ring[index]._replace(literal_job=job, clause=clause)
            self.job_cliques[job] = self.job_cliques[ring[index].onward_job]


@dataclass(frozen=True, eq=False)
class UniformGadget(Gadget):
    """A gadget on three uniform machines, whose jobs are laid out in `bands`."""

    bands: Bands = field(repr=False)

    def to_schedule(self, assignment: Assignment) -> Schedule:
        """Build the proof's schedule for a truth assignment, as described in `Gadget`."""
        values = self.formula.values(assignment)
        # Each job starts in the slot with its own index, which is right for the filler bands.
        machine_of = np.arange(len(self.instance.jobs)) % 3
        for ring, value in zip(self.bands.rings, values, strict=True):
            _assign_ring(machine_of, ring, value)
        for clause, band in zip(self.formula.clauses, self.bands.clauses, strict=True):
            _assign_clause(machine_of, band, [is_true(literal, values) for literal in clause])
        return Schedule.from_assignment(self.instance, machine_of)

    def to_assignment(self, schedule: Schedule) -> dict[str, bool]:
        """Read each variable's value from the first band of its ring, as described in `Gadget`."""
        machine_of = self._read_machines(schedule)
        # A variable without occurrences has an empty ring, and is taken to be false.
        return {
            name: bool(ring and machine_of[ring[0].onward_job] == M1)
            for name, ring in zip(self.formula.variables, self.bands.rings, strict=True)
        }

    def with_equal_speeds(self) -> Instance:
        """Return the same jobs on three machines that are all as fast as m1."""
        jobs = tuple(
            job._replace(p=length * self.bands.base)
            for job, length in zip(self.instance.jobs, self.bands.lengths, strict=True)
        )
        name = "uniform gadget, with equal speeds"
        return replace(self.instance, jobs=jobs, speeds=None, name=name, description="", meta={})


def _assign_ring(machine_of: Array, ring: list[RingClique], value: bool) -> None:
    """Give each band's slot on m2 to the later of its cliques for true, or else to the earlier."""
    for index, clique in enumerate(ring):
        next_clique = ring[(index + 1) % len(ring)]
        other_machine = M1 if index % 2 == 0 else M3
        machine_of[clique.onward_job] = other_machine if value else M2
        machine_of[next_clique.backward_job] = M2 if value else other_machine


def _assign_clause(machine_of: Array, band: Band, literal_values: list[bool]) -> None:
    """Put a clause's true literals on m3 and its false ones on m1, and fill its other slots."""
    literal_count = len(literal_values)
    literal_machines = [M3 if value else M1 for value in literal_values]
    used_on_m3 = sum(literal_values)
    if used_on_m3 == 0:
        # The band has too few slots on m1. So one literal exchanges slots with the filler that is
        # on m1 just before the band, and the schedule misses the target.
        machine_of[band.slots[0] - 2] = M3
        used_on_m3 = 1
    used_on_m1 = literal_count - used_on_m3
    free_on_m1 = (literal_count - 1) - used_on_m1
    free_on_m2 = literal_count - 1
    free_on_m3 = literal_count - used_on_m3
    filler_machines = [M1] * free_on_m1 + [M2] * free_on_m2 + [M3] * free_on_m3
    machine_of[band.slots] = literal_machines + filler_machines


class UniformReduction(Reduction):
    """The reduction to three uniform machines."""

    def build(
        self, formula: Formula, p1: Number | None, p2: Number | None, p3: Number | None
    ) -> UniformGadget:
        """Build the gadget of a formula. All three times must be None."""
        if (p1, p2, p3) != (None, None, None):
            raise InstanceError(
                "The gadget for three speeds takes no p1, p2 or p3: "
                "its lengths follow from the formula."
            )
        bands = Bands(formula)
        target = sum(length * bands.price(slot) for slot, length in enumerate(bands.lengths))

        # Multiplying both the lengths and the speeds by this number makes the speeds integers.
        scale = bands.base * (bands.base + 1) * (bands.base + 2)
        data = self._describe_instance(formula, target, times={})
        data["description"] = f"{data['description']} {OWN_RESULT_NOTICE}"
        data["machines"] = 3
        data["speeds"] = [scale // (bands.base + machine) for machine in (M1, M2, M3)]
        data["jobs"] = [
            {"id": name, "clique": bands.job_cliques[job], "p": bands.lengths[job] * scale}
            for job, name in enumerate(bands.job_names)
        ]
        return UniformGadget(self, formula, Instance.from_dict(data), target, bands)


UNIFORM = UniformReduction(
    kind="uniform",
    title="Three speeds",
    problem="Q3|cliques|ΣCj",
    theorem=f"strongly NP-hard ({OURS})",
    source=ANY_CNF,
)

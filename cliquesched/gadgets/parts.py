"""This module builds the machines and jobs that the paper's reductions have in common.

Every job is either *short*, with processing time p1, or *long*, with processing time p2.

- A variable v is a *ring* of machines m[v,1], m[v,2], …. The odd places stand for its positive
  occurrences, and the even places for its negative ones.
- The *ring job* j[v,i] runs on m[v,i] if v is true, and on the next machine of the ring if v is
  false. It is short for odd i, and long for even i. So the machine of a place gets a short ring job
  exactly when its literal is true.
- A clause C has one machine m[C,l] and one *clause job* j[C,l] for each of its literals.
- Each place has a *consistency pair* of a short job j^T[v,i] and a long job j^F[v,i]. One of them
  runs on m[v,i], and the other on the clause's machine for that occurrence. A place without an
  occurrence has a *spare* machine s[v,i] instead.

The target cost is reached exactly when each ring's jobs agree on a value, and every machine that is
not spare has a short job. Then only a true literal can send its short job j^T to its clause, and
each long clause job needs such a job on its machine.

The single reductions add cliques to this *skeleton*, and a way to keep the jobs on their machines.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from cliquesched.gadgets.gadget import compute_ring_sizes
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Formula, Occurrence
from cliquesched.model.numbers import Number, format_number, simplify

# This is the smallest integer p1 for which an integer p2 with p1 < p2 < 2·p1 exists.
DEFAULT_P1 = 2

Role = Literal["ring", "T", "F", "clause"]
_JOB_LETTERS = {"ring": "j", "T": "j^T", "F": "j^F", "clause": "j"}


class Times(NamedTuple):
    """A gadget's processing times. Some reductions use p3 to keep a job off a machine."""

    p1: Number
    p2: Number
    p3: Number | None = None


class Part(NamedTuple):
    """A job of the skeleton.

    Attributes:
        role: Whether it is a ring job, the j^T or j^F of a consistency pair, or a clause job.
        owner: The index of its clause if it is a clause job, and otherwise of its variable.
        place: Its number within the ring or clause, counted from 1.
        name: Its name in the instance.
        long: Whether it takes p2 rather than p1.
        machines: The machines that it is meant to run on. A ring job has its machine for true
            first, and a consistency job has its ring machine first.
    """

    role: Role
    owner: int
    place: int
    name: str
    long: bool
    machines: tuple[int, ...]

    @property
    def is_consistency_job(self) -> bool:
        """Whether the job is a j^T or a j^F."""
        return self.role in ("T", "F")

    def choose_time(self, times: Times) -> Number:
        """Return the job's processing time on the machines that it is meant to run on."""
        return times.p2 if self.long else times.p1


class Place(NamedTuple):
    """One place of a ring. Jobs and machines are given by their indices.

    Attributes:
        machine: The ring machine m[v,i].
        ring_job: The job j[v,i].
        true_job: The job j^T[v,i].
        false_job: The job j^F[v,i].
        partner: The other machine of those two jobs, which is a clause's machine or a spare one.
        clause: The clause in which the place's literal occurs, or None if `partner` is spare.
    """

    machine: int
    ring_job: int
    true_job: int
    false_job: int
    partner: int
    clause: int | None


class Skeleton:
    """The machines and jobs for a formula, before they are given cliques and processing times.

    Args:
        formula: The formula.
        long_job_flags: For each clause, whether each of its jobs is long. A clause needs as many
            true literals as it has long jobs.

    Attributes:
        machines: The machines' names: first the rings', then the clauses', then the spare ones.
        parts: The jobs, in the order that they have in the instance.
        rings: The places of each variable.
        clause_machines: The machines of each clause.
        clause_jobs: The jobs of each clause.
    """

    def __init__(self, formula: Formula, long_job_flags: Sequence[Sequence[bool]]) -> None:
        self.formula = formula
        self.clause_names = formula.clause_names()
        self.machines: list[str] = []
        self.parts: list[Part] = []

        ring_sizes = compute_ring_sizes(formula)
        # Every ring machine has exactly one partner.
        limits.require_at_most(2 * sum(ring_sizes), limits.MAX_MACHINES, "machines in the gadget")
        ring_machines = [
            self._add_machines(name, size)
            for name, size in zip(formula.variables, ring_sizes, strict=True)
        ]
        self.clause_machines = [
            self._add_machines(name, len(clause))
            for name, clause in zip(self.clause_names, formula.clauses, strict=True)
        ]
        self.rings = [
            self._add_ring(variable, ring_machines[variable], positive, negative)
            for variable, (positive, negative) in enumerate(formula.occurrences())
        ]
        self.clause_jobs = [
            self._add_clause_jobs(clause, flags) for clause, flags in enumerate(long_job_flags)
        ]

    def owner_name(self, part: Part) -> str:
        """Return the name of the variable or clause that a job belongs to."""
        return self._name_owner(part.role, part.owner)

    def places(self) -> Iterator[Place]:
        """Yield the places of all rings."""
        for ring in self.rings:
            yield from ring

    def compute_target(self, times: Times) -> Number:
        """Return the cost if each machine that is not spare has two jobs, of which one is short.

        Every job's processing time counts once, and that of the first of two jobs counts again.
        """
        total_time = sum(part.choose_time(times) for part in self.parts)
        spare_count = sum(place.clause is None for place in self.places())
        return total_time + times.p1 * (len(self.machines) - spare_count)

    def build_restricted_data(
        self, times: Times, name_clique: Callable[[Part], str]
    ) -> dict[str, Any]:
        """Return the `jobs` and `clique_machines` of an instance on identical machines.

        All jobs that `name_clique` puts into one clique must be meant for the same machines.
        """
        jobs = []
        clique_machines = {}
        for part in self.parts:
            clique = name_clique(part)
            jobs.append({"id": part.name, "clique": clique, "p": part.choose_time(times)})
            clique_machines[clique] = [self.machines[machine] for machine in part.machines]
        return {"jobs": jobs, "clique_machines": clique_machines}

    def build_unrelated_data(
        self, times: Times, name_clique: Callable[[Part], str], time_elsewhere: Number
    ) -> dict[str, Any]:
        """Return the `jobs` of an instance on unrelated machines.

        Each job takes `time_elsewhere` on the machines that it is not meant for.
        """
        cell_count = len(self.parts) * len(self.machines)
        limits.require_at_most(cell_count, limits.MAX_MATRIX_CELLS, "matrix cells in the gadget")
        jobs = []
        for part in self.parts:
            processing_times = [time_elsewhere] * len(self.machines)
            for machine in part.machines:
                processing_times[machine] = part.choose_time(times)
            jobs.append({"id": part.name, "clique": name_clique(part), "p": processing_times})
        return {"jobs": jobs}

    def _name_owner(self, role: Role, owner: int) -> str:
        if role == "clause":
            return self.clause_names[owner]
        return self.formula.variables[owner]

    def _add_machine(self, name: str) -> int:
        self.machines.append(name)
        return len(self.machines) - 1

    def _add_machines(self, owner_name: str, count: int) -> tuple[int, ...]:
        return tuple(self._add_machine(f"m[{owner_name},{place}]") for place in range(1, count + 1))

    def _add_job(
        self, role: Role, owner: int, place: int, machines: tuple[int, ...], is_long: bool
    ) -> int:
        name = f"{_JOB_LETTERS[role]}[{self._name_owner(role, owner)},{place}]"
        self.parts.append(Part(role, owner, place, name, is_long, machines))
        return len(self.parts) - 1

    def _add_ring(
        self,
        variable: int,
        machines: tuple[int, ...],
        positive: Sequence[Occurrence],
        negative: Sequence[Occurrence],
    ) -> list[Place]:
        """Add a variable's jobs and spare machines, given its ring machines and its occurrences."""
        ring = []
        for index, machine in enumerate(machines):
            place = index + 1
            is_negative = place % 2 == 0
            occurrences = negative if is_negative else positive
            clause: int | None = None
            if index // 2 < len(occurrences):
                clause, position = occurrences[index // 2]
                partner = self.clause_machines[clause][position]
            else:
                partner = self._add_machine(f"s[{self.formula.variables[variable]},{place}]")

            next_machine = machines[(index + 1) % len(machines)]
            ring_job = self._add_job(
                "ring", variable, place, (machine, next_machine), is_long=is_negative
            )
            true_job = self._add_job("T", variable, place, (machine, partner), is_long=False)
            false_job = self._add_job("F", variable, place, (machine, partner), is_long=True)
            ring.append(Place(machine, ring_job, true_job, false_job, partner, clause))
        return ring

    def _add_clause_jobs(self, clause: int, long_job_flags: Sequence[bool]) -> list[int]:
        machines = self.clause_machines[clause]
        return [
            self._add_job("clause", clause, place, machines, is_long)
            for place, is_long in enumerate(long_job_flags, start=1)
        ]


class Construction(NamedTuple):
    """What a reduction makes of a skeleton.

    Attributes:
        skeleton: The skeleton.
        data: The instance's `jobs`, and any `clique_machines`, in the JSON format.
        target: The cost that can be reached exactly when the formula is satisfiable.
        dummy_machines: If `data` has dummy jobs after the skeleton's, the machine of each.
    """

    skeleton: Skeleton
    data: dict[str, Any]
    target: Number
    dummy_machines: Sequence[int] = ()


def choose_two_times(
    formula: Formula,
    p1: Number | None,
    p2: Number | None,
    p3: Number | None,
    default_p1: int = DEFAULT_P1,
) -> Times:
    """Check or choose times with 0 < p1 < p2, for a reduction that has no p3.

    A missing time differs from the other by 1, or by less if p2 would otherwise exceed 3/2 of p1.
    The formula is unused; it is a parameter so that this can serve as `RingReduction.choose_times`.

    Raises:
        InstanceError: The given times are not in that order, or include a p3.
    """
    if p3 is not None:
        raise InstanceError("This gadget has two times only; it takes no p3.")
    if p1 is None:
        p1 = default_p1 if p2 is None else max(p2 - 1, p2 * Fraction(2, 3))
    if p2 is None:
        p2 = min(p1 + 1, p1 * Fraction(3, 2))
    if not 0 < p1 < p2:
        raise InstanceError(
            f"The theorem needs 0 < p1 < p2, but p1 = {format_number(p1)} and p2 = "
            f"{format_number(p2)}."
        )
    return Times(simplify(p1), simplify(p2))


def build_three_sat_star_skeleton(formula: Formula) -> Skeleton:
    """Build a skeleton with one long job for each 1-in-3 clause, and two for each 2-in-3 clause."""
    one_in_three_count = len(formula.clauses) // 2
    two_in_three_count = len(formula.clauses) - one_in_three_count
    long_job_flags = [(False, True, False)] * one_in_three_count
    long_job_flags += [(False, True, True)] * two_in_three_count
    return Skeleton(formula, long_job_flags)

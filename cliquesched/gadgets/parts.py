"""What the reductions with rings of machines are made of.

A variable is a ring of machines m[v,i], odd places for its plain occurrences and even places for
its negated ones. Ring job j[v,i] runs on m[v,i] (true) or on the next machine (false). A place's
consistency pair, short j^T and long j^F, is split between it and a clause's machine m[C,l]. The
target is reached exactly when every ring is turned one way and no machine has two long jobs.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Formula
from cliquesched.model.numbers import Number, shown, simplest


class Times(NamedTuple):
    p1: Number
    p2: Number
    p3: Number | None = None


class Part(NamedTuple):
    """A job of the common construction. `owner` is a variable or a clause; `place` counts from 1."""

    role: Literal["ring", "T", "F", "clause"]
    owner: int
    place: int
    name: str
    long: bool
    machines: tuple[int, ...]


class Place(NamedTuple):
    """A ring machine with its ring job and its pair. With no `clause`, `partner` is a spare machine."""

    machine: int
    ring_job: int
    true_job: int
    false_job: int
    partner: int
    clause: int | None


class Skeleton:
    """The machines and jobs before cliques and times. `long_jobs` tells which of a clause's jobs are long."""

    def __init__(self, formula: Formula, long_jobs: Callable[[int], Sequence[bool]]) -> None:
        self.formula = formula
        self.machines: list[str] = []
        self.parts: list[Part] = []
        self.clause_names, seen = formula.clause_names(), formula.occurrences()
        sizes = [2 * max(map(len, pair)) for pair in seen]
        limits.require_at_most(2 * sum(sizes), limits.MACHINES, "machines in the gadget")
        ring_machines = [
            self._add_machines(name, size)
            for name, size in zip(formula.variables, sizes, strict=True)
        ]
        self.clause_machines = [
            self._add_machines(name, len(c))
            for name, c in zip(self.clause_names, formula.clauses, strict=True)
        ]
        self.rings = [
            self._add_ring(v, machines, seen[v]) for v, machines in enumerate(ring_machines)
        ]
        self.clause_jobs = [
            [
                self._add("clause", index, place, "j", long, machines)
                for place, long in enumerate(long_jobs(index), start=1)
            ]
            for index, machines in enumerate(self.clause_machines)
        ]

    def owner_name(self, part: Part) -> str:
        return (self.clause_names if part.role == "clause" else self.formula.variables)[part.owner]

    def _add_machines(self, owner: str, count: int) -> tuple[int, ...]:
        self.machines += [f"m[{owner},{place}]" for place in range(1, count + 1)]
        return tuple(range(len(self.machines) - count, len(self.machines)))

    def _add(
        self, role: Any, owner: int, place: int, letter: str, long: bool, machines: tuple[int, ...]
    ) -> int:
        part = Part(role, owner, place, "", long, machines)
        self.parts.append(part._replace(name=f"{letter}[{self.owner_name(part)},{place}]"))
        return len(self.parts) - 1

    def _add_ring(
        self, variable: int, machines: tuple[int, ...], seen: Sequence[list[tuple[int, int]]]
    ) -> list[Place]:
        ring = []
        for index, machine in enumerate(machines):
            clause: int | None = None
            if index // 2 < len(seen[index % 2]):
                clause, position = seen[index % 2][index // 2]
                partner = self.clause_machines[clause][position]
            else:
                partner = len(self.machines)
                self.machines.append(f"s[{self.formula.variables[variable]},{index + 1}]")
            ring_job = self._add(
                "ring",
                variable,
                index + 1,
                "j",
                index % 2 == 1,
                (machine, machines[(index + 1) % len(machines)]),
            )
            pair = [
                self._add(role, variable, index + 1, f"j^{role}", role == "F", (machine, partner))
                for role in "TF"
            ]
            ring.append(Place(machine, ring_job, pair[0], pair[1], partner, clause))
        return ring

    def places(self) -> Iterator[Place]:
        return (place for ring in self.rings for place in ring)

    def plain_target(self, times: Times) -> Number:
        """Every job's own time, and one short job paid twice on each machine that is not spare."""
        spare = sum(place.clause is None for place in self.places())
        return sum(times.p2 if part.long else times.p1 for part in self.parts) + times.p1 * (
            len(self.machines) - spare
        )

    def restricted(self, times: Times, clique_of: Callable[[Part], str]) -> dict[str, Any]:
        """Identical machines, with M(k) keeping each job to its own."""
        return {
            "jobs": [
                {
                    "id": part.name,
                    "clique": clique_of(part),
                    "p": times.p2 if part.long else times.p1,
                }
                for part in self.parts
            ],
            "clique_machines": {
                clique_of(part): [self.machines[i] for i in part.machines] for part in self.parts
            },
        }

    def unrelated(
        self, times: Times, clique_of: Callable[[Part], str], elsewhere: Number
    ) -> dict[str, Any]:
        """Unrelated machines, with the time `elsewhere` off a job's own."""
        limits.require_at_most(
            len(self.parts) * len(self.machines), limits.MATRIX_CELLS, "matrix cells in the gadget"
        )

        def row(part: Part) -> list[Number]:
            own = times.p2 if part.long else times.p1
            return [
                own if machine in part.machines else elsewhere
                for machine in range(len(self.machines))
            ]

        return {
            "jobs": [
                {"id": part.name, "clique": clique_of(part), "p": row(part)} for part in self.parts
            ]
        }


class Construction(NamedTuple):
    """A reduction's output. Jobs after the skeleton's are dummies, and go to `dummy_machines` in turn."""

    skeleton: Skeleton
    data: dict[str, Any]
    target: Number
    dummy_machines: Sequence[int] = ()


def two_times(
    p1: Number | None, p2: Number | None, p3: Number | None = None, usual: int = 2
) -> Times:
    """0 < p1 < p2, by default one apart."""
    if p3 is not None:
        raise InstanceError("This gadget has two times only; it takes no p3.")
    if p1 is None:
        p1 = usual if p2 is None else max(p2 - 1, p2 * Fraction(2, 3))
    if p2 is None:
        p2 = min(p1 + 1, p1 * Fraction(3, 2))
    if not 0 < p1 < p2:
        raise InstanceError(
            f"The theorem needs 0 < p1 < p2, but p1 = {shown(p1)} and p2 = {shown(p2)}."
        )
    return Times(simplest(p1), simplest(p2))


def three_sat_star_skeleton(formula: Formula) -> Skeleton:
    """A 1-in-3 clause has one long job, to follow its one j^T; a 2-in-3 clause has two."""
    return Skeleton(formula, lambda index: (False, True, index >= len(formula.clauses) // 2))

"""The constraints that the paper's two weighted n-fold IPs share, for R|cliques|ΣwjCj.

x[j,k,i] puts a job of kind j from clique k on machine i. z[j,i] is the load of the first j kinds in
machine i's Smith order. With ρ = w/p, the cost is Σ_i Σ_j ½·z²·(ρ_j − ρ_next) + ½·x·p·w.

Against the printed text: the sum runs over machines too; ρ after the last kind is 0; and a kind of
time 0, whose ρ is undefined, goes first and costs nothing. A kind that cannot run there goes last.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import product

import numpy as np

from cliquesched.algorithms.mip.linear_form import LinearForm, NFoldFormulation
from cliquesched.algorithms.mip.machine_paths import MAX_STATES, Stage, add_machine_cost
from cliquesched.algorithms.mip.nfold import (
    MAX_ENTRIES,
    Brick,
    Constraint,
    Name,
    Square,
    Variable,
    assemble,
    too_many_entries,
)
from cliquesched.algorithms.mip.program import Program
from cliquesched.algorithms.run import Checkpoint, never_stop
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.instance import Instance
from cliquesched.model.schedule import Schedule

# The brick of a variable or constraint; None makes a constraint global.
Grouping = Callable[[Name, Arrays], int | None]


class Kinds:
    """Jobs of one kind have the same times, restrictions and weight."""

    def __init__(self, arrays: Arrays) -> None:
        self.arrays = arrays
        times = np.where(arrays.allowed, arrays.times, -1).tolist()
        numbers: dict[tuple[int, ...], int] = {}
        self.of_job = [
            numbers.setdefault((*row, w), len(numbers))
            for row, w in zip(times, arrays.weights.tolist(), strict=True)
        ]
        self.times = [[None if time < 0 else time for time in key[:-1]] for key in numbers]
        self.weights = [key[-1] for key in numbers]

    def __len__(self) -> int:
        return len(self.weights)

    @property
    def machine_kinds(self) -> int:
        return len(self.arrays.machine_groups)

    @property
    def longest(self) -> int:
        return max(time or 0 for row in self.times for time in row)

    def ratio(self, kind: int, machine: int) -> Fraction:
        time = self.times[kind][machine]
        return Fraction(self.weights[kind], time) if time else Fraction(0)

    def smith_order(self, machine: int) -> list[int]:
        def rank(kind: int) -> tuple[bool, Fraction, bool]:
            return (
                self.times[kind][machine] != 0,
                -self.ratio(kind, machine),
                self.times[kind][machine] is None,
            )

        return sorted(range(len(self)), key=rank)


def _variables(kinds: Kinds, counts: Counter[tuple[int, int]]) -> Iterator[Variable]:
    """x (kind, clique, machine), z (place in Smith's order, machine) and the slack (clique, machine) of (3)."""
    b, m = kinds.arrays.b, kinds.arrays.m
    for machine, clique, kind in product(range(m), range(b), range(len(kinds))):
        time = kinds.times[kind][machine]
        upper = int(time is not None and counts[kind, clique] > 0)
        yield Variable(
            Name("x", (kind, clique, machine)),
            upper,
            Fraction((time or 0) * kinds.weights[kind], 2),
        )
    load_limit = b * kinds.longest
    for machine in range(m):
        order = kinds.smith_order(machine)
        ratios = [kinds.ratio(kind, machine) for kind in order] + [Fraction(0)]
        for place, kind in enumerate(order):
            drop = ratios[place] - ratios[place + 1] if kinds.times[kind][machine] else 0
            yield Variable(
                Name("z", (place, machine)), load_limit, Square(Fraction(drop, 2)) if drop else None
            )
    for machine, clique in product(range(m), range(b)):
        yield Variable(Name("slack", (clique, machine)), 1)


def _constraints(kinds: Kinds, counts: Counter[tuple[int, int]]) -> Iterator[Constraint]:
    cliques, machines, every_kind = range(kinds.arrays.b), range(kinds.arrays.m), range(len(kinds))
    for clique, kind in product(cliques, every_kind):
        yield Constraint(
            Name("1", (kind, clique)),
            [(Name("x", (kind, clique, i)), 1) for i in machines],
            counts[kind, clique],
        )
    for machine in machines:
        load: list[tuple[Name, int]] = []
        for place, kind in enumerate(kinds.smith_order(machine)):
            load += [
                (Name("x", (kind, k, machine)), kinds.times[kind][machine] or 0) for k in cliques
            ]
            yield Constraint(
                Name("2", (place, machine)), [*load, (Name("z", (place, machine)), -1)], 0
            )
    for machine, clique in product(machines, cliques):
        terms = [(Name("x", (kind, clique, machine)), 1) for kind in every_kind]
        yield Constraint(
            Name("3", (clique, machine)), [*terms, (Name("slack", (clique, machine)), 1)], 1
        )


class KindsFormulation(NFoldFormulation):
    """In the linear form, a path for each machine stands for z, constraint (2) and the objective."""

    def __init__(self, arrays: Arrays, brick_of: Grouping, checkpoint: Checkpoint) -> None:
        self.kinds = Kinds(arrays)
        self._groups = list(zip(self.kinds.of_job, arrays.clique.tolist(), strict=True))
        counts = Counter(self._groups)
        global_rows: list[Constraint] = []
        bricks: dict[int | None, Brick] = {}
        for variable in _variables(self.kinds, counts):
            checkpoint()
            bricks.setdefault(brick_of(variable.name, arrays), Brick()).variables.append(variable)
        for constraint in _constraints(self.kinds, counts):
            checkpoint()
            brick = brick_of(constraint.name, arrays)
            (global_rows if brick is None else bricks[brick].constraints).append(constraint)
        super().__init__(
            arrays, assemble(global_rows, list(bricks.values()), checkpoint), left_out=["z"]
        )

    def linear_form(self, checkpoint: Checkpoint = never_stop) -> Program:
        form = LinearForm(self, families=["1", "3"])
        cliques_of: dict[int, list[int]] = {}
        for kind, clique in sorted(set(self._groups)):
            cliques_of.setdefault(kind, []).append(clique)
        for machine in range(self.arrays.m):
            stages = []
            for kind in self.kinds.smith_order(machine):
                time, weight = self.kinds.times[kind][machine], self.kinds.weights[kind]
                if time and weight:  # The others run first or last, and add nothing.
                    columns = [
                        form.column_of[Name("x", (kind, clique, machine))]
                        for clique in cliques_of[kind]
                    ]
                    stages.append(
                        Stage(time, weight, np.array(cliques_of[kind]), np.array(columns))
                    )
            add_machine_cost(form, stages, MAX_STATES // self.arrays.m, checkpoint)
        return form.program()

    def decode(self, values: Array) -> Array:
        machines: dict[tuple[int, int], list[int]] = {}
        for kind, clique, machine in sorted(self.chosen(values, "x"), reverse=True):
            machines.setdefault((kind, clique), []).append(machine)
        return np.array([machines[group].pop() for group in self._groups])

    def encode(self, schedule: Schedule) -> Array:
        machine_of = schedule.machine_of.tolist()
        placed = Counter(zip(self.kinds.of_job, machine_of, strict=True))
        values = {
            Name("slack", place): 1 for place in product(range(self.arrays.b), range(self.arrays.m))
        }
        for (kind, clique), machine in zip(self._groups, machine_of, strict=True):
            values[Name("x", (kind, clique, machine))] = 1
            values[Name("slack", (clique, machine))] = 0
        for machine in range(self.arrays.m):
            load = 0
            for place, kind in enumerate(self.kinds.smith_order(machine)):
                load += placed[kind, machine] * (self.kinds.times[kind][machine] or 0)
                values[Name("z", (place, machine))] = load
        return self.point(values)


def too_large(instance: Instance) -> str | None:
    arrays = instance.arrays
    if arrays.n * arrays.m > MAX_ENTRIES:
        return f"it has {arrays.n * arrays.m:,} job–machine pairs, and the limit is {MAX_ENTRIES:,}"
    kinds = len(Kinds(arrays))
    places = kinds * arrays.b * arrays.m
    return too_many_entries(places + (kinds + arrays.b) * arrays.m, places * (kinds + 5) // 2)

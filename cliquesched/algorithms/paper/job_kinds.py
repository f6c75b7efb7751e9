"""This module builds the integer program that the paper's two weighted n-fold IPs share.

It solves R|cliques|ΣwjCj. Jobs of the same *kind* have the same processing times, restrictions and
weight. The binary variable x[j, k, i] puts a job of kind j from clique k on machine i. The variable
z[t, i] is the load of the kinds up to the t-th in machine i's Smith order. The constraints are:

(1) For each kind and clique, the x add up to the number of such jobs.
(2) Each z equals the total processing time of the x that it covers.
(3) For each clique and machine, the x and a slack variable add up to 1.

Let ρ_t be the ratio w/p of a machine's t-th kind. The objective is separable and convex:

    Σ_i Σ_t ½·(ρ_t − ρ_{t+1})·z[t, i]²  +  Σ ½·p·w·x.

We complete the printed text as follows. The objective also sums over the machines, and the ratio
after the last kind is 0. A kind of processing time 0, whose ratio is undefined, goes first and
costs nothing. A kind that may not run on a machine goes last there.

`nfold_by_clique` and `nfold_by_machine` differ only in how they group this program into bricks.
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
    explain_too_many_entries,
)
from cliquesched.algorithms.mip.program import Program
from cliquesched.algorithms.run import Checkpoint, never_stop
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.instance import Instance
from cliquesched.model.schedule import Schedule

# A grouping returns the brick of a variable or constraint, or None for a global constraint. It
# receives these names, each with its indices:
#
#     x (kind, clique, machine)    z (rank, machine)    slack (clique, machine)
#     1 (kind, clique)             2 (rank, machine)    3 (clique, machine)
#
# A rank is an index into the machine's Smith order.
Grouping = Callable[[Name, Arrays], int | None]


class Kinds:
    """The kinds of job in an instance, numbered in order of appearance.

    Attributes:
        of_job: Each job's kind.
        times: Each kind's scaled processing time on each machine, or None where it may not run.
        weights: Each kind's scaled weight.
    """

    def __init__(self, arrays: Arrays) -> None:
        self.arrays = arrays
        self.of_job: list[int] = []
        self.times: list[list[int | None]] = []
        self.weights: list[int] = []
        times_by_job = np.where(arrays.allowed, arrays.times, -1).tolist()
        kind_of_key: dict[tuple[int, ...], int] = {}
        for times, weight in zip(times_by_job, arrays.weights.tolist(), strict=True):
            key = (*times, weight)
            if key not in kind_of_key:
                kind_of_key[key] = len(kind_of_key)
                self.times.append([None if time < 0 else time for time in times])
                self.weights.append(weight)
            self.of_job.append(kind_of_key[key])

    def __len__(self) -> int:
        return len(self.weights)

    @property
    def machine_kinds(self) -> int:
        """The number of kinds of machine, which is the paper's κ."""
        return len(self.arrays.machine_groups)

    @property
    def longest(self) -> int:
        """The longest scaled processing time, which is the paper's p_max."""
        return max(time or 0 for times in self.times for time in times)

    def ratio(self, kind: int, machine: int) -> Fraction:
        """Return ρ = w/p, or 0 if the kind takes no time on the machine or may not run there."""
        time = self.times[kind][machine]
        return Fraction(self.weights[kind], time) if time else Fraction(0)

    def smith_order(self, machine: int) -> list[int]:
        """Return the kinds by decreasing ratio, with those of time 0 first and forbidden last."""

        def sort_key(kind: int) -> tuple[bool, Fraction, bool]:
            time = self.times[kind][machine]
            return time != 0, -self.ratio(kind, machine), time is None

        return sorted(range(len(self)), key=sort_key)


def _x(kind: int, clique: int, machine: int) -> Name:
    return Name("x", (kind, clique, machine))


def _z(rank: int, machine: int) -> Name:
    return Name("z", (rank, machine))


def _slack(clique: int, machine: int) -> Name:
    return Name("slack", (clique, machine))


def _build_variables(kinds: Kinds, job_counts: Counter[tuple[int, int]]) -> Iterator[Variable]:
    """Yield all variables. `job_counts` holds the number of jobs of each (kind, clique)."""
    cliques = range(kinds.arrays.b)
    machines = range(kinds.arrays.m)

    for machine, clique, kind in product(machines, cliques, range(len(kinds))):
        time = kinds.times[kind][machine]
        is_possible = time is not None and job_counts[kind, clique] > 0
        cost = Fraction((time or 0) * kinds.weights[kind], 2)
        yield Variable(_x(kind, clique, machine), int(is_possible), cost)

    max_load = len(cliques) * kinds.longest
    for machine in machines:
        order = kinds.smith_order(machine)
        ratios = [kinds.ratio(kind, machine) for kind in order] + [Fraction(0)]
        for rank, kind in enumerate(order):
            ratio_drop = ratios[rank] - ratios[rank + 1]
            has_cost = kinds.times[kind][machine] and ratio_drop != 0
            square = Square(ratio_drop / 2) if has_cost else None
            yield Variable(_z(rank, machine), max_load, square)

    for machine, clique in product(machines, cliques):
        yield Variable(_slack(clique, machine), 1)


def _build_constraints(kinds: Kinds, job_counts: Counter[tuple[int, int]]) -> Iterator[Constraint]:
    """Yield the constraints (1), (2) and (3), all as equations."""
    cliques = range(kinds.arrays.b)
    machines = range(kinds.arrays.m)
    all_kinds = range(len(kinds))

    for clique, kind in product(cliques, all_kinds):
        terms = [(_x(kind, clique, machine), 1) for machine in machines]
        yield Constraint(Name("1", (kind, clique)), terms, job_counts[kind, clique])

    for machine in machines:
        load_terms: list[tuple[Name, int]] = []
        for rank, kind in enumerate(kinds.smith_order(machine)):
            time = kinds.times[kind][machine] or 0
            load_terms += [(_x(kind, clique, machine), time) for clique in cliques]
            yield Constraint(Name("2", (rank, machine)), [*load_terms, (_z(rank, machine), -1)], 0)

    for machine, clique in product(machines, cliques):
        terms = [(_x(kind, clique, machine), 1) for kind in all_kinds]
        terms.append((_slack(clique, machine), 1))
        yield Constraint(Name("3", (clique, machine)), terms, 1)


class KindsFormulation(NFoldFormulation):
    """The program of an instance, grouped into bricks by the function `brick_of`."""

    def __init__(self, arrays: Arrays, brick_of: Grouping, checkpoint: Checkpoint) -> None:
        self.kinds = Kinds(arrays)
        self._kind_and_clique = list(zip(self.kinds.of_job, arrays.clique.tolist(), strict=True))
        job_counts = Counter(self._kind_and_clique)

        bricks: dict[int | None, Brick] = {}
        for variable in _build_variables(self.kinds, job_counts):
            checkpoint()
            brick = bricks.setdefault(brick_of(variable.name, arrays), Brick())
            brick.variables.append(variable)

        global_constraints: list[Constraint] = []
        for constraint in _build_constraints(self.kinds, job_counts):
            checkpoint()
            brick_index = brick_of(constraint.name, arrays)
            if brick_index is None:
                global_constraints.append(constraint)
            else:
                bricks[brick_index].constraints.append(constraint)

        nfold = assemble(global_constraints, list(bricks.values()), checkpoint)
        super().__init__(arrays, nfold, left_out=["z"])

    def linear_form(self, checkpoint: Checkpoint = never_stop) -> Program:
        """Build an equivalent linear program in integers, because the objective is quadratic.

        It keeps constraints (1) and (3). `add_machine_cost` replaces the z, constraint (2) and the
        objective, by a path for each machine with one stage for each kind.
        """
        form = LinearForm(self, families=["1", "3"])
        cliques_of_kind: dict[int, list[int]] = {}
        for kind, clique in sorted(set(self._kind_and_clique)):
            cliques_of_kind.setdefault(kind, []).append(clique)

        for machine in range(self.arrays.m):
            stages = []
            for kind in self.kinds.smith_order(machine):
                time = self.kinds.times[kind][machine]
                weight = self.kinds.weights[kind]
                # Jobs of time 0 run first and jobs of weight 0 last, so neither costs anything.
                if not time or not weight:
                    continue
                cliques = cliques_of_kind[kind]
                columns = [form.column_of[_x(kind, clique, machine)] for clique in cliques]
                stages.append(Stage(time, weight, np.array(cliques), np.array(columns)))
            add_machine_cost(form, stages, MAX_STATES // self.arrays.m, checkpoint)
        return form.program()

    def decode(self, values: Array) -> Array:
        """Return each job's machine in a solution of the linear form."""
        # Jobs of the same kind and clique are interchangeable. They take their machines in order.
        machine_stacks: dict[tuple[int, int], list[int]] = {}
        for kind, clique, machine in sorted(self.chosen(values, "x"), reverse=True):
            machine_stacks.setdefault((kind, clique), []).append(machine)
        return np.array([machine_stacks[key].pop() for key in self._kind_and_clique])

    def encode(self, schedule: Schedule) -> Array:
        """Return the values that the stated variables have for a valid schedule."""
        machines = range(self.arrays.m)
        machine_of = schedule.machine_of.tolist()
        values = {
            _slack(clique, machine): 1
            for clique, machine in product(range(self.arrays.b), machines)
        }
        for (kind, clique), machine in zip(self._kind_and_clique, machine_of, strict=True):
            values[_x(kind, clique, machine)] = 1
            values[_slack(clique, machine)] = 0

        job_counts = Counter(zip(self.kinds.of_job, machine_of, strict=True))
        for machine in machines:
            load = 0
            for rank, kind in enumerate(self.kinds.smith_order(machine)):
                load += job_counts[kind, machine] * (self.kinds.times[kind][machine] or 0)
                values[_z(rank, machine)] = load
        return self.point(values)


def check_size(instance: Instance) -> str | None:
    """Return the reason to refuse an instance whose program is too large, or else None."""
    arrays = instance.arrays
    pair_count = arrays.n * arrays.m
    if pair_count > MAX_ENTRIES:  # Even finding the kinds would take too long.
        return f"it has {pair_count:,} job–machine pairs, and the limit is {MAX_ENTRIES:,}"
    kind_count = len(Kinds(arrays))
    x_count = kind_count * arrays.b * arrays.m
    z_and_slack_count = (kind_count + arrays.b) * arrays.m
    # Each x occurs once in (1), once in (3), and on average (kind_count + 1) / 2 times in (2).
    entry_count = 2 * x_count + x_count * (kind_count + 1) // 2
    return explain_too_many_entries(x_count + z_and_slack_count, entry_count)

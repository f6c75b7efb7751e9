"""An n-fold integer program, as the paper states it in its section "FPT Results".

The problem is to minimise a separable convex function f(x) over the integer vectors x that satisfy
𝒜x = rhs and 0 ≤ x ≤ upper. The variables form n *bricks* of t variables each. The first r rows are
*global*, and may involve every brick. Each brick also has s *local* rows, which involve no other.

        A_1  A_2  …  A_n
        B_1
    𝒜 =      B_2
                  …
                     B_n

A formulation lists named variables and constraints brick by brick, and `assemble` builds the
blocks.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np
from scipy.sparse import block_diag, csr_array, hstack, vstack

from cliquesched.algorithms.run import Checkpoint, never_stop
from cliquesched.model.arrays import Array
from cliquesched.model.numbers import Number

# This limits the number of variables plus the number of matrix entries, each of which is a Python
# object while the program is built.
MAX_ENTRIES = 1_000_000


class Name(NamedTuple):
    """The paper's name for a variable (a letter) or a constraint (a number), and its indices."""

    symbol: str
    indices: tuple[int, ...] = ()


# This names the variables and rows that only serve to give all bricks the same size.
PADDING = Name("padding")


@dataclass(frozen=True)
class Square:
    """The convex function z ↦ coefficient · z²."""

    coefficient: Fraction

    def __call__(self, z: int) -> Number:
        return self.coefficient * z * z


@dataclass(frozen=True)
class SumOfSmallest:
    """The paper's convex function g_k, which maps y to the sum of the y smallest of `sizes`."""

    sizes: tuple[int, ...]

    def __call__(self, y: int) -> Number:
        return self._prefix_sums[y]

    @cached_property
    def _prefix_sums(self) -> list[int]:
        return list(accumulate(sorted(self.sizes), initial=0))


Convex = Square | SumOfSmallest


@dataclass(frozen=True, eq=False)
class NFold:
    """An n-fold program. Its columns are in brick order, and its global rows come first.

    Attributes:
        A: Each brick's part of the global rows, of shape (r, t).
        B: Each brick's local rows, of shape (s, t).
        rhs: The right-hand side of all r + n·s rows.
        upper: The upper bound of each of the n·t variables.
        linear: The objective's linear terms, as a coefficient for each column that has one.
        convex: The objective's other terms, as a function for each column that has one.
        variables: The name of each column.
        constraints: The name of each row.
    """

    A: tuple[csr_array, ...]
    B: tuple[csr_array, ...]
    rhs: Array
    upper: Array
    linear: dict[int, Fraction]
    convex: dict[int, Convex]
    variables: tuple[Name, ...]
    constraints: tuple[Name, ...]

    @property
    def n(self) -> int:
        """The number of bricks."""
        return len(self.A)

    @property
    def r(self) -> int:
        """The number of global rows."""
        return self.A[0].shape[0]

    @property
    def s(self) -> int:
        """The number of local rows in each brick."""
        return self.B[0].shape[0]

    @property
    def t(self) -> int:
        """The number of variables in each brick."""
        return self.A[0].shape[1]

    @cached_property
    def matrix(self) -> csr_array:
        """The whole constraint matrix 𝒜."""
        return csr_array(vstack([hstack(self.A), block_diag(self.B)]))

    @property
    def delta(self) -> int:
        """The largest absolute value of a matrix entry, which the paper calls Δ."""
        return int(abs(self.matrix.data).max(initial=0))

    def objective(self, values: Array) -> Number:
        """Return the exact value of f at `values`, which are first rounded to integers."""
        x = np.round(values).astype(np.int64).tolist()
        linear_part = sum(cost * x[column] for column, cost in self.linear.items() if x[column])
        convex_part = sum(function(x[column]) for column, function in self.convex.items())
        return linear_part + convex_part


class Variable(NamedTuple):
    """An integer variable from 0 to `upper`.

    Its `cost` is a coefficient, a convex function, or None if it is not in the objective.
    """

    name: Name
    upper: int
    cost: Fraction | Convex | None = None


class Constraint(NamedTuple):
    """An equation, whose `terms` are pairs of a variable's name and its coefficient."""

    name: Name
    terms: Sequence[tuple[Name, int]]
    rhs: int


@dataclass
class Brick:
    """The variables of one brick, and the local constraints on them."""

    variables: list[Variable] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)


def assemble(
    global_rows: Sequence[Constraint], bricks: Sequence[Brick], checkpoint: Checkpoint = never_stop
) -> NFold:
    """Build the n-fold program that has these global constraints and bricks.

    Smaller bricks are padded with variables fixed at 0 and with empty rows. `ValueError` is raised
    if a local constraint involves a variable of another brick.
    """
    t = max(len(brick.variables) for brick in bricks)
    s = max(len(brick.constraints) for brick in bricks)
    variables: list[Variable] = []
    local_rows: list[list[Constraint]] = []
    for brick in bricks:
        variables += brick.variables
        variables += [Variable(PADDING, 0)] * (t - len(brick.variables))
        empty_rows = [Constraint(PADDING, (), 0)] * (s - len(brick.constraints))
        local_rows.append(brick.constraints + empty_rows)
    constraints = list(chain(global_rows, *local_rows))
    column_of = {variable.name: column for column, variable in enumerate(variables)}

    global_matrix = _build_block(global_rows, column_of, range(len(variables)), checkpoint).tocsc()
    global_blocks = []
    local_blocks = []
    for index, rows in enumerate(local_rows):
        columns = range(index * t, (index + 1) * t)
        global_blocks.append(csr_array(global_matrix[:, columns.start : columns.stop]))
        local_blocks.append(_build_block(rows, column_of, columns, checkpoint))

    linear, convex = _split_objective(variables)
    return NFold(
        A=tuple(global_blocks),
        B=tuple(local_blocks),
        rhs=np.array([constraint.rhs for constraint in constraints]),
        upper=np.array([variable.upper for variable in variables]),
        linear=linear,
        convex=convex,
        variables=tuple(variable.name for variable in variables),
        constraints=tuple(constraint.name for constraint in constraints),
    )


def _build_block(
    constraints: Sequence[Constraint],
    column_of: dict[Name, int],
    columns: range,
    checkpoint: Checkpoint,
) -> csr_array:
    """Return the matrix of these constraints, all of whose variables must lie in `columns`."""
    first_column = columns.start
    entries: list[tuple[int, int, int]] = []
    for index, constraint in enumerate(constraints):
        checkpoint()
        entries += [
            (index, column_of[name] - first_column, coefficient)
            for name, coefficient in constraint.terms
            if coefficient
        ]
    row, column, value = np.array(entries, dtype=np.int64).reshape(-1, 3).T
    if ((column < 0) | (column >= len(columns))).any():
        raise ValueError("A local constraint reaches outside its brick.")
    return csr_array((value, (row, column)), shape=(len(constraints), len(columns)))


def _split_objective(
    variables: Sequence[Variable],
) -> tuple[dict[int, Fraction], dict[int, Convex]]:
    """Return the linear and the convex terms by column, without those that are always 0."""
    linear = {}
    convex = {}
    for column, variable in enumerate(variables):
        if not variable.cost or not variable.upper:
            continue
        if isinstance(variable.cost, Fraction):
            linear[column] = variable.cost
        else:
            convex[column] = variable.cost
    return linear, convex


def explain_too_many_entries(variables: int, entries: int) -> str | None:
    """Return why a program with these counts is too large to build, or None if it is not."""
    if entries + variables <= MAX_ENTRIES:
        return None
    return (
        f"the model has {variables:,} variables and up to {entries:,} entries, "
        f"and the limit is {MAX_ENTRIES:,} together"
    )

"""An n-fold integer program: minimise a separable convex f(x) with 𝒜x = rhs and 0 ≤ x ≤ upper, x whole.

    A_1 A_2 … A_n      r global rows
𝒜 = B_1                s local rows for each brick
        B_2
              …        t variables in each brick
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from scipy.sparse import block_diag, csr_array, hstack, vstack

from cliquesched.algorithms.run import Checkpoint, never_stop
from cliquesched.model.arrays import Array
from cliquesched.model.numbers import Number

MAX_ENTRIES = 1_000_000


class Name(NamedTuple):
    """A variable or constraint in the paper's terms: its letter or number, and its indices."""

    symbol: str
    indices: tuple[int, ...] = ()


PADDING = Name("padding")


@dataclass(frozen=True)
class Square:
    """coefficient · z²"""

    coefficient: Fraction

    def __call__(self, z: int) -> Number:
        return self.coefficient * z * z


@dataclass(frozen=True)
class SumOfSmallest:
    """The paper's g_k: the sum of the y smallest sizes."""

    sizes: tuple[int, ...]

    def __call__(self, y: int) -> Number:
        return self._sums[y]

    @cached_property
    def _sums(self) -> list[int]:
        return list(accumulate(sorted(self.sizes), initial=0))


Convex = Square | SumOfSmallest


@dataclass(frozen=True, eq=False)
class NFold:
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
        return len(self.A)

    @property
    def r(self) -> int:
        return self.A[0].shape[0]

    @property
    def s(self) -> int:
        return self.B[0].shape[0]

    @property
    def t(self) -> int:
        return self.A[0].shape[1]

    @cached_property
    def matrix(self) -> csr_array:
        return csr_array(vstack([hstack(self.A), block_diag(self.B)]))

    @property
    def delta(self) -> int:
        return int(abs(self.matrix.data).max(initial=0))

    def objective(self, values: Array) -> Number:
        """f at a whole-numbered point, exactly."""
        whole = np.round(values).astype(np.int64).tolist()
        linear = sum(cost * whole[column] for column, cost in self.linear.items() if whole[column])
        return linear + sum(term(whole[column]) for column, term in self.convex.items())


class Variable(NamedTuple):
    name: Name
    upper: int
    cost: Fraction | Convex | None = None


class Constraint(NamedTuple):
    name: Name
    terms: Sequence[tuple[Name, int]]
    rhs: int


@dataclass
class Brick:
    variables: list[Variable] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)


def assemble(
    global_rows: Sequence[Constraint], bricks: Sequence[Brick], checkpoint: Checkpoint = never_stop
) -> NFold:
    """Cut named constraints into blocks. Short bricks are padded with variables fixed at 0, and empty rows."""
    t, s = (
        max(len(brick.variables) for brick in bricks),
        max(len(brick.constraints) for brick in bricks),
    )
    variables = [
        one
        for brick in bricks
        for one in brick.variables + [Variable(PADDING, 0)] * (t - len(brick.variables))
    ]
    local_rows = [
        brick.constraints + [Constraint(PADDING, (), 0)] * (s - len(brick.constraints))
        for brick in bricks
    ]
    column_of = {variable.name: column for column, variable in enumerate(variables)}

    def block(rows: Sequence[Constraint], first: int, width: int) -> csr_array:
        entries: list[tuple[int, int, int]] = []
        for number, one in enumerate(rows):
            checkpoint()
            entries += [
                (number, column_of[name] - first, value) for name, value in one.terms if value
            ]
        row, column, value = np.array(entries, dtype=np.int64).reshape(-1, 3).T
        if len(column) and not 0 <= column.min() <= column.max() < width:
            raise ValueError("A local constraint reaches outside its brick.")
        return csr_array((value, (row, column)), shape=(len(rows), width))

    top = block(global_rows, 0, len(variables)).tocsc()
    constraints = [*global_rows, *(row for rows in local_rows for row in rows)]
    costs = {
        column: variable.cost
        for column, variable in enumerate(variables)
        if variable.cost and variable.upper
    }
    return NFold(
        A=tuple(csr_array(top[:, brick * t : (brick + 1) * t]) for brick in range(len(bricks))),
        B=tuple(block(rows, brick * t, t) for brick, rows in enumerate(local_rows)),
        rhs=np.array([row.rhs for row in constraints]),
        upper=np.array([variable.upper for variable in variables]),
        linear={column: cost for column, cost in costs.items() if isinstance(cost, Fraction)},
        convex={column: cost for column, cost in costs.items() if not isinstance(cost, Fraction)},
        variables=tuple(variable.name for variable in variables),
        constraints=tuple(row.name for row in constraints),
    )


def too_many_entries(variables: int, entries: int) -> str | None:
    if entries + variables <= MAX_ENTRIES:
        return None
    return (
        f"the model has {variables:,} variables and up to {entries:,} entries, "
        f"and the limit is {MAX_ENTRIES:,} together"
    )

"""A mixed-integer program in matrix form: minimise cost·x with row_lower ≤ matrix·x ≤ row_upper."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array

from cliquesched.model.arrays import Array

# On a well-scaled program, floating-point solvers tell costs one apart up to here; the tests check it on near ties.
TRUSTED_COST = 10**7


@dataclass(frozen=True, eq=False)
class Program:
    """Variables run from 0 to `upper`."""

    cost: Array
    matrix: csr_array
    row_lower: Array
    row_upper: Array
    upper: Array
    integer: Array
    # Whether HiGHS should branch rather than cut.
    prefers_branching: bool = False

    @property
    def well_scaled(self) -> bool:
        """Whether costs are whole and entries 0 or ±1. With entries up to 100, both solvers gave false proofs."""
        return bool(
            np.isin(self.matrix.data, (-1, 0, 1)).all() and (self.cost == np.round(self.cost)).all()
        )

    def capped(self) -> "Program":
        """Lower costs can only lower a bound, and a cost this far past the trusted range is still not worth paying."""
        return replace(self, cost=np.minimum(self.cost, 2 * TRUSTED_COST))

    def relaxed(self) -> "Program":
        return replace(self, integer=np.zeros_like(self.integer))

    def parts(self) -> dict[str, Array]:
        """Plain arrays, as the solver's process reads them."""
        numbers = {
            name: getattr(self, name) for name in ("cost", "row_lower", "row_upper", "upper")
        }
        return {name: np.asarray(array, dtype=float) for name, array in numbers.items()} | {
            "integer": self.integer,
            "prefers_branching": np.array(self.prefers_branching),
            "starts": self.matrix.indptr,
            "columns": self.matrix.indices,
            "entries": self.matrix.data.astype(float),
        }

    def accepted(self, values: Array) -> Array | None:
        """A solver's values with the integers rounded, if they then satisfy the program."""
        if values.shape != self.cost.shape or not np.isfinite(values).all():
            return None
        values = np.where(self.integer, np.round(values), values)
        rows = self.matrix @ values
        # Solvers print about seven digits, which matters in the rows that hold continuous variables.
        slack = 1e-5 * (1 + abs(self.matrix) @ np.where(self.integer, 0, abs(values)))
        in_rows = (rows >= self.row_lower - slack) & (rows <= self.row_upper + slack)
        in_bounds = (values >= -1e-5) & (values <= self.upper * (1 + 1e-6) + 1e-5)
        return values if in_rows.all() and in_bounds.all() else None


class Rows:
    """Collects constraints a block at a time."""

    def __init__(self) -> None:
        self.count = 0
        self._entries: list[list[Array]] = []
        self._bounds: list[list[Array]] = []

    def add(
        self,
        count: int,
        row: Array,
        column: Array,
        value: Array | float,
        lower: Array | float,
        upper: Array | float,
    ) -> None:
        """`count` constraints with the given entries; `row` counts from 0 within the block."""
        self._entries.append([row + self.count, column, np.broadcast_to(value, len(row))])
        self._bounds.append([np.broadcast_to(lower, count), np.broadcast_to(upper, count)])
        self.count += count

    def add_at_most_one(self, group: Array, column: Array) -> None:
        """At most one chosen column in each group."""
        groups, row = np.unique(group, return_inverse=True)
        self.add(len(groups), row, column, 1.0, -np.inf, 1.0)

    def program(
        self, cost: Array, upper: Array | float = 1.0, integer: Array | bool = True
    ) -> Program:
        row, column, value = map(np.concatenate, zip(*self._entries, strict=True))
        lower, row_upper = map(np.concatenate, zip(*self._bounds, strict=True))
        matrix = csr_array((value.astype(float), (row, column)), shape=(self.count, len(cost)))
        return Program(
            cost,
            matrix,
            lower,
            row_upper,
            np.full(len(cost), upper, float),
            np.full(len(cost), integer),
        )

"""A mixed-integer linear program in matrix form, and a builder for its constraints."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array

from cliquesched.model.arrays import Array

# On a well-scaled program with an optimum up to this, CBC and HiGHS can tell apart costs that
# differ by 1. The tests check this on near ties.
TRUSTED_COST = 10**7
# A solver's solution may violate a constraint or a bound by about this much.
FEASIBILITY_TOLERANCE = 1e-5


@dataclass(frozen=True, eq=False)
class Program:
    """The problem min cost·x with row_lower ≤ matrix·x ≤ row_upper and 0 ≤ x ≤ upper.

    Attributes:
        integer: The mask of the variables that must be integers.
        prefers_branching: Whether HiGHS should spend its time on branching rather than on cuts.
    """

    cost: Array
    matrix: csr_array
    row_lower: Array
    row_upper: Array
    upper: Array
    integer: Array
    prefers_branching: bool = False

    @property
    def well_scaled(self) -> bool:
        """Whether all costs are integers and all matrix entries are 0 or ±1.

        Only then is a solver's bound trusted. With entries up to 100, both solvers gave false
        proofs.
        """
        has_unit_entries = np.isin(self.matrix.data, (-1, 0, 1)).all()
        has_integer_costs = (self.cost == np.round(self.cost)).all()
        return bool(has_unit_entries and has_integer_costs)

    def cap_costs(self) -> "Program":
        """Return a copy without the huge costs that would spoil a solver's precision.

        Lowering costs keeps every lower bound valid. The cap is so far beyond the trusted range
        that a capped cost is still not worth paying.
        """
        return replace(self, cost=np.minimum(self.cost, 2 * TRUSTED_COST))

    def relaxed(self) -> "Program":
        """Return the LP relaxation."""
        return replace(self, integer=np.zeros_like(self.integer))

    def parts(self) -> dict[str, Array]:
        """Return the program as plain named arrays, which is the form that `worker` takes."""
        return {
            "cost": np.asarray(self.cost, dtype=float),
            "row_lower": np.asarray(self.row_lower, dtype=float),
            "row_upper": np.asarray(self.row_upper, dtype=float),
            "upper": np.asarray(self.upper, dtype=float),
            "integer": self.integer,
            "prefers_branching": np.array(self.prefers_branching),
            "starts": self.matrix.indptr,
            "columns": self.matrix.indices,
            "entries": self.matrix.data.astype(float),
        }

    def round_if_feasible(self, values: Array) -> Array | None:
        """Round the integer variables of a solver's solution. Return None unless it is feasible."""
        if values.shape != self.cost.shape or not np.isfinite(values).all():
            return None
        values = np.where(self.integer, np.round(values), values)
        activity = self.matrix @ values
        # Solvers print about seven digits, so the tolerance grows with a row's continuous terms.
        continuous_size = abs(self.matrix) @ np.where(self.integer, 0, abs(values))
        tolerance = FEASIBILITY_TOLERANCE * (1 + continuous_size)
        meets_lower = activity >= self.row_lower - tolerance
        meets_upper = activity <= self.row_upper + tolerance
        max_values = self.upper * (1 + 1e-6) + FEASIBILITY_TOLERANCE
        meets_bounds = (values >= -FEASIBILITY_TOLERANCE) & (values <= max_values)
        if meets_lower.all() and meets_upper.all() and meets_bounds.all():
            return values
        return None


class Rows:
    """Collects the constraints of a `Program`, one block of rows at a time.

    Attributes:
        count: The number of rows so far.
    """

    def __init__(self) -> None:
        self.count = 0
        self._rows: list[Array] = []
        self._columns: list[Array] = []
        self._values: list[Array] = []
        self._lower: list[Array] = []
        self._upper: list[Array] = []

    def add(
        self,
        count: int,
        row: Array,
        column: Array,
        value: Array | float,
        lower: Array | float,
        upper: Array | float,
    ) -> None:
        """Add `count` constraints, whose left-hand sides must lie between `lower` and `upper`.

        Entry k of the block has the coefficient `value[k]` at (`row[k]`, `column[k]`), where rows
        count from 0 within the block. A single number applies to all entries or to all rows.
        """
        self._rows.append(row + self.count)
        self._columns.append(column)
        self._values.append(np.broadcast_to(value, len(row)))
        self._lower.append(np.broadcast_to(lower, count))
        self._upper.append(np.broadcast_to(upper, count))
        self.count += count

    def add_at_most_one(self, group: Array, column: Array) -> None:
        """Limit the sum of each group to 1, where variable `column[k]` is in group `group[k]`."""
        groups, row = np.unique(group, return_inverse=True)
        self.add(len(groups), row, column, value=1.0, lower=-np.inf, upper=1.0)

    def program(
        self, cost: Array, upper: Array | float = 1.0, integer: Array | bool = True
    ) -> Program:
        """Return the program with these rows. By default, all its variables are binary."""
        values = np.concatenate(self._values).astype(float)
        positions = (np.concatenate(self._rows), np.concatenate(self._columns))
        return Program(
            cost=cost,
            matrix=csr_array((values, positions), shape=(self.count, len(cost))),
            row_lower=np.concatenate(self._lower),
            row_upper=np.concatenate(self._upper),
            upper=np.full(len(cost), upper, dtype=float),
            integer=np.full(len(cost), integer),
        )

"""Build the linear form of an n-fold program, which a mixed-integer linear solver can take.

The linear form keeps some of the program's variables and constraints. Each formulation then adds
continuous auxiliary variables, and equations for them, to express its convex objective linearly.
"""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from cliquesched.algorithms.mip.formulation import Formulation
from cliquesched.algorithms.mip.nfold import Name, NFold
from cliquesched.algorithms.mip.program import Program, Rows
from cliquesched.model.arrays import Array, Arrays


class Terms(NamedTuple):
    """Terms with one coefficient: variable `columns[k]` occurs in equation `equations[k]`."""

    equations: Array
    columns: Array
    coefficient: int


class NFoldFormulation(Formulation):
    """A formulation that is stated as the n-fold program `nfold`.

    The linear form omits the variables that are fixed at 0, and those with a symbol in `left_out`.
    """

    def __init__(self, arrays: Arrays, nfold: NFold, left_out: Collection[str] = ()) -> None:
        self.arrays = arrays
        self.nfold = nfold
        is_wanted = np.array([name.symbol not in left_out for name in nfold.variables])
        self.kept = np.flatnonzero(is_wanted & (nfold.upper > 0))

    def chosen(self, values: Array, symbol: str) -> list[tuple[int, ...]]:
        """Return the index tuples of the variables called `symbol` that are positive.

        `values` is a solution of the linear form.
        """
        positive = self.kept[values[: len(self.kept)] > 0.5]
        names = [self.nfold.variables[column] for column in positive]
        return [name.indices for name in names if name.symbol == symbol]

    def point(self, values: dict[Name, int]) -> Array:
        """Return a vector of all stated variables, with 0 for those that `values` does not name."""
        return np.array([values.get(name, 0) for name in self.nfold.variables])


class LinearForm:
    """A linear form under construction.

    It starts with the formulation's kept variables, which are integers of cost 0, and with the
    constraints whose symbol is in `families`.

    Attributes:
        column_of: The column of each kept variable, by name.
    """

    def __init__(self, formulation: NFoldFormulation, families: Collection[str]) -> None:
        nfold = formulation.nfold
        kept = formulation.kept
        self.column_of = {
            nfold.variables[stated]: column for column, stated in enumerate(kept.tolist())
        }
        self._kept_upper = nfold.upper[kept]
        self._cost_blocks = [np.zeros(len(kept))]
        self._column_count = len(kept)

        matrix = nfold.matrix[:, kept]
        is_wanted = np.array([name.symbol in families for name in nfold.constraints])
        has_entries = np.diff(matrix.indptr) > 0
        rows = np.flatnonzero(is_wanted & has_entries)
        entries = matrix[rows].tocoo()
        rhs = nfold.rhs[rows]
        self._rows = Rows()
        self._rows.add(len(rows), entries.row, entries.col, entries.data, rhs, rhs)

    def add_variables(self, costs: Array) -> Array:
        """Add a continuous variable in [0, 1] for each cost, and return their columns."""
        first_column = self._column_count
        self._cost_blocks.append(costs.astype(float))
        self._column_count += len(costs)
        return np.arange(first_column, self._column_count)

    def add_equations(self, rhs: Array, *term_groups: Terms) -> None:
        """Add an equation for each entry of `rhs`. The terms number these equations from 0."""
        rows = np.concatenate([terms.equations for terms in term_groups])
        columns = np.concatenate([terms.columns for terms in term_groups])
        coefficients = np.concatenate(
            [np.full(len(terms.columns), terms.coefficient) for terms in term_groups]
        )
        self._rows.add(len(rhs), rows, columns, coefficients, rhs, rhs)

    def add_equal_sums(self, left: Array, right: Array) -> None:
        """Require the variables in the columns `left` to have the same sum as those in `right`."""
        left_terms = Terms(np.zeros_like(left), left, 1)
        right_terms = Terms(np.zeros_like(right), right, -1)
        self.add_equations(np.zeros(1), left_terms, right_terms)

    def program(self) -> Program:
        """Return the finished program."""
        kept_count = len(self._kept_upper)
        upper = np.concatenate([self._kept_upper, np.ones(self._column_count - kept_count)])
        is_integer = np.arange(self._column_count) < kept_count
        return self._rows.program(np.concatenate(self._cost_blocks), upper, is_integer)

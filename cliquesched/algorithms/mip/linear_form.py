"""The linear form of an n-fold program: its own rows, and further variables that carry its convex objective."""

from collections.abc import Collection

import numpy as np

from cliquesched.algorithms.mip.formulation import Formulation
from cliquesched.algorithms.mip.nfold import Name, NFold
from cliquesched.algorithms.mip.program import Program, Rows
from cliquesched.model.arrays import Array, Arrays

# Variables of a linear form, and their common coefficient.
Terms = tuple[Array, int]


class NFoldFormulation(Formulation):
    """Variables that are fixed at 0, or whose letter is in `left_out`, stay out of the linear form."""

    def __init__(self, arrays: Arrays, nfold: NFold, left_out: Collection[str] = ()) -> None:
        self.arrays, self.nfold = arrays, nfold
        wanted = np.array([name.symbol not in left_out for name in nfold.variables])
        self.kept = np.flatnonzero(wanted & (nfold.upper > 0))

    def chosen(self, values: Array, symbol: str) -> list[tuple[int, ...]]:
        """The indices of the variables of one letter that are not 0 in a solution of the linear form."""
        names = (
            self.nfold.variables[column] for column in self.kept[values[: len(self.kept)] > 0.5]
        )
        return [name.indices for name in names if name.symbol == symbol]

    def point(self, values: dict[Name, int]) -> Array:
        """A value for every stated variable: the one given, or else 0."""
        return np.array([values.get(name, 0) for name in self.nfold.variables])


class LinearForm:
    """Starts from the n-fold rows of the given constraint families, with an objective of 0."""

    def __init__(self, formulation: NFoldFormulation, families: Collection[str]) -> None:
        nfold, kept = formulation.nfold, formulation.kept
        self.column_of = {
            nfold.variables[stated]: column for column, stated in enumerate(kept.tolist())
        }
        self._upper, self._costs, self._width = nfold.upper[kept], [np.zeros(len(kept))], len(kept)
        matrix = nfold.matrix[:, kept]
        wanted = np.array([name.symbol in families for name in nfold.constraints])
        rows = np.flatnonzero(wanted & (np.diff(matrix.indptr) > 0))
        entries = matrix[rows].tocoo()
        self._rows = Rows()
        self._rows.add(
            len(rows), entries.row, entries.col, entries.data, nfold.rhs[rows], nfold.rhs[rows]
        )

    def add_variables(self, costs: Array) -> Array:
        """Continuous variables from 0 to 1 with these costs; returns their columns."""
        self._costs.append(costs.astype(float))
        self._width += len(costs)
        return np.arange(self._width - len(costs), self._width)

    def add_equations(self, rhs: Array, *parts: tuple[Array, Terms]) -> None:
        """Each part is an equation's number for each of its terms, and the terms."""
        row = np.concatenate([rows for rows, _ in parts])
        column = np.concatenate([columns for _, (columns, _) in parts])
        value = np.concatenate([np.full(len(columns), sign) for _, (columns, sign) in parts])
        self._rows.add(len(rhs), row, column, value, rhs, rhs)

    def add_equal_sums(self, left: Array, right: Array) -> None:
        """The variables `left` add up to the same as the variables `right`."""
        self.add_equations(
            np.zeros(1), (np.zeros_like(left), (left, 1)), (np.zeros_like(right), (right, -1))
        )

    def program(self) -> Program:
        upper = np.concatenate([self._upper, np.ones(self._width - len(self._upper))])
        return self._rows.program(
            np.concatenate(self._costs), upper, np.arange(self._width) < len(self._upper)
        )

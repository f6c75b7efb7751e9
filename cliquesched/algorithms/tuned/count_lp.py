"""The LP of the count model. It has single layers only near its last solution, and wide steps elsewhere.

HiGHS only suggests prices. It gets reduced costs, cut to the digits that floating point can hold, so that solving
again sees further digits.
"""

import numpy as np

from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned.branch_lp import NEARLY_WHOLE, PARTS
from cliquesched.algorithms.tuned.count_model import Columns, CountModel
from cliquesched.algorithms.tuned.growing_lp import GrowingLp
from cliquesched.model.arrays import Array

# On each side of a count, this many layers are steps of their own: the more there are, the further a guess is off.
SINGLE_LAYERS, MORE_FOR_EACH, MAX_SINGLE_LAYERS = 6, 80, 24
LP_BITS, DEAREST, DIGITS_GAINED_BITS = 20, 2**30, 24
DEVEX = 1


class CountLp:
    """Its costs are reduced by `base`, and count `unit` parts."""

    def __init__(self, run: Run, model: CountModel, counts: Array) -> None:
        """`counts` is a guess at the levels' counts."""
        self.model, self.lp = model, GrowingLp(run, model.sides, model.sides, 1)
        # Steepest-edge weights would take longer to set up than the few pivots from a good basis.
        self.lp.highs.setOptionValue("simplex_dual_edge_weight_strategy", DEVEX)
        self.lp.highs.setOptionValue("simplex_scale_strategy", 0)
        layers = self._layers(counts)
        self.base = self.prices = model.prices_at(layers)
        self.unit = max(PARTS, int(abs(self.base).max()) >> LP_BITS)
        self.columns = model.choices.joined(model.slacks)
        self._add_to_lp(self.columns)
        # A break between steps is numbered level × stride + layer, and a step is known by its two breaks.
        self._stride = int(model.most_layers.max(initial=0)) + 1
        single = min(MAX_SINGLE_LAYERS, SINGLE_LAYERS + self._stride // MORE_FOR_EACH)
        above = np.array([*range(single + 1), 2 * single, 4 * single, 8 * single, self._stride])
        self._offsets = np.concatenate([-1 - above, above])
        self._breaks = np.zeros(0, dtype=np.int64)
        self._column_of_step: dict[tuple[int, int], int] = {}
        is_cheapest = np.flatnonzero(model.choices.reduced(self.base) == 0)
        basic = [*is_cheapest[np.unique(model.kind[is_cheapest], return_index=True)[1]]]
        basic += range(len(model.kind), len(self.columns.cost))
        self._refine(np.arange(model.levels), layers)
        ends = np.arange(model.levels) * self._stride + layers
        basic += [self._column_of_step[end - 1, end] for end in ends.tolist()]
        self.lp.start_from(np.isin(np.arange(len(self.columns.cost)), basic))

    def _layers(self, counts: Array) -> Array:
        return np.clip(
            np.ceil(counts / self.model.size - NEARLY_WHOLE), 1, self.model.most_layers
        ).astype(np.int64)

    def _costs(self, columns: Columns) -> Array:
        most = DEAREST * self.unit
        return (np.clip(columns.reduced(self.base), -most, most) / self.unit).astype(float)

    def _add_to_lp(self, columns: Columns) -> None:
        self.lp.add(self._costs(columns), columns.matrix(len(self.model.sides)), columns.upper)

    def _refine(self, levels: Array, layers: Array) -> None:
        near = np.clip(layers[:, None] + self._offsets, 0, self.model.most_layers[levels, None])
        self._breaks = np.union1d(self._breaks, levels[:, None] * self._stride + near)
        in_one_level = np.flatnonzero(np.diff(self._breaks // self._stride) == 0)
        steps = list(
            zip(
                self._breaks[in_one_level].tolist(),
                self._breaks[in_one_level + 1].tolist(),
                strict=True,
            )
        )
        split = [self._column_of_step.pop(step) for step in self._column_of_step.keys() - steps]
        self.lp.limit(np.array(sorted(split), dtype=np.int64), 0, 0)
        new = [step for step in steps if step not in self._column_of_step]
        self._column_of_step |= {
            step: column for column, step in enumerate(new, start=len(self.columns.cost))
        }
        level, layer = np.divmod(np.array(new, dtype=np.int64).reshape(-1, 2), self._stride)
        columns = self.model.steps(level[:, 0], *layer.T)
        self._add_to_lp(columns)
        self.columns = self.columns.joined(columns)

    def solve(self) -> None:
        """Until the layers around each count are steps of their own, so that the wide steps do not matter."""
        model = self.model
        while True:
            self.solution = self.lp.solve()
            self.chosen = self.solution.values[: len(model.kind)]
            layers = self._layers(model.counts_of(self.chosen))
            near = np.clip(layers[:, None] + [-1, 0, 1], 0, model.most_layers[:, None])
            is_known = np.isin(np.arange(model.levels)[:, None] * self._stride + near, self._breaks)
            rough = np.flatnonzero(~is_known.all(axis=1))
            if not len(rough):
                return
            self._refine(rough, layers[rough])

    def take_prices(self) -> None:
        change = np.array(
            [round(price * PARTS) for price in self.solution.prices.tolist()], dtype=object
        )
        self.prices = self.model.completed(self.base + change * self.unit // PARTS)

    def look_closer(self) -> None:
        self.base, self.unit = self.prices, max(PARTS, self.unit >> DIGITS_GAINED_BITS)
        self.lp.set_first_costs(self._costs(self.columns))

    def open_choices(self) -> Array:
        return np.flatnonzero(abs(self.chosen - self.chosen.round()) > NEARLY_WHOLE)

    def fix(self, choices: Array, values: Array) -> None:
        self.lp.limit(choices, values, values)

    def value_with(self, choices: Array, values: Array) -> float:
        """They stay fixed."""
        self.fix(choices, values)
        solution = self.lp.attempt()
        return solution.value if solution else np.inf

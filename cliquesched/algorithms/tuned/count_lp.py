"""The LP relaxation of the count model, whose terms are defined in `count_model`.

A column for every layer of every level would make the LP too large. So each level has single-layer
segments only near its current count, and a few wide segments elsewhere. Wide segments overestimate
the convex cost, but that does not matter once every count lies among single layers. Until then, the
segments around the counts are split and the LP is solved again.

HiGHS only suggests duals. It is given reduced costs under exact base duals, in floats, and its own
duals are added to those. Making the sum the new base and solving again resolves further digits.
"""

import numpy as np

from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned.count_model import Columns, CountModel
from cliquesched.algorithms.tuned.incremental_lp import IncrementalLp
from cliquesched.algorithms.tuned.precision import INTEGRALITY_TOLERANCE, SCALE, find_fractional
from cliquesched.model.arrays import Array

# On each side of a count, the number of layers with a segment of their own is in this range.
MIN_SINGLE_LAYERS = 6
MAX_SINGLE_LAYERS = 24
# The more layers there are, the further off a guessed count is. So one single layer is added to the
# minimum for every so many layers.
LAYERS_PER_EXTRA_SINGLE = 80
# The first LP unit is chosen so that the largest dual has at most about this many bits.
LP_DUAL_BITS = 20
# The LP's costs are clipped to this many LP units.
MAX_LP_COST = 2**30
# Each refinement makes the LP unit smaller by this many bits.
BITS_PER_REFINEMENT = 24

# These are values of HiGHS's options for the dual edge weights and for scaling.
DEVEX = 1
NO_SCALING = 0


class CountLp:
    """The LP of a `CountModel`, started from a guess at each level's count.

    Attributes:
        duals: The latest exact, repaired duals, in fixed-point units.
        columns: All columns that HiGHS has: the choices, the slacks, and then the segments.
            A segment that has been split stays in the LP, but is fixed at 0.
        solution: The solution that the last call of `solve` found.
        choice_values: The values of the choices in that solution.
    """

    def __init__(self, run: Run, model: CountModel, guessed_counts: Array) -> None:
        self.model = model
        self.lp = IncrementalLp(run, model.rhs, model.rhs, typical_cost=1)
        # Steepest-edge weights would take longer to set up than the few pivots from a good basis.
        self.lp.highs.setOptionValue("simplex_dual_edge_weight_strategy", DEVEX)
        self.lp.highs.setOptionValue("simplex_scale_strategy", NO_SCALING)

        layers = self._find_last_layers(guessed_counts)
        self.duals = model.estimate_duals(layers)
        # HiGHS sees reduced costs under `_base_duals`, in units of `_lp_unit` fixed-point units.
        self._base_duals = self.duals
        self._lp_unit = max(SCALE, int(abs(self.duals).max()) >> LP_DUAL_BITS)
        self.columns = model.choices.concatenate(model.slacks)
        self._add_to_lp(self.columns)

        # The breakpoint after a layer is encoded as level · stride + layer, and a segment is
        # identified by the breakpoints at its two ends.
        self._stride = int(model.max_layers.max(initial=0)) + 1
        self._breakpoints = np.zeros(0, dtype=np.int64)
        self._column_of_segment: dict[tuple[int, int], int] = {}
        self._breakpoint_offsets = self._choose_breakpoint_offsets()
        self._split_segments(np.arange(model.level_count), layers)
        self._set_initial_basis(layers)

    def _choose_breakpoint_offsets(self) -> Array:
        """Return where to put breakpoints, relative to the layer in which a count ends."""
        extra = self._stride // LAYERS_PER_EXTRA_SINGLE
        singles = min(MAX_SINGLE_LAYERS, MIN_SINGLE_LAYERS + extra)
        # The last offset reaches past every level's end, so that the segments cover all layers.
        above = np.array([*range(singles + 1), 2 * singles, 4 * singles, 8 * singles, self._stride])
        return np.concatenate([-1 - above, above])

    def _set_initial_basis(self, layers: Array) -> None:
        """Make basic the cheapest choice of each kind, the slacks, and each count's last layer."""
        model = self.model
        is_basic = np.zeros(len(self.columns.cost), dtype=bool)
        cheapest = np.flatnonzero(model.choices.compute_reduced_costs(self._base_duals) == 0)
        _, first_of_kind = np.unique(model.choice_kind[cheapest], return_index=True)
        is_basic[cheapest[first_of_kind]] = True
        first_slack = len(model.choices.cost)
        is_basic[first_slack : first_slack + len(model.slacks.cost)] = True
        ends = np.arange(model.level_count) * self._stride + layers
        is_basic[[self._column_of_segment[end - 1, end] for end in ends.tolist()]] = True
        self.lp.set_basis(is_basic)

    def _find_last_layers(self, counts: Array) -> Array:
        """Return the layer, numbered from 1, in which each level's count ends."""
        layers = np.ceil(counts / self.model.layer_size - INTEGRALITY_TOLERANCE)
        return np.clip(layers, 1, self.model.max_layers).astype(np.int64)

    def _compute_lp_costs(self, columns: Columns) -> Array:
        limit = MAX_LP_COST * self._lp_unit
        reduced_costs = np.clip(columns.compute_reduced_costs(self._base_duals), -limit, limit)
        return (reduced_costs / self._lp_unit).astype(float)

    def _add_to_lp(self, columns: Columns) -> None:
        matrix = columns.to_matrix(len(self.model.rhs))
        self.lp.add_columns(self._compute_lp_costs(columns), matrix, columns.upper)

    def _split_segments(self, levels: Array, layers: Array) -> None:
        """Add breakpoints around the given layer of each given level, and update the columns."""
        max_layers = self.model.max_layers[levels, None]
        nearby = np.clip(layers[:, None] + self._breakpoint_offsets, 0, max_layers)
        self._breakpoints = np.union1d(self._breakpoints, levels[:, None] * self._stride + nearby)

        # Two consecutive breakpoints form a segment if they belong to the same level.
        starts = np.flatnonzero(np.diff(self._breakpoints // self._stride) == 0)
        lows = self._breakpoints[starts].tolist()
        highs = self._breakpoints[starts + 1].tolist()
        segments = list(zip(lows, highs, strict=True))

        obsolete = self._column_of_segment.keys() - segments
        obsolete_columns = sorted(self._column_of_segment.pop(segment) for segment in obsolete)
        self.lp.set_bounds(np.array(obsolete_columns, dtype=np.int64), 0, 0)
        self._add_segments([ends for ends in segments if ends not in self._column_of_segment])

    def _add_segments(self, segments: list[tuple[int, int]]) -> None:
        for column, segment in enumerate(segments, start=len(self.columns.cost)):
            self._column_of_segment[segment] = column
        ends = np.array(segments, dtype=np.int64).reshape(-1, 2)
        level, layer = np.divmod(ends, self._stride)
        columns = self.model.make_segments(level[:, 0], low=layer[:, 0], high=layer[:, 1])
        self._add_to_lp(columns)
        self.columns = self.columns.concatenate(columns)

    def solve(self) -> None:
        """Solve and split until each count's last layer and the next one are single segments."""
        model = self.model
        level_starts = np.arange(model.level_count)[:, None] * self._stride
        while True:
            self.solution = self.lp.solve()
            self.choice_values = self.solution.column_values[: len(model.choices.cost)]
            layers = self._find_last_layers(model.count_choices(self.choice_values))
            needed = np.clip(layers[:, None] + [-1, 0, 1], 0, model.max_layers[:, None])
            is_present = np.isin(level_starts + needed, self._breakpoints)
            coarse_levels = np.flatnonzero(~is_present.all(axis=1))
            if not len(coarse_levels):
                return
            self._split_segments(coarse_levels, layers[coarse_levels])

    def update_duals(self) -> None:
        """Set `duals` to the base duals plus those of the last solution, repaired."""
        scaled = [round(dual * SCALE) for dual in self.solution.duals.tolist()]
        correction = np.array(scaled, dtype=object) * self._lp_unit // SCALE
        self.duals = self.model.repair_duals(self._base_duals + correction)

    @property
    def has_full_precision(self) -> bool:
        """Whether the LP works in single cost units, so that no refinement is left to do."""
        return self._lp_unit == SCALE

    def refine_precision(self) -> None:
        """Make `duals` the base, and give HiGHS the new reduced costs in a smaller unit."""
        self._base_duals = self.duals
        self._lp_unit = max(SCALE, self._lp_unit >> BITS_PER_REFINEMENT)
        self.lp.set_leading_costs(self._compute_lp_costs(self.columns))

    def find_fractional_choices(self) -> Array:
        """Return the indices of the choices that are fractional in the last solution."""
        return find_fractional(self.choice_values)

    def fix(self, choices: Array, values: Array) -> None:
        """Fix the choices with these indices at these values."""
        self.lp.set_bounds(choices, values, values)

    def fix_and_evaluate(self, choices: Array, values: Array) -> float:
        """Fix the choices, and return the LP's new optimum, or infinity if it has none."""
        self.fix(choices, values)
        solution = self.lp.try_solve()
        return solution.objective_value if solution else np.inf

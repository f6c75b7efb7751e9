"""Solve the LP relaxation of the pattern model by stabilised column generation.

The duals of the restricted master problem would oscillate widely. So the jobs' duals are confined
to a box, as in the boxstep method (Marsten, Hogan and Blankenship, 1975). In the primal LP, the box
is a pair of artificial columns for each job, with the entries +1 and −1. The box starts around
duals from the convex relaxation. It moves when pricing finds better duals, and it doubles in size
when it is all that keeps the LP from improving.

A pattern is the set of jobs of one machine, and its value is its cost minus the duals of its jobs.
A group is a set of interchangeable machines, with one row that limits its number of patterns.

Every round of pricing gives a valid lower bound, even if the search was cut short: each group's
dual is replaced by a proved lower bound on the value of its patterns, which makes the duals
feasible. All costs and duals here are in coarse units.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, eye_array, hstack, vstack

from cliquesched.algorithms.tuned import convex_bound
from cliquesched.algorithms.tuned.incremental_lp import IncrementalLp
from cliquesched.algorithms.tuned.pattern_model import MAX_BEAM_WIDTH, PatternModel
from cliquesched.algorithms.tuned.pattern_search import Patterns
from cliquesched.algorithms.tuned.precision import INTEGRALITY_TOLERANCE
from cliquesched.algorithms.tuned.pricing import Duals
from cliquesched.model.arrays import Array

# Pricing starts with a narrow beam, and widens it by this factor when it finds nothing new but may
# have missed something.
INITIAL_BEAM_WIDTH = 300
BEAM_GROWTH = 4
# A round of pricing adds at most this many patterns for each machine.
PATTERNS_PER_MACHINE = 8
FIRST_PATTERNS_PER_MACHINE = 24
# The box's first radius is 1 plus this share of the mean size of the jobs' duals.
BOX_RADIUS_SHARE = 0.003
# Pricing relaxes the cliques by Lagrangian penalties. This many subgradient steps tune them before
# a search. More are taken in the first round, and after the beam has been widened.
USUAL_TUNING_STEPS = 1
THOROUGH_TUNING_STEPS = 6
# In the first round no good pattern is known, so tuning aims at this share of the negative bound.
FIRST_TUNING_TARGET = 0.97


class _PricingResult(NamedTuple):
    """The outcome of one round of pricing.

    Attributes:
        lagrangian_value: The bound that the jobs' duals give if the search missed nothing.
        is_exact: Whether it is proved, up to the tolerance, that the search missed nothing.
        has_new_columns: Whether the LP gained a pattern that it did not have.
    """

    lagrangian_value: float
    is_exact: bool
    has_new_columns: bool


class PatternLp:
    """The restricted master problem, with 2n artificial columns followed by the patterns.

    Attributes:
        best_duals: The feasible duals with the highest bound so far.
        solution: The LP's latest solution.
    """

    def __init__(self, model: PatternModel) -> None:
        self.model = model
        self.run = model.run
        self.n = model.arrays.n
        self.group_sizes = model.rhs[self.n :]
        self.beam_width = INITIAL_BEAM_WIDTH
        self.best_duals = Duals(np.zeros(len(model.rhs)), model.rhs)
        self._incidence_blocks: list[csr_array] = []
        self._known_patterns: set[bytes] = set()

        self.box_centre, penalties = convex_bound.estimate_duals(self.run, model.arrays)
        self.box_radius = 1 + BOX_RADIUS_SHARE * abs(self.box_centre).mean()
        for search, machines in zip(model.searches, model.groups, strict=True):
            search.penalties = penalties[:, machines].mean(axis=1)

        incumbent_cost = self.run.incumbent.scaled_cost // model.factor
        self.lp = self._build_lp(incumbent_cost)
        # Reduced costs that are nearer to 0 than this are rounding errors of HiGHS.
        self.pricing_tolerance = 1e-5 * self.lp.cost_scale
        # Column generation stops at this gap, which costs the later search little.
        self.gap_tolerance = max(0.01, 1e-7 * incumbent_cost)

        self._add_incumbent_patterns()
        first_round = self._price(self.box_centre, None, THOROUGH_TUNING_STEPS)
        self.centre_value = first_round.lagrangian_value
        self.solution = self.lp.solve()

    def _build_lp(self, incumbent_cost: int) -> IncrementalLp:
        """Return the LP with only its artificial columns."""
        rhs = self.model.rhs
        row_lower = np.where(np.arange(len(rhs)) < self.n, 1, -np.inf)
        lp = IncrementalLp(self.run, row_lower, rhs, typical_cost=10 * incumbent_cost)
        unit_columns = eye_array(len(rhs), self.n, format="csc")
        artificial_columns = hstack([unit_columns, -unit_columns], format="csc")
        lp.add_columns(self._compute_artificial_costs(), artificial_columns)
        return lp

    def _compute_artificial_costs(self) -> Array:
        """Return the costs that keep each job's dual within the radius of the box's centre."""
        max_duals = self.box_centre + self.box_radius
        negated_min_duals = self.box_radius - self.box_centre
        return np.concatenate([max_duals, negated_min_duals])

    def _move_box(self, centre: Array, lagrangian_value: float) -> None:
        self.box_centre = centre
        self.centre_value = lagrangian_value
        self.lp.set_leading_costs(self._compute_artificial_costs())

    def _add_incumbent_patterns(self) -> None:
        model = self.model
        machine_of = self.run.incumbent.machine_of
        members = [csr_array(machine_of == np.array(group)[:, None]) for group in model.groups]
        cost = model.compute_costs(model.arrays, members)
        self._add_patterns(cost, model.build_incidence(members))

    def _add_patterns(self, cost: Array, incidence: csr_array) -> bool:
        """Add all these patterns to the LP if any of them is new, and return whether one is."""
        # The slice drops the one empty piece that `np.split` returns if there are no patterns.
        rows_by_pattern = np.split(incidence.indices, incidence.indptr[1:-1])[: len(cost)]
        keys = [rows.astype(np.int32).tobytes() for rows in rows_by_pattern]
        if self._known_patterns.issuperset(keys):
            return False
        self._known_patterns.update(keys)
        self._incidence_blocks.append(incidence)
        self.lp.add_columns(cost, incidence.T)
        return True

    def _search_group(
        self, group: int, job_duals: Array, group_duals: Array | None, tuning_steps: int
    ) -> tuple[Patterns, float]:
        """Return a group's patterns of negative reduced cost, and the least value seen.

        That value is capped at the group's dual, and at 0.
        """
        search = self.model.searches[group]
        search.set_duals(job_duals)
        if group_duals is None:
            group_dual = 0.0
            tuning_target = FIRST_TUNING_TARGET * search.bound
            per_machine = FIRST_PATTERNS_PER_MACHINE
        else:
            group_dual = min(0.0, group_duals[group])
            tuning_target = group_dual
            per_machine = PATTERNS_PER_MACHINE
        search.tune_penalties(tuning_target, tuning_steps)
        max_count = per_machine * int(self.group_sizes[group])
        max_value = group_dual - self.pricing_tolerance
        patterns = search.find_patterns(max_value, self.beam_width, max_count)
        return patterns, patterns.values.min(initial=group_dual)

    def _price(
        self, job_duals: Array, group_duals: Array | None, tuning_steps: int
    ) -> _PricingResult:
        """Add patterns of negative reduced cost to the LP, and raise the run's bound.

        `group_duals` is None in the first round, which adds the best patterns of each group.
        """
        model = self.model
        results = []
        min_found = np.empty(len(model.groups))
        for group in range(len(model.groups)):
            patterns, min_found[group] = self._search_group(
                group, job_duals, group_duals, tuning_steps
            )
            results.append(patterns)

        min_possible = np.minimum(min_found, [patterns.min_omitted for patterns in results])
        feasible_duals = Duals(np.concatenate([job_duals, min_possible]), model.rhs)
        if feasible_duals.bound > self.best_duals.bound:
            self.best_duals = feasible_duals
        self.run.raise_bound(math.ceil(self.best_duals.bound) * model.factor)

        # A pattern's cost is its value plus the duals of its jobs.
        incidence = model.build_incidence([patterns.members for patterns in results])
        values = np.concatenate([patterns.values for patterns in results])
        cost = values + incidence @ np.pad(job_duals, (0, len(model.groups)))
        has_new_columns = self._add_patterns(cost.round(), incidence)
        return _PricingResult(
            lagrangian_value=job_duals.sum() + min_found @ self.group_sizes,
            is_exact=bool((min_possible >= min_found - 2 * self.pricing_tolerance).all()),
            has_new_columns=has_new_columns,
        )

    def _offer_if_integral(self, pattern_values: Array) -> None:
        if abs(pattern_values - pattern_values.round()).max() < INTEGRALITY_TOLERANCE:
            incidence = vstack(self._incidence_blocks, format="csr")
            self.run.offer(self.model.decode(incidence[pattern_values > 0.5]))

    def solve(self) -> None:
        """Generate columns until the gap is closed, pricing finds none, or the run has a proof."""
        tuning_steps = USUAL_TUNING_STEPS
        while not self.run.proved:
            artificial_values, pattern_values = np.split(self.solution.column_values, [2 * self.n])
            # Without artificial columns, the solution is feasible for the LP that has no box.
            is_feasible = artificial_values.sum() < INTEGRALITY_TOLERANCE
            if is_feasible:
                self._offer_if_integral(pattern_values)

            job_duals, group_duals = np.split(self.solution.duals, [self.n])
            result = self._price(job_duals, group_duals, tuning_steps)
            tuning_steps = USUAL_TUNING_STEPS
            gap = self.solution.objective_value - self.best_duals.bound
            if is_feasible and gap < self.gap_tolerance:
                return

            if result.has_new_columns:
                if result.lagrangian_value > self.centre_value:
                    self._move_box(job_duals, result.lagrangian_value)
            elif not result.is_exact and self.beam_width < MAX_BEAM_WIDTH:
                self.beam_width *= BEAM_GROWTH
                tuning_steps = THOROUGH_TUNING_STEPS
            elif is_feasible:
                return
            else:
                self.box_radius *= 2
                self._move_box(job_duals, result.lagrangian_value)
            self.solution = self.lp.solve()

    def compute_shares(self) -> Array:
        """Return an array of shape (jobs, machines) from the LP's latest solution.

        An entry is the fraction of the job that the solution gives to the machine's whole group.
        """
        pattern_values = self.solution.column_values[2 * self.n :]
        # Patterns that were added after the latest solve have no value yet.
        incidence = vstack(self._incidence_blocks, format="csr")[: len(pattern_values)]
        weighted_jobs = incidence[:, : self.n].T.multiply(pattern_values)
        group_shares = (weighted_jobs @ incidence[:, self.n :]).toarray()
        shares = np.zeros((self.n, self.model.arrays.m))
        for group, machines in enumerate(self.model.groups):
            shares[:, machines] = group_shares[:, [group]]
        return shares

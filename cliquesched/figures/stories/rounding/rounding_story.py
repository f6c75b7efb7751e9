"""Show a recorded run of convex rounding, which is our own result.

The algorithm (`algorithms/convex_rounding.py`) minimises Skutella's convex function G over
fractional assignments, and calls the resulting shares x*. If each clique draws a placement from its
mixture, the expected cost is F(x*) ≤ G(x*). Fixing one clique after another at its cheapest
placement never raises F, and the minimum of G is at most 3/2 times the optimum. So, if x*
minimises G exactly, we get the *chain*

    OPT ≤ cost ≤ F(x*) ≤ G(x*) ≤ 3/2 · OPT.

The story shows the shares, a clique's mixture, two frames for each clique that is fixed, and
finally this chain in the instance's numbers.
"""

import math
from collections.abc import Sequence

import numpy as np

from cliquesched.algorithms.convex_rounding import Fixed, Relaxed
from cliquesched.algorithms.solve import solve
from cliquesched.drawing.shapes import Pick
from cliquesched.drawing.storyboard import BESIDE_CODE, Storyboard, Subject
from cliquesched.drawing.theme import BLUE, GREEN, GREY, ORANGE
from cliquesched.drawing.typesetting import mark_formulas
from cliquesched.figures.stories.rounding.independent_draws import clash_probability
from cliquesched.figures.stories.rounding.rounding_picture import (
    ChainLink,
    RoundingPicture,
    draw_chain,
    draw_cost_chart,
    format_percent,
    format_value,
)
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.result import Result, steps_of_kind
from cliquesched.model.wording import OURS, counted

MAX_JOBS = 60
MAX_MACHINES = 8
# The chain needs the optimum, which the run does not compute. The user waits for this search.
OPTIMUM_TIME_LIMIT_SECONDS = 1
# Smaller differences are taken to be rounding errors.
TOLERANCE = 1e-12

CODE = (
    mark_formulas("Give each job shares of the machines, so that the convex $G$ is least."),
    "  A clique's shares are a mixture of placements without a clash.",
    mark_formulas("  Drawing one for each clique costs $F ≤ G$ on average."),
    "For each clique:",
    "  Price its jobs beside the shares of the others.",
    mark_formulas("  Fix its cheapest placement; $F$ does not rise."),
    "Check the cost against 3/2 × the lower bound.",
)
# These are line numbers in CODE, counted from 1.
RELAX_LINE = 1
MIXTURE_LINE = 2
EXPECTATION_LINE = 3
PRICE_LINE = 5
FIX_LINE = 6
CHECK_LINE = 7

LEGEND = (
    f"Skutella's relaxation, rounded a clique at a time. This result is {OURS}. "
    "x* stands for the shares before any clique is fixed. Figures are rounded."
)


def too_large_to_draw(instance: Instance) -> str | None:
    """Return why the instance cannot be drawn, or None if it can."""
    if instance.arrays.n > MAX_JOBS or instance.arrays.m > MAX_MACHINES:
        return f"The picture holds {MAX_JOBS} jobs on {MAX_MACHINES} machines at most."
    return None


def draw_rounding_story(run: Result) -> Storyboard:
    """Return the frames of a recorded run that has fixed every clique."""
    (relaxed,) = steps_of_kind(run.steps, Relaxed)
    steps = steps_of_kind(run.steps, Fixed)
    story = _RoundingStory(run, relaxed, steps)
    story.show_relaxation()
    story.show_example_mixture()
    story.show_expected_cost()
    for step in steps:
        story.show_placement_costs(step)
        story.show_fixing(step)
    story.show_chain()
    story.show_certificate()
    return story.board


class _RoundingStory:
    """This class holds the current shares. Its `show_` methods add frames to `board`."""

    def __init__(self, run: Result, relaxed: Relaxed, steps: Sequence[Fixed]) -> None:
        self.schedule = run.schedule
        self.instance = run.schedule.instance
        self.lower_bound = run.lower_bound or 0
        self.relaxed = relaxed
        self.shares = relaxed.shares.copy()
        self.fixed_count = 0
        # `expected_costs[k]` is the value of F after k cliques have been fixed.
        self.expected_costs = [relaxed.expected, *(step.expected for step in steps)]
        self.picture = RoundingPicture(self.instance, horizon=int(run.schedule.end.max()))
        clique_names = self.instance.clique_names
        self.board = Storyboard(
            "Convex rounding",
            BESIDE_CODE,
            self.picture.height,
            CODE,
            LEGEND,
            picks={Pick("clique", clique): name for clique, name in enumerate(clique_names)},
            parts={
                "gantt": "^gantt",
                "cost": "^falling",
                "chain": "^chain",
                "mixture": "^(mixture|by itself)",
                "shares": "",
            },
        )
        self.board.put(self.picture.draw_background())

    def show_relaxation(self) -> None:
        self.board.redraw("table", self.picture.draw_table(self.shares))
        caption = (
            "Relax: a job may be split over the machines, but a clique fills no machine more than "
            "once. These shares, $x*$, bring the convex function $G$ down to "
            f"{format_value(self.relaxed.value)}."
        )
        self._end_frame(mark_formulas(caption), RELAX_LINE)

    def show_example_mixture(self) -> None:
        """Add two frames about the clique that independent draws would make clash most often."""
        members = self.instance.arrays.members
        probabilities = [clash_probability(self.relaxed.shares[jobs]) for jobs in members]
        clique = int(np.argmax(probabilities))
        name = self.instance.clique_names[clique]
        mixture = self.relaxed.mixtures[clique]

        self.board.redraw("table", self.picture.draw_table(self.shares, clique))
        self.board.redraw("panel", self.picture.draw_mixture(clique, mixture))
        placements = counted(len(mixture), "placement")
        caption = f"The shares of {name} are a mixture of {placements}, none with a clash."
        self._end_frame(caption, MIXTURE_LINE, clique)

        self._draw_mixture_and_clash(clique)
        if probabilities[clique] < TOLERANCE:
            risk = (
                "Jobs that draw their machines by themselves clash wherever two share one; "
                "here none of a clique do."
            )
        else:
            risk = (
                f"If each job drew its machine by itself, {name} would clash in "
                f"{format_percent(probabilities[clique])} of the draws."
            )
        self._end_frame(f"{risk} So a clique draws a whole placement.", MIXTURE_LINE, clique)

    def show_expected_cost(self) -> None:
        self._draw_cost_chart()
        caption = (
            "If the cliques draw independently, the expected cost is "
            f"$F(x*)$ = {format_value(self.relaxed.expected)}. "
            "$G$ has all its terms, and those within a clique besides, so $F ≤ G$."
        )
        self._end_frame(mark_formulas(caption), EXPECTATION_LINE)

    def show_placement_costs(self, step: Fixed) -> None:
        """Compare what a clique adds to F on average with what its cheapest placement adds."""
        self.board.redraw("table", self.picture.draw_table(self.shares, step.clique, step))
        self._draw_mixture_and_clash(step.clique)

        shares = self.shares[self.instance.arrays.members[step.clique]]
        # A forbidden machine has an infinite cost, which must not be multiplied by its share of 0.
        finite_costs = np.where(shares > 0, step.costs, 0)
        average = (finite_costs * shares).sum()
        cheapest = step.costs[range(len(shares)), step.machines].sum()
        caption = (
            f"Beside the others' shares, the mixture of {self.instance.clique_names[step.clique]} "
            f"adds {format_value(average)} on average. "
            f"So its cheapest placement, outlined, adds no more: {format_value(cheapest)}."
        )
        self._end_frame(caption, PRICE_LINE, step.clique)

    def show_fixing(self, step: Fixed) -> None:
        jobs = self.instance.arrays.members[step.clique]
        self.shares[jobs] = 0
        self.shares[jobs, step.machines] = 1
        before = format_value(self.expected_costs[self.fixed_count])
        after = format_value(step.expected)
        self.fixed_count += 1
        self.board.redraw("table", self.picture.draw_table(self.shares, step.clique))
        self.board.redraw("gantt", self.picture.draw_gantt(self.schedule, step.clique))
        self._draw_cost_chart()

        change = f"stays at {after}" if before == after else f"falls from {before} to {after}"
        caption = (
            f"Fix {self.instance.clique_names[step.clique]} there. "
            f"That changes the shares, and their expected cost F {change}."
        )
        self._end_frame(caption, FIX_LINE, step.clique)

    def show_chain(self) -> None:
        """Show the chain. If the optimum is not found in time, a lower bound takes its place."""
        exact_run = solve(self.instance, time_limit=OPTIMUM_TIME_LIMIT_SECONDS)
        bound = float(max(self.lower_bound, exact_run.lower_bound or 0))
        bound_name = "OPT" if exact_run.status == "optimal" else "bound"
        guarantee = ChainLink(f"3/2 · {bound_name}", 1.5 * bound, ORANGE)
        links = [
            ChainLink(bound_name, bound, GREY),
            ChainLink("cost", float(self.schedule.cost), GREEN),
            ChainLink("F(x*)", self.relaxed.expected, BLUE),
            ChainLink("G(x*)", self.relaxed.value, BLUE),
            guarantee,
        ]
        self.board.redraw("panel", draw_chain(links))
        self.board.redraw("table", self.picture.draw_table(self.shares))
        self._end_frame(self._describe_chain(guarantee), CHECK_LINE)

    def _describe_chain(self, guarantee: ChainLink) -> str:
        relaxed = self.relaxed
        caption = (
            f"$F$ has fallen to the cost {format_value(float(self.schedule.cost))}, "
            f"from $F(x*)$ = {format_value(relaxed.expected)} at the first shares. "
            f"That is ≤ $G(x*)$ = {format_value(relaxed.value)}"
        )
        if relaxed.value <= guarantee.value * (1 + TOLERANCE):
            caption += (
                f" ≤ {guarantee.name} = {format_value(guarantee.value)}, "
                "since on a schedule $G$ is the cost plus half of $Σ w_j p_j$."
            )
        else:
            # The last inequality can fail in numbers, since x* only comes close to minimising G
            # and the bound may lie below the optimum.
            gap = format_value(relaxed.value - relaxed.least_value)
            caption += f", which is within {gap} of the least $G$, and that is at most 3/2 · OPT."
        return mark_formulas(caption)

    def show_certificate(self) -> None:
        """Give the ratio that the run's own lower bound proves, rounded up to three decimals."""
        ratio = 1.0
        if self.lower_bound:
            ratio = math.ceil(1000 * self.schedule.cost / self.lower_bound) / 1000
        caption = (
            "The run needs no optimum to know this: its own lower bound is "
            f"{format_number(self.lower_bound)}, and the cost is at most {ratio:g} times that."
        )
        self._end_frame(caption, CHECK_LINE)

    def _draw_mixture_and_clash(self, clique: int) -> None:
        mixture = self.picture.draw_mixture(clique, self.relaxed.mixtures[clique])
        clash = self.picture.draw_likeliest_clash(clique, self.relaxed.shares)
        self.board.redraw("panel", mixture | clash)

    def _draw_cost_chart(self) -> None:
        self.board.redraw("falling", draw_cost_chart(self.expected_costs, self.fixed_count + 1))

    def _end_frame(self, caption: str, code_line: int, clique: int | None = None) -> None:
        """End a frame that brings a clique's rows into view, or by default the top of the table."""
        facts = {
            "G(x*)": format_value(self.relaxed.value),
            "F(x*)": format_value(self.relaxed.expected),
            "F now": format_value(self.expected_costs[self.fixed_count]),
        }
        self.board.frame(caption, code_line, facts, Subject(self.picture.rows_area(clique)))

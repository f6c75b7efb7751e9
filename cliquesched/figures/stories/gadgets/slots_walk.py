"""This module explains the gadget for three uniform machines step by step.

The walk introduces the prices of the slots, the bands, one variable's ring, and one clause. A
second story shows that the paper's Algorithm 1 solves the same jobs once the speeds are equal.
cliquesched/gadgets/uniform.py describes the construction.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from cliquesched.algorithms.paper.layer_matching import Dealt, Exchanged
from cliquesched.algorithms.solve import solve_with_steps
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.drawing.typesetting import mark_formulas
from cliquesched.figures.stories.gadgets.gadget_formula import variable_of
from cliquesched.figures.stories.gadgets.slots_layout import MACHINE_COUNT, Card
from cliquesched.figures.stories.gadgets.slots_picture import SlotsPicture
from cliquesched.figures.stories.story import Focus
from cliquesched.gadgets.uniform import M1, M2, UniformGadget
from cliquesched.model.arrays import Array
from cliquesched.model.checker import find_clashing_jobs
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.result import steps_of_kind
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted

# The story with equal speeds records a run of Algorithm 1, and is offered up to this size.
MAX_JOBS_WITH_EQUAL_SPEEDS = 1_500


class _SlotsWalk:
    """This explains the first ring in view, and the first of its clauses that is also in view."""

    def __init__(self, picture: SlotsPicture, values: Sequence[bool]) -> None:
        self.picture = picture
        self.gadget = picture.gadget
        self.values = values
        layout = picture.layout
        self.variable = layout.variables[0]
        self.ring = self.gadget.bands.rings[self.variable]
        self.clique_index, self.clause = next(
            (index, clique.clause)
            for index, clique in enumerate(self.ring)
            if clique.clause is not None and clique.clause in layout.clauses
        )
        # The cliques of a ring stand for the variable and its negation in turn.
        self.is_positive = self.clique_index % 2 == 0
        self.ring_card = layout.cards[Focus("variable", self.variable)]
        self.clause_card = layout.cards[Focus("clause", self.clause)]

    def values_with(self, changes: Mapping[int, bool]) -> list[bool]:
        """Return the truth assignment, with new values for the variables in `changes`."""
        return [changes.get(variable, value) for variable, value in enumerate(self.values)]

    def _add_close_up(self, caption: str, changes: Mapping[int, bool], cards: list[Card]) -> None:
        values = self.values_with(changes)
        subject = self.picture.draw_close_up(cards, self.gadget.to_schedule(values), values)
        self.picture.board.frame(caption, subject=subject)

    def explain_prices(self) -> None:
        factor = self.gadget.bands.base
        caption = (
            f"The machines take {factor}, {factor + 1} and {factor + 2} times a job's length, "
            "and the slot $ℓ$-th from the end has $ℓ$ times that as its price. "
            "So prices rise down each column, and on into the next."
        )
        self.picture.draw_prices()
        self.picture.board.frame(mark_formulas(caption))

    def explain_bands(self) -> None:
        self.picture.draw(self.gadget.to_schedule(self.values), self.values)
        self.picture.board.frame(
            f"Cut the slots into {len(self.gadget.bands.all)} bands, each with a length of its "
            f"own, the longest first. The target {format_number(self.gadget.target)} is the "
            "optimum without cliques: it needs every job in its own band."
        )

    def explain_ring(self) -> None:
        name = self.gadget.formula.variables[self.variable]
        size = len(self.ring)
        self._add_close_up(
            f"Variable {name} is a ring of {size} cliques, and neighbours share a band. "
            f"The {size} bands have {size} slots on m2, so every clique gets exactly one. "
            "For true, each goes to the next clique.",
            {self.variable: True},
            [self.ring_card],
        )
        self._add_close_up(
            "For false, each goes the other way. One band's choice forces the next, so there is "
            "no third state: the odd cliques now leave m1 free, and the even ones m3.",
            {self.variable: False},
            [self.ring_card],
        )

    def explain_literal(self) -> None:
        sign = 1 if self.is_positive else -1
        literal = self.gadget.formula.literal_text(sign * (self.variable + 1))
        self._add_close_up(
            f"The literal {literal} of {self.gadget.clause_names[self.clause]} is a third job of "
            f"K{self.clique_index + 1}, so it must take that clique's free machine: "
            "m3 if the literal is true, and m1 if it is false.",
            {self.variable: self.is_positive},
            [self.ring_card, self.clause_card],
        )

    def explain_clause(self) -> None:
        literals = self.gadget.formula.clauses[self.clause]
        size = len(literals)
        all_literals_false = {variable_of(literal): literal < 0 for literal in literals}
        self._add_close_up(
            f"The band of {self.gadget.clause_names[self.clause]} has {counted(size, 'slot')} on "
            "m3, but one is missing on m1. Jobs without a clique take what is left, so its "
            f"literals fit as long as at most {size - 1} of the {size} are false.",
            all_literals_false | {self.variable: self.is_positive},
            [self.clause_card],
        )
        is_tautology = any(-literal in literals for literal in literals)
        if not is_tautology:
            self._add_close_up(
                "If all are false, one of them has to leave the band, and that costs more.",
                all_literals_false,
                [self.clause_card],
            )


def walk_through_slots(picture: SlotsPicture, values: Sequence[bool]) -> tuple[str, list[bool]]:
    """Add the steps that explain the construction to the picture's storyboard.

    Return the caption for a following step that shows the whole gadget, and the truth assignment
    for that step, which is `values` with the explained variable flipped.
    """
    walk = _SlotsWalk(picture, values)
    walk.explain_prices()
    walk.explain_bands()
    walk.explain_ring()
    walk.explain_literal()
    walk.explain_clause()
    summary = (
        f"The whole instance has 3 machines and {len(picture.gadget.instance.jobs):,} jobs, "
        "with fillers to make each band start on the right machine. "
        "Its target can be met only if every clause has a true literal."
    )
    return summary, walk.values_with({walk.variable: not values[walk.variable]})


def _schedule_from_grid(instance: Instance, grid: Array) -> Schedule:
    """Turn Algorithm 1's grid into a schedule.

    `grid[machine, layer]` is a job, and layer 0 runs last. Numbers from n up are dummy jobs.
    """
    in_order_of_time = grid[:, ::-1]
    machines, positions = np.nonzero(in_order_of_time < len(instance.jobs))
    return Schedule.from_sequence(instance, in_order_of_time[machines, positions], machines)


def draw_equal_speeds(gadget: UniformGadget, focus: Focus | None) -> Storyboard:
    """Draw how Algorithm 1 removes all clashes at no cost, once m2 and m3 are as fast as m1."""
    instance = gadget.with_equal_speeds()
    picture = SlotsPicture(gadget, focus, "The uniform gadget with equal speeds")
    steps = solve_with_steps(instance, "layer-matching").steps
    grid = steps_of_kind(steps, Dealt)[0].grid.copy()
    cost_without_cliques = format_number(_schedule_from_grid(instance, grid).cost)

    def add_step(caption: str) -> None:
        schedule = _schedule_from_grid(instance, grid)
        picture.draw(schedule, None)
        facts = {
            "In a clash": str(len(find_clashing_jobs(schedule))),
            "Cost": format_number(schedule.cost),
            "Without cliques": cost_without_cliques,
        }
        picture.board.frame(caption, facts=facts)

    add_step(
        "With equal speeds, the three slots of a column have one price, so a band no longer fixes "
        "any machine. Round robin gives the optimum without cliques."
    )
    # Later layers hold only dummy jobs, whose exchanges the picture does not show.
    column_count = len(instance.jobs) // MACHINE_COUNT
    for machine in (M1, M2):
        exchanges = [step for step in steps_of_kind(steps, Exchanged) if step.machine == machine]
        for step in exchanges:
            grid[[machine, step.donor], step.layer] = grid[[step.donor, machine], step.layer]
        visible_count = sum(step.layer < column_count for step in exchanges)
        add_step(
            f"Algorithm 1 settles m{machine + 1} by a perfect matching: "
            f"{counted(visible_count, 'exchange')} inside columns, at no cost."
        )
    add_step(
        f"That leaves m3 without a clash too. The cost is still {cost_without_cliques}, the "
        "optimum without cliques, whether or not the formula is satisfiable: the hardness lies "
        "wholly in the speeds."
    )
    return picture.board

"""This module draws the pictures that follow the proof of a reduction on one formula.

The guided walk explains the parts of the gadget, and then goes through both directions of the
proof. Two shorter pictures show what a solver finds, and how the APX-hardness proof repairs an
arbitrary schedule. The "target" is the cost that can be reached exactly if the formula is
satisfiable.
"""

from collections.abc import Sequence

import numpy as np

from cliquesched.drawing.storyboard import Storyboard
from cliquesched.figures.stories.gadgets.gadget_captions import (
    collect_facts,
    describe_assignment,
    explain_cost,
)
from cliquesched.figures.stories.gadgets.gadget_overview import GadgetOverview
from cliquesched.figures.stories.gadgets.gadget_parts import drawable_focus, needs_overview
from cliquesched.figures.stories.gadgets.gadget_picture import create_picture, draw_schedule
from cliquesched.figures.stories.gadgets.ring_picture import RingPicture
from cliquesched.figures.stories.gadgets.ring_walk import walk_through_rings
from cliquesched.figures.stories.gadgets.slots_walk import walk_through_slots
from cliquesched.figures.stories.story import Focus
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.gadgets.sources import SatisfiabilityAnswer
from cliquesched.instances.seeded_random import SeededRandom
from cliquesched.model.numbers import format_number
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule


class _Canvas:
    """This is one storyboard for both the details of a gadget and the view of the whole.

    For a large gadget without a focus, the details show its first part, and the whole is an
    overview. Otherwise both show the part in focus.
    """

    def __init__(self, gadget: Gadget, focus: Focus | None, title: str) -> None:
        self.gadget = gadget
        self.picture = create_picture(gadget, drawable_focus(gadget, focus), title)
        self.board = self.picture.board
        self.overview = GadgetOverview(gadget) if needs_overview(gadget, focus) else None
        if self.overview:
            self.board.height = max(self.board.height, self.overview.height)

    def show_whole(self, caption: str, values: Sequence[bool], schedule: Schedule) -> None:
        """Add a step with the view of the whole."""
        if self.overview:
            # The detailed pictures draw into the same group, so each view replaces the other.
            self.board.redraw("gadget", self.overview.draw(values))
        else:
            self.picture.draw(schedule, values)
        self.board.frame(caption, facts=collect_facts(self.gadget, schedule, values))


def _read_values(gadget: Gadget, schedule: Schedule) -> Sequence[bool]:
    return gadget.formula.values(gadget.to_assignment(schedule))


def _rules_out_target(gadget: Gadget, result: Result) -> bool:
    return (result.lower_bound or 0) > gadget.target


def _show_formula_to_schedule(canvas: _Canvas, values: Sequence[bool], is_satisfying: bool) -> None:
    gadget = canvas.gadget
    schedule = gadget.to_schedule(values)
    assignment = describe_assignment(gadget, values)
    if is_satisfying:
        outcome = f"{assignment} satisfies every clause, so its schedule costs exactly the target."
    else:
        explanation = explain_cost(gadget, schedule, values)
        outcome = f"we know no satisfying assignment, so try {assignment}. {explanation}"
    canvas.show_whole(f"Formula to schedule: {outcome}", values, schedule)


def _show_schedule_to_formula(canvas: _Canvas, result: Result) -> None:
    gadget = canvas.gadget
    values = _read_values(gadget, result.schedule)
    is_optimal = result.status == "optimal"
    outcome = "proves the optimum" if is_optimal else "runs out of time with the cost"
    caption = (
        "Schedule to formula: a scheduling solver that knows nothing of the formula "
        f"{outcome} {format_number(result.schedule.cost)}, with this schedule."
    )
    canvas.show_whole(caption, values, result.schedule)

    if result.objective == gadget.target:
        conclusion = (
            "That is the target, so each ring is turned one way, and the rings spell the "
            f"satisfying assignment {describe_assignment(gadget, values)}."
        )
    elif _rules_out_target(gadget, result):
        conclusion = (
            "No schedule meets the target, and a satisfying assignment would give one: "
            "so the formula is unsatisfiable."
        )
    else:
        conclusion = (
            "That is above the target but not proved optimal, so it says nothing about the formula."
        )
    canvas.show_whole(conclusion, values, result.schedule)


def draw_walk(
    gadget: Gadget, focus: Focus | None, satisfying_values: Sequence[bool] | None, result: Result
) -> Storyboard:
    """Draw the guided walk through a reduction.

    Args:
        gadget: The gadget to explain.
        focus: The part to show, or None for the whole gadget.
        satisfying_values: A satisfying assignment, or None if none is known. In that case the walk
            sets every variable to true.
        result: What a scheduling solver found for the gadget's instance.
    """
    canvas = _Canvas(gadget, focus, "A walk through the reduction")
    values = tuple(satisfying_values or [True] * len(gadget.formula.variables))
    if isinstance(canvas.picture, RingPicture):
        summary, flipped_values = walk_through_rings(canvas.picture, values)
    else:
        summary, flipped_values = walk_through_slots(canvas.picture, values)
    canvas.show_whole(summary, flipped_values, gadget.to_schedule(flipped_values))
    _show_formula_to_schedule(canvas, values, is_satisfying=bool(satisfying_values))
    _show_schedule_to_formula(canvas, result)
    return canvas.board


def draw_solution(
    gadget: Gadget, focus: Focus | None, sat_answer: SatisfiabilityAnswer, result: Result
) -> Storyboard:
    """Draw a solver's schedule, and compare what it implies with the satisfiability search."""
    values = _read_values(gadget, result.schedule)
    assignment = describe_assignment(gadget, values)
    if result.objective == gadget.target:
        by_scheduling = f"The schedule meets the target: satisfiable, by {assignment}."
    elif _rules_out_target(gadget, result):
        by_scheduling = f"No schedule meets the target: unsatisfiable. The rings read {assignment}."
    else:
        by_scheduling = (
            "The scheduling solver stopped before a proof, above the target: it cannot tell."
        )

    if sat_answer.values:
        by_search = f"satisfiable, by {describe_assignment(gadget, sat_answer.values)}"
    elif sat_answer.decided:
        by_search = "unsatisfiable"
    else:
        by_search = "too hard for our small satisfiability search"
    caption = f"{by_scheduling} The formula's own answer, without scheduling: {by_search}."
    return draw_schedule(gadget, focus, result.schedule, values, caption)


def generate_random_schedule(gadget: RingGadget, seed: int) -> Schedule:
    """Return a random feasible schedule, in which each job is on a machine that is meant for it.

    The jobs of each clique must be meant for the same machines, as in the APX-hardness gadgets.
    """
    random = SeededRandom(seed)
    parts = gadget.skeleton.parts
    machine_of = np.empty(len(parts), dtype=np.int64)
    for jobs in gadget.instance.arrays.members:
        machines = random.shuffled(parts[jobs[0]].machines)
        machine_of[jobs] = machines[: len(jobs)]
    return Schedule.from_assignment(gadget.instance, machine_of)


def draw_repair(gadget: RingGadget, focus: Focus | None, seed: int) -> Storyboard:
    """Draw how the proof turns a random feasible schedule into a truth assignment."""
    picture = _Canvas(gadget, focus, "Repairing a schedule").picture
    random_schedule = generate_random_schedule(gadget, seed)
    repaired_schedule, repairs = gadget.repaired(random_schedule)
    values = _read_values(gadget, random_schedule)
    opening = "A random feasible schedule: the map back must take this one too."
    for caption, schedule in [(opening, random_schedule), *repairs]:
        picture.draw(schedule, values)
        facts = {"Cost": format_number(schedule.cost), "Target": format_number(gadget.target)}
        picture.board.frame(caption, facts=facts)
    assignment = describe_assignment(gadget, values)
    ending = f"No repair raised the cost, and the rings now read {assignment}."
    return picture.board.frame(ending, facts=collect_facts(gadget, repaired_schedule, values))

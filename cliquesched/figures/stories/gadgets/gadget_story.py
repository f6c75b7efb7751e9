"""A guided walk through a reduction: its parts, then both directions of the proof on this formula."""

from collections.abc import Sequence

import numpy as np

from cliquesched.drawing.storyboard import Storyboard
from cliquesched.figures.stories.gadgets.gadget_overview import GadgetOverview
from cliquesched.figures.stories.gadgets.gadget_parts import fits_whole
from cliquesched.figures.stories.gadgets.gadget_picture import (
    assignment_text,
    drawable_focus,
    gadget_facts,
    gadget_still,
    picture_of,
    verdict,
)
from cliquesched.figures.stories.gadgets.ring_picture import RingPicture
from cliquesched.figures.stories.gadgets.ring_walk import walk_through_rings
from cliquesched.figures.stories.gadgets.slots_walk import walk_through_slots
from cliquesched.figures.stories.story import Focus
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.gadgets.sources import OwnAnswer
from cliquesched.instances.seeded_random import SeededRandom
from cliquesched.model.numbers import shown
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule


class _Scenes:
    """Draws schedules on the part in focus. Of a large gadget without one, it takes an overview and the first part."""

    def __init__(self, gadget: Gadget, focus: Focus | None, title: str) -> None:
        self.gadget, self.picture = gadget, picture_of(gadget, drawable_focus(gadget, focus), title)
        self.overview = GadgetOverview(gadget) if focus is None and not fits_whole(gadget) else None
        self.board = self.picture.board
        if self.overview:
            self.board.height = max(self.board.height, self.overview.height)

    def whole(self, caption: str, values: Sequence[bool], schedule: Schedule | None = None) -> None:
        schedule = schedule or self.gadget.to_schedule(values)
        if self.overview:
            self.board.redraw("gadget", self.overview.shapes(values))
        else:
            self.picture.draw(schedule, values)
        self.board.frame(caption, facts=gadget_facts(self.gadget, schedule, values))


def _conclusion(gadget: Gadget, solved: Result, read: Sequence[bool]) -> str:
    if solved.objective == gadget.target:
        spelt = f"the rings spell the satisfying assignment {assignment_text(gadget, read)}"
        return f"That is the target, so each ring is turned one way, and {spelt}."
    if (solved.lower_bound or 0) > gadget.target:
        return "No schedule meets the target, and a satisfying assignment would give one: so the formula is unsatisfiable."
    return "That is above the target but not proved optimal, so it says nothing about the formula."


def gadget_story(
    gadget: Gadget, focus: Focus | None, satisfying: Sequence[bool] | None, solved: Result
) -> Storyboard:
    """`satisfying` is the formula's own answer, if it has one, and `solved` the scheduling solver's."""
    scenes = _Scenes(gadget, focus, "A walk through the reduction")
    base = tuple(satisfying or [True] * len(gadget.formula.variables))
    picture = scenes.picture
    scenes.whole(
        *(
            walk_through_rings(picture, base)
            if isinstance(picture, RingPicture)
            else walk_through_slots(picture, base)
        )
    )
    chosen = assignment_text(gadget, base)
    if satisfying:
        outcome = f"{chosen} satisfies every clause, so its schedule costs exactly the target."
    else:
        outcome = f"we know no satisfying assignment, so try {chosen}. {verdict(gadget, gadget.to_schedule(base), base)}"
    scenes.whole(f"Formula to schedule: {outcome}", base)
    read = gadget.formula.values(gadget.to_assignment(solved.schedule))
    proof = "proves the optimum" if solved.status == "optimal" else "runs out of time with the cost"
    solver = f"a scheduling solver that knows nothing of the formula {proof} {shown(solved.schedule.cost)}"
    scenes.whole(f"Schedule to formula: {solver}, with this schedule.", read, solved.schedule)
    scenes.whole(_conclusion(gadget, solved, read), read, solved.schedule)
    return scenes.board


def solved_picture(
    gadget: Gadget, focus: Focus | None, own: OwnAnswer, solved: Result
) -> Storyboard:
    """The scheduling solver's answer, beside the formula's own."""
    values = gadget.formula.values(gadget.to_assignment(solved.schedule))
    if solved.objective == gadget.target:
        says = f"The schedule meets the target: satisfiable, by {assignment_text(gadget, values)}."
    elif (solved.lower_bound or 0) > gadget.target:
        says = f"No schedule meets the target: unsatisfiable. The rings read {assignment_text(gadget, values)}."
    else:
        says = "The scheduling solver stopped before a proof, above the target: it cannot tell."
    if own.values:
        itself = f"satisfiable, by {assignment_text(gadget, own.values)}"
    else:
        itself = "unsatisfiable" if own.decided else "too hard for our small satisfiability search"
    caption = f"{says} The formula's own answer, without scheduling: {itself}."
    return gadget_still(gadget, focus, solved.schedule, values, caption)


def careless_schedule(gadget: RingGadget, seed: int) -> Schedule:
    """A random feasible schedule with every job on one of its own machines."""
    chance, parts = SeededRandom(seed), gadget.skeleton.parts
    machine_of = np.empty(len(parts), dtype=np.int64)
    for jobs in gadget.instance.arrays.members:
        machine_of[jobs] = chance.shuffled(parts[jobs[0]].machines)[: len(jobs)]
    return Schedule.from_assignment(gadget.instance, machine_of)


def repair_story(gadget: RingGadget, focus: Focus | None, seed: int) -> Storyboard:
    """The proof's g, on a random feasible schedule."""
    schedule, picture = (
        careless_schedule(gadget, seed),
        _Scenes(gadget, focus, "Repairing a schedule").picture,
    )
    repairs, values = (
        gadget.repaired(schedule)[1],
        gadget.formula.values(gadget.to_assignment(schedule)),
    )
    for caption, stage in [
        ("A random feasible schedule: the map back must take this one too.", schedule),
        *repairs,
    ]:
        picture.draw(stage, values)
        picture.board.frame(
            caption, facts={"Cost": shown(stage.cost), "Target": shown(gadget.target)}
        )
    ending = f"No repair raised the cost, and the rings now read {assignment_text(gadget, values)}."
    return picture.board.frame(ending, facts=gadget_facts(gadget, stage, values))

"""This module draws any gadget under one schedule, in the picture that suits its construction."""

from collections.abc import Sequence

from cliquesched.drawing.storyboard import WIDE, Storyboard
from cliquesched.figures.stories.gadgets import gadget_overview
from cliquesched.figures.stories.gadgets.gadget_captions import collect_facts, explain_cost
from cliquesched.figures.stories.gadgets.gadget_overview import GadgetOverview
from cliquesched.figures.stories.gadgets.gadget_parts import needs_overview
from cliquesched.figures.stories.gadgets.ring_picture import RingPicture
from cliquesched.figures.stories.gadgets.slots_picture import SlotsPicture
from cliquesched.figures.stories.story import Focus
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.gadgets.uniform import UniformGadget
from cliquesched.model.schedule import Schedule


def create_picture(
    gadget: Gadget, focus: Focus | None, title: str, flippable: bool = False
) -> RingPicture | SlotsPicture:
    """Lay out the detailed picture of the part in focus. Its storyboard is still empty."""
    if isinstance(gadget, UniformGadget):
        return SlotsPicture(gadget, focus, title, flippable)
    assert isinstance(gadget, RingGadget)
    return RingPicture(gadget, focus, title, flippable)


def variables_in_view(gadget: Gadget, focus: Focus | None) -> Sequence[int]:
    """Return the variables that the picture shows in detail. An overview has no such variables."""
    if needs_overview(gadget, focus):
        return []
    return create_picture(gadget, focus, title="").layout.variables


def draw_schedule(
    gadget: Gadget,
    focus: Focus | None,
    schedule: Schedule,
    values: Sequence[bool],
    caption: str,
    flippable: bool = False,
) -> Storyboard:
    """Return a single frame with a schedule of the gadget and the truth values that it encodes.

    Without a focus, the frame shows the whole gadget, or an overview if the gadget is large. With
    `flippable`, a click on a variable of a detailed picture asks to flip it.
    """
    if needs_overview(gadget, focus):
        overview = GadgetOverview(gadget)
        legend = gadget_overview.LEGEND
        if overview.is_graph:
            legend = f"A solid line is a true literal. {legend}"
        board = Storyboard("Gadget overview", WIDE, overview.height, legend=legend)
        board.put(overview.draw(values))
    else:
        picture = create_picture(gadget, focus, "Gadget", flippable)
        picture.draw(schedule, values)
        board = picture.board
    return board.frame(caption, facts=collect_facts(gadget, schedule, values))


def draw_assignment(gadget: Gadget, focus: Focus | None, values: Sequence[bool]) -> Storyboard:
    """Draw the schedule that the proof builds from a truth assignment, and explain its cost."""
    schedule = gadget.to_schedule(values)
    caption = explain_cost(gadget, schedule, values)
    return draw_schedule(gadget, focus, schedule, values, caption, flippable=True)

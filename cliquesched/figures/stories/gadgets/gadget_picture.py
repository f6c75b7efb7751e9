"""Any gadget under one schedule, in the picture that its reduction needs."""

from collections.abc import Sequence

from cliquesched.drawing.storyboard import WIDE, Storyboard
from cliquesched.figures.stories.gadgets import gadget_overview
from cliquesched.figures.stories.gadgets.gadget_overview import GadgetOverview
from cliquesched.figures.stories.gadgets.gadget_parts import fits_whole, gadget_foci
from cliquesched.figures.stories.gadgets.ring_picture import RingPicture, ring_verdict
from cliquesched.figures.stories.gadgets.slots_picture import SlotsPicture, slots_verdict
from cliquesched.figures.stories.story import WHOLE, Focus
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.gadgets.uniform import UniformGadget
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import listed


def assignment_text(gadget: Gadget, values: Sequence[bool]) -> str:
    return listed(
        (
            f"{name} = {str(value).lower()}"
            for name, value in zip(gadget.formula.variables, values, strict=True)
        ),
        6,
    )


def gadget_facts(gadget: Gadget, schedule: Schedule, values: Sequence[bool]) -> dict[str, str]:
    total = len(gadget.formula.clauses)
    satisfied = f"{total - len(gadget.failed_clauses(values))} / {total}"
    return {"Clauses": satisfied, "Cost": shown(schedule.cost), "Target": shown(gadget.target)}


def verdict(gadget: Gadget, schedule: Schedule, values: Sequence[bool]) -> str:
    if isinstance(gadget, UniformGadget):
        return slots_verdict(gadget, schedule, values)
    assert isinstance(gadget, RingGadget)
    return ring_verdict(gadget, schedule, values)


def drawable_focus(gadget: Gadget, focus: Focus | None) -> Focus | None:
    """In place of the whole of a large gadget, its first part."""
    if focus is None and not fits_whole(gadget):
        return Focus.from_text(next(text for text in gadget_foci(gadget) if text != WHOLE))
    return focus


def picture_of(
    gadget: Gadget, focus: Focus | None, title: str, flippable: bool = False
) -> RingPicture | SlotsPicture:
    if isinstance(gadget, UniformGadget):
        return SlotsPicture(gadget, focus, title, flippable)
    assert isinstance(gadget, RingGadget)
    return RingPicture(gadget, focus, title, flippable)


def variables_in_view(gadget: Gadget, focus: Focus | None) -> Sequence[int]:
    """None in an overview."""
    return (
        []
        if focus is None and not fits_whole(gadget)
        else picture_of(gadget, focus, "").layout.variables
    )


def gadget_still(
    gadget: Gadget,
    focus: Focus | None,
    schedule: Schedule,
    values: Sequence[bool],
    caption: str,
    flippable: bool = False,
) -> Storyboard:
    """The part in focus, the whole gadget, or its overview if it is large."""
    if focus is None and not fits_whole(gadget):
        overview = GadgetOverview(gadget)
        board = Storyboard("Gadget overview", WIDE, overview.height, legend=gadget_overview.LEGEND)
        if overview.is_graph:
            board.legend = f"A solid line is a true literal. {board.legend}"
        board.put(overview.shapes(values))
    else:
        picture = picture_of(gadget, focus, "Gadget", flippable)
        picture.draw(schedule, values)
        board = picture.board
    return board.frame(caption, facts=gadget_facts(gadget, schedule, values))


def gadget_picture(gadget: Gadget, focus: Focus | None, values: Sequence[bool]) -> Storyboard:
    """The proof's schedule for a truth assignment."""
    schedule = gadget.to_schedule(values)
    return gadget_still(
        gadget, focus, schedule, values, verdict(gadget, schedule, values), flippable=True
    )

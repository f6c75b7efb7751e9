"""The Gadgets page's views on a slide."""

from cliquesched.drawing.shapes import Pick
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.figures.stories.focus import Focus
from cliquesched.figures.stories.gadgets.gadget_parts import gadget_foci, too_large_to_draw
from cliquesched.figures.stories.gadgets.gadget_picture import drawable_focus, gadget_picture
from cliquesched.figures.stories.gadgets.gadget_story import gadget_story, repair_story, solved_picture
from cliquesched.figures.stories.gadgets.slots_walk import MOST_JOBS_WITH_EQUAL_SPEEDS, equal_speeds_story
from cliquesched.formats.formulas.reader import read_formula
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.registry import REDUCTIONS, gadget
from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.gadgets.uniform import UniformGadget
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import OURS
from cliquesched.service import kept_files
from cliquesched.slides.picture import Options, Picture, board_picture, joined_stills

MOST_FLIPPED = 4


def _every_assignment(made: Gadget, focus: Focus | None) -> Storyboard:
    """A frame for each; bit v of its index is variable v."""
    count = len(made.formula.variables)
    stills = [gadget_picture(made, focus, [bool(index >> v & 1) for v in range(count)]) for index in range(2**count)]
    variable_of = {Pick("flip", v): v for v in range(count)} | {
        Pick("open", str(Focus("variable", v))): v for v in range(count)
    }
    board = joined_stills(stills, lambda index: {pick: index ^ (1 << v) for pick, v in variable_of.items()})
    board.legend = board.legend.replace("or clause to open its part", "to flip it")
    return board


def _flipping(made: Gadget, focus: Focus | None, bits: str, notice: str) -> Picture:
    count = len(made.formula.variables)
    values = [bit == "1" for bit in bits] if len(bits) == count else [False] * count
    if count > MOST_FLIPPED:
        return board_picture(gadget_picture(made, focus, values), notice)
    return board_picture(_every_assignment(made, focus), notice, sum(value << v for v, value in enumerate(values)))


def gadgets_page(options: Options) -> Picture:
    kind = options.choice("kind", REDUCTIONS)
    text = options.given.get("formula", REDUCTIONS[kind].source.yes_example)
    if text.startswith(kept_files.TEXT_PREFIX):
        text = kept_files.fetch(text.removeprefix(kept_files.TEXT_PREFIX)).decode(errors="replace")
    made = gadget(kind, read_formula(text)[0], *(options.given.get(name) or None for name in ("p1", "p2", "p3")))
    if objection := too_large_to_draw(made):
        raise InstanceError(objection)
    focus, own = Focus.from_text(options.choice("focus", gadget_foci(made))), made.reduction.source.answer(made.formula)
    notice = f"This reduction is {OURS}." if kind == "any-cnf" else ""
    match options.choice("view", ("flip", "walk", "solve", "repair", "equal")):
        case "flip":
            return _flipping(made, focus, options.given.get("values", ""), notice)
        case "walk":
            return board_picture(gadget_story(made, focus, own.values, options.solved(made.instance)), notice)
        case "solve":
            return board_picture(solved_picture(made, focus, own, options.solved(made.instance)), notice)
        case "repair" if isinstance(made, RingGadget) and kind.startswith("apx"):
            return board_picture(repair_story(made, focus, options.number("seed", 0, 10**9, 0)))
        case "equal" if isinstance(made, UniformGadget) and len(made.instance.jobs) <= MOST_JOBS_WITH_EQUAL_SPEEDS:
            return board_picture(equal_speeds_story(made, drawable_focus(made, focus)))
    raise InstanceError(f"This {kind} gadget has no view {options.given['view']}.")

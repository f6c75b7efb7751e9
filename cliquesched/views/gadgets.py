"""A reduction's gadget: to flip, to walk through, solved, repaired, or with equal speeds."""

from functools import partial
from typing import Any

from cliquesched.algorithms.solve import Request
from cliquesched.drawing.shapes import Pick
from cliquesched.figures.stories.gadgets.gadget_overview import MAX_CLAUSES, MAX_VARIABLES
from cliquesched.figures.stories.gadgets.gadget_parts import gadget_foci, too_large_to_draw
from cliquesched.figures.stories.gadgets.gadget_picture import drawable_focus, gadget_picture
from cliquesched.figures.stories.gadgets.gadget_story import (
    gadget_story,
    repair_story,
    solved_picture,
)
from cliquesched.figures.stories.gadgets.slots_walk import (
    MAX_JOBS_WITH_EQUAL_SPEEDS,
    equal_speeds_story,
)
from cliquesched.figures.stories.story import Focus
from cliquesched.formats.formulas.reader import read_formula
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.registry import REDUCTIONS, gadget
from cliquesched.gadgets.reshaping import Reshaped, reshaped
from cliquesched.gadgets.ring_gadget import RingGadget, RingReduction
from cliquesched.gadgets.uniform import UniformGadget
from cliquesched.model.errors import NotApplicable
from cliquesched.model.formula import Formula
from cliquesched.model.result import Result
from cliquesched.model.wording import OURS
from cliquesched.service.cache import RESULTS
from cliquesched.views.link import Link
from cliquesched.views.options import Choice, Number, Text
from cliquesched.views.picture import Picture, joined_stills
from cliquesched.views.stories import chosen_focus

KIND = Choice(
    "kind",
    "Reduction",
    "",
    {kind: one.title for kind, one in REDUCTIONS.items()},
    width=215,
    look="compact",
)
TIMES = [Text(name, name, "", help="Blank for the usual time.") for name in ("p1", "p2", "p3")]
SEED = Number("seed", "Seed", 0, 0, 10**9, width=130, look="compact")
MAX_FLIPPED_OFFLINE, SECONDS = 4, 15
# What a link without options gives: two rings and three clauses.
OPENING = {KIND.name: "any-cnf", "formula": "(x | y) & (~x | ~y) & (x | ~y)"}


def reshaped_to_draw(kind: str, formula: Formula) -> Reshaped | None:
    """None if the overview could not show all of it."""
    if len(formula.variables) > MAX_VARIABLES or sum(map(len, formula.clauses)) > 3 * MAX_CLAUSES:
        return None
    found = reshaped(formula, REDUCTIONS[kind].source)
    return (
        found
        if len(found.formula.variables) <= min(MAX_VARIABLES, REDUCTIONS[kind].quick_up_to)
        else None
    )


def formula_text(link: Link) -> str:
    return link.get(
        Text("formula", "Formula", REDUCTIONS[link.get(KIND)].source.yes_example, look="compact")
    )


def chosen_gadget(link: Link) -> Gadget:
    kind, text = link.get(KIND), formula_text(link)
    times = [
        link.get(time) or None for time in TIMES if isinstance(REDUCTIONS[kind], RingReduction)
    ]
    return RESULTS.remembered(
        ("gadget", kind, text, *times), lambda: gadget(kind, read_formula(text)[0], *times)
    )


def has_repair(made: Gadget) -> bool:
    return made.reduction.kind.startswith("apx")


def view(link: Link, made: Gadget) -> str:
    views = {"flip": "Flip variables", "walk": "Guided walk", "solve": "Solve the schedule"}
    if has_repair(made):
        views["repair"] = "Repair"
    if isinstance(made, UniformGadget) and len(made.instance.jobs) <= MAX_JOBS_WITH_EQUAL_SPEEDS:
        views["equal"] = "Equal speeds"
    return link.get(Choice("view", "View", "", views, look="buttons"))


def focus(link: Link, made: Gadget) -> Focus | None:
    return chosen_focus(link, gadget_foci(made), made.instance)


def values(link: Link, made: Gadget) -> tuple[bool, ...]:
    bits = link.get(Text("values", "Values", "", scope=made.instance, look="hidden"))
    count = len(made.formula.variables)
    return tuple(bit == "1" for bit in bits) if len(bits) == count else (False,) * count


def solved(link: Link, made: Gadget) -> Result:
    return link.solved(Request(made.instance, time_limit=SECONDS))


def _every_assignment(made: Gadget, part: Focus | None, first: tuple[bool, ...]) -> dict[str, Any]:
    """A frame for each; bit v of its index is variable v."""
    variables = range(len(first))
    stills = [
        gadget_picture(made, part, [bool(index >> v & 1) for v in variables])
        for index in range(2 ** len(first))
    ]
    stills[0].legend = stills[0].legend.replace("or clause to open its part", "to flip it")
    flipped = {
        pick: v
        for v in variables
        for pick in (Pick("flip", v), Pick("open", str(Focus("variable", v))))
    }
    opening = sum(value << v for v, value in enumerate(first))
    return joined_stills(
        stills, opening, lambda index: {pick: index ^ (1 << v) for pick, v in flipped.items()}
    )


def picture_of_gadget(link: Link, made: Gadget) -> Picture:
    if objection := too_large_to_draw(made):
        raise NotApplicable(objection)
    shown, part, offline = view(link, made), focus(link, made), None
    if shown == "flip":
        board = gadget_picture(made, part, chosen := values(link, made))
        offline = (
            partial(_every_assignment, made, part, chosen)
            if len(chosen) <= MAX_FLIPPED_OFFLINE
            else None
        )
    elif shown == "walk":
        board = gadget_story(
            made, part, made.reduction.source.answer(made.formula).values, solved(link, made)
        )
    elif shown == "solve":
        board = solved_picture(
            made, part, made.reduction.source.answer(made.formula), solved(link, made)
        )
    elif isinstance(made, RingGadget):
        board = repair_story(made, part, link.get(SEED))
    else:
        assert isinstance(made, UniformGadget)
        board = equal_speeds_story(made, drawable_focus(made, part))
    is_ours = made.reduction.kind == "any-cnf" or not isinstance(made, RingGadget)
    return Picture(board, notice=f"This reduction is {OURS}." if is_ours else "", offline=offline)


def picture(link: Link) -> Picture:
    link.open_with(OPENING)
    return picture_of_gadget(link, chosen_gadget(link))

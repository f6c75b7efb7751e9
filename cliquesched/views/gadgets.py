"""This view shows a gadget: the scheduling instance that a reduction builds from a formula.

The user can flip the variables, follow a guided walk through the reduction, or have the instance
solved. The APX-hardness gadgets can also show how a schedule is repaired, and the gadget for three
speeds can show what happens if its speeds are equal.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

from cliquesched.algorithms.solve import Request
from cliquesched.drawing.shapes import Pick
from cliquesched.figures.stories.gadgets.gadget_overview import MAX_CLAUSES, MAX_VARIABLES
from cliquesched.figures.stories.gadgets.gadget_parts import (
    drawable_focus,
    list_foci,
    too_large_to_draw,
)
from cliquesched.figures.stories.gadgets.gadget_picture import draw_assignment
from cliquesched.figures.stories.gadgets.gadget_story import (
    draw_repair,
    draw_solution,
    draw_walk,
)
from cliquesched.figures.stories.gadgets.slots_walk import (
    MAX_JOBS_WITH_EQUAL_SPEEDS,
    draw_equal_speeds,
)
from cliquesched.figures.stories.story import Focus
from cliquesched.formats.formulas.reader import read_formula
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.registry import REDUCTIONS
from cliquesched.gadgets.registry import gadget as build_gadget
from cliquesched.gadgets.reshaping import Reshaped, reshape_formula
from cliquesched.gadgets.ring_gadget import RingGadget, RingReduction
from cliquesched.gadgets.uniform import UniformGadget
from cliquesched.model.errors import NotApplicable
from cliquesched.model.formula import Formula
from cliquesched.model.result import Result
from cliquesched.model.wording import OURS
from cliquesched.service.cache import RESULTS
from cliquesched.views.link import Link
from cliquesched.views.options import Choice, Number, Text
from cliquesched.views.picture import Picture, join_stills
from cliquesched.views.stories import choose_focus

_KIND_TITLES = {kind: reduction.title for kind, reduction in REDUCTIONS.items()}
KIND = Choice("kind", "Reduction", "", _KIND_TITLES, width=215, look="compact")
TIMES = [Text(name, name, "", help="Blank for the usual time.") for name in ("p1", "p2", "p3")]
# This seeds the random schedule that is repaired.
SEED = Number("seed", "Seed", 0, 0, 10**9, width=130, look="compact")
# A link without any options opens on this small example of two rings and three clauses.
OPENING = {KIND.name: "any-cnf", "formula": "(x | y) & (~x | ~y) & (x | ~y)"}
# The page gives the solver this many seconds for a gadget.
TIME_LIMIT = 15
# To let the audience flip n variables, a slide must carry 2ⁿ pictures.
MAX_VARIABLES_TO_FLIP_ON_A_SLIDE = 4


def reshape_if_drawable(kind: str, formula: Formula) -> Reshaped | None:
    """Rewrite the formula into the shape that this kind of reduction needs.

    Return None if the result would be too large for the overview, or slow to reduce.
    """
    reduction = REDUCTIONS[kind]
    literal_count = sum(len(clause) for clause in formula.clauses)
    if len(formula.variables) > MAX_VARIABLES or literal_count > 3 * MAX_CLAUSES:
        return None
    rewritten = reshape_formula(formula, reduction.source)
    if len(rewritten.formula.variables) > min(MAX_VARIABLES, reduction.max_quick_variables):
        return None
    return rewritten


def formula_text(link: Link) -> str:
    """Return the link's formula, which by default is a satisfiable example for its reduction."""
    example = REDUCTIONS[link.get(KIND)].source.yes_example
    return link.get(Text("formula", "Formula", example, look="compact"))


def chosen_gadget(link: Link) -> Gadget:
    """Build the gadget for the link's reduction, formula and processing times, or reuse it."""
    kind = link.get(KIND)
    text = formula_text(link)
    times = []
    if isinstance(REDUCTIONS[kind], RingReduction):
        times = [link.get(option) or None for option in TIMES]
    key = ("gadget", kind, text, *times)
    return RESULTS.get_or_compute(key, lambda: build_gadget(kind, read_formula(text)[0], *times))


def has_repair(gadget: Gadget) -> bool:
    """Return whether the reduction repairs a schedule before it reads off the truth values."""
    return gadget.reduction.kind.startswith("apx")


def view(link: Link, gadget: Gadget) -> str:
    """Return the name of the selected picture, among those that this gadget has."""
    titles = {"flip": "Flip variables", "walk": "Guided walk", "solve": "Solve the schedule"}
    if has_repair(gadget):
        titles["repair"] = "Repair"
    job_count = len(gadget.instance.jobs)
    if isinstance(gadget, UniformGadget) and job_count <= MAX_JOBS_WITH_EQUAL_SPEEDS:
        titles["equal"] = "Equal speeds"
    return link.get(Choice("view", "View", "", titles, look="buttons"))


def focus(link: Link, gadget: Gadget) -> Focus | None:
    """Return the selected variable or clause, or None for the whole gadget."""
    return choose_focus(link, list_foci(gadget), gadget.instance)


def values(link: Link, gadget: Gadget) -> tuple[bool, ...]:
    """Return the link's truth assignment, or all false if its number of digits is wrong."""
    digits = link.get(Text("values", "Values", "", scope=gadget.instance, look="hidden"))
    variable_count = len(gadget.formula.variables)
    if len(digits) != variable_count:
        return (False,) * variable_count
    return tuple(digit == "1" for digit in digits)


def solved(link: Link, gadget: Gadget) -> Result:
    """Solve the gadget as a scheduling instance, without any knowledge of the formula."""
    return link.solved(Request(gadget.instance, time_limit=TIME_LIMIT))


def _draw_every_assignment(
    gadget: Gadget, part: Focus | None, first_assignment: Sequence[bool]
) -> dict[str, Any]:
    """Return slide data with a frame for each truth assignment, in which clicks flip variables.

    Bit v of a frame's index is the value of variable v.
    """
    variables = range(len(first_assignment))
    stills = []
    for index in range(2 ** len(variables)):
        assignment = [bool(index & (1 << variable)) for variable in variables]
        stills.append(draw_assignment(gadget, part, assignment))
    # A slide cannot open a part of an overview, so that click flips the variable as well.
    stills[0].legend = stills[0].legend.replace("or clause to open its part", "to flip it")

    def jumps_from(index: int) -> dict[Pick, int]:
        jumps = {}
        for variable in variables:
            flipped_index = index ^ (1 << variable)
            jumps[Pick("flip", variable)] = flipped_index
            jumps[Pick("open", str(Focus("variable", variable)))] = flipped_index
        return jumps

    first_index = sum(value << variable for variable, value in enumerate(first_assignment))
    return join_stills(stills, first_index, jumps_from)


def picture_of_gadget(link: Link, gadget: Gadget) -> Picture:
    """Return the picture that the link selects of this gadget.

    Raises:
        NotApplicable: Every part of the gadget is too large to draw.
    """
    if objection := too_large_to_draw(gadget):
        raise NotApplicable(objection)
    view_name = view(link, gadget)
    part = focus(link, gadget)
    offline = None
    if view_name == "flip":
        assignment = values(link, gadget)
        board = draw_assignment(gadget, part, assignment)
        if len(assignment) <= MAX_VARIABLES_TO_FLIP_ON_A_SLIDE:
            offline = partial(_draw_every_assignment, gadget, part, assignment)
    elif view_name == "walk":
        sat_answer = gadget.reduction.source.answer(gadget.formula)
        board = draw_walk(gadget, part, sat_answer.values, solved(link, gadget))
    elif view_name == "solve":
        sat_answer = gadget.reduction.source.answer(gadget.formula)
        board = draw_solution(gadget, part, sat_answer, solved(link, gadget))
    elif view_name == "repair":
        assert isinstance(gadget, RingGadget)
        board = draw_repair(gadget, part, link.get(SEED))
    else:
        assert isinstance(gadget, UniformGadget)
        board = draw_equal_speeds(gadget, drawable_focus(gadget, part))
    is_ours = gadget.reduction.kind == "any-cnf" or not isinstance(gadget, RingGadget)
    notice = f"This reduction is {OURS}." if is_ours else ""
    return Picture(board, notice=notice, offline=offline)


def picture(link: Link) -> Picture:
    """Return the selected picture of the link's gadget."""
    link.open_with(OPENING)
    return picture_of_gadget(link, chosen_gadget(link))

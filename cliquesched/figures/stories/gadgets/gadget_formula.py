"""This module draws the variables and clauses of a formula, for all pictures of gadgets.

Where a function takes `failed_clauses`, None means that the picture must not reveal which clauses
hold, as in an exercise.
"""

from cliquesched.drawing.geometry import Area, Point
from cliquesched.drawing.shapes import Box, Pick, Shapes, box, label, linked
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import USUAL_FONT_SIZE, NameList, in_full, text_width
from cliquesched.drawing.typesetting import mark_formula
from cliquesched.gadgets.gadget import Gadget

VARIABLE_FONT_SIZE = 15
VARIABLE_HEIGHT = 28
VARIABLE_PADDING = 14
MIN_VARIABLE_WIDTH = 78
MAX_VARIABLE_WIDTH = 104

# These lay out the line with the formula at the top of a picture.
FORMULA_HEIGHT = 24
CLAUSE_PADDING = 4
MAX_CLAUSE_WIDTH = 400
# The sign ∧ stands in the gap between two clauses.
CLAUSE_GAP = 18
# The end of the line is reserved for the number of clauses that do not fit.
REMAINDER_WIDTH = 100


def typeset_name(name: str) -> str:
    """Typeset the name of a gadget's job, machine or clique, such as `j^T[x,1]`.

    What stands in brackets comes from the user's formula, and remains plain text.
    """
    head, bracket, rest = name.partition("[")
    symbol = head[0]
    script = head[1:].removeprefix("^")
    if script.isdigit():
        symbol += f"_{{{script}}}"
    elif script:
        symbol += f"^{{{script}}}"
    return mark_formula(symbol) + bracket + rest


def truth_text(value: bool) -> str:
    return "true" if value else "false"


def variable_of(literal: int) -> int:
    """Return the index of the literal's variable."""
    return abs(literal) - 1


def draw_variable(
    variable: int, names: NameList, centre: Point, value_text: str, flippable: bool
) -> Box:
    """Draw a box such as "x = true". A click flips the variable, or else highlights its shapes."""
    details = linked(Pick("variable", variable))
    details |= {"styles": [Style.LIT], "layer": 3}
    if flippable:
        details |= {
            "pick": Pick("flip", variable),
            "tip": f"Flip {names[variable].text}",
            "is_set": value_text == "true",
        }
    text = (names[variable], f" = {value_text}")
    needed_width = text_width(in_full(text), VARIABLE_FONT_SIZE) + VARIABLE_PADDING
    width = max(MIN_VARIABLE_WIDTH, min(MAX_VARIABLE_WIDTH, needed_width))
    area = Area.around(centre, width, VARIABLE_HEIGHT)
    return box(area, text, size=VARIABLE_FONT_SIZE, radius=VARIABLE_HEIGHT // 2, **details)


def _clause_text(gadget: Gadget, clause: int) -> str:
    """Return a disjunction, or "2 of x, y, z" if an exact number of literals must be true."""
    formula = gadget.formula
    literals = formula.clauses[clause]
    required = gadget.reduction.source.get_required_true_count(formula, clause)
    if required:
        return f"{required} of {', '.join(map(formula.literal_text, literals))}"
    return formula.clause_text(literals)


def draw_clause(
    gadget: Gadget,
    clause: int,
    area: Area,
    failed_clauses: list[int] | None,
    with_name: bool = True,
) -> Box:
    """Draw a clause and mark whether it holds. If its literals do not fit, show only its name."""
    name = gadget.clause_names[clause]
    literals_text = _clause_text(gadget, clause)
    anonymous_text = f"({literals_text})"
    styles = []
    verdict = ""
    if failed_clauses is not None and clause in failed_clauses:
        name = f"✗ {name}"
        anonymous_text += " ✗"
        styles = [Style.FAILS]
        verdict = "\nfails"
    elif failed_clauses is not None:
        name = f"✓ {name}"
        styles = [Style.HOLDS]
        verdict = "\nholds"
    named_text = f"{name}: {literals_text}"

    literals = gadget.formula.clauses[clause]
    variable_tags = [Pick("variable", variable_of(literal)) for literal in literals]
    details = linked(Pick("clause", clause), *variable_tags)
    details |= {"tip": named_text + verdict, "styles": styles}
    text = named_text if with_name else anonymous_text
    return box(area, text, radius=5, otherwise=name, **details)


def _fit_clauses(gadget: Gadget, clauses: list[int], width: float) -> dict[int, float]:
    """Return the width of each of the first clauses, for as long as they fit into the line."""
    widths = {}
    room = width - REMAINDER_WIDTH
    for clause in clauses:
        # Every clause has room for the mark of failure, so that its width never changes.
        longest_text = f"({_clause_text(gadget, clause)}) ✗"
        clause_width = min(
            MAX_CLAUSE_WIDTH, text_width(longest_text, USUAL_FONT_SIZE) + CLAUSE_PADDING
        )
        room = room - clause_width - CLAUSE_GAP
        if room < 0:
            break
        widths[clause] = clause_width
    return widths


def draw_formula(
    gadget: Gadget, clauses_in_view: list[int], failed_clauses: list[int] | None, width: float
) -> Shapes:
    """Draw as much of the formula as fits into one line at the top of a picture.

    The clauses in view get room first, then those that fail, and then the others. All that are
    drawn stand in the order of the formula.
    """
    clause_count = len(gadget.formula.clauses)
    by_priority = dict.fromkeys([*clauses_in_view, *(failed_clauses or ()), *range(clause_count)])
    widths = _fit_clauses(gadget, list(by_priority), width)
    shapes: Shapes = {}
    x = 0.0
    middle = FORMULA_HEIGHT // 2
    for position, clause in enumerate(sorted(widths)):
        if position > 0:
            shapes[f"and:{clause}"] = label((x - CLAUSE_GAP / 2, middle), "∧", unread=True)
        area = Area(x, 0, widths[clause], FORMULA_HEIGHT)
        shapes[f"formula:{clause}"] = draw_clause(
            gadget, clause, area, failed_clauses, with_name=False
        )
        x += widths[clause] + CLAUSE_GAP
    if len(widths) < clause_count:
        left = x - CLAUSE_GAP + CLAUSE_PADDING
        remainder = f"∧ {clause_count - len(widths):,} more"
        shapes["and:more"] = label((left, middle), remainder, anchor="start")
    return shapes

"""A gadget's variables, clauses and names, as all its pictures show them."""

from cliquesched.drawing.geometry import Area, Point
from cliquesched.drawing.shapes import Box, Pick, Shapes, box, label, linked
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import USUAL, NameList, in_full, text_width
from cliquesched.drawing.typesetting import math
from cliquesched.gadgets.gadget import Gadget


def typeset_name(name: str) -> str:
    """A job, machine or clique such as `j^T[x,1]`. What stands in brackets is the user's, and stays as it is."""
    head, bracket, rest = name.partition("[")
    letter, marks = head[0], head[1:].removeprefix("^")
    if marks:
        letter += f"_{{{marks}}}" if marks.isdigit() else f"^{{{marks}}}"
    return math(letter) + bracket + rest


def variable_box(variable: int, names: NameList, centre: Point, value: str, flippable: bool) -> Box:
    details = linked(Pick("variable", variable)) | {"styles": [Style.LIT], "layer": 3}
    if flippable:
        details |= {
            "pick": Pick("flip", variable),
            "tip": f"Flip {names[variable].text}",
            "is_set": value == "true",
        }
    text = names[variable], f" = {value}"
    width = max(78, min(104, text_width(in_full(text), 15) + 14))
    return box(Area.around(centre, width, 28), text, size=15, radius=14, **details)


def clause_body(gadget: Gadget, clause: int) -> str:
    formula, literals = gadget.formula, gadget.formula.clauses[clause]
    if wanted := gadget.reduction.source.true_literals_wanted(formula, clause):
        return f"{wanted} of {', '.join(map(formula.literal_text, literals))}"
    return formula.clause_text(literals)


def clause_box(
    gadget: Gadget, clause: int, area: Area, failed: list[int] | None, named: bool = True
) -> Box:
    """Without `failed`, nothing tells whether the clause holds."""
    name, body = gadget.clause_names[clause], clause_body(gadget, clause)
    styles: list[Style] = []
    if failed is not None:
        name, styles = (
            (f"✗ {name}", [Style.FAILS]) if clause in failed else (f"✓ {name}", [Style.HOLDS])
        )
    verdict = "" if failed is None else "\nfails" if clause in failed else "\nholds"
    variables = (Pick("variable", abs(literal) - 1) for literal in gadget.formula.clauses[clause])
    details = linked(Pick("clause", clause), *variables) | {
        "tip": f"{name}: {body}{verdict}",
        "styles": styles,
    }
    text = f"{name}: {body}" if named else f"({body}){' ✗' * (Style.FAILS in styles)}"
    return box(area, text, radius=5, otherwise=name, **details)


def formula_line(
    gadget: Gadget, first: list[int], failed: list[int] | None, width: float
) -> Shapes:
    """As many clauses as fit in a line: those that are `first`, then those that fail, then the others."""
    order = list(dict.fromkeys([*first, *(failed or ()), *range(len(gadget.formula.clauses))]))
    widths, room, shapes = {}, width - 100, Shapes()
    for clause in order:
        needed = min(400, text_width(f"({clause_body(gadget, clause)}) ✗", USUAL) + 4)
        if (room := room - needed - 18) < 0:
            break
        widths[clause] = needed
    x = 0.0
    for clause in sorted(widths):
        if x:
            shapes[f"and:{clause}"] = label((x - 9, 12), "∧", unread=True)
        shapes[f"formula:{clause}"] = clause_box(
            gadget, clause, Area(x, 0, widths[clause], 24), failed, named=False
        )
        x += widths[clause] + 18
    if len(widths) < len(order):
        shapes["and:more"] = label(
            (x - 14, 12), f"∧ {len(order) - len(widths):,} more", anchor="start"
        )
    return shapes

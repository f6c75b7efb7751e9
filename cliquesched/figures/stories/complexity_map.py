"""Draw the complexity map: a box for each problem class, coloured by its complexity.

An arrow runs from a special case to a more general class. The classes and their results come from
`theory/complexity.py`; this module only places and draws them.
"""

from cliquesched.drawing.geometry import Area, Point
from cliquesched.drawing.shapes import Label, Pick, Shapes, box, label, line, styles_where
from cliquesched.drawing.storyboard import KeyEntry, Storyboard, Subject
from cliquesched.drawing.styles import Style
from cliquesched.drawing.theme import DARK_INK, Paint
from cliquesched.model.instance import Instance
from cliquesched.model.wording import typeset
from cliquesched.theory.complexity import find_narrowest_class, misfit
from cliquesched.theory.problem_classes import ON_THE_MAP, PROBLEMS

STATUS_FILLS = {
    "polynomial": "#99ddcc",
    "NP-hard": "#f5c76b",
    "APX-hard": "#ee9977",
    "FPT": "#a6d4f2",
    "approximation": "#cdbbe8",
    "open": "#d9dce0",
}

# The classes are placed by hand, column by column from the top. A class must not stand to the
# left of one of its special cases, since arrows between columns are drawn from left to right.
COLUMNS = (
    (
        "close-times",
        "few-cliques",
        "identical",
        "two-uniform",
        "three-uniform",
        "fixed-speeds",
        "unit",
        "two-cliques",
    ),
    (
        "restricted-two-times",
        "clique-restricted",
        "few-sizes",
        "uniform",
        "two-unrelated",
        "copies",
        "two-cliques-three-times",
        "two-times",
    ),
    (
        "approximation",
        "fpt-approximation",
        "weighted-by-kinds",
        "weighted-by-clique",
        "unrelated",
        "weighted-by-machine",
        "three-speeds",
        "other-graphs",
    ),
)
# This maps the name of each class to its column and row.
PLACES = {
    name: (column, row) for column, names in enumerate(COLUMNS) for row, name in enumerate(names)
}

BOX_WIDTH = 244
BOX_HEIGHT = 46
COLUMN_PITCH = 270
ROW_PITCH = 67
MARGIN = 2
# The top margin has room for the marker of the user's instance above the first row.
TOP_MARGIN = 20
WIDTH = (len(COLUMNS) - 1) * COLUMN_PITCH + BOX_WIDTH + 2 * MARGIN
HEIGHT = TOP_MARGIN + (max(map(len, COLUMNS)) - 1) * ROW_PITCH + BOX_HEIGHT + MARGIN
TEXT_WIDTH = BOX_WIDTH - 4
NOTATION_FONT_SIZE = 15
# An arrow ends this far before its box.
ARROW_GAP = 2
# A vertical arrow runs this far right of the centre, clear of the marker of the user's instance.
VERTICAL_ARROW_OFFSET = 30
# An arrow from the side arrives at most this far above or below the centre of its box.
MAX_ARRIVAL_OFFSET = 21


def draw_complexity_map(instance: Instance | None, selected: str) -> Storyboard:
    """Draw the map, with the class named `selected` and its arrows highlighted.

    If an instance is given, the classes that contain it are ticked, and the narrowest is marked.
    """
    tick_legend = "✓ marks the classes that hold the instance. " if instance else ""
    legend = (
        f"An arrow runs from a special case to a more general one. {tick_legend}"
        "“Ours” is not peer-reviewed."
    )
    key = [KeyEntry(Paint(fill), status) for status, fill in STATUS_FILLS.items()]
    board = Storyboard("Complexity map", WIDTH, HEIGHT, legend=legend, key=key)
    for name in ON_THE_MAP:
        board.put(_draw_class(name, instance, is_selected=name == selected))
        board.put(_draw_arrows_from(name, selected))
    if instance:
        board.put({"home": _draw_instance_marker(instance)})
    return board.frame(subject=Subject(_box_area(selected)))


def _box_area(name: str) -> Area:
    column, row = PLACES[name]
    return Area(MARGIN + column * COLUMN_PITCH, TOP_MARGIN + row * ROW_PITCH, BOX_WIDTH, BOX_HEIGHT)


def _draw_class(name: str, instance: Instance | None, is_selected: bool) -> Shapes:
    """Draw the box of a class, with its three-field notation above its verdict."""
    problem = ON_THE_MAP[name]
    area = _box_area(name)
    x, y = area.centre
    pick = Pick("class", name)
    result = typeset(problem.result)
    verdict = problem.verdict
    if instance and name in PROBLEMS and not misfit(name, instance):
        verdict = f"✓ {verdict}"
    return {
        name: box(
            area,
            paint=Paint(STATUS_FILLS[problem.status]),
            radius=8,
            styles=styles_where(lit=is_selected),
            is_set=is_selected,
            pick=pick,
            tip=typeset(f"{problem.notation}\n{problem.result}"),
        ),
        f"{name}:problem": label(
            (x, y - 10),
            typeset(problem.notation),
            NOTATION_FONT_SIZE,
            room=TEXT_WIDTH,
            colour=DARK_INK,
            pick=pick,
            tip=result,
            unread=True,
        ),
        f"{name}:verdict": label(
            (x, y + 11), typeset(verdict), room=TEXT_WIDTH, colour=DARK_INK, pick=pick, tip=result
        ),
    }


def _draw_arrows_from(special: str, selected: str) -> Shapes:
    """Draw an arrow from the class `special` to each class that generalises it."""
    problem = ON_THE_MAP[special]
    shapes: Shapes = {}
    for general in problem.special_case_of:
        ends = _arrow_ends(_box_area(special), _box_area(general))
        styles = styles_where(medium=selected in (special, general))
        tip = typeset(f"{problem.notation} is a special case of {ON_THE_MAP[general].notation}")
        shapes[f"{special}>{general}"] = line(*ends, arrow=True, styles=styles, tip=tip)
    return shapes


def _arrow_ends(tail: Area, head: Area) -> tuple[Point, Point]:
    """Return the start and the end of an arrow between two boxes."""
    tail_x, tail_y = tail.centre
    if head.x != tail.x:
        # An arrow from higher up arrives higher, so that the heads at one box stay apart.
        head_y = head.centre[1]
        offset = (tail_y - head_y) / 10
        offset = max(-MAX_ARRIVAL_OFFSET, min(MAX_ARRIVAL_OFFSET, offset))
        return (tail.right, tail_y), (head.x - ARROW_GAP, head_y + offset)
    x = tail_x + VERTICAL_ARROW_OFFSET
    if head.y > tail_y:
        return (x, tail.bottom), (x, head.y - ARROW_GAP)
    return (x, tail.y), (x, head.bottom + ARROW_GAP)


def _draw_instance_marker(instance: Instance) -> Label:
    """Draw the marker above the narrowest class that contains the instance."""
    name = find_narrowest_class(instance)
    area = _box_area(name)
    tip = typeset(f"▼ your instance: {ON_THE_MAP[name].notation}")
    point = (area.x + 4, area.y - 11)
    return label(point, "▼ your instance", anchor="start", styles=[Style.ACCENT], tip=tip)

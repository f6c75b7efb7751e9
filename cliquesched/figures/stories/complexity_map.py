"""The complexity map: arrows run from special case to general case."""

from cliquesched.drawing.geometry import Area, Point
from cliquesched.drawing.shapes import Details, Pick, box, label, line, styles_where
from cliquesched.drawing.storyboard import KeyEntry, Storyboard, Subject
from cliquesched.drawing.styles import Style
from cliquesched.drawing.theme import DARK_INK, Paint
from cliquesched.model.instance import Instance
from cliquesched.model.wording import typeset
from cliquesched.theory.complexity import ON_THE_MAP, PROBLEMS, home_of, misfit

FILLS = {
    "polynomial": "#99ddcc",
    "NP-hard": "#f5c76b",
    "APX-hard": "#ee9977",
    "FPT": "#a6d4f2",
    "approximation": "#cdbbe8",
    "open": "#d9dce0",
}
NODE_WIDTH, NODE_HEIGHT, COLUMN, ROW = 244, 46, 270, 67
COLUMNS = (
    "close-times few-cliques identical two-uniform three-uniform fixed-speeds unit two-cliques",
    "restricted-two-times clique-restricted few-sizes uniform two-unrelated copies two-cliques-three-times two-times",
    "approximation fpt-approximation weighted-by-kinds weighted-by-clique unrelated weighted-by-machine three-speeds "
    "other-graphs",
)
PLACES = {
    name: (column, row)
    for column, names in enumerate(COLUMNS)
    for row, name in enumerate(names.split())
}


def _area(name: str) -> Area:
    column, row = PLACES[name]
    return Area(2 + column * COLUMN, 20 + row * ROW, NODE_WIDTH, NODE_HEIGHT)


def _arrow(special: Area, general: Area) -> tuple[Point, Point]:
    x, y = special.centre
    if general.x != special.x:  # Arrows into one box arrive at different heights.
        shift = max(-21, min(21, (y - general.centre[1]) / 10))
        return (special.right, y), (general.x - 2, general.centre[1] + shift)
    if general.y > y:
        return (x + 30, special.bottom), (x + 30, general.y - 2)
    return (x + 30, special.y), (x + 30, general.bottom + 2)


def complexity_map(instance: Instance | None, selected: str) -> Storyboard:
    marks = "✓ marks the classes that hold the instance. " if instance else ""
    board = Storyboard(
        "Complexity map",
        2 * COLUMN + NODE_WIDTH + 4,
        22 + 7 * ROW + NODE_HEIGHT,
        legend=f"An arrow runs from a special case to a more general one. {marks}“Ours” is not peer-reviewed.",
        key=[KeyEntry(Paint(fill), status) for status, fill in FILLS.items()],
    )
    for name, problem in ON_THE_MAP.items():
        area, room = _area(name), NODE_WIDTH - 4
        x, y = area.centre
        details: Details = {"pick": Pick("class", name), "tip": typeset(problem.result)}
        holds_it = instance and name in PROBLEMS and not misfit(name, instance)
        verdict = typeset(f"✓ {problem.verdict}" if holds_it else problem.verdict)
        paint, styles = Paint(FILLS[problem.status]), styles_where(lit=name == selected)
        tip = typeset(f"{problem.notation}\n{problem.result}")
        own: Details = {"styles": styles, "is_set": name == selected, "tip": tip}
        board.put(
            {
                name: box(area, paint=paint, radius=8, **details | own),
                f"{name}:problem": label(
                    (x, y - 10),
                    typeset(problem.notation),
                    15,
                    room=room,
                    colour=DARK_INK,
                    **details | {"unread": True},
                ),
                f"{name}:verdict": label(
                    (x, y + 11), verdict, room=room, colour=DARK_INK, **details
                ),
            }
        )
        for general in problem.special_case_of:
            styles = styles_where(medium=selected in (name, general))
            tip = typeset(f"{problem.notation} is a special case of {ON_THE_MAP[general].notation}")
            board.put(
                {
                    f"{name}>{general}": line(
                        *_arrow(area, _area(general)), arrow=True, styles=styles, tip=tip
                    )
                }
            )
    if instance:
        home = _area(home_of(instance))
        at, tip = (
            (home.x + 4, home.y - 11),
            typeset(f"▼ your instance: {ON_THE_MAP[home_of(instance)].notation}"),
        )
        board.put(
            {"home": label(at, "▼ your instance", anchor="start", styles=[Style.ACCENT], tip=tip)}
        )
    return board.frame(subject=Subject(_area(selected)))

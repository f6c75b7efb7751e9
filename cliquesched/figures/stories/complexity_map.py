"""The complexity map: arrows run from special case to general case."""

from typing import Any

from cliquesched.drawing.storyboard import Area, Storyboard, box, label, line
from cliquesched.drawing.theme import Paint
from cliquesched.model.instance import Instance
from cliquesched.model.wording import typeset
from cliquesched.teaching.complexity import PROBLEMS, home_of, misfit

FILLS = {"polynomial": "#99ddcc", "NP-hard": "#f5c76b", "APX-hard": "#ee9977", "FPT": "#a6d4f2", "open": "#d9dce0"}
NODE_WIDTH, NODE_HEIGHT, COLUMN, ROW = 232, 50, 278, 76
# (column, row)
PLACES = {
    "close-times": (0, 0),
    "few-cliques": (0, 1),
    "identical": (0, 2),
    "unit": (0, 3),
    "two-cliques": (0, 4.5),
    "restricted-two-times": (1, 0),
    "clique-restricted": (1, 1),
    "uniform": (1, 2),
    "copies": (1, 3),
    "two-cliques-three-times": (1, 4),
    "two-times": (1, 5),
    "few-sizes": (1, 6),
    "weighted-by-clique": (2, 2),
    "unrelated": (2, 3.5),
    "weighted-by-machine": (2, 5),
}


def _area(name: str) -> Area:
    column, row = PLACES[name]
    return Area(3 + column * COLUMN + 12 * (column == 2), 20 + row * ROW, NODE_WIDTH, NODE_HEIGHT)


def complexity_map(instance: Instance, selected: str) -> Storyboard:
    legend = (
        "An arrow runs from a special case to a more general one. ✓ marks the classes that hold the current instance."
    )
    board = Storyboard("Complexity map", 2 * COLUMN + NODE_WIDTH + 18, 24 + 6 * ROW + NODE_HEIGHT, legend=legend)
    home = home_of(instance)
    for name, problem in PROBLEMS.items():
        area = _area(name)
        pick: dict[str, Any] = {"pick": name, "tip": problem.result}
        x, y = area.centre
        tick = "" if misfit(name, instance) else "✓ "
        board.put(
            {
                name: box(area, paint=Paint(FILLS[problem.status]), radius=8, cls="lit" * (name == selected), **pick),
                f"{name}:problem": label((x, y - 10), typeset(problem.notation), 14, cls="bold", ink="#111111", **pick),
                f"{name}:verdict": label((x, y + 10), tick + typeset(problem.verdict), 13, ink="#111111", **pick),
            }
        )
        if name == home:
            board.put({"home": label((area.x + 4, area.y - 11), "▼ your instance", 14, "start", cls="accent")})
        for general in problem.special_case_of:
            other = _area(general)
            if other.x == area.x:
                ends = (
                    [(x + 30, area.bottom), (x + 30, other.y - 2)]
                    if other.y > y
                    else [(x + 30, area.y), (x + 30, other.bottom + 2)]
                )
            else:  # Arrows into one box arrive at different heights.
                ends = [
                    (area.right, y),
                    (other.x - 2, other.centre[1] + max(-22, min(22, (y - other.centre[1]) / 8.5))),
                ]
            board.put(
                {f"{name}>{general}": line(*ends, arrow=True, cls="medium" if selected in (name, general) else "")}
            )
    for place, (status, fill) in enumerate(FILLS.items()):
        chip = Area(3 + place % 3 * 79, 20 + 6 * ROW - 4 + place // 3 * 28, 74, 23)
        board.put({f"key:{status}": box(chip, status, Paint(fill), 12, 11)})
    return board.frame()

"""An n-fold program's solution, brick by brick beside the Gantt chart."""

from cliquesched.algorithms.algorithm import StatedProgram
from cliquesched.algorithms.mip.linear_form import NFoldFormulation
from cliquesched.algorithms.paper.job_kinds import Kinds
from cliquesched.algorithms.paper.nfold_configurations import EMPTY, ConfigurationsFormulation
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Pick, Shapes, box, heading, label, linked, styles_where
from cliquesched.drawing.storyboard import WIDE, Storyboard
from cliquesched.drawing.text import InstanceNames, NameList, Text, in_full
from cliquesched.drawing.theme import clique_paints
from cliquesched.figures.stories.gantt_scene import LANE_HEIGHT, GanttScene, name_margin
from cliquesched.model.schedule import Schedule

MAX_BRICKS, MAX_CHIPS = 12, 8
# A label, a shorter one, and the clique whose colour it has.
Chip = tuple[Text, Text, int | None]


def _chips(
    chosen: list[tuple[int, ...]], names: InstanceNames, are_slots: bool, by_clique: bool
) -> list[Chip]:
    """From the indices of a brick's variables x that are 1."""
    chips: list[Chip]
    if are_slots:
        slots = chosen[0][1:]
        chips = [
            ("empty", "–", None) if k == EMPTY else (names.cliques[k], names.cliques[k], k)
            for k in slots
        ]
    elif by_clique:
        chips = [
            ((f"kind {j + 1} on ", names.machines[i]), (f"{j + 1}, ", names.machines[i]), k)
            for j, k, i in chosen
        ]
    else:
        chips = [
            ((names.cliques[k], f": kind {j + 1}"), (names.cliques[k], f": {j + 1}"), k)
            for j, k, _ in chosen
        ]
    if len(chips) > MAX_CHIPS:
        rest = f"+{len(chips) - MAX_CHIPS + 1}"
        chips[MAX_CHIPS - 1 :] = [(rest, rest, None)]
    return chips


def bricks_picture(
    program: StatedProgram, schedule: Schedule, formulation: NFoldFormulation, first_brick: int = 0
) -> Storyboard:
    """Each chip is a job, as its brick's variables describe it."""
    instance, arrays, nfold = schedule.instance, formulation.arrays, formulation.nfold
    values, names, kinds = formulation.encode(schedule), InstanceNames(instance), len(Kinds(arrays))
    titles, paints = program.brick_titles(instance), clique_paints(instance)
    by_clique, are_slots = (
        program.bricks == "cliques",
        isinstance(formulation, ConfigurationsFormulation),
    )
    bricks = range(first_brick, min(first_brick + MAX_BRICKS, nfold.n))
    machines = range(min(arrays.m, 2 * MAX_BRICKS)) if by_clique else bricks
    pitch = max(24, min(40, 150 / len(bricks)))
    height = 48 + max(pitch * len(bricks), LANE_HEIGHT * len(machines))
    left, right = Area(0, 0, 640, height), Area(660, 0, WIDE - 660, height)
    board = Storyboard(
        "The solution brick by brick", WIDE, height, legend="Click a brick to find its jobs."
    )
    board.parts = {"gantt": "^gantt", "bricks": ""}
    title = "Bricks: the variables x that are 1, and the loads z"
    if are_slots:
        title = "Bricks: the configuration with x = 1, layer by layer"
    shapes: Shapes = {"bricks": heading(left, title), "gantt": heading(right, "Gantt chart")}
    margin, title_names = (
        name_margin((titles[brick] for brick in bricks), max_name_width=80),
        NameList(titles),
    )
    for place, brick in enumerate(bricks):
        row, link = (
            Area(margin, 28 + place * pitch, left.width - margin, pitch - 4),
            linked(Pick("brick", brick)),
        )
        named = [
            (nfold.variables[column], int(values[column]))
            for column in range(brick * nfold.t, (brick + 1) * nfold.t)
        ]
        chips = _chips(
            [name.indices for name, value in named if value and name.symbol == "x"],
            names,
            are_slots,
            by_clique,
        )
        if loads := [str(value) for name, value in named if name.symbol == "z"]:
            groups = [loads[at : at + kinds] for at in range(0, len(loads), kinds)]
            whole, brief = (
                " | ".join(map(", ".join, groups)),
                " | ".join(f"…, {group[-1]}" for group in groups),
            )
            area, details = (
                row.inset(left=row.width * 0.78) if chips else row,
                link | {"tip": f"z = {whole}"[:400]},
            )
            shapes[f"z:{brick}"] = box(area, f"z = {whole}", otherwise=f"z = {brief}", **details)
        width = min(130, row.width * (0.77 if loads else 1) / max(1, len(chips)))
        for slot, (text, shorter, clique) in enumerate(chips):
            area = row._replace(x=row.x + slot * width, width=width - 3)
            paint = None if clique is None else paints[clique]
            details = link | {"tip": in_full(text), "styles": styles_where(ghost=paint is None)}
            shapes[f"chip:{brick}:{slot}"] = box(area, text, paint, otherwise=shorter, **details)
        at = margin - 7, row.centre[1]
        shapes[f"name:{brick}"] = label(
            at, title_names[brick], anchor="end", room=margin - 8, **link
        )
        board.picks[Pick("brick", brick)] = f"Brick {titles[brick]}"
    gantt = GanttScene(instance, names, right.inset(top=26), int(schedule.end.max()), machines)
    owner = arrays.clique if by_clique else schedule.machine_of
    board.put(
        shapes
        | gantt.axes()
        | gantt.schedule(schedule, lambda job: linked(Pick("brick", int(owner[job]))))
    )
    return board.frame()

"""An instance at a glance: its cliques as graphs, and who may run where."""

import math
from itertools import combinations

from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Pick, Shapes, box, heading, label, line, linked, styles_where
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import NameList
from cliquesched.drawing.theme import Paint, clique_paints
from cliquesched.figures.stories.gantt_scene import name_margin
from cliquesched.model.feasibility import HallSet
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown

WIDTH = 380
CLIQUES_A_ROW, MAX_CLIQUES, MAX_DOTS, CLIQUE_HEIGHT = 5, 10, 10, 86
MAX_JOBS, MAX_MACHINES, NARROWEST_CELL = 40, 20, 30


def _part(shown_count: int, total: int, noun: str) -> str:
    return f"{shown_count} of {total:,} {noun}" if shown_count < total else ""


def instance_picture(instance: Instance, hall_set: HallSet | None) -> Storyboard:
    """The jobs and machines of a Hall set come first, and are marked."""
    arrays, paints = instance.arrays, clique_paints(instance)
    blocked = hall_set or HallSet((), ())
    first = [int(arrays.clique[job]) for job in blocked.jobs[:1] if arrays.n > MAX_JOBS]
    cliques = list(dict.fromkeys([*first, *range(min(arrays.b, MAX_JOBS))]))
    members = {clique: (arrays.clique == clique).nonzero()[0].tolist() for clique in cliques}
    shapes = _cliques(
        instance, {clique: members[clique] for clique in cliques[:MAX_CLIQUES]}, paints
    )
    top = 30 + CLIQUE_HEIGHT * math.ceil(min(len(cliques), MAX_CLIQUES) / CLIQUES_A_ROW)
    jobs = [job for clique in cliques for job in members[clique][:MAX_JOBS]][:MAX_JOBS]
    pitch = max(18, min(24, 240 / max(len(jobs), 1)))
    area = Area(0, top, WIDTH, 42 + pitch * len(jobs))
    shapes |= _matrix(instance, jobs, paints, area, blocked)
    width = max(WIDTH, *(shape.bounds.right for shape in shapes.values()))
    board = Storyboard(
        "The cliques, and who may run where", width, area.bottom + 4, window_width=WIDTH
    )
    board.clash_means = "in the Hall set"
    board.parts = {"cliques": "^(cliques|dot|edge|name)", "times": ""}
    board.put(shapes)
    return board.frame()


def _cliques(instance: Instance, members: dict[int, list[int]], paints: list[Paint]) -> Shapes:
    part = _part(len(members), instance.arrays.b, "shown")
    title = f"Cliques ({part})" if part else "Cliques: joined jobs may not share a machine"
    shapes: Shapes = {"cliques": heading(Area(0, 0, WIDTH, 0), title)}
    cell = WIDTH / max(3, min(CLIQUES_A_ROW, len(members)))
    names = NameList(instance.clique_names[clique] for clique in members)
    for place, (clique, jobs) in enumerate(members.items()):
        x, y = (place % CLIQUES_A_ROW + 0.5) * cell, 56 + place // CLIQUES_A_ROW * CLIQUE_HEIGHT
        link, name = linked(Pick("clique", clique)), instance.clique_names[clique]
        shapes[f"name:{clique}"] = label(
            (x, y + 41), names[place], room=cell - 4, **link | {"unread": True}
        )
        if len(jobs) > MAX_DOTS:
            disc, count = Area.around((x, y), 60, 60), f"{len(jobs):,}"
            link["tip"] = f"{name}: {count} jobs"
            shapes[f"many:{clique}"] = box(
                disc, f"{count} jobs", paints[clique], radius=30, otherwise=count, **link
            )
            continue
        reach, turn = (23 if len(jobs) > 1 else 0), 2 * math.pi / len(jobs)
        at = {
            job: (x + reach * math.sin(turn * i), y - reach * math.cos(turn * i))
            for i, job in enumerate(jobs)
        }
        for one, other in combinations(jobs, 2):
            shapes[f"edge:{one}:{other}"] = line(at[one], at[other], tags=link["tags"], unread=True)
        diameter = 15 if len(jobs) < 7 else 11
        for job in jobs:
            dot = Area.around(at[job], diameter, diameter)
            link["tip"] = (
                f"{instance.jobs[job].id} of clique {name}" if instance.jobs[job].clique else name
            )
            shapes[f"dot:{job}"] = box(dot, "", paints[clique], radius=8, **link)
    return shapes


def _matrix(
    instance: Instance, jobs: list[int], paints: list[Paint], area: Area, blocked: HallSet
) -> Shapes:
    arrays = instance.arrays
    machines = sorted(list(dict.fromkeys([*blocked.machines, *range(arrays.m)]))[:MAX_MACHINES])
    parts = ", ".join(
        filter(
            None, [_part(len(jobs), arrays.n, "jobs"), _part(len(machines), arrays.m, "machines")]
        )
    )
    shapes: Shapes = {
        "matrix": heading(
            area, f"Times ({parts})" if parts else "Who may run where, and for how long"
        )
    }
    job_names = NameList(instance.jobs[job].id for job in jobs)
    machine_names = NameList(instance.machines[machine] for machine in machines)
    margin = name_margin(instance.jobs[job].id for job in jobs)
    weighed = any(instance.jobs[job].weight != 1 for job in jobs)
    grid = area.inset(left=margin, top=42, right=52 if weighed else 3)
    narrowest = NARROWEST_CELL if machine_names.widest() <= NARROWEST_CELL else 46
    width, pitch = (
        max(narrowest, min(80, grid.width / len(machines))),
        grid.height / max(len(jobs), 1),
    )
    weight_x = grid.x + width * len(machines) + 26
    if weighed:
        shapes["weights"] = label((weight_x, grid.y - 10), "weight", unread=True)
    for column, machine in enumerate(machines):
        at, styles = (
            (grid.x + (column + 0.5) * width, grid.y - 10),
            styles_where(alert=machine in blocked.machines),
        )
        shapes[f"machine:{machine}"] = label(
            at, machine_names[column], room=width - 2, styles=styles, unread=not styles
        )
    for row, job in enumerate(jobs):
        name, clique, stuck = instance.jobs[job].id, int(arrays.clique[job]), job in blocked.jobs
        link, y = linked(Pick("clique", clique)), grid.y + (row + 0.5) * pitch
        marked = link | {"styles": styles_where(alert=stuck)}
        shapes[f"job:{job}"] = label(
            (grid.x - 7, y), job_names[row], anchor="end", room=margin - 8, **marked
        )
        if weighed:
            weight = shown(instance.jobs[job].weight)
            shapes[f"weight:{job}"] = label(
                (weight_x, y), weight, room=48, **link | {"tip": f"weight {weight}"}
            )
        for column, machine in enumerate(machines):
            cell = Area(grid.x + column * width, grid.y + row * pitch, width, pitch).grown(-1)
            where = instance.machines[machine]
            if arrays.allowed[job, machine]:
                time = shown(arrays.real_time(arrays.times[job, machine]))
                details = link | {
                    "tip": f"{name} takes {time} on {where}",
                    "styles": styles_where(clash=stuck),
                }
                shapes[f"cell:{job}:{machine}"] = box(cell, time, paints[clique], **details)
            else:
                details = link | {"tip": f"{name} may not run on {where}", "styles": [Style.GHOST]}
                shapes[f"cell:{job}:{machine}"] = box(cell, "∞", **details)
    return shapes

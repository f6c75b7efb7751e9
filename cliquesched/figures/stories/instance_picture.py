"""An instance at a glance: its cliques as graphs, and who may run where."""

import math
from itertools import combinations

from cliquesched.drawing.storyboard import Area, Shapes, Storyboard, box, heading, label, line, linked
from cliquesched.drawing.theme import Paint, clique_paints
from cliquesched.figures.stories.gantt_scene import name_margin
from cliquesched.model.feasibility import HallSet
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown

WIDTH = 400
CLIQUES_A_ROW, MOST_CLIQUES, MOST_DOTS = 5, 10, 10
MOST_JOBS, MOST_MACHINES = 40, 20


def _part(shown_count: int, total: int, noun: str) -> str:
    return f"{shown_count} of {total:,} {noun}" if shown_count < total else ""


def instance_picture(instance: Instance, hall_set: HallSet | None) -> Storyboard:
    """The jobs and machines of a Hall set come first, and are marked."""
    arrays, paints = instance.arrays, clique_paints(instance)
    blocked = hall_set or HallSet((), ())
    first = [int(arrays.clique[job]) for job in blocked.jobs[:1] if arrays.n > MOST_JOBS]
    cliques = list(dict.fromkeys([*first, *range(min(arrays.b, MOST_JOBS))]))
    members = {clique: (arrays.clique == clique).nonzero()[0].tolist() for clique in cliques}
    shapes = _cliques(instance, {clique: members[clique] for clique in cliques[:MOST_CLIQUES]}, paints)
    top = 30 + 84 * math.ceil(min(len(cliques), MOST_CLIQUES) / CLIQUES_A_ROW)
    jobs = [job for clique in cliques for job in members[clique][:MOST_JOBS]][:MOST_JOBS]
    pitch = max(15, min(24, 240 / max(len(jobs), 1)))
    area = Area(0, top, WIDTH, 42 + pitch * len(jobs))
    board = Storyboard("The cliques, and who may run where", WIDTH, area.bottom + 4)
    board.put(shapes | _matrix(instance, jobs, paints, area, blocked))
    return board.frame()


def _cliques(instance: Instance, members: dict[int, list[int]], paints: list[Paint]) -> Shapes:
    part = _part(len(members), instance.arrays.b, "shown")
    title = f"Cliques ({part})" if part else "Cliques: joined jobs may not share a machine"
    shapes = {"cliques": heading(Area(0, 0, WIDTH, 0), title)}
    cell = WIDTH / CLIQUES_A_ROW
    for place, (clique, jobs) in enumerate(members.items()):
        x, y = (place % CLIQUES_A_ROW + 0.5) * cell, 56 + place // CLIQUES_A_ROW * 84
        link = linked(f"clique:{clique}")
        shapes[f"name:{clique}"] = label((x, y + 40), instance.clique_names[clique], width=cell - 4, **link)
        if len(jobs) > MOST_DOTS:
            shapes[f"many:{clique}"] = box(
                Area.around((x, y), 58, 58), f"{len(jobs):,} jobs", paints[clique], 12, 29, **link
            )
            continue
        reach, turn = (23 if len(jobs) > 1 else 0), 2 * math.pi / len(jobs)
        at = {job: (x + reach * math.sin(turn * i), y - reach * math.cos(turn * i)) for i, job in enumerate(jobs)}
        for one, other in combinations(jobs, 2):
            shapes[f"edge:{one}:{other}"] = line(at[one], at[other], tags=link["tags"])
        for job in jobs:
            dot = Area.around(at[job], *[15 if len(jobs) < 7 else 11] * 2)
            shapes[f"dot:{job}"] = box(dot, "", paints[clique], radius=8, tip=instance.jobs[job].id, **link)
    return shapes


def _matrix(instance: Instance, jobs: list[int], paints: list[Paint], area: Area, blocked: HallSet) -> Shapes:
    arrays = instance.arrays
    machines = sorted(list(dict.fromkeys([*blocked.machines, *range(arrays.m)]))[:MOST_MACHINES])
    parts = ", ".join(filter(None, [_part(len(jobs), arrays.n, "jobs"), _part(len(machines), arrays.m, "machines")]))
    shapes = {"matrix": heading(area, f"Times ({parts})" if parts else "Who may run where, and for how long")}
    margin = name_margin((instance.jobs[job].id for job in jobs), most=110)
    weighed = any(instance.jobs[job].weight != 1 for job in jobs)
    grid = area.inset(left=margin, top=42, right=52 if weighed else 3)
    width, pitch = min(80, grid.width / len(machines)), grid.height / max(len(jobs), 1)
    weight_x = grid.x + width * len(machines) + 26
    if weighed:
        shapes["weights"] = label((weight_x, grid.y - 10), "weight")
    for column, machine in enumerate(machines):
        at, cls = (grid.x + (column + 0.5) * width, grid.y - 10), "alert" if machine in blocked.machines else ""
        shapes[f"machine:{machine}"] = label(
            at, instance.machines[machine], 13 if width > 34 else 10, width=width, cls=cls
        )
    for row, job in enumerate(jobs):
        name, clique, stuck = instance.jobs[job].id, arrays.clique[job], job in blocked.jobs
        link = linked(f"clique:{clique}")
        at = (grid.x - 7, grid.y + (row + 0.5) * pitch)
        shapes[f"job:{job}"] = label(at, name, 13, "end", margin - 9, cls="alert" if stuck else "", **link)
        if weighed:
            shapes[f"weight:{job}"] = label((weight_x, at[1]), shown(instance.jobs[job].weight), width=48, **link)
        for column, machine in enumerate(machines):
            cell = Area(grid.x + column * width, grid.y + row * pitch, width, pitch).inset(1, 1, 1, 1)
            where = instance.machines[machine]
            if arrays.allowed[job, machine]:
                time = shown(arrays.real_time(arrays.times[job, machine]))
                tip = f"{name} takes {time} on {where}"
                shape = box(cell, time, paints[clique], 13, tip=tip, cls="clash" if stuck else "", **link)
            else:
                shape = box(cell, "∞", size=13, tip=f"{name} may not run on {where}", cls="ghost", **link)
            shapes[f"cell:{job}:{machine}"] = shape
    return shapes

"""The two-dimensional Gantt chart as a picture to save: a job is a rectangle whose area is its share of the cost."""

from collections.abc import Sequence

import numpy as np

from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Shapes, box, label, line
from cliquesched.drawing.storyboard import BESIDE_CODE, Storyboard
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import InstanceNames
from cliquesched.drawing.theme import MAX_BARS, clique_paints
from cliquesched.figures.stories.gantt_scene import clique_key, round_ticks
from cliquesched.model.errors import NotApplicable
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule

HEIGHT = 280


def cost_picture(schedule: Schedule, machines: Sequence[int]) -> Storyboard:
    instance, arrays = schedule.instance, schedule.instance.arrays
    if np.isin(schedule.machine, machines).sum() > MAX_BARS:
        raise NotApplicable(f"A saved chart takes up to {MAX_BARS:,} jobs.")
    names, paints, shapes = InstanceNames(instance), clique_paints(instance), Shapes()
    horizon, tallest = (
        max(1, int(values.max(initial=0))) for values in (schedule.end, schedule.waiting_weight)
    )
    width, end = BESIDE_CODE / len(machines), float(arrays.real_time(horizon))
    for place, machine in enumerate(machines):
        plot, rows = (
            Area(place * width + 8, 26, width - 32, HEIGHT - 50),
            np.flatnonzero(schedule.machine == machine),
        )
        cost = shown(
            arrays.real_cost((arrays.weights[schedule.job[rows]] * schedule.end[rows]).sum())
        )
        title = names.machines[machine], f": area {cost}"
        shapes[f"title:{machine}"] = label(
            (plot.x, 10), title, anchor="start", room=plot.width, styles=[Style.BOLD]
        )
        shapes[f"axis:{machine}"] = line(
            (plot.x, plot.bottom), (plot.right, plot.bottom), unread=True
        )
        for tick in round_ticks(end, max(2, int(plot.width / 60))):
            at = plot.x + plot.width * tick / end, plot.bottom + 12
            shapes[f"tick:{machine}:{tick}"] = label(
                at, f"{tick:g}", styles=[Style.SOFT], unread=True
            )
        for row in rows.tolist():
            start, waiting = int(schedule.start[row]), int(schedule.waiting_weight[row])
            length = int(schedule.end[row]) - start
            height = plot.height * (waiting / tallest) if arrays.weight_unit else 0
            left, wide = (plot.width * (time / horizon) for time in (start, length))
            product = f"{shown(waiting * arrays.weight_unit)}×{shown(arrays.real_time(length))}"
            area, job = (
                Area(plot.x + left, plot.bottom - height, wide, height),
                int(schedule.job[row]),
            )
            tip = f"{instance.jobs[job].id}: {product}"
            shapes[f"job:{job}"] = box(
                area, product, paints[arrays.clique[job]], radius=0, otherwise="", tip=tip
            )
    legend = f"A job's width is its length, and its height the weight that waits. The cost is {shown(schedule.cost)}."
    board = Storyboard(
        "Why this cost", BESIDE_CODE, HEIGHT, legend=legend, key=clique_key(instance)
    )
    board.put(shapes)
    return board.frame()

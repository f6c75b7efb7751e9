"""An n-fold program's solution: brick by brick beside the Gantt chart, and the convex g_k."""

import math

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from cliquesched.algorithms.mip.linear_form import NFoldFormulation
from cliquesched.algorithms.paper.job_kinds import Kinds
from cliquesched.drawing.short_names import ShortNames
from cliquesched.drawing.storyboard import Area, Shapes, Storyboard, box, heading, label, linked
from cliquesched.drawing.theme import clique_paints, literal, styled
from cliquesched.figures.stories.gantt_scene import GanttScene, name_margin
from cliquesched.figures.stories.ip_names import brick_titles
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule

WIDTH, MOST_BRICKS, MOST_CHIPS = 1075, 12, 12


def bricks_picture(
    algorithm: str, schedule: Schedule, formulation: NFoldFormulation, first_brick: int = 0
) -> Storyboard:
    """Each chip is a job, as its brick's variables describe it."""
    instance, arrays, nfold = schedule.instance, formulation.arrays, formulation.nfold
    values = formulation.encode(schedule)
    titles, paints, kinds = brick_titles(instance, algorithm), clique_paints(instance), Kinds(arrays)
    by_clique, by_layers = algorithm == "nfold-by-clique", algorithm == "nfold-configurations"
    bricks = range(first_brick, min(first_brick + MOST_BRICKS, nfold.n))
    machines = range(min(arrays.m, 2 * MOST_BRICKS)) if by_clique else bricks
    pitch = max(24, min(40, 150 / len(bricks)))
    height = 46 + max(pitch * len(bricks), 13 * len(machines))
    left, right = Area(0, 0, 600, height), Area(630, 0, WIDTH - 630, height)
    board = Storyboard("The solution brick by brick", WIDTH, height, legend="Click a brick to find its jobs.")
    what = (
        "the configuration with x = 1, layer by layer" if by_layers else "the variables x that are 1, and the loads z"
    )
    shapes = {"bricks": heading(left, f"Bricks: {what}"), "gantt": heading(right, "Gantt chart")}
    margin = name_margin(titles[brick] for brick in bricks)
    for place, brick in enumerate(bricks):
        row, link = (
            Area(margin, 26 + place * pitch, left.width - margin, pitch).inset(0, 2, 0, 2),
            linked(f"brick:{brick}"),
        )
        columns = range(brick * nfold.t, (brick + 1) * nfold.t)
        named = [(nfold.variables[column], int(values[column])) for column in columns]
        chosen = [name.indices for name, value in named if value and name.symbol == "x"]
        if by_layers:
            chips = [(instance.clique_names[k], k) if k >= 0 else ("empty", None) for k in chosen[0][1:]]
        else:
            chips = [
                (
                    f"kind {kind + 1} on {instance.machines[i]}"
                    if by_clique
                    else f"{instance.clique_names[k]}: kind {kind + 1}",
                    k,
                )
                for kind, k, i in chosen
            ]
        loads = [str(value) for name, value in named if name.symbol == "z"]
        if loads:
            groups = [", ".join(loads[at : at + len(kinds)]) for at in range(0, len(loads), len(kinds))]
            area = row.inset(left=row.width * 0.72) if chips else row
            shapes[f"z:{brick}"] = box(
                area, f"z = {' | '.join(groups)}", size=13, tip=f"z = {' | '.join(groups)}"[:400], **link
            )
        if len(chips) > MOST_CHIPS:
            chips[MOST_CHIPS - 1 :] = [(f"+{len(chips) - MOST_CHIPS + 1}", None)]
        width = min(130, row.width * (0.71 if loads else 1) / max(1, len(chips)))
        for slot, (text, clique) in enumerate(chips):
            area, paint = (
                row._replace(x=row.x + slot * width, width=width - 3),
                None if clique is None else paints[clique],
            )
            shapes[f"chip:{brick}:{slot}"] = box(area, text, paint, 13, tip=text, cls="" if paint else "ghost", **link)
        shapes[f"name:{brick}"] = label((margin - 7, row.centre[1]), titles[brick], 13, "end", margin - 9, **link)
        board.picks[f"brick:{brick}"] = f"Brick {titles[brick]}"
    gantt = GanttScene(instance, right.inset(top=26), int(schedule.end.max()), machines)
    owner = arrays.clique if by_clique else schedule.machine_of
    bars: Shapes = gantt.schedule(schedule, lambda job: linked(f"brick:{owner[job]}"))
    board.put(shapes | gantt.axes() | bars)
    return board.frame()


def convex_plot(schedule: Schedule, formulation: NFoldFormulation) -> go.Figure:
    """For each clique, g_k with a mark at y[k,l] for each layer l. The marks' heights add up to the cost."""
    instance, nfold, real = schedule.instance, formulation.nfold, formulation.arrays.real_cost
    values, names = formulation.encode(schedule), ShortNames(instance.clique_names)
    paints, b = clique_paints(instance), formulation.arrays.b
    terms = [[column for column in nfold.convex if nfold.variables[column].indices[0] == k] for k in range(b)]
    totals = [shown(real(sum(nfold.convex[c](int(values[c])) for c in columns))) for columns in terms]
    titles = [
        f"{literal(names.fitted(name, 14))}: Σ g(y) = {total}"
        for name, total in zip(instance.clique_names, totals, strict=True)
    ]
    figure = make_subplots(cols=b, shared_yaxes=True, subplot_titles=titles, horizontal_spacing=0.03)
    top = 0.0
    for k, columns in enumerate(terms):
        g, size, at = nfold.convex[columns[0]], int(nfold.upper[columns[0]]), {"row": 1, "col": k + 1}
        heights, ys = [float(real(g(y))) for y in range(size + 1)], values[columns]
        line = {"color": paints[k].fill, "width": 3}
        figure.add_scatter(y=heights, mode="lines", line=line, hovertemplate="g(%{x}) = %{y}<extra></extra>", **at)
        marked = np.unique(ys).tolist()
        figure.add_scatter(
            x=marked,
            y=[heights[y] for y in marked],
            mode="markers+text",
            text=["ℓ = " + ", ".join(map(str, np.flatnonzero(ys == y) + 1)) for y in marked],
            textposition=["top left" if y else "bottom right" for y in marked],
            marker={"size": 13, "color": paints[k].fill, "line": {"color": "#33383f", "width": 1.5}},
            hovertemplate="%{text}: y = %{x}, g(y) = %{y}<extra></extra>",
            cliponaxis=False,
            **at,
        )
        figure.update_xaxes(title="y", dtick=math.ceil(size / 6), **at)
        top = max(top, heights[-1])
    figure.update_yaxes(range=[-0.25 * top, 1.25 * top or 1]).update_yaxes(title="g(y)", row=1, col=1)
    return styled(figure, 250, showlegend=False)

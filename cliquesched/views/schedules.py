"""The charts of a schedule that several pages show. Plotly is imported on use, since steps need none of it."""

from collections.abc import Mapping, Sequence
from functools import partial

from cliquesched.algorithms.registry import ALGORITHMS
from cliquesched.algorithms.solve import Request
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.drawing.theme import MAX_BARS
from cliquesched.figures.stories.cost_picture import cost_picture
from cliquesched.figures.stories.gantt_picture import gantt_picture, too_large_to_draw
from cliquesched.model.checker import clashing_jobs
from cliquesched.model.errors import NotApplicable
from cliquesched.model.numbers import shown
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import OURS, counted
from cliquesched.views.link import Link
from cliquesched.views.options import Toggle
from cliquesched.views.picture import Chart

MAX_LANES = 24
WITHOUT_CLIQUES = Toggle("without-cliques", "Also solve without cliques", False)


def cost_text(result: Result) -> str:
    remarks = [] if result.status == "optimal" else ["not proved optimal"]
    if result.algorithm in ALGORITHMS and ALGORITHMS[result.algorithm].is_ours:
        remarks.append(f"the algorithm is {OURS}")
    return shown(result.schedule.cost) + (f" ({'; '.join(remarks)})" if remarks else "")


def gantt_still(
    schedule: Schedule, machines: Sequence[int] | None = None, horizon: int = 0
) -> Storyboard:
    if objection := too_large_to_draw(schedule, machines):
        raise NotApplicable(objection)
    return gantt_picture(schedule, machines, horizon)


def gantt_chart(link: Link, result: Result) -> Chart:
    from cliquesched.figures.charts.gantt import plot_gantt

    schedule, names = result.schedule, result.schedule.instance.machines
    lanes = max(1, min(MAX_LANES, MAX_BARS * len(names) // max(1, 2 * len(schedule))))
    machines = link.group("gantt-machines", "Machines shown", names, lanes, offer_all=True)
    return Chart(
        "gantt",
        plot_gantt(schedule, machines),
        f"Cost: {cost_text(result)}",
        still=partial(gantt_still, schedule, machines),
    )


def gantt_charts(schedules: Mapping[str, tuple[str, Schedule]]) -> list[Chart]:
    """By name, each with its heading. They share a time axis."""
    from cliquesched.figures.charts.gantt import (
        FULL_WIDTH,
        HALF_WIDTH,
        plot_gantt,
        makespan,
        suits_half_width,
    )

    horizon, charts = max((makespan(schedule) for _, schedule in schedules.values()), default=1), []
    whole_horizon = max(
        (int(schedule.end.max(initial=0)) for _, schedule in schedules.values()), default=1
    )
    for name, (heading, schedule) in schedules.items():
        is_half_wide = len(schedules) > 1 and suits_half_width(schedule.instance)
        figure = plot_gantt(
            schedule, horizon=horizon, width=HALF_WIDTH if is_half_wide else FULL_WIDTH
        )
        charts.append(
            Chart(
                name,
                figure,
                heading,
                still=partial(gantt_still, schedule, None, whole_horizon),
                is_half_wide=is_half_wide,
            )
        )
    return charts


def free_result(link: Link, result: Result, limit: float) -> Result | None:
    """Without the cliques, where that differs and is wanted."""
    instance = result.schedule.instance
    if not instance.arrays.has_conflicts or (
        len(instance.jobs) > MAX_BARS // 10 and not link.get(WITHOUT_CLIQUES)
    ):
        return None
    return link.solved(Request(instance.without_cliques(), time_limit=limit))


def beside_free(link: Link, result: Result, limit: float) -> list[Chart]:
    """The schedule, and the optimum without cliques with its clashes marked."""
    if (free := free_result(link, result, limit)) is None:
        return [gantt_chart(link, result)]
    relaxed = Schedule.from_sequence(
        result.schedule.instance, free.schedule.job, free.schedule.machine
    )
    heading = f"Without cliques: {cost_text(free)} ({counted(len(clashing_jobs(relaxed)), 'job')} in a clash)"
    return gantt_charts(
        {
            "with-cliques": (f"With cliques: {cost_text(result)}", result.schedule),
            "without-cliques": (heading, relaxed),
        }
    )


def area_machines(link: Link, schedule: Schedule) -> range:
    from cliquesched.figures.charts.cost_area import MAX_MACHINES

    return link.group("area-machines", "Machines shown", schedule.instance.machines, MAX_MACHINES)


def cost_factor_name(schedule: Schedule) -> str:
    arrays = schedule.instance.arrays
    return (
        "position from the end"
        if not arrays.weighted and arrays.weight_unit == 1
        else "weight waiting"
    )


def cost_chart(link: Link, result: Result) -> Chart:
    from cliquesched.figures.charts.cost_area import plot_cost_area

    schedule = result.schedule
    caption = (
        f"A job delays itself and every later job on its machine, so it adds **{cost_factor_name(schedule)} × "
        f"length**: the area of its rectangle. The areas of all machines add up to {shown(schedule.cost)}."
    )
    machines, heading = area_machines(link, schedule), f"Cost: {cost_text(result)}"
    return Chart(
        "cost-area",
        plot_cost_area(schedule, machines),
        heading,
        caption,
        partial(cost_picture, schedule, machines),
    )

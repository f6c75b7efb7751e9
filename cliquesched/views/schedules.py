"""This module makes the charts of a schedule that several views share.

The chart modules are imported inside the functions, because Plotly is slow to import and the
pictures of an algorithm's steps do not need it.
"""

from collections.abc import Mapping, Sequence
from functools import partial

from cliquesched.algorithms.registry import ALGORITHMS
from cliquesched.algorithms.solve import Request
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.drawing.theme import MAX_BARS
from cliquesched.figures.stories.cost_picture import draw_cost_picture
from cliquesched.figures.stories.gantt_picture import draw_gantt_picture, too_large_to_draw
from cliquesched.model.checker import find_clashing_jobs
from cliquesched.model.errors import NotApplicable
from cliquesched.model.numbers import format_number
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import OURS, counted
from cliquesched.views.link import Link
from cliquesched.views.options import Toggle
from cliquesched.views.picture import Chart

# With more machines than this, the user can restrict a Gantt chart to a group of them.
MAX_MACHINES_IN_A_GROUP = 24
# An instance with more jobs than this is solved without its cliques only if the user asks.
MAX_JOBS_TO_SOLVE_TWICE = MAX_BARS // 10
WITHOUT_CLIQUES = Toggle("without-cliques", "Also solve without cliques", False)


def cost_text(result: Result) -> str:
    """Return the cost, with a remark if it is not proved optimal or if the algorithm is ours."""
    remarks = []
    if result.status != "optimal":
        remarks.append("not proved optimal")
    if result.algorithm in ALGORITHMS and ALGORITHMS[result.algorithm].is_ours:
        remarks.append(f"the algorithm is {OURS}")
    cost = format_number(result.schedule.cost)
    return f"{cost} ({'; '.join(remarks)})" if remarks else cost


def draw_gantt_still(
    schedule: Schedule, machines: Sequence[int] | None = None, horizon: int = 0
) -> Storyboard:
    """Draw a Gantt chart as a storyboard, or raise `NotApplicable` if it would be too large."""
    if objection := too_large_to_draw(schedule, machines):
        raise NotApplicable(objection)
    return draw_gantt_picture(schedule, machines, horizon)


def gantt_chart(link: Link, result: Result) -> Chart:
    """Return the result's Gantt chart. If it is large, an option selects the machines to show."""
    from cliquesched.figures.charts.gantt import plot_gantt

    schedule = result.schedule
    names = schedule.instance.machines
    # A group of this many machines has, on average, half of the jobs that a chart can show.
    machines_that_fit = MAX_BARS * len(names) // max(1, 2 * len(schedule))
    group_size = max(1, min(MAX_MACHINES_IN_A_GROUP, machines_that_fit))
    machines = link.choose_group(
        "gantt-machines", "Machines shown", names, group_size, offer_all=True
    )
    return Chart(
        "gantt",
        plot_gantt(schedule, machines),
        f"Cost: {cost_text(result)}",
        still=partial(draw_gantt_still, schedule, machines),
    )


def gantt_charts(panels: Mapping[str, tuple[str, Schedule]]) -> list[Chart]:
    """Return Gantt charts with equal time axes, given a heading and a schedule for each name."""
    from cliquesched.figures.charts.gantt import (
        FULL_WIDTH,
        HALF_WIDTH,
        makespan,
        plot_gantt,
        suits_half_width,
    )

    schedules = [schedule for _, schedule in panels.values()]
    # A Plotly chart takes its horizon as a real time, and a still as a number of time units.
    horizon = max((makespan(schedule) for schedule in schedules), default=1)
    horizon_in_units = max((int(schedule.end.max(initial=0)) for schedule in schedules), default=1)
    charts = []
    for name, (heading, schedule) in panels.items():
        is_half_wide = len(panels) > 1 and suits_half_width(schedule.instance)
        width = HALF_WIDTH if is_half_wide else FULL_WIDTH
        figure = plot_gantt(schedule, horizon=horizon, width=width)
        still = partial(draw_gantt_still, schedule, None, horizon_in_units)
        charts.append(Chart(name, figure, heading, still=still, is_half_wide=is_half_wide))
    return charts


def solve_without_cliques(link: Link, result: Result, time_limit: float) -> Result | None:
    """Solve the result's instance again without its cliques.

    Return None if no two jobs share a clique, or if the instance is large and the user has not
    asked for this.
    """
    instance = result.schedule.instance
    if not instance.arrays.has_conflicts:
        return None
    if len(instance.jobs) > MAX_JOBS_TO_SOLVE_TWICE and not link.get(WITHOUT_CLIQUES):
        return None
    return link.solved(Request(instance.without_cliques(), time_limit=time_limit))


def charts_with_and_without_cliques(link: Link, result: Result, time_limit: float) -> list[Chart]:
    """Return the result's Gantt chart and, if there is one, that of the result without cliques."""
    relaxed_result = solve_without_cliques(link, result, time_limit)
    if relaxed_result is None:
        return [gantt_chart(link, result)]
    # As a schedule of the original instance, it shows the cliques and their clashes.
    relaxed = Schedule.from_sequence(
        result.schedule.instance, relaxed_result.schedule.job, relaxed_result.schedule.machine
    )
    clashing = counted(len(find_clashing_jobs(relaxed)), "job")
    relaxed_heading = f"Without cliques: {cost_text(relaxed_result)} ({clashing} in a clash)"
    panels = {
        "with-cliques": (f"With cliques: {cost_text(result)}", result.schedule),
        "without-cliques": (relaxed_heading, relaxed),
    }
    return gantt_charts(panels)


def choose_area_machines(link: Link, schedule: Schedule) -> range:
    """Return the machines whose cost is drawn as an area. If there are many, the user chooses."""
    from cliquesched.figures.charts.cost_area import MAX_MACHINES

    names = schedule.instance.machines
    return link.choose_group("area-machines", "Machines shown", names, MAX_MACHINES)


def cost_factor_name(schedule: Schedule) -> str:
    """Return the name of the factor by which a job's processing time counts in the cost."""
    arrays = schedule.instance.arrays
    has_unit_weights = not arrays.weighted and arrays.weight_unit == 1
    return "position from the end" if has_unit_weights else "weight waiting"


def cost_chart(link: Link, result: Result) -> Chart:
    """Return the chart that shows the result's cost as an area, with a caption that explains it."""
    from cliquesched.figures.charts.cost_area import plot_cost_area

    schedule = result.schedule
    machines = choose_area_machines(link, schedule)
    caption = (
        "A job delays itself and every later job on its machine, so it adds "
        f"**{cost_factor_name(schedule)} × length**: the area of its rectangle. "
        f"The areas of all machines add up to {format_number(schedule.cost)}."
    )
    return Chart(
        "cost-area",
        plot_cost_area(schedule, machines),
        f"Cost: {cost_text(result)}",
        caption,
        still=partial(draw_cost_picture, schedule, machines),
    )

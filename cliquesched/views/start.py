"""This view shows the example on the Start page: one small schedule, with or without cliques."""

from dataclasses import replace
from functools import partial

from cliquesched.algorithms.solve import Request
from cliquesched.figures.charts.gantt import plot_gantt
from cliquesched.instances.samples import samples
from cliquesched.model.numbers import format_number
from cliquesched.model.schedule import Schedule
from cliquesched.service.linked_instance import FIRST_SAMPLE
from cliquesched.views.link import Link
from cliquesched.views.options import Number, Toggle
from cliquesched.views.picture import Chart, Picture
from cliquesched.views.schedules import draw_gantt_still

APART = Toggle("apart", "Keep cliques apart", True)
SPEED = Number("speed", "Speed of machine m1", 1, 1, 6, look="slider")
# The time axis ends here for all settings, so that it stays still while the user changes them.
HORIZON = 25


def schedules(link: Link) -> tuple[Schedule, Schedule]:
    """Return the schedule to show, and the best schedule that ignores the cliques.

    The two are the same unless the user keeps the cliques apart.
    """
    keeps_cliques_apart = link.get(APART)
    example = replace(samples()[FIRST_SAMPLE], speeds=(link.get(SPEED), 1, 1))
    without_cliques = link.solved(Request(example.without_cliques())).schedule
    # As a schedule of the example itself, it shows the cliques and their clashes.
    relaxed = Schedule.from_sequence(example, without_cliques.job, without_cliques.machine)
    if keeps_cliques_apart:
        return link.solved(Request(example)).schedule, relaxed
    return relaxed, relaxed


def picture(link: Link) -> Picture:
    """Return the Gantt chart of the example."""
    schedule, _ = schedules(link)
    chart = Chart(
        "gantt",
        plot_gantt(schedule, horizon=HORIZON),
        f"Cost: {format_number(schedule.cost)}",
        still=partial(draw_gantt_still, schedule),
    )
    return Picture(charts=[chart])

"""The Start page's live example."""

from dataclasses import replace
from functools import partial

from cliquesched.algorithms.solve import Request
from cliquesched.figures.charts.gantt import plot_gantt
from cliquesched.instances.samples import samples
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule
from cliquesched.service.linked_instance import FIRST_SAMPLE
from cliquesched.views.link import Link
from cliquesched.views.options import Number, Toggle
from cliquesched.views.picture import Chart, Picture
from cliquesched.views.schedules import gantt_still

APART = Toggle("apart", "Keep cliques apart", True)
SPEED = Number("speed", "Speed of machine m1", 1, 1, 6, look="slider")


def schedules(link: Link) -> tuple[Schedule, Schedule]:
    """The one that is shown, and the best without cliques."""
    is_apart, example = (
        link.get(APART),
        replace(samples()[FIRST_SAMPLE], speeds=(link.get(SPEED), 1, 1)),
    )
    free = link.solved(Request(example.without_cliques())).schedule
    relaxed = Schedule.from_sequence(example, free.job, free.machine)
    return link.solved(Request(example)).schedule if is_apart else relaxed, relaxed


def picture(link: Link) -> Picture:
    schedule = schedules(link)[0]
    return Picture(
        charts=[
            Chart(
                "gantt",
                plot_gantt(schedule, horizon=25),
                f"Cost: {shown(schedule.cost)}",
                still=partial(gantt_still, schedule),
            )
        ]
    )

"""This view shows the workbench, in which the user moves the jobs of a schedule by hand."""

from functools import partial
from typing import Any

from cliquesched.algorithms.solve import Request
from cliquesched.figures.stories.gantt_picture import draw_gantt_picture
from cliquesched.figures.workbench_data import instance_data, optimum_data
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.service.linked_instance import FIRST_SAMPLE
from cliquesched.views.link import Link
from cliquesched.views.picture import Picture
from cliquesched.workbench.arrangement import Arrangement, too_large_to_arrange


def shown_instance(link: Link) -> Instance:
    """Return the link's instance, or the first sample if that instance is too large to arrange."""
    return link.suitable_instance(too_large_to_arrange(link.instance), FIRST_SAMPLE)


def _read_arrangement(link: Link, instance: Instance) -> Arrangement:
    """Return the link's schedule, or the initial one if it has no valid one for this instance."""
    if instance is link.instance and "schedule" in link.given:
        try:
            return Arrangement.from_text(instance, link.given["schedule"])
        except InstanceError as error:
            link.problems.append(str(error))
    return Arrangement.first(instance)


def _slide_data(link: Link, instance: Instance, arrangement: Arrangement) -> dict[str, Any]:
    """Return the data of a workbench without a server, whose optimum is computed in advance."""
    workbench = {
        "instance": instance_data(instance),
        "lanes": arrangement.lanes,
        "pins": sorted(arrangement.pins),
        "optimum": optimum_data(link.solved(Request(instance))),
        "isOffline": True,
    }
    return {"workbench": workbench}


def picture(link: Link) -> Picture:
    """Return the Gantt chart of the link's schedule. On a slide, its jobs can be moved."""
    instance = shown_instance(link)
    arrangement = _read_arrangement(link, instance)
    board = draw_gantt_picture(arrangement.schedule(instance))
    return Picture(board, offline=partial(_slide_data, link, instance, arrangement))

"""A schedule to move by hand."""

from typing import Any

from cliquesched.algorithms.solve import Request
from cliquesched.figures.stories.gantt_picture import gantt_picture
from cliquesched.figures.workbench_data import instance_data, optimum_data
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.service.linked_instance import FIRST_SAMPLE
from cliquesched.views.link import Link
from cliquesched.views.picture import Picture
from cliquesched.workbench.arrangement import Arrangement, too_large_to_arrange


def shown_instance(link: Link) -> Instance:
    return link.suitable_instance(too_large_to_arrange(link.instance), FIRST_SAMPLE)


def picture(link: Link) -> Picture:
    instance = shown_instance(link)
    arrangement = Arrangement.first(instance)
    try:
        if instance is link.instance and "schedule" in link.given:
            arrangement = Arrangement.from_text(instance, link.given["schedule"])
    except InstanceError as error:
        link.problems.append(str(error))

    def offline() -> dict[str, Any]:
        bench = {
            "instance": instance_data(instance),
            "lanes": arrangement.lanes,
            "pins": sorted(arrangement.pins),
        }
        return {
            "workbench": bench
            | {"optimum": optimum_data(link.solved(Request(instance))), "isOffline": True}
        }

    return Picture(gantt_picture(arrangement.schedule(instance)), offline=offline)

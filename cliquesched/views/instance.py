"""This view shows the cliques and the processing times of an instance."""

from cliquesched.figures.stories.instance_picture import draw_instance_picture
from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.instance import Instance
from cliquesched.views.link import Link
from cliquesched.views.picture import Picture


def draw_instance_view(instance: Instance) -> Picture:
    """Draw the instance. If it has no schedule, mark the jobs that prove it and explain why."""
    hall_set = find_hall_set(instance)
    notice = f"No schedule exists. {hall_set.explain(instance)}" if hall_set else ""
    return Picture(draw_instance_picture(instance, hall_set), notice=notice)


def picture(link: Link) -> Picture:
    """Return the picture of the link's instance."""
    return draw_instance_view(link.instance)

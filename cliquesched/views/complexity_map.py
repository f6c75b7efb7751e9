"""This view shows the map of problem classes, with one class selected."""

from dataclasses import replace
from functools import partial
from typing import Any

from cliquesched.drawing.shapes import Pick
from cliquesched.figures.stories.complexity_map import draw_complexity_map
from cliquesched.model.instance import Instance
from cliquesched.model.wording import typeset
from cliquesched.theory.complexity import find_narrowest_class
from cliquesched.theory.problem_classes import ON_THE_MAP
from cliquesched.views.link import Link
from cliquesched.views.options import Choice, Toggle
from cliquesched.views.picture import Picture, join_stills

MARK = Toggle("mark", "Mark my instance", True)


def chosen_class(link: Link) -> str:
    """Return the name of the selected class, which by default is that of the link's instance."""
    titles = {
        name: typeset(f"{problem.notation}: {problem.verdict}")
        for name, problem in ON_THE_MAP.items()
    }
    return link.get(
        Choice("problem", "Class", find_narrowest_class(link.instance), titles, scope=link.instance)
    )


def _draw_every_class(marked_instance: Instance | None, first_class: str) -> dict[str, Any]:
    """Return slide data with a frame for each class, whose caption is the result for that class."""
    stills = []
    for name, problem in ON_THE_MAP.items():
        still = draw_complexity_map(marked_instance, name)
        still.frames[0] = replace(still.frames[0], caption=typeset(problem.result))
        stills.append(still)
    jumps = {Pick("class", name): index for index, name in enumerate(ON_THE_MAP)}
    return join_stills(stills, jumps[Pick("class", first_class)], lambda index: jumps)


def picture(link: Link) -> Picture:
    """Return the map. On a slide, a click selects another class without a server."""
    class_name = chosen_class(link)
    marked_instance = link.instance if link.get(MARK) else None
    return Picture(
        draw_complexity_map(marked_instance, class_name),
        offline=partial(_draw_every_class, marked_instance, class_name),
    )

"""The map of problem classes, with one of them chosen."""

from dataclasses import replace
from typing import Any

from cliquesched.drawing.shapes import Pick
from cliquesched.figures.stories.complexity_map import complexity_map
from cliquesched.model.wording import typeset
from cliquesched.theory.complexity import ON_THE_MAP, home_of
from cliquesched.views.link import Link
from cliquesched.views.options import Choice, Toggle
from cliquesched.views.picture import Picture, joined_stills

MARK = Toggle("mark", "Mark my instance", True)


def chosen_class(link: Link) -> str:
    titles = {
        name: typeset(f"{problem.notation}: {problem.verdict}")
        for name, problem in ON_THE_MAP.items()
    }
    return link.get(Choice("problem", "Class", home_of(link.instance), titles, scope=link.instance))


def picture(link: Link) -> Picture:
    chosen, marked = chosen_class(link), link.instance if link.get(MARK) else None

    def every_class() -> dict[str, Any]:
        """A frame for each, with its result as the caption."""
        stills = [complexity_map(marked, name) for name in ON_THE_MAP]
        for still, problem in zip(stills, ON_THE_MAP.values(), strict=True):
            still.frames[0] = replace(still.frames[0], caption=typeset(problem.result))
        jumps = {Pick("class", name): index for index, name in enumerate(ON_THE_MAP)}
        return joined_stills(stills, jumps[Pick("class", chosen)], lambda index: jumps)

    return Picture(complexity_map(marked, chosen), offline=every_class)

"""A link's picture. Pages, slides, `draw` and `steps` all get theirs from the same views."""

import re
from dataclasses import replace
from importlib import import_module

from cliquesched.algorithms.registry import shown_on
from cliquesched.formats.table.options import require_known
from cliquesched.views.link import Link, page_and_options, player_state
from cliquesched.views.page_titles import TITLES
from cliquesched.views.picture import Picture

PAGES_WITH_PICTURES = [page for page in TITLES if page not in ("lectures", "homework")]


def picture_of(link: Link) -> Picture:
    """A page's view is the module of its name; one that only plays its algorithms' steps needs none."""
    require_known("page with a picture named", link.page, PAGES_WITH_PICTURES)
    plays_steps = shown_on(link.page) and link.page != "integer_programs"
    picture: Picture = import_module(
        f"cliquesched.views.{'stories' if plays_steps else link.page}"
    ).picture(link)
    return replace(
        picture,
        notice=f"{link.stand_in_notice} {picture.notice}".strip(),
        state=player_state(link.given),
    )


def is_link(text: str) -> bool:
    """And not a file's name."""
    return "://" in text or "?" in text or re.fullmatch(r"/?\w*/?", text) is not None


def linked_picture(address: str, seconds: float | None) -> tuple[Picture, list[str]]:
    """With what the user should know of it. As on the page, a link without a step shows the first."""
    link = Link(*page_and_options(address), seconds)
    picture = picture_of(link)
    count, step = len(picture.board.frames) if picture.board else 1, picture.state.step or 1
    if step > count:
        link.problems.append(f"The picture has no step {step}, but only {count}.")
    doubts = [*link.problems, *filter(None, [link.stand_in_notice])]
    return replace(picture, state=picture.state._replace(step=min(step, count))), doubts

"""This module finds the view of a link, and returns that view's picture."""

import re
from dataclasses import replace
from importlib import import_module

from cliquesched.algorithms.registry import get_algorithms_shown_on
from cliquesched.formats.table.options import require_known
from cliquesched.views.link import Link, parse_address, read_player_state
from cliquesched.views.page_titles import TITLES
from cliquesched.views.picture import Picture

PAGES_WITH_PICTURES = [page for page in TITLES if page not in ("lectures", "homework")]


def _view_name(page: str) -> str:
    """Return the name of the page's view. Pages that only play algorithms' steps share one."""
    only_plays_steps = bool(get_algorithms_shown_on(page)) and page != "integer_programs"
    return "stories" if only_plays_steps else page


def draw_link(link: Link) -> Picture:
    """Return the link's picture, with the player state that the link gives.

    Invalid options are ignored, and are listed in `link.problems` afterwards.
    """
    require_known("page with a picture named", link.page, PAGES_WITH_PICTURES)
    # Views are imported on use, since some of them import Plotly, which is slow.
    view = import_module(f"cliquesched.views.{_view_name(link.page)}")
    picture: Picture = view.picture(link)
    notice = f"{link.replacement_notice} {picture.notice}".strip()
    return replace(picture, notice=notice, state=read_player_state(link.given))


def is_link(text: str) -> bool:
    """Return whether `text` is an address of the app rather than a file name."""
    is_page_name = re.fullmatch(r"/?\w*/?", text) is not None
    return "://" in text or "?" in text or is_page_name


def draw_address(address: str, seconds: float | None) -> tuple[Picture, list[str]]:
    """Return the picture of an address, and warnings about what was ignored or replaced.

    `seconds` limits each solve. As on the page, an address without a step shows the first one.
    """
    page, options = parse_address(address)
    link = Link(page, options, seconds)
    picture = draw_link(link)
    warnings = list(link.problems)
    step_count = len(picture.board.frames) if picture.board else 1
    step = picture.state.step or 1
    if step > step_count:
        warnings.append(f"The picture has no step {step}, but only {step_count}.")
        step = step_count
    if link.replacement_notice:
        warnings.append(link.replacement_notice)
    return replace(picture, state=picture.state._replace(step=step)), warnings

"""A lecture as the deck in the browser reads it. deck/types.js describes the same data."""

import threading
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode

from cliquesched.drawing.board_json import script_json
from cliquesched.drawing.html_writer import asset, page_css
from cliquesched.formats.table.options import require_known
from cliquesched.model.errors import InstanceError, NotApplicable
from cliquesched.model.wording import quoted, shortened
from cliquesched.slides.lecture import Lecture, Slide
from cliquesched.slides.page_pictures import PAGES
from cliquesched.slides.picture import Options, Picture


class Drawn(NamedTuple):
    """A picture as JSON, or why there is none."""

    text: str = "{}"
    steps: int = 1
    problem: str = ""


def deck_css() -> str:
    return page_css() + asset("slides/deck/deck.css")


def _options_of(link: str) -> tuple[str, dict[str, str]]:
    page, _, query = link.partition("?")
    return page or "start", dict(parse_qsl(query))


def view_of(link: str) -> str:
    """The link without its step. Slides with the same view share one picture."""
    page, options = _options_of(link)
    return f"{page}?{urlencode(sorted((name, value) for name, value in options.items() if name != 'step'))}"


def views_of(lecture: Lecture) -> list[str]:
    return list(dict.fromkeys(view_of(slide.link) for slide in lecture.slides if slide.link))


def picture_of(view: str, cancel: threading.Event) -> Picture | str:
    """Or why the link is broken."""
    page, options = _options_of(view)
    try:
        require_known("page named", page, PAGES)
        return PAGES[page](Options(options, cancel))
    except (InstanceError, NotApplicable) as fault:
        return " ".join(str(fault).splitlines())
    except Exception as fault:  # One slide must not spoil the others.
        return f"A fault in cliquesched itself ({type(fault).__name__}): {fault}"


def as_drawn(picture: Picture | str) -> Drawn:
    if isinstance(picture, str):
        return Drawn(problem=picture)
    board = picture.board if "board" in picture.data else None
    steps = len(board.frames) if board and not board.frames[0].jumps else 1
    return Drawn(script_json(picture.data | {"notice": picture.notice, "firstFrame": picture.first_frame}), steps)


def draw_view(view: str, cancel: threading.Event, report: Callable[[object], None]) -> Drawn:
    """In the shape that the app hands to a thread or a process."""
    return as_drawn(picture_of(view, cancel))


def opening_step(slide: Slide, drawn: Drawn) -> tuple[int, str]:
    """From 1; and what is wrong with the link's step, if anything."""
    text = _options_of(slide.link or "")[1].get("step", "1")
    if text.isdecimal() and len(text) < 8 and 1 <= int(text) <= drawn.steps:
        return int(text), ""
    return 1, "" if drawn.problem else f"Its picture has no step {quoted(text)}, but only {drawn.steps}."


def deck_data(lecture: Lecture, drawn: Mapping[str, Drawn]) -> dict[str, Any]:
    """A slide's `picture` is an index into `views_of`. Views that are not drawn yet may be missing."""
    views, slides = views_of(lecture), []
    for number, slide in enumerate(lecture.slides, start=1):
        view = view_of(slide.link) if slide.link else None
        own = drawn.get(view or "")
        step, step_problem = opening_step(slide, own) if own else (1, "")
        problems = [*slide.problems, step_problem, own and own.problem and f"Its link is broken. {own.problem}"]
        slides.append(
            {
                "title": slide.title,
                "titleHtml": slide.title_html,
                "html": (lecture.opening_html if number == 1 else "") + slide.html,
                "link": slide.link,
                "picture": None if view is None else views.index(view),
                "step": step,
                "problems": [f"Slide {number}, “{shortened(slide.title, 60)}”: {text}" for text in problems if text],
            }
        )
    return {"title": lecture.title, "slides": slides}

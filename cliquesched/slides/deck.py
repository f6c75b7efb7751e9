"""A lecture as the deck in the browser reads it. deck/types.js describes the same data."""

import threading
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple
from urllib.parse import urlencode

from cliquesched.drawing.board_json import script_json, state_data
from cliquesched.drawing.html_writer import asset, page_css
from cliquesched.model.errors import InstanceError, NotApplicable
from cliquesched.model.wording import shortened
from cliquesched.slides.lecture import Lecture
from cliquesched.views.link import PLAYER_OPTIONS, Link, page_and_options, player_state
from cliquesched.views.picture import Picture, picture_data
from cliquesched.views.registry import picture_of

MOST_SECONDS = 10


class Drawn(NamedTuple):
    """A picture as JSON, and what is wrong with its link."""

    text: str = "{}"
    steps: int = 1
    problem: str = ""


def deck_css() -> str:
    return page_css() + asset("slides/deck/deck.css")


def view_of(link: str) -> str:
    """The link without what only the player reads. Slides with the same view share one picture."""
    page, options = page_and_options(link)
    return f"{page}?{urlencode(sorted(item for item in options.items() if item[0] not in PLAYER_OPTIONS))}"


def views_of(lecture: Lecture) -> list[str]:
    return list(dict.fromkeys(view_of(slide.link) for slide in lecture.slides if slide.link))


def drawn_with_picture(view: str, cancel: threading.Event) -> tuple[Drawn, Picture]:
    link = Link(*page_and_options(view), MOST_SECONDS, cancel)
    try:
        picture = picture_of(link)
        steps = len(picture.board.frames) if picture.board and not picture.offline else 1
        return Drawn(script_json(picture_data(picture)), steps, " ".join(link.problems)), picture
    except (InstanceError, NotApplicable) as fault:
        why = " ".join(str(fault).splitlines())
    except Exception as fault:  # One slide must not spoil the others.
        why = f"A fault in cliquesched itself ({type(fault).__name__}): {fault}"
    return Drawn(problem=f"Its link is broken. {why}"), Picture()


def draw_view(view: str, cancel: threading.Event, report: Callable[[object], None]) -> Drawn:
    """In the shape that the app hands to a thread or a process."""
    return drawn_with_picture(view, cancel)[0]


def deck_data(lecture: Lecture, drawn: Mapping[str, Drawn]) -> dict[str, Any]:
    """A slide's `picture` is an index into `views_of`. Views that are not drawn yet may be missing."""
    views, slides = views_of(lecture), []
    for number, slide in enumerate(lecture.slides, start=1):
        view = view_of(slide.link) if slide.link else None
        own = drawn.get(view or "")
        state, problems = player_state(page_and_options(slide.link or "")[1]), [*slide.problems, own and own.problem]
        if own and not own.problem and (state.step or 1) > own.steps:
            problems.append(f"Its picture has no step {state.step}, but only {own.steps}.")
        slides.append(
            {
                "title": slide.title,
                "titleHtml": slide.title_html,
                "html": (lecture.opening_html if number == 1 else "") + slide.html,
                "link": slide.link,
                "picture": None if view is None else views.index(view),
                "step": min(state.step or 1, own.steps) if own else 1,
                "state": state_data(state),
                "problems": [f"Slide {number}, “{shortened(slide.title, 60)}”: {text}" for text in problems if text],
            }
        )
    return {"title": lecture.title, "slides": slides}

"""This module draws a lecture's pictures, and builds the data that the deck's scripts present.

A *view* is a slide's link without the options that only the player reads, such as the step. Slides
with the same view share one picture. deck/types.js describes the data from the other side.
"""

import logging
import threading
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple
from urllib.parse import urlencode

from cliquesched.debugging import describe_internal_error
from cliquesched.drawing.board_json import encode_state, script_json
from cliquesched.drawing.excerpt import select_part
from cliquesched.drawing.html_writer import page_css, read_asset
from cliquesched.figures.saving import require_part
from cliquesched.model.errors import InstanceError, NotApplicable
from cliquesched.model.wording import quoted, shortened
from cliquesched.slides.lecture import Lecture, Slide
from cliquesched.slides.reader.problems import Problem
from cliquesched.views.link import (
    PLAYER_OPTIONS,
    Link,
    parse_address,
    parse_step_ranges,
    read_player_state,
)
from cliquesched.views.picture import Picture, picture_data
from cliquesched.views.registry import draw_link

logger = logging.getLogger(__name__)

# Each solve for a slide gets this time limit.
MAX_SECONDS = 10


class Drawn(NamedTuple):
    """This is a view's picture as JSON, its number of steps, and what is wrong with its link."""

    text: str = "{}"
    steps: int = 1
    problem: str = ""


def deck_css() -> str:
    return page_css() + read_asset("slides/deck/slide.css") + read_asset("slides/deck/deck.css")


def view_of(link: str) -> str:
    """Return the view of a link, with its options in a fixed order."""
    page, options = parse_address(link)
    view_options = [(name, value) for name, value in options.items() if name not in PLAYER_OPTIONS]
    return f"{page}?{urlencode(sorted(view_options))}"


def views_of(lecture: Lecture) -> list[str]:
    """Return the distinct views of a lecture, in the order in which they first appear."""
    return list(dict.fromkeys(view_of(slide.link) for slide in lecture.slides if slide.link))


def _select_part(picture: Picture, part: str) -> Picture:
    """Return the one panel or chart of a picture that has the name `part`."""
    panels = picture.board.parts if picture.board else {}
    require_part(part, [*panels, *(chart.name for chart in picture.charts)])
    if picture.board and part in panels:
        return Picture(select_part(picture.board, part), notice=picture.notice)
    charts = [chart for chart in picture.charts if chart.name == part]
    return Picture(charts=charts, notice=picture.notice)


def draw_with_picture(view: str, cancel: threading.Event) -> tuple[Drawn, Picture]:
    """Draw a view. Any error becomes its problem, so that one slide cannot spoil the others."""
    page, options = parse_address(view)
    link = Link(page, options, MAX_SECONDS, cancel)
    try:
        picture = draw_link(link)
        if "part" in link.given:
            picture = _select_part(picture, link.given["part"])
        step_count = len(picture.board.frames) if picture.board and not picture.offline else 1
        data = picture_data(picture) | {"isStandIn": bool(link.replacement_notice)}
        return Drawn(script_json(data), step_count, " ".join(link.problems)), picture
    except (InstanceError, NotApplicable) as error:
        cause = " ".join(str(error).splitlines())
    except Exception as error:
        logger.debug("Drawing a view of the page %r failed.", page, exc_info=True)
        cause = describe_internal_error(error)
    return Drawn(problem=f"Its link is broken. {cause}"), Picture()


def draw_view(view: str, cancel: threading.Event, report: Callable[[object], None]) -> Drawn:
    """Draw a view, with the signature of work that the app runs in a thread or a process."""
    drawn, _ = draw_with_picture(view, cancel)
    return drawn


def _first_step(link: str) -> int:
    _, options = parse_address(link)
    return read_player_state(options).step or 1


def _default_range(link: str, next_link: str | None, step_count: int) -> tuple[int, int]:
    """Return the first and last step of a slide whose link lists none.

    They run to the end, or to where the next slide takes the same picture over.
    """
    first = _first_step(link)
    if next_link and view_of(next_link) == view_of(link) and _first_step(next_link) > first:
        return first, _first_step(next_link) - 1
    return first, max(first, step_count)


def _find_steps(link: str, next_link: str | None, step_count: int) -> tuple[list[int], str]:
    """Return the steps that a slide goes through, counted from 1, and what is wrong with them."""
    _, options = parse_address(link)
    if "steps" in options:
        ranges = parse_step_ranges(options["steps"])
        if not ranges:
            given = quoted(options["steps"])
            return [1], f"Its steps must run forwards, such as 2-5 or 1,4-6, and not {given}."
        _, requested_step = ranges[-1]
    else:
        ranges = [_default_range(link, next_link, step_count)]
        requested_step = _first_step(link)

    steps = [step for first, last in ranges for step in range(first, min(last, step_count) + 1)]
    problem = ""
    if requested_step > step_count:
        problem = f"Its picture has no step {requested_step}, but only {step_count}."
    return steps or [step_count], problem


def _locate_problems(number: int, slide: Slide, problems: list[Problem]) -> list[Problem]:
    """Return the problems in the order of their lines, each starting with the slide's name."""
    place = f"Slide {number}, “{shortened(slide.title, 60)}”" if number else "The title slide"
    return [problem._replace(text=f"{place}: {problem.text}") for problem in sorted(problems)]


def deck_data(lecture: Lecture, drawn: Mapping[str, Drawn]) -> tuple[dict[str, Any], list[Problem]]:
    """Return the deck's data, and all problems including the private ones, which the data omits.

    `drawn` has the pictures by view. Views that are still being drawn may be missing from it.
    """
    views = views_of(lecture)
    slide_by_number = lecture.numbered
    slides = []
    all_problems = []
    for number, slide in slide_by_number.items():
        view = view_of(slide.link) if slide.link else None
        steps = [1]
        problems = list(slide.problems)
        if slide.link and view is not None and view in drawn:
            next_slide = slide_by_number.get(number + 1)
            next_link = next_slide.link if next_slide else None
            steps, step_problem = _find_steps(slide.link, next_link, drawn[view].steps)
            if link_problem := drawn[view].problem or step_problem:
                problems.append(Problem(slide.link_line, link_problem))
        problems = _locate_problems(number, slide, problems)
        all_problems += problems
        _, options = parse_address(slide.link or "")
        slides.append(
            {
                "number": number,
                "title": slide.title,
                "titleHtml": slide.title_html,
                "html": slide.html,
                "notes": slide.notes,
                "line": slide.line,
                "link": slide.link,
                "picture": None if view is None else views.index(view),
                "steps": steps,
                "fragments": slide.fragments,
                "fragmentsBeforePicture": slide.fragments_before_picture,
                "state": encode_state(read_player_state(options)),
                "problems": [problem.text for problem in problems if not problem.is_private],
            }
        )
    return {"title": lecture.title, "slides": slides}, all_problems

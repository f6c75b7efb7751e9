"""A lecture as the deck in the browser reads it. deck/types.js describes the same data."""

import threading
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple
from urllib.parse import urlencode

from cliquesched.debugging import describe_internal_error
from cliquesched.drawing.board_json import script_json, state_data
from cliquesched.drawing.excerpt import part_only
from cliquesched.drawing.html_writer import asset, page_css
from cliquesched.figures.saving import require_part
from cliquesched.model.errors import InstanceError, NotApplicable
from cliquesched.model.wording import quoted, shortened
from cliquesched.slides.lecture import Lecture
from cliquesched.slides.reader.problems import Problem
from cliquesched.views.link import PLAYER_OPTIONS, Link, page_and_options, player_state, step_ranges
from cliquesched.views.picture import Picture, picture_data
from cliquesched.views.registry import picture_of

MAX_SECONDS = 10


class Drawn(NamedTuple):
    """A picture as JSON, and what is wrong with its link."""

    text: str = "{}"
    steps: int = 1
    problem: str = ""


def deck_css() -> str:
    return page_css() + asset("slides/deck/slide.css") + asset("slides/deck/deck.css")


def view_of(link: str) -> str:
    """The link without what only the player reads. Slides with the same view share one picture."""
    page, options = page_and_options(link)
    return f"{page}?{urlencode(sorted(item for item in options.items() if item[0] not in PLAYER_OPTIONS))}"


def views_of(lecture: Lecture) -> list[str]:
    return list(dict.fromkeys(view_of(slide.link) for slide in lecture.slides if slide.link))


def _part_of(picture: Picture, part: str) -> Picture:
    panels = picture.board.parts if picture.board else {}
    require_part(part, [*panels, *(chart.name for chart in picture.charts)])
    if picture.board and part in panels:
        return Picture(part_only(picture.board, part), notice=picture.notice)
    return Picture(
        charts=[chart for chart in picture.charts if chart.name == part], notice=picture.notice
    )


def drawn_with_picture(view: str, cancel: threading.Event) -> tuple[Drawn, Picture]:
    link = Link(*page_and_options(view), MAX_SECONDS, cancel)
    try:
        picture = picture_of(link)
        picture = _part_of(picture, link.given["part"]) if "part" in link.given else picture
        steps = len(picture.board.frames) if picture.board and not picture.offline else 1
        data = picture_data(picture) | {"isStandIn": bool(link.stand_in_notice)}
        return Drawn(script_json(data), steps, " ".join(link.problems)), picture
    except (InstanceError, NotApplicable) as error:
        why = " ".join(str(error).splitlines())
    except Exception as error:  # One slide must not spoil the others.
        why = describe_internal_error(error)
    return Drawn(problem=f"Its link is broken. {why}"), Picture()


def draw_view(view: str, cancel: threading.Event, report: Callable[[object], None]) -> Drawn:
    """In the shape that the app hands to a thread or a process."""
    return drawn_with_picture(view, cancel)[0]


def _steps_of(link: str, following: str | None, count: int) -> tuple[list[int], str]:
    """Those that the clicker goes through, and what is wrong with them.

    Unless the link names them, they run from its step to where the next slide takes the picture over.
    """
    options = page_and_options(link)[1]
    ranges, first = step_ranges(options.get("steps", "")), player_state(options).step or 1
    if "steps" in options and not ranges:
        return [
            1
        ], f"Its steps must run forwards, such as 2-5 or 1,4-6, and not {quoted(options['steps'])}."
    taken_over = (
        following
        and view_of(following) == view_of(link)
        and player_state(page_and_options(following)[1]).step
    )
    ranges = ranges or [
        (first, taken_over - 1 if taken_over and taken_over > first else max(first, count))
    ]
    steps = [step for low, high in ranges for step in range(low, min(high, count) + 1)]
    named = ranges[-1][1] if "steps" in options else first
    return steps or [count], f"Its picture has no step {named}, but only {count}." * (named > count)


def deck_data(lecture: Lecture, drawn: Mapping[str, Drawn]) -> tuple[dict[str, Any], list[Problem]]:
    """With its problems, each of which names its slide. Views that are not drawn yet may be missing."""
    views, numbered, slides, all_problems = views_of(lecture), lecture.numbered, [], []
    for number, slide in numbered.items():
        view, steps, problems = (
            view_of(slide.link) if slide.link else None,
            [1],
            list(slide.problems),
        )
        if slide.link and (own := drawn.get(view or "")):
            steps, fault = _steps_of(
                slide.link, numbered.get(number + 1, lecture.opening).link, own.steps
            )
            problems += (
                [Problem(slide.link_line, own.problem or fault)] if own.problem or fault else []
            )
        where = f"Slide {number}, “{shortened(slide.title, 60)}”" if number else "The title slide"
        problems = [
            problem._replace(text=f"{where}: {problem.text}") for problem in sorted(problems)
        ]
        all_problems += problems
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
                "state": state_data(player_state(page_and_options(slide.link or "")[1])),
                "problems": [problem.text for problem in problems if not problem.is_private],
            }
        )
    return {"title": lecture.title, "slides": slides}, all_problems

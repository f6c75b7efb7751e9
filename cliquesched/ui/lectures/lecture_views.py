"""This module draws the editor and the slide deck of the Lectures page, and packs the course.

The user's own lectures are stored in their browser. The editor's script sends them to us at the
start of a session and after every change.
"""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from cliquesched.drawing.html_writer import read_asset
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import safe_stem
from cliquesched.service.cache import RESULTS
from cliquesched.service.capped import run_capped
from cliquesched.slides.deck import Drawn, deck_css, deck_data, draw_view, view_of, views_of
from cliquesched.slides.lecture import (
    MAX_CHARACTERS_WITH_IMAGES,
    Lecture,
    read_lecture,
    read_lecture_bytes,
    title_of,
)
from cliquesched.slides.lectures import built_in_lectures
from cliquesched.slides.site import build_site
from cliquesched.ui import address, background
from cliquesched.ui.messages import Message, show_component
from cliquesched.views.options import Number
from cliquesched.workbench.edits import unused_name

PAGE = "lectures"
# The names of the user's own lectures start with this, here and in browser/own_lectures.js.
OWN_PREFIX = "own-"
# This option is never drawn. It only parses the numbers that the deck writes to the address.
_COUNT = Number("", "", 0, 0, 10**7)


def own_lectures() -> dict[str, str] | None:
    """Return the Markdown of the user's lectures by name, or None until the browser has sent it."""
    return st.session_state.get("own_lectures")


def _parse_or_error(markdown: str) -> Lecture | InstanceError:
    try:
        if markdown in built_in_lectures().values():
            return read_lecture(markdown)
        # A user's text is read under limits on time and memory.
        return run_capped(read_lecture_bytes, markdown.encode(errors="replace"))
    except InstanceError as error:
        # The copy has no traceback, which would keep the whole text alive in the cache.
        return InstanceError(*error.problems)


def parse_lecture(markdown: str) -> Lecture | InstanceError:
    """Return the lecture, or the error that prevents reading it.

    The error is returned rather than raised so that it is cached too: finding it may take seconds.
    """
    return RESULTS.get_or_compute(("lecture", markdown), partial(_parse_or_error, markdown))


def _handle_editor_message(message: Message) -> None:
    st.session_state["own_lectures"] = {
        name: str(text) for name, text in message["lectures"].items() if name.startswith(OWN_PREFIX)
    }
    if chosen := message.get("chosen"):
        address.preset(PAGE, "lecture", chosen)


def show_editor(name: str, is_writing: bool) -> None:
    """Mount the editor, which is visible only if `is_writing`.

    The page must mount it in either case, because it is what sends the user's lectures.
    """
    data = {
        "name": name,
        "builtIn": built_in_lectures().get(name),
        "isWriting": is_writing,
        "maxCharacters": MAX_CHARACTERS_WITH_IMAGES,
    }
    css = read_asset("drawing/controls.css") + read_asset("ui/lectures/lecture_editor.css")
    show_component(
        "ui/lectures/lecture_editor.js", "lecture_editor", data, _handle_editor_message, css
    )


def _draw_picture(view: str) -> Drawn:
    """Return the picture for a slide's link, and wait for it if it is not cached."""

    def show_progress(reports: list[object], seconds: float, chart_key: str) -> None:
        st.text(f"Drawing a slide: {seconds:.0f} s.")

    work = partial(draw_view, view)
    return background.get_or_compute(("slide", view), work, show_progress, is_small=True)


def _is_picture_ready(view: str) -> bool:
    return background.is_ready(("slide", view))


def _opening_position(name: str) -> dict[str, int | None]:
    """Return the slide, fragment count and step that the address had when this lecture was opened.

    From then on, the deck writes its position to the address by itself.
    """
    slide = address.read_once("slide")
    opened_name, position = st.session_state.get("deck_opening", ("", {}))
    if slide or opened_name != name:
        position = {
            "slide": _COUNT.read(slide or ""),
            "fragments": _COUNT.read(address.read_once("fragments") or ""),
            "step": address.player_state_for(name).step,
        }
        st.session_state["deck_opening"] = (name, position)
    return position


def _ignore_message(message: Message) -> None:
    """Do nothing, since the deck sends no messages."""


def show_deck(name: str, lecture: Lecture, edited_markdown: str | None = None) -> None:
    """Draw the lecture's slides.

    Only the picture of the opening slide is waited for. The others are computed while that slide is
    in view, and then the page runs again. If `edited_markdown` is given, the deck is the editor's
    preview of that text, and it tells the editor where the slides start and what the warnings are.
    """
    views = views_of(lecture)
    position = _opening_position(name)
    opening_slide = lecture.numbered.get(position["slide"] or 1, lecture.opening)
    pictures: dict[str, Drawn] = {}
    with st.container():
        if opening_slide.link:
            opening_view = view_of(opening_slide.link)
            pictures[opening_view] = _draw_picture(opening_view)
    pictures |= {view: _draw_picture(view) for view in views if _is_picture_ready(view)}

    deck, problems = deck_data(lecture, pictures)
    reading = None
    if edited_markdown is not None:
        reading = {
            "markdown": edited_markdown,
            "starts": [slide.line for slide in lecture.slides],
            "warnings": [problem[:2] for problem in problems],
        }
    data = {
        "name": name,
        "lecture": deck,
        "pictures": [pictures[view].text if view in pictures else None for view in views],
        "place": position,
        "reading": reading,
    }
    show_component("ui/lectures/deck_in_page.js", "deck", data, _ignore_message, deck_css())

    missing_views = [view for view in views if view not in pictures]
    if missing_views:
        for view in views:
            _draw_picture(view)
        if any(_is_picture_ready(view) for view in missing_views):
            st.rerun()


def _key_by_file_stem(lectures: Mapping[str, str]) -> dict[str, str]:
    """Return the lectures under distinct file stems. The user's are named after their titles."""
    by_stem: dict[str, str] = {}
    for name, markdown in lectures.items():
        stem = name
        if name.startswith(OWN_PREFIX):
            stem = f"{OWN_PREFIX}{safe_stem(title_of(markdown))}"
        if stem in by_stem:
            stem = unused_name(f"{stem}-", by_stem)
        by_stem[stem] = markdown
    return by_stem


def site_as_zip(lectures: Mapping[str, str], with_notes: bool = False) -> bytes:
    """Return a ZIP file with the lectures as a static site, and with their Markdown sources.

    A lecture that cannot be read is included as its source only.
    """
    sources = _key_by_file_stem(lectures)
    readable = {}
    for stem, markdown in sources.items():
        lecture = parse_lecture(markdown)
        if isinstance(lecture, Lecture):
            readable[stem] = lecture
    return RESULTS.get_or_compute(
        ("site", with_notes, *sources.items()),
        lambda: build_site(readable, with_notes).zipped(sources),
    )

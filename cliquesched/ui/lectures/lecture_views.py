"""The Lectures page's parts: the user's own lectures, which their browser keeps, and the deck."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from cliquesched.drawing.html_writer import asset
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import safe_stem
from cliquesched.service.cache import RESULTS
from cliquesched.service.capped import capped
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
from cliquesched.ui import address, solving
from cliquesched.ui.messages import Message, show_component
from cliquesched.views.options import Number
from cliquesched.workbench.edits import unused_name

PAGE, OWN_PREFIX = "lectures", "own-"
COUNT = Number("", "", 0, 0, 10**7)


def own_lectures() -> dict[str, str] | None:
    """None until the browser has told."""
    return st.session_state.get("own_lectures")


def parsed(markdown: str) -> Lecture | InstanceError:
    """A refusal is remembered too, since it may have taken seconds."""

    def read() -> Lecture | InstanceError:
        try:
            is_built_in = markdown in built_in_lectures().values()
            return (
                read_lecture(markdown)
                if is_built_in
                else capped(read_lecture_bytes, markdown.encode(errors="replace"))
            )
        except InstanceError as error:
            return InstanceError(
                *error.problems
            )  # Without its traceback, which would keep the text alive.

    return RESULTS.remembered(("lecture", markdown), read)


def _take(message: Message) -> None:
    told = message["lectures"].items()
    st.session_state["own_lectures"] = {
        name: str(text) for name, text in told if name.startswith(OWN_PREFIX)
    }
    if chosen := message.get("chosen"):
        address.preset(PAGE, "lecture", chosen)


def show_editor(name: str, is_writing: bool) -> None:
    """It is there in every view, since it is what tells the page of the user's lectures."""
    built_in = built_in_lectures().get(name)
    data = {
        "name": name,
        "builtIn": built_in,
        "isWriting": is_writing,
        "mostCharacters": MAX_CHARACTERS_WITH_IMAGES,
    }
    css = asset("drawing/controls.css") + asset("ui/lectures/lecture_editor.css")
    show_component("ui/lectures/lecture_editor.js", "lecture_editor", data, _take, css)


def _drawn(view: str) -> Drawn:
    def show_progress(_: list[object], seconds: float, key: str) -> None:
        st.text(f"Drawing a slide: {seconds:.0f} s.")

    return solving.shared_answer(
        ("slide", view), partial(draw_view, view), show_progress, small=True
    )


def _opening_place(name: str) -> dict[str, int | None]:
    """As the address had it when this lecture was opened; the deck keeps the address current."""
    if (slide := address.linked("slide")) or st.session_state.get("deck_opening", ("",))[0] != name:
        place = {"slide": slide, "fragments": address.linked("fragments")}
        numbers = {key: COUNT.read(text or "") for key, text in place.items()}
        st.session_state["deck_opening"] = (
            name,
            numbers | {"step": address.player_state_for(name).step},
        )
    return st.session_state["deck_opening"][1]


def show_deck(name: str, lecture: Lecture, written: str | None = None) -> None:
    """The slide that it opens on is drawn first, and the others while that is in view.

    With the text that is being `written`, it is the editor's preview.
    """
    views, place = views_of(lecture), _opening_place(name)
    link = lecture.numbered.get(place["slide"] or 1, lecture.opening).link
    with st.container():
        drawn = {view_of(link): _drawn(view_of(link))} if link else {}
    drawn |= {view: _drawn(view) for view in views if solving.is_known(("slide", view))}
    deck, problems = deck_data(lecture, drawn)
    starts, warnings = (
        [slide.line for slide in lecture.slides],
        [problem[:2] for problem in problems],
    )
    data = {
        "name": name,
        "lecture": deck,
        "pictures": [drawn[view].text if view in drawn else None for view in views],
        "place": place,
        "reading": None
        if written is None
        else {"markdown": written, "starts": starts, "warnings": warnings},
    }
    show_component("ui/lectures/deck_in_page.js", "deck", data, lambda message: None, deck_css())
    if len(drawn) < len(views):
        for view in views:
            _drawn(view)
        if any(solving.is_known(("slide", view)) for view in views if view not in drawn):
            st.rerun()


def _by_file_name(lectures: Mapping[str, str]) -> dict[str, str]:
    """An own lecture's files are named after its title."""
    named: dict[str, str] = {}
    for name, markdown in lectures.items():
        stem = (
            f"{OWN_PREFIX}{safe_stem(title_of(markdown))}" if name.startswith(OWN_PREFIX) else name
        )
        named[unused_name(f"{stem}-", named) if stem in named else stem] = markdown
    return named


def site_as_zip(lectures: Mapping[str, str], with_notes: bool = False) -> bytes:
    """A lecture that cannot be shown has only its source there."""
    sources = _by_file_name(lectures)
    shown = {
        name: lecture
        for name, markdown in sources.items()
        if isinstance(lecture := parsed(markdown), Lecture)
    }
    return RESULTS.remembered(
        ("site", with_notes, *sources.items()),
        lambda: build_site(shown, with_notes).zipped(sources),
    )

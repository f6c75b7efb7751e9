"""The Lectures page's parts: the user's own lectures, which their browser keeps, and the deck."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from cliquesched.drawing.html_writer import asset
from cliquesched.model.errors import InstanceError
from cliquesched.service.cache import RESULTS
from cliquesched.service.capped import capped
from cliquesched.slides.deck import Drawn, deck_css, deck_data, draw_view, view_of, views_of
from cliquesched.slides.lecture import MOST_CHARACTERS, Lecture, read_lecture, read_lecture_bytes, title_of
from cliquesched.slides.site import build_site
from cliquesched.teaching.lectures import built_in_lectures
from cliquesched.teaching.workbench.edits import unused_name
from cliquesched.ui import address, solving, widgets
from cliquesched.ui.messages import Message, show_component
from cliquesched.views.options import Number

PAGE, OWN_PREFIX = "lectures", "own-"
SLIDE = Number("slide", "Slide", 1, 1, 10**7)


def own_lectures() -> dict[str, str] | None:
    """None until the browser has told."""
    return st.session_state.get("own_lectures")


def parsed(markdown: str) -> Lecture | InstanceError:
    """A refusal is remembered too, since it may have taken seconds."""

    def read() -> Lecture | InstanceError:
        try:
            is_built_in = markdown in built_in_lectures().values()
            return (
                read_lecture(markdown) if is_built_in else capped(read_lecture_bytes, markdown.encode(errors="replace"))
            )
        except InstanceError as fault:
            return InstanceError(*fault.problems)  # Without its traceback, which would keep the text alive.

    return RESULTS.remembered(("lecture", markdown), read)


def _take(message: Message) -> None:
    told = message["lectures"].items()
    st.session_state["own_lectures"] = {name: str(text) for name, text in told if name.startswith(OWN_PREFIX)}
    if chosen := message.get("chosen"):
        address.preset(PAGE, "lecture", chosen)


def show_editor(name: str, is_writing: bool) -> None:
    """It is there in every view, since it is what tells the page of the user's lectures."""
    built_in = built_in_lectures().get(name)
    data = {"name": name, "builtIn": built_in, "isWriting": is_writing, "mostCharacters": MOST_CHARACTERS}
    show_component("ui/lectures/lecture_editor.js", "lecture_editor", data, _take, asset("drawing/controls.css"))


def _drawn(view: str) -> Drawn:
    def show_progress(_: list[object], seconds: float, key: str) -> None:
        st.text(f"Drawing a slide: {seconds:.0f} s.")

    return solving.shared_answer(("slide", view), partial(draw_view, view), show_progress, small=True)


def show_problems(lecture: Lecture) -> None:
    slides = deck_data(lecture, {view: _drawn(view) for view in views_of(lecture)})["slides"]
    if problems := [problem for slide in slides for problem in slide["problems"]]:
        widgets.show_problems("Some slides need mending; the others are not affected.", problems)


def show_deck(name: str, lecture: Lecture) -> None:
    """The slide that it opens on is drawn first, and the others while that is in view."""
    if (linked := address.linked("slide")) or st.session_state.get("deck_opening", ("",))[0] != name:
        st.session_state["deck_opening"] = name, SLIDE.read(linked or "") or 1, address.take_player_state().step
    _, slide, step = st.session_state["deck_opening"]
    views, link = views_of(lecture), lecture.slides[max(0, min(slide, len(lecture.slides)) - 1)].link
    with st.container():
        drawn = {view_of(link): _drawn(view_of(link))} if link else {}
    drawn |= {view: _drawn(view) for view in views if solving.is_known(("slide", view))}
    pictures = [drawn[view].text if view in drawn else None for view in views]
    data = {"name": name, "lecture": deck_data(lecture, drawn), "pictures": pictures, "slide": slide, "step": step}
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
        stem = f"{OWN_PREFIX}{widgets.safe_stem(title_of(markdown))}" if name.startswith(OWN_PREFIX) else name
        named[unused_name(f"{stem}-", named) if stem in named else stem] = markdown
    return named


def site_as_zip(lectures: Mapping[str, str]) -> bytes:
    """A lecture that cannot be shown has only its source there."""
    sources = _by_file_name(lectures)
    shown = {name: lecture for name, markdown in sources.items() if isinstance(lecture := parsed(markdown), Lecture)}
    return RESULTS.remembered(("site", *sources.items()), lambda: build_site(shown).zipped(sources))

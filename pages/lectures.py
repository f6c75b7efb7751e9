"""This page presents the built-in lectures, and lets the user write and present their own."""

from functools import partial

import streamlit as st

from cliquesched.model.errors import InstanceError
from cliquesched.slides.lecture import title_of
from cliquesched.slides.lectures import built_in_lectures
from cliquesched.ui import widgets
from cliquesched.ui.frame import page_frame
from cliquesched.ui.lectures import lecture_views
from cliquesched.ui.option_widgets import show_option
from cliquesched.views.options import Choice

VIEW = Choice("view", "View", "", {"present": "Present", "write": "Write"}, look="buttons")


def await_linked_lecture(lectures: dict[str, str], has_browser_answered: bool) -> str | None:
    """Return the name of the user's lecture that the address names, while it has not yet arrived.

    The browser sends the user's lectures only after the first run. If the awaited one turns out
    not to be among them, this function draws a warning.
    """
    linked_name = st.query_params.get("lecture", "")
    if not has_browser_answered and linked_name.startswith(lecture_views.OWN_PREFIX):
        st.session_state["awaited_lecture"] = linked_name
        return linked_name
    awaited_name = st.session_state.pop("awaited_lecture", None)
    if awaited_name and awaited_name not in lectures:
        st.warning(
            "This browser does not keep the lecture that the link names. "
            "To share one, send its file."
        )
    return None


def ask_for_lecture(lectures: dict[str, str], awaited_name: str | None) -> str:
    titles = {
        name: f"{number}. {title_of(markdown)}"
        for number, (name, markdown) in enumerate(lectures.items(), start=1)
    }
    if awaited_name:
        # Without an entry, the choice would fall back to the first lecture and forget the link.
        titles[awaited_name] = "Your lecture"
    return show_option(Choice("lecture", "Lecture", "", titles, width=250, look="compact"))


def show_downloads(lectures: dict[str, str]) -> None:
    widgets.download_button(
        "Download the course",
        partial(lecture_views.site_as_zip, lectures),
        "course.zip",
        help=(
            "All these lectures as a static site, which needs no server or network, "
            "and their Markdown files."
        ),
    )
    widgets.download_button(
        "With notes",
        partial(lecture_views.site_as_zip, lectures, with_notes=True),
        "with-notes.zip",
        help=(
            "The same with the speaker's notes, for yourself: "
            "to present from disk, or to print a handout with notes."
        ),
    )


def main() -> None:
    page_frame.open_page(lecture_views.PAGE)
    own_lectures = lecture_views.own_lectures()
    lectures = built_in_lectures() | (own_lectures or {})
    awaited_name = await_linked_lecture(lectures, has_browser_answered=own_lectures is not None)
    with page_frame.title_row():
        name = ask_for_lecture(lectures, awaited_name)
        is_writing = show_option(VIEW) == "write"
        show_downloads(lectures)

    # The editor has its column in both views, so that it stays mounted when the view changes.
    if is_writing:
        editor_column, preview_column = st.columns([5, 6], gap="medium")
    else:
        editor_column, preview_column = st.columns([1, 100], gap=None)
    with editor_column:
        lecture_views.show_editor(name, is_writing)
    if name not in lectures:
        return

    # The lecture is parsed after the editor is drawn, because that must work whatever the text is.
    lecture = lecture_views.parse_lecture(lectures[name])
    if isinstance(lecture, InstanceError):
        with preview_column:
            widgets.show_problems(
                "This lecture cannot be shown. Under **Write**, mend, download or delete it.",
                lecture.problems,
            )
    elif is_writing:
        with preview_column:
            lecture_views.show_deck(name, lecture, edited_markdown=lectures[name])
    else:
        lecture_views.show_deck(name, lecture)


main()

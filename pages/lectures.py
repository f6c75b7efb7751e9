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

page_frame.open_page(lecture_views.PAGE)
own = lecture_views.own_lectures()
lectures = built_in_lectures() | (own or {})
titles = {
    name: f"{number}. {title_of(text)}" for number, (name, text) in enumerate(lectures.items(), 1)
}
wanted = st.query_params.get("lecture", "")
if own is None and wanted.startswith(lecture_views.OWN_PREFIX):
    st.session_state["awaited_lecture"] = wanted
    titles[wanted] = "Your lecture"
elif (awaited := st.session_state.pop("awaited_lecture", None)) and awaited not in lectures:
    st.warning(
        "This browser does not keep the lecture that the link names. To share one, send its file."
    )

with page_frame.title_row():
    name = show_option(Choice("lecture", "Lecture", "", titles, width=250, look="compact"))
    is_writing = (
        show_option(
            Choice("view", "View", "", {"present": "Present", "write": "Write"}, look="buttons")
        )
        == "write"
    )
    about = "All these lectures as a static site, which needs no server or network, and their Markdown files."
    widgets.download(
        "Download the course",
        partial(lecture_views.site_as_zip, lectures),
        "course.zip",
        help=about,
    )
    about = "The same with the speaker's notes, for yourself: to present from disk, or to print a handout with notes."
    widgets.download(
        "With notes",
        partial(lecture_views.site_as_zip, lectures, True),
        "with-notes.zip",
        help=about,
    )
editor, preview = st.columns(
    [5, 6] if is_writing else [1, 100], gap="medium" if is_writing else None
)
with editor:
    lecture_views.show_editor(name, is_writing)
# After the editor, which must work whatever the lecture holds.
lecture = lecture_views.parsed(lectures[name]) if name in lectures else None
if isinstance(lecture, InstanceError):
    with preview:
        widgets.show_problems(
            "This lecture cannot be shown. Under **Write**, mend, download or delete it.",
            lecture.problems,
        )
elif lecture and is_writing:
    with preview:
        lecture_views.show_deck(name, lecture, lectures[name])
elif lecture:
    lecture_views.show_deck(name, lecture)

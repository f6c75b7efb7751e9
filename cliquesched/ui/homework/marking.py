"""This module draws the part of the Homework page on which a teacher marks a class.

The students' files are personal data. They stay in the session's memory, and go into no shared
cache and onto no disk.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from cliquesched.formats.grids.delimited import serialize_csv
from cliquesched.formats.packed import read_archive
from cliquesched.formats.workbook_export import serialize_workbook
from cliquesched.homework.assignment import Assignment, is_key, read_key
from cliquesched.homework.feedback import GROUP_CAUTION, feedback_zip, is_from_moodle
from cliquesched.homework.gradebook import (
    FilledGradebook,
    fill_gradebook_file,
    read_headings,
    submissions_of,
)
from cliquesched.homework.marking import StudentMark, compare_with_senders, mark_class
from cliquesched.homework.papers import Pictures
from cliquesched.homework.platforms import Content
from cliquesched.homework.tables import doubt_lines, mark_rows, task_rows
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import format_number
from cliquesched.model.wording import counted
from cliquesched.service.capped import run_capped, run_capped_if_packed
from cliquesched.ui import widgets
from cliquesched.ui.player_component import show_board

T = TypeVar("T")

# Every click reruns the page, so the session keeps the results of the slow steps under this key.
_RESULTS = "marked"


def _get_or_compute(step: str, inputs: object, compute: Callable[[], T]) -> T:
    """Return the session's result of `step`, and compute it again only if its inputs changed."""
    results = st.session_state.setdefault(_RESULTS, {})
    if step not in results or results[step][0] != inputs:
        results[step] = (inputs, compute())
    result: T = results[step][1]
    return result


def _unpack(uploads: Sequence[Any]) -> list[tuple[str, Content]]:
    """Return the uploaded files, with each ZIP replaced by the files in it."""
    files: list[tuple[str, Content]] = []
    for upload in uploads:
        prefix = f"{upload.name}/" if len(uploads) > 1 else ""
        unpacked = run_capped_if_packed(read_archive, upload.getvalue(), prefix)
        if unpacked is None:
            files.append((upload.name, upload.getvalue()))
        else:
            files.extend(unpacked)
    return files


def _read_key(upload: Any) -> Assignment:
    """Read a key, or the one in the ZIP that was downloaded when the assignment was set."""
    keys = (
        content
        for _, content in _unpack([upload])
        if isinstance(content, bytes) and is_key(content)
    )
    return run_capped(read_key, next(keys, b""))


def _mark(key: Any, uploads: Sequence[Any]) -> tuple[Assignment, list[StudentMark]]:
    assignment = _read_key(key)
    progress = st.empty()

    def report(done: int, count: int) -> None:
        if done % 10 == 1:
            progress.progress(done / count, f"{done:,} of {count:,} students")

    marks = mark_class(assignment, _unpack(uploads), report)
    progress.empty()
    if not marks:
        raise InstanceError("There are no files in the ZIP.")
    return assignment, marks


def _fill_gradebook(
    upload: Any, assignment: Assignment, marks: list[StudentMark], file_ids: list[str]
) -> FilledGradebook | None:
    """Ask for the column, and fill it. Both steps run under the limits on time and memory."""
    try:
        headings = _get_or_compute(
            "headings", upload.file_id, lambda: run_capped(read_headings, upload.getvalue())
        )
        column = st.selectbox(
            "The gradebook's column for these points",
            range(len(headings)),
            index=None,
            format_func=lambda column: headings[column],
            width=480,
        )
        if column is None:
            return None
        return _get_or_compute(
            "gradebook",
            (file_ids, upload.file_id, column),
            lambda: run_capped(
                fill_gradebook_file,
                upload.getvalue(),
                column,
                submissions_of(marks),
                assignment.points,
            ),
        )
    except InstanceError as error:
        widgets.show_problems("The gradebook cannot be filled.", error.problems)
        return None


def _show_doubts(doubts: list[str]) -> None:
    if doubts:
        st.warning(f"{counted(len(doubts), 'thing')} for you to look at")
        # A long list scrolls, so that the downloads stay in view.
        with st.container(height=200 if len(doubts) > 6 else "content", border=False):
            st.text("\n".join(doubts))


def _show_downloads(
    assignment: Assignment, marks: list[StudentMark], filled: FilledGradebook | None, gradebook: Any
) -> None:
    with widgets.row():
        if filled:
            widgets.download_button(
                "Filled gradebook",
                lambda: filled.content,
                f"filled-{gradebook.name}",
                type="primary",
            )
        widgets.download_button(
            "Marks as CSV", lambda: serialize_csv(mark_rows(assignment, marks)), "marks.csv"
        )
        widgets.download_button(
            "Marks as XLSX",
            lambda: serialize_workbook({"marks": mark_rows(assignment, marks)}),
            "marks.xlsx",
        )
        widgets.download_button(
            "Feedback for each student", lambda: feedback_zip(assignment, marks), "feedback.zip"
        )
    if filled:
        st.text(filled.summary)
    if is_from_moodle(marks):
        caution = "" if filled else GROUP_CAUTION
        st.caption(
            f"Moodle takes the feedback under *Upload multiple feedback files in a zip*. {caution}"
        )


def _to_frame(rows: list[list[str]], numeric_columns: slice) -> pd.DataFrame:
    headings, *body = rows
    frame = pd.DataFrame(body, columns=headings)
    for heading in headings[numeric_columns]:
        frame[heading] = pd.to_numeric(frame[heading])
    return frame


def _select_clicked_answer() -> None:
    for row, column in st.session_state["marks_table"].selection.cells:
        st.session_state["shown_student"] = row
        if column.startswith("task "):
            st.session_state["shown_task"] = int(column.split()[1])


def _show_tables(assignment: Assignment, marks: list[StudentMark]) -> None:
    st.subheader("The class", anchor=False)
    widgets.show_table(_to_frame(task_rows(assignment, marks), slice(1, None)))
    st.subheader(counted(len(marks), "student"), anchor=False)
    st.caption("Click a cell to see that answer.")
    # The total and the maximum come after the name, and then there is one column for each task.
    numeric_columns = slice(1, 3 + len(assignment.tasks))
    widgets.show_table(
        _to_frame(mark_rows(assignment, marks), numeric_columns),
        key="marks_table",
        on_select=_select_clicked_answer,
        selection_mode="single-cell",
    )


def _show_answer(assignment: Assignment, marks: list[StudentMark]) -> None:
    names = [f"{number}. {mark.student}" for number, mark in enumerate(marks, start=1)]
    titles = {
        number: f"{number}. {task.title}" for number, task in enumerate(assignment.tasks, start=1)
    }
    with widgets.row():
        student = st.selectbox(
            "Student",
            range(len(marks)),
            format_func=names.__getitem__,
            key="shown_student",
            width=280,
        )
        number = st.selectbox(
            "Task", list(titles), format_func=titles.__getitem__, key="shown_task", width=220
        )
    mark = marks[student]
    if not mark.tasks:
        st.text(" ".join(mark.doubts))
        return
    task = mark.tasks[number - 1]
    max_points = assignment.tasks[number - 1].points
    st.text(f"{format_number(task.points)} of {format_number(max_points)} points. {task.reason}")
    show_board(
        Pictures(assignment).draw_answer_picture(mark.variant, number, task.answer), "answer"
    )


def show() -> None:
    """Draw the uploaders and, once there are a key and files, the marks."""
    left, middle, right = st.columns(3)
    key = left.file_uploader("The key: key.json", key="homework:key")
    uploads = middle.file_uploader(
        "What was handed in: a ZIP, or files", key="homework:files", accept_multiple_files=True
    )
    gradebook = right.file_uploader(
        "The gradebook, if it is to be filled", key="homework:gradebook"
    )
    if not key or not uploads:
        st.session_state.pop(_RESULTS, None)
        st.caption(
            "The server holds these files in memory while they are listed here, and keeps none."
        )
        return

    file_ids = [upload.file_id for upload in (key, *uploads)]
    try:
        assignment, marks = _get_or_compute("marks", file_ids, lambda: _mark(key, uploads))
    except InstanceError as error:
        widgets.show_problems("Nothing could be marked.", error.problems)
        return
    if gradebook:
        filled = _fill_gradebook(gradebook, assignment, marks, file_ids)
    else:
        filled = None
        for step in ("headings", "gradebook"):
            st.session_state[_RESULTS].pop(step, None)

    if filled:
        marks = filled.add_to(marks)
        class_notes = filled.class_notes
    else:
        marks, class_notes = compare_with_senders(marks)
    _show_doubts([*doubt_lines(marks), *class_notes])
    _show_downloads(assignment, marks, filled, gradebook)
    _show_tables(assignment, marks)
    _show_answer(assignment, marks)

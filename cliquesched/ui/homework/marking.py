"""Marking a class. The files stay in the session's memory, and go into no cache and onto no disk."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from cliquesched.figures.saving import zipped
from cliquesched.formats.grids.delimited import csv_bytes
from cliquesched.formats.packed import files_in
from cliquesched.formats.workbook_export import workbook_bytes
from cliquesched.homework.assignment import Assignment, is_key, read_key
from cliquesched.homework.gradebook import Filled, fill_gradebook
from cliquesched.homework.gradebook_file import Gradebook
from cliquesched.homework.marking import StudentMark, mark_class, note_other_identities
from cliquesched.homework.papers import Pictures, feedback_files
from cliquesched.homework.platforms import Content
from cliquesched.homework.tables import doubt_lines, mark_rows, task_rows
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import shown
from cliquesched.model.wording import counted
from cliquesched.service.capped import capped, capped_if_packed
from cliquesched.ui import widgets
from cliquesched.ui.player_component import show_board


def _files_of(uploads: Sequence[Any]) -> list[tuple[str, Content]]:
    files: list[tuple[str, Content]] = []
    for upload in uploads:
        inner = capped_if_packed(files_in, upload.getvalue(), f"{upload.name}/" * (len(uploads) > 1))
        files += [(upload.name, upload.getvalue())] if inner is None else inner
    return files


def _key_in(upload: Any) -> Assignment:
    """The ZIP that was downloaded when the assignment was set will do too."""
    keys = (content for _, content in _files_of([upload]) if isinstance(content, bytes) and is_key(content))
    return capped(read_key, next(keys, b""))


def _marked(key: Any, uploads: Sequence[Any]) -> tuple[Assignment, list[StudentMark]]:
    sources = [upload.file_id for upload in (key, *uploads)]
    if st.session_state.get("marked", [None])[0] != sources:
        assignment, bar = _key_in(key), st.empty()

        def report(done: int, count: int) -> None:
            if done % 10 == 1:
                bar.progress(done / count, f"{done:,} of {count:,} students")

        st.session_state["marked"] = sources, assignment, mark_class(assignment, _files_of(uploads), report)
        bar.empty()
    _, assignment, marks = st.session_state["marked"]
    return assignment, [replace(mark, doubts=list(mark.doubts)) for mark in marks]


def _filled(upload: Any, assignment: Assignment, marks: list[StudentMark]) -> Filled | None:
    try:
        book = capped(Gradebook, upload.getvalue())
        headings, about = [cell.text for cell in book.headings], "The gradebook's column for these points"
        column = st.selectbox(about, range(len(headings)), None, lambda at: headings[at], width=480)
        return None if column is None else fill_gradebook(book, column, assignment, marks)
    except InstanceError as fault:
        widgets.show_problems("The gradebook cannot be filled.", fault.problems)
        return None


def _show_downloads(assignment: Assignment, marks: list[StudentMark], filled: Filled | None, export: Any) -> None:
    with widgets.row():
        if filled:
            widgets.download("Filled gradebook", lambda: filled.content, f"filled-{export.name}", type="primary")
        widgets.download("Marks as CSV", lambda: csv_bytes(mark_rows(assignment, marks)), "marks.csv")
        widgets.download("Marks as XLSX", lambda: workbook_bytes({"marks": mark_rows(assignment, marks)}), "marks.xlsx")
        widgets.download("Feedback for each student", lambda: zipped(feedback_files(assignment, marks)), "feedback.zip")
    if filled:
        st.text(filled.summary)


def _frame(rows: list[list[str]], numbers: slice) -> pd.DataFrame:
    frame = pd.DataFrame(rows[1:], columns=rows[0])
    return frame.assign(**{name: pd.to_numeric(frame[name]) for name in rows[0][numbers]})


def _take_click() -> None:
    for row, column in st.session_state["marks_table"].selection.cells:
        st.session_state["shown_student"] = row
        if column.startswith("task "):
            st.session_state["shown_task"] = int(column.split()[1])


def _show_answer(assignment: Assignment, marks: list[StudentMark]) -> None:
    with widgets.row():
        names = [f"{at}. {mark.student}" for at, mark in enumerate(marks, start=1)]
        mark = marks[
            st.selectbox("Student", range(len(marks)), format_func=names.__getitem__, key="shown_student", width=280)
        ]
        titles = {at: f"{at}. {task.title}" for at, task in enumerate(assignment.tasks, start=1)}
        number = st.selectbox("Task", list(titles), format_func=titles.__getitem__, key="shown_task", width=220)
    if not mark.tasks:
        st.text(" ".join(mark.doubts))
        return
    own = mark.tasks[number - 1]
    st.text(f"{shown(own.points)} of {shown(assignment.tasks[number - 1].points)} points. {own.reason}")
    show_board(Pictures(assignment).of_answer(mark.variant, number, own.answer), "answer")


def show() -> None:
    left, middle, right = st.columns(3)
    key = left.file_uploader("The key: key.json", key="homework:key")
    uploads = middle.file_uploader(
        "What was handed in: a ZIP, or files", key="homework:files", accept_multiple_files=True
    )
    export = right.file_uploader("The gradebook, if it is to be filled", key="homework:gradebook")
    if not key or not uploads:
        st.session_state.pop("marked", None)
        st.caption("The server holds these files in memory while they are listed here, and keeps none.")
        return
    try:
        assignment, marks = _marked(key, uploads)
        if not marks:
            raise InstanceError("There are no files in the ZIP.")
    except InstanceError as fault:
        widgets.show_problems("Nothing could be marked.", fault.problems)
        return
    filled = _filled(export, assignment, marks) if export else None
    general = filled.doubts if filled else note_other_identities(marks)
    if doubts := [*doubt_lines(marks), *general]:
        st.warning(f"{counted(len(doubts), 'thing')} for you to look at")
        st.container(height=200 if len(doubts) > 6 else "content", border=False).text("\n".join(doubts))
    _show_downloads(assignment, marks, filled, export)
    st.subheader("The class", anchor=False)
    st.dataframe(_frame(task_rows(assignment, marks), slice(1, None)), hide_index=True, row_height=28)
    st.subheader(counted(len(marks), "student"), anchor=False)
    st.caption("Click a cell to see that answer.")
    table = _frame(mark_rows(assignment, marks), slice(1, 3 + len(assignment.tasks)))
    st.dataframe(
        table, hide_index=True, row_height=28, key="marks_table", on_select=_take_click, selection_mode="single-cell"
    )
    _show_answer(assignment, marks)

"""A student's answers and score on the Exercises page. Answers can be undone, and the price of help cannot."""

from dataclasses import replace

import streamlit as st

from cliquesched.exercises.exercise import Effort, Exercise
from cliquesched.exercises.practice import Practice, Task, other_work_text, read_other_work
from cliquesched.exercises.sheet import KINDS, Sheet, is_sheet_entry
from cliquesched.model.errors import InstanceError
from cliquesched.service import kept_files
from cliquesched.service.cache import RESULTS
from cliquesched.ui import address, state
from cliquesched.ui.messages import Message


def efforts() -> dict[Task, Effort]:
    return st.session_state.setdefault("efforts", {})


def effort_on(task: Task) -> Effort:
    return efforts().get(task, Effort())


def exercise_of(task: Task) -> Exercise:
    return RESULTS.remembered(
        ("exercise", task), lambda: KINDS[task.kind](task.seed, task.level, task.number)
    )


def name_for_browser(task: Task) -> str:
    """Its messages carry this, since one may arrive after the page has gone on to another task."""
    st.session_state.setdefault("tasks_by_name", {})[repr(task)] = task
    return repr(task)


def _record(change: str, practice: Practice) -> None:
    if practice != state.present().practice:
        state.record(change, practice=practice)


def show_task(task: Task, change: str = "the change of task") -> None:
    _record(change, state.present().practice.showing(task))


def task_chooser(task: Task, met: list[Task]) -> None:
    key = f"task:{task._replace(number=1)}"
    st.session_state[key] = task.number
    with st.container(width="content"):
        if len(met) > 1:
            st.selectbox(
                "Task",
                [one.number for one in met],
                format_func="Task {}".format,
                key=key,
                on_change=lambda: show_task(task._replace(number=st.session_state[key])),
                width=115,
                label_visibility="collapsed",
            )


def take_message(message: Message) -> None:
    """The browser has shown its verdict already; the score rests on ours."""
    if (task := st.session_state["tasks_by_name"].get(message["name"])) is None:
        return
    exercise, effort = exercise_of(task), effort_on(task)
    written = exercise.from_browser(message["answer"])
    _record("the answer", state.present().practice.with_answer(task, written))
    if effort.solved:
        return
    if message["kind"] == "check" and (grade := exercise.grade(exercise.read(written))).is_whole:
        efforts()[task] = replace(
            effort, solved=grade.correct, wrong=effort.wrong + (not grade.correct)
        )
    elif message["kind"] == "hint":
        efforts()[task] = replace(effort, hinted=True)
    elif message["kind"] == "solution":
        efforts()[task] = replace(effort, revealed=True)


def _take_linked_work(seed: str, level: int) -> None:
    practice = state.present().practice
    if other_work := address.linked("other-work"):
        try:
            practice, linked_efforts = read_other_work(kept_files.long_text(other_work))
            efforts().update(linked_efforts)
        except InstanceError as error:
            st.warning(str(error))
    practice = practice.with_sheet(Sheet(seed, level, address.linked_where(is_sheet_entry)))
    if practice != state.present().practice:
        state.amend(practice=practice)
    if score := address.linked("score"):
        tasks = (practice.task(seed, level, kind) for kind in KINDS)
        efforts().update(zip(tasks, map(Effort.from_text, score.split(".")), strict=False))


def keep_in_address(seed: str, level: int) -> None:
    """The tasks in view have readable parameters, and one more holds all other work."""
    _take_linked_work(seed, level)
    practice = state.present().practice
    in_view = [practice.task(seed, level, kind) for kind in KINDS]
    entries, score = practice.sheet(in_view).entries, list(map(effort_on, in_view))
    for name in {*filter(is_sheet_entry, st.query_params), *entries}:
        address.write(name, entries.get(name))
    address.write("score", ".".join(map(str, score)) if set(score) != {Effort()} else None)
    address.write("other-work", other_work_text(practice, efforts(), in_view) or None)

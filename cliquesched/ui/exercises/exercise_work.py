"""This module keeps a student's answers and score on the Exercises page.

The answers are part of the undo history. The *efforts*, which record the wrong answers and the help
used on each task, are kept outside it, so that Undo cannot win back points.
"""

from dataclasses import replace

import streamlit as st

from cliquesched.exercises.exercise import Effort, Exercise
from cliquesched.exercises.practice import Practice, Task, pack_other_work, unpack_other_work
from cliquesched.exercises.sheet import KINDS, Sheet, is_sheet_entry
from cliquesched.model.errors import InstanceError
from cliquesched.service import kept_files
from cliquesched.service.cache import RESULTS
from cliquesched.ui import address, state
from cliquesched.ui.messages import Message


def efforts() -> dict[Task, Effort]:
    """Return the session's efforts. Changes to the dictionary are kept."""
    return st.session_state.setdefault("efforts", {})


def effort_on(task: Task) -> Effort:
    return efforts().get(task, Effort())


def current_practice() -> Practice:
    return state.current_snapshot().practice


def exercise_for(task: Task) -> Exercise:
    """Return the exercise that the task's kind, seed, level and number generate."""
    return RESULTS.get_or_compute(
        ("exercise", task), lambda: KINDS[task.kind](task.seed, task.level, task.number)
    )


def register_task(task: Task) -> str:
    """Return the name by which the browser's messages refer to this task.

    They need a name because a message may arrive after the page has moved on to another task.
    """
    name = repr(task)
    st.session_state.setdefault("tasks_by_name", {})[name] = task
    return name


def _record_if_changed(change: str, practice: Practice) -> None:
    if practice != current_practice():
        state.record(change, practice=practice)


def switch_to_task(task: Task, change: str = "the change of task") -> None:
    """Make this the task in view for its exercise. `change` describes the undo step."""
    _record_if_changed(change, current_practice().showing(task))


def show_task_chooser(task: Task, seen_tasks: list[Task]) -> None:
    """Draw a choice among the tasks that the student has seen, if there are several."""
    key = f"task:{task._replace(number=1)}"

    def switch_to_chosen() -> None:
        switch_to_task(task._replace(number=st.session_state[key]))

    st.session_state[key] = task.number
    with st.container(width="content"):
        if len(seen_tasks) > 1:
            st.selectbox(
                "Task",
                [seen.number for seen in seen_tasks],
                format_func="Task {}".format,
                key=key,
                on_change=switch_to_chosen,
                width=115,
                label_visibility="collapsed",
            )


def handle_message(message: Message) -> None:
    """Record the answer in a message, and update the effort for a check, a hint or the solution.

    The browser has already shown its own verdict on the answer, but the score depends on ours.
    """
    task = st.session_state["tasks_by_name"].get(message["name"])
    if task is None:
        return
    exercise = exercise_for(task)
    effort = effort_on(task)
    answer = exercise.from_browser(message["answer"])
    _record_if_changed("the answer", current_practice().with_answer(task, answer))
    if effort.solved:
        return
    match message["kind"]:
        case "check":
            grade = exercise.grade(exercise.read(answer))
            # Checking an unfinished answer costs nothing.
            if grade.is_whole:
                wrong_count = effort.wrong if grade.correct else effort.wrong + 1
                efforts()[task] = replace(effort, solved=grade.correct, wrong=wrong_count)
        case "hint":
            efforts()[task] = replace(effort, hinted=True)
        case "solution":
            efforts()[task] = replace(effort, revealed=True)


def _tasks_in_view(practice: Practice, seed: str, level: int) -> list[Task]:
    return [practice.task(seed, level, kind) for kind in KINDS]


def _read_address(seed: str, level: int) -> None:
    """Take the answers and efforts from the address. This has an effect only once in a session."""
    practice = current_practice()
    if other_work := address.read_once("other-work"):
        try:
            practice, other_efforts = unpack_other_work(kept_files.resolve_text(other_work))
            efforts().update(other_efforts)
        except InstanceError as error:
            st.warning(str(error))
    sheet = Sheet(seed, level, address.read_matching_once(is_sheet_entry))
    practice = practice.with_sheet(sheet)
    if practice != current_practice():
        state.amend(practice=practice)
    if score := address.read_once("score"):
        tasks = _tasks_in_view(practice, seed, level)
        for task, effort_text in zip(tasks, score.split("."), strict=False):
            efforts()[task] = Effort.from_text(effort_text)


def _write_address(seed: str, level: int) -> None:
    practice = current_practice()
    tasks = _tasks_in_view(practice, seed, level)
    entries = practice.sheet(tasks).entries
    # Entries that the address has and the sheet lacks are removed.
    for name in {*filter(is_sheet_entry, st.query_params), *entries}:
        address.write(name, entries.get(name))

    task_efforts = [effort_on(task) for task in tasks]
    has_score = any(effort != Effort() for effort in task_efforts)
    address.write("score", ".".join(map(str, task_efforts)) if has_score else None)
    address.write("other-work", pack_other_work(practice, efforts(), tasks) or None)


def sync_with_address(seed: str, level: int) -> None:
    """Restore the student's work from the address on the first visit, and write it on every run.

    The answers to the tasks in view have readable parameters, and `score` has the efforts on them.
    The work on all other seeds, levels and tasks is packed into the parameter `other-work`.
    """
    _read_address(seed, level)
    _write_address(seed, level)

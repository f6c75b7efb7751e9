"""What the Workbench page does with the user's moves, edits, requests and files."""

from collections.abc import Callable
from functools import partial
from threading import Event
from typing import Any, NamedTuple

import streamlit as st

from cliquesched.algorithms.solve import Request, solve
from cliquesched.formats.answers.submission import read_submission
from cliquesched.homework.grading import grade
from cliquesched.model.arrays import Array
from cliquesched.model.checker import check_schedule, mistimed_jobs
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted
from cliquesched.service.capped import capped
from cliquesched.ui import address, solving, state
from cliquesched.ui.messages import Message
from cliquesched.workbench.advice import several_moves, single_move
from cliquesched.workbench.arrangement import Arrangement, too_large_to_arrange
from cliquesched.workbench.edits import Edit, edited
from cliquesched.workbench.nearest import moved_jobs, nearest, with_pins

PAGE = "workbench"


class Note(NamedTuple):
    """Stands over the picture until something changes."""

    text: str
    is_fault: bool = False
    jobs: tuple[int, ...] = ()
    # What "Make this move" leads to.
    offer: Arrangement | None = None


def _say(note: Note) -> None:
    st.session_state["workbench_note"] = state.present(), note


def note_data() -> dict[str, Any] | None:
    snapshot, note = st.session_state.get("workbench_note", (None, None))
    if snapshot is not state.present():
        return None
    return {
        "text": note.text,
        "isFault": note.is_fault,
        "jobs": note.jobs,
        "offer": note.offer and note.offer.lanes,
    }


def arrangement_of(instance: Instance) -> Arrangement:
    own = state.present().arrangement if instance is state.current() else None
    return own or Arrangement.first(instance)


def _adopt(instance: Instance) -> None:
    """Acting on a sample that stands in for too large an instance makes it the current one."""
    if too_large_to_arrange(state.current()):
        state.replace(instance)


def take_message(shown_instance: Instance, message: Message) -> None:
    _adopt(shown_instance)
    instance = state.current()
    st.session_state.pop("workbench_request", None)
    try:
        if (
            message["kind"] == "arrange" and message["fingerprint"] == instance.fingerprint
        ):  # Else it has changed since.
            state.record(
                "the move",
                arrangement=Arrangement.checked(instance, message["lanes"], message["pins"]),
            )
        elif message["kind"] == "edit":
            changed = edited(instance, Edit(**message["edit"]))
            if objection := too_large_to_arrange(changed):
                raise InstanceError(objection)
            state.update(changed, arrangement_of(instance))
        elif message["kind"] == "what-if":
            address.preset(PAGE, "what", message["about"])
        elif message["kind"] == "request":
            st.session_state["workbench_request"] = state.present(), message["request"]
    except InstanceError as error:
        _say(Note(" ".join(error.problems), is_fault=True))


def open_request() -> str | None:
    """`advise`, `complete` or `glide`, unless the schedule or instance has changed since it was asked."""
    snapshot, request = st.session_state.get("workbench_request", (None, None))
    return request if snapshot is state.present() else None


def _nearest(
    best: Schedule, arrangement: Arrangement, cancel: Event, report: Callable[[Any], None]
) -> Array:
    return nearest(best, arrangement, cancel).machine_of


def _show_search(*progress: object) -> None:
    st.text("Looking for a near optimum…")


def _goal(instance: Instance, arrangement: Arrangement, best: Result) -> Schedule:
    """Never worse than what the user has, which may beat an unproved result."""
    own = arrangement.schedule(best.schedule.instance)
    start = own if check_schedule(own).valid and own.cost <= best.schedule.cost else best.schedule
    key = "nearest", start.instance.fingerprint, start.machine_of.tobytes(), arrangement
    machines = solving.shared_answer(
        key, partial(_nearest, start, arrangement), _show_search, small=True
    )
    return Schedule.from_assignment(instance, machines)


def _outcome_note(request: str, arrangement: Arrangement, goal: Schedule, best: Result) -> Note:
    what = (
        "the best schedule with these pins"
        if request == "complete" and arrangement.pins
        else "an optimum"
    )
    if goal.cost != best.lower_bound:
        what = "the best schedule found in time, not proved optimal"
    moved = len(moved_jobs(arrangement.machine_of, goal))
    return Note(
        f"This is {what}, of cost {shown(goal.cost)}. {counted(moved, 'job')} changed machine."
    )


def _answer(request: str, instance: Instance, arrangement: Arrangement) -> Note:
    if request == "advise" and (advice := single_move(instance, arrangement)):
        return Note(advice.reason, jobs=advice.jobs, offer=advice.outcome)
    pins = frozenset() if request == "glide" else arrangement.pins
    best = solving.solved(
        Request(with_pins(instance, arrangement) if pins else instance), plotted=False
    )
    if best.status == "infeasible":
        return Note(
            f"No schedule {'keeps these pins' if pins else 'exists'}. {best.reason}", is_fault=True
        )
    goal, own = _goal(instance, arrangement, best), arrangement.schedule(instance)
    if request != "advise":
        kept_pins = arrangement.pins.difference(moved_jobs(arrangement.machine_of, goal))
        if (outcome := Arrangement.of(goal, kept_pins)) != arrangement:
            state.record("the solver's moves", arrangement=outcome)
        return _outcome_note(request, arrangement, goal, best)
    if check_schedule(own).valid and own.cost <= goal.cost:
        if own.cost != best.lower_bound:
            return Note("No single move helps, and the solver found nothing better in its time.")
        return Note(f"No move helps: this schedule is optimal{' for these pins' if pins else ''}.")
    advice = several_moves(instance, arrangement, goal)
    return Note(advice.reason, jobs=advice.jobs, offer=advice.outcome)


def answer_request(request: str) -> None:
    """It may wait for a solver."""
    _say(_answer(request, state.current(), arrangement_of(state.current())))
    del st.session_state["workbench_request"]


def open_handed_in(shown_instance: Instance) -> None:
    if (file := st.session_state["workbench_file"]) is None:
        return
    _adopt(shown_instance)
    instance = state.current()
    try:
        submission = capped(read_submission, file.getvalue(), file.name)
        # The page shows the optimum itself, so the grader needs to know only whether there is a schedule.
        report = grade(instance, submission, solve(instance, "local-search", 0))
    except InstanceError as error:
        _say(
            Note(
                f"The file could not be read; the schedule is unchanged. {' '.join(error.problems)}",
                is_fault=True,
            )
        )
        return
    sentences = [
        f"{file.name} is {'valid' if report.valid else 'not valid'}.",
        *report.violations,
        *report.remarks,
    ]
    faulty: tuple[int, ...] = ()
    if report.schedule is not None:
        arrangement, faulty = (
            Arrangement.of(report.schedule),
            tuple(sorted(mistimed_jobs(report.schedule))),
        )
        state.record("the opened schedule", arrangement=arrangement)
        if report.cost is not None and report.cost != arrangement.schedule(instance).cost:
            sentences.append(
                f"With its own times it costs {shown(report.cost)}; here its jobs run back to back."
            )
    _say(Note(" ".join(sentences), is_fault=not report.valid, jobs=faulty))

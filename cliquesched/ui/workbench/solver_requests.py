"""This module answers the buttons of the Workbench page that may need a solver.

There are three requests:

- `advise` suggests moves that improve the user's schedule, without making them.
- `complete` moves to the best schedule that keeps the pinned jobs on their machines.
- `glide` moves to an optimal schedule, regardless of the pins.

A request is only stored when its message arrives. The page answers it after it has drawn the
picture, so that the picture stays in view while the solver runs.
"""

from collections.abc import Callable
from functools import partial
from threading import Event
from typing import Any

import streamlit as st

from cliquesched.algorithms.solve import Request
from cliquesched.model.arrays import Array
from cliquesched.model.checker import check_schedule
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted
from cliquesched.ui import background, solving, state
from cliquesched.ui.workbench.notes import Note, set_note
from cliquesched.workbench.advice import advise_several_moves, advise_single_move
from cliquesched.workbench.arrangement import Arrangement
from cliquesched.workbench.nearest import find_nearest_schedule, moved_jobs, with_pins


def store_request(request: str) -> None:
    st.session_state["workbench_request"] = (state.current_snapshot(), request)


def clear_request() -> None:
    st.session_state.pop("workbench_request", None)


def pending_request() -> str | None:
    """Return the unanswered request, unless the user's work has changed since it was made."""
    snapshot, request = st.session_state.get("workbench_request", (None, None))
    return request if snapshot is state.current_snapshot() else None


def _is_at_least_as_good(schedule: Schedule, other: Schedule) -> bool:
    return check_schedule(schedule).valid and schedule.cost <= other.cost


def _find_nearest_assignment(
    start: Schedule, arrangement: Arrangement, cancel: Event, report: Callable[[Any], None]
) -> Array:
    """Return each job's machine in a schedule as good as `start` and close to `arrangement`."""
    return find_nearest_schedule(start, arrangement, cancel).machine_of


def _show_search_progress(reports: list[Any], seconds: float, chart_key: str) -> None:
    st.text("Looking for a near optimum…")


def _find_target(instance: Instance, arrangement: Arrangement, result: Result) -> Schedule:
    """Return a schedule at least as good as the solver's that moves few of the user's jobs.

    The solver's result may lack a proof, and then the user's own schedule may be the better one.
    """
    users_schedule = arrangement.schedule(result.schedule.instance)
    start = result.schedule
    if _is_at_least_as_good(users_schedule, start):
        start = users_schedule
    machine_of = background.get_or_compute(
        ("nearest", start.instance.fingerprint, start.machine_of.tobytes(), arrangement),
        partial(_find_nearest_assignment, start, arrangement),
        _show_search_progress,
        is_small=True,
    )
    return Schedule.from_assignment(instance, machine_of)


def _move_to_target(
    arrangement: Arrangement, target: Schedule, is_proved: bool, uses_pins: bool
) -> Note:
    """Make `target` the user's schedule, and describe it. A job that moves loses its pin."""
    moved = moved_jobs(arrangement.machine_of, target)
    new_arrangement = Arrangement.of(target, arrangement.pins.difference(moved))
    if new_arrangement != arrangement:
        state.record("the solver's moves", arrangement=new_arrangement)

    if not is_proved:
        description = "the best schedule found in time, not proved optimal"
    elif uses_pins:
        description = "the best schedule with these pins"
    else:
        description = "an optimum"
    return Note(
        f"This is {description}, of cost {format_number(target.cost)}. "
        f"{counted(len(moved), 'job')} changed machine."
    )


def _advise_towards_target(
    instance: Instance, arrangement: Arrangement, target: Schedule, result: Result
) -> Note:
    """Return the advice for a schedule that no single move improves."""
    users_schedule = arrangement.schedule(instance)
    if not _is_at_least_as_good(users_schedule, target):
        advice = advise_several_moves(instance, arrangement, target)
        return Note(advice.reason, jobs=advice.jobs, offer=advice.outcome)
    if users_schedule.cost != result.lower_bound:
        return Note("No single move helps, and the solver found nothing better in its time.")
    if arrangement.pins:
        return Note("No move helps: this schedule is optimal for these pins.")
    return Note("No move helps: this schedule is optimal.")


def _carry_out(request: str, instance: Instance, arrangement: Arrangement) -> Note:
    if request == "advise":
        advice = advise_single_move(instance, arrangement)
        if advice:
            return Note(advice.reason, jobs=advice.jobs, offer=advice.outcome)

    uses_pins = request != "glide" and bool(arrangement.pins)
    instance_to_solve = with_pins(instance, arrangement) if uses_pins else instance
    result = solving.wait_for_result(Request(instance_to_solve), with_chart=False)
    if result.status == "infeasible":
        verdict = "No schedule keeps these pins." if uses_pins else "No schedule exists."
        return Note(f"{verdict} {result.reason}", is_error=True)

    target = _find_target(instance, arrangement, result)
    if request == "advise":
        return _advise_towards_target(instance, arrangement, target, result)
    is_proved = target.cost == result.lower_bound
    return _move_to_target(arrangement, target, is_proved, uses_pins)


def answer_request(request: str, instance: Instance, arrangement: Arrangement) -> None:
    """Carry out the request, which may wait for a solver, and leave the answer as the note."""
    set_note(_carry_out(request, instance, arrangement))
    clear_request()

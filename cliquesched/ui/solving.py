"""Solve from a page: quick answers at once; long ones with progress, a place in the queue and Cancel."""

import math
import secrets
import time
from collections.abc import Callable, Hashable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from cliquesched.algorithms.solve import solve, solve_with_progress
from cliquesched.algorithms.tuned import edge_colouring
from cliquesched.figures.charts.progress import progress_plot
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Progress, Result
from cliquesched.model.wording import counted
from cliquesched.service.cache import RESULTS
from cliquesched.service.child_process import ChildDied, Work, in_child_process
from cliquesched.service.queues import HEAVY, QUICK
from cliquesched.service.tasks import CancelledAfter, Task
from cliquesched.ui import widgets

T = TypeVar("T")

PAGE_TIME_LIMIT = 20
TASKS_KEPT = 16
SMALL_JOBS, SMALL_CELLS, QUICK_SECONDS = 80, 20_000, 3.0
REDRAW_SECONDS, BRIEF_SECONDS = 0.7, 0.2
# Draws what was reported so far, given the seconds gone and a fresh key for a chart.
ProgressView = Callable[[list[Any], float, str], None]


def _session_task(key: Hashable, work: Callable[[Task[T]], T]) -> Task[T]:
    """This user's task for the key, started if need be. A rerun picks a running one up again."""
    tasks: dict[Hashable, Task[Any]] = st.session_state.setdefault("tasks", {})
    task = tasks.pop(key, None)
    if task is None or task.abandoned:
        for other in tasks.values():
            other.abandon()
        task = Task(work)
    tasks[key] = task
    while len(tasks) > TASKS_KEPT:
        del tasks[next(iter(tasks))]
    return task


def try_again() -> None:
    """Let work that was cancelled or ran out of time start afresh, for this user."""
    st.session_state["attempt"] = secrets.token_hex(8)


def _this_attempt(key: Hashable) -> Hashable:
    return key, st.session_state.get("attempt")


def offer_another_try(key: str) -> None:
    """Beside everything that ran out of time, since the same request would get the same cached answer."""
    st.button("Run again", on_click=try_again, key=f"run-again:{key}")


def _offer_cancel(task: Task[T]) -> None:
    st.button("Cancel", on_click=task.cancel.set, key=f"cancel:{id(task)}", help="Stop, and keep the best so far.")


def _shows_wait(task: Task[T]) -> bool:
    if ahead := HEAVY.ahead_of(task) + QUICK.ahead_of(task):
        st.info(f"Waiting for a free core: {counted(ahead, 'run')} ahead of yours.")
    return ahead > 0


def _show_run(algorithm: str, time_limit: float, history: list[Progress], seconds: float) -> None:
    text = f"Running {algorithm}: {seconds:.0f} of at most {time_limit:g} s."
    if history and history[-1].cost is not None:
        text += f" Best cost {shown(history[-1].cost)}, lower bound {shown(history[-1].bound)}."
    st.progress(min(1.0, seconds / time_limit), text)


def _watch(task: Task[T], show_progress: ProgressView) -> T:
    """Wait for the task, redrawing its progress; any click on the page interrupts the wait."""
    place = st.empty()
    if not task.wait(0.5):
        with place.container(border=True):
            _offer_cancel(task)
            live, tick = st.empty(), 0
        while not task.wait(REDRAW_SECONDS if tick else 0):
            with live.container():
                if not _shows_wait(task):
                    show_progress(list(task.progress), time.monotonic() - task.started, f"progress-{id(task)}-{tick}")
            tick += 1
        place.empty()
    return task.outcome()


def _in_quick_lane(task: Task[T], work: Work[T]) -> T | None:
    """None if the work needs longer."""
    quick_lane_end = CancelledAfter(QUICK_SECONDS, task.cancel)
    answer = work(quick_lane_end, task.report)
    return answer if task.cancel.is_set() or not quick_lane_end.is_set() else None


def shared_answer(
    key: Hashable, work: Work[T], show_progress: ProgressView, small: bool, in_process: bool = False
) -> T:
    """The work's answer, shared with all who ask for the same key unless it was cancelled.

    `small` work first gets a moment in the quick lane. `in_process` is for answers that cannot be pickled.
    """
    if (cached := RESULTS.get(_this_attempt(key))) is not None:
        return cached
    return _watch(_shared_task(_this_attempt(key), work, small, in_process), show_progress)


def known_answer(key: Hashable) -> Any:
    """What `shared_answer` would return without waiting, if anything."""
    cached, task = RESULTS.get(_this_attempt(key)), st.session_state.get("tasks", {}).get(_this_attempt(key))
    return task.outcome() if cached is None and task and task.finished else cached


def _shared_task(key: Hashable, work: Work[T], small: bool, in_process: bool) -> Task[T]:
    def carry_out(task: Task[T]) -> T:
        answer: T | None = None
        for queue in [QUICK, HEAVY] if small else [HEAVY]:
            with task.turn_in(queue):
                answer = RESULTS.get(key)  # Somebody ahead in the queue may have asked for the same.
                if answer is None and (task.cancel.is_set() or (queue is HEAVY and in_process)):
                    answer = work(task.cancel, task.report)
                elif answer is None:
                    answer = (
                        _in_quick_lane(task, work)
                        if queue is QUICK
                        else in_child_process(work, task.cancel, task.report)
                    )
                if answer is not None:
                    if not task.cancel.is_set():
                        RESULTS.put(key, answer)
                    break
        assert answer is not None
        return answer

    return _session_task(key, carry_out)


def _is_small(instance: Instance) -> bool:
    arrays = instance.arrays
    cells = arrays.n if arrays.identical and not arrays.restricted else arrays.n * arrays.m
    return arrays.n <= SMALL_JOBS or (cells <= SMALL_CELLS and edge_colouring.suits(arrays))


def solved(
    instance: Instance,
    algorithm: str = "auto",
    time_limit: float = PAGE_TIME_LIMIT,
    solver: str = "cbc",
    recording: bool = False,
    plotted: bool = True,
) -> Result:
    """Waits for the result, showing the progress as a bar and, if `plotted`, as a chart."""

    def show_progress(history: list[Progress], seconds: float, key: str) -> None:
        _show_run(algorithm, time_limit, history, seconds)
        if history and plotted:
            widgets.chart(progress_plot(history, seconds), key)

    settings = algorithm, time_limit, solver, recording
    try:
        return shared_answer(
            (instance.fingerprint, settings),
            partial(solve_with_progress, instance, *settings),
            show_progress,
            _is_small(instance),
            recording,
        )
    except ChildDied as fault:
        return replace(solve(instance, "local-search", 1), reason=str(fault))


def _solving_task(instance: Instance, algorithm: str, solver: str, recording: bool) -> Task[Result] | None:
    """None if its answer is known."""
    settings = algorithm, PAGE_TIME_LIMIT, solver, recording
    if RESULTS.get(key := _this_attempt((instance.fingerprint, settings))) is not None:
        return None
    return _shared_task(key, partial(solve_with_progress, instance, *settings), _is_small(instance), recording)


def solved_soon(instance: Instance, seconds: float) -> Result | None:
    """What `solved` would return, if that takes no longer than this. Otherwise the run goes on, for `solved`."""
    if task := _solving_task(instance, "auto", "cbc", False):
        task.wait(seconds)
    return finished_solve(instance)


def solve_in_background(instance: Instance, algorithm: str, solver: str) -> None:
    """A recorded run. The page does not wait for it, but shows its progress and runs again when it ends."""
    task = _solving_task(instance, algorithm, solver, True)

    @st.fragment(run_every=REDRAW_SECONDS)
    def watch() -> None:
        if task is None or task.wait(0):
            st.rerun()
        if not _shows_wait(task):
            _show_run(algorithm, PAGE_TIME_LIMIT, list(task.progress), time.monotonic() - task.started)
        _offer_cancel(task)

    if task:
        task.wait(BRIEF_SECONDS)
    watch()


def finished_solve(
    instance: Instance, algorithm: str = "auto", solver: str = "cbc", recording: bool = False
) -> Result | None:
    """What `solved` would return without waiting, if anything."""
    key = _this_attempt((instance.fingerprint, (algorithm, PAGE_TIME_LIMIT, solver, recording)))
    task: Task[Result] | None = st.session_state.get("tasks", {}).get(key)
    if RESULTS.get(key) is None and not (task and task.finished):
        return None
    return solved(instance, algorithm, solver=solver, recording=recording)


def show_result_line(result: Result) -> None:
    """Cost, bound and status, with the reason if there is no proof."""
    if result.objective is None or result.lower_bound is None:
        widgets.show_problems("Infeasible: no schedule exists.", [result.reason or ""])
        return
    facts = {
        "Cost": shown(result.objective),
        "Lower bound": shown(result.lower_bound),
        "Status": "proved optimal" if result.status == "optimal" else "feasible",
        "Found by": result.algorithm,
        "Proved by": None if result.proved_by == result.algorithm else result.proved_by,
        "Time": f"{result.seconds:.2f} s" if result.seconds >= 0.1 else f"{1000 * result.seconds:.0f} ms",
    }
    with widgets.row(gap="large"):
        for name, value in facts.items():
            if value:
                st.metric(name, value, width="content")
    show_remarks(result)


def show_remarks(result: Result) -> None:
    """Why there is no proof, if there is none, and whatever else was unusual."""
    if result.status == "feasible" and result.objective and result.lower_bound is not None:
        gap = math.ceil(Fraction(100_000 * (result.objective - result.lower_bound), result.objective)) / 1000
        with widgets.row(vertical_alignment="center"):
            st.warning(f"{result.reason} The optimum is at most {gap:g}% below this cost.")
            offer_another_try("result")
    for note in result.notes:
        st.text(note)

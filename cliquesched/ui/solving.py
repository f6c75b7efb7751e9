"""Solve from a page: quick answers at once; long ones with progress, a place in the queue and Cancel."""

import math
import secrets
import time
from collections.abc import Callable, Hashable
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeVar

import streamlit as st

from cliquesched.algorithms import local_search
from cliquesched.algorithms.registry import quoted_title, title_of
from cliquesched.algorithms.solve import Request, solve
from cliquesched.algorithms.tuned import edge_colouring
from cliquesched.figures.charts.progress import progress_plot
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Progress, Result
from cliquesched.model.wording import counted
from cliquesched.service.cache import RESULTS
from cliquesched.service.child_process import ChildDied, Work, in_child_process
from cliquesched.service.queues import HEAVY, QUICK
from cliquesched.service.tasks import CancelledAfter, Task
from cliquesched.ui import widgets
from cliquesched.views.link import PAGE_TIME_LIMIT

T = TypeVar("T")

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
    st.button(
        "Cancel",
        on_click=task.cancel.set,
        key=f"cancel:{id(task)}",
        help="Stop, and keep the best so far.",
    )


def _shows_wait(task: Task[T]) -> bool:
    if ahead := HEAVY.ahead_of(task) + QUICK.ahead_of(task):
        st.info(f"Waiting for a free core: {counted(ahead, 'run')} ahead of yours.")
    return ahead > 0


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
                    show_progress(
                        list(task.progress),
                        time.monotonic() - task.started,
                        f"progress-{id(task)}-{tick}",
                    )
            tick += 1
        place.empty()
    return task.outcome()


def _in_quick_lane(task: Task[T], work: Work[T]) -> T | None:
    """None if the work needs longer."""
    quick_lane_end = CancelledAfter(QUICK_SECONDS, task.cancel)

    def has_run_out() -> bool:
        return quick_lane_end.is_set() and not task.cancel.is_set()

    try:
        answer = work(quick_lane_end, task.report)
    except InstanceError:
        if has_run_out():  # Work that has no partial answer stops this way.
            return None
        raise
    return None if has_run_out() else answer


def shared_answer(key: Hashable, work: Work[T], show_progress: ProgressView, small: bool) -> T:
    """Shared with all who ask for the same key, unless cancelled. `small` work first gets the quick lane."""
    if (cached := RESULTS.get(_this_attempt(key))) is not None:
        return cached
    return _watch(_shared_task(_this_attempt(key), work, small), show_progress)


def is_known(key: Hashable) -> bool:
    """Whether `shared_answer` would return without waiting."""
    task = st.session_state.get("tasks", {}).get(_this_attempt(key))
    return RESULTS.get(_this_attempt(key)) is not None or bool(task and task.finished)


def _shared_task(key: Hashable, work: Work[T], small: bool, in_process: bool = False) -> Task[T]:
    """`in_process` is for answers that cannot be pickled."""

    def carry_out(task: Task[T]) -> T:
        answer: T | None = None
        for queue in [QUICK, HEAVY] if small else [HEAVY]:
            with task.turn_in(queue):
                answer = RESULTS.get(
                    key
                )  # Somebody ahead in the queue may have asked for the same.
                if answer is None and (task.cancel.is_set() or (queue is HEAVY and in_process)):
                    answer = work(task.cancel, task.report)
                elif answer is None and queue is QUICK:
                    answer = _in_quick_lane(task, work)
                elif answer is None:
                    answer = in_child_process(work, task.cancel, task.report)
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


def _key(request: Request) -> Hashable:
    instance, algorithm, time_limit, solver, recording = request
    return instance.fingerprint, algorithm, time_limit or PAGE_TIME_LIMIT, solver, recording


def _show_run(request: Request, history: list[Progress], seconds: float) -> None:
    limit = request.time_limit or PAGE_TIME_LIMIT
    text = f"Running {quoted_title(request.algorithm)}: {seconds:.0f} of at most {limit:g} s."
    if history and history[-1].cost is not None:
        text += f" Best cost {shown(history[-1].cost)}, lower bound {shown(history[-1].bound)}."
    st.progress(min(1.0, seconds / limit), text)


def _started(request: Request) -> Task[Result]:
    limited = request._replace(time_limit=request.time_limit or PAGE_TIME_LIMIT)
    return _shared_task(
        _this_attempt(_key(request)),
        limited.carry_out,
        _is_small(request.instance),
        request.recording,
    )


def solved(request: Request, plotted: bool = True) -> Result:
    """Waits for the result, showing the progress as a bar and, if `plotted`, as a chart."""

    def show_progress(history: list[Progress], seconds: float, key: str) -> None:
        _show_run(request, history, seconds)
        if history and plotted:
            widgets.chart(progress_plot(history, seconds), key, has_text=False)

    try:
        return RESULTS.get(_this_attempt(_key(request))) or _watch(_started(request), show_progress)
    except ChildDied as error:
        return replace(solve(request.instance, local_search.NAME, 1), reason=str(error))


def solved_within(request: Request, seconds: float = 0) -> Result | None:
    """What `solved` would return, if that takes no longer than this. With any time, the run starts and goes on."""
    if seconds and not is_known(_key(request)):
        _started(request).wait(seconds)
    return solved(request) if is_known(_key(request)) else None


def solve_in_background(request: Request) -> None:
    """The page does not wait for it, but shows its progress and runs again when it ends."""
    task = _started(request)

    @st.fragment(run_every=REDRAW_SECONDS)
    def watch() -> None:
        if task.wait(0):
            st.rerun()
        if not _shows_wait(task):
            _show_run(request, list(task.progress), time.monotonic() - task.started)
        _offer_cancel(task)

    task.wait(BRIEF_SECONDS)
    watch()


def show_result_line(result: Result) -> None:
    """Cost, bound and status, with the reason if there is no proof."""
    if result.objective is None or result.lower_bound is None:
        widgets.show_problems("Infeasible: no schedule exists.", [result.reason or ""])
        return
    facts = {
        "Cost": shown(result.objective),
        "Lower bound": shown(result.lower_bound),
        "Status": "proved optimal" if result.status == "optimal" else "feasible",
        "Found by": title_of(result.algorithm),
        "Proved by": result.proved_by
        and result.proved_by != result.algorithm
        and title_of(result.proved_by),
        "Time": f"{result.seconds:.2f} s"
        if result.seconds >= 0.1
        else f"{1000 * result.seconds:.0f} ms",
    }
    with widgets.row(gap="large"):
        for name, value in facts.items():
            if value:
                st.metric(name, value, width="content")
    show_remarks(result)


def show_remarks(result: Result) -> None:
    """Why there is no proof, if there is none, and whatever else was unusual."""
    if result.status == "feasible" and result.objective and result.lower_bound is not None:
        gap = (
            math.ceil(Fraction(100_000 * (result.objective - result.lower_bound), result.objective))
            / 1000
        )
        with widgets.row(vertical_alignment="center"):
            st.warning(f"{result.reason} The optimum is at most {gap:g}% below this cost.")
            offer_another_try("result")
    for note in result.notes:
        st.text(note)

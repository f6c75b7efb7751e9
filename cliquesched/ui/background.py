"""This module runs slow work for a page, with a progress display, a queue and a Cancel button.

The work runs as a `Task` in another thread, so it outlives the run of the page that started it, and
the next run finds it again by its key. Its answer goes into a cache that all users share, unless it
was cancelled.

There are two queues, so that small work does not wait behind large work. Small work first gets
QUICK_SECONDS in the QUICK queue, inside the server's process. If that is not enough, it starts over
in the HEAVY queue, which is where large work begins. Work in that queue runs in a child process,
unless it was cancelled while it waited or its caller sets `in_process`.
"""

import secrets
import time
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import streamlit as st

from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import counted
from cliquesched.service.cache import RESULTS
from cliquesched.service.child_process import Work, run_in_child_process
from cliquesched.service.queues import HEAVY, QUICK, Queue
from cliquesched.service.tasks import CancelledAfter, Task
from cliquesched.ui import widgets

T = TypeVar("T")

# A progress view draws the reports that the work has made so far. It also gets the seconds that
# have passed, and an unused key in case it draws a chart.
ProgressView = Callable[[list[Any], float, str], None]

# A session remembers this many tasks. The answer of a cancelled task is kept nowhere else.
MAX_SESSION_TASKS = 16
# Work that needs longer than this leaves the QUICK queue.
QUICK_SECONDS = 3.0
# Work that ends sooner than this shows no progress, so that the page does not flicker.
PROGRESS_DELAY_SECONDS = 0.5
# The progress display is redrawn at this interval.
REDRAW_SECONDS = 0.7


def _start_new_attempt() -> None:
    st.session_state["attempt"] = secrets.token_hex(8)


def _attempt_key(key: Hashable) -> Hashable:
    """Return the key for the cache. It is the same for all users who have not pressed Run again."""
    return key, st.session_state.get("attempt")


def show_retry_button(key: str) -> None:
    """Draw a button that lets this user's work start afresh.

    It belongs beside every answer that was cancelled or ran out of time, because the same request
    would otherwise get the same stored answer.
    """
    st.button("Run again", on_click=_start_new_attempt, key=f"run-again:{key}")


def show_retry_warning(text: str, key: str) -> None:
    """Draw a warning that an answer is incomplete, with the Run again button beside it."""
    with widgets.row(vertical_alignment="center"):
        st.warning(text)
        show_retry_button(key)


def _find_or_start_task(key: Hashable, work: Callable[[Task[T]], T]) -> Task[T]:
    """Return the session's task for `key`. Starting a new one abandons all that still run."""
    # The dictionary is ordered from the least to the most recently used task.
    tasks: dict[Hashable, Task[Any]] = st.session_state.setdefault("tasks", {})
    task = tasks.pop(key, None)
    if task is None or task.abandoned:
        for other_task in tasks.values():
            other_task.abandon()
        task = Task(work)
    tasks[key] = task
    while len(tasks) > MAX_SESSION_TASKS:
        oldest_key = next(iter(tasks))
        del tasks[oldest_key]
    return task


def _run_briefly(task: Task[T], work: Work[T]) -> T | None:
    """Run the work for at most QUICK_SECONDS. Return None if it needs longer."""
    deadline = CancelledAfter(QUICK_SECONDS, task.cancel)

    def has_timed_out() -> bool:
        return deadline.is_set() and not task.cancel.is_set()

    try:
        answer = work(deadline, task.report)
    except InstanceError:
        # Work that has no partial answer raises this error when it is told to stop.
        if has_timed_out():
            return None
        raise
    return None if has_timed_out() else answer


def _run_in_queue(task: Task[T], work: Work[T], queue: Queue, in_process: bool) -> T | None:
    """Run work whose turn in `queue` has come. Return None if it must move on to the next queue."""
    if task.cancel.is_set():
        # Cancelled work ends at once with what it has, so it is not worth a child process.
        return work(task.cancel, task.report)
    if queue is QUICK:
        return _run_briefly(task, work)
    if in_process:
        return work(task.cancel, task.report)
    return run_in_child_process(work, task.cancel, task.report)


def start_task(key: Hashable, work: Work[T], is_small: bool, in_process: bool = False) -> Task[T]:
    """Return this session's task for `key`, and start it on `work` if there is none.

    With `in_process`, no child process is used. That is for answers which cannot be pickled.
    """
    cache_key = _attempt_key(key)
    queues = [QUICK, HEAVY] if is_small else [HEAVY]

    def compute(task: Task[T]) -> T:
        for queue in queues:
            with task.wait_for_turn(queue):
                # Somebody ahead of us in the queue may have asked for the same thing.
                answer: T | None = RESULTS.get(cache_key)
                if answer is None:
                    answer = _run_in_queue(task, work, queue, in_process)
                if answer is not None:
                    if not task.cancel.is_set():
                        RESULTS.put(cache_key, answer)
                    return answer
        raise AssertionError("The work returned None.")

    return _find_or_start_task(cache_key, compute)


def show_cancel_button(task: Task[T]) -> None:
    """Draw a button that makes the task end early."""
    st.button(
        "Cancel",
        on_click=task.cancel.set,
        key=f"cancel:{id(task)}",
        help="Stop, and keep the best so far.",
    )


def show_status(task: Task[T], show_progress: ProgressView, chart_key: str = "") -> None:
    """Draw the task's place in its queue or, once it runs, its progress."""
    tasks_ahead = HEAVY.ahead_of(task) + QUICK.ahead_of(task)
    if tasks_ahead:
        st.info(f"Waiting for a free core: {counted(tasks_ahead, 'run')} ahead of yours.")
    else:
        show_progress(list(task.progress), time.monotonic() - task.started, chart_key)


def wait_with_progress(task: Task[T], show_progress: ProgressView) -> T:
    """Wait for the task's answer. Any input on the page interrupts the wait, but not the task."""
    placeholder = st.empty()
    if task.wait(PROGRESS_DELAY_SECONDS):
        return task.outcome()

    with placeholder.container(border=True):
        show_cancel_button(task)
        status = st.empty()
    redraws = 0
    is_done = task.wait(0)
    while not is_done:
        with status.container():
            show_status(task, show_progress, f"progress-{id(task)}-{redraws}")
        redraws += 1
        is_done = task.wait(REDRAW_SECONDS)
    placeholder.empty()
    return task.outcome()


def cached_answer(key: Hashable) -> Any:
    """Return the answer that the shared cache has for `key`, or None."""
    return RESULTS.get(_attempt_key(key))


def get_or_compute(key: Hashable, work: Work[T], show_progress: ProgressView, is_small: bool) -> T:
    """Return the cached answer for `key`, or else run `work` and show its progress meanwhile.

    The key must determine the answer, which must not be None. If the work raises an exception, it
    is raised again here. Work that `is_small` is tried in the QUICK queue first.
    """
    cached: T | None = cached_answer(key)
    if cached is not None:
        return cached
    return wait_with_progress(start_task(key, work, is_small), show_progress)


def is_ready(key: Hashable) -> bool:
    """Return whether `get_or_compute` would return for this key without waiting."""
    if cached_answer(key) is not None:
        return True
    task = st.session_state.get("tasks", {}).get(_attempt_key(key))
    return task is not None and task.finished

"""Solve from a page: quick answers at once; long ones with progress, a place in the queue and Cancel."""

import time
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import streamlit as st

from cliquesched.algorithms.run import Run
from cliquesched.algorithms.solve import execute
from cliquesched.figures.progress import progress_plot
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Result
from cliquesched.model.wording import counted
from cliquesched.ui import widgets
from cliquesched.ui.desk import HEAVY, RESULTS, Task

T = TypeVar("T")

PAGE_TIME_LIMIT = 20
TASKS_KEPT = 12


def session_task(key: Hashable, work: Callable[[Task[T]], T]) -> Task[T]:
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


def forget_unproved() -> None:
    """Let runs that were cancelled or ran out of time start again."""
    st.session_state.pop("tasks", None)


def watch(task: Task[T], show_progress: Callable[[int], None]) -> T:
    """Wait for the task, redrawing its progress; any click on the page interrupts the wait."""
    place = st.empty()
    if not task.wait(0.4):
        with place.container(border=True):
            st.button(
                "Cancel", on_click=task.cancel.set, key=f"cancel:{id(task)}", help="Stop, and keep the best so far."
            )
            live, tick = st.empty(), 0
        while not task.wait(0.4 if tick else 0):
            with live.container():
                if ahead := HEAVY.ahead_of(task):
                    st.info(f"Waiting for a free core: {counted(ahead, 'run')} ahead of yours.")
                else:
                    show_progress(tick)
            tick += 1
        place.empty()
    return task.outcome()


def solved(
    instance: Instance,
    algorithm: str = "auto",
    time_limit: float = PAGE_TIME_LIMIT,
    solver: str = "cbc",
    recording: bool = False,
) -> Result:
    shared_key = (instance.fingerprint, algorithm, solver, recording)
    if cached := RESULTS.get(shared_key):
        return cached

    def work(task: Task[Result]) -> Result:
        task.wait_for_turn()
        if cached := RESULTS.get(shared_key):  # Somebody ahead in the queue asked for the same.
            return cached
        result = execute(Run(instance, algorithm, time_limit, solver, recording, task.cancel, task.progress.append))
        if result.status != "feasible":
            RESULTS.put(shared_key, result, 50 + instance.arrays.allowed.size // 4 + 5 * len(result.steps))
        return result

    task = session_task((shared_key, time_limit), work)

    def show_progress(tick: int) -> None:
        seconds, history = time.monotonic() - task.started, list(task.progress)
        text = f"Running {algorithm}: {seconds:.0f} of at most {time_limit:g} s."
        if history and history[-1].cost is not None:
            text += f" Best cost {shown(history[-1].cost)}, lower bound {shown(history[-1].bound)}."
        st.progress(min(1.0, seconds / time_limit), text)
        if history:
            widgets.chart(progress_plot(history, seconds), f"progress-{id(task)}-{tick}")

    return watch(task, show_progress)


def show_result_line(result: Result, **more: str) -> None:
    """Cost, bound and status, with the reason if there is no proof."""
    if result.objective is None or result.lower_bound is None:
        widgets.show_problems("Infeasible: no schedule exists.", [result.reason or ""])
        return
    facts = {
        "Cost": shown(result.objective),
        "Lower bound": shown(result.lower_bound),
        "Status": "proved optimal" if result.status == "optimal" else "feasible",
        "Found by": result.algorithm,
        "Time": f"{result.seconds:.2f} s" if result.seconds >= 0.1 else f"{1000 * result.seconds:.0f} ms",
    }
    with widgets.row(gap="large"):
        for name, value in (facts | more).items():
            st.metric(name, value, width="content")
    if result.status == "feasible":
        gap = 100 * float((result.objective - result.lower_bound) / result.objective)
        with widgets.row(vertical_alignment="center"):
            st.warning(f"{result.reason} The optimum is at most {gap:.2g}% below this cost.")
            st.button("Run again", on_click=forget_unproved)
    for note in result.notes:
        st.text(note)

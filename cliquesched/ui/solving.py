"""This module solves instances for a page, through the queues and the cache of `background`.

A page has three ways to get a result. It can wait for it (`wait_for_result`), take it only if it
comes soon (`result_within`), or go on without it and run again later (`solve_in_background`).
"""

import logging
from collections.abc import Hashable
from dataclasses import replace

import streamlit as st

from cliquesched.algorithms import local_search
from cliquesched.algorithms.registry import quoted_title
from cliquesched.algorithms.solve import Request, solve
from cliquesched.algorithms.tuned import edge_colouring
from cliquesched.figures.charts.progress import plot_progress
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.result import Progress, Result
from cliquesched.service.child_process import ChildDied
from cliquesched.service.tasks import Task
from cliquesched.ui import background, widgets
from cliquesched.views.link import PAGE_TIME_LIMIT

logger = logging.getLogger(__name__)

# Any instance with at most this many jobs is tried in the quick queue first.
MAX_SMALL_JOBS = 80
# So is one with at most this many processing times, if the polynomial edge colouring solves it.
MAX_SMALL_TIMES = 20_000
# `solve_in_background` waits this long, so that a fast solve shows no progress bar.
BRIEF_WAIT_SECONDS = 0.2
# If the solver's process dies, local search gets this long to find some schedule.
FALLBACK_SECONDS = 1


def _is_small(instance: Instance) -> bool:
    arrays = instance.arrays
    if arrays.n <= MAX_SMALL_JOBS:
        return True
    has_one_time_per_job = arrays.identical and not arrays.restricted
    time_count = arrays.n if has_one_time_per_job else arrays.n * arrays.m
    return time_count <= MAX_SMALL_TIMES and edge_colouring.suits(arrays)


def _with_time_limit(request: Request) -> Request:
    return request._replace(time_limit=request.time_limit or PAGE_TIME_LIMIT)


def _cache_key(request: Request) -> Hashable:
    instance, algorithm, time_limit, solver, recording = _with_time_limit(request)
    return instance.fingerprint, algorithm, time_limit, solver, recording


def _show_progress_bar(request: Request, reports: list[Progress], seconds: float) -> None:
    limit = request.time_limit or PAGE_TIME_LIMIT
    text = f"Running {quoted_title(request.algorithm)}: {seconds:.0f} of at most {limit:g} s."
    if reports and reports[-1].cost is not None:
        text += (
            f" Best cost {format_number(reports[-1].cost)}, lower bound "
            f"{format_number(reports[-1].bound)}."
        )
    st.progress(min(1.0, seconds / limit), text)


def _start_solving(request: Request) -> Task[Result]:
    return background.start_task(
        _cache_key(request),
        _with_time_limit(request).execute,
        _is_small(request.instance),
        in_process=request.recording,
    )


def wait_for_result(request: Request, with_chart: bool = True) -> Result:
    """Return the request's result, and show a progress bar while it is computed.

    With `with_chart`, the cost and the bound are also plotted meanwhile. If the solver's process
    dies, the result is that of a short local search, and its reason says what happened.
    """

    def show_progress(reports: list[Progress], seconds: float, chart_key: str) -> None:
        _show_progress_bar(request, reports, seconds)
        if reports and with_chart:
            widgets.show_chart(plot_progress(reports, seconds), chart_key, has_text=False)

    cached: Result | None = background.cached_answer(_cache_key(request))
    if cached is not None:
        return cached
    try:
        return background.wait_with_progress(_start_solving(request), show_progress)
    except ChildDied as error:
        logger.debug("The solver's process died.", exc_info=True)
        fallback = solve(request.instance, local_search.NAME, FALLBACK_SECONDS)
        return replace(fallback, reason=str(error))


def result_within(request: Request, seconds: float = 0) -> Result | None:
    """Return the request's result if it is ready within `seconds`, and otherwise None.

    If `seconds` is positive, the solver is started, and it goes on after this function returns.
    """
    key = _cache_key(request)
    if seconds and not background.is_ready(key):
        _start_solving(request).wait(seconds)
    return wait_for_result(request) if background.is_ready(key) else None


def solve_in_background(request: Request) -> None:
    """Start solving and show the progress, without waiting. The page runs again when it is done."""
    task = _start_solving(request)

    def show_progress(reports: list[Progress], seconds: float, chart_key: str) -> None:
        _show_progress_bar(request, reports, seconds)

    @st.fragment(run_every=background.REDRAW_SECONDS)
    def watch_task() -> None:
        if task.wait(0):
            st.rerun()
        background.show_status(task, show_progress)
        background.show_cancel_button(task)

    task.wait(BRIEF_WAIT_SECONDS)
    watch_task()

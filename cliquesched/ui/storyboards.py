"""Storyboards of recorded runs, built once for everybody."""

from collections.abc import Callable, Hashable, Mapping, Sequence

import streamlit as st

from cliquesched.drawing.storyboard import Storyboard
from cliquesched.figures.stories.registry import STORIES, Choices, has_all_steps, why_no_story
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result
from cliquesched.service.cache import STORYBOARDS
from cliquesched.teaching.arguments import why_it_works
from cliquesched.ui import address, state
from cliquesched.ui.schedule_views import show_gantt
from cliquesched.ui.solving import show_result_line, solved


def cached_board(key: Hashable, build: Callable[[], Storyboard]) -> Storyboard:
    board: Storyboard | None = STORYBOARDS.get(key)
    if board is None:
        with st.spinner("Drawing the steps…"):
            board = build()
        STORYBOARDS.put(key, board)
    return board


def recorded_run(instance: Instance, algorithm: str) -> Result:
    """A finished run with its steps. If there is none, the page says why, shows the schedule, and ends here."""
    result = solved(instance, algorithm, recording=True)
    if not has_all_steps(result):
        show_result_line(result)
        if result.status != "infeasible":
            st.markdown("There are no steps to play, so this is only the best schedule that was found.")
            show_gantt(result.schedule)
        st.stop()
    return result


def cached_story(name: str, run: Result, choices: Choices) -> Storyboard:
    return cached_board((name, run.schedule.instance.fingerprint, choices), lambda: STORIES[name].draw(run, choices))


def show_explanation(name: str, run: Result) -> None:
    is_the_papers = name not in ("convex-rounding", "nfold-augmentation")
    with st.expander("Why it works, and where this differs from the printed text" if is_the_papers else "Why it works"):
        st.markdown(why_it_works(name, run))


def pick_method(
    methods: Mapping[str, tuple[str, str]],
    best_of: Callable[[Instance, Sequence[str]], str] = lambda instance, names: names[0],
    passing_over: str | None = None,
) -> tuple[str, str | None]:
    """Buttons for `methods` (algorithm -> label, sample), opening on the best that suits the current instance.

    Returns the algorithm, and why the current instance does not suit it. `passing_over` is a reason for all methods.
    """
    current = state.current()
    objections = {name: why_no_story(name, current) or passing_over for name in methods}
    suitable = [name for name, objection in objections.items() if not objection]
    labels = {name: label for name, (label, _) in methods.items()}
    opening = best_of(current, suitable) if suitable else None
    name = address.buttons("Method", "algorithm", labels, opening, scope=current)
    return name, objections[name]

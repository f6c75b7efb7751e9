"""Storyboards of recorded runs, built once for everybody."""

from collections.abc import Callable, Hashable, Mapping, Sequence

import streamlit as st

from cliquesched.algorithms.algorithm import Algorithm
from cliquesched.algorithms.registry import ALGORITHMS
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result
from cliquesched.service.cache import STORYBOARDS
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


def unshowable(algorithm: Algorithm, instance: Instance) -> str | None:
    """Why the algorithm has no steps to show on this instance."""
    if not instance.jobs:
        return "The instance has no jobs."
    if objection := algorithm.objection(instance):
        return objection
    hall_set = None if algorithm.shows_infeasibility else find_hall_set(instance)
    return f"No schedule exists. {hall_set.explain(instance)}" if hall_set else None


def recorded_run(instance: Instance, algorithm: str) -> Result:
    """A finished run with its steps. If there is none, the page says why, shows the schedule, and ends here."""
    result = solved(instance, algorithm, recording=True)
    if result.status == "feasible" or not result.steps:
        show_result_line(result)
        if result.status != "infeasible":
            st.markdown("There are no steps to play, so this is only the best schedule that was found.")
            show_gantt(result.schedule)
        st.stop()
    return result


def pick_method(
    methods: Mapping[str, tuple[str, str]],
    too_large_to_draw: Callable[[str, Instance], str | None],
    best_of: Callable[[Instance, Sequence[str]], str] = lambda instance, names: names[0],
) -> tuple[str, str | None]:
    """Buttons for `methods` (algorithm -> label, sample), opening on the best that suits the current instance.

    Returns the algorithm, and why the current instance does not suit it.
    """
    current = state.current()
    objections = {name: unshowable(ALGORITHMS[name], current) or too_large_to_draw(name, current) for name in methods}
    suitable = [name for name, objection in objections.items() if not objection]
    labels = {name: label for name, (label, _) in methods.items()}
    opening = best_of(current, suitable) if suitable else None
    name = address.buttons("Method", "algorithm", labels, opening, scope=current)
    return name, objections[name]

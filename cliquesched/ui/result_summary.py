"""This module draws the summary of a solver's result: its cost, its bound and its status."""

import math
from fractions import Fraction

import streamlit as st

from cliquesched.algorithms.registry import get_algorithm_title
from cliquesched.model.numbers import format_number
from cliquesched.model.result import Result
from cliquesched.ui import background, widgets


def _format_duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{1000 * seconds:.0f} ms"


def show_result_line(result: Result) -> None:
    """Draw the result's figures in a row, followed by its remarks, or say why it is infeasible."""
    if result.objective is None or result.lower_bound is None:
        widgets.show_problems("Infeasible: no schedule exists.", [result.reason or ""])
        return
    facts = {
        "Cost": format_number(result.objective),
        "Lower bound": format_number(result.lower_bound),
        "Status": "proved optimal" if result.status == "optimal" else "feasible",
        "Found by": get_algorithm_title(result.algorithm),
    }
    if result.proved_by and result.proved_by != result.algorithm:
        facts["Proved by"] = get_algorithm_title(result.proved_by)
    facts["Time"] = _format_duration(result.seconds)
    with widgets.row(gap="large"):
        for label, value in facts.items():
            st.metric(label, value, width="content")
    show_remarks(result)


def show_remarks(result: Result) -> None:
    """Draw the result's notes. If it has no proof, first say why, and how large the gap is."""
    if result.status == "feasible" and result.objective and result.lower_bound is not None:
        gap_percent = Fraction(100 * (result.objective - result.lower_bound), result.objective)
        # The gap is rounded up to three decimals, so that "at most" stays true.
        rounded_gap = math.ceil(1000 * gap_percent) / 1000
        background.show_retry_warning(
            f"{result.reason} The optimum is at most {rounded_gap:g}% below this cost.", "result"
        )
    for note in result.notes:
        st.text(note)

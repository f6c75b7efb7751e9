"""This module draws the equations of the APX-hardness proof, with the numbers of one formula.

The proof is an L-reduction with two constants. The optimal cost is at most beta times the largest
number of clauses that can be satisfied. A schedule that costs d more than the optimum gives an
assignment that satisfies at most gamma * d clauses fewer than the best one.
"""

from fractions import Fraction

import streamlit as st

from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.gadgets.sources import fewest_unsatisfied
from cliquesched.model.numbers import format_number
from cliquesched.model.wording import counted


def show_l_reduction(gadget: RingGadget, assignment: tuple[bool, ...]) -> None:
    """Draw the assignment's cost, the two constants, and the bound on the optimum."""
    p1 = gadget.times.p1
    p2 = gadget.times.p2
    cost_per_failure = p2 - p1
    variable_count = len(gadget.formula.variables)
    failure_count = len(gadget.failed_clauses(assignment))
    st.latex(
        r"\text{cost} = 25|V|p_1 + 11|V|p_2 + \text{unsatisfied}\cdot(p_2-p_1) = "
        rf"25\cdot{variable_count}\cdot{format_number(p1)} + "
        rf"11\cdot{variable_count}\cdot{format_number(p2)} "
        rf"+ {failure_count}\cdot{format_number(cost_per_failure)} "
        rf"= {format_number(gadget.to_schedule(assignment).cost)}"
    )

    beta = 24 * p1 + 12 * p2
    gamma = Fraction(1) / cost_per_failure
    st.latex(
        rf"\beta = 24p_1 + 12p_2 = {format_number(beta)}, "
        rf"\qquad \gamma = \frac{{1}}{{p_2-p_1}} = {format_number(gamma)}"
    )

    min_failures = fewest_unsatisfied(gadget.formula)
    if min_failures is None:
        return  # The formula has too many assignments to try them all.
    # A formula of this reduction has twice as many clauses as variables.
    max_satisfied = 2 * variable_count - min_failures
    optimum = gadget.target + min_failures * cost_per_failure
    st.markdown(
        f"At best {counted(max_satisfied, 'clause')} can hold, so the optimum is "
        f"{format_number(optimum)} "
        rf"$\le \beta\cdot{max_satisfied}$ = {format_number(beta * max_satisfied)}. "
        "A schedule that is $d$ above the optimum gives an "
        r"assignment within $\gamma d$ clauses of the best."
    )

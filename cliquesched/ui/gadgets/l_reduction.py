"""The APX proof's sums, with one formula's numbers."""

from fractions import Fraction

import streamlit as st

from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.gadgets.sources import fewest_unsatisfied
from cliquesched.model.numbers import shown
from cliquesched.model.wording import counted


def show_l_reduction(gadget: RingGadget, values: tuple[bool, ...]) -> None:
    count, (p1, p2) = len(gadget.formula.variables), map(shown, gadget.times[:2])
    failed, step = len(gadget.failed_clauses(values)), gadget.times.p2 - gadget.times.p1
    st.latex(
        r"\text{cost} = 25|V|p_1 + 11|V|p_2 + \text{unsatisfied}\cdot(p_2-p_1) = "
        rf"25\cdot{count}\cdot{p1} + 11\cdot{count}\cdot{p2} + {failed}\cdot{shown(step)} "
        rf"= {shown(gadget.to_schedule(values).cost)}"
    )
    beta, fewest = 24 * gadget.times.p1 + 12 * gadget.times.p2, fewest_unsatisfied(gadget.formula)
    st.latex(
        rf"\beta = 24p_1 + 12p_2 = {shown(beta)}, \qquad \gamma = \frac{{1}}{{p_2-p_1}} = {shown(Fraction(1) / step)}"
    )
    if fewest is not None:
        most, optimum = 2 * count - fewest, gadget.target + fewest * step
        st.markdown(
            rf"At best {counted(most, 'clause')} can hold, so the optimum is {shown(optimum)} $\le \beta\cdot{most}$ = "
            rf"{shown(beta * most)}. A schedule that is $d$ above the optimum gives an "
            r"assignment within $\gamma d$ clauses of the best."
        )

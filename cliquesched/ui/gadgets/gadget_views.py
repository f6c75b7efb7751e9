"""The Gadgets page's views that need a solver."""

from fractions import Fraction

import streamlit as st

from cliquesched.figures.stories.focus import Focus
from cliquesched.figures.stories.gadgets.gadget_story import solved_picture
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.gadgets.sources import fewest_unsatisfied
from cliquesched.model.numbers import shown
from cliquesched.model.wording import counted
from cliquesched.ui.player_component import PickListener, show_board
from cliquesched.ui.solving import show_result_line, solved

TIME_LIMIT = 15


def show_solved(gadget: Gadget, focus: Focus | None, on_pick: PickListener) -> tuple[bool, ...]:
    """Returns the assignment read off the solver's schedule."""
    result, own = solved(gadget.instance, time_limit=TIME_LIMIT), gadget.reduction.source.answer(gadget.formula)
    show_board(solved_picture(gadget, focus, own, result), "gadget-solved", on_pick)
    show_result_line(result)
    return gadget.formula.values(gadget.to_assignment(result.schedule))


def show_l_reduction(gadget: RingGadget, values: tuple[bool, ...]) -> None:
    """The APX proof's sums, with this formula's numbers."""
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

"""This page shows the hardness reductions, each of which turns a formula into an instance.

The instance, together with its link to the formula, is called a *gadget*. The user can flip the
variables of an assignment, and see how the corresponding schedule changes.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from cliquesched.drawing.shapes import Pick
from cliquesched.figures.stories.gadgets import gadget_parts
from cliquesched.figures.stories.gadgets.gadget_picture import variables_in_view
from cliquesched.figures.stories.story import WHOLE
from cliquesched.formats.files import serialize_instance
from cliquesched.gadgets.any_cnf import counts_clauses
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.model.wording import OWN_RESULT_NOTICE, typeset
from cliquesched.theory.arguments import explain_soundness
from cliquesched.ui import address, background, state, widgets
from cliquesched.ui.frame import page_frame
from cliquesched.ui.gadgets import formula_input
from cliquesched.ui.gadgets.l_reduction import show_l_reduction
from cliquesched.ui.page_link import PageLink
from cliquesched.ui.result_summary import show_result_line
from cliquesched.views import gadgets as view

PAGE = "gadgets"
# The buttons share one row with the other controls. Any variable can be flipped in the picture.
MAX_FLIP_BUTTONS = 4

# An assignment has a truth value for each variable of the formula, in order.
Assignment = tuple[bool, ...]


def set_assignment(assignment: Sequence[bool]) -> None:
    address.preset(PAGE, "values", "".join("1" if value else "0" for value in assignment))


def flip_variable(assignment: Assignment, variable: int) -> None:
    set_assignment(
        [not value if index == variable else value for index, value in enumerate(assignment)]
    )


def handle_pick(assignment: Assignment, pick: Pick) -> None:
    if pick.kind == "flip":
        flip_variable(assignment, int(pick.item))
    elif pick.kind == "open":
        address.preset(PAGE, "focus", pick.item)


def set_satisfying_assignment(gadget: Gadget) -> None:
    answer = gadget.reduction.source.answer(gadget.formula)
    if answer.values:
        set_assignment(answer.values)
    elif answer.decided:
        st.toast("No assignment satisfies this formula.")
    else:
        st.toast("Our small search could not find one.")


def show_flip_buttons(gadget: Gadget, assignment: Assignment, variables: Sequence[int]) -> None:
    for variable in variables[:MAX_FLIP_BUTTONS]:
        # A name consists of letters, digits and underscores, so only underscores need escaping.
        name = gadget.formula.variables[variable].replace("_", r"\_")
        st.button(f"Flip {name}", on_click=flip_variable, args=(assignment, variable))
    st.button(
        "Satisfy",
        on_click=set_satisfying_assignment,
        args=(gadget,),
        help="Set a satisfying assignment, if there is one.",
    )


def show_picture(link: PageLink, gadget: Gadget, assignment: Assignment) -> Assignment:
    """Draw the chosen view of the gadget, and return the assignment that the text should discuss.

    That is the user's assignment, unless the view shows the solver's schedule.
    """
    link.controls = widgets.row(vertical_alignment="center")
    view_name = view.view(link, gadget)
    focus = view.focus(link, gadget)
    with link.controls:
        if focus and not gadget_parts.fits_whole(gadget):
            st.button("Overview", on_click=address.preset, args=(PAGE, "focus", WHOLE))
        if view_name == "flip":
            show_flip_buttons(gadget, assignment, variables_in_view(gadget, focus))
        elif view_name == "repair":
            # This labels the field that `view.picture` draws next.
            st.markdown("Seed", width="content")
    link.show(view.picture(link), f"gadget-{view_name}", partial(handle_pick, assignment))

    if view_name == "solve":
        result = view.solved(link, gadget)
        show_result_line(result)
        return gadget.formula.values(gadget.to_assignment(result.schedule))
    if view_name == "walk" and view.solved(link, gadget).status == "feasible":
        background.show_retry_button("walk")
    return assignment


def show_explanation(gadget: Gadget, assignment: Assignment) -> None:
    reduction = gadget.reduction
    st.text(
        f"From {reduction.source.name} to {typeset(reduction.problem)}, "
        f"which is {typeset(reduction.theorem)}. Here: {gadget.instance.size_text}."
    )
    if not isinstance(gadget, RingGadget):
        st.caption(OWN_RESULT_NOTICE)
    elif view.has_repair(gadget):
        show_l_reduction(gadget, assignment)
    elif reduction.kind == "any-cnf" and not counts_clauses(gadget.formula, gadget.times):
        st.markdown(
            "With these times a mixed ring can be cheaper than a failed clause, "
            "so the optimum need not count the failed clauses."
        )
    with st.expander("Why it works"):
        st.markdown(explain_soundness(gadget))
    widgets.show_definitions("notation", "apx", "l-reduction")


def show_instance_buttons(gadget: Gadget) -> None:
    named_instance = replace(gadget.instance, name=f"Gadget: {gadget.reduction.title}")
    with widgets.row():
        st.button(
            "Make it the current instance", on_click=state.replace_instance, args=(named_instance,)
        )
        widgets.download_button(
            "Download the instance",
            partial(serialize_instance, gadget.instance, ".json"),
            f"{gadget.reduction.kind}-gadget.json",
        )


def main() -> None:
    page_frame.open_page(
        PAGE,
        "Why it is hard: a formula becomes an instance "
        "that meets a target exactly when it is satisfiable.",
    )
    link = PageLink()
    gadget = formula_input.ask_for_gadget(link)
    if gadget is None:
        return
    assignment = view.values(link, gadget)
    if objection := gadget_parts.too_large_to_draw(gadget):
        st.info(f"{objection} The instance is below.")
    else:
        assignment = show_picture(link, gadget, assignment)
    show_explanation(gadget, assignment)
    show_instance_buttons(gadget)
    if isinstance(gadget, RingGadget) and gadget.reduction.misprint:
        with st.expander("Where this differs from the printed text"):
            st.text(gadget.reduction.misprint)


main()

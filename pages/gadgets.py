from dataclasses import replace
from functools import partial

import streamlit as st

from cliquesched.drawing.shapes import Pick
from cliquesched.figures.stories.gadgets import gadget_parts
from cliquesched.figures.stories.gadgets.gadget_picture import variables_in_view
from cliquesched.figures.stories.story import WHOLE
from cliquesched.formats.files import instance_bytes
from cliquesched.gadgets.any_cnf import counts_clauses
from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.model.wording import OWN_RESULT, typeset
from cliquesched.theory.arguments import soundness
from cliquesched.ui import address, state, widgets
from cliquesched.ui.frame import page_frame
from cliquesched.ui.gadgets import formula_input
from cliquesched.ui.gadgets.l_reduction import show_l_reduction
from cliquesched.ui.page_link import PageLink
from cliquesched.ui.solving import offer_another_try, show_result_line
from cliquesched.views import gadgets as view

MAX_FLIP_BUTTONS = 4


def set_values(new: list[bool]) -> None:
    address.preset("gadgets", "values", "".join("1" if value else "0" for value in new))


def flip(variable: int) -> None:
    set_values([value != (index == variable) for index, value in enumerate(values)])


def take_pick(pick: Pick) -> None:
    if pick.kind == "flip":
        flip(int(pick.item))
    elif pick.kind == "open":
        address.preset("gadgets", "focus", pick.item)


def satisfy() -> None:
    answer = reduction.source.answer(formula)
    if answer.values:
        set_values(list(answer.values))
    else:
        st.toast(
            "No assignment satisfies this formula."
            if answer.decided
            else "Our small search could not find one."
        )


page_frame.open_page(
    "gadgets",
    "Why it is hard: a formula becomes an instance that meets a target exactly when it is satisfiable.",
)
link = PageLink()
if (made := formula_input.chosen_gadget(link)) is None:
    st.stop()
gadget, formula, reduction = made, made.formula, made.reduction
values = view.values(link, gadget)

if objection := gadget_parts.too_large_to_draw(gadget):
    st.info(f"{objection} The instance is below.")
else:
    link.controls = widgets.row(vertical_alignment="center")
    shown, focus = view.view(link, gadget), view.focus(link, gadget)
    with link.controls:
        if focus and not gadget_parts.fits_whole(gadget):
            st.button("Overview", on_click=address.preset, args=("gadgets", "focus", WHOLE))
        if shown == "flip":
            for variable in variables_in_view(gadget, focus)[:MAX_FLIP_BUTTONS]:
                # A variable's name is letters, digits and underscores, and only the last are Markdown.
                name = formula.variables[variable].replace("_", r"\_")
                st.button(f"Flip {name}", on_click=flip, args=(variable,))
            st.button(
                "Satisfy", on_click=satisfy, help="Set a satisfying assignment, if there is one."
            )
        elif shown == "repair":
            st.markdown("Seed", width="content")
    link.show(view.picture(link), f"gadget-{shown}", take_pick)
    if shown == "solve":
        show_result_line(result := view.solved(link, gadget))
        values = formula.values(gadget.to_assignment(result.schedule))
    elif shown == "walk" and view.solved(link, gadget).status == "feasible":
        offer_another_try("walk")

st.text(
    f"From {reduction.source.name} to {typeset(reduction.problem)}, "
    f"which is {typeset(reduction.theorem)}. Here: {gadget.instance.size_text}."
)
if not isinstance(gadget, RingGadget):
    st.caption(OWN_RESULT)
elif view.has_repair(gadget):
    show_l_reduction(gadget, values)
elif reduction.kind == "any-cnf" and not counts_clauses(formula, gadget.times):
    st.markdown(
        "With these times a mixed ring can be cheaper than a failed clause, "
        "so the optimum need not count the failed clauses."
    )
with st.expander("Why it works"):
    st.markdown(soundness(gadget))
widgets.definitions("notation", "apx", "l-reduction")
with widgets.row():
    titled = replace(gadget.instance, name=f"Gadget: {reduction.title}")
    st.button("Make it the current instance", on_click=state.replace, args=(titled,))
    widgets.download(
        "Download the instance",
        partial(instance_bytes, gadget.instance, ".json"),
        f"{reduction.kind}-gadget.json",
    )
if isinstance(gadget, RingGadget) and gadget.reduction.misprint:
    with st.expander("Where this differs from the printed text"):
        st.text(gadget.reduction.misprint)

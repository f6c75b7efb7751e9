from functools import partial

import streamlit as st

from cliquesched.drawing.shapes import Pick
from cliquesched.figures.stories.focus import WHOLE
from cliquesched.figures.stories.gadgets import gadget_parts
from cliquesched.figures.stories.gadgets.gadget_picture import drawable_focus, gadget_picture, variables_in_view
from cliquesched.figures.stories.gadgets.gadget_story import gadget_story, repair_story
from cliquesched.figures.stories.gadgets.slots_walk import MOST_JOBS_WITH_EQUAL_SPEEDS, equal_speeds_story
from cliquesched.formats.files import instance_bytes
from cliquesched.gadgets.any_cnf import counts_clauses
from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.gadgets.uniform import UniformGadget
from cliquesched.model.wording import OWN_RESULT, typeset
from cliquesched.teaching.arguments import soundness
from cliquesched.ui import address, state, widgets
from cliquesched.ui.frame import page_frame
from cliquesched.ui.gadgets import formula_input, gadget_views
from cliquesched.ui.player_component import show_board
from cliquesched.ui.solving import offer_another_try, solved

MOST_FLIP_BUTTONS = 4


def set_values(new: list[bool]) -> None:
    address.preset("gadgets", "values", "".join("1" if value else "0" for value in new))


def flip(variable: int) -> None:
    set_values([value != (index == variable) for index, value in enumerate(values)])


def set_focus(part: object) -> None:
    address.preset("gadgets", "focus", part)


def take_pick(pick: Pick) -> None:
    if pick.kind == "flip":
        flip(int(pick.item))
    elif pick.kind == "open":
        set_focus(pick.item)


def satisfy() -> None:
    answer = reduction.source.answer(formula)
    if answer.values:
        set_values(list(answer.values))
    else:
        st.toast("No assignment satisfies this formula." if answer.decided else "Our small search could not find one.")


page_frame.open_page(
    "gadgets", "Why it is hard: a formula becomes an instance that meets a target exactly when it is satisfiable."
)
if (made := formula_input.chosen_gadget()) is None:
    st.stop()
gadget, formula, reduction = made, made.formula, made.reduction
is_apx = reduction.kind.startswith("apx")

bits = address.stored("values", scope=gadget.instance)
values = tuple(bit == "1" for bit in bits) if len(bits) == len(formula.variables) else (False,) * len(formula.variables)

if objection := gadget_parts.too_large_to_draw(gadget):
    st.info(f"{objection} The instance is below.")
else:
    with widgets.row(vertical_alignment="center"):
        views = {"flip": "Flip variables", "walk": "Guided walk", "solve": "Solve the schedule"}
        if is_apx:
            views["repair"] = "Repair"
        if isinstance(gadget, UniformGadget) and len(gadget.instance.jobs) <= MOST_JOBS_WITH_EQUAL_SPEEDS:
            views["equal"] = "Equal speeds"
        view = address.buttons("View", "view", views)
        focus = address.focus(gadget_parts.gadget_foci(gadget), gadget.instance, width=160)
        is_large = not gadget_parts.fits_whole(gadget)
        if focus and is_large:
            st.button("Overview", on_click=set_focus, args=(WHOLE,))
        if view == "flip":
            for variable in variables_in_view(gadget, focus)[:MOST_FLIP_BUTTONS]:
                # A variable's name is letters, digits and underscores, and only the last are Markdown.
                name = formula.variables[variable].replace("_", r"\_")
                st.button(f"Flip {name}", on_click=flip, args=(variable,))
            st.button("Satisfy", on_click=satisfy, help="Set a satisfying assignment, if there is one.")
        elif view == "repair":
            st.markdown("Seed", width="content")
            seed = address.number("Seed", "seed", 0, 10**9, 0, width=130, label_visibility="collapsed")
    if view == "flip":
        show_board(gadget_picture(gadget, focus, values), "gadget", on_pick=take_pick)
    elif view == "walk":
        result = solved(gadget.instance, time_limit=gadget_views.TIME_LIMIT)
        walk = gadget_story(gadget, focus, reduction.source.answer(formula).values, result)
        show_board(walk, "gadget-walk", on_pick=take_pick)
        if result.status == "feasible":
            offer_another_try("walk")
    elif view == "solve":
        values = gadget_views.show_solved(gadget, focus, take_pick)
    elif isinstance(gadget, UniformGadget):
        show_board(equal_speeds_story(gadget, drawable_focus(gadget, focus)), "gadget-equal")
    elif isinstance(gadget, RingGadget):
        show_board(repair_story(gadget, focus, seed), "gadget-repair")

st.text(
    f"From {reduction.source.name} to {typeset(reduction.problem)}, "
    f"which is {typeset(reduction.theorem)}. Here: {gadget.instance.size_text}."
)
if not isinstance(gadget, RingGadget):
    st.caption(OWN_RESULT)
elif is_apx:
    gadget_views.show_l_reduction(gadget, values)
elif reduction.kind == "any-cnf" and not counts_clauses(formula, gadget.times):
    st.markdown(
        "With these times a mixed ring can be cheaper than a failed clause, "
        "so the optimum need not count the failed clauses."
    )
with st.expander("Why it works"):
    st.markdown(soundness(gadget))
widgets.definitions("notation", "apx", "l-reduction")
with widgets.row():
    st.button("Make it the current instance", on_click=state.replace, args=(gadget.instance,))
    widgets.download(
        "Download the instance", partial(instance_bytes, gadget.instance, ".json"), f"{reduction.kind}-gadget.json"
    )
if isinstance(gadget, RingGadget) and gadget.reduction.misprint:
    with st.expander("Where this differs from the printed text"):
        st.text(gadget.reduction.misprint)

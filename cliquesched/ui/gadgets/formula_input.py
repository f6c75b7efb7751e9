"""This module draws the controls that choose a reduction, its formula and its processing times.

Each reduction starts from a *source* problem, whose formulas have a particular shape. If the user's
formula has another shape, the page offers to rewrite it, or to use the reduction for any formula.
"""

from collections.abc import Sequence
from typing import NamedTuple

import streamlit as st

from cliquesched.formats.formulas.reader import read_formula
from cliquesched.gadgets.any_cnf import ANY
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.registry import REDUCTIONS
from cliquesched.gadgets.reshaping import Reshaped
from cliquesched.gadgets.ring_gadget import RingReduction
from cliquesched.gadgets.sources import Source, WrongShapeError
from cliquesched.instances.formula_generators import MAX_VARIABLES, generate_formula
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import shortened
from cliquesched.service.capped import run_capped
from cliquesched.ui import address, widgets
from cliquesched.ui.page_link import PageLink
from cliquesched.views import gadgets as view

PAGE = "gadgets"


class _Rewriting(NamedTuple):
    """The user's formula, and what it was rewritten to in order to suit `source`."""

    original: str
    rewritten: str
    explanation: str
    source: Source


def _example_satisfiability() -> dict[str, bool]:
    """Return, for the text of each built-in formula, whether it is satisfiable."""
    is_satisfiable = {}
    for reduction in REDUCTIONS.values():
        is_satisfiable[reduction.source.yes_example] = True
        is_satisfiable[reduction.source.no_example] = False
    is_satisfiable[view.OPENING["formula"]] = True
    return is_satisfiable


def _use_formula(text: str) -> None:
    address.preset(PAGE, "formula", text)


def _use_general_reduction() -> None:
    address.preset(PAGE, "kind", ANY.kind)
    address.preset(PAGE, "p3", "")
    # This keeps `_follow_change_of_reduction` from replacing the formula.
    st.session_state["gadget_kind"] = ANY.kind


def _use_rewritten_formula(original: str, reshaped: Reshaped, source: Source) -> None:
    rewritten = str(reshaped.formula)
    _use_formula(rewritten)
    st.session_state["rewriting"] = _Rewriting(original, rewritten, reshaped.account, source)


def _follow_change_of_reduction(kind: str) -> None:
    """If the user has just chosen another reduction, reset p3 and pick the formula to go on with.

    A built-in example is replaced by the new reduction's, and the user's own formula stays.
    """
    previous_text = st.session_state.get("gadget_formula")
    if st.session_state.setdefault("gadget_kind", kind) == kind:
        return
    st.session_state["gadget_kind"] = kind
    address.preset(PAGE, "p3", "")

    source = REDUCTIONS[kind].source
    is_satisfiable = _example_satisfiability()
    rewriting: _Rewriting | None = st.session_state.get("rewriting")
    if previous_text in is_satisfiable:
        _use_formula(source.yes_example if is_satisfiable[previous_text] else source.no_example)
    elif rewriting and previous_text == rewriting.rewritten and source != rewriting.source:
        # Another source problem would give the rewritten clauses another meaning.
        _use_formula(rewriting.original)


def _offer_remedies(kind: str, text: str) -> None:
    """Offer the ways to go on with a formula whose shape does not suit the reduction."""
    source = REDUCTIONS[kind].source
    formula, _ = read_formula(text)
    reshaped = view.reshape_if_drawable(kind, formula)
    st.info(f"This reduction starts from {source.name}, and the formula has another shape.")
    with widgets.row():
        if reshaped:
            label = f"Rewrite it as {source.name}, with {len(reshaped.formula.variables)} variables"
            st.button(
                label.replace("*", r"\*"),
                on_click=_use_rewritten_formula,
                args=(text, reshaped, source),
                type="primary",
            )
        st.button(
            f"Keep it, and use the reduction “{ANY.title}”",
            on_click=_use_general_reduction,
            type="secondary" if reshaped else "primary",
        )
    if not reshaped:
        st.text(f"Rewritten as {source.name}, it would be too large to draw.")


def _show_rewriting(text: str) -> None:
    """If `text` is a rewritten formula, say how it came about and offer the original."""
    rewriting: _Rewriting | None = st.session_state.get("rewriting")
    if rewriting is None or text != rewriting.rewritten:
        return
    with widgets.row(vertical_alignment="center"):
        st.text(
            f"Your formula was {shortened(rewriting.original, 200)}. {rewriting.explanation}",
            width="stretch",
        )
        st.button("Back to my formula", on_click=_use_formula, args=(rewriting.original,))


def _set_notice(headline: str, problems: Sequence[str]) -> None:
    """Keep a callback's message until the page draws it."""
    st.session_state["formula_notice"] = (headline, problems)


def _use_generated_formula(source: Source) -> None:
    variable_count = st.session_state["formula:variables"]
    is_satisfiable = st.session_state["formula:satisfiable"]
    seed = st.session_state["formula:seed"]
    try:
        _use_formula(str(generate_formula(source, variable_count, is_satisfiable, seed)))
    except InstanceError as error:
        _set_notice("Nothing was generated.", error.problems)


def _use_uploaded_formula() -> None:
    file = st.session_state["formula:file"]
    if file is None:
        return
    try:
        formula, warnings = run_capped(read_formula, file.getvalue(), file.name)
    except InstanceError as error:
        _set_notice("The file could not be read; the formula is unchanged.", error.problems)
        return
    _use_formula(str(formula))
    if warnings:
        _set_notice("The file was read, but check this:", warnings)


def _show_other_formulas(source: Source) -> None:
    """Draw the controls for an example, a generated formula and an uploaded one."""
    st.caption(f"{source.name}: {source.rule}")
    with widgets.row():
        st.button("Satisfiable example", on_click=_use_formula, args=(source.yes_example,))
        st.button("Unsatisfiable example", on_click=_use_formula, args=(source.no_example,))
    with widgets.row():
        st.number_input("Variables", 1, MAX_VARIABLES, value=3, key="formula:variables", width=120)
        st.number_input("Seed", 0, 10**9, value=0, key="formula:seed", width=120)
        st.toggle("Satisfiable", value=True, key="formula:satisfiable")
        st.button("Generate", on_click=_use_generated_formula, args=(source,))
    st.file_uploader(
        "A DIMACS file, packed or not",
        key="formula:file",
        on_change=_use_uploaded_formula,
        max_upload_size=1,
    )


def _build_gadget(link: PageLink, kind: str, text: str) -> Gadget | None:
    """Return the gadget and draw any warnings, or draw why there is no gadget and return None."""
    try:
        gadget = view.chosen_gadget(link)
        _, warnings = read_formula(text)
    except WrongShapeError as error:
        _offer_remedies(kind, text)
        # The last problem is advice for programmers, which the buttons above replace.
        st.expander("What does not fit").text("\n".join(error.problems[:-1]))
        return None
    except InstanceError as error:
        widgets.show_problems("No gadget can be built from this.", error.problems)
        return None
    _show_rewriting(text)
    if warnings:
        st.text(" ".join(f"⚠ {warning}" for warning in warnings))
    return gadget


def ask_for_gadget(link: PageLink) -> Gadget | None:
    """Draw the controls, and return the gadget that they describe.

    If the input is unusable, the page says why, and the result is None.
    """
    link.open_with(view.OPENING)
    kind = link.get(view.KIND)
    reduction = REDUCTIONS[kind]
    _follow_change_of_reduction(kind)
    text = view.formula_text(link)
    st.session_state["gadget_formula"] = text

    with link.controls.popover("Other formulas"):
        _show_other_formulas(reduction.source)
    if isinstance(reduction, RingReduction):
        times_popover = link.controls.popover("Times")
        link.places = {option.name: times_popover for option in view.TIMES}
    with st.container():
        if notice := st.session_state.pop("formula_notice", None):
            widgets.show_problems(*notice)
        return _build_gadget(link, kind, text)

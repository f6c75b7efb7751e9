"""The controls that choose a reduction, its formula and its times."""

from typing import Any, NamedTuple

import streamlit as st

from cliquesched.formats.formulas.reader import read_formula
from cliquesched.gadgets.any_cnf import ANY
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.registry import REDUCTIONS
from cliquesched.gadgets.reshaping import Reshaped
from cliquesched.gadgets.ring_gadget import RingReduction
from cliquesched.gadgets.sources import Source, WrongShape
from cliquesched.instances.formula_generators import MAX_VARIABLES, generate_formula
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import shortened
from cliquesched.service.capped import capped
from cliquesched.ui import address, widgets
from cliquesched.ui.page_link import PageLink
from cliquesched.views import gadgets as view

PAGE = "gadgets"
_EXAMPLES = {
    text: name
    for one in REDUCTIONS.values()
    for name in ("yes_example", "no_example")
    for text in [getattr(one.source, name)]
} | {view.OPENING["formula"]: "yes_example"}


class _Rewriting(NamedTuple):
    typed: str
    text: str
    account: str
    source: Source


def _use(text: str) -> None:
    address.preset(PAGE, "formula", text)


def _use_any_formula_kind() -> None:
    address.preset(PAGE, "kind", ANY.kind)
    address.preset(PAGE, "p3", "")
    st.session_state["gadget_kind"] = ANY.kind


def _use_reshaped(typed: str, found: Reshaped, source: Source) -> None:
    _use(str(found.formula))
    st.session_state["reshaped"] = _Rewriting(typed, str(found.formula), found.account, source)


def _offer_ways_on(kind: str, text: str) -> None:
    found, needed = view.reshaped_to_draw(kind, read_formula(text)[0]), REDUCTIONS[kind].source.name
    st.info(f"This reduction starts from {needed}, and the formula has another shape.")
    with widgets.row():
        if found:
            label = f"Rewrite it as {needed}, with {len(found.formula.variables)} variables"
            st.button(
                label.replace("*", r"\*"),
                on_click=_use_reshaped,
                args=(text, found, REDUCTIONS[kind].source),
                type="primary",
            )
        look: Any = "secondary" if found else "primary"
        st.button(
            f"Keep it, and use the reduction “{ANY.title}”",
            on_click=_use_any_formula_kind,
            type=look,
        )
    if not found:
        st.text(f"Rewritten as {needed}, it would be too large to draw.")


def _show_rewriting(text: str) -> None:
    if (rewriting := st.session_state.get("reshaped")) and text == rewriting.text:
        with widgets.row(vertical_alignment="center"):
            st.text(
                f"Your formula was {shortened(rewriting.typed, 200)}. {rewriting.account}",
                width="stretch",
            )
            st.button("Back to my formula", on_click=_use, args=(rewriting.typed,))


def _generate(source: Source) -> None:
    settings = (
        st.session_state[f"formula:{name}"] for name in ("variables", "satisfiable", "seed")
    )
    try:
        _use(str(generate_formula(source, *settings)))
    except InstanceError as error:
        st.session_state["formula_notice"] = "Nothing was generated.", error.problems


def _upload() -> None:
    if (file := st.session_state["formula:file"]) is None:
        return
    try:
        formula, warnings = capped(read_formula, file.getvalue(), file.name)
    except InstanceError as error:
        st.session_state["formula_notice"] = (
            "The file could not be read; the formula is unchanged.",
            error.problems,
        )
        return
    _use(str(formula))
    if warnings:
        st.session_state["formula_notice"] = "The file was read, but check this:", warnings


def _other_formulas(source: Source) -> None:
    st.caption(f"{source.name}: {source.rule}")
    with widgets.row():
        st.button("Satisfiable example", on_click=_use, args=(source.yes_example,))
        st.button("Unsatisfiable example", on_click=_use, args=(source.no_example,))
    with widgets.row():
        st.number_input("Variables", 1, MAX_VARIABLES, 3, key="formula:variables", width=120)
        st.number_input("Seed", 0, 10**9, 0, key="formula:seed", width=120)
        st.toggle("Satisfiable", True, key="formula:satisfiable")
        st.button("Generate", on_click=_generate, args=(source,))
    st.file_uploader(
        "A DIMACS file, packed or not", key="formula:file", on_change=_upload, max_upload_size=1
    )


def chosen_gadget(link: PageLink) -> Gadget | None:
    """None if the input is at fault, which is then shown."""
    link.open_with(view.OPENING)
    kind = link.get(view.KIND)
    source, last = REDUCTIONS[kind].source, st.session_state.get("gadget_formula")
    if st.session_state.setdefault("gadget_kind", kind) != kind:
        st.session_state["gadget_kind"] = kind
        address.preset(PAGE, "p3", "")
        if (
            last in _EXAMPLES
        ):  # An example gives way to the new reduction's; the user's own formula stays.
            _use(getattr(source, _EXAMPLES[last]))
        elif (
            (rewriting := st.session_state.get("reshaped"))
            and last == rewriting.text
            and source != rewriting.source
        ):
            _use(rewriting.typed)  # Another source would read the rewritten clauses in another way.
    text = st.session_state["gadget_formula"] = view.formula_text(link)
    with link.controls.popover("Other formulas"):
        _other_formulas(source)
    if isinstance(REDUCTIONS[kind], RingReduction):
        link.places = dict.fromkeys(
            (time.name for time in view.TIMES), link.controls.popover("Times")
        )
    with st.container():
        if notice := st.session_state.pop("formula_notice", None):
            widgets.show_problems(*notice)
        try:
            made, warnings = view.chosen_gadget(link), read_formula(text)[1]
        except WrongShape as error:
            _offer_ways_on(kind, text)
            st.expander("What does not fit").text(
                "\n".join(error.problems[:-1])
            )  # The last advises programs.
            return None
        except InstanceError as error:
            widgets.show_problems("No gadget can be built from this.", error.problems)
            return None
        _show_rewriting(text)
        if warnings:
            st.text(" ".join(f"⚠ {warning}" for warning in warnings))
    return made

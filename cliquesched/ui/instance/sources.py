"""This module draws the Samples, Generate and Download tabs of the Instance page."""

from functools import partial
from typing import NamedTuple

import streamlit as st

from cliquesched.formats.files import serialize_instance
from cliquesched.formats.table_export import list_csv_losses
from cliquesched.formats.workbook_export import explain_oversized_workbook
from cliquesched.instances.families import FAMILIES
from cliquesched.instances.generators import generate
from cliquesched.instances.samples import samples
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.problem_class import classify
from cliquesched.model.wording import listed
from cliquesched.ui import state, widgets

MAX_GENERATED_JOBS = 100_000


class _NumberField(NamedTuple):
    """A field for one argument of `generate`. A default of None leaves the value to the family."""

    argument: str
    label: str
    minimum: int
    maximum: int
    default: int | None


_NUMBER_FIELDS = [
    _NumberField("jobs", "Jobs", 0, MAX_GENERATED_JOBS, None),
    _NumberField("machines", "Machines", 1, 1000, 4),
    _NumberField("cliques", "Cliques (0 for none)", 0, MAX_GENERATED_JOBS, None),
    _NumberField("max_time", "Longest time", 1, 10**9, 20),
    _NumberField("max_weight", "Largest weight", 1, 10**9, None),
    _NumberField("seed", "Seed", 0, 10**9, 0),
]


def show_samples(instance: Instance) -> None:
    """Draw the list of samples, in which the one that equals `instance` is marked as in use."""
    with st.container(height=590, border=False):
        for name, sample in samples().items():
            is_in_use = sample == instance
            with widgets.row(vertical_alignment="center", border=True):
                with st.container():
                    st.markdown(f"**{sample.name}** &nbsp; `{classify(sample)}`")
                    st.text(sample.description)
                st.button(
                    "In use" if is_in_use else "Use",
                    key=f"sample:{name}",
                    disabled=is_in_use,
                    on_click=state.use_sample,
                    args=(name,),
                )


def _generate_from_form() -> None:
    names = ["family", "even", *(field.argument for field in _NUMBER_FIELDS)]
    arguments = {name: st.session_state[f"generate:{name}"] for name in names}
    try:
        state.replace_instance(generate(**arguments))
    except InstanceError as error:
        st.session_state["generator_error"] = error


def show_generator() -> None:
    """Draw the form that replaces the current instance with a generated one."""
    with st.form("generate", border=False):
        st.selectbox(
            "Family",
            FAMILIES,
            format_func=lambda name: f"{FAMILIES[name].title}:  {FAMILIES[name].problem}",
            key="generate:family",
            persist_state="session",
        )
        cells = [*st.columns(3), *st.columns(3)]
        for cell, field in zip(cells, _NUMBER_FIELDS, strict=True):
            cell.number_input(
                field.label,
                field.minimum,
                field.maximum,
                field.default,
                key=f"generate:{field.argument}",
                placeholder="automatic",
                persist_state="session",
            )
        st.checkbox("Cliques of equal size", key="generate:even", persist_state="session")
        st.form_submit_button("Generate", type="primary", on_click=_generate_from_form)
    if error := st.session_state.pop("generator_error", None):
        widgets.show_problems(
            "Nothing was generated; the current instance is unchanged.", error.problems
        )


def _show_download(instance: Instance, extension: str, remark: str, disabled: bool = False) -> None:
    with widgets.row(vertical_alignment="center"):
        widgets.download_button(
            f"Download {extension.upper()}",
            partial(serialize_instance, instance, f".{extension}"),
            f"{widgets.file_stem(instance)}.{extension}",
            width=160,
            disabled=disabled,
        )
        st.text(remark, width="stretch")


def show_downloads(instance: Instance) -> None:
    """Draw a download button for each format, with a remark on what the format can hold."""
    _show_download(instance, "json", "Holds everything.")

    if objection := explain_oversized_workbook(instance):
        _show_download(instance, "xlsx", objection, disabled=True)
    else:
        remark = "Holds everything; a second sheet has what the job table cannot."
        _show_download(instance, "xlsx", remark)

    if losses := list_csv_losses(instance):
        _show_download(instance, "csv", f"A table cannot hold {listed(losses)}.")
    else:
        _show_download(instance, "csv", "Holds everything; the file's name is the name.")

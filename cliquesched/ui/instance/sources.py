"""Where an instance comes from, and where it goes: samples, generators and downloads."""

from functools import partial

import streamlit as st

from cliquesched.formats.files import instance_bytes
from cliquesched.formats.table_export import csv_losses
from cliquesched.formats.workbook_export import workbook_objection
from cliquesched.instances.generators import FAMILIES, generate
from cliquesched.instances.samples import samples
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.problem_class import classify
from cliquesched.model.wording import listed
from cliquesched.ui import state, widgets

MAX_GENERATED_JOBS = 100_000


def show_samples(instance: Instance) -> None:
    with st.container(height=590, border=False):
        for name, sample in samples().items():
            with widgets.row(vertical_alignment="center", border=True):
                with st.container():
                    st.markdown(f"**{sample.name}** &nbsp; `{classify(sample)}`")
                    st.text(sample.description)
                in_use = sample == instance
                label = "In use" if in_use else "Use"
                st.button(
                    label,
                    key=f"sample:{name}",
                    disabled=in_use,
                    on_click=state.use_sample,
                    args=(name,),
                )


def _generate() -> None:
    names = ("family", "jobs", "machines", "cliques", "seed", "max_time", "max_weight", "even")
    try:
        state.replace(generate(**{name: st.session_state[f"generate:{name}"] for name in names}))
    except InstanceError as error:
        st.session_state["generate_fault"] = error


def show_generator() -> None:
    with st.form("generate", border=False):
        st.selectbox(
            "Family",
            FAMILIES,
            format_func=lambda name: f"{FAMILIES[name].title}:  {FAMILIES[name].problem}",
            key="generate:family",
            persist_state="session",
        )
        fields = [
            ("jobs", "Jobs", 0, MAX_GENERATED_JOBS, None),
            ("machines", "Machines", 1, 1000, 4),
            ("cliques", "Cliques (0 for none)", 0, MAX_GENERATED_JOBS, None),
            ("max_time", "Longest time", 1, 10**9, 20),
            ("max_weight", "Largest weight", 1, 10**9, None),
            ("seed", "Seed", 0, 10**9, 0),
        ]
        for column, (name, label, low, high, value) in zip(
            st.columns(3) + st.columns(3), fields, strict=True
        ):
            column.number_input(
                label,
                low,
                high,
                value,
                key=f"generate:{name}",
                placeholder="automatic",
                persist_state="session",
            )
        st.checkbox("Cliques of equal size", key="generate:even", persist_state="session")
        st.form_submit_button("Generate", type="primary", on_click=_generate)
    if fault := st.session_state.pop("generate_fault", None):
        widgets.show_problems(
            "Nothing was generated; the current instance is unchanged.", fault.problems
        )


def show_downloads(instance: Instance) -> None:
    losses, too_large = csv_losses(instance), workbook_objection(instance)
    remarks = {
        "json": "Holds everything.",
        "xlsx": too_large or "Holds everything; a second sheet has what the job table cannot.",
        "csv": f"A table cannot hold {listed(losses)}."
        if losses
        else "Holds everything; the file's name is the name.",
    }
    for kind, remark in remarks.items():
        with widgets.row(vertical_alignment="center"):
            make, name = (
                partial(instance_bytes, instance, f".{kind}"),
                f"{widgets.file_stem(instance)}.{kind}",
            )
            widgets.download(
                f"Download {kind.upper()}",
                make,
                name,
                width=160,
                disabled=kind == "xlsx" and bool(too_large),
            )
            st.text(remark, width="stretch")

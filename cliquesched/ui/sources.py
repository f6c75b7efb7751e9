"""Where an instance comes from, and where it goes: samples, generators, uploads and downloads."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from cliquesched.formats.files import ReadOptions, instance_bytes, read_instance
from cliquesched.formats.table import MachinesUnknown, Reading
from cliquesched.formats.table_export import csv_losses
from cliquesched.formats.templates import TEMPLATES, template_workbook
from cliquesched.formats.workbook import workbook_objection
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.problem_class import classify
from cliquesched.model.wording import listed
from cliquesched.teaching.generators import FAMILIES, generate
from cliquesched.teaching.samples import samples
from cliquesched.ui import state, widgets

MOST_GENERATED_JOBS = 100_000
CODE_PAGES = {
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "mac_roman": "Mac Roman",
}


def show_samples(instance: Instance) -> None:
    with st.container(height=590, border=False):
        for name, sample in samples().items():
            with widgets.row(vertical_alignment="center", border=True):
                with st.container():
                    st.markdown(f"**{sample.name}** &nbsp; `{classify(sample)}`")
                    st.text(sample.description)
                in_use = sample == instance
                label = "In use" if in_use else "Use"
                st.button(label, key=f"sample:{name}", disabled=in_use, on_click=state.use_sample, args=(name,))


def _generate() -> None:
    names = ("family", "jobs", "machines", "cliques", "seed", "max_time", "max_weight", "even")
    try:
        state.replace(generate(**{name: st.session_state[f"generate:{name}"] for name in names}))
    except InstanceError as fault:
        st.session_state["generate_fault"] = fault


def show_generator() -> None:
    with st.form("generate", border=False):
        st.selectbox(
            "Family", FAMILIES, format_func=lambda name: f"{name}:  {FAMILIES[name].problem}", key="generate:family"
        )
        fields = [
            ("jobs", "Jobs", 0, MOST_GENERATED_JOBS, None),
            ("machines", "Machines", 1, 1000, 4),
            ("cliques", "Cliques (0 for none)", 0, MOST_GENERATED_JOBS, None),
            ("max_time", "Longest time", 1, 10**9, 20),
            ("max_weight", "Largest weight", 1, 10**9, None),
            ("seed", "Seed", 0, 10**9, 0),
        ]
        for column, (name, label, low, high, value) in zip(st.columns(3) + st.columns(3), fields, strict=True):
            column.number_input(label, low, high, value, key=f"generate:{name}", placeholder="automatic")
        st.checkbox("Cliques of equal size", key="generate:even")
        st.form_submit_button("Generate", type="primary", on_click=_generate)
    if fault := st.session_state.pop("generate_fault", None):
        widgets.show_problems("Nothing was generated; the current instance is unchanged.", fault.problems)


def _read(source: str | None = None) -> None:
    """Read the file or the pasted cells, whichever came last."""
    session = st.session_state
    if source:
        session["upload_source"] = source
    file, pasted = session.get("upload:file"), session.get("upload:pasted", "")
    session.pop("upload_outcome", None)
    if session.get("upload_source") == "file" and file is not None:
        raw, name = file.getvalue(), file.name
    elif session.get("upload_source") == "pasted" and pasted.strip():
        raw, name = pasted.encode("utf-8-sig", errors="replace"), "Pasted table"
    else:
        return
    options = {name: session.get(f"upload:{name}") or None for name in ("machines", "encoding", "decimal", "sheet")}
    try:
        session["upload_outcome"] = reading = read_instance(raw, name, ReadOptions(**options))
        state.replace(reading.instance)
    except InstanceError as fault:
        session["upload_outcome"] = fault.with_traceback(None)


def show_upload() -> None:
    left, right = st.columns(2)
    left.file_uploader("A CSV, TSV, XLSX or JSON file", key="upload:file", on_change=_read, args=("file",))
    example = "job,clique,p\nweb-1,web,4"
    right.text_area("Or paste cells", key="upload:pasted", on_change=_read, args=("pasted",), placeholder=example)
    with widgets.row():
        unset: dict[str, Any] = {"placeholder": "detect", "on_change": _read}
        st.number_input("Number of machines", 1, limits.MACHINES, None, key="upload:machines", **unset)
        st.selectbox(
            "Code page", CODE_PAGES, None, lambda name: f"{CODE_PAGES[name]} ({name})", key="upload:encoding", **unset
        )
        st.selectbox("Decimal mark", [".", ","], None, lambda mark: f"2{mark}5", key="upload:decimal", **unset)
        st.text_input("Sheet", key="upload:sheet", **unset)
    outcome = st.session_state.get("upload_outcome")
    if isinstance(outcome, MachinesUnknown):
        st.warning(
            "This table does not say how many machines there are. Enter **Number of machines** above to load it."
        )
    elif isinstance(outcome, InstanceError):
        widgets.show_problems("This could not be read; the current instance is unchanged.", outcome.problems)
    elif outcome is not None and outcome.instance == state.current():
        _show_reading(outcome)
    with widgets.row(vertical_alignment="center"):
        st.markdown("Templates:", width="content")
        for name, text in TEMPLATES.items():
            widgets.download(f"{name.capitalize()} (CSV)", partial(str, text), f"{name.replace(' ', '-')}.csv")
        widgets.download("Workbook", template_workbook, "template.xlsx")


def _show_reading(reading: Reading) -> None:
    st.success(f"Loaded {reading.instance.size_text}.")
    if reading.warnings:
        st.warning("Check that this is what you meant:")
        st.text("\n".join(reading.warnings))
    st.text(" ".join(reading.layout))
    if reading.columns:
        rows = [(heading, meaning, "  ·  ".join(cells)) for heading, meaning, cells in reading.columns]
        st.dataframe(pd.DataFrame(rows, columns=["column", "read as", "first cells"]), hide_index=True, row_height=28)


def show_downloads(instance: Instance) -> None:
    losses, too_large = csv_losses(instance), workbook_objection(instance)
    remarks = {
        "json": "Holds everything.",
        "xlsx": too_large or "Holds everything; a second sheet has what the job table cannot.",
        "csv": f"A table cannot hold {listed(losses)}." if losses else "Holds everything; the file's name is the name.",
    }
    for kind, remark in remarks.items():
        with widgets.row(vertical_alignment="center"):
            make, name = partial(instance_bytes, instance, f".{kind}"), f"{widgets.file_stem(instance)}.{kind}"
            widgets.download(
                f"Download {kind.upper()}", make, name, width=160, disabled=kind == "xlsx" and bool(too_large)
            )
            st.text(remark, width="stretch")

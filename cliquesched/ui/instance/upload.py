"""This module draws the Upload tab of the Instance page.

The user uploads a file or pastes cells, sees the table as it was understood, and may correct that.
An upload that is read without any warning becomes the current instance at once. Any other waits
until the user accepts it.
"""

from functools import partial

import streamlit as st

from cliquesched.formats.table.reading import MachinesUnknown, Reading, Table
from cliquesched.instances.templates import TEMPLATES, make_template_workbook
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import counted, listed, quoted
from cliquesched.service.capped import warm_up
from cliquesched.ui import state, widgets
from cliquesched.ui.instance import upload_options
from cliquesched.ui.instance.upload_preview import show_preview
from cliquesched.ui.instance.upload_state import Upload, current_upload

# Any further warnings are folded away, so that the preview stays in view.
MAX_PROMINENT_WARNINGS = 8
# "How it was read" names at most this many machines, and this many rows that were left out.
MAX_LISTED_MACHINES = 12
MAX_LISTED_ROWS = 20


def _start_upload(content: bytes, name: str) -> None:
    upload = Upload(content, name)
    st.session_state["upload"] = upload
    upload.read(**upload_options.chosen_file_options())
    upload.accept_if_certain()


def _discard_upload() -> None:
    st.session_state.pop("upload", None)
    state.set_upload_pending(False)


def _handle_file() -> None:
    file = st.session_state["upload:file"]
    if file is None:
        _discard_upload()
    else:
        _start_upload(file.getvalue(), file.name)


def _handle_pasted_text() -> None:
    text = st.session_state["upload:pasted"]
    if text.strip():
        # The byte order mark tells the reader that the encoding need not be guessed.
        _start_upload(text.encode("utf-8-sig", errors="replace"), "Pasted table")
    else:
        _discard_upload()


def has_table_preview() -> bool:
    """Return whether the Upload tab shows a table."""
    upload = current_upload()
    return bool(upload and upload.attempt.reading and upload.attempt.reading.table)


def show_upload(is_open: bool) -> None:
    """Draw the tab. If it is the open one, also start the process that will read the file."""
    if is_open:
        warm_up()
    _show_inputs()
    upload = current_upload()
    reading = upload.attempt.reading if upload else None
    with widgets.row():
        upload_options.show_file_options(upload)
        if upload and reading and reading.table:
            upload_options.show_table_options(upload, reading, reading.table)
    # The container exists even when it is empty, so that the preview keeps its scroll position.
    with st.container():
        if upload:
            _show_verdict(upload)
        if reading:
            _show_prominent_warnings(reading)
    if upload and reading and reading.table:
        show_preview(upload, reading, reading.table)
        _show_details(reading, reading.table)
    elif upload:
        upload_options.show_reset_button(upload)
    _show_templates()


def _show_inputs() -> None:
    left, right = st.columns(2)
    left.file_uploader("A table, workbook or JSON file", key="upload:file", on_change=_handle_file)
    right.text_area(
        "Or paste cells",
        key="upload:pasted",
        on_change=_handle_pasted_text,
        placeholder="job,clique,p\nweb-1,web,4",
        height=68,
        persist_state="session",
    )


def _show_templates() -> None:
    with widgets.row(vertical_alignment="center"):
        st.markdown("Templates:", width="content")
        for name, text in TEMPLATES.items():
            file_name = f"{name.replace(' ', '-')}.csv"
            widgets.download_button(f"{name.capitalize()} (CSV)", partial(str, text), file_name)
        widgets.download_button("Workbook", make_template_workbook, "template.xlsx")


def _strip_flag_advice(message: str) -> str:
    """Remove the closing advice to give a command-line flag, which the page's controls replace."""
    before_flag, separator, _ = message.partition(" --")
    advice_start = max(before_flag.rfind(mark) for mark in (". ", "; ", ", or give", ", with"))
    if separator and advice_start > 0:
        return before_flag[:advice_start] + "."
    return message


def _show_error(error: InstanceError, reading: Reading | None) -> None:
    if isinstance(error, MachinesUnknown):
        st.warning(
            "This table does not say how many machines there are. "
            "Enter **Number of machines** above."
        )
        return
    headline = "This cannot be used yet; the current instance is unchanged."
    if reading and reading.bad_cells:
        headline += " Mend the marked cells in the table."
    # The error repeats the reading's warnings, which are shown separately.
    warnings = reading.warnings if reading else []
    problems = [problem for problem in error.problems if problem not in warnings]
    widgets.show_problems(headline, map(_strip_flag_advice, problems))


def _show_verdict(upload: Upload) -> None:
    """Say that the upload is unusable or is in use, or else offer to accept it."""
    reading, instance, error = upload.attempt
    if error:
        _show_error(error, reading)
    elif instance == state.current_instance():
        st.success(f"Loaded {state.current_instance().size_text}.")
    elif instance:
        with widgets.row(vertical_alignment="center"):
            st.info(f"Check the reading: {instance.size_text}.")
            st.button(
                "Use this reading",
                on_click=state.replace_instance,
                args=(instance,),
                type="primary",
            )


def _prominent_warnings(reading: Reading) -> list[str]:
    """Return the warnings that are not folded away: the first few that can change the instance.

    Without a table, nothing is folded away.
    """
    if not reading.table:
        return reading.warnings
    serious = [warning for warning in reading.warnings if warning not in reading.minor]
    return serious[:MAX_PROMINENT_WARNINGS]


def _format_warning(warning: str) -> str:
    return f"⚠ {_strip_flag_advice(warning)}"


def _show_prominent_warnings(reading: Reading) -> None:
    lines = [_format_warning(warning) for warning in _prominent_warnings(reading)]
    if reading.guess:
        lines.append(reading.guess)
    if lines:
        st.text("\n".join(lines))


def _describe_reading(reading: Reading, table: Table) -> list[str]:
    """Return sentences that say what the reader found, and on what evidence."""
    lines = []
    if reading.machines:
        lines.append(f"Machines: {listed(map(quoted, reading.machines), MAX_LISTED_MACHINES)}.")
    for number, reason in sorted(table.left_out.items())[:MAX_LISTED_ROWS]:
        lines.append(f"{table.row_word.capitalize()} {number} is left out: {reason}.")
    layout = f"{reading.source} Layout: {reading.layout_evidence}."
    if table.is_transposed:
        layout += " It is shown turned, one row a job."
    lines.append(layout)
    if len(reading.sheets) > 1:
        for name, role, evidence in reading.sheets:
            lines.append(f"Sheet {quoted(name)}: {role}; {evidence}.")
    return lines + reading.notes


def _show_details(reading: Reading, table: Table) -> None:
    """Draw an expander with the remaining warnings and the account of the reading."""
    prominent = _prominent_warnings(reading)
    folded = [_format_warning(warning) for warning in reading.warnings if warning not in prominent]
    heading = "How it was read"
    if folded:
        heading += f", and {counted(len(folded), 'more doubt')}"
    with st.expander(heading):
        st.text("\n".join([*folded, *_describe_reading(reading, table)]))

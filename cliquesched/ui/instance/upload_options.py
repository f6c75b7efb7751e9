"""This module draws the controls that tell the reader what it cannot detect in an uploaded file.

Each control sets one field of `ReadOptions`, and the file is then read again. An empty control
leaves its field to be detected.
"""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from cliquesched.formats.table.options import LAYOUTS, ReadOptions
from cliquesched.formats.table.reading import Reading, Table
from cliquesched.model import limits
from cliquesched.ui.instance.upload_state import Upload, current_upload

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
# These options can be set before there is a file, and they carry over to the next one.
_FILE_OPTIONS = ("machines", "encoding", "decimal")
# These options name rows and columns, so they are cleared when the table is found in another way.
_CLEARED_BY_LAYOUT: dict[str, Any] = {"roles": {}, "skip": (), "keep": ()}
_CLEARED_BY_SHEET = _CLEARED_BY_LAYOUT | {"layout": None, "header": None, "skip_sheets": ()}


def chosen_file_options() -> dict[str, Any]:
    """Return the values of the controls of `show_file_options`, by field of `ReadOptions`."""
    return {name: st.session_state.get(f"upload:{name}") for name in _FILE_OPTIONS}


def _apply_file_option(name: str) -> None:
    if upload := current_upload():
        upload.read(**{name: st.session_state[f"upload:{name}"]})
        upload.accept_if_certain()


def _bind_file_option(upload: Upload | None, name: str) -> dict[str, Any]:
    """Give an option's widget the upload's value, and return the widget's common arguments."""
    key = f"upload:{name}"
    if upload:
        st.session_state[key] = getattr(upload.options, name)
    return {"key": key, "placeholder": "detect", "on_change": partial(_apply_file_option, name)}


def show_file_options(upload: Upload | None) -> None:
    """Draw the controls that apply to any file."""
    st.number_input(
        "Number of machines",
        min_value=1,
        max_value=limits.MAX_MACHINES,
        value=None,
        width=150,
        **_bind_file_option(upload, "machines"),
    )
    st.selectbox(
        "Code page",
        CODE_PAGES,
        index=None,
        format_func=lambda name: f"{CODE_PAGES[name]} ({name})",
        width=130,
        **_bind_file_option(upload, "encoding"),
    )
    st.selectbox(
        "Decimal mark",
        [".", ","],
        index=None,
        format_func=lambda mark: f"2{mark}5",
        width=115,
        **_bind_file_option(upload, "decimal"),
    )


def _bind_table_option(
    upload: Upload, label: str, name: str, value: object, clears: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """Give the widget for the option `name` this value, and return its common arguments.

    When the user changes the widget, the options in `clears` are set too.
    """
    key = f"reading:{upload.serial}:{label}"
    st.session_state[key] = value

    def read_again() -> None:
        changes = dict(clears or {})
        changes[name] = st.session_state[key]
        upload.read(**changes)

    return {"label": label, "key": key, "on_change": read_again}


def _show_layout_options(upload: Upload, reading: Reading) -> None:
    layout = None if reading.layout_evidence == "unclear" else reading.layout
    st.selectbox(
        options=list(LAYOUTS),
        index=None,
        format_func=LAYOUTS.__getitem__,
        placeholder="choose",
        width=190,
        **_bind_table_option(upload, "Layout", "layout", layout, _CLEARED_BY_LAYOUT),
    )
    header = upload.options.header
    st.number_input(
        min_value=0,
        value=None,
        placeholder="detect",
        width=130,
        help="0 if the table has no headings.",
        **_bind_table_option(upload, "Header row", "header", header, _CLEARED_BY_LAYOUT),
    )


def _show_sheet_choice(upload: Upload, reading: Reading) -> None:
    """If a workbook has several sheets that could hold the jobs, draw a choice among them."""
    candidates = [sheet.name for sheet in reading.sheets if sheet.role != "extras"]
    if len(candidates) <= 1:
        return
    chosen = None
    is_undecided = any("say which sheet" in problem for problem in reading.problems)
    if not is_undecided:
        chosen = next(sheet.name for sheet in reading.sheets if sheet.role == "the jobs")
    st.selectbox(
        options=candidates,
        index=None,
        placeholder="choose",
        width=160,
        **_bind_table_option(upload, "Sheet", "sheet", chosen, _CLEARED_BY_SHEET),
    )


def _show_skipped_sheets(upload: Upload, reading: Reading) -> None:
    """If other sheets were joined to the job table, let the user leave them out."""
    skipped = list(upload.options.skip_sheets)
    candidates = [
        sheet.name for sheet in reading.sheets if sheet.role == "joined" or sheet.name in skipped
    ]
    if candidates:
        st.multiselect(
            options=candidates,
            placeholder="none",
            width=200,
            **_bind_table_option(upload, "Sheets left out", "skip_sheets", skipped),
        )


def _show_choice(upload: Upload, label: str, name: str, titles: dict[Any, str]) -> None:
    st.selectbox(
        options=list(titles),
        index=None,
        format_func=titles.__getitem__,
        placeholder="detect",
        width=200,
        **_bind_table_option(upload, label, name, getattr(upload.options, name)),
    )


def show_table_options(upload: Upload, reading: Reading, table: Table) -> None:
    """Draw the controls for a table. The rarer ones appear only where they make a difference."""
    _show_layout_options(upload, reading)
    _show_sheet_choice(upload, reading)
    _show_skipped_sheets(upload, reading)
    # Where each machine has a column or a row of its own, their names are known.
    if table.only("machines") and not table.only("machine") and reading.layout != "long":
        titles = {"separate": "separate names", "within": "are within names"}
        _show_choice(upload, "Spaces in machine lists", "spaces", titles)
    if reading.has_two_readings or upload.options.literal is not None:
        authors = {True: "an earlier cliquesched", False: "somebody else"}
        _show_choice(upload, "Saved by", "literal", authors)


def _without_settings(options: ReadOptions) -> ReadOptions:
    """Return default options, except for the number of machines and the cells that were typed."""
    return ReadOptions(options.machines, cells=options.cells)


def _forget_settings(upload: Upload) -> None:
    upload.options = _without_settings(upload.options)
    upload.read()


def show_reset_button(upload: Upload) -> None:
    """Offer to clear the settings, if there are any.

    A wrong setting can keep the table from being found, and then the table's controls are gone too.
    """
    if upload.options != _without_settings(upload.options):
        st.button("Forget my settings for this file", on_click=_forget_settings, args=(upload,))

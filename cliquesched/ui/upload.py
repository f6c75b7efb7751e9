"""Upload a file or paste cells, see the table as it was understood, and correct that before using it."""

import html
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from cliquesched.formats.files import build_instance, open_file
from cliquesched.formats.table.options import LAYOUTS, ROLES, ReadOptions
from cliquesched.formats.table.reading import Column, MachinesUnknown, Reading, Table
from cliquesched.formats.templates import TEMPLATES, template_workbook
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.wording import listed, quoted, shortened
from cliquesched.ui import state, widgets
from cliquesched.ui.schedule_views import pick_group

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
ROLE_LABELS = {role: role for role in ROLES} | {
    "p": "time",
    "machines": "may use",
    "machine": "a machine",
    "ignore": "left out",
    "unclear": "unclear",
}
FIRST_ROWS, MOST_LEFT_OUT_SHOWN, COLUMNS_AT_ONCE, MOST_ROWS_OFFERED = 6, 6, 7, 2_000
_STYLE = """<style>
.cells div { height: 1.7rem; padding: 0.1rem 0.5rem; overflow: hidden; white-space: pre; text-overflow: ellipsis;
  border-bottom: 1px solid #8884; font-size: 0.9rem; }
.cells .heading { font-weight: 700; }
.cells .left-out { text-decoration: line-through; opacity: 0.6; background: #8882; }
.cells .why { height: auto; white-space: normal; border: 0; font-size: 0.8rem; opacity: 0.8; }
.st-key-understood [data-testid="stVerticalBlock"] { gap: 0.2rem; }
</style>"""


@dataclass
class Upload:
    raw: bytes
    name: str
    options: ReadOptions
    # Tells this upload's widgets from those of the one before.
    serial: int
    reading: Reading | None = None
    instance: Instance | None = None
    fault: InstanceError | None = None

    def read(self, **changes: Any) -> None:
        self.options, self.reading, self.instance, self.fault = replace(self.options, **changes), None, None, None
        try:
            opened = open_file(self.raw, self.name, self.options)
            self.reading = opened.reading
            self.instance = build_instance(opened).instance
        except InstanceError as fault:
            self.fault = fault.with_traceback(None)
        state.await_upload(self.instance != state.current())

    def use_if_clean(self) -> None:
        if self.instance and self.reading and not self.reading.warnings:
            state.replace(self.instance)


def _take(source: str) -> None:
    file, pasted = st.session_state["upload:file"], st.session_state["upload:pasted"]
    if source == "file" and file is not None:
        raw, name = file.getvalue(), file.name
    elif source == "pasted" and pasted.strip():
        raw, name = pasted.encode("utf-8-sig", errors="replace"), "Pasted table"
    else:
        st.session_state.pop("upload", None)
        state.await_upload(False)
        return
    serial = st.session_state["uploads"] = st.session_state.get("uploads", 0) + 1
    upload = st.session_state["upload"] = Upload(raw, name, ReadOptions(), serial)
    upload.read(**{name: st.session_state.get(f"upload:{name}") for name in ("machines", "encoding", "decimal")})
    upload.use_if_clean()


def _set_file_option(name: str) -> None:
    if upload := st.session_state.get("upload"):
        upload.read(**{name: st.session_state[f"upload:{name}"]})
        upload.use_if_clean()


def waiting_upload() -> Upload | None:
    """One that has not become the current instance."""
    upload: Upload | None = st.session_state.get("upload")
    return upload if upload and state.upload_waits() else None


def shows_a_table() -> bool:
    upload: Upload | None = st.session_state.get("upload")
    return bool(upload and upload.reading and upload.reading.table)


def show_upload() -> None:
    st.html(_STYLE)
    left, right = st.columns(2)
    left.file_uploader("A table, workbook or JSON file", key="upload:file", on_change=_take, args=("file",))
    example = "job,clique,p\nweb-1,web,4"
    look: dict[str, Any] = {"placeholder": example, "height": 68, "persist_state": "session"}
    right.text_area("Or paste cells", key="upload:pasted", on_change=_take, args=("pasted",), **look)
    upload: Upload | None = st.session_state.get("upload")
    with widgets.row():
        _file_options()
        if upload and upload.reading and upload.reading.table:
            _table_options(upload, upload.reading)
    if upload:
        _show_verdict(upload)
    if upload and upload.reading and upload.reading.table:
        _show_table(upload, upload.reading.table)
    if upload and upload.reading and upload.reading.warnings:
        st.text("\n".join(f"⚠ {_without_flags(warning)}" for warning in upload.reading.warnings))
    if upload and upload.reading and upload.reading.table:
        _show_the_rest(upload, upload.reading, upload.reading.table)
    elif upload and upload.options != ReadOptions(upload.options.machines):
        st.button("Forget my settings for this file", on_click=_forget_settings, args=(upload,))
    with widgets.row(vertical_alignment="center"):
        st.markdown("Templates:", width="content")
        for name, text in TEMPLATES.items():
            widgets.download(f"{name.capitalize()} (CSV)", partial(str, text), f"{name.replace(' ', '-')}.csv")
        widgets.download("Workbook", template_workbook, "template.xlsx")


def _forget_settings(upload: Upload) -> None:
    st.session_state.update(dict.fromkeys(["upload:encoding", "upload:decimal"]))
    upload.options = ReadOptions(upload.options.machines)
    upload.read()


def _file_options() -> None:
    def settings(name: str, width: int) -> dict[str, Any]:
        on_change = partial(_set_file_option, name)
        return {"key": f"upload:{name}", "placeholder": "detect", "on_change": on_change, "width": width}

    st.number_input("Number of machines", 1, limits.MACHINES, None, **settings("machines", 150))
    st.selectbox(
        "Code page", CODE_PAGES, None, lambda name: f"{CODE_PAGES[name]} ({name})", **settings("encoding", 130)
    )
    st.selectbox("Decimal mark", [".", ","], None, lambda mark: f"2{mark}5", **settings("decimal", 115))


def _control(upload: Upload, widget: Any, label: str, value: object, changes: Any, **settings: Any) -> None:
    """A widget that shows the reading as it stands. `changes` turns its new value into options."""
    key = f"reading:{upload.serial}:{label}"
    st.session_state[key] = value
    widget(label, key=key, on_change=lambda: upload.read(**changes(st.session_state[key])), **settings)


def _table_options(upload: Upload, reading: Reading) -> None:
    afresh: dict[str, Any] = {"roles": {}, "skip": (), "keep": ()}  # These name rows and columns that then change.
    layout = None if reading.layout_evidence == "unclear" else reading.layout
    look = {"format_func": LAYOUTS.get, "placeholder": "choose", "width": 190, "options": list(LAYOUTS), "index": None}
    _control(upload, st.selectbox, "Layout", layout, lambda new: afresh | {"layout": new}, **look)
    look = {"min_value": 0, "placeholder": "detect", "width": 130, "help": "0 if the table has no headings."}
    _control(
        upload,
        partial(st.number_input, value=None),
        "Header row",
        upload.options.header,
        lambda new: afresh | {"header": new},
        **look,
    )
    sheets = [sheet.name for sheet in reading.sheets if sheet.role != "extras"]
    if len(sheets) > 1:
        main = next(sheet.name for sheet in reading.sheets if sheet.role == "the jobs")
        chosen = None if any("say which sheet" in problem for problem in reading.problems) else main
        afresh |= {"layout": None, "header": None, "skip_sheets": ()}
        look = {"options": sheets, "index": None, "placeholder": "choose", "width": 160}
        _control(upload, st.selectbox, "Sheet", chosen, lambda new: afresh | {"sheet": new}, **look)


def _show_verdict(upload: Upload) -> None:
    if isinstance(upload.fault, MachinesUnknown):
        st.warning("This table does not say how many machines there are. Enter **Number of machines** above.")
    elif upload.fault:
        widgets.show_problems(
            "This cannot be used yet; the current instance is unchanged.", map(_without_flags, upload.fault.problems)
        )
    elif upload.instance == state.current():
        st.success(f"Loaded {state.current().size_text}.")
    elif upload.instance:
        with widgets.row(vertical_alignment="center"):
            st.info(f"Check the reading: {upload.instance.size_text}.")
            st.button("Use this reading", on_click=state.replace, args=(upload.instance,), type="primary")


def _without_flags(message: str) -> str:
    """The command line's advice, which ends a message, is here the controls on the page."""
    head, found, _ = message.partition(" --")
    cut = max(head.rfind(mark) for mark in (". ", "; ", ", or give", ", with"))
    return head[:cut] + "." if found and cut > 0 else message


def _cells_html(heading: str, cells: Iterable[tuple[str, bool]], why: str = "") -> str:
    def cell(text: str, css_class: str) -> str:
        text = html.escape(shortened(text, 200))
        return f'<div class="{css_class}" title="{text}">{text}</div>'

    body = "".join(cell(text, "left-out" if left_out else "") for text, left_out in cells)
    return f'<div class="cells">{cell(heading, "heading")}{body}{cell(why, "why")}</div>'


def _rows_shown(table: Table) -> list[int]:
    """The first rows, and those that were left out."""
    left_out = [index for index, number in enumerate(table.row_numbers) if number in table.left_out]
    return sorted({*range(min(FIRST_ROWS, len(table.row_numbers))), *left_out[:MOST_LEFT_OUT_SHOWN]})


def _role_changes(upload: Upload, column: Column, role: str) -> dict[str, Any]:
    """A role that only one column can have moves here from wherever the user had put it."""
    unique = role not in ("machine", "ignore")
    roles = {name: old for name, old in upload.options.roles.items() if not (unique and old == role)}
    return {"roles": roles if role == "unclear" else roles | {column.number: role}}


def _show_table(upload: Upload, table: Table) -> None:
    labels = [f"{table.column_word} {column.number}" for column in table.columns]
    columns = [table.columns[index] for index in pick_group("Part shown", labels, COLUMNS_AT_ONCE, "upload-columns")]
    rows = _rows_shown(table)
    left_out = [table.row_numbers[index] in table.left_out for index in rows]
    with st.container(horizontal=True, wrap=False, gap="xxsmall", key="understood"):
        with st.container(width=78):
            st.html('<div style="height: 2.5rem; padding: 0.5rem; font-size: 0.9rem">Read as</div>')
            numbers = [str(table.row_numbers[index]) for index in rows]
            st.html(_cells_html(table.row_word, zip(numbers, left_out, strict=True)))
        for column in columns:
            with st.container(width=128):
                role = column.role or "unclear"
                look = {"format_func": ROLE_LABELS.get, "label_visibility": "collapsed"}
                options = [*ROLES, role] if role == "unclear" else list(ROLES)
                changes = partial(_role_changes, upload, column)
                _control(
                    upload,
                    st.selectbox,
                    f"Role of {table.column_word} {column.number}",
                    role,
                    changes,
                    options=options,
                    **look,
                )
                cells = [
                    (column.cells[index], out or role == "ignore") for index, out in zip(rows, left_out, strict=True)
                ]
                st.html(_cells_html(column.heading, cells, column.evidence))


def _row_changes(upload: Upload, table: Table, chosen: Sequence[int]) -> dict[str, Any]:
    brought_back = {*upload.options.keep, *table.left_out} - set(chosen)
    newly_left_out = {*upload.options.skip, *(set(chosen) - table.left_out.keys())}
    return {"keep": tuple(brought_back), "skip": tuple(newly_left_out - brought_back)}


def _show_the_rest(upload: Upload, reading: Reading, table: Table) -> None:
    facts = [
        f"{table.row_word.capitalize()} {number} is left out: {why}."
        for number, why in sorted(table.left_out.items())[:MOST_LEFT_OUT_SHOWN]
    ]
    if reading.machines:
        facts.insert(0, f"Machines: {listed(map(quoted, reading.machines), 12)}.")
    turned = " It is shown turned, one row a job." if table.turned else ""
    facts.append(f"{reading.source} Layout: {reading.layout_evidence}.{turned}")
    facts += [f"Sheet {quoted(name)}: {role}; {why}." for name, role, why in reading.sheets if len(reading.sheets) > 1]
    st.text("\n".join([*facts, *reading.notes]))
    names = table.only("job")
    offered = {
        number: f"{number}: {shortened(names.cells[index], 20)}" if names else str(number)
        for index, number in enumerate(table.row_numbers)
        if index < MOST_ROWS_OFFERED or number in table.left_out or number in upload.options.keep
    }
    with widgets.row():
        label, changes = f"{table.row_word.capitalize()}s left out", partial(_row_changes, upload, table)
        look = {"options": list(offered), "format_func": offered.get, "placeholder": "none"}
        _control(upload, st.multiselect, label, sorted(table.left_out), changes, **look)
        if sheets := [
            sheet.name for sheet in reading.sheets if sheet.role == "joined" or sheet.name in upload.options.skip_sheets
        ]:
            skipped = list(upload.options.skip_sheets)
            _control(
                upload,
                st.multiselect,
                "Sheets left out",
                skipped,
                lambda new: {"skip_sheets": new},
                options=sheets,
                placeholder="none",
            )
        if table.only("machines") and not table.only("machine") and reading.layout != "long":
            meanings = {"separate": "separate names", "within": "are within names"}
            look = {"options": list(meanings), "format_func": meanings.get, "index": None, "placeholder": "detect"}
            _control(
                upload,
                st.selectbox,
                "Spaces in machine lists",
                upload.options.spaces,
                lambda new: {"spaces": new},
                **look,
            )

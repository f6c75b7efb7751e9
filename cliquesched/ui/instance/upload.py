"""Upload a file or paste cells, see the table as it was understood, and correct that before using it."""

from functools import partial
from typing import Any

import streamlit as st

from cliquesched.formats.table.options import LAYOUTS, ReadOptions
from cliquesched.formats.table.reading import MachinesUnknown, Reading, Table
from cliquesched.instances.templates import TEMPLATES, template_workbook
from cliquesched.model import limits
from cliquesched.model.wording import counted, listed, quoted
from cliquesched.service.capped import warm_up
from cliquesched.ui import state, widgets
from cliquesched.ui.instance.upload_preview import show_preview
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
MAX_DOUBTS_UNFOLDED, MAX_LEFT_OUT_SHOWN = 8, 20
_FILE_OPTIONS = ("machines", "encoding", "decimal")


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
    upload = st.session_state["upload"] = Upload(raw, name)
    upload.read(**{name: st.session_state.get(f"upload:{name}") for name in _FILE_OPTIONS})
    upload.use_if_clean()


def _set_file_option(name: str) -> None:
    if upload := st.session_state.get("upload"):
        upload.read(**{name: st.session_state[f"upload:{name}"]})
        upload.use_if_clean()


def shows_a_table() -> bool:
    upload = current_upload()
    return bool(upload and upload.attempt.reading and upload.attempt.reading.table)


def show_upload(is_open: bool) -> None:
    if is_open:
        warm_up()
    left, right = st.columns(2)
    left.file_uploader(
        "A table, workbook or JSON file", key="upload:file", on_change=_take, args=("file",)
    )
    example = "job,clique,p\nweb-1,web,4"
    look: dict[str, Any] = {"placeholder": example, "height": 68, "persist_state": "session"}
    right.text_area(
        "Or paste cells", key="upload:pasted", on_change=_take, args=("pasted",), **look
    )
    upload = current_upload()
    reading = upload.attempt.reading if upload else None
    with widgets.row():
        _file_options(upload)
        if upload and reading and reading.table:
            _table_options(upload, reading)
            _rare_options(upload, reading, reading.table)
    with (
        st.container()
    ):  # Always there, so that the preview keeps its place and with it its scrolling.
        if upload:
            _show_verdict(upload)
        folded = _show_doubts(reading) if reading else []
    if upload and reading and reading.table:
        show_preview(upload, reading, reading.table)
        with st.expander(
            f"How it was read, and {counted(len(folded), 'more doubt')}"
            if folded
            else "How it was read"
        ):
            st.text("\n".join([*folded, *_facts(reading, reading.table)]))
    elif upload and upload.options != ReadOptions(
        upload.options.machines, cells=upload.options.cells
    ):
        st.button("Forget my settings for this file", on_click=_forget_settings, args=(upload,))
    with widgets.row(vertical_alignment="center"):
        st.markdown("Templates:", width="content")
        for name, text in TEMPLATES.items():
            widgets.download(
                f"{name.capitalize()} (CSV)", partial(str, text), f"{name.replace(' ', '-')}.csv"
            )
        widgets.download("Workbook", template_workbook, "template.xlsx")


def _forget_settings(upload: Upload) -> None:
    upload.options = ReadOptions(upload.options.machines, cells=upload.options.cells)
    upload.read()


def _file_options(upload: Upload | None) -> None:
    def settings(name: str, width: int) -> dict[str, Any]:
        if upload:
            st.session_state[f"upload:{name}"] = getattr(upload.options, name)
        on_change = partial(_set_file_option, name)
        return {
            "key": f"upload:{name}",
            "placeholder": "detect",
            "on_change": on_change,
            "width": width,
        }

    st.number_input("Number of machines", 1, limits.MACHINES, None, **settings("machines", 150))
    st.selectbox(
        "Code page",
        CODE_PAGES,
        None,
        lambda name: f"{CODE_PAGES[name]} ({name})",
        **settings("encoding", 130),
    )
    st.selectbox(
        "Decimal mark", [".", ","], None, lambda mark: f"2{mark}5", **settings("decimal", 115)
    )


def _control(
    upload: Upload, widget: Any, label: str, value: object, changes: Any, **settings: Any
) -> None:
    """A widget that shows the reading as it stands. `changes` turns its new value into options."""
    key = f"reading:{upload.serial}:{label}"
    st.session_state[key] = value
    widget(
        label, key=key, on_change=lambda: upload.read(**changes(st.session_state[key])), **settings
    )


def _table_options(upload: Upload, reading: Reading) -> None:
    afresh: dict[str, Any] = {
        "roles": {},
        "skip": (),
        "keep": (),
    }  # These name rows and columns that then change.
    layout = None if reading.layout_evidence == "unclear" else reading.layout
    look = {
        "format_func": LAYOUTS.get,
        "placeholder": "choose",
        "width": 190,
        "options": list(LAYOUTS),
        "index": None,
    }
    _control(upload, st.selectbox, "Layout", layout, lambda new: afresh | {"layout": new}, **look)
    look = {
        "min_value": 0,
        "placeholder": "detect",
        "width": 130,
        "help": "0 if the table has no headings.",
    }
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


def _rare_options(upload: Upload, reading: Reading, table: Table) -> None:
    """Each only where it makes a difference."""

    def choice(label: str, option: str, meanings: dict[Any, str]) -> None:
        look = {
            "options": list(meanings),
            "format_func": meanings.get,
            "index": None,
            "placeholder": "detect",
        }
        value = getattr(upload.options, option)
        _control(upload, st.selectbox, label, value, lambda new: {option: new}, width=200, **look)

    skipped = list(upload.options.skip_sheets)
    if sheets := [
        sheet.name for sheet in reading.sheets if sheet.role == "joined" or sheet.name in skipped
    ]:
        look = {"options": sheets, "placeholder": "none", "width": 200}
        _control(
            upload,
            st.multiselect,
            "Sheets left out",
            skipped,
            lambda new: {"skip_sheets": new},
            **look,
        )
    if table.only("machines") and not table.only("machine") and reading.layout != "long":
        choice(
            "Spaces in machine lists",
            "spaces",
            {"separate": "separate names", "within": "are within names"},
        )
    if reading.has_two_readings or upload.options.literal is not None:
        choice("Saved by", "literal", {True: "an earlier cliquesched", False: "somebody else"})


def _show_verdict(upload: Upload) -> None:
    reading, instance, fault = upload.attempt
    if isinstance(fault, MachinesUnknown):
        st.warning(
            "This table does not say how many machines there are. Enter **Number of machines** above."
        )
    elif fault:
        advice = " Mend the marked cells in the table." if reading and reading.bad_cells else ""
        problems = [
            _without_flags(one)
            for one in fault.problems
            if not reading or one not in reading.warnings
        ]
        widgets.show_problems(
            f"This cannot be used yet; the current instance is unchanged.{advice}", problems
        )
    elif instance == state.current():
        st.success(f"Loaded {state.current().size_text}.")
    elif instance:
        with widgets.row(vertical_alignment="center"):
            st.info(f"Check the reading: {instance.size_text}.")
            st.button("Use this reading", on_click=state.replace, args=(instance,), type="primary")


def _show_doubts(reading: Reading) -> list[str]:
    """Those that can change the instance. Returns the others."""
    first = [one for one in reading.warnings if one not in reading.minor or not reading.table]
    first = first[:MAX_DOUBTS_UNFOLDED] if reading.table else first
    if lines := [f"⚠ {_without_flags(one)}" for one in first] + [reading.guess] * bool(
        reading.guess
    ):
        st.text("\n".join(lines))
    return [f"⚠ {_without_flags(one)}" for one in reading.warnings if one not in first]


def _without_flags(message: str) -> str:
    """The command line's advice, which ends a message, is here the controls on the page."""
    head, found, _ = message.partition(" --")
    cut = max(head.rfind(mark) for mark in (". ", "; ", ", or give", ", with"))
    return head[:cut] + "." if found and cut > 0 else message


def _facts(reading: Reading, table: Table) -> list[str]:
    facts = [f"Machines: {listed(map(quoted, reading.machines), 12)}."] if reading.machines else []
    facts += [
        f"{table.row_word.capitalize()} {number} is left out: {why}."
        for number, why in sorted(table.left_out.items())[:MAX_LEFT_OUT_SHOWN]
    ]
    turned = " It is shown turned, one row a job." if table.turned else ""
    facts.append(f"{reading.source} Layout: {reading.layout_evidence}.{turned}")
    facts += [
        f"Sheet {quoted(name)}: {role}; {why}."
        for name, role, why in reading.sheets
        if len(reading.sheets) > 1
    ]
    return facts + reading.notes

"""The instance editor: tables of jobs, machines and cliques over one draft.

Streamlit's table reports edits against the rows it was given, and loses edits if those rows change
under it. So each table keeps its rows until something else changes them, and then starts under a new key.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import pandas as pd
import streamlit as st

from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.ui import state, widgets
from cliquesched.workbench.draft import Cells, Draft
from cliquesched.workbench.edits import unused_name

MAX_JOBS, MAX_MACHINES = 2_000, 100
_serials = count()


@dataclass
class _Editor:
    draft: Draft
    instance: Instance
    problems: tuple[str, ...] = ()
    invalid_cells: state.InvalidCells | None = None
    # table -> (widget key, the rows it was given)
    tables: dict[str, tuple[str, list[Cells]]] = field(default_factory=dict)

    def commit(self, restart: Iterable[str] = ()) -> None:
        for table in restart:
            self.tables.pop(table, None)
        if edited := self.checked():
            state.apply_cells(edited)
            if state.current().name != edited.name:  # An edited sample.
                self.draft.about = {"name": state.current().name}
        else:
            state.hold_invalid_cells(self.draft)
        self.instance, self.invalid_cells = state.current(), state.present().invalid_cells

    def checked(self) -> Instance | None:
        try:
            edited, self.problems = self.draft.instance(), ()
        except InstanceError as error:
            self.problems = error.problems
            return None
        return edited


def _editor(instance: Instance) -> _Editor:
    """A new one whenever something else, such as Undo, has changed the instance or the invalid cells."""
    editor: _Editor | None = st.session_state.get("editor")
    cells = state.present().invalid_cells
    if editor is None or editor.instance is not instance or editor.invalid_cells != cells:
        draft = Draft.from_json(cells.content) if cells else Draft.of(instance)
        editor = st.session_state["editor"] = _Editor(draft, instance, invalid_cells=cells)
        if cells:
            editor.checked()
    return editor


def start_new_instance() -> None:
    state.replace(Instance.from_dict({"name": "New instance", "machines": 2, "jobs": [{"p": 1}]}))


def _job_controls(editor: _Editor) -> None:
    draft = editor.draft

    def add() -> None:
        name = unused_name("j", {cells.get("job", "") for cells in draft.jobs})
        draft.jobs.append({"job": name, "weight": "1"} | dict.fromkeys(draft.time_columns, "1"))
        editor.commit(["jobs"])

    def delete(rows: list[int]) -> None:
        draft.jobs = [cells for row, cells in enumerate(draft.jobs) if row not in rows]
        editor.commit(["jobs", "cliques"])

    with widgets.row():
        st.button("Add job", on_click=add)
        with st.popover("Delete jobs", disabled=not draft.jobs):
            names = [
                cells.get("job") or f"row {row}" for row, cells in enumerate(draft.jobs, start=1)
            ]
            key = f"delete:{hash(tuple(names))}"
            rows = st.multiselect(
                "Jobs to delete", range(len(names)), format_func=names.__getitem__, key=key
            )
            st.button("Delete", on_click=delete, args=(rows,), disabled=not rows)
        st.button("New instance", on_click=start_new_instance)


def _edited(rows: list[Cells], edits: dict[str, Any]) -> list[Cells]:
    def cleaned(cells: dict[str, Any]) -> Cells:
        return {
            column: "" if value is None else str(value).strip() for column, value in cells.items()
        }

    changed = {int(index): cleaned(cells) for index, cells in edits["edited_rows"].items()}
    kept = [
        cells | changed.get(index, {})
        for index, cells in enumerate(rows)
        if index not in edits["deleted_rows"]
    ]
    return kept + [cleaned(cells) for cells in edits["added_rows"]]


def _table(
    editor: _Editor,
    name: str,
    rows: list[Cells],
    columns: dict[str, Any],
    apply: Callable[[list[Cells]], None],
    **settings: Any,
) -> None:
    # Leaving the page drops the widget's edits, which the draft has by then.
    if name not in editor.tables or editor.tables[name][0] not in st.session_state:
        editor.tables[name] = f"table:{name}:{next(_serials)}", [dict(cells) for cells in rows]
    key, given = editor.tables[name]
    frame = pd.DataFrame(
        [[cells.get(column, "") for column in columns] for cells in given],
        columns=list(columns),
        dtype="str",
    )
    st.data_editor(
        frame,
        key=key,
        column_config=columns,
        hide_index=True,
        placeholder="",
        row_height=28,
        on_change=lambda: apply(_edited(given, st.session_state[key])),
        **settings,
    )


def _setting(
    widget: Callable[..., Any],
    label: str,
    value: object,
    apply: Callable[[Any], None],
    **settings: Any,
) -> None:
    key = f"editor:{label}"
    st.session_state[key] = value
    widget(label, key=key, on_change=lambda: apply(st.session_state[key]), **settings)


def show_editor(instance: Instance) -> tuple[str, ...]:
    """Returns what is wrong with the cells as they stand."""
    if len(instance.jobs) > MAX_JOBS or len(instance.machines) > MAX_MACHINES:
        st.info(
            f"The editor takes up to {MAX_JOBS:,} jobs and {MAX_MACHINES} machines. Edit the file instead."
        )
        st.button("New instance", on_click=start_new_instance)
        return ()
    editor = _editor(instance)
    draft, text = editor.draft, st.column_config.TextColumn

    def change(apply: Callable[[Any], object], *restart: str) -> Callable[[Any], None]:
        def changed(value: Any) -> None:
            apply(value)
            editor.commit(restart)

        return changed

    with widgets.row():
        set_count = change(draft.set_machine_count, "jobs", "machines")
        _setting(
            st.number_input,
            "Machines",
            draft.machine_count,
            set_count,
            min_value=1,
            max_value=MAX_MACHINES,
            width=140,
        )
        _setting(
            st.toggle,
            "A time for each machine",
            draft.per_machine,
            change(draft.set_per_machine, "jobs"),
        )
        # Last, because the table's toolbar covers the end of this row.
        _setting(
            st.text_input,
            "Name",
            draft.about["name"],
            change(lambda name: draft.about.update(name=name)),
        )
    lists = "Names separated by spaces; blank for all."
    times = "Blank or inf: cannot run there." if draft.per_machine else "The processing time."
    job_columns = {
        "job": text("job"),
        "clique": text(
            "clique", help="Jobs of one clique may not share a machine. Blank for none."
        ),
        **{
            column: text(heading, help=times, alignment="right")
            for column, heading in draft.time_columns.items()
        },
        "weight": text("weight", help="Blank for 1.", alignment="right"),
        "machines": text("machines", help=f"M(j), the machines this job may use. {lists}"),
    }
    set_jobs = change(lambda rows: setattr(draft, "jobs", rows), "cliques")
    _table(editor, "jobs", draft.jobs, job_columns, set_jobs, num_rows="dynamic", height=330)
    _job_controls(editor)
    if draft.per_machine and draft.machine_count > 1:
        st.caption("If columns are out of view, scroll the table sideways.")
    left, right = st.columns(2)
    with left:
        columns = {
            "machine": text("machine"),
            "speed": text("speed", help="A job takes p / speed.", alignment="right"),
        }
        rows = draft.machines[: draft.machine_count]
        _table(editor, "machines", rows, columns, change(draft.set_machines, "jobs", "cliques"))
    with right:
        columns = {
            "clique": text("clique", disabled=True),
            "machines": text("may use", help=f"M(k). {lists}"),
        }
        rows = [
            {"clique": name, "machines": draft.clique_machines.get(name, "")}
            for name in draft.cliques
        ]
        set_cliques = change(
            lambda rows: draft.clique_machines.update(
                {row["clique"]: row["machines"] for row in rows}
            )
        )
        _table(editor, "cliques", rows, columns, set_cliques)
    return editor.problems

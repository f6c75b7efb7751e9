"""This module draws the instance editor, whose tables of jobs, machines and cliques edit one draft.

The draft holds the text of the cells, which need not be valid. After every edit we try to build an
instance from it. If that fails, the last valid instance stays current, and the cells are kept too.

Streamlit's table reports all edits relative to the rows that it was first given, and it loses edits
if those rows change. So we give a table the same rows on every run. When something else changes
them, we *reset* the table: it starts again from the draft, under a new widget key.
"""

import itertools
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st
from streamlit.column_config import TextColumn

from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.ui import state, widgets
from cliquesched.workbench.draft import Cells, Draft
from cliquesched.workbench.edits import unused_name

# The whole draft is validated after every edit, so larger instances are edited as files.
MAX_JOBS = 2_000
MAX_MACHINES = 100

_MACHINE_LIST_HELP = "Names separated by spaces; blank for all."
_table_serials = itertools.count()


class _Table(NamedTuple):
    """A table's widget key, and the rows to which its edits refer."""

    key: str
    initial_rows: list[Cells]


@dataclass
class _Editor:
    """The editor's state in a session.

    Attributes:
        draft: The text of the cells.
        instance: The instance that was current when the draft was last recorded.
        invalid_cells: The invalid cells of the same moment. If either of the two differs from the
            user's work, then something else has changed the work, and this editor is out of date.
        problems: Why the draft is not a valid instance. It is empty if the draft is valid.
        tables: The tables that are in use, by name: "jobs", "machines" and "cliques".
    """

    draft: Draft
    instance: Instance
    invalid_cells: state.InvalidCells | None
    problems: tuple[str, ...] = ()
    tables: dict[str, _Table] = field(default_factory=dict)

    def validate(self) -> Instance | None:
        """Update `problems`, and return the draft's instance if there are none."""
        try:
            instance = self.draft.instance()
        except InstanceError as error:
            self.problems = error.problems
            return None
        self.problems = ()
        return instance

    def commit(self, reset_tables: Iterable[str] = ()) -> None:
        """Record the draft as an undo step, and reset the tables that the edit has changed."""
        for name in reset_tables:
            self.tables.pop(name, None)
        if edited := self.validate():
            state.record_valid_cells(edited)
            current_name = state.current_instance().name
            if current_name != edited.name:
                # A sample gets a new name and loses its description when it is edited.
                self.draft.about = {"name": current_name}
        else:
            state.record_invalid_cells(self.draft)
        snapshot = state.current_snapshot()
        self.instance = snapshot.instance
        self.invalid_cells = snapshot.invalid_cells

    def set_name(self, name: str) -> None:
        self.draft.about["name"] = name
        self.commit()

    def set_machine_count(self, count: int) -> None:
        self.draft.set_machine_count(count)
        self.commit(reset_tables=["jobs", "machines"])

    def set_per_machine(self, per_machine: bool) -> None:
        self.draft.set_per_machine(per_machine)
        self.commit(reset_tables=["jobs"])

    def set_jobs(self, rows: list[Cells]) -> None:
        self.draft.jobs = rows
        self.commit(reset_tables=["cliques"])

    def add_job(self) -> None:
        used_names = {cells.get("job", "") for cells in self.draft.jobs}
        times = dict.fromkeys(self.draft.time_columns, "1")
        self.draft.jobs.append({"job": unused_name("j", used_names), "weight": "1", **times})
        self.commit(reset_tables=["jobs"])

    def delete_jobs(self, indices: list[int]) -> None:
        jobs = self.draft.jobs
        self.draft.jobs = [cells for index, cells in enumerate(jobs) if index not in indices]
        self.commit(reset_tables=["jobs", "cliques"])

    def set_machines(self, rows: list[Cells]) -> None:
        self.draft.set_machines(rows)
        self.commit(reset_tables=["jobs", "cliques"])

    def set_cliques(self, rows: list[Cells]) -> None:
        self.draft.clique_machines.update({row["clique"]: row["machines"] for row in rows})
        self.commit()


def _session_editor(instance: Instance) -> _Editor:
    """Return the session's editor, or a new one if something else has changed the work."""
    editor: _Editor | None = st.session_state.get("editor")
    invalid_cells = state.current_snapshot().invalid_cells
    if editor and editor.instance is instance and editor.invalid_cells == invalid_cells:
        return editor
    if invalid_cells:
        editor = _Editor(Draft.from_json(invalid_cells.content), instance, invalid_cells)
        editor.validate()
    else:
        editor = _Editor(Draft.of(instance), instance, None)
    st.session_state["editor"] = editor
    return editor


def _start_new_instance() -> None:
    data = {"name": "New instance", "machines": 2, "jobs": [{"p": 1}]}
    state.replace_instance(Instance.from_dict(data))


def _to_cells(values: dict[str, Any]) -> Cells:
    return {column: "" if value is None else str(value).strip() for column, value in values.items()}


def _apply_table_edits(rows: list[Cells], edits: dict[str, Any]) -> list[Cells]:
    """Return the rows after the edits, which are the state of an `st.data_editor`."""
    changes = {int(index): _to_cells(values) for index, values in edits["edited_rows"].items()}
    remaining = [
        cells | changes.get(index, {})
        for index, cells in enumerate(rows)
        if index not in edits["deleted_rows"]
    ]
    added = [_to_cells(values) for values in edits["added_rows"]]
    return remaining + added


def _show_table(
    editor: _Editor,
    name: str,
    rows: list[Cells],
    columns: dict[str, Any],
    on_edit: Callable[[list[Cells]], None],
    **settings: Any,
) -> None:
    """Draw an editable table. `rows` are the draft's, and are used only if the table is reset."""
    table = editor.tables.get(name)
    # Streamlit drops a widget's edits when the user leaves the page. The draft has them by then.
    if table is None or table.key not in st.session_state:
        table = _Table(f"table:{name}:{next(_table_serials)}", [dict(cells) for cells in rows])
        editor.tables[name] = table
    key, initial_rows = table

    def report_edit() -> None:
        on_edit(_apply_table_edits(initial_rows, st.session_state[key]))

    texts = [[cells.get(column, "") for column in columns] for cells in initial_rows]
    st.data_editor(
        pd.DataFrame(texts, columns=list(columns), dtype="str"),
        key=key,
        column_config=columns,
        hide_index=True,
        placeholder="",
        row_height=widgets.TABLE_ROW_HEIGHT,
        on_change=report_edit,
        **settings,
    )


def _show_setting(
    widget: Callable[..., Any],
    label: str,
    value: object,
    on_change: Callable[[Any], None],
    **settings: Any,
) -> None:
    """Draw a widget that shows `value`, and that calls `on_change` with any new value."""
    key = f"editor:{label}"
    st.session_state[key] = value
    widget(label, key=key, on_change=lambda: on_change(st.session_state[key]), **settings)


def _show_settings(editor: _Editor) -> None:
    draft = editor.draft
    with widgets.row():
        _show_setting(
            st.number_input,
            "Machines",
            draft.machine_count,
            editor.set_machine_count,
            min_value=1,
            max_value=MAX_MACHINES,
            width=140,
        )
        _show_setting(
            st.toggle, "A time for each machine", draft.per_machine, editor.set_per_machine
        )
        # The name comes last, because the toolbar of the table below covers the end of this row.
        _show_setting(st.text_input, "Name", draft.about["name"], editor.set_name)


def _show_job_table(editor: _Editor) -> None:
    draft = editor.draft
    time_help = "Blank or inf: cannot run there." if draft.per_machine else "The processing time."
    time_columns = {
        column: TextColumn(heading, help=time_help, alignment="right")
        for column, heading in draft.time_columns.items()
    }
    columns = {
        "job": TextColumn("job"),
        "clique": TextColumn(
            "clique", help="Jobs of one clique may not share a machine. Blank for none."
        ),
        **time_columns,
        "weight": TextColumn("weight", help="Blank for 1.", alignment="right"),
        "machines": TextColumn(
            "machines", help=f"M(j), the machines this job may use. {_MACHINE_LIST_HELP}"
        ),
    }
    _show_table(
        editor, "jobs", draft.jobs, columns, editor.set_jobs, num_rows="dynamic", height=330
    )


def _show_job_buttons(editor: _Editor) -> None:
    jobs = editor.draft.jobs
    names = [cells.get("job") or f"row {number}" for number, cells in enumerate(jobs, start=1)]
    with widgets.row():
        st.button("Add job", on_click=editor.add_job)
        with st.popover("Delete jobs", disabled=not jobs):
            indices = st.multiselect(
                "Jobs to delete",
                range(len(names)),
                format_func=names.__getitem__,
                # The selection is by index, so it must be cleared whenever the jobs change.
                key=f"delete:{hash(tuple(names))}",
            )
            st.button("Delete", on_click=editor.delete_jobs, args=(indices,), disabled=not indices)
        st.button("New instance", on_click=_start_new_instance)


def _show_machine_table(editor: _Editor) -> None:
    draft = editor.draft
    columns = {
        "machine": TextColumn("machine"),
        "speed": TextColumn("speed", help="A job takes p / speed.", alignment="right"),
    }
    rows = draft.machines[: draft.machine_count]
    _show_table(editor, "machines", rows, columns, editor.set_machines)


def _show_clique_table(editor: _Editor) -> None:
    draft = editor.draft
    columns = {
        "clique": TextColumn("clique", disabled=True),
        "machines": TextColumn("may use", help=f"M(k). {_MACHINE_LIST_HELP}"),
    }
    rows = [
        {"clique": name, "machines": draft.clique_machines.get(name, "")} for name in draft.cliques
    ]
    _show_table(editor, "cliques", rows, columns, editor.set_cliques)


def show_editor(instance: Instance) -> tuple[str, ...]:
    """Draw the editor for the current instance, and return what is wrong with its cells."""
    if len(instance.jobs) > MAX_JOBS or len(instance.machines) > MAX_MACHINES:
        st.info(
            f"The editor takes up to {MAX_JOBS:,} jobs and {MAX_MACHINES} machines. "
            "Edit the file instead."
        )
        st.button("New instance", on_click=_start_new_instance)
        return ()

    editor = _session_editor(instance)
    _show_settings(editor)
    _show_job_table(editor)
    _show_job_buttons(editor)
    if editor.draft.per_machine and editor.draft.machine_count > 1:
        st.caption("If columns are out of view, scroll the table sideways.")
    left, right = st.columns(2)
    with left:
        _show_machine_table(editor)
    with right:
        _show_clique_table(editor)
    return editor.problems

"""This module converts instances from and to pandas DataFrames, and results to them.

A frame has the same columns as a CSV table, and goes through the same reader. What its cells
cannot hold, such as the instance's name, travels in the frame's `attrs`.
"""

import math
import warnings
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from cliquesched.formats.files import build_instance
from cliquesched.formats.grids.grid import Grid, Numeral, Row, unescape_formulas
from cliquesched.formats.grids.sheet_cells import SPREADSHEET_DIGITS, value_to_cell
from cliquesched.formats.table.machine_lists import format_machine_list
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reader import TableFile
from cliquesched.formats.table.saved_form import find_departures
from cliquesched.formats.table_export import make_unmarked_rows, read_back
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import exact_text, nearest_json
from cliquesched.model.result import Result

# This entry of a frame's `attrs` is a dictionary of what the table cannot hold.
_EXTRAS_KEY = "cliquesched"
# These columns hold text, and all others hold numbers.
_TEXT_COLUMNS = ("job", "clique", "machines")


def read_frame(
    frame: pd.DataFrame, machines: int | None, layout: str | None, roles: Mapping[str | int, str]
) -> Instance:
    """Return the instance in a frame. `Instance.from_frame` describes the arguments."""
    if not isinstance(frame, pd.DataFrame):
        raise InstanceError(f"from_frame needs a pandas DataFrame, not a {type(frame).__name__}.")
    # Beside its times, a job may have a name, a clique, a weight and a list of machines.
    max_cells = limits.MAX_MATRIX_CELLS + 4 * limits.MAX_JOBS
    limits.require_at_most(frame.size, max_cells, "cells in the DataFrame")
    grid = _frame_to_grid(frame)
    if not grid.rows:
        raise InstanceError("The DataFrame has no cells.")

    extras = dict(frame.attrs.get(_EXTRAS_KEY, {}))
    grid.literal_headings = extras.pop("literal", ())
    if _EXTRAS_KEY not in frame.attrs:
        # pandas may have read the frame from our CSV, where some names have an added apostrophe.
        grid.rows = [Row(number, unescape_formulas(cells)) for number, cells in grid.rows]
    if machines is not None and machines != len(extras.get("machines", ())):
        # The caller asks for another number of machines, so the stored names do not apply.
        extras.pop("machines", None)

    options = ReadOptions(machines, layout=layout, roles=roles)
    if not _has_headings(frame):
        options = replace(options, header=0, layout=layout or "jobs-as-rows")
    instance, reading = build_instance(TableFile([grid], extras, options))
    for warning in reading.warnings:
        # Level 3 is the caller of `Instance.from_frame`.
        warnings.warn(warning, stacklevel=3)
    return instance


def _has_headings(frame: pd.DataFrame) -> bool:
    """Return whether the columns have labels other than the default numbers of pandas."""
    return not isinstance(frame.columns, pd.RangeIndex)


def _frame_to_grid(frame: pd.DataFrame) -> Grid:
    """Return the frame as a grid, in which the headings are row 0.

    The index becomes the first columns, unless it only numbers the rows.
    """
    headings = _flatten_headings(frame.columns)
    columns = [frame.iloc[:, position].array for position in range(len(headings))]
    index = frame.index
    if any(index.names) or not all(isinstance(label, Integral) for label in index):
        index_headings = [str(_to_cell(name)) for name in index.names]
        index_columns = [index.get_level_values(level).array for level in range(index.nlevels)]
        headings = index_headings + headings
        columns = index_columns + columns
    rows = [Row(0, headings)] if _has_headings(frame) else []
    for number, values in enumerate(zip(*columns, strict=True), start=1):
        rows.append(Row(number, list(map(_to_cell, values))))
    return Grid([row for row in rows if row.filled_count], "A DataFrame.")


def _flatten_headings(columns: pd.Index) -> list[str]:
    """Return one heading for each column, joining the levels of a pivot table's labels."""
    # An outer level that is the same for every column says nothing.
    while columns.nlevels > 1 and columns.get_level_values(0).nunique() == 1:
        columns = columns.droplevel(0)
    if columns.nlevels > 1:
        return [" ".join(filter(None, map(_to_cell, levels))) for levels in columns]
    return [str(_to_cell(heading)) for heading in columns]


def _to_cell(value: Any) -> str:
    """Return a frame's value as a cell. A collection is taken to be a list of machines."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, list | tuple | set | frozenset | np.ndarray):
        if isinstance(value, set | frozenset):
            value = sorted(value, key=str)
        names = tuple(map(_to_cell, value))
        return format_machine_list(names, set(names))
    if pd.isna(value) is True:
        return ""
    if isinstance(value, Fraction):
        return Numeral(exact_text(value))
    if isinstance(value, float | np.floating):
        if not math.isfinite(value):
            return str(value)
        # Converting by way of text keeps a float32 from gaining digits that nobody typed.
        value = float(str(value))
    elif isinstance(value, np.integer):
        value = int(value)
    return value_to_cell(value)


def instance_to_frame(instance: Instance) -> pd.DataFrame:
    """Return a frame with a row for each job. `Instance.to_frame` describes its columns."""
    has_times_by_machine = any(isinstance(job.p, tuple) for job in instance.jobs)
    needs_matrix = bool(has_times_by_machine or instance.speeds or instance.clique_machines)
    headings, *rows = make_unmarked_rows(
        instance, effective_times=True, single_time_column=not needs_matrix
    )
    columns = {}
    for position, heading in enumerate(headings):
        cells = [row[position] for row in rows]
        if heading in _TEXT_COLUMNS:
            columns[heading] = pd.Series([cell or None for cell in cells], dtype="str")
        else:
            columns[heading] = _make_number_column(cells)

    # A frame keeps its marks in `attrs` rather than in its headings. If marking the machines is
    # not enough for the rows to read back cleanly, every heading is marked.
    literal_headings = headings[-len(instance.machines) :] if needs_matrix else []
    opened = read_back([headings, *rows], literal_headings)
    if opened.reading.warnings or any(find_departures(opened)):
        literal_headings = headings
    extras: dict[str, Any] = {
        "name": instance.name,
        "description": instance.description,
        "meta": dict(instance.meta),
        "literal": literal_headings,
    }
    if not needs_matrix:
        extras["machines"] = list(instance.machines)
    frame = pd.DataFrame(columns)
    frame.attrs[_EXTRAS_KEY] = extras
    return frame


def _make_number_column(cells: list[str]) -> pd.Series:
    """Return the cells as integers or floats if that loses no digit, and otherwise as Fractions."""
    if all(cell.isdecimal() for cell in cells):
        return pd.Series([int(cell) for cell in cells])
    if all("/" not in cell and len(cell) <= SPREADSHEET_DIGITS for cell in cells):
        return pd.Series([float(cell) for cell in cells])
    values = [math.inf if cell == "inf" else Fraction(cell) for cell in cells]
    return pd.Series(values, dtype=object)


def result_to_frame(result: Result) -> pd.DataFrame:
    """Return a frame with a row for each scheduled job, with its machine, times and clique."""
    schedule = result.schedule
    rows = []
    for job_index, (job, machine, start, end) in zip(schedule.job.tolist(), schedule, strict=True):
        clique = schedule.instance.jobs[job_index].clique
        rows.append((job, machine, nearest_json(start), nearest_json(end), clique))
    return pd.DataFrame(rows, columns=["job", "machine", "start", "end", "clique"])

"""Instances and results as pandas DataFrames, in the table format."""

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
from cliquesched.formats.grids.grid import Grid, Numeral, Row, unguarded
from cliquesched.formats.grids.sheet_cells import SPREADSHEET_DIGITS, value_to_cell
from cliquesched.formats.table.machine_lists import machine_list_text
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reader import TableFile
from cliquesched.formats.table.saved_form import departures
from cliquesched.formats.table_export import plain_rows, read_plainly
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import exact_text, nearest_json
from cliquesched.model.result import Result

# The entry of a frame's `attrs` that holds what its table cannot.
_EXTRAS = "cliquesched"


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, list | tuple | set | frozenset | np.ndarray):
        names = tuple(
            _cell(name)
            for name in (sorted(value, key=str) if isinstance(value, set | frozenset) else value)
        )
        return machine_list_text(names, set(names))
    if pd.isna(value) is True:
        return ""
    if isinstance(value, Fraction):
        return Numeral(exact_text(value))
    if isinstance(value, float | np.floating):
        # By way of its text, a float32 does not gain digits that nobody typed.
        return value_to_cell(float(str(value))) if math.isfinite(value) else str(value)
    return value_to_cell(int(value) if isinstance(value, np.integer) else value)


def _headings(columns: pd.Index) -> list[str]:
    """A pivot table's levels that are the same for every column say nothing."""
    while columns.nlevels > 1 and columns.get_level_values(0).nunique() == 1:
        columns = columns.droplevel(0)
    if columns.nlevels > 1:
        return [" ".join(filter(None, map(_cell, levels))) for levels in columns]
    return [str(_cell(heading)) for heading in columns]


def _grid(frame: pd.DataFrame) -> Grid:
    """The headings are row 0. An index is a column, unless it only numbers the rows."""
    index, headings = frame.index, _headings(frame.columns)
    columns = [frame.iloc[:, place].array for place in range(len(headings))]
    if any(index.names) or not all(isinstance(label, Integral) for label in index):
        headings = [str(_cell(name)) for name in index.names] + headings
        columns = [index.get_level_values(level).array for level in range(index.nlevels)] + columns
    rows = [
        Row(number, list(map(_cell, cells)))
        for number, cells in enumerate(zip(*columns, strict=True), start=1)
    ]
    if not isinstance(frame.columns, pd.RangeIndex):
        rows.insert(0, Row(0, headings))
    return Grid([row for row in rows if row.filled], "A DataFrame.")


def read_frame(
    frame: pd.DataFrame, machines: int | None, layout: str | None, roles: Mapping[str | int, str]
) -> Instance:
    if not isinstance(frame, pd.DataFrame):
        raise InstanceError(f"from_frame needs a pandas DataFrame, not a {type(frame).__name__}.")
    limits.require_at_most(
        frame.size, limits.MATRIX_CELLS + 4 * limits.JOBS, "cells in the DataFrame"
    )
    grid, extras = _grid(frame), dict(frame.attrs.get(_EXTRAS, {}))
    if not grid.rows:
        raise InstanceError("The DataFrame has no cells.")
    grid.literal_headings = extras.pop("literal", ())
    if _EXTRAS not in frame.attrs:  # It may be our CSV, as pandas read it.
        grid.rows = [Row(number, unguarded(cells)) for number, cells in grid.rows]
    if machines not in (None, len(extras.get("machines", ()))):
        extras.pop("machines", None)
    options = ReadOptions(machines, layout=layout, roles=roles)
    if isinstance(frame.columns, pd.RangeIndex):  # No headings.
        options = replace(options, header=0, layout=layout or "jobs-as-rows")
    instance, reading = build_instance(TableFile([grid], extras, options))
    for warning in reading.warnings:
        warnings.warn(warning, stacklevel=3)
    return instance


def _number_column(texts: list[str]) -> pd.Series:
    """Whole numbers or floats where those are exact, and Fractions otherwise."""
    if all(text.isdecimal() for text in texts):
        return pd.Series([int(text) for text in texts])
    if all("/" not in text and len(text) <= SPREADSHEET_DIGITS for text in texts):
        return pd.Series([float(text) for text in texts])
    return pd.Series(
        [math.inf if text == "inf" else Fraction(text) for text in texts], dtype=object
    )


def instance_frame(instance: Instance) -> pd.DataFrame:
    has_times_by_machine = any(isinstance(job.p, tuple) for job in instance.jobs)
    needs_matrix = has_times_by_machine or instance.speeds or instance.clique_machines
    headings, *rows = plain_rows(instance, fold=True, one_time=not needs_matrix)
    literal = headings[-len(instance.machines) :] if needs_matrix else []
    opened = read_plainly([headings, *rows], literal)
    if opened.reading.warnings or any(departures(opened)):
        literal = headings
    frame = pd.DataFrame(
        {
            heading: pd.Series([row[place] or None for row in rows], dtype="str")
            if heading in ("job", "clique", "machines")
            else _number_column([row[place] for row in rows])
            for place, heading in enumerate(headings)
        }
    )
    frame.attrs[_EXTRAS] = {
        "name": instance.name,
        "description": instance.description,
        "meta": dict(instance.meta),
    }
    frame.attrs[_EXTRAS]["literal"] = literal
    if not needs_matrix:
        frame.attrs[_EXTRAS]["machines"] = list(instance.machines)
    return frame


def result_frame(result: Result) -> pd.DataFrame:
    schedule = result.schedule
    rows = [
        (job, machine, nearest_json(start), nearest_json(end), schedule.instance.jobs[index].clique)
        for index, (job, machine, start, end) in zip(schedule.job.tolist(), schedule, strict=True)
    ]
    return pd.DataFrame(rows, columns=["job", "machine", "start", "end", "clique"])

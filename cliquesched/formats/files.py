"""The one reader and writer of instances, for the app, the command line and Python."""

import os
import warnings
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from cliquesched.formats.grids.any_file import read_content
from cliquesched.formats.grids.delimited import csv_bytes
from cliquesched.formats.grids.text_shapes import json_to_grid
from cliquesched.formats.json_format import json_text
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reader import TableFile
from cliquesched.formats.table.reading import Reading
from cliquesched.formats.table.saved_form import open_table
from cliquesched.formats.table.vocabulary import main_role_of
from cliquesched.formats.table_export import csv_losses, job_rows, schedule_rows
from cliquesched.formats.workbook_export import instance_workbook
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result
from cliquesched.model.validation import INSTANCE_KEYS
from cliquesched.model.wording import counted, listed, look_alikes, quoted


class Loaded(NamedTuple):
    instance: Instance
    reading: Reading


class JsonFile:
    """An instance in our own format, in which nothing needs guessing."""

    def __init__(self, data: Any, machines: int | None) -> None:
        self.reading, self._data, self._machines = Reading("An instance in JSON."), data, machines

    def instance(self) -> Instance:
        if self._machines and isinstance(self._data, dict):
            self._data.setdefault("machines", self._machines)
        instance = Instance.from_dict(self._data)
        if self._machines not in (None, len(instance.machines)):
            asked = counted(self._machines or 0, "machine")
            raise InstanceError(f"{asked} asked for, but the file has {len(instance.machines)}.")
        return instance


def file_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        limits.require_at_most(Path(path).stat().st_size, limits.FILE_BYTES, "bytes in the file")
        with Path(path).open("rb") as file:
            return file.read(limits.FILE_BYTES + 1)  # A pipe has no size to check beforehand.
    except OSError as error:
        raise InstanceError(f"Cannot read {os.fspath(path)}: {error.strerror}.") from None


def open_file(raw: bytes, file_name: str, options: ReadOptions) -> TableFile | JsonFile:
    """The first stage. Its `reading` can be shown even where no instance can be built."""
    content = read_content(raw, file_name, options.encoding, main_role_of)
    is_ours = isinstance(content.data, dict) and not content.data.keys().isdisjoint(
        set(INSTANCE_KEYS) - {"name"}
    )
    if not content.grids and not is_ours and (grid := json_to_grid(content.data)):
        content.grids = [grid] if grid.rows else []
    opened: TableFile | JsonFile
    if content.grids:
        name = "".join(filter(str.isprintable, Path(content.file_name).stem))[: limits.NAME_LENGTH]
        opened = open_table(content.grids, {"name": name}, options, content.raw)
    else:
        opened = JsonFile(content.data, options.machines)
    opened.reading.warnings[:0] = content.warnings
    return opened


def build_instance(opened: TableFile | JsonFile) -> Loaded:
    """The second stage."""
    instance, reading = opened.instance(), opened.reading
    reading.warnings += look_alikes("cliques", instance.named_cliques) + look_alikes(
        "machines", instance.machines
    )
    return Loaded(instance, reading)


def read_instance(raw: bytes, file_name: str = "", options: ReadOptions | None = None) -> Loaded:
    """Any bytes give an instance with its reading, or an InstanceError."""
    return build_instance(open_file(raw, file_name, options or ReadOptions()))


def instance_bytes(instance: Instance, suffix: str) -> bytes:
    if suffix == ".json":
        return json_text(instance.to_dict()).encode()
    if suffix == ".csv":
        return csv_bytes(job_rows(instance, fold=True))
    if suffix == ".xlsx":
        return instance_workbook(instance)
    raise InstanceError(f"An instance is saved as .json, .csv or .xlsx, not {quoted(suffix)}.")


def result_bytes(result: Result, suffix: str) -> bytes:
    return (
        csv_bytes(schedule_rows(result.schedule))
        if suffix == ".csv"
        else json_text(result.to_dict()).encode()
    )


def load(
    path: str | os.PathLike[str],
    machines: int | None = None,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    layout: str | None = None,
    header: int | None = None,
    roles: Mapping[str | int, str] | None = None,
    skip: Collection[int] = (),
    keep: Collection[int] = (),
    skip_sheets: Collection[str] = (),
    spaces: str | None = None,
    literal: bool | None = None,
) -> Instance:
    """Read an instance from JSON, a text table or a workbook. Whatever is doubtful comes as a UserWarning.

    Rows and columns count from 1, as in the file. Where jobs are columns, the two change places here.

    Args:
        path: The file. It may be packed.
        machines: Their number, for a table with a column `p`.
        encoding: The code page of a file that is not Unicode, such as `cp1250`.
        decimal: The decimal mark, `.` or `,`, to settle a number such as 1,234.
        sheet: The sheet of a workbook that has several tables.
        layout: `jobs-as-rows`, `jobs-as-columns`, `machines-as-rows` or `long`.
        header: The table's first row; 0 if it has no headings.
        roles: By a column's heading or number: `job`, `clique`, `p`, `weight`, `machines`, `machine` or `ignore`.
        skip: Rows that are no jobs.
        keep: Rows that are jobs, though they look like sums.
        skip_sheets: Sheets to leave out.
        spaces: Whether spaces `separate` machines' names, or are `within` them.
        literal: Whether every name is meant as it stands, as in a table that an earlier version saved.

    Raises:
        InstanceError: Its `problems` name the cells.

    >>> import cliquesched
    >>> from pathlib import Path
    >>> _ = Path("jobs.csv").write_text("job,clique,p\\nweb-1,web,3\\nweb-2,web,4\\n")
    >>> cliquesched.load("jobs.csv", machines=2)
    <Instance 'jobs': 2 jobs, 1 clique, 2 machines>
    """
    options = ReadOptions(
        machines,
        encoding,
        decimal,
        sheet,
        layout,
        header,
        roles or {},
        skip,
        keep,
        skip_sheets,
        spaces,
        literal,
    )
    instance, reading = read_instance(file_bytes(path), os.fspath(path), options)
    for warning in reading.warnings:
        warnings.warn(warning, stacklevel=2)
    return instance


def save(instance: Instance, path: str | os.PathLike[str]) -> None:
    """Write an instance to a file.

    Args:
        instance: The instance.
        path: `.json` and `.xlsx` hold all of it. For `.csv`, a UserWarning says what a table cannot hold.

    >>> import cliquesched
    >>> cliquesched.save(cliquesched.generate(seed=1), "mine.json")
    >>> cliquesched.load("mine.json") == cliquesched.generate(seed=1)
    True
    """
    suffix = Path(path).suffix.lower()
    Path(path).write_bytes(instance_bytes(instance, suffix))
    if suffix == ".csv" and (losses := csv_losses(instance)):
        warnings.warn(f"A CSV table cannot hold {listed(losses)}.", stacklevel=2)

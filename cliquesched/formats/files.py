"""This module reads and writes instances, for the app, the command line and Python alike.

Reading has two stages. `open_file` works out how the file is to be understood, and
`build_instance` then checks the values and makes the instance. The app calls the stages separately,
so that it can show how a file was understood even if its values are wrong. `read_instance` does
both for bytes, and `load` does both for a path.
"""

import os
import warnings
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from cliquesched.formats.grids.any_file import FileContent, read_content
from cliquesched.formats.grids.delimited import serialize_csv
from cliquesched.formats.grids.grid import Grid
from cliquesched.formats.grids.text_shapes import json_to_grid
from cliquesched.formats.json_format import format_json
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reader import TableFile
from cliquesched.formats.table.reading import Reading
from cliquesched.formats.table.saved_form import open_table
from cliquesched.formats.table.vocabulary import main_role_of
from cliquesched.formats.table_export import list_csv_losses, make_job_rows, make_schedule_rows
from cliquesched.formats.workbook_export import make_instance_workbook
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result
from cliquesched.model.validation import INSTANCE_KEYS
from cliquesched.model.wording import counted, listed, quoted, warn_about_similar_names


class Loaded(NamedTuple):
    """This is an instance together with the account of how its file was understood."""

    instance: Instance
    reading: Reading


class JsonFile:
    """This is an opened file in our own JSON format, in which nothing needs guessing.

    Like `TableFile`, it has a `reading` and a method `instance`.
    """

    def __init__(self, data: Any, machine_count: int | None) -> None:
        self.reading = Reading("An instance in JSON.")
        self._data = data
        self._machine_count = machine_count

    def instance(self) -> Instance:
        """Build the instance. If the file and the user both count machines, they must agree."""
        if self._machine_count is None:
            return Instance.from_dict(self._data)
        if isinstance(self._data, dict):
            self._data.setdefault("machines", self._machine_count)
        instance = Instance.from_dict(self._data)
        if len(instance.machines) != self._machine_count:
            raise InstanceError(
                f"{counted(self._machine_count, 'machine')} asked for, "
                f"but the file has {len(instance.machines)}."
            )
        return instance


def read_file(path: str | os.PathLike[str]) -> bytes:
    """Return a file's bytes, or raise an `InstanceError` if it is too large or cannot be read."""
    try:
        limits.require_at_most(
            Path(path).stat().st_size, limits.MAX_FILE_BYTES, "bytes in the file"
        )
        with Path(path).open("rb") as file:
            # A pipe has no size to check beforehand. One byte too many lets the caller refuse it.
            return file.read(limits.MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InstanceError(f"Cannot read {os.fspath(path)}: {error.strerror}.") from None


def open_file(raw: bytes, file_name: str, options: ReadOptions) -> TableFile | JsonFile:
    """Work out how a file is to be understood, which is the first stage of reading it.

    The result's `reading` can be shown even if no instance can be built. An instance that comes
    from a table is named after `file_name`.
    """
    content = read_content(raw, file_name, options.encoding, main_role_of)
    opened: TableFile | JsonFile
    if grids := _find_grids(content):
        name = "".join(filter(str.isprintable, Path(content.file_name).stem))
        opened = open_table(grids, {"name": name[: limits.MAX_NAME_LENGTH]}, options, content.raw)
    else:
        opened = JsonFile(content.data, options.machines)
    # The warnings about the text come before those about the table.
    opened.reading.warnings[:0] = content.warnings
    return opened


def _find_grids(content: FileContent) -> list[Grid]:
    """Return the file's grids, or none if it is to be read as our own JSON format."""
    if content.grids:
        return content.grids
    # The key "name" proves nothing, because it may be a column of a table.
    telling_keys = set(INSTANCE_KEYS) - {"name"}
    if isinstance(content.data, dict) and not telling_keys.isdisjoint(content.data):
        return []
    grid = json_to_grid(content.data)
    return [grid] if grid is not None and grid.rows else []


def build_instance(opened: TableFile | JsonFile) -> Loaded:
    """Check an opened file's values and make its instance, which is the second stage of reading."""
    instance = opened.instance()
    reading = opened.reading
    reading.warnings += warn_about_similar_names("cliques", instance.named_cliques)
    reading.warnings += warn_about_similar_names("machines", instance.machines)
    return Loaded(instance, reading)


def read_instance(raw: bytes, file_name: str = "", options: ReadOptions | None = None) -> Loaded:
    """Return the instance in a file's bytes, and its reading.

    Whatever the bytes are, the only error that they cause is an `InstanceError`.
    """
    return build_instance(open_file(raw, file_name, options or ReadOptions()))


def serialize_instance(instance: Instance, suffix: str) -> bytes:
    """Return the instance as a file in the format that `suffix` names: .json, .csv or .xlsx."""
    if suffix == ".json":
        return format_json(instance.to_dict()).encode()
    if suffix == ".csv":
        return serialize_csv(make_job_rows(instance, effective_times=True))
    if suffix == ".xlsx":
        return make_instance_workbook(instance)
    raise InstanceError(f"An instance is saved as .json, .csv or .xlsx, not {quoted(suffix)}.")


def serialize_result(result: Result, suffix: str) -> bytes:
    """Return the result's schedule as CSV if `suffix` is .csv, or else the whole result as JSON."""
    if suffix == ".csv":
        return serialize_csv(make_schedule_rows(result.schedule))
    return format_json(result.to_dict()).encode()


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
    """Read an instance from a JSON file, a text table or a workbook.

    The format is recognised by the file's content. For a table, the layout and the meaning of each
    column are worked out from the headings and cells. The keyword arguments settle what the file
    leaves open, or correct what was misunderstood.

    Rows and columns count from 1, as in the file. If the jobs are columns, then "row" and "column"
    change places in the descriptions below.

    Args:
        path: The file: JSON, CSV, TSV, Markdown, XLSX, ODS or XLS. It may be compressed with
            gzip, bzip2 or xz.
        machines: The number of machines. A table with a single column of processing times needs
            it, unless the file names the machines.
        encoding: The code page of a text file that is not Unicode, such as `cp1250`.
        decimal: The decimal mark, `.` or `,`. It settles a number such as 1,234.
        sheet: The name of the sheet to read, if a workbook has several tables.
        layout: How the table is arranged: `jobs-as-rows`, `jobs-as-columns`, `machines-as-rows`,
            or `long` for a row for each pair of a job and a machine.
        header: The number of the table's first row, or 0 if the table has no headings.
        roles: What columns mean, by their heading or number. A role is `job`, `clique`, `p`,
            `weight`, `machines` (those allowed), `machine` (the times on one) or `ignore`.
        skip: The numbers of rows to leave out.
        keep: The numbers of rows that are jobs, although they look like sums.
        skip_sheets: The names of sheets to leave out.
        spaces: In a list of machines, whether spaces `separate` the names or are `within` them.
        literal: Whether every name is meant as it stands, as in a table that an earlier version
            saved. By default the file decides.

    Returns:
        The instance. One that comes from a table is named after its file, unless it is a workbook
        that `save` wrote.

    Raises:
        InstanceError: The file cannot be read, passes a size limit, is ambiguous or is not a valid
            instance, or an argument has an unknown value. The error's `problems` say what is wrong
            and, for a table, in which cells.

    Warns:
        UserWarning: Something doubtful was assumed, or a part of the file was left out.

    >>> import cliquesched
    >>> from pathlib import Path
    >>> _ = Path("jobs.csv").write_text("job,clique,p\\nweb-1,web,3\\nweb-2,web,4\\n")
    >>> cliquesched.load("jobs.csv", machines=2)
    <Instance 'jobs': 2 jobs, 1 clique, 2 machines>
    """
    options = ReadOptions(
        machines=machines,
        encoding=encoding,
        decimal=decimal,
        sheet=sheet,
        layout=layout,
        header=header,
        roles=roles or {},
        skip=skip,
        keep=keep,
        skip_sheets=skip_sheets,
        spaces=spaces,
        literal=literal,
    )
    instance, reading = read_instance(read_file(path), os.fspath(path), options)
    for warning in reading.warnings:
        warnings.warn(warning, stacklevel=2)
    return instance


def save(instance: Instance, path: str | os.PathLike[str]) -> None:
    """Write an instance to a file, replacing any file of that name. Nothing is returned.

    Args:
        instance: The instance to write.
        path: The file, whose suffix chooses the format. A `.json` or `.xlsx` file holds the whole
            instance, and `load` reads it back equal. A `.csv` file holds only the table of jobs.

    Raises:
        InstanceError: The suffix is none of these, or the instance is too large for a workbook.
        OSError: The file cannot be written.

    Warns:
        UserWarning: A CSV table cannot hold some part of the instance, such as its description.

    >>> import cliquesched
    >>> cliquesched.save(cliquesched.generate(seed=1), "mine.json")
    >>> cliquesched.load("mine.json") == cliquesched.generate(seed=1)
    True
    """
    suffix = Path(path).suffix.lower()
    Path(path).write_bytes(serialize_instance(instance, suffix))
    losses = list_csv_losses(instance) if suffix == ".csv" else []
    if losses:
        warnings.warn(f"A CSV table cannot hold {listed(losses)}.", stacklevel=2)

"""This module reads an instance's file as far as it can, into a result that can be pickled."""

from typing import NamedTuple

from cliquesched.formats.files import build_instance, open_file
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reading import Reading
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance


class Attempt(NamedTuple):
    """An attempt at reading a file has either an instance or an error.

    `reading` says how the file was understood. It is often there beside an error too, and then
    shows which option would help.
    """

    reading: Reading | None = None
    instance: Instance | None = None
    error: InstanceError | None = None


def _simplify_workbook_cells(reading: Reading) -> None:
    """Turn a workbook's cells into plain strings, since its own classes are slow to pickle."""
    if reading.table and reading.sheets:
        for column in reading.table.columns:
            column.cells = [str(cell) for cell in column.cells]


def attempt_reading(raw: bytes, file_name: str, options: ReadOptions) -> Attempt:
    """Read the instance in `raw`. An `InstanceError` is returned in the attempt, and not raised."""
    reading = None
    try:
        opened = open_file(raw, file_name, options)
        reading = opened.reading
        _simplify_workbook_cells(reading)
        return Attempt(reading, build_instance(opened).instance)
    except InstanceError as error:
        # The traceback would keep the whole file alive for as long as the attempt is kept.
        return Attempt(reading, None, error.with_traceback(None))

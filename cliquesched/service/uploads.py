"""A file read as far as it can be, in a form that passes between processes."""

from typing import NamedTuple

from cliquesched.formats.files import build_instance, open_file
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reading import Reading
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance


class Attempt(NamedTuple):
    """Either an instance or a fault. With a fault, the reading still tells which option would help."""

    reading: Reading | None = None
    instance: Instance | None = None
    fault: InstanceError | None = None


def attempt_reading(raw: bytes, file_name: str, options: ReadOptions) -> Attempt:
    reading = None
    try:
        opened = open_file(raw, file_name, options)
        reading = opened.reading
        for column in reading.table.columns if reading.table and reading.sheets else ():
            column.cells = list(
                map(str, column.cells)
            )  # A workbook's own kinds of text are slow to pickle.
        return Attempt(reading, build_instance(opened).instance)
    except InstanceError as error:
        return Attempt(reading, fault=error.with_traceback(None))

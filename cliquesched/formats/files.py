"""The one reader and writer of instances, for the app, the command line and Python."""

import os
import re
import unicodedata
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from cliquesched.formats.delimited import SEPARATOR_NAMES, csv_bytes, split_rows
from cliquesched.formats.header import INSTANCE_WORDS
from cliquesched.formats.json_format import json_text, parse_json
from cliquesched.formats.table import Reading, read_table
from cliquesched.formats.table_export import csv_losses, job_rows, schedule_rows
from cliquesched.formats.text import decode
from cliquesched.formats.workbook import instance_workbook, read_workbook
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result
from cliquesched.model.wording import counted, listed, quoted

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class ReadOptions:
    """What a user can tell us where a table does not."""

    machines: int | None = None
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        if self.machines is not None and (not hasattr(self.machines, "__index__") or self.machines < 1):
            raise InstanceError(f"The number of machines must be a whole number from 1 up, not {self.machines!r}.")
        limits.require_at_most(self.machines or 0, limits.MACHINES, "machines")
        if self.decimal not in (None, ".", ","):
            raise InstanceError(f'The decimal mark must be "." or ",", not {quoted(self.decimal)}.')


def file_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        limits.require_at_most(Path(path).stat().st_size, limits.FILE_BYTES, "bytes in the file")
        with Path(path).open("rb") as file:
            return file.read(limits.FILE_BYTES + 1)  # A pipe has no size to check beforehand.
    except OSError as fault:
        raise InstanceError(f"Cannot read {os.fspath(path)}: {fault.strerror}.") from None


def is_workbook(raw: bytes) -> bool:
    if raw.startswith(_OLD_EXCEL):
        raise InstanceError("This is an old (.xls) or password-protected workbook. Save it as XLSX or CSV.")
    return raw.startswith(b"PK\x03\x04")


def is_json(text: str, file_name: str) -> bool:
    return file_name.lower().endswith(".json") or bool(re.match(r'\s*(\{|\[\s*[\[{"\d\]])', text))


def read_instance(raw: bytes, file_name: str = "", options: ReadOptions | None = None) -> Reading:
    """Any bytes give a reading or an InstanceError. The content decides the format."""
    reading = _read(raw, file_name, options or ReadOptions())
    reading.warnings += _look_alikes("cliques", reading.instance.named_cliques)
    reading.warnings += _look_alikes("machines", reading.instance.machines)
    return reading


def _look_alikes(what: str, names: Sequence[str]) -> list[str]:
    spellings: dict[str, list[str]] = {}
    for name in names:
        spellings.setdefault("".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip("."), []).append(
            name
        )
    alike = [group for group in spellings.values() if len(group) > 1][: limits.PROBLEMS_LISTED]
    return [f"{listed(map(quoted, group))} look alike, and were read as different {what}." for group in alike]


def _read(raw: bytes, file_name: str, options: ReadOptions) -> Reading:
    limits.require_at_most(len(raw), limits.FILE_BYTES, "bytes in the file")
    named = {"name": "".join(filter(str.isprintable, Path(file_name).stem))[: limits.NAME_LENGTH]}
    if is_workbook(raw):
        sheet, rows, extras = read_workbook(raw, INSTANCE_WORDS, options.sheet)
        reading = read_table(rows, named | extras, options.machines, decimal=options.decimal)
        reading.layout.insert(0, f"Sheet {quoted(sheet)}.")
        return reading
    text, assumed = decode(raw, options.encoding)
    if not text.strip():
        raise InstanceError("The file is empty.")
    if is_json(text, file_name):
        reading = Reading(_from_json(text, options.machines), layout=["JSON."])
    else:
        rows, separator = split_rows(text, INSTANCE_WORDS)
        reading = read_table(rows, named, options.machines, separator, options.decimal)
        reading.layout.insert(0, f"Cells separated by {SEPARATOR_NAMES.get(separator, quoted(separator))}.")
    reading.warnings[:0] = assumed
    return reading


def _from_json(text: str, machines: int | None) -> Instance:
    data = parse_json(text)
    if machines and isinstance(data, dict):
        data.setdefault("machines", machines)
    instance = Instance.from_dict(data)
    if machines not in (None, len(instance.machines)):
        raise InstanceError(
            f"{counted(machines or 0, 'machine')} asked for, but the file has {len(instance.machines)}."
        )
    return instance


def instance_bytes(instance: Instance, suffix: str) -> bytes:
    if suffix == ".json":
        return json_text(instance.to_dict()).encode()
    if suffix == ".csv":
        return csv_bytes(job_rows(instance, fold=True))
    if suffix == ".xlsx":
        return instance_workbook(instance)
    raise InstanceError(f"An instance is saved as .json, .csv or .xlsx, not {quoted(suffix)}.")


def result_bytes(result: Result, suffix: str) -> bytes:
    return csv_bytes(schedule_rows(result.schedule)) if suffix == ".csv" else json_text(result.to_dict()).encode()


def load(
    path: str | os.PathLike[str],
    machines: int | None = None,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> Instance:
    """Read a JSON, CSV, TSV or XLSX file. Whatever had to be assumed comes as a UserWarning."""
    reading = read_instance(file_bytes(path), os.fspath(path), ReadOptions(machines, encoding, decimal, sheet))
    for warning in reading.warnings:
        warnings.warn(warning, stacklevel=2)
    return reading.instance


def save(instance: Instance, path: str | os.PathLike[str]) -> None:
    """Write .json, .csv or .xlsx. A UserWarning says what a CSV table could not hold."""
    suffix = Path(path).suffix.lower()
    Path(path).write_bytes(instance_bytes(instance, suffix))
    if suffix == ".csv" and (losses := csv_losses(instance)):
        warnings.warn(f"A CSV table cannot hold {listed(losses)}.", stacklevel=2)

"""Any file to grids, or to the data of its JSON. The content decides the format."""

import re
from dataclasses import dataclass, field
from typing import Any

from cliquesched.formats.grids.delimited import delimited_grid
from cliquesched.formats.grids.grid import Grid
from cliquesched.formats.grids.header import RoleOf
from cliquesched.formats.grids.text_shapes import ruled_grid, two_lists_grid, without_fence
from cliquesched.formats.grids.workbook import is_workbook, workbook_grids
from cliquesched.formats.json_format import parse_json
from cliquesched.formats.packed import unpacked
from cliquesched.formats.text import decode
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError


@dataclass
class Content:
    """Grids, or else JSON data, of a file as it is once unpacked."""

    raw: bytes
    file_name: str
    grids: list[Grid] = field(default_factory=list)
    data: Any = None
    warnings: list[str] = field(default_factory=list)


def _is_json(text: str, file_name: str) -> bool:
    return file_name.lower().endswith(".json") or bool(re.match(r'\s*(\{|\[\s*[\[{"\d\]])', text))


def file_content(
    raw: bytes, file_name: str, encoding: str | None, role_of: RoleOf, keep_digits: bool = False
) -> Content:
    """`role_of` knows the headings, which tell the separator and the header."""
    limits.require_at_most(len(raw), limits.FILE_BYTES, "bytes in the file")
    raw, file_name = unpacked(raw, file_name, limits.FILE_BYTES)
    if is_workbook(raw):
        return Content(raw, file_name, workbook_grids(raw))
    text, warnings = decode(raw, encoding)
    has_own_header = text.startswith(
        ("job,", "job (literal),")
    )  # Names in it may look like anything.
    if not _is_json(text, file_name) and not has_own_header:
        text, around_fence = without_fence(text)
        warnings += around_fence
    if not text.strip():
        raise InstanceError("The file is empty.")
    if _is_json(text, file_name):
        return Content(raw, file_name, data=parse_json(text, keep_digits), warnings=warnings)
    grid = None if has_own_header else ruled_grid(text) or two_lists_grid(text)
    grid = grid or delimited_grid(text, role_of)
    if not grid.rows:
        raise InstanceError("The file is empty.")
    return Content(raw, file_name, [grid], warnings=warnings)

"""Read any file into grids, or into the data of its JSON. The content decides the format."""

import re
from dataclasses import dataclass, field
from typing import Any

from cliquesched.formats.grids.delimited import delimited_grid
from cliquesched.formats.grids.grid import Grid
from cliquesched.formats.grids.header import RoleOf
from cliquesched.formats.grids.text_shapes import ruled_grid, two_lists_grid, without_fence
from cliquesched.formats.grids.workbook import is_workbook, workbook_grids
from cliquesched.formats.json_format import parse_json, without_comments
from cliquesched.formats.packed import unpacked
from cliquesched.formats.text import decode
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError

_LEADING_COMMENTS = r"(\s*+(//[^\n]*+|(?>/\*[\s\S]*?\*/)))*+"
_JSON_START = re.compile(_LEADING_COMMENTS + r'\s*(\{|\[\s*[\[{"\d\]])')


@dataclass
class Content:
    """An unpacked file, with either its grids or its JSON data."""

    raw: bytes
    file_name: str
    grids: list[Grid] = field(default_factory=list)
    data: Any = None
    warnings: list[str] = field(default_factory=list)


def file_content(
    raw: bytes, file_name: str, encoding: str | None, role_of: RoleOf, keep_digits: bool = False
) -> Content:
    """Return what the file holds.

    `role_of` recognises headings, which reveal the separator and the header of a text table.
    """
    limits.require_at_most(len(raw), limits.FILE_BYTES, "bytes in the file")
    raw, file_name = unpacked(raw, file_name, limits.FILE_BYTES)
    if is_workbook(raw):
        return Content(raw, file_name, workbook_grids(raw))
    text, warnings = decode(raw, encoding)
    # The names in a saved table or in JSON may look like anything, even like a Markdown fence.
    has_own_header = text.startswith(("job,", "job (literal),"))
    if not has_own_header and not _JSON_START.match(text):
        text, fence_warnings = without_fence(text)
        warnings += fence_warnings
    if not text.strip():
        raise InstanceError("The file is empty.")
    if file_name.lower().endswith(".json") or _JSON_START.match(text):
        text, comment_warnings = without_comments(text)
        warnings += comment_warnings
        return Content(raw, file_name, data=parse_json(text, keep_digits), warnings=warnings)
    grid = None if has_own_header else ruled_grid(text) or two_lists_grid(text)
    grid = grid or delimited_grid(text, role_of)
    if not grid.rows:
        raise InstanceError("The file is empty.")
    return Content(raw, file_name, [grid], warnings=warnings)

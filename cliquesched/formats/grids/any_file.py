"""This module reads any file into grids, or into the data of its JSON.

The content decides the format. The name matters only in that a text file called `.json` is always
parsed as JSON, so that its mistakes are reported as mistakes in JSON.
"""

import re
from dataclasses import dataclass, field
from typing import Any

from cliquesched.formats.grids.delimited import read_delimited
from cliquesched.formats.grids.grid import Grid
from cliquesched.formats.grids.header import RoleOf
from cliquesched.formats.grids.text_shapes import (
    extract_code_block,
    read_ruled_table,
    read_two_lists,
)
from cliquesched.formats.grids.workbook import is_workbook, read_workbook
from cliquesched.formats.json_format import parse_json, remove_comments
from cliquesched.formats.packed import decompress
from cliquesched.formats.text import decode
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError

_LEADING_COMMENTS = r"(\s*+(//[^\n]*+|(?>/\*[\s\S]*?\*/)))*+"
# A square bracket alone is not enough, because a matrix that R prints begins with "[,1]".
_JSON_START = re.compile(_LEADING_COMMENTS + r'\s*(\{|\[\s*[\[{"\d\]])')
# Every CSV table that this package saves begins with one of these.
_SAVED_TABLE_STARTS = ("job,", "job (literal),")


@dataclass
class FileContent:
    """A file's content is either grids or JSON data.

    Attributes:
        raw: The bytes after decompression.
        file_name: The name, without a suffix such as `.gz` if the file was compressed.
        grids: One grid for a text table, one for each sheet that has cells, and none for JSON.
        data: The parsed JSON, if there are no grids.
        warnings: What was assumed or left out while the text was read.
    """

    raw: bytes
    file_name: str
    grids: list[Grid] = field(default_factory=list)
    data: Any = None
    warnings: list[str] = field(default_factory=list)


def read_content(
    raw: bytes, file_name: str, encoding: str | None, role_of: RoleOf, keep_digits: bool = False
) -> FileContent:
    """Return what the file holds, or raise an `InstanceError` if it is empty or unreadable.

    Args:
        raw: The file's bytes, which may be compressed.
        file_name: The file's name, which may be empty.
        encoding: The encoding of a text file, or None to detect it.
        role_of: Recognises headings, which reveal the separator of a text table.
        keep_digits: Whether decimals in JSON keep the number of places that they are written with.
    """
    limits.require_at_most(len(raw), limits.MAX_FILE_BYTES, "bytes in the file")
    raw, file_name = decompress(raw, file_name, limits.MAX_FILE_BYTES)
    if is_workbook(raw):
        return FileContent(raw, file_name, read_workbook(raw))

    text, warnings = decode(raw, encoding)
    # The names in a saved table or in JSON may look like anything, even like Markdown.
    may_be_saved_table = text.startswith(_SAVED_TABLE_STARTS)
    if not may_be_saved_table and not _JSON_START.match(text):
        text, block_warnings = extract_code_block(text)
        warnings += block_warnings
    if not text.strip():
        raise InstanceError("The file is empty.")

    if file_name.lower().endswith(".json") or _JSON_START.match(text):
        text, comment_warnings = remove_comments(text)
        warnings += comment_warnings
        return FileContent(raw, file_name, data=parse_json(text, keep_digits), warnings=warnings)

    if may_be_saved_table:
        grid = read_delimited(text, role_of)
    else:
        grid = read_ruled_table(text) or read_two_lists(text) or read_delimited(text, role_of)
    if not grid.rows:
        raise InstanceError("The file is empty.")
    return FileContent(raw, file_name, [grid], warnings=warnings)

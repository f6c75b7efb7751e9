"""This module reads a gradebook that a learning platform exported, and changes single cells of it.

The platform must be able to import the file again, so every byte outside the changed cells stays as
it was. The `csv` module cannot do that, because it forgets where a cell was and how it was quoted.
A `Gradebook` therefore keeps the text and the position of each row, and splits a row into cells
only when it is asked to. That also keeps time and memory proportional to the size of the file.
"""

import codecs
import csv
import re
from collections.abc import Iterator, Mapping
from itertools import chain, islice
from typing import NamedTuple

from cliquesched.formats.packed import is_packed
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import Number, exact_text
from cliquesched.model.wording import listed, quoted

MAX_BYTES = 20_000_000
# This is as many columns as a sheet of Excel has.
MAX_COLUMNS = 16_384
# A gradebook of this many rows is still filled within a few seconds. Blank rows do not count.
MAX_ROWS = 60_000
# So many cells show which decimal mark a file uses.
_CELLS_SAMPLED = 50_000

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# Excel's line `sep=;` and empty lines may stand before the headings.
_PREAMBLE = re.compile(r"\ufeff?(?:sep=.\r?\n)?[\r\n]*")
# The platforms surround an assignment's name with these when they make a heading of it.
_HEADING_DECORATION = re.compile(
    r"""
      ^[^:]{1,20}:\ (?=.*\([^\d()]{1,40}\)$)   # Moodle, in front: "Assignment: "
    | \ \([^\d()]{1,40}\)$                     # Moodle, behind: " (Real)"
    | \ \(\d+\)$                               # Canvas: " (4711)"
    | (?:\ \[[^\[\]]*\])?\ ?\|\d+$             # Blackboard: " [Total Pts: 80 Score] |4711"
    """,
    re.VERBOSE,
)


class _Span(NamedTuple):
    """A span is the position of a row or a cell in the text, without the separator after it."""

    start: int
    end: int


def _detect_encoding(raw: bytes, requested: str | None) -> str:
    """Return an encoding that decodes `raw` and encodes the text back to the same bytes."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if raw.startswith(mark):
            return encoding
    if b"\0" in raw[:2]:
        return "utf-16-be" if raw[0] == 0 else "utf-16-le"
    for encoding in filter(None, (requested, "utf-8", "cp1252")):
        try:
            if raw.decode(encoding).encode(encoding) == raw:
                return encoding
        except LookupError:
            raise InstanceError(f"There is no text encoding called {quoted(encoding)}.") from None
        except UnicodeError:
            continue
    # Latin-1 is the last resort, because it gives every byte back as it was.
    return "latin-1"


def _detect_separator(text: str) -> str:
    """Return the separator that occurs most often in the first line, outside quotation marks."""
    unquoted = re.sub(r'"[^"]*"', "", text)
    first_line = re.split(r"[\r\n]", unquoted, maxsplit=1)[0]
    return max("\t;,", key=first_line.count)


def _unquote(cell: str) -> str:
    if cell.startswith('"'):
        cell = cell[1:-1].replace('""', '"')
    return cell.strip()


class Gradebook:
    """A gradebook is a row of headings and, under it, the rows that are not blank.

    Rows and columns are numbered from 0, and row 0 is the first one under the headings.
    """

    def __init__(self, raw: bytes, encoding: str | None = None) -> None:
        limits.require_at_most(len(raw), MAX_BYTES, "bytes for a gradebook")
        if is_packed(raw):
            raise InstanceError(
                "The gradebook must be text, as the platform exports it: CSV, and not a workbook "
                "or ZIP."
            )
        self._encoding = _detect_encoding(raw, encoding)
        try:
            self._text = raw.decode(self._encoding)
        except UnicodeError:
            raise InstanceError(
                f"The gradebook is damaged: it is not valid {self._encoding} text."
            ) from None

        preamble = _PREAMBLE.match(self._text)
        start = preamble.end() if preamble else 0
        self._separator = _detect_separator(self._text[start : start + 200_000])
        self._cell_pattern = re.compile(rf'"(?:[^"]++|"")*+"|(?!")[^{self._separator}\r\n]*+')

        # One row and one column beyond each limit are enough to see that it is exceeded.
        rows = list(islice(self._find_rows(start), 1 + MAX_ROWS + 1))
        self._rows = rows[1:]
        self.headings = self._split(rows[0], MAX_COLUMNS + 1) if rows else []
        self._check_size()

    def _check_size(self) -> None:
        if len(self.headings) < 2 or not self._rows:
            raise InstanceError(
                "The gradebook must start with a row of headings, and have under it a row for "
                "each student."
            )
        if len(self.headings) > MAX_COLUMNS:
            raise InstanceError(
                f"The gradebook has more than {MAX_COLUMNS:,} columns, which is the limit. "
                "Export only the columns that you need."
            )
        if len(self._rows) > MAX_ROWS:
            raise InstanceError(
                f"The gradebook has more than {MAX_ROWS:,} rows, which is the limit. Export one "
                "section at a time."
            )

    def _find_rows(self, position: int) -> Iterator[_Span]:
        """Yield the rows from `position` on, and skip each run of blank rows in a single step."""
        cell = f"(?:{self._cell_pattern.pattern})"
        row_pattern = re.compile(rf"({cell}(?:{self._separator}{cell})*+)(?:\r\n|\n|\r|\Z)")
        blank_rows = re.compile(rf'(?:(?:[ {self._separator}]++|"")*+(?:[\r\n]++|\Z))*+')
        while True:
            if blank := blank_rows.match(self._text, position):
                position = blank.end()
            if position == len(self._text):
                return
            row = row_pattern.match(self._text, position)
            if row is None:
                line = self._text.count("\n", 0, position) + 1
                raise InstanceError(
                    f"Row {line:,} of the gradebook has a quotation mark out of place."
                )
            yield _Span(*row.span(1))
            position = row.end()

    def _find_cells(self, row: _Span) -> Iterator[_Span]:
        position = row.start
        while position <= row.end and (
            cell := self._cell_pattern.match(self._text, position, row.end)
        ):
            yield _Span(*cell.span())
            position = cell.end() + len(self._separator)

    def _split(self, row: _Span, count: int) -> list[str]:
        """Return the texts of the first `count` cells of a row, or of all if it has fewer."""
        line = self._text[row.start : row.end]
        if len(line) < csv.field_size_limit():
            # This gives the same cells several times as fast.
            cells = next(csv.reader([line], delimiter=self._separator))
            return [cell.strip() for cell in cells[:count]]
        return [
            _unquote(self._text[start:end]) for start, end in islice(self._find_cells(row), count)
        ]

    @property
    def row_count(self) -> int:
        return len(self._rows)

    def first_cells(self, row: int, count: int) -> list[str]:
        """Return the texts of the first `count` cells of a row. Missing cells are empty."""
        cells = self._split(self._rows[row], count)
        return cells + [""] * (count - len(cells))

    def cell(self, row: int, column: int) -> str:
        return self.first_cells(row, column + 1)[column]

    def find_column(self, name: str) -> int:
        """Return the column that has `name` as its heading, or as the assignment's name in it."""
        wanted = name.strip().casefold()
        undecorated = [_HEADING_DECORATION.sub("", heading) for heading in self.headings]
        for candidates in (self.headings, undecorated):
            columns = [
                column for column, text in enumerate(candidates) if text.casefold() == wanted
            ]
            if len(columns) == 1:
                return columns[0]
            if columns:
                choices = listed(
                    (quoted(self.headings[column], 80) for column in columns), conjunction="or"
                )
                raise InstanceError(f"{quoted(name)} may be {choices}. Give the whole heading.")
        headings = listed((quoted(heading) for heading in self.headings if heading), 60)
        raise InstanceError(
            f"The gradebook has no column {quoted(name)}. Its headings are {headings}."
        )

    def _detect_decimal_mark(self) -> str:
        cells = chain.from_iterable(self._split(row, _CELLS_SAMPLED) for row in self._rows)
        decimals = (re.fullmatch(r"\d+([.,])\d\d?", cell) for cell in islice(cells, _CELLS_SAMPLED))
        marks = [decimal[1] for decimal in decimals if decimal]
        return "," if marks.count(",") > marks.count(".") else "."

    def with_numbers(self, column: int, number_by_row: Mapping[int, Number]) -> bytes:
        """Return the file with these numbers in `column`, in the file's own style of
        writing them.
        """
        decimal_mark = self._detect_decimal_mark()
        pieces = []
        copied_up_to = 0
        for row, number in sorted(number_by_row.items()):
            cells = list(islice(self._find_cells(self._rows[row]), column + 1))
            missing_cells = column + 1 - len(cells)
            target = _Span(cells[-1].end, cells[-1].end) if missing_cells else cells[column]
            text = exact_text(number).replace(".", decimal_mark)
            if self._separator in text or self._text.startswith('"', target.start, target.end):
                text = f'"{text}"'
            pieces += [
                self._text[copied_up_to : target.start],
                self._separator * missing_cells,
                text,
            ]
            copied_up_to = target.end
        pieces.append(self._text[copied_up_to:])
        return "".join(pieces).encode(self._encoding)

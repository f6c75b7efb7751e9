"""Delimited text (CSV, TSV, pasted cells) to rows of cells, and back."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from cliquesched.formats.header import ROWS_SEARCHED, Row, Vocabulary, filled, find_header, known_roles
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError

SEPARATOR_NAMES = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}
_SAMPLE = 1_000_000
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_FORMULA = re.compile(r"'*[=+\-@]")


def split_rows(text: str, words: Vocabulary) -> tuple[list[Row], str]:
    """The non-blank rows, and the separator that was found."""
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _likeliest_separator(text[:_SAMPLE], words)
    limits.require_at_most(text.rstrip().count("\n"), limits.JOBS, "rows (one a job)")
    if separator != " ":
        # Counting separators refuses an oversized table long before splitting it would.
        named_columns = _fit(text[:_SAMPLE], separator, words)[1]
        cells = text.count(separator) - (max(named_columns, 0) - 1) * text.count("\n")
        limits.require_at_most(cells, limits.MATRIX_CELLS + 2 * limits.MACHINES, "matrix cells")
    return list(_rows(text, separator, check_quotes=True)), separator


def _rows(text: str, separator: str, check_quotes: bool = False) -> Iterator[Row]:
    # An unclosed quote swallows the rest of the file, and with it this last line.
    end = "\n\0" if check_quotes else ""
    number = 0
    try:
        reader = csv.reader(io.StringIO(text + end), delimiter=separator, skipinitialspace=True)
        for number, cells in enumerate(reader, start=1):
            if cells and cells[-1].endswith("\0"):
                if cells != ["\0"]:
                    raise InstanceError(f'row {number}: a quotation mark (") is opened and never closed.')
                return
            cells = [cell.strip() for cell in cells]
            if any(cells):
                yield Row(number, [_unguarded(cell) if cell[:1] == "'" else cell for cell in cells])
    except InstanceError:
        raise
    except (csv.Error, ValueError) as fault:
        raise InstanceError(f"row {number + 1}: the row cannot be split into cells ({fault}).") from None


def _fit(text: str, separator: str, words: Vocabulary) -> tuple[bool, int, int]:
    """Whether the separator splits the header, into how many known headings, and into how many cells."""
    try:
        rows = list(islice(_rows(text, separator), ROWS_SEARCHED))
        header = rows[find_header(rows, words)]
    except InstanceError:
        return False, -1, 0
    return filled(header) > 1, known_roles(header, words), filled(header)


def _likeliest_separator(text: str, words: Vocabulary) -> str:
    fits = {separator: _fit(text, separator, words) for separator in "\t;,|"}
    best = max(fits, key=fits.__getitem__)
    if fits[best][0]:
        return best
    spaced = _fit(text, " ", words)
    if spaced[0] and spaced[1] > max(fits[best][1], 0):
        return " "
    # One column, where a comma is a decimal comma; or no header, which the reader will say.
    return "\t" if fits[best][1] > 0 else max("\t;,", key=text.count)


def _unguarded(cell: str) -> str:
    return cell[1:] if _FORMULA.match(cell) else cell


def csv_bytes(rows: Iterable[Sequence[str]]) -> bytes:
    """CSV in which a cell that a spreadsheet would run as a formula gets an apostrophe first."""
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(
        ["'" + cell if _FORMULA.match(cell) else cell for cell in row] for row in rows
    )
    # Without the byte-order mark, Excel takes UTF-8 for the local code page.
    return out.getvalue().encode("utf-8" if out.getvalue().isascii() else "utf-8-sig")

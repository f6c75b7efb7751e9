"""Delimited text (CSV, TSV, pasted cells, what pandas and R print) to a grid, and rows back to CSV."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from cliquesched.formats.grids.grid import Grid, Row, guarded, has_only_numbers, unguarded
from cliquesched.formats.grids.header import ROWS_SEARCHED, RoleOf, find_top, known_roles
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted

SEPARATOR_NAMES = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}
_SAMPLE = 1_000_000
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
# Aligned columns cannot have blank cells, so programs print one of these.
_PRINTED_BLANKS = frozenset({"NaN", "<NA>", "None", "NaT"})
_PRINTED_SIZE = re.compile(r"\n\[\d+ rows x \d+ columns\]\s*$")
_QUOTED_OR_NA = re.compile(r'"[^"]*"|(?<![^\n,;\t ])NA(?![^\n,;\t ])')


def delimited_grid(text: str, role_of: RoleOf) -> Grid:
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _likeliest_separator(text[:_SAMPLE], role_of)
    _refuse_oversized(text, separator, role_of)
    source = f"Cells separated by {SEPARATOR_NAMES.get(separator, quoted(separator))}."
    by_r = _is_written_by_r(text[:_SAMPLE], separator)
    if by_r and "NA" in text:
        text = _QUOTED_OR_NA.sub(lambda found: '""' if found[0] == "NA" else found[0], text)
        source += " All text is quoted, as R writes it, so a bare NA is an empty cell."
    if separator == " ":
        text = _PRINTED_SIZE.sub("", text)
    rows = list(_rows(text, separator, check_quotes=True))
    if (by_r or separator == " ") and _header_skips_row_names(rows):
        rows[0].cells.insert(0, "")
        source += " The header has no cell over the row names."
        if separator == " " and not by_r:
            rows = [
                Row(number, ["" if cell in _PRINTED_BLANKS else cell for cell in cells])
                for number, cells in rows
            ]
            source += " NaN, None and <NA> are empty cells."
    return Grid(rows, source, separator=separator)


def _refuse_oversized(text: str, separator: str, role_of: RoleOf) -> None:
    """Counting characters refuses an oversized table long before splitting it would."""
    limits.require_at_most(text.rstrip().count("\n"), limits.JOBS, "rows (one a job)")
    most_cells = limits.MATRIX_CELLS + 2 * limits.MACHINES
    if text.count(separator) > most_cells:
        named_columns = _fit(text[:_SAMPLE], separator, role_of)[1]
        separators = text.count(separator) - (text.count("  ") * 2 if separator == " " else 0)
        cells = separators - (max(named_columns, 0) - 1) * text.count("\n")
        limits.require_at_most(cells, most_cells, "matrix cells")


def _is_written_by_r(text: str, separator: str) -> bool:
    """R quotes every heading and all text, and leaves numbers and NA bare."""
    header, _, body = text.lstrip("\n").partition("\n")
    if not re.fullmatch(rf'"[^"]*"(?:{re.escape(separator)}"[^"]*")*', header):
        return False
    bare = re.sub(r'"[^"]*"', "", "\n".join(body.split("\n", ROWS_SEARCHED)[:ROWS_SEARCHED]))
    return not re.search(r"[^\W\d_]", re.sub(r"\b(?:NA|NaN|Inf|TRUE|FALSE)\b|(?<=\d)e", "", bare))


def _header_skips_row_names(rows: Sequence[Row]) -> bool:
    return len(rows) > 1 and all(
        len(row.cells) == len(rows[0].cells) + 1 for row in islice(rows, 1, None)
    )


def _rows(text: str, separator: str, check_quotes: bool = False) -> Iterator[Row]:
    # An unclosed quote swallows the rest of the file, and with it this last line.
    end = "\n\0" if check_quotes else ""
    lines: Iterable[str] = io.StringIO(text + end)
    if separator == " ":
        lines = (line.strip(" \n") + ("\n" if line.endswith("\n") else "") for line in lines)
    number = 0
    try:
        for number, cells in enumerate(
            csv.reader(lines, delimiter=separator, skipinitialspace=True), start=1
        ):
            if cells and cells[-1].endswith("\0"):
                if cells != ["\0"]:
                    raise InstanceError(
                        f'row {number}: a quotation mark (") is opened and never closed.'
                    )
                return
            cells = [cell.strip() for cell in cells]
            if any(cells):
                yield Row(number, unguarded(cells))
    except InstanceError:
        raise
    except (csv.Error, ValueError) as error:
        raise InstanceError(
            f"row {number + 1}: the row cannot be split into cells ({error})."
        ) from None


def _first_rows(text: str, separator: str) -> list[Row]:
    try:
        return list(islice(_rows(text, separator), ROWS_SEARCHED))
    except InstanceError:
        return []


def _fit(text: str, separator: str, role_of: RoleOf) -> tuple[bool, int, int]:
    """Whether the separator splits the header, into how many known headings, and into how many cells."""
    rows = _first_rows(text, separator)
    header = rows[find_top(rows, role_of)] if rows else None
    if header is None or has_only_numbers(header):
        return False, -1, 0
    return header.filled > 1, known_roles(header, role_of), header.filled


def _likeliest_separator(text: str, role_of: RoleOf) -> str:
    if text.lstrip().startswith("[,1]"):  # A matrix as R prints it.
        return " "
    fits = {separator: _fit(text, separator, role_of) for separator in "\t;,|"}
    best = max(fits, key=fits.__getitem__)
    splits, known = fits[best][:2]
    if splits and known > 0:
        return best
    spaced = _fit(text, " ", role_of)
    has_spaced_rows = all(row.filled == spaced[2] for row in _first_rows(text, " ")[-2:])
    if not splits and spaced[0] and spaced[1] > max(known - has_spaced_rows, 0):
        return " "
    if known > 0:  # One column, where a comma is a decimal comma.
        return "\t"
    # No known heading. A comma comes late, because it may be a decimal comma.
    for separator in "\t;|, ":
        rows = _first_rows(text, separator)
        if 2 * sum(len(row.cells) > 1 for row in rows) > len(rows):
            return separator
    return best if splits else "\t"


def csv_bytes(rows: Iterable[Sequence[str]]) -> bytes:
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(guarded, row) for row in rows)
    # Without the byte-order mark, Excel takes UTF-8 for the local code page.
    return out.getvalue().encode("utf-8" if out.getvalue().isascii() else "utf-8-sig")

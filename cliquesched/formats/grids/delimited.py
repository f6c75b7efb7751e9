"""This module reads text whose cells are divided by a separator, and writes CSV.

It covers CSV, TSV, cells pasted from a spreadsheet, and the tables that pandas and R print. Unless
the file declares its separator, each candidate is tried on the first rows. Among those that split
the header, the one that reveals the most known headings wins. Spaces are the last resort.
"""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from cliquesched.formats.grids.grid import (
    Grid,
    Row,
    escape_formula,
    has_only_numbers,
    unescape_formulas,
)
from cliquesched.formats.grids.header import (
    MAX_SEARCHED_ROWS,
    RoleOf,
    count_known_roles,
    find_table_start,
)
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted

_SEPARATOR_NAMES = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}
# The dialect is judged by this many characters at the start.
_SAMPLE_LENGTH = 1_000_000
# Excel understands a first line such as "sep=;".
_SEPARATOR_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
# Aligned columns cannot have blank cells, so programs print one of these.
_PRINTED_BLANKS = frozenset({"NaN", "<NA>", "None", "NaT"})
# pandas prints this line under a large table.
_PRINTED_SIZE = re.compile(r"\n\[\d+ rows x \d+ columns\]\s*$")
# Quoted text is matched too, so that an NA inside it is passed over.
_QUOTED_OR_NA = re.compile(r'"[^"]*"|(?<![^\n,;\t ])NA(?![^\n,;\t ])')
# R writes no letters outside quotes, other than these constants and the e of an exponent.
_BARE_LETTERS_OF_R = re.compile(r"\b(?:NA|NaN|Inf|TRUE|FALSE)\b|(?<=\d)e")
_LETTER = re.compile(r"[^\W\d_]")
# Decoded text never contains this character, so it can mark the end of the text.
_SENTINEL = "\0"


class _HeaderScore(NamedTuple):
    """This tells how well a separator splits the header. Of two scores, the greater is better.

    Attributes:
        is_split: Whether the header has more than one filled cell.
        role_count: The number of different known headings, or -1 if there is no header.
        cell_count: The number of filled cells.
    """

    is_split: bool
    role_count: int
    cell_count: int


def read_delimited(text: str, role_of: RoleOf) -> Grid:
    """Return the grid of a text table. `role_of` recognises headings, to find the separator."""
    if declaration := _SEPARATOR_DECLARATION.match(text):
        separator = declaration[1]
        # The line end stays, so that the rows keep their numbers.
        text = text[declaration.end() - 1 :]
    else:
        separator = _guess_separator(text[:_SAMPLE_LENGTH], role_of)
    _refuse_oversized(text, separator, role_of)
    source = f"Cells separated by {_SEPARATOR_NAMES.get(separator, quoted(separator))}."

    is_from_r = _is_written_by_r(text[:_SAMPLE_LENGTH], separator)
    is_aligned = separator == " "
    if is_from_r and "NA" in text:
        text = _QUOTED_OR_NA.sub(_clear_bare_na, text)
        source += " All text is quoted, as R writes it, so a bare NA is an empty cell."
    if is_aligned:
        text = _PRINTED_SIZE.sub("", text)

    rows = list(_split_rows(text, separator, check_quotes=True))
    if (is_from_r or is_aligned) and _header_skips_row_names(rows):
        rows[0].cells.insert(0, "")
        source += " The header has no cell over the row names."
        if not is_from_r:
            rows = [_clear_printed_blanks(row) for row in rows]
            source += " NaN, None and <NA> are empty cells."
    return Grid(rows, source, separator=separator)


def _clear_bare_na(match: re.Match[str]) -> str:
    return '""' if match[0] == "NA" else match[0]


def _clear_printed_blanks(row: Row) -> Row:
    return Row(row.number, ["" if cell in _PRINTED_BLANKS else cell for cell in row.cells])


def _refuse_oversized(text: str, separator: str, role_of: RoleOf) -> None:
    """Refuse an oversized table by counting characters, which is far quicker than splitting it."""
    limits.require_at_most(text.rstrip().count("\n"), limits.MAX_JOBS, "rows (one a job)")
    max_cells = limits.MAX_MATRIX_CELLS + 2 * limits.MAX_MACHINES
    separator_count = text.count(separator)
    if separator_count <= max_cells:
        return
    if separator == " ":
        # Runs of spaces may be mere padding.
        separator_count -= 2 * text.count("  ")
    # A row has one cell more than it has separators, and columns such as `job` hold no times.
    role_count = max(_score_header(text[:_SAMPLE_LENGTH], separator, role_of).role_count, 0)
    matrix_cells = separator_count - (role_count - 1) * text.count("\n")
    limits.require_at_most(matrix_cells, max_cells, "matrix cells")


def _is_written_by_r(text: str, separator: str) -> bool:
    """Return whether all headings and other text are quoted, as R writes them."""
    header, _, body = text.lstrip("\n").partition("\n")
    if not re.fullmatch(rf'"[^"]*"(?:{re.escape(separator)}"[^"]*")*', header):
        return False
    first_lines = body.split("\n", MAX_SEARCHED_ROWS)[:MAX_SEARCHED_ROWS]
    unquoted = re.sub(r'"[^"]*"', "", "\n".join(first_lines))
    return not _LETTER.search(_BARE_LETTERS_OF_R.sub("", unquoted))


def _header_skips_row_names(rows: Sequence[Row]) -> bool:
    """Return whether every row under the header has exactly one cell more than the header."""
    if len(rows) < 2:
        return False
    body_width = len(rows[0].cells) + 1
    return all(len(row.cells) == body_width for row in islice(rows, 1, None))


def _split_rows(text: str, separator: str, check_quotes: bool = False) -> Iterator[Row]:
    """Yield the rows that are not blank. With `check_quotes`, refuse an unclosed quote."""
    if check_quotes:
        # An unclosed quote makes one cell of the rest of the file, including this last line.
        text += "\n" + _SENTINEL
    lines: Iterable[str] = io.StringIO(text)
    if separator == " ":
        lines = map(_strip_spaces, lines)
    number = 0
    try:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        for number, raw_cells in enumerate(reader, start=1):
            if raw_cells and raw_cells[-1].endswith(_SENTINEL):
                if raw_cells == [_SENTINEL]:
                    return
                raise InstanceError(
                    f'row {number}: a quotation mark (") is opened and never closed.'
                )
            cells = [cell.strip() for cell in raw_cells]
            if any(cells):
                yield Row(number, unescape_formulas(cells))
    except InstanceError:
        # This is a ValueError too, and must not be reworded below.
        raise
    except (csv.Error, ValueError) as error:
        raise InstanceError(
            f"row {number + 1}: the row cannot be split into cells ({error})."
        ) from None


def _strip_spaces(line: str) -> str:
    """Remove the spaces at both ends of a line, but keep its line end."""
    stripped = line.strip(" \n")
    return stripped + "\n" if line.endswith("\n") else stripped


def _split_first_rows(text: str, separator: str) -> list[Row]:
    """Return the first rows, or none if the text cannot be split with this separator."""
    try:
        return list(islice(_split_rows(text, separator), MAX_SEARCHED_ROWS))
    except InstanceError:
        return []


def _score_header(text: str, separator: str, role_of: RoleOf) -> _HeaderScore:
    rows = _split_first_rows(text, separator)
    header = rows[find_table_start(rows, role_of)] if rows else None
    if header is None or has_only_numbers(header):
        return _HeaderScore(is_split=False, role_count=-1, cell_count=0)
    return _HeaderScore(
        header.filled_count > 1, count_known_roles(header, role_of), header.filled_count
    )


def _guess_separator(text: str, role_of: RoleOf) -> str:
    """Return the likeliest separator. For a table of one column, this is a tab."""
    # R prints a matrix with the headings [,1], [,2] and so on.
    if text.lstrip().startswith("[,1]"):
        return " "
    scores = {separator: _score_header(text, separator, role_of) for separator in "\t;,|"}
    best_separator = max(scores, key=lambda separator: scores[separator])
    best_score = scores[best_separator]
    if best_score.is_split and best_score.role_count > 0:
        return best_separator
    if not best_score.is_split and _is_separated_by_spaces(text, role_of, best_score.role_count):
        return " "
    if best_score.role_count > 0:
        # The table has one column, in which a comma is a decimal comma.
        return "\t"
    # No heading is known, so take a separator that splits most rows. The comma comes late,
    # because it may be a decimal comma.
    for separator in "\t;|, ":
        rows = _split_first_rows(text, separator)
        split_row_count = sum(len(row.cells) > 1 for row in rows)
        if 2 * split_row_count > len(rows):
            return separator
    return best_separator if best_score.is_split else "\t"


def _is_separated_by_spaces(text: str, role_of: RoleOf, unsplit_role_count: int) -> bool:
    """Return whether spaces separate the cells of a header that no other separator splits.

    The header may instead be one heading of several words, such as "processing time". Spaces must
    therefore reveal more known headings than `unsplit_role_count`, or as many if they also split
    the last rows of the sample into as many cells as the header.
    """
    score = _score_header(text, " ", role_of)
    if not score.is_split or score.role_count <= 0:
        return False
    if score.role_count != unsplit_role_count:
        return score.role_count > unsplit_role_count
    last_rows = _split_first_rows(text, " ")[-2:]
    return all(row.filled_count == score.cell_count for row in last_rows)


def serialize_csv(rows: Iterable[Sequence[str]]) -> bytes:
    """Return the rows as a CSV file in UTF-8, in which a spreadsheet runs no cell as a formula."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerows(map(escape_formula, row) for row in rows)
    text = buffer.getvalue()
    # Without the byte-order mark, Excel takes UTF-8 for the local code page.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")

"""Read numbers as people type them, with a decimal point or comma and with grouped digits.

Most numbers can be read in only one way. The exception is a number such as `1,234`, whose mark may
be a decimal mark or may group the thousands. The other numbers of the table then decide.
"""

import re
from collections.abc import Iterable

from cliquesched.formats.grids.grid import Numeral
from cliquesched.model.wording import quoted

DASHES = frozenset({"-", "--", "---", "–", "—", "−"})
# In place of a processing time, these say that the job cannot run on the machine.
CANNOT_RUN = DASHES | {"", "inf", "+inf", "infinity", "∞", "\\infty", "x", "×"}
# Programs and people write these for a missing value, but any of them may also be a name.
MISSING = frozenset({"na", "n/a", "n.a.", "nan", "<na>", "null", "none", "nil", "k.a."})
# A shorter string of digits always fits in a 64-bit integer.
LONG_INTEGER_DIGITS = 19
# A cell of this length is not searched for a decimal mark, which bounds the work of matching.
_LONG_CELL_LENGTH = 100

# The thousands are grouped with whichever mark is not the decimal mark.
_GROUPING_MARK = {".": ",", ",": "."}
_AMBIGUOUS_NUMBER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED_BY_SPACES = re.compile(r"\d{1,3}(?:[ \xa0\u202f\u2009'’]\d{3})+(?:[.,]\d+)?")


def _compile_number_pattern(decimal_mark: str) -> re.Pattern[str]:
    integer_part = rf"(?:\d*|[1-9]\d{{0,2}}(?:\{_GROUPING_MARK[decimal_mark]}\d{{3}})+)"
    fractional_part = rf"(?:\{decimal_mark}\d*)?"
    exponent = r"(?:[eE][+-]?\d+)?"
    return re.compile(f"[+-]?{integer_part}{fractional_part}{exponent}")


_PATTERN_BY_DECIMAL_MARK = {mark: _compile_number_pattern(mark) for mark in _GROUPING_MARK}


def _infer_decimal_mark(cell: str) -> str | None:
    """Return the decimal mark with which the cell is a number, or None if both or neither fit."""
    if len(cell) >= _LONG_CELL_LENGTH:
        return None
    marks = [mark for mark, pattern in _PATTERN_BY_DECIMAL_MARK.items() if pattern.fullmatch(cell)]
    return marks[0] if len(marks) == 1 else None


class NumberStyle:
    """The way in which one table writes its numbers.

    Args:
        cells: Cells of the table, from which the decimal mark is inferred.
        separator: The character that separates the cells of a text file, or None.
        decimal: The decimal mark if the user gave it, or None.

    Attributes:
        decimal: The decimal mark, or None if the cells show neither mark or both.
    """

    def __init__(self, cells: Iterable[str], separator: str | None, decimal: str | None) -> None:
        typed = {cell for cell in cells if not cell.isdigit() and not isinstance(cell, Numeral)}
        marks_seen = {_infer_decimal_mark(cell) for cell in typed} - {None}
        self.decimal = decimal
        if not decimal and len(marks_seen) == 1:
            self.decimal = next(iter(marks_seen))
        # Files with semicolons come from countries where 1.234 is more than a thousand.
        self._assumes_decimal_point = separator != ";" and "," not in marks_seen

    def plain(self, cell: str) -> str:
        """Return the number with a decimal point and without grouping, or other text unconverted.

        Raises:
            ValueError: The number is ambiguous, like `1,234`, and nothing tells the decimal mark.
        """
        if cell.isdigit() or isinstance(cell, Numeral):
            return cell
        cell = cell.replace("−", "-")
        if _GROUPED_BY_SPACES.fullmatch(cell):
            return re.sub(r"[^\d.,]", "", cell).replace(",", ".")
        is_ambiguous = _AMBIGUOUS_NUMBER.fullmatch(cell)
        mark = self._choose_decimal_mark(cell) if is_ambiguous else _infer_decimal_mark(cell)
        if mark is None:
            return cell
        return cell.replace(_GROUPING_MARK[mark], "").replace(mark, ".")

    def _choose_decimal_mark(self, ambiguous_cell: str) -> str:
        if self.decimal:
            return self.decimal
        if "." in ambiguous_cell and self._assumes_decimal_point:
            return "."
        as_integer = re.sub("[.,]", "", ambiguous_cell)
        as_decimal = ambiguous_cell.replace(",", ".") + "0"
        raise ValueError(
            f"{quoted(ambiguous_cell)} is ambiguous: it may be {as_integer} or {as_decimal}. "
            "Write it in one of these ways, or say which decimal mark the file uses"
        )

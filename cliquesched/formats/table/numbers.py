"""Numbers as people type them, in their own country's convention."""

import re
from collections.abc import Iterable

from cliquesched.formats.grids.grid import Numeral
from cliquesched.model.wording import quoted

DASHES = frozenset({"-", "--", "---", "–", "—", "−"})
CANNOT_RUN = DASHES | {"", "inf", "+inf", "infinity", "∞", "\\infty", "x", "×"}
# What programs and people write for "nothing here". Any of them may be a name too.
MISSING = frozenset({"na", "n/a", "n.a.", "nan", "<na>", "null", "none", "nil", "k.a."})
_OTHER = {".": ",", ",": "."}
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_SPACED = re.compile(r"\d{1,3}(?:[ \xa0\u202f\u2009'’]\d{3})+(?:[.,]\d+)?")
_WRITTEN_WITH = {
    mark: re.compile(
        rf"[+-]?(?:\d*|[1-9]\d{{0,2}}(?:\{_OTHER[mark]}\d{{3}})+)(?:\{mark}\d*)?(?:[eE][+-]?\d+)?"
    )
    for mark in _OTHER
}


def _mark_shown_by(cell: str) -> str | None:
    """The decimal mark of a number that can be read in one way only."""
    marks = [
        mark
        for mark, pattern in _WRITTEN_WITH.items()
        if len(cell) < 100 and pattern.fullmatch(cell)
    ]
    return marks[0] if len(marks) == 1 else None


class NumberStyle:
    """Reads `2,5`, `1 234.5` and the like. For `1,234`, the table's other numbers decide, or nothing does."""

    def __init__(self, cells: Iterable[str], separator: str | None, decimal: str | None) -> None:
        marked = {cell for cell in cells if not cell.isdigit() and not isinstance(cell, Numeral)}
        self.marks_seen = {_mark_shown_by(cell) for cell in marked} - {None}
        self.decimal = decimal or (
            next(iter(self.marks_seen)) if len(self.marks_seen) == 1 else None
        )
        # Semicolons come from countries where 1.234 is a thousand and more.
        self.point_is_safe = separator != ";" and "," not in self.marks_seen

    def plain(self, cell: str) -> str:
        """The number with a decimal point and no grouping. Other text comes back as it is."""
        if cell.isdigit() or isinstance(cell, Numeral):
            return cell
        cell = cell.replace("−", "-")
        if _SPACED.fullmatch(cell):
            return re.sub(r"[^\d.,]", "", cell).replace(",", ".")
        mark = _mark_shown_by(cell)
        if _EITHER.fullmatch(cell):
            mark = self.decimal or ("." if "." in cell and self.point_is_safe else None)
            if mark is None:
                raise ValueError(
                    f"{quoted(cell)} is ambiguous: it may be {re.sub('[.,]', '', cell)} or {cell.replace(',', '.')}0. "
                    "Write it in one of these ways, or say which decimal mark the file uses"
                )
        return cell.replace(_OTHER[mark], "").replace(mark, ".") if mark else cell

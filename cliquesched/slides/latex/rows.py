r"""Divides the body of an environment into rows and cells, and reads the options of `\\`."""

import re
from dataclasses import dataclass, field

from cliquesched.drawing.mathml import CannotTypeset
from cliquesched.slides.latex.tokens import Tokens

# These are the sizes of TeX's units and LaTeX's named lengths in a document of 10 points.
_EMS_PER_LENGTH = {
    "em": 1.0,
    "ex": 0.43,
    "mu": 1 / 18,
    "pt": 0.1,
    "bp": 0.1,
    "px": 0.075,
    "pc": 1.2,
    "mm": 0.2845,
    "cm": 2.845,
    "in": 7.227,
    r"\jot": 0.3,
    r"\smallskipamount": 0.3,
    r"\medskipamount": 0.6,
    r"\bigskipamount": 1.2,
    r"\baselineskip": 1.2,
    r"\normalbaselineskip": 1.2,
}
_NUMBER = r"(?:\d+[.,]?\d*|[.,]\d+)"
_LENGTH = re.compile(
    rf"(?P<sign>[+-]?)(?:(?P<number>{_NUMBER})|(?=\\))"
    rf"(?P<unit>{'|'.join(map(re.escape, _EMS_PER_LENGTH))})(?:(?:plus|minus).+)?"
)
_MISSPELT_LENGTH = re.compile(rf"[+-]?{_NUMBER}[a-zA-Z]{{2,}}")


@dataclass
class Row:
    """The tokens of each cell of a row, and the extra space below it in ems."""

    cells: list[list[str]] = field(default_factory=lambda: [[]])
    gap: float = 0.0

    def has_only(self, *allowed: str) -> bool:
        """Say whether the row is one cell with nothing but spaces and the allowed tokens."""
        is_blank = all(token.isspace() or token in allowed for token in self.cells[0])
        return is_blank and len(self.cells) == 1


def _take_gap(tokens: Tokens) -> float:
    r"""Take the star and the length that may follow `\\`, and return the length in ems.

    Brackets that hold anything but a length, such as the interval `[a,b]`, begin the next row.
    """
    if tokens and tokens[0] == "*":
        tokens.popleft()
    option = tokens.peek_option()
    if option is None:
        return 0.0
    length = _LENGTH.fullmatch(option)
    if length is None:
        if tokens[0] == "[" and _MISSPELT_LENGTH.fullmatch(option):
            raise CannotTypeset(
                rf"The option of \\[{option}] is not a length such as 6pt. "
                "If it is mathematics, put a space before the bracket."
            )
        return 0.0
    tokens.take_option()
    number = (length["number"] or "1").replace(",", ".")
    return float(length["sign"] + number) * _EMS_PER_LENGTH[length["unit"]]


def split_rows(body: list[str]) -> list[Row]:
    r"""Divide the body at each `\\` and `&` that is outside groups and inner environments."""
    tokens = Tokens(body)
    rows = [Row()]
    depth = 0
    while tokens:
        token = tokens.popleft()
        depth += (token in ("{", r"\begin")) - (token in ("}", r"\end"))
        if depth == 0 and token == "\\\\":
            rows[-1].gap = _take_gap(tokens)
            rows.append(Row())
        elif depth == 0 and token == "&":
            rows[-1].cells.append([])
        else:
            rows[-1].cells[-1].append(token)
    if len(rows) > 1 and rows[-1].has_only():
        rows.pop()
    return rows

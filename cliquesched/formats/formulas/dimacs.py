"""Read DIMACS CNF, forgiving common mistakes and naming the dialects that are not plain CNF."""

import re
from typing import NamedTuple

from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Clause, Formula
from cliquesched.model.wording import counted, quoted

_INTEGER = re.compile(r"[+-]?\d{1,9}", re.ASCII)
# DIMACS is recognised by a header, or by a line of nothing but numbers.
_DIMACS = re.compile(
    r"^[ \t]*(p[ \t]+[a-z]?cnf\b|(h[ \t]+)?[+-]?\d+([ \t]+[+-]?\d+)+[ \t]*$)",
    re.MULTILINE | re.IGNORECASE,
)
_WEIGHTED = re.compile(r"^[ \t]*(p[ \t]+wcnf\b|h[ \t]+[+-]?\d)", re.MULTILINE | re.IGNORECASE)
_SPEAKS_OF_WEIGHTS = re.compile(
    r"^c.*\b(soft|weight|weights|weighted|wcnf|maxsat)\b", re.MULTILINE | re.IGNORECASE
)
# CryptoMiniSat writes an XOR clause as "x1 2 0" or "x 1 2 0".
_XOR_CLAUSE = re.compile(r"^[ \t]*x[ \t]*([+-]?\d+[ \t]+)+0[ \t]*$", re.MULTILINE | re.IGNORECASE)
_WCNF = (
    "weighted MaxSAT (WCNF), where a line starts with its clause's weight. A gadget needs plain CNF"
)


class _Line(NamedTuple):
    number: int
    values: list[int]


def is_dimacs(text: str) -> bool:
    return bool(_DIMACS.search(text) or _XOR_CLAUSE.search(text))


def read_dimacs(text: str, file_name: str) -> tuple[Formula, list[str]]:
    """Return the formula and any warnings. A wrong count in the header drops no clause."""
    if xor_clause := _XOR_CLAUSE.search(text):
        line_number = text.count("\n", 0, xor_clause.start()) + 1
        raise InstanceError(
            f"line {line_number}: {quoted(xor_clause[0].strip())} is an XOR clause. A gadget needs "
            "plain CNF: write each XOR clause as ordinary clauses, or remove it."
        )
    if _WEIGHTED.search(text) or file_name.lower().endswith(".wcnf"):
        raise InstanceError(f"This is {_WCNF}: remove the weights.")
    header, lines = _header_and_lines(text)
    warnings = [] if header else _doubt_weights(text, lines)
    clauses = _clauses(lines, header, warnings)
    used = max((abs(literal) for clause in clauses for literal in clause), default=0)
    limits.require_at_most(used, limits.FORMULA_VARIABLES, "variables")
    if header and header != (used, len(clauses)):
        found = f"{counted(used, 'variable')} and {counted(len(clauses), 'clause')}"
        warnings.append(
            f"The header counts {header[0]} and {header[1]}, but there are {found}. Every clause "
            "was kept."
        )
    return Formula(tuple(f"x{number}" for number in range(1, used + 1)), tuple(clauses)), warnings


def _header_and_lines(text: str) -> tuple[tuple[int, int] | None, list[_Line]]:
    """Return the header's counts of variables and clauses, and the lines of literals."""
    header = None
    lines = []
    for number, line in enumerate(text.split("\n"), start=1):
        words = line.replace("−", "-").split()
        # The files of SATLIB end in a line "%" and a stray 0.
        if not words or words[0][0] in "cC#%":
            continue
        if words[0].lower() == "p":
            if (
                header
                or len(words) != 4
                or words[1].lower() != "cnf"
                or not all(map(_INTEGER.fullmatch, words[2:]))
            ):
                raise InstanceError(
                    f"line {number}: there must be one header, of the form "
                    '"p cnf VARIABLES CLAUSES".'
                )
            header = int(words[2]), int(words[3])
            continue
        if words[0] in ("a", "e"):
            raise InstanceError(
                f"line {number}: this is a quantifier of QDIMACS. A gadget needs plain CNF."
            )
        values: list[int] = []
        for word in words:
            if word[0] in "c#" and values[-1:] == [0]:
                break
            if not _INTEGER.fullmatch(word):
                raise InstanceError(
                    f"line {number}: {quoted(word)} is not a literal; a whole number is needed."
                )
            values.append(int(word))
        lines.append(_Line(number, values))
    return header, lines


def _doubt_weights(text: str, lines: list[_Line]) -> list[str]:
    """Refuse or warn of a file that may be the newer WCNF, which has no header to show it."""
    if not lines or not all(
        len(values) > 2 and values[0] > 0 and values[-1] == 0 for _, values in lines
    ):
        return []
    repeats_a_variable = any(values[0] in map(abs, values[1:]) for _, values in lines)
    if repeats_a_variable or _SPEAKS_OF_WEIGHTS.search(text):
        raise InstanceError(
            f"This may be {_WCNF}. If the first numbers are literals, "
            'add the header "p cnf VARIABLES CLAUSES".'
        )
    if len(lines) > 2:
        return [
            "With no header, each line's first number was read as a literal, and not as a weight "
            "as in WCNF."
        ]
    return []


def _clauses(
    lines: list[_Line], header: tuple[int, int] | None, warnings: list[str]
) -> list[Clause]:
    """Return the clauses. Where closing zeros are missing, line ends may stand in for them."""
    by_zeros = _split(lines, at_line_ends=False)
    unclosed = [line for line in lines if line.values[-1]]
    if not unclosed:
        return by_zeros
    by_lines = _split(lines, at_line_ends=True)
    has_no_zeros = not any(0 in line.values for line in lines)
    announced = header[1] if header else None
    if len(by_lines) not in (len(by_zeros), 1) and announced != len(by_zeros):
        if has_no_zeros or announced == len(by_lines):
            why = ", as the header counts them" if announced == len(by_lines) else ""
            warnings.append(
                f"Line {unclosed[0].number} does not end in 0; each line was read as a clause{why}."
            )
            return by_lines
        warnings.append(
            f"Line {unclosed[0].number} does not end in 0, so its clause was read as going on."
        )
    if lines[-1].values[-1]:
        warnings.append("The last clause does not end in 0; it was kept.")
    return by_zeros


def _split(lines: list[_Line], at_line_ends: bool) -> list[Clause]:
    """End a clause at each 0, and with `at_line_ends` also at the end of each line."""
    clauses: list[Clause] = []
    clause: list[int] = []
    empty_clause_at = 0
    for number, values in lines:
        for value in values:
            if value and empty_clause_at:
                raise InstanceError(
                    f"line {empty_clause_at}: a 0 ends an empty clause, which no gadget can hold."
                )
            if value:
                clause.append(value)
            elif clause:
                clauses.append(tuple(clause))
                clause = []
            elif not at_line_ends:
                empty_clause_at = empty_clause_at or number
        if clause and (at_line_ends or number == lines[-1].number):
            clauses.append(tuple(clause))
            clause = []
    return clauses

"""This module reads formulas in the DIMACS CNF format.

A file has a header "p cnf VARIABLES CLAUSES", and then the clauses. A clause is a list of nonzero
integers that ends in 0, where -3 is the negation of variable 3. Common mistakes, such as a missing
header, a wrong count or missing zeros, are forgiven. The dialects that are not plain CNF (WCNF,
QDIMACS and XOR clauses) are refused by name.
"""

import re
from typing import NamedTuple

from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Clause, Formula
from cliquesched.model.wording import counted, quoted

_INTEGER = re.compile(r"[+-]?\d{1,9}", re.ASCII)
# DIMACS is recognised by a header, or by a line of nothing but numbers.
_DIMACS_LINE = re.compile(
    r"^[ \t]*(p[ \t]+[a-z]?cnf\b|(h[ \t]+)?[+-]?\d+([ \t]+[+-]?\d+)+[ \t]*$)",
    re.MULTILINE | re.IGNORECASE,
)
# The older WCNF has its own header, and the newer one marks hard clauses with "h".
_WCNF_LINE = re.compile(r"^[ \t]*(p[ \t]+wcnf\b|h[ \t]+[+-]?\d)", re.MULTILINE | re.IGNORECASE)
_COMMENT_ON_WEIGHTS = re.compile(
    r"^c.*\b(soft|weight|weights|weighted|wcnf|maxsat)\b", re.MULTILINE | re.IGNORECASE
)
# CryptoMiniSat writes an XOR clause as "x1 2 0" or "x 1 2 0".
_XOR_CLAUSE = re.compile(r"^[ \t]*x[ \t]*([+-]?\d+[ \t]+)+0[ \t]*$", re.MULTILINE | re.IGNORECASE)
_WCNF_EXPLANATION = (
    "weighted MaxSAT (WCNF), where a line starts with its clause's weight. A gadget needs plain CNF"
)


class _Header(NamedTuple):
    variable_count: int
    clause_count: int


class _Line(NamedTuple):
    """A line of clauses has its number in the file, and its literals and zeros as `values`."""

    number: int
    values: list[int]


def is_dimacs(text: str) -> bool:
    """Return whether the text is DIMACS or one of its dialects, rather than a typed formula."""
    return bool(_DIMACS_LINE.search(text) or _XOR_CLAUSE.search(text))


def read_dimacs(text: str, file_name: str) -> tuple[Formula, list[str]]:
    """Return the formula and any warnings. A wrong count in the header drops no clause.

    The variables are named x1, x2 and so on, up to the highest number that a clause uses.
    """
    _refuse_dialects(text, file_name)
    header, lines = _parse_lines(text)
    warnings = [] if header else _check_for_weights(text, lines)
    clauses = _find_clauses(lines, header, warnings)
    variable_count = max((abs(literal) for clause in clauses for literal in clause), default=0)
    limits.require_at_most(variable_count, limits.MAX_FORMULA_VARIABLES, "variables")
    if header and header != _Header(variable_count, len(clauses)):
        warnings.append(
            f"The header counts {header.variable_count} and {header.clause_count}, but there are "
            f"{counted(variable_count, 'variable')} and {counted(len(clauses), 'clause')}. "
            "Every clause was kept."
        )
    variables = tuple(f"x{number}" for number in range(1, variable_count + 1))
    return Formula(variables, tuple(clauses)), warnings


def _refuse_dialects(text: str, file_name: str) -> None:
    """Raise an `InstanceError` if the file has an XOR clause or is plainly WCNF."""
    if xor_clause := _XOR_CLAUSE.search(text):
        line_number = text.count("\n", 0, xor_clause.start()) + 1
        raise InstanceError(
            f"line {line_number}: {quoted(xor_clause[0].strip())} is an XOR clause. A gadget needs "
            "plain CNF: write each XOR clause as ordinary clauses, or remove it."
        )
    if _WCNF_LINE.search(text) or file_name.lower().endswith(".wcnf"):
        raise InstanceError(f"This is {_WCNF_EXPLANATION}: remove the weights.")


def _parse_lines(text: str) -> tuple[_Header | None, list[_Line]]:
    """Return the header, or None if there is none, and the lines of clauses."""
    header = None
    lines = []
    for line_number, line in enumerate(text.split("\n"), start=1):
        words = line.replace("−", "-").split()
        # "%" counts as a comment, because the files of SATLIB end in such a line and a stray 0.
        if not words or words[0][0] in "cC#%":
            continue
        if words[0].lower() == "p":
            if header or not _is_valid_header(words):
                raise InstanceError(
                    f"line {line_number}: there must be one header, of the form "
                    '"p cnf VARIABLES CLAUSES".'
                )
            header = _Header(int(words[2]), int(words[3]))
        elif words[0] in ("a", "e"):
            raise InstanceError(
                f"line {line_number}: this is a quantifier of QDIMACS. A gadget needs plain CNF."
            )
        else:
            lines.append(_Line(line_number, _parse_values(words, line_number)))
    return header, lines


def _is_valid_header(words: list[str]) -> bool:
    return len(words) == 4 and words[1].lower() == "cnf" and all(map(_INTEGER.fullmatch, words[2:]))


def _parse_values(words: list[str], line_number: int) -> list[int]:
    """Return a line's integers. A comment may follow the 0 that ends a clause."""
    values: list[int] = []
    for word in words:
        if word[0] in "c#" and values and values[-1] == 0:
            break
        if not _INTEGER.fullmatch(word):
            raise InstanceError(
                f"line {line_number}: {quoted(word)} is not a literal; a whole number is needed."
            )
        values.append(int(word))
    return values


def _check_for_weights(text: str, lines: list[_Line]) -> list[str]:
    """Refuse or warn of a file that may be the newer WCNF, which has no header to show it."""

    def could_be_weighted(line: _Line) -> bool:
        return len(line.values) > 2 and line.values[0] > 0 and line.values[-1] == 0

    if not lines or not all(map(could_be_weighted, lines)):
        return []
    # A clause rarely has one variable twice, so such a first number is more likely a weight.
    repeats_a_variable = any(values[0] in map(abs, values[1:]) for _, values in lines)
    if repeats_a_variable or _COMMENT_ON_WEIGHTS.search(text):
        raise InstanceError(
            f"This may be {_WCNF_EXPLANATION}. If the first numbers are literals, "
            'add the header "p cnf VARIABLES CLAUSES".'
        )
    if len(lines) > 2:
        return [
            "With no header, each line's first number was read as a literal, and not as a weight "
            "as in WCNF."
        ]
    return []


def _find_clauses(lines: list[_Line], header: _Header | None, warnings: list[str]) -> list[Clause]:
    """Return the clauses, and add to `warnings` what was assumed.

    DIMACS lets a clause continue on the next line, so a line without a final 0 is ambiguous. It
    ends its clause if the header's count says so, or if the file has no zeros at all and the
    header does not say otherwise.
    """
    clauses_by_zeros = _split_into_clauses(lines, at_line_ends=False)
    unclosed_lines = [line for line in lines if line.values[-1] != 0]
    if not unclosed_lines:
        return clauses_by_zeros

    clauses_by_lines = _split_into_clauses(lines, at_line_ends=True)
    stated_count = header.clause_count if header else None
    readings_differ = len(clauses_by_lines) not in (len(clauses_by_zeros), 1)
    if readings_differ and stated_count != len(clauses_by_zeros):
        problem = f"Line {unclosed_lines[0].number} does not end in 0"
        if stated_count == len(clauses_by_lines):
            warnings.append(
                f"{problem}; each line was read as a clause, as the header counts them."
            )
            return clauses_by_lines
        if not any(0 in line.values for line in lines):
            warnings.append(f"{problem}; each line was read as a clause.")
            return clauses_by_lines
        warnings.append(f"{problem}, so its clause was read as going on.")
    if lines[-1].values[-1] != 0:
        warnings.append("The last clause does not end in 0; it was kept.")
    return clauses_by_zeros


def _split_into_clauses(lines: list[_Line], at_line_ends: bool) -> list[Clause]:
    """End a clause at each 0, and with `at_line_ends` also at the end of each line."""
    clauses: list[Clause] = []
    literals: list[int] = []
    # A stray 0 is harmless at the end of the file, and an error only if a literal follows it.
    stray_zero_line = None
    for line in lines:
        for value in line.values:
            if value != 0:
                if stray_zero_line is not None:
                    raise InstanceError(
                        f"line {stray_zero_line}: a 0 ends an empty clause, "
                        "which no gadget can hold."
                    )
                literals.append(value)
            elif literals:
                clauses.append(tuple(literals))
                literals = []
            elif not at_line_ends and stray_zero_line is None:
                stray_zero_line = line.number
        if literals and (at_line_ends or line is lines[-1]):
            clauses.append(tuple(literals))
            literals = []
    return clauses

"""Formulas as people type them, and DIMACS as it really comes."""

import re
from collections.abc import Iterator

from cliquesched.formats.text import decode
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Clause, Formula
from cliquesched.model.wording import counted, natural_order, quoted

MOST_BYTES, MOST_VARIABLES, LONGEST_NAME = 1_000_000, 5_000, 40
_TOKEN = re.compile(
    r"(?P<OR>\|\|?|∨|\\/|\+|or\b)|(?P<AND>&&?|∧|/\\|\*|and\b)|(?P<NOT>[~!¬−-]|not\b)|(?P<NAME>\w+)|\S", re.I
)
_INTEGER = re.compile(r"[+-]?\d{1,9}", re.ASCII)
# A header, or a line of nothing but numbers.
_DIMACS = re.compile(r"^[ \t]*(p[ \t]+w?cnf\b|[+-]?\d+([ \t]+[+-]?\d+)+[ \t]*$)", re.MULTILINE | re.IGNORECASE)


def read_formula(source: str | bytes) -> tuple[Formula, list[str]]:
    """The formula, typed or DIMACS, and warnings."""
    limits.require_at_most(len(source), MOST_BYTES, "bytes in the formula")
    text, warnings = decode(source if isinstance(source, bytes) else source.encode(errors="replace"))
    if _DIMACS.search(text):
        formula, warnings = _read_dimacs(text)  # Only comments can depend on the code page.
    else:
        formula = _read_typed(text)
    if not formula.clauses:
        raise InstanceError("The formula has no clauses.")
    return formula, warnings


def _read_dimacs(text: str) -> tuple[Formula, list[str]]:
    header, clauses, warnings = None, [], []
    clause: list[int] = []
    empty_clause_at = 0
    for number, line in enumerate(text.split("\n"), start=1):
        words = line.replace("−", "-").split()
        if not words or words[0][0] in "cC#%":  # SATLIB ends in a line "%" and a stray 0.
            continue
        if words[0].lower() == "p":
            if header or len(words) != 4 or words[1].lower() != "cnf" or not all(map(_INTEGER.fullmatch, words[2:])):
                raise InstanceError(f'line {number}: there must be one header, of the form "p cnf VARIABLES CLAUSES".')
            header = int(words[2]), int(words[3])
            continue
        for word in words:
            if word[0] in "c#" and not clause:
                break
            if not _INTEGER.fullmatch(word):
                raise InstanceError(f"line {number}: {quoted(word)} is not a literal; a whole number is needed.")
            if int(word) and empty_clause_at:
                raise InstanceError(f"line {empty_clause_at}: a 0 ends an empty clause, which no gadget can hold.")
            if int(word):
                clause.append(int(word))
            elif clause:
                clauses.append(tuple(clause))
                clause = []
            else:
                empty_clause_at = empty_clause_at or number
    if clause:
        clauses.append(tuple(clause))
        warnings.append("The last clause does not end in 0; it was kept.")
    used = max((abs(literal) for one in clauses for literal in one), default=0)
    limits.require_at_most(used, MOST_VARIABLES, "variables")
    if header and header != (used, len(clauses)):
        found = f"{counted(used, 'variable')} and {counted(len(clauses), 'clause')}"
        warnings.append(f"The header counts {header[0]} and {header[1]}, but there are {found}. Every clause was kept.")
    return Formula(tuple(f"x{number}" for number in range(1, used + 1)), tuple(clauses)), warnings


class _Tokens:
    def __init__(self, text: str) -> None:
        self._matches: Iterator[re.Match[str]] = _TOKEN.finditer(text)
        self._next = next(self._matches, None)

    def take(self, kind: str) -> str | None:
        found = self._next
        if found is None or (found.lastgroup or found[0]) != kind:
            return None
        self._next = next(self._matches, None)
        return found[0]

    @property
    def ended(self) -> bool:
        return self._next is None

    def fault(self, needed: str) -> InstanceError:
        if self._next is None:
            return InstanceError(f"The formula ends where {needed} is needed.")
        return InstanceError(
            f"character {self._next.start() + 1}: {quoted(self._next[0])} stands where {needed} is needed."
        )


def _read_typed(text: str) -> Formula:
    tokens = _Tokens(text)
    names: list[list[tuple[str, bool]]] = []
    bare_or = False
    while not tokens.ended:
        if names and not tokens.take("AND"):
            raise tokens.fault('"&" (a formula is clauses joined by "&")')
        bracketed = tokens.take("(")
        names.append([_literal(tokens)])
        while tokens.take("OR"):
            names[-1].append(_literal(tokens))
            bare_or = bare_or or not bracketed
        if bracketed and not tokens.take(")"):
            raise tokens.fault('"|" or ")" (a clause is literals joined by "|")')
    if bare_or and len(names) > 1:
        raise InstanceError('It is ambiguous whether "|" or "&" binds first: put each clause in parentheses.')
    # In natural order, so that x1 … x10 keep their numbers however the formula begins.
    variables = sorted({name for clause in names for name, _ in clause}, key=natural_order)
    limits.require_at_most(len(variables), MOST_VARIABLES, "variables")
    number = {name: index for index, name in enumerate(variables, start=1)}
    clauses: list[Clause] = [tuple(number[name] * (-1 if negated else 1) for name, negated in one) for one in names]
    return Formula(tuple(variables), tuple(clauses))


def _literal(tokens: _Tokens) -> tuple[str, bool]:
    negated = False
    while tokens.take("NOT"):
        negated = not negated
    name = tokens.take("NAME")
    if name is None:
        raise tokens.fault("a variable")
    if len(name) > LONGEST_NAME:
        raise InstanceError(f"The variable {quoted(name)} is longer than {LONGEST_NAME} characters.")
    return name, negated

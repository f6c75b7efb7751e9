"""This module parses a CNF formula as people type it.

The grammar, over the kinds of token that `tokens` defines, is:

    formula  = clause {(AND | HAT) clause}
    clause   = literals | OPEN literals CLOSE
    literals = literal {OR literal}
    literal  = {NOT} (NAME | BARRED | OPEN NAME CLOSE) {PRIME}

The AND may be left out between two brackets, and the letter v may stand for OR. A formula that
could be understood in two ways is refused.
"""

from typing import NamedTuple

from cliquesched.formats.formulas.tokens import ACCEPTED_SIGNS, Token, tokenize
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Formula
from cliquesched.model.wording import natural_sort_key, quoted, warn_about_similar_names

MAX_NAME_LENGTH = 40


class _Literal(NamedTuple):
    variable: str
    negated: bool

    def to_number(self, variable_numbers: dict[str, int]) -> int:
        """Return the variable's number, which is negative if the literal is negated."""
        number = variable_numbers[self.variable]
        return -number if self.negated else number


def read_typed(text: str) -> tuple[Formula, list[str]]:
    """Return the formula and any warnings, or raise an `InstanceError` that names the character."""
    tokens = list(tokenize(text))
    _refuse_constants(tokens)
    warnings = _check_ambiguous_signs(tokens)
    clauses = _Parser(tokens).parse_formula()

    names = {literal.variable for clause in clauses for literal in clause}
    # In natural order, x1 … x10 keep their numbers however the formula begins.
    variables = sorted(names, key=natural_sort_key)
    limits.require_at_most(len(variables), limits.MAX_FORMULA_VARIABLES, "variables")
    warnings += warn_about_similar_names("variables", variables)

    variable_numbers = {name: number for number, name in enumerate(variables, start=1)}
    numbered_clauses = [
        tuple(literal.to_number(variable_numbers) for literal in clause) for clause in clauses
    ]
    return Formula(tuple(variables), tuple(numbered_clauses)), warnings


def _refuse_constants(tokens: list[Token]) -> None:
    """Raise an `InstanceError` if the formula has a constant such as `true`, ⊥, 0 or 1."""
    constants = [token for token in tokens if token.kind == "CONSTANT"]
    variables = [token for token in tokens if token.kind in ("NAME", "BARRED")]
    # In a formula of numbered variables, such as (1 | -2) & 3, a 1 is a name.
    are_numbered = all(token.text.isdigit() and token.text != "0" for token in variables)
    if not are_numbered:
        constants += [token for token in variables if token.text in ("0", "1")]
    if constants:
        constant = constants[0]
        raise InstanceError(
            f"character {constant.position}: {quoted(constant.text)} is a constant, and a gadget "
            "needs variables only. Simplify it away, or give the variable another name."
        )


def _check_ambiguous_signs(tokens: list[Token]) -> list[str]:
    """Return warnings of how primes and hats are read.

    A prime means "not" and a hat means "and". Either is refused if the formula also has another
    sign with that meaning, because its author may then have meant something else.
    """
    first_of_kind = {token.kind: token for token in reversed(tokens)}
    warnings = []
    if prime := first_of_kind.get("PRIME"):
        if "NOT" in first_of_kind or "BARRED" in first_of_kind:
            raise InstanceError(
                f"character {prime.position}: beside other signs for not, a prime may be a "
                "negation too, or part of a variable's name. Write ~ for the one, or another name "
                "for the other."
            )
        warnings.append("A prime was read as not.")
    if hat := first_of_kind.get("HAT"):
        if and_sign := first_of_kind.get("AND"):
            raise InstanceError(
                f'character {hat.position}: beside {quoted(and_sign.text)}, "^" may mean and, '
                f"or exclusive or. {ACCEPTED_SIGNS}"
            )
        # In the programming languages that write | for or, ^ is exclusive or.
        if any(token.kind == "OR" and "|" in token.text for token in tokens):
            warnings.append('"^" was read as and, not as exclusive or.')
    return warnings


class _Parser:
    """This parser reads the tokens once, from left to right, by recursive descent."""

    def __init__(self, tokens: list[Token]) -> None:
        self._tokens = tokens
        self._index = 0

    def parse_formula(self) -> list[list[_Literal]]:
        """Consume all tokens, and return the clauses."""
        clauses: list[list[_Literal]] = []
        has_or_outside_brackets = False
        while not self._is_at_end():
            if clauses and not self._accept_and():
                raise self._make_syntax_error('"&" (a formula is clauses joined by "&")')
            opening_bracket = self._accept("OPEN")
            clause = self._parse_literals()
            if opening_bracket and not self._accept("CLOSE"):
                raise self._make_syntax_error('"|" or ")" (a clause is literals joined by "|")')
            if not opening_bracket and len(clause) > 1:
                has_or_outside_brackets = True
            clauses.append(clause)
        if has_or_outside_brackets and len(clauses) > 1:
            raise InstanceError(
                'It is ambiguous whether "|" or "&" binds first: put each clause in parentheses.'
            )
        return clauses

    def _parse_literals(self) -> list[_Literal]:
        literals = [self._parse_literal()]
        while self._accept_or():
            literals.append(self._parse_literal())
        return literals

    def _parse_literal(self) -> _Literal:
        negation_count = 0
        while self._accept("NOT"):
            negation_count += 1
        variable = self._parse_variable()
        if variable.kind == "BARRED":
            negation_count += 1
        while self._accept("PRIME"):
            negation_count += 1
        return _Literal(variable.text, negated=negation_count % 2 == 1)

    def _parse_variable(self) -> Token:
        r"""Consume a variable, which may have brackets of its own as in `\neg{x}`."""
        next_kinds = [token.kind for token in self._tokens[self._index : self._index + 3]]
        is_bracketed = next_kinds == ["OPEN", "NAME", "CLOSE"]
        if is_bracketed:
            self._accept("OPEN")
        variable = self._accept("NAME", "BARRED")
        if variable is None:
            raise self._make_syntax_error("a variable")
        if is_bracketed:
            self._accept("CLOSE")
        if len(variable.text) > MAX_NAME_LENGTH:
            raise InstanceError(
                f"The variable {quoted(variable.text)} is longer than {MAX_NAME_LENGTH} characters."
            )
        return variable

    def _is_at_end(self) -> bool:
        return self._index == len(self._tokens)

    def _accept(self, *kinds: str) -> Token | None:
        """Consume and return the next token if it is of one of these kinds, or else return None."""
        if self._is_at_end():
            return None
        token = self._tokens[self._index]
        if token.kind not in kinds:
            return None
        self._index += 1
        return token

    def _accept_and(self) -> bool:
        """Consume the "and" between two clauses, which is implied in (a + b)(c + d)."""
        previous_token = self._tokens[self._index - 1]
        next_token = self._tokens[self._index]
        if previous_token.kind == "CLOSE" and next_token.kind == "OPEN":
            return True
        return self._accept("AND", "HAT") is not None

    def _accept_or(self) -> bool:
        """Consume an "or". No variable can follow a literal, so the letter v means "or" here."""
        if not self._is_at_end() and self._tokens[self._index].text in ("v", "V"):
            return self._accept("NAME") is not None
        return self._accept("OR") is not None

    def _make_syntax_error(self, expected: str) -> InstanceError:
        if self._is_at_end():
            return InstanceError(f"The formula ends where {expected} is needed. {ACCEPTED_SIGNS}")
        token = self._tokens[self._index]
        return InstanceError(
            f"character {token.position}: {quoted(token.text)} stands where {expected} is needed. "
            f"{ACCEPTED_SIGNS}"
        )

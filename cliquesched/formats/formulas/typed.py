"""A typed formula: clauses joined by "and", each of literals joined by "or"."""

from cliquesched.formats.formulas.tokens import ACCEPTED, Token, tokens_of
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Formula
from cliquesched.model.wording import look_alikes, natural_order, quoted

LONGEST_NAME = 40
Literal = tuple[str, bool]


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens, self.warnings = list(tokens_of(text)), list[str]()
        self._next = 0
        self._judge_signs()

    def _judge_signs(self) -> None:
        """Refuse the signs whose meaning the rest of the formula makes doubtful."""
        first = {token.kind: token for token in reversed(self.tokens)}
        if "CONSTANT" in first:
            raise self._constant(first["CONSTANT"])
        names = [token for token in self.tokens if token.kind in ("NAME", "BARRED")]
        # In a formula of numbered variables, such as (1 | -2) & 3, a 1 is a name.
        if not all(token.text.isdigit() and token.text != "0" for token in names):
            for token in names:
                if token.text in ("0", "1"):
                    raise self._constant(token)
        if "PRIME" in first and first.keys() & {"NOT", "BARRED"}:
            raise InstanceError(
                f"character {first['PRIME'].at + 1}: beside other signs for not, a prime may be a negation too, or "
                "part of a variable's name. Write ~ for the one, or another name for the other."
            )
        if "PRIME" in first:
            self.warnings.append("A prime was read as not.")
        if "HAT" in first and "AND" in first:
            raise InstanceError(
                f'character {first["HAT"].at + 1}: beside {quoted(first["AND"].text)}, "^" may mean and, '
                f"or exclusive or. {ACCEPTED}"
            )
        if "HAT" in first and any(
            token.kind == "OR" and "|" in token.text for token in self.tokens
        ):
            self.warnings.append('"^" was read as and, not as exclusive or.')

    @staticmethod
    def _constant(token: Token) -> InstanceError:
        return InstanceError(
            f"character {token.at + 1}: {quoted(token.text)} is a constant, and a gadget needs variables only. "
            "Simplify it away, or give the variable another name."
        )

    @property
    def ended(self) -> bool:
        return self._next == len(self.tokens)

    def take(self, *kinds: str) -> Token | None:
        if self.ended or self.tokens[self._next].kind not in kinds:
            return None
        self._next += 1
        return self.tokens[self._next - 1]

    def take_or(self) -> bool:
        """Where a sign is due, no variable can stand, so a `v` there means or."""
        is_v = not self.ended and self.tokens[self._next].text in ("v", "V")
        return bool(self.take("OR") or (is_v and self.take("NAME")))

    def fault(self, needed: str) -> InstanceError:
        if self.ended:
            return InstanceError(f"The formula ends where {needed} is needed. {ACCEPTED}")
        token = self.tokens[self._next]
        return InstanceError(
            f"character {token.at + 1}: {quoted(token.text)} stands where {needed} is needed. {ACCEPTED}"
        )

    def clauses(self) -> list[list[Literal]]:
        clauses: list[list[Literal]] = []
        bare_or = False
        while not self.ended:
            follows_bracket = self._next > 0 and self.tokens[self._next - 1].kind == "CLOSE"
            side_by_side = (
                follows_bracket and self.tokens[self._next].kind == "OPEN"
            )  # As in (a + b)(c + d).
            if clauses and not side_by_side and not self.take("AND", "HAT"):
                raise self.fault('"&" (a formula is clauses joined by "&")')
            bracketed = self.take("OPEN")
            clauses.append([self._literal()])
            while self.take_or():
                clauses[-1].append(self._literal())
                bare_or = bare_or or not bracketed
            if bracketed and not self.take("CLOSE"):
                raise self.fault('"|" or ")" (a clause is literals joined by "|")')
        if bare_or and len(clauses) > 1:
            raise InstanceError(
                'It is ambiguous whether "|" or "&" binds first: put each clause in parentheses.'
            )
        return clauses

    def _literal(self) -> Literal:
        negated = False
        while self.take("NOT"):
            negated = not negated
        kinds = [token.kind for token in self.tokens[self._next : self._next + 3]]
        wrapped = kinds == ["OPEN", "NAME", "CLOSE"] and self.take("OPEN")  # As in \neg{x}.
        variable = self.take("NAME", "BARRED")
        if variable is None:
            raise self.fault("a variable")
        if wrapped:
            self.take("CLOSE")
        if len(variable.text) > LONGEST_NAME:
            raise InstanceError(
                f"The variable {quoted(variable.text)} is longer than {LONGEST_NAME} characters."
            )
        while self.take("PRIME"):
            negated = not negated
        return variable.text, negated != (variable.kind == "BARRED")


def read_typed(text: str) -> tuple[Formula, list[str]]:
    parser = _Parser(text)
    literals = parser.clauses()
    # In natural order, so that x1 … x10 keep their numbers however the formula begins.
    variables = sorted({name for clause in literals for name, _ in clause}, key=natural_order)
    limits.require_at_most(len(variables), limits.FORMULA_VARIABLES, "variables")
    number = {name: index for index, name in enumerate(variables, start=1)}
    clauses = [
        tuple(-number[name] if negated else number[name] for name, negated in one)
        for one in literals
    ]
    return Formula(tuple(variables), tuple(clauses)), parser.warnings + look_alikes(
        "variables", variables
    )

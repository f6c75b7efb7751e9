"""This module rewrites any CNF formula in the shape that one of the paper's reductions needs.

The new formula keeps the original variables and adds others. It is satisfiable exactly when the
original is, and its satisfying assignments then satisfy the original. The two shapes are:

- MAX 3SAT-6: each clause has three literals, and each literal occurs exactly three times.
- 3SAT*: each clause has three literals, and each literal occurs exactly twice. The first half of
  the clauses need exactly one true literal (1-in-3), and the second half exactly two (2-in-3).

docs/gadgets.md explains why the rewritings are correct.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from cliquesched.gadgets.sources import Source
from cliquesched.model.formula import Clause, Formula
from cliquesched.model.wording import counted, listed

# A link (x, y) joins two consecutive copies of a variable, which must get the same value.
Link = tuple[int, int]


class Reshaped(NamedTuple):
    """A rewritten `formula`, and an `account` that tells the user what has changed."""

    formula: Formula
    account: str


def reshape_formula(formula: Formula, source: Source) -> Reshaped:
    """Rewrite a formula as an instance of `source`, which is MAX 3SAT-6 or 3SAT*.

    Each clause of `formula` is read as needing at least one true literal. Each of its variables
    must occur in some clause.
    """
    builder = _FormulaBuilder(formula)
    _split_long_clauses(builder)
    if source.exact:
        _reshape_as_three_sat_star(builder)
    else:
        _reshape_as_max_3sat_6(builder)

    result = Formula(tuple(builder.names), tuple(builder.clauses))
    changes = listed(builder.changes, 9) or "dropped repeated literals"
    variables = counted(len(result.variables), "variable")
    clauses = counted(len(result.clauses), "clause")
    account = (
        f"To give it the shape of {source.name}, we {changes}. "
        f"It now has {variables} and {clauses}. "
        "It is satisfiable exactly if yours is, and then its values satisfy yours. "
        "It keeps neither the number of satisfying assignments "
        "nor the number or share of clauses that must fail."
    )
    return Reshaped(result, account)


class _FormulaBuilder:
    """A formula that is being rewritten. It starts without repeated literals in any clause.

    Attributes:
        names: The variables' names. Variable v has the name `names[v - 1]`.
        clauses: The current clauses.
        changes: A phrase for each kind of change so far, such as "split 2 long clauses".
    """

    def __init__(self, formula: Formula) -> None:
        self.names = list(formula.variables)
        self.clauses = [tuple(dict.fromkeys(clause)) for clause in formula.clauses]
        self.changes: list[str] = []

    @property
    def variables(self) -> range:
        """The numbers of all variables so far."""
        return range(1, len(self.names) + 1)

    def add_variable(self, stem: str = "h") -> int:
        """Add a variable with an unused name such as h_1, and return its number."""
        suffix = 1
        while f"{stem}_{suffix}" in self.names:
            suffix += 1
        self.names.append(f"{stem}_{suffix}")
        return len(self.names)

    def record_change(self, count: int, noun: str, template: str) -> None:
        """Record a change unless `count` is 0. The counted noun replaces `{}` in the template."""
        if count:
            self.changes.append(template.format(counted(count, noun)))

    def count_literals(self) -> Counter[int]:
        """Return how often each literal occurs."""
        return Counter(literal for clause in self.clauses for literal in clause)

    def split_variable(self, variable: int) -> list[Link]:
        """Give each occurrence of a variable its own copy, and link the copies in a cycle.

        The first copy is the variable itself. The caller must add clauses for the returned links.
        """
        copies: list[int] = []

        def replace_literal(literal: int) -> int:
            if abs(literal) != variable:
                return literal
            copy = self.add_variable(self.names[variable - 1]) if copies else variable
            copies.append(copy)
            return copy if literal > 0 else -copy

        self.clauses = [tuple(map(replace_literal, clause)) for clause in self.clauses]
        return list(pairwise([*copies, copies[0]]))


def _split_long_clauses(builder: _FormulaBuilder) -> None:
    """Replace (a ∨ b ∨ rest) by (a ∨ b ∨ h) and (¬h ∨ rest) until no clause has four literals."""
    long_clause_count = sum(len(clause) > 3 for clause in builder.clauses)
    builder.record_change(long_clause_count, "long clause", "split {}")
    short_clauses: list[Clause] = []
    for clause in builder.clauses:
        while len(clause) > 3:
            helper = builder.add_variable()
            short_clauses.append((*clause[:2], helper))
            clause = (-helper, *clause[2:])
        short_clauses.append(clause)
    builder.clauses = short_clauses


def _reshape_as_max_3sat_6(builder: _FormulaBuilder) -> None:
    _split_frequent_variables(builder)
    _pad_short_clauses(builder)
    _add_missing_occurrences(builder)


def _split_frequent_variables(builder: _FormulaBuilder) -> None:
    """Replace each variable that has a literal in over three places by a cycle of implications."""
    counts = builder.count_literals()
    frequent_variables = [
        variable for variable in builder.variables if max(counts[variable], counts[-variable]) > 3
    ]
    builder.record_change(
        len(frequent_variables), "frequent variable", "replaced {} by copies that imply each other"
    )
    for variable in frequent_variables:
        links = builder.split_variable(variable)
        builder.clauses += [(-copy, next_copy) for copy, next_copy in links]


def _pad_short_clauses(builder: _FormulaBuilder) -> None:
    """Bring every clause up to three literals, without using any literal more than three times."""
    short_clause_count = sum(len(clause) < 3 for clause in builder.clauses)
    builder.record_change(short_clause_count, "short clause", "filled up {}")
    counts = builder.count_literals()
    forcing_clauses: list[Clause] = []
    for index, clause in enumerate(builder.clauses):
        while len(clause) < 3:
            padding = min(clause, key=counts.__getitem__)
            if counts[padding] == 3:
                # None of the clause's literals can be repeated, so we add one that must be false.
                padding = builder.add_variable()
                forcing_clauses.append((-padding, -padding, -padding))
            clause = (*clause, padding)
            counts[padding] += 1
        builder.clauses[index] = clause
    builder.clauses += forcing_clauses


def _add_missing_occurrences(builder: _FormulaBuilder) -> None:
    """Bring every literal up to three occurrences, in clauses that contain both x and ¬x."""
    counts = builder.count_literals()
    # The length of this list is a multiple of 3, because every clause has three literals.
    missing: list[int] = []
    for variable in builder.variables:
        for literal in (variable, -variable):
            missing += [literal] * (3 - counts[literal])

    tautologies: list[Clause] = []
    while (literal_with_negation := _find_complementary_literal(missing)) is not None:
        missing.remove(literal_with_negation)
        missing.remove(-literal_with_negation)
        third_literal = _choose_unpaired_literal(missing)
        missing.remove(third_literal)
        tautologies.append((literal_with_negation, -literal_with_negation, third_literal))
    # A new variable supplies the complementary pairs for three of the remaining literals.
    for start in range(0, len(missing), 3):
        helper = builder.add_variable()
        tautologies += [(helper, -helper, literal) for literal in missing[start : start + 3]]
    builder.record_change(len(tautologies), "clause", "added {} that cannot fail")
    builder.clauses += tautologies


def _find_complementary_literal(literals: Sequence[int]) -> int | None:
    """Return the first literal whose negation is in the list too, or None if there is none."""
    return next((literal for literal in literals if -literal in literals), None)


def _choose_unpaired_literal(literals: Sequence[int]) -> int:
    """Return a literal, if possible one whose removal leaves all complementary pairs intact."""
    for literal in literals:
        if literals.count(literal) > literals.count(-literal):
            return literal
    return literals[0]


def _reshape_as_three_sat_star(builder: _FormulaBuilder) -> None:
    """Convert to 1-in-3 clauses, and use the negation of each as a 2-in-3 clause.

    A 1-in-3 clause says the same as the 2-in-3 clause with all its literals negated. So every
    converted clause is put into both halves, and each occurrence of a variable in it then uses both
    literals once. A variable with two occurrences is thereby complete. Any other variable gets a
    copy for each occurrence, and the links between the copies use each literal once more.
    """
    _convert_to_one_in_three(builder)
    first_links, second_links = _link_copies(builder)
    builder.record_change(
        len(first_links) + len(second_links),
        "clause",
        "added {} to tie copies together and use each literal twice",
    )

    # The 1-in-3 clause (x, ¬y, z) says that y = x + z. Round a cycle of links, all z must therefore
    # be false, and all copies equal. Each z serves two links in each half.
    slack_variables = []
    for _ in range(len(first_links) // 2):
        slack = builder.add_variable()
        slack_variables += [slack, slack]

    def build_half(links: list[Link]) -> list[Clause]:
        clauses = builder.clauses.copy()
        for (copy, next_copy), slack in zip(links, slack_variables, strict=True):
            clauses.append((copy, -next_copy, slack))
        return clauses

    one_in_three_clauses = build_half(first_links)
    two_in_three_clauses = [_negate_literals(clause) for clause in build_half(second_links)]
    builder.clauses = one_in_three_clauses + two_in_three_clauses


def _negate_literals(clause: Clause) -> Clause:
    return tuple(-literal for literal in clause)


def _convert_to_one_in_three(builder: _FormulaBuilder) -> None:
    """Replace the ordinary clauses by an even number of 1-in-3 clauses, with new variables."""
    builder.record_change(
        len(builder.clauses),
        "clause",
        "rewrote {} as 1-in-3 clauses, each with its 2-in-3 mirror image",
    )
    converted: list[Clause] = []
    for clause in builder.clauses:
        if len(clause) == 3:
            a, b, c = clause
            s, t, u, v = [builder.add_variable() for _ in range(4)]
            converted += [(-a, s, t), (b, t, u), (-c, u, v)]
        else:  # In a clause of one literal, the first and the last are the same.
            converted.append((-clause[0], -clause[-1], builder.add_variable()))
    # With an odd number of clauses, the links could not be divided equally between the halves.
    if len(converted) % 2 == 1:
        converted.append(tuple(builder.add_variable() for _ in range(3)))
    builder.clauses = converted


def _link_copies(builder: _FormulaBuilder) -> tuple[list[Link], list[Link]]:
    """Split each variable that does not occur exactly twice, and return the links for each half.

    Both lists have the same even length, and all links of one variable are in the same list.
    """
    counts = builder.count_literals()
    occurrence_counts = {
        variable: counts[variable] + counts[-variable] for variable in builder.variables
    }
    frequent_count = sum(count > 2 for count in occurrence_counts.values())
    builder.record_change(frequent_count, "frequent variable", "replaced {} by equal copies")

    first_links: list[Link] = []
    second_links: list[Link] = []

    def get_shorter_list() -> list[Link]:
        return min(first_links, second_links, key=len)

    most_frequent_first = sorted(occurrence_counts, key=occurrence_counts.__getitem__, reverse=True)
    for variable in most_frequent_first:
        if occurrence_counts[variable] != 2:
            get_shorter_list().extend(builder.split_variable(variable))
    # A new variable that is linked to itself twice has each literal twice, and constrains nothing.
    while len(first_links) != len(second_links) or len(first_links) % 2 == 1:
        filler = builder.add_variable()
        for _ in range(2):
            get_shorter_list().append((filler, filler))
    return first_links, second_links

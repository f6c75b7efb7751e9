"""This module reduces any CNF formula to P|cliques, M(k), p∈{p1<p2}|ΣCj.

The reduction is our extension of the paper's one in `apx`, whose construction it applies to clauses
of any size and to variables with any number of occurrences. The target can be reached exactly when
the formula is satisfiable, for all 0 < p1 < p2. docs/gadgets.md has the proof.
"""

from cliquesched.gadgets import apx
from cliquesched.gadgets.parts import DEFAULT_P1, Times, choose_two_times
from cliquesched.gadgets.ring_gadget import RingReduction
from cliquesched.gadgets.sources import ANY_CNF
from cliquesched.model.formula import Formula
from cliquesched.model.numbers import Number
from cliquesched.model.wording import OURS


def counts_clauses(formula: Formula, times: Times) -> bool:
    """Return whether the optimum is sure to be the target plus p2 − p1 per clause that must fail.

    A schedule can cheat by treating a variable as both true and false. That costs at least p1, and
    saves p2 − p1 for each additional clause that it satisfies.
    """
    return times.p1 >= _count_max_cheated_clauses(formula) * (times.p2 - times.p1)


def _count_max_cheated_clauses(formula: Formula) -> int:
    """Return r, the most occurrences that any variable has with its less frequent sign."""
    return max(min(len(positive), len(negative)) for positive, negative in formula.occurrences())


def _choose_times(
    formula: Formula, p1: Number | None, p2: Number | None, p3: Number | None
) -> Times:
    # With this default and p2 = p1 + 1, `counts_clauses` holds.
    default_p1 = max(DEFAULT_P1, _count_max_cheated_clauses(formula))
    return choose_two_times(formula, p1, p2, p3, default_p1)


ANY = RingReduction(
    kind="any-cnf",
    title="Any formula",
    problem="P|cliques, M(k), p∈{p1<p2}|ΣCj",
    theorem=f"NP-hard (this reduction is {OURS})",
    source=ANY_CNF,
    choose_times=_choose_times,
    construct=apx.construct,
    repairs_schedules=True,
)

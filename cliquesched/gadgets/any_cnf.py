"""Any CNF formula to P|cliques, M(k), p∈{p1<p2}|ΣCj: our extension of the APX gadget. docs/gadgets.md has the proof."""

from collections import Counter

from cliquesched.gadgets import apx
from cliquesched.gadgets.parts import Times, two_times
from cliquesched.gadgets.ring_gadget import RingReduction
from cliquesched.gadgets.sources import ANY_CNF
from cliquesched.model.formula import Formula
from cliquesched.model.numbers import Number
from cliquesched.model.wording import OURS


def contention(formula: Formula) -> int:
    """r: the most clauses that a ring turned both ways at once can gain."""
    seen = Counter(literal for clause in formula.clauses for literal in clause)
    return max(min(count, seen[-literal]) for literal, count in list(seen.items()))


def counts_clauses(formula: Formula, times: Times) -> bool:
    """Whether the optimum is sure to be the target plus p2 − p1 for each clause that must fail."""
    return times.p1 >= contention(formula) * (times.p2 - times.p1)


def _times(formula: Formula, p1: Number | None, p2: Number | None, p3: Number | None) -> Times:
    return two_times(p1, p2, p3, usual=max(2, contention(formula)))


ANY = RingReduction(
    "any-cnf",
    "Any formula",
    "P|cliques, M(k), p∈{p1<p2}|ΣCj",
    f"NP-hard (this reduction is {OURS})",
    ANY_CNF,
    _times,
    apx.construct,
    repairs=True,
)

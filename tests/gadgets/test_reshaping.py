"""Any formula, rewritten for a reduction."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquesched import gadget
from cliquesched.formats.formulas.reader import read_formula
from cliquesched.gadgets.registry import REDUCTIONS
from cliquesched.gadgets.reshaping import reshaped
from cliquesched.gadgets.sources import ANY_CNF, MAX_3SAT_6, THREE_SAT_STAR
from cliquesched.views.gadgets import reshaped_to_draw

LITERALS = st.sampled_from(["x", "~x", "y", "~y", "h_1", "~h_1", "x_1", "~x_1"])
FORMULAS = st.lists(st.lists(LITERALS, min_size=1, max_size=5), min_size=1, max_size=7).map(
    lambda clauses: read_formula(" & ".join(f"({' | '.join(clause)})" for clause in clauses))[0]
)


@pytest.mark.parametrize("source", [MAX_3SAT_6, THREE_SAT_STAR], ids=lambda source: source.name)
@given(formula=FORMULAS)
def test_it_has_the_shape_and_is_satisfiable_exactly_if_the_original_is(source, formula):
    new = read_formula(str(reshaped(formula, source).formula))[0]
    source.check_shape(new)
    assignments = product((False, True), repeat=len(formula.variables))
    values = source.satisfying(new)
    assert (values is not None) == any(
        not ANY_CNF.failed_clauses(formula, one) for one in assignments
    )
    if values:
        assert not ANY_CNF.failed_clauses(
            formula, formula.values(dict(zip(new.variables, values, strict=True)))
        )


@pytest.mark.parametrize(
    "kind", [kind for kind, one in REDUCTIONS.items() if one.source.occurrences]
)
def test_each_kind_builds_what_it_is_offered_and_a_large_formula_gets_no_offer(kind):
    found = reshaped_to_draw(kind, read_formula("(x | y) & (~x | y) & ~x")[0])
    made = gadget(kind, found.formula)
    assert made.to_schedule(REDUCTIONS[kind].source.satisfying(found.formula)).cost == made.target
    assert (
        reshaped_to_draw(
            kind, read_formula(" & ".join(f"(a{i} | b{i} | c{i} | d{i})" for i in range(15)))[0]
        )
        is None
    )

"""These tests cover the rewriting of any formula in the shape that a reduction needs."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquesched import gadget
from cliquesched.formats.formulas.reader import read_formula
from cliquesched.gadgets.registry import REDUCTIONS
from cliquesched.gadgets.reshaping import reshape_formula
from cliquesched.gadgets.sources import ANY_CNF, MAX_3SAT_6, THREE_SAT_STAR
from cliquesched.views.gadgets import reshape_if_drawable

LITERALS = st.sampled_from(["x", "~x", "y", "~y", "h_1", "~h_1", "x_1", "~x_1"])
FORMULAS = st.lists(st.lists(LITERALS, min_size=1, max_size=5), min_size=1, max_size=7).map(
    lambda clauses: read_formula(" & ".join(f"({' | '.join(clause)})" for clause in clauses))[0]
)


@pytest.mark.parametrize("source", [MAX_3SAT_6, THREE_SAT_STAR], ids=lambda source: source.name)
@given(formula=FORMULAS)
def test_the_result_has_the_shape_and_is_satisfiable_exactly_if_the_original_is(source, formula):
    # Writing the result and reading it back also checks that the new variables' names are usable.
    result, _ = read_formula(str(reshape_formula(formula, source).formula))
    source.check_shape(result)
    assignments = product((False, True), repeat=len(formula.variables))
    is_satisfiable = any(not ANY_CNF.failed_clauses(formula, values) for values in assignments)
    solution = source.satisfying(result)
    assert (solution is not None) == is_satisfiable
    if is_satisfiable:
        value_of_name = dict(zip(result.variables, solution, strict=True))
        assert ANY_CNF.failed_clauses(formula, formula.values(value_of_name)) == []


@pytest.mark.parametrize(
    "kind", [kind for kind, reduction in REDUCTIONS.items() if reduction.source.occurrences]
)
def test_the_page_offers_a_usable_rewriting_unless_the_formula_is_large(kind):
    small_formula, _ = read_formula("(x | y) & (~x | y) & ~x")
    rewritten = reshape_if_drawable(kind, small_formula).formula
    built = gadget(kind, rewritten)
    assert built.to_schedule(REDUCTIONS[kind].source.satisfying(rewritten)).cost == built.target

    large_formula, _ = read_formula(" & ".join(f"(a{i} | b{i} | c{i} | d{i})" for i in range(15)))
    assert reshape_if_drawable(kind, large_formula) is None

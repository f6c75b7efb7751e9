"""These tests cover our reduction to three uniform machines."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquesched import Instance, InstanceError, classify, gadget, solve
from cliquesched.model.checker import check_schedule
from cliquesched.model.formula import Formula
from cliquesched.model.wording import OWN_RESULT_NOTICE

LITERALS = st.sampled_from([1, -1, 2, -2, 3, -3])
CLAUSES = st.lists(st.lists(LITERALS, min_size=1, max_size=4).map(tuple), min_size=1, max_size=5)
FORMULAS = CLAUSES.map(lambda clauses: Formula(("x", "y", "z"), tuple(clauses)))


def satisfies(formula, values):
    true_literals = {number if value else -number for number, value in enumerate(values, start=1)}
    return all(true_literals.intersection(clause) for clause in formula.clauses)


@pytest.mark.parametrize(
    ("formula", "jobs", "target", "optimum"),
    [
        ("x", 9, 386, 386),
        ("x & ~x", 12, 1040, 1041),
        ("(x | y) & ~x", 21, 5530, 5530),
        ("(x | y) & ~x & ~y", 24, 9960, 9961),
    ],
)
def test_known_values(formula, jobs, target, optimum):
    built = gadget("uniform", formula)
    algorithm = "brute-force" if jobs <= 12 else "auto"
    result = solve(Instance.from_dict(built.instance.to_dict()), algorithm)
    assert (len(built.instance.jobs), built.instance.meta["target"]) == (jobs, target)
    assert (result.status, result.objective) == ("optimal", optimum)
    assert OWN_RESULT_NOTICE in built.instance.description


@given(FORMULAS)
def test_the_target_is_the_optimum_without_cliques_and_is_met_exactly_when_satisfiable(formula):
    built = gadget("uniform", formula)
    arrays = built.instance.arrays
    assert (classify(built.instance).notation, arrays.m) == ("Q|cliques|ΣCj", 3)
    assert arrays.clique_sizes.max() <= 3
    assert solve(built.instance.without_cliques()).objective == built.target
    result = solve(built.instance)
    assert result.status == "optimal"
    is_satisfiable = any(satisfies(formula, values) for values in product([False, True], repeat=3))
    assert (result.objective == built.target) == is_satisfiable
    optimal_values = formula.values(built.to_assignment(result.schedule))
    assert satisfies(formula, optimal_values) == is_satisfiable


@given(FORMULAS, st.tuples(*[st.booleans()] * 3))
def test_an_assignment_is_read_back_from_its_schedule(formula, values):
    built = gadget("uniform", formula)
    schedule = built.to_schedule(values)
    assert check_schedule(schedule).valid
    assert (schedule.cost == built.target) == satisfies(formula, values)
    expected = [value and size > 0 for value, size in zip(values, built.ring_sizes, strict=True)]
    assert list(built.to_assignment(schedule).values()) == expected


@given(FORMULAS)
def test_with_equal_speeds_the_cliques_cost_nothing(formula):
    instance = gadget("uniform", formula).with_equal_speeds()
    optimum_without_cliques = solve(instance.without_cliques()).objective
    assert solve(instance, "layer-matching").objective == optimum_without_cliques


def test_refusals_and_the_largest_size():
    with pytest.raises(InstanceError, match="takes no p1"):
        gadget("uniform", "x", p1=2)
    with pytest.raises(InstanceError, match="Too many jobs in the gadget"):
        gadget("uniform", Formula(("x",), ((1,),) * 4445))
    largest = gadget("uniform", Formula(("x",), ((1,),) * 4444))
    assert largest.to_schedule([True]).cost == largest.target

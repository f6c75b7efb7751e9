from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquesched import Instance, InstanceError, classify, gadget, solve
from cliquesched.model.checker import check_schedule
from cliquesched.model.formula import Formula
from cliquesched.model.wording import OWN_RESULT

LITERALS = st.sampled_from([1, -1, 2, -2, 3, -3])
CLAUSES = st.lists(st.lists(LITERALS, min_size=1, max_size=4).map(tuple), min_size=1, max_size=5)
FORMULAS = CLAUSES.map(lambda clauses: Formula(("x", "y", "z"), tuple(clauses)))


def satisfies(formula, values):
    return all(
        any(values[abs(literal) - 1] == (literal > 0) for literal in clause)
        for clause in formula.clauses
    )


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
    made = gadget("uniform", formula)
    result = solve(
        Instance.from_dict(made.instance.to_dict()), "brute-force" if jobs <= 12 else "auto"
    )
    assert (len(made.instance.jobs), made.instance.meta["target"]) == (jobs, target)
    assert (result.status, result.objective) == ("optimal", optimum)
    assert OWN_RESULT in made.instance.description


@given(FORMULAS)
def test_the_target_is_the_optimum_without_cliques_and_is_met_exactly_when_satisfiable(formula):
    made = gadget("uniform", formula)
    arrays = made.instance.arrays
    assert (classify(made.instance).notation, arrays.m) == ("Q|cliques|ΣCj", 3)
    assert arrays.clique_sizes.max() <= 3
    assert solve(made.instance.without_cliques()).objective == made.target
    result, every = solve(made.instance), list(product([False, True], repeat=3))
    assert result.status == "optimal"
    assert (result.objective == made.target) == any(satisfies(formula, values) for values in every)
    assert (result.objective == made.target) == satisfies(
        formula, formula.values(made.to_assignment(result.schedule))
    )


@given(FORMULAS, st.tuples(*[st.booleans()] * 3))
def test_the_maps_round_trip(formula, values):
    made = gadget("uniform", formula)
    schedule = made.to_schedule(values)
    assert check_schedule(schedule).valid
    assert (schedule.cost == made.target) == satisfies(formula, values)
    occurring = [value and size > 0 for value, size in zip(values, made.ring_sizes, strict=True)]
    assert list(made.to_assignment(schedule).values()) == occurring


@given(FORMULAS)
def test_with_equal_speeds_the_cliques_cost_nothing(formula):
    instance = gadget("uniform", formula).with_equal_speeds()
    assert (
        solve(instance, "layer-matching").objective == solve(instance.without_cliques()).objective
    )


def test_refusals_and_the_largest_size():
    with pytest.raises(InstanceError, match="takes no p1"):
        gadget("uniform", "x", p1=2)
    with pytest.raises(InstanceError, match="Too many jobs in the gadget"):
        gadget("uniform", Formula(("x",), ((1,),) * 4445))
    largest = gadget("uniform", Formula(("x",), ((1,),) * 4444))
    assert largest.to_schedule([True]).cost == largest.target

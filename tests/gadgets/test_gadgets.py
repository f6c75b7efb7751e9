import json
import re
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquesched import Instance, InstanceError, gadget, solve
from cliquesched.figures.stories.gadgets.gadget_story import generate_random_schedule
from cliquesched.formats.formulas.reader import read_formula
from cliquesched.gadgets import any_cnf
from cliquesched.gadgets.registry import REDUCTIONS
from cliquesched.gadgets.sources import ANY_CNF, MAX_3SAT_6, THREE_SAT_STAR, fewest_unsatisfied
from cliquesched.instances.formula_generators import generate_formula
from cliquesched.model.checker import check_schedule
from cliquesched.model.formula import Formula
from cliquesched.model.schedule import Schedule
from cliquesched.theory.complexity import PROBLEMS
from tests.conftest import CASES

CASES = [json.loads(line) for line in (CASES / "gadgets.jsonl").read_text().splitlines()]
WITH_RINGS = [kind for kind in REDUCTIONS if kind != "uniform"]
SEEDS = st.integers(0, 10**6)


def satisfies(formula, exact, values):
    counts = [
        sum(values[abs(literal) - 1] == (literal > 0) for literal in clause)
        for clause in formula.clauses
    ]
    return counts == [1] * (len(counts) // 2) + [2] * (len(counts) // 2) if exact else all(counts)


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['kind']}-{case['target']}")
def test_known_gadgets(case):
    made = gadget(case["kind"], case["dimacs"], case["p1"], case["p2"])
    assert made.target == made.instance.meta["target"] == case["target"]
    result = solve(Instance.from_dict(made.instance.to_dict() | {"meta": {}}))
    assert result.status == "optimal"
    assert result.objective == case.get("optimum", result.objective) >= case["target"]
    assert (
        (result.objective == case["target"])
        == case["satisfiable"]
        == (not made.failed_clauses(made.to_assignment(result.schedule)))
    )


@pytest.mark.parametrize("kind", WITH_RINGS)
@given(
    seed=SEEDS,
    satisfiable=st.booleans(),
    times=st.sampled_from([(2, 3), (10, 11), (10, 19), (1, 1.5)]),
)
def test_the_target_is_reached_exactly_when_satisfiable(kind, seed, satisfiable, times):
    source = REDUCTIONS[kind].source
    made = gadget(kind, generate_formula(source, 3, satisfiable, seed), *times)
    every = list(product([False, True], repeat=3))
    assert any(satisfies(made.formula, source.exact, values) for values in every) == satisfiable
    for values in every:
        schedule = made.to_schedule(values)
        assert check_schedule(schedule).valid
        assert (schedule.cost == made.target) == satisfies(made.formula, source.exact, values)
        assert np.array_equal(
            made.to_schedule(made.to_assignment(schedule)).machine_of, schedule.machine_of
        )
    result = solve(made.instance)
    assert result.status == "optimal"
    assert (result.objective == made.target) == satisfiable
    assert (
        satisfies(
            made.formula, source.exact, made.formula.values(made.to_assignment(result.schedule))
        )
        == satisfiable
    )
    if kind.startswith("apx") or (
        kind == "any-cnf" and any_cnf.counts_clauses(made.formula, made.times)
    ):
        assert result.objective == made.target + fewest_unsatisfied(made.formula) * (
            made.times.p2 - made.times.p1
        )


def test_each_instance_is_in_its_theorems_class():
    for name, problem in PROBLEMS.items():
        # The speeds 2, 3, 4 have no gadget kind: test_our_constructions.py builds theirs.
        if problem.page == "gadgets" and name != "fixed-speeds":
            kind = problem.options["kind"]
            for seed in range(5):
                assert (
                    problem.misfit(
                        gadget(
                            kind, generate_formula(REDUCTIONS[kind].source, 3, True, seed)
                        ).instance
                    )
                    is None
                )
    assert len(gadget("apx-unrelated", MAX_3SAT_6.no_example).instance.arrays.distinct_times) == 3
    assert (
        PROBLEMS["restricted-two-times"].misfit(gadget("any-cnf", ANY_CNF.no_example).instance)
        is None
    )


@pytest.mark.parametrize("kind", ["apx", "apx-unrelated"])
@given(seed=SEEDS, variables=st.integers(1, 4), times=st.sampled_from([(2, 3), (10, 19), (10, 11)]))
def test_repairs_never_raise_the_cost(kind, seed, variables, times):
    made = gadget(kind, generate_formula(MAX_3SAT_6, variables, seed % 2 == 0, seed), *times)
    schedule = generate_random_schedule(made, seed)
    repaired, repairs = made.repaired(schedule)
    costs = [schedule.cost, *(repair.schedule.cost for repair in repairs)]
    assert costs == sorted(costs, reverse=True)
    failed = made.failed_clauses(made.to_assignment(schedule))
    p1, p2 = times
    assert (
        repaired.cost
        == costs[-1]
        == 25 * variables * p1 + 11 * variables * p2 + len(failed) * (p2 - p1)
    )


def test_a_schedule_that_uses_p3_is_repaired_too():
    made = gadget("apx-unrelated", MAX_3SAT_6.yes_example, p3=7)
    machine_of = made.to_schedule([False] * 3).machine_of.copy()
    machine_of[0] = 10
    schedule = Schedule.from_assignment(made.instance, machine_of)
    assert made.repaired(schedule)[0].cost < schedule.cost


def test_misprint_the_printed_two_sizes_bound_accepts_a_no_instance():
    made = gadget("two-sizes", THREE_SAT_STAR.no_example)
    printed = sum(12 * (3 + short * 3 + short * (short + 1) // 2 * 2) for short in (23, 24))
    assert (len(made.instance.jobs), made.target, printed) == (588, 15024, 15588)
    assert made.target < solve(made.instance).objective <= printed


def test_misprint_one_clique_of_consistency_jobs_lets_a_no_instance_through():
    made = gadget("clique-restricted", THREE_SAT_STAR.no_example)
    assert made.instance.arrays.clique_sizes.max() == 2
    data, merged = made.instance.to_dict(), {}
    for job in data["jobs"]:
        if job["clique"].startswith("V*"):
            machines, job["clique"] = (
                data["clique_machines"].pop(job["clique"], []),
                f"V[{job['clique'][3]},5]",
            )
            merged.setdefault(job["clique"], []).extend(machines)
    printed = Instance.from_dict(data | {"clique_machines": data["clique_machines"] | merged})
    assert printed.arrays.clique_sizes.max() == 8
    assert solve(printed).objective == made.target < solve(made.instance).objective


def test_misprint_the_printed_false_ring_lands_on_p3():
    made = gadget("two-cliques", THREE_SAT_STAR.yes_example)
    values = THREE_SAT_STAR.satisfying(made.formula)
    ring, machine_of = (
        made.skeleton.rings[values.index(False)],
        made.to_schedule(values).machine_of.copy(),
    )
    assert [machine_of[place.ring_job] for place in ring] == [ring[i].machine for i in (1, 2, 3, 0)]
    for index, place in enumerate(ring):
        machine_of[place.ring_job] = ring[index - 1].machine
    printed = Schedule.from_assignment(made.instance, machine_of)
    assert printed.cost > made.target
    assert sum(row.end - row.start == made.times.p3 for row in printed) == 4


@pytest.mark.parametrize(
    "source", [MAX_3SAT_6, THREE_SAT_STAR, ANY_CNF], ids=lambda source: source.name
)
def test_examples_and_generated_formulas_are_what_they_say(source):
    formulas = [
        (read_formula(source.yes_example)[0], True),
        (read_formula(source.no_example)[0], False),
    ]
    formulas += [
        (generate_formula(source, count, wanted, 1), wanted)
        for count in (3, 6, 9)
        for wanted in (True, False)
    ]
    for formula, wanted in formulas:
        source.check_shape(formula)
        assert (
            any(
                satisfies(formula, source.exact, values)
                for values in product([False, True], repeat=len(formula.variables))
            )
            == wanted
        )
        assert not wanted or satisfies(formula, source.exact, source.satisfying(formula))


def test_a_large_formula_reaches_its_target():
    made = gadget("any-cnf", generate_formula(ANY_CNF, 30, True, 0))
    assert made.to_schedule(ANY_CNF.satisfying(made.formula)).cost == made.target


@pytest.mark.parametrize(
    ("kind", "formula", "times", "words"),
    [
        ("apx", "(x | y | z)", {}, "¬x occurs 0 times, not 3."),
        ("two-sizes", "(x | y)", {}, "any-cnf takes any formula"),
        ("apx", MAX_3SAT_6.yes_example, {"p1": 2, "p2": 4}, "p2 < 2·p1"),
        ("apx", MAX_3SAT_6.yes_example, {"p3": 9}, "takes no p3"),
        ("apx-unrelated", MAX_3SAT_6.yes_example, {"p3": 6}, "p3 must be above"),
        ("two-cliques", THREE_SAT_STAR.yes_example, {"p3": 3}, "p2 < p3"),
        ("any-cnf", "x", {"p1": 0, "p2": 1}, "0 < p1 < p2"),
        ("any-cnf", "x", {"p1": "soon"}, 'p1: "soon" is not a number'),
        ("any", "x", {}, "There is no gadget"),
    ],
)
def test_refusals(kind, formula, times, words):
    with pytest.raises(InstanceError, match=re.escape(words)):
        gadget(kind, formula, **times)


def test_one_given_time_gets_a_fitting_partner_and_names_cannot_collide():
    assert gadget("apx", MAX_3SAT_6.yes_example, p1=1).times[:2] == (1, Fraction(3, 2))
    assert gadget("apx", MAX_3SAT_6.yes_example, p2=20).times[:2] == (19, 20)
    assert "m[C1',1]" in gadget("any-cnf", "C1 & ~C1").instance.machines


XYZ = Formula(("x", "y", "z"), ((1, -2, 3), (-1, -1)))


@pytest.mark.parametrize(
    "text",
    [
        "(x | ~y | z) & (~x | ~x)",
        "(x ∨ ¬y ∨ z) ∧ (¬x ∨ ¬x)",
        "(x OR not y or z)\nAND (NOT x or !x)",
        "(x||-y||~~z)&&(!x||!x)",
    ],
)
def test_typed_formulas(text):
    assert read_formula(text) == (XYZ, [])
    assert read_formula(str(XYZ))[0] == XYZ


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("c p cnf 9 9\n\np  cnf 3 2\n1 -2\n 3 0 -1\t-1 0\n%\n0\n", None),
        ("\ufeffp cnf 3 2\r\n1 -2 3 0\r\n-1 -1 0\r\n0", None),
        ("1 -2 3 0 c first\n-1 -1 0\n", None),
        ("p cnf 3 1\n1 -2 3 0\n-1 -1 0\n", "there are 3 variables and 2 clauses"),
        ("p cnf 3 2\n1 -2 3 0\n-1 -1\n", "does not end in 0"),
    ],
)
def test_dimacs_as_it_comes(text, warning):
    formula, warnings = read_formula(text.encode())
    assert formula.clauses == XYZ.clauses
    assert warning in warnings[0] if warning else warnings == []


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(x | y", "ends where"),
        ("(x & y)", "character 4"),
        ("x | y & z", "ambiguous"),
        ("~(x | y)", "a variable is needed"),
        ("", "no clauses"),
        ("p cnf 2 1\n1 y 0", 'line 2: "y"'),
        ("p cnf 2 2\n1 0\n0\n2 0", "line 3: a 0 ends an empty clause"),
        ("p cnf 1 1\n999999999 0", "Too many variables"),
    ],
)
def test_bad_formulas(text, words):
    with pytest.raises(InstanceError, match=words):
        read_formula(text)


@given(st.one_of(st.binary(), st.text("pcnf xy01-|&()~%\n").map(str.encode)))
def test_any_bytes_give_a_gadget_or_an_error(raw):
    try:
        made = gadget("any-cnf", read_formula(raw)[0])
    except InstanceError as error:
        assert error.problems
    else:
        assert made.to_schedule([True] * len(made.formula.variables)).cost >= made.target


@pytest.mark.parametrize("kind", WITH_RINGS)
def test_the_walk_says_what_a_mixed_ring_really_does(kind):
    made = gadget(kind, REDUCTIONS[kind].source.yes_example)
    values = made.reduction.source.satisfying(made.formula)
    machine_of, ring = made.to_schedule(values).machine_of.copy(), made.skeleton.rings[0]
    job = ring[0].ring_job
    (machine_of[job],) = set(made.skeleton.parts[job].machines) - {machine_of[job]}
    mixed = Schedule.from_assignment(made.instance, machine_of)
    counts = sorted(int((machine_of == place.machine).sum()) for place in ring)
    said = made.reduction.mixed_ring
    assert ("clash" in said) == (not check_schedule(mixed).valid)
    assert ("three jobs" in said) == (
        check_schedule(mixed).valid and (counts[0], counts[-1]) == (1, 3)
    )
    assert ("dummies" in said) == (counts[0] > 3)
    assert ("costs more" in said) == (check_schedule(mixed).valid and mixed.cost > made.target)

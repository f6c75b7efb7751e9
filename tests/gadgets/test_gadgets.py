"""These tests cover the reductions with rings of machines, and their formulas."""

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
from cliquesched.theory.problem_classes import PROBLEMS
from tests.conftest import CASES

KNOWN_GADGETS = [json.loads(line) for line in (CASES / "gadgets.jsonl").read_text().splitlines()]
RING_KINDS = [kind for kind in REDUCTIONS if kind != "uniform"]
SEEDS = st.integers(0, 10**6)


def satisfies(formula, source, values):
    """Evaluate a formula by the rules of its source problem, without using the package's code."""
    true_counts = []
    for clause in formula.clauses:
        true_counts.append(sum(values[abs(literal) - 1] == (literal > 0) for literal in clause))
    if source.exact:
        half = len(true_counts) // 2
        return true_counts == [1] * half + [2] * half
    return all(true_counts)


def list_assignments(formula):
    return list(product([False, True], repeat=len(formula.variables)))


def is_satisfiable(formula, source):
    return any(satisfies(formula, source, values) for values in list_assignments(formula))


@pytest.mark.parametrize("case", KNOWN_GADGETS, ids=lambda case: f"{case['kind']}-{case['target']}")
def test_known_gadgets(case):
    built = gadget(case["kind"], case["dimacs"], case["p1"], case["p2"])
    assert built.target == built.instance.meta["target"] == case["target"]
    # Without its meta data, the solver cannot know that the instance is a gadget.
    result = solve(Instance.from_dict(built.instance.to_dict() | {"meta": {}}))
    assert result.status == "optimal"
    if "optimum" in case:
        assert result.objective == case["optimum"]
    failed_clauses = built.failed_clauses(built.to_assignment(result.schedule))
    if case["satisfiable"]:
        assert result.objective == case["target"]
        assert failed_clauses == []
    else:
        assert result.objective > case["target"]
        assert failed_clauses != []


@pytest.mark.parametrize("kind", RING_KINDS)
@given(
    seed=SEEDS,
    satisfiable=st.booleans(),
    times=st.sampled_from([(2, 3), (10, 11), (10, 19), (1, 1.5)]),
)
def test_the_target_is_reached_exactly_when_satisfiable(kind, seed, satisfiable, times):
    source = REDUCTIONS[kind].source
    formula = generate_formula(source, 3, satisfiable, seed)
    assert is_satisfiable(formula, source) == satisfiable
    built = gadget(kind, formula, *times)
    for values in list_assignments(formula):
        schedule = built.to_schedule(values)
        assert check_schedule(schedule).valid
        assert (schedule.cost == built.target) == satisfies(formula, source, values)
        round_trip = built.to_schedule(built.to_assignment(schedule))
        assert np.array_equal(round_trip.machine_of, schedule.machine_of)

    result = solve(built.instance)
    assert result.status == "optimal"
    assert (result.objective == built.target) == satisfiable
    optimal_values = formula.values(built.to_assignment(result.schedule))
    assert satisfies(formula, source, optimal_values) == satisfiable

    is_counting_any_cnf = kind == "any-cnf" and any_cnf.counts_clauses(formula, built.times)
    if kind.startswith("apx") or is_counting_any_cnf:
        cost_per_clause = built.times.p2 - built.times.p1
        assert result.objective == built.target + fewest_unsatisfied(formula) * cost_per_clause


def test_each_instance_is_in_its_theorems_class():
    for name, problem in PROBLEMS.items():
        # The speeds 2, 3, 4 have no gadget kind: test_our_constructions.py builds theirs.
        if problem.page != "gadgets" or name == "fixed-speeds":
            continue
        kind = problem.options["kind"]
        for seed in range(5):
            formula = generate_formula(REDUCTIONS[kind].source, 3, True, seed)
            assert problem.misfit(gadget(kind, formula).instance) is None
    assert len(gadget("apx-unrelated", MAX_3SAT_6.no_example).instance.arrays.distinct_times) == 3
    instance = gadget("any-cnf", ANY_CNF.no_example).instance
    assert PROBLEMS["restricted-two-times"].misfit(instance) is None


def test_a_clause_of_3sat_star_has_one_long_job_for_each_true_literal_that_it_needs():
    instance = gadget("clique-restricted", THREE_SAT_STAR.yes_example).instance
    time_of = {job.id: job.p for job in instance.jobs}
    assert [time_of[f"j[C1,{place}]"] for place in (1, 2, 3)] == [2, 3, 2]
    assert [time_of[f"j[C4,{place}]"] for place in (1, 2, 3)] == [2, 3, 3]


@pytest.mark.parametrize("kind", ["apx", "apx-unrelated"])
@given(seed=SEEDS, variables=st.integers(1, 4), times=st.sampled_from([(2, 3), (10, 19), (10, 11)]))
def test_repairs_never_raise_the_cost(kind, seed, variables, times):
    built = gadget(kind, generate_formula(MAX_3SAT_6, variables, seed % 2 == 0, seed), *times)
    schedule = generate_random_schedule(built, seed)
    repaired, repairs = built.repaired(schedule)
    costs = [schedule.cost, *(repair.schedule.cost for repair in repairs)]
    assert costs == sorted(costs, reverse=True)
    failed = built.failed_clauses(built.to_assignment(schedule))
    p1, p2 = times
    target = 25 * variables * p1 + 11 * variables * p2
    assert repaired.cost == costs[-1] == target + len(failed) * (p2 - p1)


def test_a_schedule_that_uses_p3_is_repaired_too():
    built = gadget("apx-unrelated", MAX_3SAT_6.yes_example, p3=7)
    machine_of = built.to_schedule([False] * 3).machine_of.copy()
    machine_of[0] = 10
    schedule = Schedule.from_assignment(built.instance, machine_of)
    assert built.repaired(schedule)[0].cost < schedule.cost


def test_misprint_the_printed_two_sizes_bound_accepts_a_no_instance():
    built = gadget("two-sizes", THREE_SAT_STAR.no_example)
    # Twelve machines have 23 short jobs and a long one, and twelve have 24. Here p1 = 2 and p2 = 3.
    printed = sum(12 * (3 + short * 3 + short * (short + 1) // 2 * 2) for short in (23, 24))
    assert (len(built.instance.jobs), built.target, printed) == (588, 15024, 15588)
    assert built.target < solve(built.instance).objective <= printed


def test_misprint_one_clique_of_consistency_jobs_lets_a_no_instance_through():
    built = gadget("clique-restricted", THREE_SAT_STAR.no_example)
    assert built.instance.arrays.clique_sizes.max() == 2
    data = built.instance.to_dict()
    clique_machines = data["clique_machines"]
    for job in data["jobs"]:
        if job["clique"].startswith("V*["):
            variable = job["clique"][len("V*[")]
            machines = clique_machines.pop(job["clique"], [])
            job["clique"] = f"V[{variable},5]"
            clique_machines.setdefault(job["clique"], []).extend(machines)
    printed = Instance.from_dict(data)
    assert printed.arrays.clique_sizes.max() == 8
    assert solve(printed).objective == built.target < solve(built.instance).objective


def test_misprint_the_printed_false_ring_lands_on_p3():
    built = gadget("two-cliques", THREE_SAT_STAR.yes_example)
    values = THREE_SAT_STAR.satisfying(built.formula)
    ring = built.skeleton.rings[values.index(False)]
    machine_of = built.to_schedule(values).machine_of.copy()
    assert [machine_of[place.ring_job] for place in ring] == [ring[i].machine for i in (1, 2, 3, 0)]
    for index, place in enumerate(ring):
        machine_of[place.ring_job] = ring[index - 1].machine
    printed = Schedule.from_assignment(built.instance, machine_of)
    assert printed.cost > built.target
    assert sum(row.end - row.start == built.times.p3 for row in printed) == 4


@pytest.mark.parametrize(
    "source", [MAX_3SAT_6, THREE_SAT_STAR, ANY_CNF], ids=lambda source: source.name
)
def test_examples_and_generated_formulas_are_what_they_say(source):
    cases = [
        (read_formula(source.yes_example)[0], True),
        (read_formula(source.no_example)[0], False),
    ]
    for variable_count, satisfiable in product((3, 6, 9), (True, False)):
        cases.append((generate_formula(source, variable_count, satisfiable, 1), satisfiable))
    for formula, satisfiable in cases:
        source.check_shape(formula)
        assert is_satisfiable(formula, source) == satisfiable
        values = source.satisfying(formula)
        if satisfiable:
            assert satisfies(formula, source, values)
        else:
            assert values is None


def test_a_large_formula_reaches_its_target():
    built = gadget("any-cnf", generate_formula(ANY_CNF, 30, True, 0))
    assert built.to_schedule(ANY_CNF.satisfying(built.formula)).cost == built.target


@pytest.mark.parametrize(
    ("kind", "formula", "times", "message"),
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
def test_bad_arguments_are_refused_with_the_reason(kind, formula, times, message):
    with pytest.raises(InstanceError, match=re.escape(message)):
        gadget(kind, formula, **times)


def test_a_missing_time_is_chosen_to_suit_the_given_one():
    assert gadget("apx", MAX_3SAT_6.yes_example, p1=1).times[:2] == (1, Fraction(3, 2))
    assert gadget("apx", MAX_3SAT_6.yes_example, p2=20).times[:2] == (19, 20)


def test_clause_names_avoid_the_names_of_variables():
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
def test_irregular_dimacs_files_are_read(text, warning):
    formula, warnings = read_formula(text.encode())
    assert formula.clauses == XYZ.clauses
    if warning:
        assert warning in warnings[0]
    else:
        assert warnings == []


@pytest.mark.parametrize(
    ("text", "message"),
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
def test_bad_formulas(text, message):
    with pytest.raises(InstanceError, match=message):
        read_formula(text)


@given(st.one_of(st.binary(), st.text("pcnf xy01-|&()~%\n").map(str.encode)))
def test_any_bytes_give_a_gadget_or_an_instance_error(raw):
    try:
        formula, _ = read_formula(raw)
    except InstanceError:
        return  # Any other exception fails the test.
    built = gadget("any-cnf", formula)
    values = [True] * len(formula.variables)
    schedule = built.to_schedule(values)
    assert check_schedule(schedule).valid
    failed_count = sum(max(clause) < 0 for clause in formula.clauses)
    assert schedule.cost == built.target + failed_count * (built.times.p2 - built.times.p1)


@pytest.mark.parametrize("kind", RING_KINDS)
def test_the_description_of_a_mixed_ring_is_true(kind):
    source = REDUCTIONS[kind].source
    built = gadget(kind, source.yes_example)
    machine_of = built.to_schedule(source.satisfying(built.formula)).machine_of.copy()
    ring = built.skeleton.rings[0]
    job = ring[0].ring_job
    (other_machine,) = set(built.skeleton.parts[job].machines) - {machine_of[job]}
    machine_of[job] = other_machine

    mixed = Schedule.from_assignment(built.instance, machine_of)
    is_valid = check_schedule(mixed).valid
    job_counts = [int((machine_of == place.machine).sum()) for place in ring]
    has_one_and_three_jobs = (min(job_counts), max(job_counts)) == (1, 3)
    description = built.reduction.mixed_ring
    assert ("clash" in description) == (not is_valid)
    assert ("three jobs" in description) == (is_valid and has_one_and_three_jobs)
    assert ("dummies" in description) == (min(job_counts) > 3)
    assert ("costs more" in description) == (is_valid and mixed.cost > built.target)

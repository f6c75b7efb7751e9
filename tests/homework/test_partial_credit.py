"""These tests check which schedules earn partial credit, and what people are told about it."""

import csv
import io
import itertools
from dataclasses import replace
from fractions import Fraction

import pytest

from cliquesched import Instance
from cliquesched.exercises.best_schedule import BestSchedule
from cliquesched.exercises.exercise import LEVELS, instance_as_given
from cliquesched.homework.assignment import Assignment, PartialCredit, Task, read_key
from cliquesched.homework.papers import assignment_files
from cliquesched.homework.task_marks import mark_task, starting_cost
from cliquesched.homework.task_worth import worth
from cliquesched.instances.samples import samples
from tests.conftest import CASES
from tests.homework.course import drawn

FROZEN = CASES / "partial-credit"

# Each job is a processing time, a weight and a clique. There are three identical machines.
PLAIN_JOBS = [(1, 1, "A"), (2, 1, "A"), (3, 1, "B"), (4, 1, "B"), (5, 1, "C")]
WEIGHTED_JOBS = [(1, 1, "A"), (2, 7, "A"), (3, 2, "B"), (4, 9, "B"), (5, 3, "C")]
FRACTIONAL_JOBS = [
    ("0.1", "1/3", "A"),
    ("0.2", 1, "A"),
    ("0.3", "0.7", "B"),
    ("1/7", 2, "B"),
    (1, 1, "C"),
]
# Floating-point numbers cannot tell these costs apart.
NEARLY_EQUAL_JOBS = [(10**17 + extra, 1, clique) for extra, clique in enumerate("AABBC")]

VALID_START = (0, 1, 0, 1, 0)
CLASHING_START = (0, 0, 1, 2, 1)
ALL_SCHEDULES = list(itertools.product(range(3), repeat=5))


def expected_cost(jobs, machines):
    """Compute a cost by Smith's rule, independently of the product. A clash gives None."""
    total = 0
    for machine in set(machines):
        own = [job for job, place in zip(jobs, machines, strict=True) if place == machine]
        if len({clique for _, _, clique in own}) < len(own):
            return None
        clock = 0
        for time, weight, _ in sorted(own, key=lambda job: Fraction(job[0]) / Fraction(job[1])):
            clock += Fraction(time)
            total += Fraction(weight) * clock
    return total


def valid_costs(jobs):
    costs = {machines: expected_cost(jobs, machines) for machines in ALL_SCHEDULES}
    return {machines: cost for machines, cost in costs.items() if cost is not None}


def schedule_assignment(jobs, start):
    rows = [{"p": time, "weight": weight, "clique": clique} for time, weight, clique in jobs]
    instance = Instance.from_dict({"machines": 3, "jobs": rows})
    costs = valid_costs(jobs)
    given = {
        "instance": instance_as_given(instance),
        "start": start,
        "answer": min(costs, key=costs.get),
    }
    return Assignment("Test", (Task("schedule", 10),), 50, [[given]], "salt")


def with_old_rule(assignment):
    return replace(assignment, partial_credit=PartialCredit.ANY_VALID)


def mark(assignment, machines):
    return mark_task(assignment, 1, 1, assignment.exercise(1, 1).write(machines))


def column(text, name):
    return [row[name] for row in csv.DictReader(io.StringIO(text.lstrip("\ufeff")))]


@pytest.mark.parametrize(
    ("key", "grades"),
    [("key-version-1.json", [10, 5, 0, 5, 5]), ("key-version-2.json", [10, 5, 0, 0, 0])],
)
def test_the_key_decides_whether_a_worse_schedule_earns_points(cli, tmp_path, key, grades):
    filled = tmp_path / "filled.csv"
    gradebook = ["--gradebook", FROZEN / "book.csv", "--column", "Grade", "--output", filled]
    cli("check", FROZEN / key, FROZEN / "in.zip", *gradebook)
    assert [float(cell) for cell in column(filled.read_text(encoding="utf-8"), "Grade")] == grades


def test_a_key_of_version_1_points_out_worse_schedules_to_the_teacher(cli):
    _, out, _ = cli("check", FROZEN / "key-version-1.json", FROZEN / "in.zip")
    doubts = dict(zip(column(out, "platform id"), column(out, "doubts"), strict=True))
    assert doubts["101"] == doubts["102"] == doubts["103"] == ""
    assert (
        "costs 100 and is not cheaper than the starting schedule, which costs 47." in doubts["104"]
    )
    assert (
        "costs 57 and is not cheaper than the starting schedule, which costs 56." in doubts["105"]
    )
    assert "starting schedule" not in " ".join(column(out, "losses"))


def test_a_key_of_version_2_tells_the_student_which_cost_was_to_beat(cli):
    _, out, _ = cli("check", FROZEN / "key-version-2.json", FROZEN / "in.zip")
    losses = dict(zip(column(out, "platform id"), column(out, "losses"), strict=True))
    assert "Yours is cheaper than the starting schedule" in losses["102"]
    assert (
        "not cheaper than the starting schedule, which costs 47, so it earns no points"
        in losses["104"]
    )
    assert not any(column(out, "doubts"))


@pytest.mark.parametrize("jobs", [PLAIN_JOBS, WEIGHTED_JOBS, FRACTIONAL_JOBS, NEARLY_EQUAL_JOBS])
def test_every_schedule_gets_the_points_that_each_rule_promises(jobs):
    new = read_key(schedule_assignment(jobs, VALID_START).key_bytes())
    old = with_old_rule(new)
    costs = valid_costs(jobs)
    seen = set()
    for machines in ALL_SCHEDULES:
        if machines == VALID_START or machines not in costs:
            expected = (0, 0, False)
        elif costs[machines] == min(costs.values()):
            expected = (10, 10, False)
        elif costs[machines] < costs[VALID_START]:
            expected = (5, 5, False)
        else:
            expected = (0, 5, True)
        new_mark = mark(new, machines)
        old_mark = mark(old, machines)
        assert (new_mark.points, old_mark.points, bool(old_mark.warning)) == expected, machines
        assert not new_mark.warning
        seen.add(expected)
    assert len(seen) == 4


def test_exchanging_identical_machines_earns_nothing():
    result = mark(schedule_assignment(PLAIN_JOBS, VALID_START), (1, 0, 1, 0, 1))
    assert (result.verdict, result.points) == ("valid", 0)


def test_every_valid_schedule_improves_on_a_start_with_a_clash():
    assignment = schedule_assignment(PLAIN_JOBS, CLASHING_START)
    costs = valid_costs(PLAIN_JOBS)
    most_expensive = max(costs, key=costs.get)
    assert costs[most_expensive] > assignment.exercise(1, 1).schedule(CLASHING_START).cost
    for rule in PartialCredit:
        ruled = replace(assignment, partial_credit=rule)
        result = mark(ruled, most_expensive)
        assert (result.points, result.warning) == (5, "")
        assert "starting schedule" not in result.reason + worth(ruled, 1)
        assert mark(ruled, CLASHING_START).points == 0


@pytest.mark.parametrize("level", LEVELS)
def test_a_generated_task_starts_from_a_valid_schedule_above_the_optimum(level):
    for seed in "abc":
        exercise = BestSchedule(seed, level)
        assert starting_cost(exercise) > exercise.best.cost


@pytest.mark.parametrize(
    ("sample", "has_valid_start"), [("urgent-jobs", True), ("re-routing", False)]
)
def test_a_task_on_a_teachers_instance_states_the_rule_for_its_start(sample, has_valid_start):
    assignment = drawn(["schedule"], variants=1, instance=samples()[sample])
    assert ("cheaper than the starting schedule" in worth(assignment, 1)) == has_valid_start


def test_the_page_and_the_sheets_state_the_rule_of_a_new_assignment():
    files = assignment_files(drawn(["schedule"], level=1, variants=1))
    sentence = (
        b"50% of that for a valid schedule that is not optimal but is cheaper than the starting "
        b"schedule"
    )
    assert sentence in files["assignment.html"]
    assert sentence in files["sheets.html"]


def test_a_key_of_version_1_states_its_own_rule():
    assignment = read_key((FROZEN / "key-version-1.json").read_bytes())
    assert (
        worth(assignment, 1)
        == "10 points; 50% of that for a valid schedule of your own above the optimum"
    )
    assert worth(assignment, 2) == "6 points"


@pytest.mark.parametrize("rule", PartialCredit)
def test_a_share_of_zero_is_neither_promised_nor_pointed_out(rule):
    assignment = replace(
        schedule_assignment(PLAIN_JOBS, VALID_START), valid_percent=0, partial_credit=rule
    )
    result = mark(assignment, (1, 0, 1, 0, 1))
    assert (result.points, result.warning) == (0, "")
    assert worth(assignment, 1) == "10 points"

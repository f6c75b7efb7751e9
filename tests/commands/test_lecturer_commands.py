"""These tests check the commands that write tasks and grade the schedules handed in."""

import csv
import io
import json

import pytest
from hypothesis import given

from cliquesched import Instance, solve
from cliquesched.formats.answers.submission import read_submission
from cliquesched.formats.files import serialize_result
from cliquesched.homework.grading import grade
from tests.strategies import ANYTHING

INSTANCE = {
    "machines": 2,
    "jobs": [
        {"id": "a", "clique": "k", "p": 1},
        {"id": "b", "clique": "k", "p": [2, 4]},
        {"id": "c", "p": [3, None]},
    ],
}


@pytest.fixture
def check(cli, tmp_path):
    def run(submission, *flags, instance=INSTANCE):
        (tmp_path / "instance.json").write_text(json.dumps(instance))
        (tmp_path / "handed-in").write_text(submission)
        return cli("check", tmp_path / "instance.json", tmp_path / "handed-in", *flags)

    return run


@given(ANYTHING)
def test_our_own_results_pass_in_both_formats(data):
    instance = Instance.from_dict(data)
    result = solve(instance, "brute-force")
    suffixes = (".json", ".csv") if result.status == "optimal" else (".json",)
    for suffix in suffixes:
        report = grade(instance, read_submission(serialize_result(result, suffix)), result)
        assert (report.violations, report.remarks, report.cost) == ((), (), result.objective)


def test_a_table_without_times_runs_in_its_best_order(check):
    status, out, _ = check("Task;Machine\nc;m1\na;m1\nb;m2\n", "--json")
    report = json.loads(out)
    assert status == 0
    assert report["valid"] is True
    assert report["cost"] == 9
    assert report["optimum"] == 8
    assert report["gap"] == 1
    assert report["gap_percent"] == 12.5
    assert "gap      1 (12.5%)" in check("job,machine\nc,m1\na,m1\nb,m2\n")[1]


def test_given_times_count_as_given(check):
    assert (
        json.loads(check("job,machine,start\nc,m1,0\nb,m1,4\na,m2,0\n", "--json")[1])["cost"]
        == 3 + 6 + 1
    )


def test_rounded_thirds_are_taken_as_meant(check):
    thirds = {"machines": 1, "speeds": [3], "jobs": [{"p": 1}, {"p": 1}]}
    assert check("job,machine,start,end\nj1,m1,0,0.33\nj2,m1,0.33,0.67\n", instance=thirds)[0] == 0
    too_short = "job,machine,start,end\nj1,m1,0,0.31\nj2,m1,0.31,0.62\n"
    status, out, _ = check(too_short, instance=thirds)
    assert status == 1
    assert "Job j1 runs for 0.31 on m1, where it takes ≈0.3333." in out


@pytest.mark.parametrize(
    ("submission", "violations"),
    [
        (
            "job,machine\na,m2\nb,m2\nc,m2\n",
            ["c may not run on m2", "a and b of clique k share machine m2"],
        ),
        (
            "job,machine\na,m1\na,m2\nz,m1\nb,m9\n",
            [
                'row 4: there is no job "z"',
                'no machine "m9"',
                "a is scheduled 2 times",
                "c is not scheduled",
            ],
        ),
        (
            "job,machine,start,end\nb,m1,0,2\nc,m1,1,4\na,m2,0,0.5\n",
            ["b and c overlap", "a runs for 0.5 on m2, where it takes 1"],
        ),
        ('{"status": "infeasible", "schedule": []}', ["but a schedule exists"]),
    ],
)
def test_each_violation_is_named(check, submission, violations):
    status, out, _ = check(submission)
    assert status == 1
    assert [words for words in violations if words not in out] == []


def test_a_false_cost_is_recomputed_and_an_unreadable_file_is_status_2(check):
    rows = [
        {"job": job, "machine": machine}
        for job, machine in zip("abc", ("m2", "m1", "m1"), strict=True)
    ]
    assert (
        "It states the cost 5, but the schedule costs 8."
        in check(json.dumps({"objective": 5, "schedule": rows}))[1]
    )
    assert check("job,where\na,m1\n")[::2] == (
        2,
        'error: row 1: there must be one column "machine", not 0.\n',
    )


def test_from_exercises_to_grades(cli, tmp_path):
    course = tmp_path / "course"
    handed_in = tmp_path / "handed-in"
    assert cli("exercises", 3, course, "--seed", 5)[0] == 0
    assert "not empty" in cli("exercises", 3, course)[2]
    key = list(csv.DictReader(io.StringIO((course / "key.csv").read_text(encoding="utf-8-sig"))))
    handed_in.mkdir()
    (handed_in / "a-task-001.json").write_bytes((course / "answers/task-001.json").read_bytes())
    (handed_in / "b-task-002.csv").write_text("job,machine\nj1,m1\n")
    (handed_in / "c-task-003.csv").write_bytes(b"\x00\x01")
    (handed_in / "=d.csv").write_text("job,machine\n")
    status, out, _ = cli("check", course / "tasks", handed_in)
    grades = list(csv.DictReader(io.StringIO(out)))
    assert [(row["submission"], row["verdict"]) for row in grades] == [
        ("'=d.csv", "unreadable"),
        ("a-task-001.json", "optimal"),
        ("b-task-002.csv", "invalid"),
        ("c-task-003.csv", "unreadable"),
    ]
    assert (status, grades[1]["cost"], grades[2]["optimum"]) == (1, key[0]["cost"], key[1]["cost"])

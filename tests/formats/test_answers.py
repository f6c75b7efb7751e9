"""These tests check that a handed-in schedule gets a verdict only if it was understood."""

import csv
import io
import json
import zipfile

import pytest

from cliquesched import Instance, InstanceError, solve
from cliquesched.formats.answers.submission import read_submission
from cliquesched.homework.grading import grade
from tests.formats.test_tables import INPUTS
from tests.formats.test_workbooks import workbook


def grade_answer(answer, machines=("m1", "m2"), jobs=("a", "b"), **options):
    """Grade a schedule of a job of time 1 and a job of time 10. In text, " / " ends a line."""
    short_job, long_job = jobs
    instance = Instance.from_dict(
        {"machines": machines, "jobs": [{"id": short_job, "p": 1}, {"id": long_job, "p": 10}]}
    )
    raw = answer if isinstance(answer, bytes) else answer.replace(" / ", "\n").encode()
    return grade(instance, read_submission(raw, **options), solve(instance))


@pytest.mark.parametrize(
    ("task", "answer", "valid", "cost"),
    [
        ("task.csv", "answer-from-to.csv", False, 11),
        ("task.csv", "answer-start-time.json", False, 11),
        ("task.csv", "answer-position.csv", True, 21),
        ("task.csv", "answer-capitals.csv", True, 12),
        ("task.csv", "answer-machine-numbers.csv", True, 12),
        ("rounding-task.json", "rounding-answer.csv", True, 3 / 7),
    ],
)
def test_answer_files_get_the_right_verdict_and_cost(cli, task, answer, valid, cost):
    _, output, _ = cli("check", INPUTS / task, INPUTS / answer, "--json")
    report = json.loads(output)
    assert report["valid"] == valid
    assert report["cost"] == pytest.approx(cost)


@pytest.mark.parametrize(
    "answer",
    [
        *(
            f"{header} / b,m1,0,10 / a,m1,10,11"
            for header in (
                "Job,Machine,Start time,Finish time",
                "Auftrag,Maschine,von,bis",
                "tâche,machine,début,fin",
                "tarea,máquina,inicio,fin",
                "zadanie,maszyna,początek,koniec",
                "j,i,S_j,C_j",
            )
        ),
        *(
            f"job,machine,{heading} / a,m1,2 / b,m1,1"
            for heading in ("pos", "Order", "Sequence no.", "Reihenfolge", "slot")
        ),
        "job,machine,position from the end / a,m1,1 / b,m1,2",
        "job,machine,start,duration / b,m1,0,10 / a,m1,10,1",
        "job,machine,completion time / b,m1,0:10 / a,m1,0:11 / Total,,0:21",
        ",job,machine,start / 0,b,m1,0 / 1,a,m1,10",
        '{"m1": ["b", "a"], "m2": []}',
        (
            '{"schedule": [{"Task": "b", "Machine": 1, "startTime": 0},'
            ' {"Task": "a", "Machine": 1, "startTime": 10}]}'
        ),
        "| job | machine | start | / |---|---|---| / | b | M\xa01 | 0 | / | a | Machine 1 | 10 |",
        workbook(
            notes=[["By me"]], plan=[["job", "machine", "start"], ["b", "m1", 0], ["a", "m1", 10]]
        ),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_the_order_of_the_jobs_is_understood_in_every_notation(answer):
    report = grade_answer(answer)
    assert report.violations == ()
    # The long job runs first, so the jobs end at 10 and 11.
    assert report.cost == 21


@pytest.mark.parametrize(
    ("machines", "written", "cost"),
    [
        (("Server A", "Server B"), ("server\xa0a", "SERVER_A"), 12),
        (("m1", "m2"), ("0", "1"), 11),
        (("m0", "m1"), ("1", "2"), 11),
        (("lathe", "mill"), ("1", "2"), 11),
        (("m01", "m02"), ("m1", "2.0"), 11),
    ],
)
def test_an_inexact_name_is_matched_if_it_is_unambiguous(machines, written, cost):
    report = grade_answer(
        f"job,machine / task_001,{written[0]} / Task 2,{written[1]}",
        machines,
        ("task-001", "task-002"),
    )
    assert report.violations == ()
    assert report.cost == cost
    assert '"task_001" as "task-001"' in report.remarks[0]


@pytest.mark.parametrize(
    ("answer", "machines", "cause"),
    [
        (
            "job,machine,x,y / a,m1,0,1 / b,m1,0,10",
            ("m1", "m2"),
            'column "x": its numbers may be starts',
        ),
        ('[{"job": "a", "machine": "m1", "when": 0}]', ("m1", "m2"), 'column "when"'),
        ("job,machine,time / a,m1,0 / b,m1,0", ("m1", "m2"), "is not the job's length"),
        ("job,machine / a,Gpu / b,Gpu", ("gpu", "GPU"), 'may be "gpu" or "GPU"'),
        ("job,machine / a,1 / b,1", ("lathe", "mill"), 'may be "lathe" or "mill"'),
        ("job,machine / a,1 / b,2", ("m2", "m1"), 'may be "m2" or "m1"'),
        ("job,machine / m1,a / m2,b", ("m1", "m2"), "None of its jobs"),
        ("job,machine / a,m1 / b,", ("m1", "m2"), "the machine is blank"),
        ("job,machine,position / a,m1,1 / b,m1,", ("m1", "m2"), "has no position"),
    ],
)
def test_what_cannot_be_understood_gets_no_verdict(answer, machines, cause):
    with pytest.raises(InstanceError, match=cause):
        grade_answer(answer, machines)


def test_the_role_of_a_column_can_be_given():
    report = grade_answer("job,machine,x / a,m1,0 / b,m1,0", roles={"x": "start"})
    assert "overlap" in report.violations[0]


@pytest.mark.parametrize(
    ("answer", "violation"),
    [
        ("job,machine,position / a,m1,1 / b,m1,1", "same position"),
        ("job,machine,position,start / a,m1,2,0 / b,m1,1,1", "another order"),
    ],
)
def test_positions_must_be_distinct_and_agree_with_the_starts(answer, violation):
    assert violation in grade_answer(answer).violations[0]


def test_a_rounded_time_is_accepted_without_its_trailing_zero(cli, tmp_path):
    rows = [
        {"job": "a", "machine": "m1", "start": 0, "end": 0.1},
        {"job": "b", "machine": "m1", "start": 0.1, "end": 0.33},
    ]
    (tmp_path / "answer.json").write_text(json.dumps(rows))
    assert cli("check", INPUTS / "rounding-task.json", tmp_path / "answer.json")[0] == 0


def zip_files(files):
    """Return a ZIP archive of the contents in `files`, which are given by their paths."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def test_a_course_platforms_archive_is_marked_without_being_extracted(cli, tmp_path):
    assert cli("exercises", 2, tmp_path / "course")[0] == 0
    first_answer = (tmp_path / "course/answers/task-001.json").read_bytes()
    second_answer = (tmp_path / "course/answers/task-002.json").read_bytes()
    files = {
        "Student Ä_11_assignsubmission_file_/task_001.json": first_answer,
        "Student B_12_assignsubmission_file_/upload.zip": zip_files(
            {"Task 2.json": second_answer, "__MACOSX/._Task 2.json": b"\0"}
        ),
        "Student C_13_assignsubmission_file_/task-002.pdf": b"%PDF\0",
        "../studentd_14_99_task-001-1.json": first_answer,
        ".DS_Store": b"\0",
    }
    (tmp_path / "export.zip").write_bytes(zip_files(files))
    paths_before = sorted(tmp_path.rglob("*"))
    status, output, _ = cli("check", tmp_path / "course/tasks", tmp_path / "export.zip")
    rows = csv.DictReader(io.StringIO(output.lstrip("\ufeff")))
    assert sorted((row["instance"], row["verdict"]) for row in rows) == [
        ("", "unreadable"),
        ("task-001.json", "optimal"),
        ("task-001.json", "optimal"),
        ("task-002.json", "optimal"),
    ]
    assert status == 1
    assert sorted(tmp_path.rglob("*")) == paths_before

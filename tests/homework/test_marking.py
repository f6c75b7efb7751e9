"""These tests check the marks, the doubts for the teacher, and the feedback for students."""

import csv
import io
import itertools
import json

import pytest
from openpyxl import load_workbook

from cliquesched.drawing.styles import Style
from cliquesched.exercises.exercise import ChoiceExercise
from cliquesched.exercises.sheet import Sheet
from cliquesched.figures.saving import zip_files
from cliquesched.homework.assignment import read_key
from cliquesched.homework.feedback import feedback_files
from cliquesched.homework.marking import compare_with_senders
from cliquesched.homework.papers import Pictures
from cliquesched.homework.tables import doubt_lines, task_rows
from tests.conftest import CASES
from tests.homework.course import (
    BLACKBOARD,
    CANVAS,
    MOODLE,
    answers_file,
    assignment,
    drawn,
    marked,
)

FROZEN = CASES / "homework-1"


def parse_csv(text):
    return list(csv.DictReader(io.StringIO(text.lstrip("\ufeff"))))


def wrong_answer(exercise, is_wanted=lambda grade: grade.is_whole and not grade.correct):
    if isinstance(exercise, ChoiceExercise):
        answers = itertools.product(*([*own.values(), None] for own in exercise.fields.values()))
    else:
        answers = itertools.product(range(3), repeat=len(exercise.start))
    return next(answer for answer in answers if is_wanted(exercise.grade(answer)))


def test_each_task_earns_all_a_share_or_nothing_with_its_reason():
    homework = assignment()
    variant = assignment().variant_of("7")
    schedule = homework.exercise(variant, 1)
    matching = homework.exercise(variant, 2)
    all_schedules = itertools.product(range(3), repeat=len(schedule.start))
    suboptimal = [
        machines for machines in all_schedules if schedule.grade(machines).is_partly_right
    ]
    second_best = min(suboptimal, key=lambda machines: schedule.schedule(machines).cost)
    answers = json.loads(answers_file("7", [8]))["answers"] | {
        "1": schedule.write(second_best),
        "2": matching.for_browser(matching.write(wrong_answer(matching))),
        "4": {"class-machines": "P"},
    }
    (mark,) = marked({"a.json": answers_file("7", answers=answers)})
    assert [task.verdict for task in mark.tasks] == [
        "valid",
        "wrong",
        "blank",
        "unfinished",
        *["blank"] * 3,
        "right",
    ]
    assert (mark.points, mark.doubts) == (15, [])
    assert mark.tasks[0].reason.endswith("That earns 50%.")
    assert task_rows(homework, [mark, *marked({"b.json": answers_file("8")})])[1][1:5] == [
        "7.5",
        "10",
        "1",
        "1",
    ]
    (page,) = feedback_files(homework, [mark]).values()
    assert b"15 of 80 points" in page
    assert page.count(b"<svg") == 2


@pytest.mark.parametrize("number", [1, 2, 4, 5, 7, 8])
def test_a_wrong_answer_is_drawn_with_its_mistake(number):
    exercise = assignment().exercise(1, number)
    pictures = Pictures(assignment())
    wrong = wrong_answer(exercise, lambda grade: grade.wrong_parts or "share" in grade.reason)
    for answer, has_fault in ((wrong, True), (exercise.answer, False)):
        shapes = pictures.draw_answer_picture(1, number, answer).shapes_at().values()
        assert any({Style.CLASH, Style.ALERT} & set(shape.styles) for shape in shapes) == has_fault


def test_nothing_is_decided_in_silence():
    ada, bo, cy, di, ed, fay = (
        MOODLE.format(name=f"{name} Test", id=at)
        for at, name in enumerate(["Ada", "Bo", "Cy", "Di", "Ed", "Fay"])
    )
    marks = marked(
        {
            ada: answers_file("Test, Ada", [1]),
            ada.replace("answers", "old"): answers_file("ada test", saved="2026-03-01T10:00:00Z"),
            bo: answers_file("1", variant=assignment().variant_of("1") % 3 + 1),
            cy: answers_file("2", homework=drawn(["hall"], variants=1, title="Week 2")),
            di: answers_file("3")[:200],
            ed: answers_file("Test, Ada"),
            fay.replace("file_/answers.json", "onlinetext_/onlinetext.html"): b"<p>Sorry</p>",
        }
    )
    marks, class_notes = compare_with_senders(marks)
    assert class_notes == []
    assert [mark.points for mark in marks] == [10, 80, None, None, 80, None]
    expected = [
        ["There are 2 files", "old.json would get 80", "also stands in the file of Ed Test"],
        ["The file answers variant"],
        ['another assignment, "Week 2"'],
        ["It is damaged"],
        ['Typed "Test, Ada", but the platform has Ed Test (4)'],
        ["handed in no file"],
    ]
    for mark, words in zip(marks, expected, strict=True):
        assert all(one in " ".join(mark.doubts) for one in words), mark.doubts


@pytest.mark.parametrize("name", [MOODLE, CANVAS, BLACKBOARD, "week 1/{user}.json"])
def test_a_student_is_known_from_each_platform(name):
    path = name.format(name="Ada Tést", joined="testada", id=17, user="atest")
    marks = marked({path: answers_file("ATest" if name == BLACKBOARD else "Ada Test")})
    marks, class_notes = compare_with_senders(marks)
    assert (class_notes, doubt_lines(marks), marks[0].points) == ([], [], 80)


@pytest.mark.parametrize("class_size", [2, 9])
def test_numbers_that_the_file_names_cannot_confirm_get_one_line(class_size):
    marks = marked(
        {MOODLE.format(name=f"N {at}", id=at): answers_file(f"s{at}00") for at in range(class_size)}
    )
    marks, (note,) = compare_with_senders(marks)
    assert "Give the gradebook" in note
    assert doubt_lines(marks) == []


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (Sheet("1").to_bytes(), "Exercises page"),
        (b"", "not a file of answers"),
        (b'["cliquesched homework"]', "not a file of answers"),
        (b'{"file": "cliquesched homework", "version": 2}', 'version "2"'),
    ],
)
def test_another_file_is_named_for_what_it_is(content, words):
    (mark,) = marked({"x.json": content})
    assert mark.points is None
    assert words in mark.doubts[0]


@pytest.mark.parametrize(
    "change", [{"variant": True}, {"answers": {"1": {"machines": 5}}}, {"student": " "}]
)
def test_a_file_with_wrong_parts_is_damaged(change):
    content = json.dumps(json.loads(answers_file("a")) | change).encode()
    assert "damaged" in marked({"x.json": content})[0].doubts[0]


@pytest.mark.parametrize("task", "12345678")
def test_a_value_that_the_page_never_writes_is_listed(task):
    content = json.loads(answers_file("a"))
    assert marked({"x.json": json.dumps(content).encode()})[0].doubts == []
    content["answers"][task][min(content["answers"][task])] += "."
    (doubt,) = marked({"x.json": json.dumps(content).encode()})[0].doubts
    assert doubt.startswith(f"Task {task} is damaged")


def test_a_frozen_key_marks_as_it_did(cli):
    _, out, _ = cli("check", FROZEN / "key.json", FROZEN / "handed-in.zip")
    then = parse_csv((FROZEN / "marks.csv").read_text(encoding="utf-8"))
    figures = [
        name for name in then[0] if name.startswith(("student", "points", "task", "variant"))
    ]
    assert [[row[name] for name in figures] for row in parse_csv(out)] == [
        [row[name] for name in figures] for row in then
    ]
    assert len({row["points"] for row in then}) > 3


def test_the_commands_set_and_mark_and_keep_names_as_text(cli, tmp_path):
    setting = [
        "assign",
        "--kinds",
        "matching",
        "hall",
        "--points",
        2,
        3.5,
        "--variants",
        2,
        "--output",
        tmp_path / "set",
    ]
    assert cli(*setting)[0] == 0
    key = (tmp_path / "set" / "key.json").read_bytes()
    status, _, errors = cli(*setting)  # The second run draws another secret seed.
    assert status == 2
    assert "Nothing was written" in errors
    assert (tmp_path / "set" / "key.json").read_bytes() == key
    files = {
        f"{at}.json": answers_file(name, homework=read_key(key))
        for at, name in enumerate(["007", "=1+1"])
    }
    (tmp_path / "in.zip").write_bytes(zip_files(files))
    marking = ["check", tmp_path / "set" / "key.json", tmp_path / "in.zip"]
    status, out, _ = cli(*marking)
    assert status == 0
    assert [(row["student"], row["points"]) for row in parse_csv(out)] == [
        ("007", "5.5"),
        ("'=1+1", "5.5"),
    ]
    assert (
        cli(*marking, "--output", tmp_path / "marks.xlsx", "--feedback", tmp_path / "feedback")[0]
        == 0
    )
    cells = [row[0] for row in load_workbook(tmp_path / "marks.xlsx").active.iter_rows(min_row=2)]
    assert [(cell.value, cell.data_type) for cell in cells] == [("007", "s"), ("=1+1", "s")]
    assert len(list((tmp_path / "feedback").iterdir())) == 2


def grade_archive(cli, tasks, archive, *flags):
    status, out, _ = cli("check", CASES / "answers" / tasks, CASES / "answers" / archive, *flags)
    return status, parse_csv(out)


def test_an_assignments_title_is_not_taken_for_the_task(cli):
    _, rows = grade_archive(cli, "tasks-unrelated", "title-in-name.zip")
    assert [(row["instance"], row["verdict"]) for row in rows] == [
        *[("task-003.json", "optimal")] * 2,
        ("", "unreadable"),
    ]
    assert "Which task does it answer?" in rows[2]["details"]


def test_what_a_platform_adds_is_named_as_what_it_is(cli):
    status, rows = grade_archive(cli, "tasks", "blackboard.zip")
    assert (status, [row["verdict"] for row in rows]) == (1, ["receipt", "optimal", "no file"])
    status, rows = grade_archive(cli, "tasks", "moodle-text.zip")
    assert (status, rows[-1]["verdict"]) == (0, "online text")
    assert (
        "This is the task, not a schedule"
        in grade_archive(cli, "tasks", "task-handed-back.zip")[1][2]["details"]
    )
    assert (
        grade_archive(cli, "tasks", "cp852-names.zip", "--encoding", "cp852")[1][0]["submission"]
        == "Łęcka_task-001.csv"
    )

"""These tests check that points reach the row of the student who earned them, or no row."""

import csv
import io
import zipfile

import pytest

from cliquesched.homework.gradebook import fill_gradebook
from cliquesched.homework.gradebook_file import Gradebook
from cliquesched.homework.placement import Submission
from cliquesched.homework.platforms import Sender, hand_ins
from tests.conftest import CASES

MARKING = CASES / "marking"


def column_of(content, heading):
    """Return the cells under `heading`, by the digits in each row's column of IDs."""
    rows = csv.DictReader(io.StringIO(content.decode("utf-8-sig")))
    cells = {}
    for row in rows:
        digits = "".join(filter(str.isdigit, row.get("Identifier") or row.get("ID") or ""))
        if digits:
            cells[int(digits)] = row[heading]
    return cells


def mark_case(cli, tmp_path, case, heading, *flags):
    output = tmp_path / "filled.csv"
    files = [
        MARKING / "key.json",
        MARKING / case / "in.zip",
        "--gradebook",
        MARKING / case / "book.csv",
    ]
    status, _, errors = cli("check", *files, "--column", heading, "--output", output, *flags)
    assert status == 0
    return column_of(output.read_bytes(), heading), errors.splitlines()


GROUP_POINTS = {11: "20", 12: "20", 13: "6", 14: "6", 15: ""}
GERMAN_POINTS = {101: "16", 102: "20", 103: "6", 104: ""}


@pytest.mark.parametrize(
    ("case", "heading", "expected", "warning"),
    [
        ("namesake", "Grade", {101: "16", 102: "14", 103: ""}, 'has the ID "207"'),
        (
            "namesake-canvas",
            "Week 1 (311)",
            {5101: "16", 5102: "14", 5103: ""},
            'has the ID "5207"',
        ),
        ("groups", "Grade", GROUP_POINTS, None),
        ("groups-no-collision", "Grade", GROUP_POINTS, None),
        ("german", "Bewertung", GERMAN_POINTS, "could not be checked"),
        ("german-blind", "Bewertung", GERMAN_POINTS, "could not be checked"),
        (
            "canvas-anon",
            "Week 1 (311)",
            dict.fromkeys(range(5101, 5105), "N/A"),
            "Canvas will not import",
        ),
        (
            "canvas-na",
            "Week 1 (311)",
            {5101: "16", 5102: "N/A", 5103: ""},
            "has N/A for Ashgrove, Tobin",
        ),
    ],
)
def test_each_frozen_class_gets_its_points(cli, tmp_path, case, heading, expected, warning):
    points, warnings = mark_case(cli, tmp_path, case, heading)
    assert points == expected
    # The key is of version 1, and so also warns about schedules that do not improve on the start.
    warnings = [line for line in warnings if "Task 1" not in line]
    if warning:
        assert warning in " ".join(warnings)
    else:
        assert warnings == []


def test_a_class_whose_numbers_cannot_be_checked_gets_one_note(cli, tmp_path):
    points, warnings = mark_case(cli, tmp_path, "false-doubts", "Grade")
    assert sum(map(bool, points.values())) == 30
    assert len(warnings) == 1
    assert "30 students typed" in warnings[0]


def place(export, files):
    """Fill the last column of `export`.

    `files` maps a path to what was typed; the n-th earns n points.
    """
    typed = list(files.values())
    submissions = [
        Submission(file.sender, typed[at], file.path, at + 1)
        for at, file in enumerate(hand_ins(dict.fromkeys(files, b"").items()))
    ]
    book = Gradebook(export.encode())
    filled = fill_gradebook(book, len(book.headings) - 1, submissions, 20)
    cells = [row[-1] for row in csv.reader(io.StringIO(filled.content.decode()))][1:]
    doubts = [doubt for outcome in filled.outcomes for doubt in outcome.doubts]
    return cells, " ".join(doubts + filled.class_notes)


def moodle(name, participant):
    return f"{name}_{participant}_assignsubmission_file/answers.json"


WORKSHEET = (
    "Identifier,Full name,Grade\nParticipant 1,Ada Test,\nParticipant 2,Bo Probe,\n"
    "Participant 3,Cy Dummy,\n"
)


def test_the_id_decides_against_the_name_and_against_what_was_typed():
    cells, doubts = place(
        WORKSHEET, {moodle("Ada Test", 1): "Ada Test", moodle("Cy Dummy", 2): "Cy Dummy"}
    )
    assert cells == ["1", "2", ""]
    assert "The ID decided" in doubts


def test_a_student_who_changed_their_surname_gets_their_points():
    assert place(WORKSHEET, {moodle("Ada Other", 1): "700"})[0] == ["1", "", ""]


@pytest.mark.parametrize("name", ["atest - Ada Test", "Team Amber-Ada Test"])
def test_a_folder_may_have_a_user_name_or_a_group_before_the_name(name):
    assert place(WORKSHEET, {moodle(name, 1): "Ada Test"}) == (["1", "", ""], "")


def test_the_id_decides_wherever_its_column_was_moved_to():
    export = (
        "Full name,Status,Identifier,Grade\nAda Test,x,Participant 1,\nBo Probe,x,Participant 2,\n"
    )
    files = {moodle("Ada Test", 1): "Ada Test", moodle("Bo Probe", 9): "Bo Probe"}
    assert place(export, files)[0] == ["1", ""]


def test_addresses_show_that_the_folders_are_students_if_the_names_were_removed():
    export = "Identifier,Email address,Grade\nParticipant 1,ada.test@example.org,\n"
    assert place(export, {moodle("Ada Test", 1): "700"})[0] == ["1"]


def test_groups_that_the_worksheet_does_not_list_get_nothing_and_an_explanation():
    cells, doubts = place(
        WORKSHEET, {moodle("Team Amber", 3): "Ada Test", moodle("Team Birch", 1): "Bo Probe"}
    )
    assert cells == ["", "", ""]
    assert "a grading worksheet that lists the group" in doubts


def test_groups_are_found_under_any_heading_and_by_the_name_that_moodle_gives_their_folder():
    export = (
        "ID,Nom,Statut,Groupe,Note\nParticipant1,Ada Test,x,R&D: A/B_1,\nParticipant2,Bo "
        "Probe,x,Groupe par défaut,\nParticipant3,Cy Dummy,x,Team 1.1,\nParticipant4,Di "
        "Mock,x,Team 11,\n"
    )
    files = {
        moodle("RD AB 1", 2): "Ada Test",
        "Groupe par défaut_assignsubmission_file/answers.json": "Bo Probe",
        moodle("Team 11", 3): "Di Mock",
    }
    assert place(export, files) == (["1", "2", "", "3"], "")


def test_two_groups_that_would_have_the_same_folder_get_nothing():
    export = (
        "Identifier,Full name,Group,Grade\nParticipant 1,Ada Test,A/B,\nParticipant 2,Bo "
        "Probe,AB,\n"
    )
    assert place(export, {moodle("AB", 1): "Bo Probe"})[0] == ["", ""]


PLAIN_EXPORT = "First name,Last name,ID number,Week 1\nAda,Test,701,\nBo,Probe,702,\n"


def test_without_ids_another_number_may_be_a_missing_namesakes():
    cells, doubts = place(
        PLAIN_EXPORT, {moodle("Ada Test", 9): "799", moodle("Bo Probe", 8): "702"}
    )
    assert cells == ["", "2"]
    assert "may be a namesake's" in doubts


def test_without_ids_a_match_by_name_alone_is_announced():
    cells, doubts = place(PLAIN_EXPORT, {moodle("Ada Test", 9): "Ada Test"})
    assert cells == ["1", ""]
    assert "the name alone decided: Ada Test" in doubts


def test_a_typed_number_is_not_taken_for_a_platforms_id():
    canvas = (
        'Student,ID,SIS User ID,Week 1\n"Test, Ada",702,701,\n"Probe, Bo",5,702,\n'
        '"Dummy, Cy",703,9,\n'
    )
    assert place(canvas, {"a.json": "702", "b.json": "703"})[0] == ["", "1", ""]
    assert place(WORKSHEET, {"a.json": "2"})[0] == ["", "", ""]


def test_anonymous_files_are_placed_by_the_typed_number_once_the_grades_are_posted():
    canvas = 'Student,ID,SIS User ID,Week 1\n"Test, Ada",88122,701,\n"Probe, Bo",5,702,\n'
    cells, doubts = place(canvas, {"LATE_anon_Xk3pQ_88122_17_answers.json": "702"})
    assert cells == ["", "1"]
    assert "anonymous" in doubts


def test_a_blackboard_user_name_may_contain_an_underscore():
    export = (
        "Last Name,First Name,Username,Week 1\nSmith,Al,smith,\nSmith,Jo,j_smith,\nDoe,Cy,doe,\n"
    )
    files = {
        f"Week_1_{user}_attempt_2026-03-02-10-00-00_answers.json": user
        for user in ("j_smith", "doe")
    }
    assert place(export, files) == (["", "1", "2"], "")


def test_the_gradebook_settles_where_a_blackboard_user_name_starts():
    export = "Last Name,First Name,Username,Week 1\nLee,Al,lee,\nLee,An,a_lee,\n"
    files = {"Week 1_a_lee_attempt_2026-03-02-10-00-00_answers.json": "a_lee"}
    assert place(export, files) == (["", "1"], "")


def test_a_canvas_id_decides_even_among_files_that_were_sent_by_email():
    canvas = (
        'Student,ID,SIS User ID,Week 1\n"Lee, Ann",501,9001,\n"Kim, Bo",502,9002,\n'
        '"Doe, Cy",503,9003,\n'
    )
    files = {"leeann_501_88004_answers.json": "9002", "hw_501_9003_answers.json": "9003"}
    assert place(canvas, files | {"a.json": "1", "b.json": "2"})[0] == ["1", "", "2"]


def test_a_namesake_gets_nothing_in_a_translated_gradebook():
    hungarian = "Azonosító,Teljes név,Pont\n11. résztvevő,Bo Kim,\n"
    assert place(hungarian, {moodle("Bo Kim", 12): "Bo Kim"})[0] == [""]
    book = Gradebook(b"Nachname,Vorname,Benutzername,Woche 1 [Gesamt: 20] |47\nKim,Bo,bkim,\n")
    submission = Submission(Sender("Blackboard", "bkim2", "Bo Kim"), "Bo Kim", "a.json", 5)
    assert "0 students" in fill_gradebook(book, 3, [submission], 20).summary


def feedback_paths(path):
    with zipfile.ZipFile(path) as archive:
        return sorted(archive.namelist())


def test_the_feedback_zip_has_the_paths_that_moodle_requires(cli, tmp_path):
    marking = ["check", MARKING / "key.json", MARKING / "feedback" / "in.zip", "--feedback"]
    assert "by groups" in cli(*marking, tmp_path / "feedback.zip")[2]
    assert feedback_paths(tmp_path / "feedback.zip") == [
        "Ilka Brandwell_101_assignsubmission_file/feedback.html"
    ]
    assert "ends in .zip" in cli(*marking, tmp_path / "pages")[2]
    assert [path.name for path in (tmp_path / "pages").iterdir()] == [
        "feedback-ilka-brandwell-101.html"
    ]


def test_a_groups_feedback_goes_to_its_members_and_not_to_the_groups_id(cli, tmp_path):
    mark_case(cli, tmp_path, "groups", "Grade", "--feedback", tmp_path / "feedback.zip")
    with zipfile.ZipFile(tmp_path / "feedback.zip") as archive:
        is_amber = {
            int(path.split("_")[1]): b"Team Amber" in archive.read(path)
            for path in archive.namelist()
        }
    assert is_amber == {11: True, 12: True, 13: False, 14: False}

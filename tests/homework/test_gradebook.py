"""These tests fill gradebooks as Moodle, Canvas and Blackboard export them."""

import codecs

import pytest

from cliquesched import InstanceError
from cliquesched.figures.saving import zip_files
from cliquesched.homework.gradebook import fill_gradebook, submissions_of
from cliquesched.homework.gradebook_file import MAX_COLUMNS, MAX_ROWS, Gradebook
from cliquesched.homework.tables import doubt_lines
from tests.homework.course import (
    BLACKBOARD,
    CANVAS,
    MOODLE,
    answers_file,
    assignment,
    drawn,
    marked,
)

# <A> and <B> stand for the cells that are filled.
MOODLE_WORKSHEET = (
    '\ufeffIdentifier,"Full name","ID number","Email address",Status,Grade,"Maximum '
    'Grade","Feedback comments"\n'
    '"Participant 11","Ada Tést",001,ada@example.org,Submitted,<A>,80.00,"two\n'
    'lines, and ""quotes"""\n'
    '"Participant 12","Bo Probe",002,bo@example.org,Submitted,<B>,80.00,\n'
    '"Participant 111","Cy Dummy",003,cy@example.org,"No submission",,80.00,=1+1\n'
)
MOODLE_EXPORT = (
    '"First name";"Last name";"ID number";"Assignment: Week 1 (Real)";"Assignment: Week 10 '
    '(Real)"\r\n'
    "Ada;Tést;001;<A>;7,50\r\nBo;Probe;002;<B>;-\r\nCy;Dummy;003;-;-\r\n"
)
CANVAS_EXPORT = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Week 1 (4711),Week 10 (4712),Current Score\n"
    ",,,,,Manual Posting,,\n    Points Possible,,,,,80.00,10.00,(read only)\n"
    '"Tést, Ada",11,001,atest,A,<A>,7.50,75\n"Probe, Bo",12,002,bprobe,A,<B>,,\n'
    '"Dummy, Cy",111,003,cdummy,A,,,'
)
BLACKBOARD_EXPORT = (
    '\ufeff"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Week 1 [Total Pts: 80 Score] '
    '|4711"\n'
    '"Tést"\t"Ada"\t"atest"\t"001"\t"<A>"\n"Probe"\t"Bo"\t"bprobe"\t"002"\t"<B>"\n'
    '"Dummy"\t"Cy"\t"cdummy"\t"003"\t""\n'
)
STUDENTS = {"1": ("Ada Tést", "testada", 11, "atest"), "02": ("Bo Probe", "probebo", 12, "bprobe")}


def make_submissions(name, homework=None):
    return {
        name.format(
            **dict(zip(("name", "joined", "id", "user"), about, strict=True))
        ): answers_file(typed, tasks, homework)
        for (typed, about), tasks in zip(STUDENTS.items(), (None, [1]), strict=True)
    }


def with_cells(text, first="", second=""):
    return text.replace("<A>", first).replace("<B>", second)


def mark_and_fill(text, column, files, codec="utf-8", homework=None):
    book = Gradebook(text.encode(codec))
    marks = marked(files, homework)
    maximum = (homework or assignment()).points
    result = fill_gradebook(book, book.find_column(column), submissions_of(marks), maximum)
    return result, [*doubt_lines(result.add_to(marks)), *result.class_notes]


@pytest.mark.parametrize(
    ("export", "column", "names", "codec"),
    [
        (MOODLE_WORKSHEET, "Grade", MOODLE, "utf-8"),
        (MOODLE_EXPORT, "Week 1", MOODLE, "cp1252"),
        (CANVAS_EXPORT, "week 1", CANVAS, "utf-8"),
        (BLACKBOARD_EXPORT, "Week 1", BLACKBOARD, "utf-16-le"),
        (CANVAS_EXPORT, "Week 1 (4711)", "{user}.json", "utf-8"),
    ],
)
def test_one_column_is_filled_and_every_other_byte_stays(export, column, names, codec):
    result, doubts = mark_and_fill(with_cells(export), column, make_submissions(names), codec)
    assert result.content == with_cells(export, "80", "10").encode(codec)
    assert doubts == []
    assert "2 students" in result.summary
    assert "Dummy" in result.summary
    assert "Possible" not in result.summary


def test_points_get_the_files_decimal_mark():
    quarters = drawn(["hall", "hall"], variants=1, points=0.25)
    result, _ = mark_and_fill(
        with_cells(MOODLE_EXPORT, "-", "-"),
        "Week 1",
        make_submissions(MOODLE, quarters),
        homework=quarters,
    )
    assert result.content.decode() == with_cells(MOODLE_EXPORT, "0,5", "0,25")


def test_strangers_replaced_grades_other_numbers_and_another_maximum_are_listed():
    files = {
        MOODLE.format(name="Ada Tést", id=11): answers_file("003"),
        MOODLE.format(name="No Body", id=99): answers_file("99"),
    }
    result, doubts = mark_and_fill(
        with_cells(MOODLE_WORKSHEET, "3.00").replace("80.00", "100.00"), "Grade", files
    )
    assert result.content.decode() == with_cells(MOODLE_WORKSHEET, "80").replace("80.00", "100.00")
    for doubt, words in zip(
        doubts,
        ['Typed "003"', 'had "3.00"', 'Nobody in the gradebook has the ID "99"', "out of 100.00"],
        strict=True,
    ):
        assert words in doubt


def test_namesakes_are_told_apart_by_their_number_or_not_at_all():
    export = "First name,Last name,ID number,Week 1\nAda,Test,1,\nAda,Test,2,\n"
    path = MOODLE.format(name="Ada Test", id=50)
    assert (
        mark_and_fill(export, "Week 1", {path: answers_file("2")})[0].content.decode()
        == export[:-1] + "80\n"
    )
    result, doubts = mark_and_fill(export, "Week 1", {path: answers_file("Ada Test")})
    assert result.content.decode() == export
    assert "2 students of the gradebook have this name" in doubts[0]


def test_two_identities_for_one_row_enter_nothing():
    files = {"a.json": answers_file("001"), "b.json": answers_file("Ada Tést", [1])}
    result, doubts = mark_and_fill(with_cells(CANVAS_EXPORT), "Week 1", files)
    assert result.content.decode() == with_cells(CANVAS_EXPORT)
    for name, doubt in zip(files, doubts, strict=True):
        assert f'The points of "{name}"' in doubt
        assert "all lead to Tést, Ada (11)" in doubt


def test_headings_in_another_language_and_short_rows_do():
    export = "ID;Vollständiger Name;Matrikelnummer;Status;Bewertung\nTeilnehmer/in11;Ada Tést;001\n"
    result, doubts = mark_and_fill(
        export, "Bewertung", {MOODLE.format(name="Ada Tést", id=11): answers_file("1")}
    )
    assert (result.content.decode(), doubts) == (export[:-1] + ";;80\n", [])


@pytest.mark.parametrize(
    ("content", "column", "words"),
    [
        (with_cells(CANVAS_EXPORT).encode(), "Week 2", "has no column"),
        (with_cells(CANVAS_EXPORT).encode(), "ID", "says who a student is"),
        (b"a,W (1),W (2)\nx,,\n", "W", "may be"),
        (b'a,b\n"x,1\n', "b", "Row 2"),
        (b"", "b", "row of headings"),
        (codecs.BOM_UTF16_LE + b"a", "b", "damaged"),
        (zip_files({"a": b""}), "b", "must be text"),
        (b"a,b" + b",x" * MAX_COLUMNS + b"\n1,\n", "b", "more than 16,384 columns"),
        (b"a,b\n" + b"1,\n" * (MAX_ROWS + 1), "b", "more than 60,000 rows"),
        (b"ID,Bewertung\nTeilnehmer/in1,\n", "ID", "says who a student is"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_gradebook_that_cannot_be_filled_is_refused(content, column, words):
    with pytest.raises(InstanceError, match=words):
        book = Gradebook(content)
        fill_gradebook(book, book.find_column(column), [], 80)


def test_the_command_writes_the_filled_gradebook_and_leaves_the_export(cli, tmp_path):
    paths = [tmp_path / name for name in ("key.json", "in.zip", "export.csv")]
    contents = (
        assignment().key_bytes(),
        zip_files(make_submissions(CANVAS)),
        with_cells(CANVAS_EXPORT).encode(),
    )
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content)
    command = ["check", *paths[:2], "--gradebook", paths[2], "--column", "Week 1", "--output"]
    assert cli(*command, tmp_path / "marks.csv")[0] == 0
    assert (tmp_path / "marks.csv").read_bytes() == with_cells(CANVAS_EXPORT, "80", "10").encode()
    status, _, errors = cli(*command, paths[2])
    assert status == 2
    assert "The output would overwrite" in errors
    assert paths[2].read_bytes() == contents[2]


def test_a_row_without_a_student_is_no_student():
    result, _ = mark_and_fill(
        with_cells(MOODLE_EXPORT) + ";;;points;points", "Week 1", make_submissions(MOODLE)
    )
    assert result.summary.endswith("Left as they were: Cy Dummy.")


@pytest.mark.parametrize("blank_row", ["\n", ",,,,\r\n", '"","", ,\n'])
def test_blank_rows_are_kept_in_the_file_but_do_not_count_as_rows(blank_row):
    blank_rows = blank_row * (MAX_ROWS + 1)
    export = (
        MOODLE_WORKSHEET.replace('"Participant 12"', blank_rows + '"Participant 12"') + blank_rows
    )
    assert Gradebook(export.encode()).row_count == 3
    result, doubts = mark_and_fill(with_cells(export), "Grade", make_submissions(MOODLE))
    assert result.content.decode() == with_cells(export, "80", "10")
    assert doubts == []


def test_a_grade_that_stays_the_same_is_not_reported_as_replaced():
    _, doubts = mark_and_fill(
        with_cells(MOODLE_EXPORT, "80,00", "10,50"), "Week 1", make_submissions(MOODLE)
    )
    assert doubts == ['Bo Probe: The gradebook had "10,50" for Bo Probe (002), which was replaced.']


def test_a_very_long_cell_is_read_like_any_other():
    comment = 'a, ""b""\n' * 30_000
    book = Gradebook(f'Name,Comment,Grade\n"Ada ""A.""","{comment}", 3 \n'.encode())
    assert book.first_cells(0, 4) == ['Ada "A."', comment.replace('""', '"').strip(), "3", ""]

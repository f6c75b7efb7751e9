"""These tests read files in the encodings and dialects that people use, and damaged files.

Whatever the bytes are, the outcome must be an instance or an `InstanceError`.
"""

import io
import re
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from cliquesched import Instance, InstanceError, load
from cliquesched.formats.files import read_instance
from cliquesched.formats.link import read_link
from cliquesched.formats.table.options import ReadOptions
from cliquesched.instances.templates import TEMPLATES, make_template_workbook
from tests.conftest import CASES

CLEAN = "job,clique,p,weight\n007,NA,2.5,1\nnull,NA,1200,2\ncafé,,3,1\nd,,4,1\n"
EXPECTED = Instance.from_dict(
    {
        "machines": 2,
        "jobs": [
            {"id": "007", "clique": "NA", "p": 2.5},
            {"id": "null", "clique": "NA", "p": 1200, "weight": 2},
            {"id": "café", "p": 3},
            {"id": "d", "p": 4},
        ],
    }
)
GERMAN = CLEAN.replace(",", ";").replace("2.5", "2,5")
ROWS = CLEAN.splitlines()
# Each of these files holds the instance EXPECTED.
FORMS = {
    "clean": CLEAN.encode(),
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "decomposed accent": CLEAN.replace("é", "e\u0301").encode(),
    "CRLF": CLEAN.replace("\n", "\r\n").encode(),
    "CR": CLEAN.replace("\n", "\r").encode(),
    "tabs": CLEAN.replace(",", "\t").encode(),
    "semicolons and decimal commas": GERMAN.encode(),
    "thousands points": GERMAN.replace("1200", "1.200").encode(),
    "thousands commas": CLEAN.replace("1200", '"1,200"').encode(),
    "thousands spaces": CLEAN.replace("1200", "1\xa0200").encode(),
    "quoted decimal comma": CLEAN.replace("2.5", '"2,5"').encode(),
    "sep line": f"sep=;\n{GERMAN}".encode(),
    "title": f"Jobs\nExported, 2024\n\n{CLEAN}".encode(),
    "blank rows and columns": "\n,,,,,,\n".join(f",{row},," for row in ROWS).encode(),
    "synonyms": CLEAN.replace(ROWS[0], " Task , BAG,Processing Time (min) ,Weights").encode(),
    "index column": "\n".join(
        f"{index - 1 if index else ''},{row}" for index, row in enumerate(ROWS)
    ).encode(),
    "named index": "\n".join(
        f"{index or 'Unnamed: 0'},{row}" for index, row in enumerate(ROWS)
    ).encode(),
    "notes": "\n".join(
        f"{row},{'fine' if index else 'Notes'}" for index, row in enumerate(ROWS)
    ).encode(),
}


def read(content, **options):
    raw = content.encode() if isinstance(content, str) else content
    return read_instance(raw, "", ReadOptions(**options))


def make_workbook(*rows, change=lambda sheet: None):
    """Return an XLSX file with these rows. `change` may edit the sheet before it is saved."""
    book = Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


@pytest.mark.parametrize("form", FORMS)
def test_an_ordinary_file_reads_like_a_clean_one(form):
    assert read(FORMS[form], machines=2).instance == EXPECTED


def test_a_workbook_with_a_title_merged_cells_and_notes_reads_like_a_clean_one():
    def decorate(sheet):
        sheet["B4"].number_format = "000"
        sheet.merge_cells("C4:C5")
        sheet.merge_cells("A1:E1")
        sheet.parent.create_sheet("Read me").append(["Ask before changing this"])

    rows = [
        ["Week 3"],
        [],
        [None, "Task", "Group", "Duration", "Weight"],
        [None, 7, "NA", 2.5, 1],
        [None, "null", None, 1200, 2],
        [None, "café", None, (0.1 + 0.2) * 10],
        [None, "d", None, "4"],
    ]
    assert read(make_workbook(*rows, change=decorate), machines=2).instance == EXPECTED


def test_each_machine_may_have_a_column_with_marks_for_cannot_run():
    instance = read("job,clique,m1,m2,m3\na,web,3,inf,5\nb,web,2,4,\nc,,∞,-,1\nd,,x,1,1\n").instance
    assert [job.p for job in instance.jobs] == [
        (3, None, 5),
        (2, 4, None),
        (None, None, 1),
        (None, 1, 1),
    ]


@pytest.mark.parametrize(
    ("cells", "count", "machines"),
    [
        (["m10 m2", "m1|m2"], None, ("m1", "m2", "m10")),
        (["m1;m3", ""], 4, ("m1", "m2", "m3", "m4")),
        (['"gpu, cpu"', "gpu"], 2, ("cpu", "gpu")),
        (["1 3", "3"], 3, ("1", "2", "3")),
    ],
)
def test_machines_come_from_the_count_or_the_names(cells, count, machines):
    table = "p,machines\n" + "".join(f"1,{cell}\n" for cell in cells)
    assert read(table, machines=count).instance.machines == machines


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('job,p\na,"1,234"\n', 'row 2, column "p": "1,234" is ambiguous'),
        ("job;p\na;1.234\n", '"1.234" is ambiguous'),
        ("job,p,duration\na,1,2\n", 'column "p" and column "duration" could both be'),
        ("job,p,m1\na,1,2\n", "looks like a machine's times"),
        ("job,wieght,m1,m2\na,1,2,3\n", 'did you mean "weight"'),
        ("job,u,v,w\na,1,2,3\n", "is this the weight or a machine"),
        ("job,p\na,2,5\n", "row 2, column 3"),
        ("a,web,4\nb,web,3\n", "no header"),
        ("job,clique\na,b\n", "no column gives the times"),
        ('job,p\n"a,1\nb,2\n', "never closed"),
        ("job,p\na,NaN\n", '"NaN" is not a number'),
        ("job,p\n\n\na,-1\n", 'row 4, column "p": -1 is negative'),
        ("job,p\na,1\na,2\n", 'row 3, column "job": "a" is already used at row 2'),
        ("job,p,machines\na,1,m5\n", 'row 2, column "machines": there is no machine "m5"'),
        ('{"machines": 2, "jobs": [], "jobs": []}', "occurs twice"),
        ('{"machines": 2,\n"jobs": [}', "line 2, column 10"),
        ("job,p\né,1\n".encode() + b"\xe9,1\n", "line 3: a byte here is not UTF-8"),
        (b"\xd0\xcf\x11\xe0", ".xls"),
        (b"PK\x03\x04 cut short", "not a readable XLSX"),
        (
            make_workbook(["job", "m1", "m2"], ["a", 1, "=B2*2"]),
            '"=B2*2" in cell C2 of sheet "Sheet" was never calculated',
        ),
        (
            make_workbook(["job", "p"], change=lambda sheet: sheet.parent.copy_worksheet(sheet)),
            "say which sheet",
        ),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_a_wrong_or_ambiguous_file_is_refused_with_the_reason(content, message):
    with pytest.raises(InstanceError, match=re.escape(message)):
        read(content, machines=2)


@pytest.mark.parametrize(("decimal", "time"), [(",", Fraction(1234, 1000)), (".", 1234)])
def test_the_decimal_mark_settles_an_ambiguous_number(decimal, time):
    instance, _ = read("job;p\na;1,234\n", machines=1, decimal=decimal)
    assert instance.jobs[0].p == time


def test_the_encoding_can_be_named():
    instance, _ = read("job,p\nЖук,1\n".encode("cp1251"), machines=1, encoding="cp1251")
    assert instance.jobs[0].id == "Жук"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("job,m1,m2\nЖук,1,2\n".encode("cp1251"), "read as Windows-1252"),
        ("job,clique,m1,m2\na,Web,1,1\nb,web,1,1\n", "look alike"),
        ("job,m1,m2\na,1\nb,1,2\n", "Too few cells in row 2"),
        ("job,m1,m2\na,1,2\nTotal,1,3\n", "remove it if it is a sum"),
        ("job,p,machines,due\na,1,m1,5\n", 'column "due" is not part of an instance'),
    ],
)
def test_what_had_to_be_assumed_is_a_warning(content, message, tmp_path):
    (tmp_path / "jobs.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    with pytest.warns(UserWarning, match=message):
        load(tmp_path / "jobs.csv")


def test_all_errors_are_listed_up_to_twenty():
    with pytest.raises(InstanceError) as raised:
        read("job,m1\n" + "".join(f"j{row},bad\n" for row in range(30)))
    assert len(raised.value.problems) == 21
    assert raised.value.problems[19].startswith('row 21, column "m1"')


def test_templates_load_without_a_warning():
    for content in (*TEMPLATES.values(), make_template_workbook()):
        instance, reading = read(content)
        assert len(instance.machines) == 3
        assert reading.warnings == []


CELLS = [
    "job",
    "p",
    "m1",
    "clique",
    "machines",
    "weight",
    "1",
    "2,5",
    "1.234",
    "",
    "x",
    '"',
    "é",
    "²",
    "[]",
    "1/0",
    "1e400",
    "p:",
    "#",
]
RANDOM_TABLES = st.builds(
    lambda rows, separator: "\n".join(map(separator.join, rows)).encode(),
    st.lists(st.lists(st.sampled_from(CELLS), max_size=5), max_size=5),
    st.sampled_from(",;\t "),
)
JSON_VALUES = st.recursive(
    st.none() | st.booleans() | st.integers(-1, 3) | st.floats() | st.sampled_from(CELLS),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["p", "id", "clique", "machines", "weight"]), inner)
    ),
)


SAVED_WORKBOOK = (CASES / "version-1/saved.xlsx").read_bytes()
INTACT_FILES = [*FORMS.values(), SAVED_WORKBOOK, b'{"machines":2,"jobs":[{"p":[1,2.5]}]}']


@st.composite
def damaged_files(draw):
    """Draw a valid file in which up to three short stretches of bytes are replaced."""
    raw = bytearray(draw(st.sampled_from(INTACT_FILES)))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(raw)))
        end = start + draw(st.integers(0, 2))
        raw[start:end] = draw(st.binary(max_size=2))
    return bytes(raw)


def assert_instance_or_explained_error(read_input):
    """Call `read_input`. Any exception other than an `InstanceError` fails the test."""
    try:
        instance = read_input()
    except InstanceError as error:
        assert str(error), "The error has no message."
    else:
        assert isinstance(instance, Instance)


@settings(max_examples=2000)
@given(st.binary() | RANDOM_TABLES | damaged_files(), st.sampled_from([None, 2]))
def test_any_bytes_give_an_instance_or_an_instance_error(raw, machines):
    assert_instance_or_explained_error(lambda: read(raw, machines=machines).instance)


@settings(max_examples=500)
@given(
    st.fixed_dictionaries(
        {"machines": st.just(2) | JSON_VALUES, "jobs": st.lists(JSON_VALUES)},
        optional=dict.fromkeys(
            ["speeds", "clique_machines", "meta", "version", "name"], JSON_VALUES
        ),
    )
)
def test_any_data_gives_an_instance_or_an_instance_error(data):
    assert_instance_or_explained_error(lambda: Instance.from_dict(data))


@given(st.text())
def test_any_link_gives_an_instance_or_an_instance_error(text):
    assert_instance_or_explained_error(lambda: read_link(text))

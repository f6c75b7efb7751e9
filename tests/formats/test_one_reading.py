"""The same cells mean the same, whatever file they come in; or else a warning says why not."""

import base64
import csv
import io
import json
import warnings
from xml.sax.saxutils import escape

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from cliquesched import Instance, InstanceError, generate, solve
from cliquesched.formats.files import instance_bytes, read_instance
from cliquesched.formats.table.options import ReadOptions
from cliquesched.instances.generators import FAMILIES
from cliquesched.instances.samples import samples
from tests.conftest import CASES
from tests.formats.test_tables import INPUTS, read
from tests.formats.test_workbooks import ods, workbook
from tests.formats.test_writing import oddly_named

BOM = b"\xef\xbb\xbf"


def with_any_line_ends(raw):
    bare = raw.removeprefix(BOM)
    return [mark + bare.replace(b"\n", end) for mark in (b"", BOM) for end in (b"\n", b"\r\n")] + [
        bare.rstrip(b"\n")
    ]


def rows_of(raw):
    return list(csv.reader(io.StringIO(raw.decode("utf-8-sig"))))


def as_ods(rows):
    def cell(text):
        return f'<table:table-cell office:value-type="string"><text:p>{escape(text)}</text:p></table:table-cell>'

    return ods(
        "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    )


def as_xlsx(rows):
    return workbook(
        jobs=[[int(cell) if cell.isdecimal() else cell or None for cell in row] for row in rows]
    )


def outcome(source, machines=None):
    """The jobs and machines, or None for a refusal; and whether it points to another reading."""
    try:
        if isinstance(source, bytes):
            instance, reading = read(source, machines=machines)
            said = " ".join(reading.warnings)
        else:
            with warnings.catch_warnings(action="ignore"):
                instance, said = Instance.from_frame(source, machines=machines), ""
    except InstanceError as error:
        return None, "--no-literal" in str(error)
    return (instance.jobs, instance.machines), "--no-literal" in said


@st.composite
def typed_tables(draw):
    headings = [
        "m1",
        "m2",
        "lathe",
        "cost",
        "start",
        "end",
        "Total",
        "deadline",
        "mill (min)",
        "saw (h)",
        "hours",
        "p",
    ]
    header = [
        "job",
        "clique",
        *draw(st.lists(st.sampled_from(headings), min_size=1, max_size=4, unique=True)),
    ]
    names = draw(
        st.lists(
            st.sampled_from(["a", "b", "c", "é", "Total", "speed", "All", "#"]),
            min_size=1,
            unique=True,
        )
    )
    cliques = st.sampled_from(["", "A", "B", "A B", "–", "-", "NA", "[]", "'-"])
    times = st.lists(
        st.sampled_from(["0", "1", "2", "3", "inf"]),
        min_size=len(header) - 2,
        max_size=len(header) - 2,
    )
    return [header, *([name, draw(cliques), *draw(times)] for name in names)]


@settings(max_examples=400)
@given(typed_tables(), st.sampled_from([None, 2]))
def test_the_same_cells_give_the_same_instance_or_a_warning(rows, machines):
    text = "".join(",".join(row) + "\n" for row in rows).encode()
    sources = [
        *with_any_line_ends(text),
        as_xlsx(rows),
        as_ods(rows),
        pd.DataFrame(rows[1:], columns=rows[0]),
    ]
    outcomes = [outcome(source, machines) for source in sources]
    assert len({meant for meant, points_elsewhere in outcomes if not points_elsewhere}) == 1


@given(oddly_named().filter(lambda instance: "\\n" not in json.dumps(instance.to_dict())))
def test_what_we_save_survives_git_an_editor_and_a_spreadsheet(instance):
    saved = instance_bytes(instance, ".csv")
    expected, rows = outcome(saved), rows_of(saved)
    assert [job.clique for job in expected[0][0]] == [job.clique for job in instance.jobs]
    frame = pd.read_csv(io.BytesIO(saved), dtype=str, keep_default_na=False)
    for source in [*with_any_line_ends(saved), frame, as_ods(rows)]:
        assert outcome(source) == (expected[0], False)
    again = io.BytesIO()
    load_workbook(io.BytesIO(instance_bytes(instance, ".xlsx"))).save(again)
    assert (
        "_x000D_" in json.dumps(instance.to_dict())
        or read_instance(again.getvalue()).instance == instance
    )


def test_an_ordinary_instance_has_no_mark():
    for instance in [
        *samples().values(),
        *(generate(family, seed=seed) for family in FAMILIES for seed in range(5)),
    ]:
        header = rows_of(instance_bytes(instance, ".csv"))[0]
        assert header[:2] + header[-len(instance.machines) :] == [
            "job",
            "clique",
            *instance.machines,
        ]


def test_only_the_column_that_needs_it_has_a_mark():
    jobs = [{"id": name, "clique": "–", "p": [1, 9]} for name in "ab"]
    saved = instance_bytes(
        Instance.from_dict({"machines": ["lathe", "cost"], "jobs": jobs}), ".csv"
    )
    assert rows_of(saved)[0] == ["job", "clique (literal)", "lathe", "p:cost"]


@pytest.mark.parametrize(
    ("name", "ordinary", "as_saved", "cell"),
    [
        ("saved-units.csv", 90, 4, '"lathe (h)"'),
        ("saved-start-end.csv", None, 18, '"start"'),
        ("saved-named-cost.csv", 53, 32, '"cost"'),
        ("saved-speed-row.csv", 26, 28, 'Row 2, "speed"'),
        ("own-crlf-dash.csv", 6, 12, 'Row 2, column "clique"'),
        ("own-crlf-refused.csv", None, 6, 'Row 4, column "clique"'),
    ],
)
def test_bytes_with_two_readings_name_the_cell_and_the_option(name, ordinary, as_saved, cell):
    def cost_and_words(raw, literal=None):
        try:
            instance, reading = read(raw, literal=literal)
        except InstanceError as error:
            return None, str(error)
        return solve(instance).objective, " ".join(reading.warnings)

    as_written = (INPUTS / name).read_bytes().replace(b"\r", b"")
    for raw, cost, option in (
        (as_written, as_saved, "--no-literal"),
        (as_written.replace(b"\n", b"\r\n"), ordinary, "--literal"),
    ):
        found, words = cost_and_words(raw)
        assert (found, cell in words, f"give {option}." in words) == (cost, True, True)
        assert [cost_and_words(raw, literal)[0] for literal in (False, True)] == [
            ordinary,
            as_saved,
        ]


@pytest.mark.parametrize(
    ("name", "machines", "cost"),
    [
        ("saved-en-dash.csv", None, 11),
        ("saved-hours.csv", 2, 3),
        *((f"edited-{part}.xlsx", None, 53) for part in ("dash", "deadline", "owner")),
    ],
)
def test_what_we_cannot_have_saved_gets_the_ordinary_rules(name, machines, cost):
    assert solve(read((INPUTS / name).read_bytes(), machines=machines).instance).objective == cost


def test_a_time_of_0_is_doubted_in_any_file():
    assert (
        "0 was read as a time" in read((INPUTS / "saved-zero.csv").read_bytes()).reading.warnings[0]
    )


def test_tables_that_the_second_release_saved_load_equal():
    """Each line has an instance, and its CSV and XLSX files as that release wrote them."""
    for saved in map(
        json.loads,
        (CASES / "version-1/second-release-tables.jsonl").read_text("utf-8").splitlines(),
    ):
        instance = Instance.from_dict(saved["instance"])
        assert read_instance(saved["csv"].encode(), "saved.csv").instance == instance
        assert read_instance(base64.b64decode(saved["xlsx"])).instance == instance
        edited = saved["csv"].replace("\n", "\r\n").encode()
        assert read_instance(edited, "saved.csv", ReadOptions(literal=True)).instance == instance


@pytest.mark.filterwarnings("ignore")
def test_an_edited_frame_gets_the_ordinary_rules():
    frame = generate("unrelated", jobs=5, machines=2).to_frame().assign(clique="-", deadline=9)
    instance = Instance.from_frame(frame)
    assert (instance.machines, instance.named_cliques) == (("m1", "m2"), ())

"""Test that the same cells mean the same in any kind of file, unless a warning says otherwise."""

import base64
import csv
import io
import json
import warnings
from codecs import BOM_UTF8
from typing import NamedTuple
from xml.sax.saxutils import escape

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from cliquesched import Instance, InstanceError, generate, solve
from cliquesched.formats.files import read_instance, serialize_instance
from cliquesched.formats.table.options import ReadOptions
from cliquesched.instances.families import FAMILIES
from cliquesched.instances.samples import samples
from tests.conftest import CASES
from tests.formats.test_tables import INPUTS, read
from tests.formats.test_workbooks import ods, workbook
from tests.formats.test_writing import oddly_named

# Most of these texts are read otherwise by the ordinary rules than in a table that we saved.
HEADINGS = [
    *("m1", "m2", "lathe", "cost", "start", "end"),
    *("Total", "deadline", "mill (min)", "saw (h)", "hours", "p"),
]
JOB_NAMES = ["a", "b", "c", "é", "Total", "speed", "All", "#"]
CLIQUE_NAMES = ["", "A", "B", "A B", "–", "-", "NA", "[]", "'-"]
TIMES = ["0", "1", "2", "3", "inf"]


def vary_line_ends(raw):
    """Return the file with each kind of line end and byte order mark, and without a final break."""
    content = raw.removeprefix(BOM_UTF8)
    variants = [
        mark + content.replace(b"\n", line_end)
        for mark in (b"", BOM_UTF8)
        for line_end in (b"\n", b"\r\n")
    ]
    return [*variants, content.rstrip(b"\n")]


def parse_csv(raw):
    return list(csv.reader(io.StringIO(raw.decode("utf-8-sig"))))


def write_ods(rows):
    def format_cell(text):
        paragraph = f"<text:p>{escape(text)}</text:p>"
        return f'<table:table-cell office:value-type="string">{paragraph}</table:table-cell>'

    def format_row(row):
        return f"<table:table-row>{''.join(map(format_cell, row))}</table:table-row>"

    return ods("".join(map(format_row, rows)))


def write_xlsx(rows):
    def convert(cell):
        if cell.isdecimal():
            return int(cell)
        return cell or None

    return workbook(jobs=[list(map(convert, row)) for row in rows])


class Outcome(NamedTuple):
    """The result of reading a source. Its jobs and machines are None if it was refused."""

    jobs: tuple | None
    machines: tuple | None
    mentions_other_reading: bool


def read_outcome(source, machines=None):
    """Read a file's bytes or a data frame."""
    message = ""
    try:
        if isinstance(source, bytes):
            instance, reading = read(source, machines=machines)
            message = " ".join(reading.warnings)
        else:
            with warnings.catch_warnings(action="ignore"):
                instance = Instance.from_frame(source, machines=machines)
    except InstanceError as error:
        return Outcome(None, None, "--no-literal" in str(error))
    return Outcome(instance.jobs, instance.machines, "--no-literal" in message)


@st.composite
def typed_tables(draw):
    """Draw the rows of a table that somebody typed under the header of a saved table."""
    headings = draw(st.lists(st.sampled_from(HEADINGS), min_size=1, max_size=4, unique=True))
    rows = [["job", "clique", *headings]]
    for name in draw(st.lists(st.sampled_from(JOB_NAMES), min_size=1, unique=True)):
        clique = draw(st.sampled_from(CLIQUE_NAMES))
        times = [draw(st.sampled_from(TIMES)) for _ in headings]
        rows.append([name, clique, *times])
    return rows


@settings(max_examples=400)
@given(typed_tables(), st.sampled_from([None, 2]))
def test_the_same_cells_give_the_same_instance_or_a_warning(rows, machines):
    text = "".join(",".join(row) + "\n" for row in rows).encode()
    frame = pd.DataFrame(rows[1:], columns=rows[0])
    sources = [*vary_line_ends(text), write_xlsx(rows), write_ods(rows), frame]
    outcomes = {read_outcome(source, machines) for source in sources}
    unqualified = [outcome for outcome in outcomes if not outcome.mentions_other_reading]
    assert len(unqualified) == 1


@given(oddly_named().filter(lambda instance: "\\n" not in json.dumps(instance.to_dict())))
def test_what_we_save_survives_git_an_editor_and_a_spreadsheet(instance):
    saved = serialize_instance(instance, ".csv")
    expected = read_outcome(saved)._replace(mentions_other_reading=False)
    assert [job.clique for job in expected.jobs] == [job.clique for job in instance.jobs]
    frame = pd.read_csv(io.BytesIO(saved), dtype=str, keep_default_na=False)
    for source in [*vary_line_ends(saved), frame, write_ods(parse_csv(saved))]:
        assert read_outcome(source) == expected

    # A name with this text is exempt, because XLSX uses it as the escape for a carriage return.
    if "_x000D_" not in json.dumps(instance.to_dict()):
        resaved = io.BytesIO()
        load_workbook(io.BytesIO(serialize_instance(instance, ".xlsx"))).save(resaved)
        assert read_instance(resaved.getvalue()).instance == instance


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_empty_list_is_told_from_a_machine_that_is_called_so(suffix):
    jobs = [{"id": "a", "p": 1, "machines": []}, {"id": "b", "p": 2}]
    instance = Instance.from_dict({"machines": ["[]", "m2"], "jobs": jobs})
    saved = read_instance(serialize_instance(instance, suffix)).instance
    assert [any(row) for row in saved.arrays.allowed.tolist()] == [False, True]


def test_an_ordinary_instance_has_no_mark():
    generated = [generate(family, seed=seed) for family in FAMILIES for seed in range(5)]
    for instance in [*samples().values(), *generated]:
        header = parse_csv(serialize_instance(instance, ".csv"))[0]
        assert header[:2] == ["job", "clique"]
        assert header[-len(instance.machines) :] == list(instance.machines)


def test_only_the_column_that_needs_it_has_a_mark():
    jobs = [{"id": name, "clique": "–", "p": [1, 9]} for name in "ab"]
    instance = Instance.from_dict({"machines": ["lathe", "cost"], "jobs": jobs})
    header = parse_csv(serialize_instance(instance, ".csv"))[0]
    assert header == ["job", "clique (literal)", "lathe", "p:cost"]


@pytest.mark.parametrize(
    ("name", "ordinary_cost", "saved_cost", "cell"),
    [
        ("saved-units.csv", 90, 4, '"lathe (h)"'),
        ("saved-start-end.csv", None, 18, '"start"'),
        ("saved-named-cost.csv", 53, 32, '"cost"'),
        ("saved-speed-row.csv", 26, 28, 'Row 2, "speed"'),
        ("own-crlf-dash.csv", 6, 12, 'Row 2, column "clique"'),
        ("own-crlf-refused.csv", None, 6, 'Row 4, column "clique"'),
    ],
)
def test_two_readings_name_the_cell_and_the_option(name, ordinary_cost, saved_cost, cell):
    def read_and_solve(raw, literal=None):
        """Return the optimal cost and the warnings, or None and the error message."""
        try:
            instance, reading = read(raw, literal=literal)
        except InstanceError as error:
            return None, str(error)
        return solve(instance).objective, " ".join(reading.warnings)

    as_saved = (INPUTS / name).read_bytes().replace(b"\r", b"")
    as_edited = as_saved.replace(b"\n", b"\r\n")
    cases = [(as_saved, saved_cost, "--no-literal"), (as_edited, ordinary_cost, "--literal")]
    for raw, expected_cost, option in cases:
        cost, message = read_and_solve(raw)
        assert cost == expected_cost
        assert cell in message
        assert f"give {option}." in message
        assert read_and_solve(raw, literal=False)[0] == ordinary_cost
        assert read_and_solve(raw, literal=True)[0] == saved_cost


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


def test_a_time_of_0_gets_a_warning_even_in_a_saved_table():
    reading = read((INPUTS / "saved-zero.csv").read_bytes()).reading
    assert "0 was read as a time" in reading.warnings[0]


def test_tables_that_the_second_release_saved_load_equal():
    """Each line has an instance, and its CSV and XLSX files as that release wrote them."""
    lines = (CASES / "version-1/second-release-tables.jsonl").read_text("utf-8").splitlines()
    for saved in map(json.loads, lines):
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

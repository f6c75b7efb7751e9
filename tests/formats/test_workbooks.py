"""These tests read XLSX, ODS and XLS files with hidden parts, sums and uncalculated formulas."""

import datetime
import io
import re
import zipfile

import pytest
from openpyxl import Workbook

from cliquesched import InstanceError
from tests.conftest import CASES
from tests.formats.test_tables import MATRIX, read, times

WORKBOOKS = CASES / "workbooks"


def workbook(change=lambda book: None, **sheets):
    """Return an XLSX file with the rows of each sheet. `change` may edit the book first."""
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def ods(rows):
    """Return an ODS file of one sheet, whose rows are given as XML."""
    namespaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    table = f'<table:table table:name="S">{rows}</table:table>'
    body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
    out = io.BytesIO()
    with zipfile.ZipFile(WORKBOOKS / "shop.ods") as source, zipfile.ZipFile(out, "w") as archive:
        for name in ("mimetype", "META-INF/manifest.xml"):
            archive.writestr(name, source.read(name))
        archive.writestr(
            "content.xml", f"<office:document-content {namespaces}>{body}</office:document-content>"
        )
    return out.getvalue()


@pytest.mark.parametrize("suffix", ["xlsx", "ods", "xls"])
def test_one_workbook_reads_the_same_in_each_format(suffix):
    """The file has a title, a merged clique, time cells, a formula, a hidden row and a sum row.

    Its weights are on a second sheet.
    """
    instance, reading = read((WORKBOOKS / f"shop.{suffix}").read_bytes())
    assert [job[:4] for job in instance.jobs] == [
        ("a", (90, 45), "K", 2),
        ("b", (30, 60), "K", 1),
        ("c", (1560, 15), None, 3),
    ]
    assert re.search(
        "Row 7 was left out.*Row 6 is hidden.*converted to minutes", " ".join(reading.warnings)
    )


@pytest.mark.parametrize("suffix", ["xlsx", "ods", "xls"])
def test_an_error_value_is_not_a_blank(suffix):
    with pytest.raises(InstanceError, match=r'cell C2 .* holds the error "#DIV/0!"'):
        read((WORKBOOKS / f"error.{suffix}").read_bytes())


def test_an_ods_formula_that_was_never_calculated_is_refused():
    def text_cell(value):
        paragraph = f"<text:p>{value}</text:p>"
        return f'<table:table-cell office:value-type="string">{paragraph}</table:table-cell>'

    header = text_cell("job") + text_cell("m1") + text_cell("m2")
    job = text_cell("a") + text_cell(4) + '<table:table-cell table:formula="of:=[.B2]*2"/>'
    rows = "".join(f"<table:table-row>{cells}</table:table-row>" for cells in (header, job))
    with pytest.raises(InstanceError, match=r'"=B2\*2" in cell C2 .* never calculated'):
        read(ods(rows))


JOBS = [["job", "m1", "m2"], *([name, *row] for name, row in zip("abc", MATRIX, strict=True))]


def test_sums_that_were_never_calculated_are_left_out_all_the_same():
    rows = [[*JOBS[0], "Total"]]
    for number, job in enumerate(JOBS[1:], start=2):
        rows.append([*job, f"=SUM(B{number}:C{number})"])
    instance, reading = read(workbook(jobs=[*rows, ["All", "=SUM(B2:B4)", "=SUM(C2:C4)"]]))
    assert times(instance) == MATRIX
    assert len(reading.warnings) == 2


def test_weights_and_times_on_two_sheets_with_machines_as_rows():
    weights = [["Job", "Weights"], [3, 9], [1, 5], [2, 7]]
    raw = workbook(Weights=weights, Times=[["Machine\\Job", 1, 2, 3], [1, 4, 3, 7], [2, 2, 5, 6]])
    instance, reading = read(raw)
    assert times(instance) == MATRIX
    assert [job.weight for job in instance.jobs] == [5, 7, 9]
    assert reading.warnings == []
    assert {job.weight for job in read(raw, skip_sheets=["Weights"]).instance.jobs} == {1}


@pytest.mark.parametrize(
    ("side", "message"),
    [
        ([["job", "weight"], ["a", 1], ["b", 2]], "has 2 jobs, and the table of times 3"),
        ([["job", "weight"], ["a", 1], ["b", 2], ["z", 3]], 'no row for the job "c"'),
        (
            [["job", "weight"], ["a", 1], ["b", "heavy"], ["c", 3]],
            'sheet "more", row 3, column "weight"',
        ),
    ],
)
def test_a_sheet_of_weights_must_match_the_jobs(side, message):
    with pytest.raises(InstanceError, match=message):
        read(workbook(jobs=JOBS, more=side))


def test_hidden_and_unused_parts_get_a_warning():
    def hide(book):
        book["jobs"].column_dimensions["C"].hidden = True
        book["old"].sheet_state = "hidden"

    reading = read(workbook(hide, jobs=JOBS, old=JOBS, scratch=[[1, 2]])).reading
    assert re.search(
        '"old" has numbers.*"scratch" has numbers.*"m2" is hidden', " ".join(reading.warnings)
    )


def test_a_date_is_not_a_duration():
    with pytest.raises(InstanceError, match="2024-03-01"):
        read(workbook(jobs=[["job", "p"], ["a", datetime.datetime(2024, 3, 1)]]), machines=1)


def test_an_ods_file_with_a_password_is_refused_with_the_reason():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr(
            "META-INF/manifest.xml", "<manifest:file-entry><manifest:encryption-data/>"
        )
        archive.writestr("content.xml", bytes(range(200)))
    with pytest.raises(InstanceError, match="has a password"):
        read(out.getvalue())

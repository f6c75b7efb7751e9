"""Test that totals, headings, footers and side lists are found by structure, in any language."""

import io
import itertools
import string
from collections import Counter

import pandas as pd
import pytest

from cliquesched import Instance, InstanceError, solve
from cliquesched.formats.files import open_file, read_instance, serialize_instance
from cliquesched.formats.formulas.reader import read_formula
from cliquesched.formats.json_format import parse_json
from cliquesched.formats.table.options import ReadOptions
from tests.conftest import CASES
from tests.formats.random_tables import DECORATIONS, TIMES, clean_outcome, decorated_outcome
from tests.formats.test_tables import read, times

TABLES = CASES / "tables"
HEADER = "job,clique,duration / "
JOBS = "Snoeien,bed,4 / Wieden,bed,6 / Maaien,gras,9 / Harken,gras,3 / Vijver schoon,water,5"


def assert_warning_contains(reading, text):
    """Assert that the warnings contain the text, or that there are none if it is None."""
    if text is None:
        assert reading.warnings == []
    else:
        assert text in " ".join(reading.warnings)


@pytest.mark.parametrize(
    ("name", "machines", "cost", "job_count", "warning"),
    [
        ("group-headings-with-subtotals.csv", 2, 46, 6, "Row 6 was left out"),
        ("group-headings-with-subtotals.xlsx", 2, 46, 6, "Row 2 was left out"),
        ("rounded-total-under-unknown-name.csv", 2, 21.5, 5, "within rounding"),
        ("footer-page-number.csv", 2, 42, 5, "--keep 7"),
        ("footer-year.csv", 2, 42, 5, "looks like a year"),
        ("footer-exported-on.csv", 2, 42, 5, "looks like a date"),
        ("side-list-taken-as-weights.csv", 2, 20, 4, 'column 5 ("weight") was left out'),
        ("side-list-taken-as-machines.csv", 2, 23, 4, 'column 5 ("Machines") was left out'),
        ("legend-taken-as-a-machine.csv", None, 29, 4, '7 ("Staff") was left out'),
        ("pivot-two-levels-each-way.xlsx", None, 14, 4, None),
        ("pivot-with-list-of-values.xlsx", None, 14, 4, None),
        ("json-in-markdown-fence.json", None, 12, 3, None),
        ("json-with-leading-comment.json", None, 12, 3, "comment in line 1"),
        ("json-with-line-comment.json", None, 12, 3, "comment in line 4"),
    ],
)
def test_example_files_give_the_right_jobs_and_warnings(name, machines, cost, job_count, warning):
    instance, reading = read_instance((TABLES / name).read_bytes(), name, ReadOptions(machines))
    assert (solve(instance).objective, len(instance.jobs)) == (cost, job_count)
    assert_warning_contains(reading, warning)


@pytest.mark.parametrize(
    ("body", "left_out"),
    [
        (JOBS + " / Pagina,,2", [7]),
        (JOBS + " / Tuinen BV,,2026", [7]),
        (JOBS + " / Stand,,46095", [7]),
        (JOBS + " / ,,27", [7]),
        (JOBS + " / Yhteensä,,27 / Keskiarvo,,5.4", [7, 8]),
        (JOBS + " / Alles,,27 /  / Gedrukt,,14-03-2026 / Page 1 of 2,,", [7, 9, 10]),
        ("a,K,3 / b,K,5 / Väli,K,8 / c,L,7 / d,L,2 / e,L,6 / Väli,L,15", [4, 8]),
        ("a,K,3 / b,K,5 / K yht,,8 / c,L,7 / L yht,,7 / d,M,2 / e,M,6 / M yht,,8", [4, 6, 9]),
        ("Nord,,12 / a,K,3 / b,K,5 / c,K,4 / Syd,,15 / d,L,7 / e,L,8 / Alt,,27", [2, 6, 9]),
        ("a,K,3 / b,K,5 / c,K,4 / S1,,12 / x,M,7 / d,L,7 / e,L,2 / f,L,6 / S2,,15", [5, 10]),
        ("a,K,1.33 / b,K,2.33 / c,L,4.33 / d,L,0.67 / e,,1.33 / Alles,,10.00", [7]),
        ("a,K,1:30 / b,K,0:45 / c,L,2:10 / d,L,0:20 / Alles,,4:45", [6]),
        ("Bakery,, / a,K,3 / b,K,5 / Dairy,, / c,L,2 / d,L,6", [2, 5]),
        (",K, / a,K,3 / b,K,5 / ,L, / c,L,2 / d,L,6", [2, 5]),
        ("K,,2 / a,K,3 / b,K,5 / L,,2 / c,L,2 / d,L,6", [2, 5]),
        ("1,,8 / 1.1,K,3 / 1.2,K,5 / 2,,4 / 2.1,L,7 / 2.2,L,2", [2, 5]),
    ],
)
def test_strong_evidence_leaves_a_row_out_unless_it_is_kept(body, left_out):
    reading = read(HEADER + body, machines=2).reading
    assert sorted(reading.table.left_out) == left_out
    assert all(f"give --keep {number}." in " ".join(reading.warnings) for number in left_out)
    raw = (HEADER + body).replace(" / ", "\n").encode()
    kept = open_file(raw, "", ReadOptions(2, keep=left_out)).reading
    assert kept.table.left_out == {}


@pytest.mark.parametrize(
    ("body", "number"),
    [
        (JOBS + " /  / Rapport,,7", 8),
        (JOBS + " / Afgedrukt,,2", 7),
        (JOBS + " / Totaal,alle,27", 7),
        ("a,K,120 / b,K,245 / c,,365 / d,L,20 / e,L,61", 4),
    ],
)
def test_weak_evidence_keeps_a_row_and_names_the_option(body, number):
    reading = read(HEADER + body, machines=2).reading
    (warning,) = reading.warnings
    assert reading.table.left_out == {}
    assert warning.startswith(f"Row {number} was read as a job")
    assert warning.endswith(f"--skip {number}.")
    for option in ("skip", "keep"):
        assert read(HEADER + body, machines=2, **{option: [number]}).reading.warnings == []


@pytest.mark.parametrize(
    "body",
    [
        "a,K,3 / b,K,5 / c,K,8 / d,L,2 / e,L,6",
        "a,K,3 / b,K,5 / c,,8",
        "a,K,1 / b,K,1 / c,L,2 / d,L,4 / e,,8",
        "a,K,1990 / b,K,2011 / c,L,2003 / d,,2026",
        JOBS + " / Rapport,,7",
        JOBS + " / Omspitten,gras,2026",
    ],
)
def test_jobs_that_resemble_totals_or_footers_stay_without_a_warning(body):
    reading = read(HEADER + body, machines=2).reading
    assert (reading.table.left_out, reading.warnings) == ({}, [])


def test_a_pattern_that_every_clique_repeats_is_not_an_outline():
    rows = []
    for index in range(90):
        # The names form no series, and every clique has the times 1, 2 and 3 = 1 + 2.
        name = f"{string.ascii_lowercase[index % 26]}x{index}y"
        rows.append(f"{name},K{index // 3},{index % 3 + 1}")
    assert len(read(HEADER + " / ".join(rows), machines=3).instance.jobs) == 90


@pytest.mark.parametrize("text", ["job,p / a,3 / b, / c,7", "job,p / a, / b, / c,7"])
def test_a_forgotten_time_is_an_error_and_not_a_heading(text):
    with pytest.raises(InstanceError, match="processing time is missing"):
        read(text, machines=2)


@pytest.mark.parametrize(
    ("body", "left_out"),
    [
        ("a,K,3,4 / b,K,5,1 / # my notes", [4]),
        ("Bakery / a,K,3,4 / b,K,5,1", [2]),
    ],
)
def test_a_row_of_one_cell_is_left_out_under_the_header_of_a_saved_table(body, left_out):
    instance, reading = read("job,clique,m1,m2 / " + body)
    assert times(instance) == [(3, 4), (5, 1)]
    assert list(reading.table.left_out) == left_out


def test_a_total_is_found_where_jobs_are_columns():
    text = "job,a,b,c,d,Kaikki / clique,K,K,L,L, / p,4,6,9,3,22"
    assert times(read(text, machines=2).instance) == [4, 6, 9, 3]


@pytest.mark.parametrize(
    ("text", "weights", "warning"),
    [
        ("job,p,,weight / a,3,,1 / b,4,,2 / c,9,,2", [1, 2, 2], None),
        ("job,p,,weight / a,3,,1 / b,4,,2 / c,9,,2 / Total,16,,", [1, 2, 2], "Row 5"),
        ("job,p,,weight / a,3,,5 / b,4,, / c,9,,2", [5, 1, 2], "--role 4=ignore"),
        ("job,p,,weight / a,3,,5 / b,4,,2 / c,9,,", [1, 1, 1], "ends before the jobs"),
        ("job,p,,weight / a,3,,5 / b,4,,2 / c,9,,2 / ,,,7", [1, 1, 1], "cells in row 5"),
        ("weight,,job,p / 5,,a,3 / 2,,b,4 / ,,c,9", [1, 1, 1], "column 1"),
        ("job,p,, / a,3,, / b,4,,weight / c,9,,12", [1, 1, 1], "no heading"),
        ("job,,p / a,,3 / b,,4 / c,,9", [1, 1, 1], None),
    ],
)
def test_a_column_beyond_an_empty_one_is_read_only_if_it_lines_up(text, weights, warning):
    instance, reading = read(text, machines=2)
    assert times(instance) == [3, 4, 9]
    assert [job.weight for job in instance.jobs] == weights
    assert_warning_contains(reading, warning)


def test_a_spacer_between_machines_separates_nothing():
    assert times(read("job,M1,,M2 / a,3,,1 / b,4,,2 / c,9,,").instance)[2] == (9, None)


def test_a_separate_list_is_shown_in_the_reading_and_can_be_given_a_role():
    raw = (TABLES / "side-list-taken-as-weights.csv").read_bytes()
    for roles in ({}, {"weight": "ignore"}):
        last = read(raw, machines=2, roles=roles).reading.table.columns[-1]
        assert (last.heading, last.role, last.cells) == ("weight", "ignore", ["1", "5", "10", ""])
    for name in (5, "5", "weight"):
        assert solve(read(raw, machines=2, roles={name: "weight"}).instance).objective == 55


def build_instance(jobs):
    records = [{"id": name, "clique": clique, "p": p} for name, clique, p in jobs]
    return Instance.from_dict({"machines": 2, "jobs": records})


# These are real jobs, though they look like two groups under their subtotals, and a footer.
SUBTOTAL_LIKE = [
    ("Bakery", None, 12),
    ("Knead dough", "oven", 3),
    ("Bake rolls", "oven", 5),
    ("Glaze buns", "bench", 4),
    ("Dairy", None, 15),
    ("Churn butter", "vat", 7),
    ("Press curd", "vat", 2),
    ("Wax rinds", "bench", 6),
    ("Page", None, 1),
]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_jobs_that_look_like_an_outline_survive_saving(suffix):
    instance = build_instance(SUBTOTAL_LIKE)
    loaded, reading = read_instance(serialize_instance(instance, suffix))
    assert (loaded.jobs, reading.warnings) == (instance.jobs, [])


@pytest.mark.parametrize(
    ("name", "job_count", "warning"),
    [
        # Only the text of an outline could also have been typed, and then means something else.
        ("outline.csv", len(SUBTOTAL_LIKE), "--no-literal"),
        ("outline.xlsx", len(SUBTOTAL_LIKE), None),
        ("weak-sum.csv", 5, None),
    ],
)
def test_tables_that_the_release_saved_keep_every_job(name, job_count, warning):
    instance, reading = read_instance((TABLES / "saved-by-0.1.0" / name).read_bytes())
    assert len(instance.jobs) == job_count
    assert_warning_contains(reading, warning)


@pytest.mark.parametrize("decoration", DECORATIONS)
def test_a_decorated_table_gives_the_clean_instance_or_names_the_row(decoration):
    outcomes = Counter(
        decorated_outcome(seed, distribution, decoration, as_workbook=seed % 10 == 0)
        for distribution in ("1 to 20", "1 to 100", "one decimal")
        for seed in range(20)
    )
    assert outcomes["silent"] == 0
    assert outcomes["same"] >= 0.8 * outcomes.total()


def test_clean_tables_lose_no_job_and_seldom_get_a_warning():
    outcomes = Counter(
        clean_outcome(seed, distribution) for distribution in TIMES for seed in range(150)
    )
    assert outcomes["dropped"] == 0
    assert outcomes["warned"] < 0.01 * outcomes.total()


KILN_JOBS = [("clay", "Fire"), ("clay", "Throw"), ("glass", "Blow"), ("glass", "Cut")]
KILN_MACHINES = [("East", "Kiln 1"), ("East", "Kiln 2"), ("West", "Kiln 3")]
KILNS = pd.DataFrame(
    [(*job, *machine) for job, machine in itertools.product(KILN_JOBS, KILN_MACHINES)],
    columns=["clique", "job", "hall", "machine"],
).assign(time=[9, 4, 6, 5, 8, 2, 4, 6, 5, 3, 2, 7])


@pytest.mark.parametrize("writer", ["to_csv", "to_excel"])
@pytest.mark.parametrize("margins", [False, True])
@pytest.mark.parametrize("values", ["time", ["time"]], ids=str)
@pytest.mark.parametrize("jobs_are_rows", [True, False])
def test_pivot_tables_with_two_levels_each_way(jobs_are_rows, values, margins, writer):
    levels = [["clique", "job"], ["hall", "machine"]]
    index, columns = levels if jobs_are_rows else reversed(levels)
    file = io.BytesIO()
    getattr(KILNS.pivot_table(values, index, columns, margins=margins), writer)(file)
    instance = read(file.getvalue()).instance
    assert times(instance) == [(9, 4, 6), (5, 8, 2), (4, 6, 5), (3, 2, 7)]
    assert [job.clique for job in instance.jobs] == ["clay", "clay", "glass", "glass"]
    assert instance.machines == ("East Kiln 1", "East Kiln 2", "West Kiln 3")


def test_comments_are_left_out_of_json_but_not_out_of_its_strings():
    text = '/* a\n b */ {"name": "http://x /* y */", "machines": 1, "jobs": [{"p": 1}]} // end'
    assert read(text.encode()).instance.name == "http://x /* y */"
    with pytest.raises(InstanceError, match="line 2, column 11"):
        read(text.replace('"name"', "   name").encode())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("```json\n{}\n```", "Markdown code block"),
        ('{"a": 1 // one\n}', "no comments"),
        ('{"a": 1 # one\n}', "no comments"),
        ('{"a": [1, 2, ]}', "no comma after the last item"),
        ("{'a': 1}", "double quotation marks"),
        ('{"a": None}', "null, true and false"),
    ],
)
def test_the_cause_of_invalid_json_is_named(text, cause):
    with pytest.raises(InstanceError, match=cause):
        parse_json(text)


@pytest.mark.parametrize(
    "source", [(TABLES / "dimacs-with-xor-clause.cnf").read_bytes(), "\n\n\nx -1 2 0"]
)
def test_xor_clauses_are_refused_by_name(source):
    with pytest.raises(InstanceError, match=r"line 4: .* is an XOR clause"):
        read_formula(source)

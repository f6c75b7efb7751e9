"""These tests check that saved files and links load back equal, and are safe to open."""

import base64
import csv
import io
import json
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from cliquesched import Instance, load, save, solve
from cliquesched.formats.files import read_instance, serialize_instance, serialize_result
from cliquesched.formats.link import encode_link, read_link
from cliquesched.formats.table_export import list_csv_losses
from cliquesched.instances.samples import samples
from cliquesched.model.validation import to_name
from tests import oracle
from tests.conftest import CASES
from tests.hostile import hostile_instance
from tests.strategies import ANYTHING

TRICKY_NAMES = [
    "weight",
    "p",
    "Notes",
    "#",
    "w",
    "p:x",
    "a b",
    "a,b",
    "a;b",
    '"q"',
    "'",
    "'=1",
    "=1",
    "-",
    "007",
    "1.0",
    "NA",
    "[]",
    '["a"]',
    "a\nb",
    "wieght",
    "x",
    "X",
    "Total",
    "Summe",
    "deadline",
    "start",
    "all",
    "Server A",
    "Dauer",
    "_x000D_",
]
PRINTABLE_TEXT = st.text(st.characters(exclude_categories=["C"]), min_size=1, max_size=6)
NAMES = st.sampled_from(TRICKY_NAMES) | PRINTABLE_TEXT.filter(str.strip)


@st.composite
def oddly_named(draw):
    """Draw a small instance whose machines, cliques and jobs have names that invite misreading."""
    data = draw(ANYTHING)
    # The first four names are for machines, the next three for cliques and the rest for jobs.
    names = draw(st.lists(NAMES.map(to_name), min_size=13, max_size=13, unique=True))
    machine_names = dict(zip(oracle.machine_names(data), names, strict=False))
    clique_names = dict(zip("abc", names[4:], strict=False))
    for job, name in zip(data["jobs"], names[7:], strict=False):
        job.update(id=name, clique=clique_names.get(job["clique"]))
        if "machines" in job:
            job["machines"] = [machine_names[machine] for machine in job["machines"]]
    clique_machines = {}
    for clique, machines in data.get("clique_machines", {}).items():
        clique_machines[clique_names[clique]] = [machine_names[machine] for machine in machines]
    renamed_parts = {"machines": list(machine_names.values()), "clique_machines": clique_machines}
    return Instance.from_dict(data | renamed_parts)


@given(oddly_named())
def test_files_and_links_load_back_equal(instance):
    assert read_link(encode_link(instance)) == instance
    for suffix in (".json", ".xlsx"):
        assert read_instance(serialize_instance(instance, suffix)).instance == instance
    from_csv = read_instance(serialize_instance(instance, ".csv")).instance
    if not list_csv_losses(instance):
        assert from_csv == instance
    assert from_csv.machines == instance.machines
    assert [job.id for job in from_csv.jobs] == [job.id for job in instance.jobs]
    assert solve(from_csv, "brute-force").objective == solve(instance, "brute-force").objective


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
def test_exact_numbers_long_text_and_meta_survive_saving(suffix, tmp_path):
    times = ["1/3", "0.123456789012345678901", 10**18 - 1, 1.234]
    data = {
        "machines": 2,
        "speeds": [1, "2/3"],
        "jobs": [{"p": p} for p in times],
        "description": "long " * 9000,
    }
    instance = Instance.from_dict(data | {"meta": {"a": [1, 2.5, None, {"b": "ü"}]}})
    save(instance, tmp_path / f"saved{suffix}")
    assert load(tmp_path / f"saved{suffix}") == instance
    assert instance.jobs[0].p == Fraction(1, 3)


def test_csv_says_what_it_cannot_hold(tmp_path):
    with pytest.warns(UserWarning, match="cannot hold the description and the speeds"):
        save(samples()["fast-and-slow-machines"], tmp_path / "table.csv")


def test_version_1_files_and_links_stay_readable():
    """These files are frozen. Whatever changes, they must open as this instance."""
    folder = CASES / "version-1"
    expected = Instance.from_dict(
        {
            "name": "saved",
            "machines": ["big box", "weight"],
            "jobs": [
                {"id": "=a", "clique": "é", "p": [2.5, None]},
                {"id": "007", "p": "1/3", "weight": 2, "machines": ["big box"]},
            ],
        }
    )
    for suffix in ("json", "csv", "xlsx"):
        assert load(folder / f"saved.{suffix}") == expected
    assert read_link((folder / "link.txt").read_text().strip()) == expected


def test_spreadsheets_get_no_formulas():
    instance = hostile_instance()
    for content in (
        serialize_instance(instance, ".csv"),
        serialize_result(solve(instance), ".csv"),
    ):
        rows = csv.reader(io.StringIO(content.decode("utf-8-sig")))
        cells = [cell for row in rows for cell in row]
        assert "'=SUM(A1)" in cells
        assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]
    book = load_workbook(io.BytesIO(serialize_instance(instance, ".xlsx")))
    first_job = book["jobs"]["A2"]
    assert first_job.value == "=SUM(A1)"
    assert first_job.data_type == "s"


def test_tables_that_version_1_saved_with_hostile_names_load_equal():
    """Each line has an instance, and its CSV and XLSX files as the first release wrote them."""
    lines = (CASES / "version-1/hostile-names.jsonl").read_text(encoding="utf-8").splitlines()
    for saved in map(json.loads, lines):
        instance = Instance.from_dict(saved["instance"])
        assert read_instance(saved["csv"].encode(), "saved.csv").instance == instance
        if "xlsx" in saved:
            assert read_instance(base64.b64decode(saved["xlsx"])).instance == instance


def test_a_machine_and_a_job_that_really_are_sums_survive_saving():
    rows = {"a": [1, 2, 3], "b": [2, 5, 7], "c": [1, 1, 2], "Summe": [4, 8, 12]}
    for machines in (["m1", "m2", "Total"], ["m1", "m2", "m3"], ["m1", "m2", "deadline"]):
        instance = Instance.from_dict(
            {"machines": machines, "jobs": [{"id": name, "p": p} for name, p in rows.items()]}
        )
        assert read_instance(serialize_instance(instance, ".csv")).instance == instance

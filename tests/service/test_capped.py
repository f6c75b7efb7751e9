"""No file costs more than its allowance, and the next file does not notice."""

import json
import os
import sys

import pytest

from cliquesched import InstanceError
from cliquesched.exercises.marks import mark_files
from cliquesched.exercises.sheet import Sheet
from cliquesched.model import limits
from cliquesched.model.errors import ResourceError
from cliquesched.service import capped as module
from cliquesched.service.capped import run_capped
from tests.heavy import FAR_ROW, HEAVY_LECTURES, HEAVY_TABLES


def evaluate_capped(source):
    """`eval` is a reader that the other process can import, and that misbehaves in any way."""
    return run_capped(eval, source.encode(), {})


@pytest.mark.parametrize(
    ("source", "words"),
    [
        pytest.param(
            "bytearray(10**9)",
            "over 600 MB",
            marks=pytest.mark.skipif(sys.platform != "linux", reason="no cap"),
        ),
        ("sum(range(10**12))", "over 2.0 s"),
        ("bytes(40_000_000)", "over 30 MB once it is read"),
    ],
)
def test_a_reader_that_passes_a_cap_is_refused_and_the_next_one_works(source, words):
    with pytest.raises(InstanceError, match=words):
        evaluate_capped(source)
    assert evaluate_capped("__import__('os').getpid()") != os.getpid()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signals")
@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("__import__('os').abort()", "crashed (SIGABRT)"),
        ("__import__('signal').raise_signal(15)", "was stopped from outside (SIGTERM)"),
        ("__import__('os')._exit(3)", "ended with status 3"),
    ],
)
def test_another_death_of_the_reader_is_not_blamed_on_the_file(source, words):
    with pytest.raises(ResourceError) as raised:
        evaluate_capped(source)
    assert words in str(raised.value)
    assert "memory" not in str(raised.value)
    assert isinstance(raised.value, InstanceError)
    assert evaluate_capped("1 + 1") == 2


def test_an_internal_error_of_the_reader_keeps_its_traceback():
    with pytest.raises(ZeroDivisionError) as raised:
        evaluate_capped("1 / 0")
    assert "_read_under_limits" in raised.value.__notes__[0]


def test_the_clock_holds_where_a_reader_uses_no_processor_time(monkeypatch):
    monkeypatch.setattr(module.Allowance, "clock_seconds", 0.5)
    with pytest.raises(InstanceError, match=r"over 2\.0 s"):
        evaluate_capped("__import__('time').sleep(100)")


def test_a_process_serves_the_next_file_too():
    assert len({evaluate_capped("__import__('os').getpid()") for _ in range(3)}) == 1


@pytest.mark.parametrize("name", HEAVY_TABLES)
def test_a_heavy_workbook_is_refused_by_a_count(name, cli, tmp_path):
    (tmp_path / "heavy").write_bytes(HEAVY_TABLES[name]())
    status, _, err = cli("solve", tmp_path / "heavy")
    counted = "sheets" if name == "many sheets" else "cells in the workbook"
    assert status == 2
    assert err.startswith(f"error: Too many {counted}:")


def test_a_far_row_is_read(cli, tmp_path):
    (tmp_path / "far.ods").write_bytes(FAR_ROW)
    _, out, _ = cli("solve", tmp_path / "far.ods", "--json")
    assert json.loads(out)["objective"] == 4


# Each heavy lecture has its exit status, and the words that name the limit that stops it.
LECTURE_OUTCOMES = {
    "nested macros": (0, "Its macros expand past the limit of 20,000 tokens"),
    "ragged tables": (2, "which is the limit for a file of its size"),
    "a link, reused": (2, "Too many characters in the lecture's links"),
    "unclosed dollars": (2, "which is the limit for a file of its size"),
}


@pytest.mark.parametrize("name", HEAVY_LECTURES)
def test_a_heavy_lecture_meets_a_limit(name, cli, tmp_path):
    (tmp_path / "heavy.md").write_bytes(HEAVY_LECTURES[name]())
    status, _, err = cli("publish", tmp_path / "heavy.md", "--output", tmp_path / "site")
    expected_status, words = LECTURE_OUTCOMES[name]
    assert status == expected_status
    assert words in err


def test_files_that_share_a_seed_name_a_few_of_the_others():
    rows = mark_files(
        (f"{number}.json", Sheet("one").to_bytes()) for number in range(limits.MAX_ARCHIVE_FILES)
    )
    assert rows[1]["details"] == ["The same seed as 0.json, 2.json and 19,997 more."]


def test_an_answers_file_that_is_too_large_is_told_so():
    (row,) = mark_files([("large.json", Sheet("one").to_bytes() + b" " * 100_000)])
    assert "Too many bytes for an answers file" in row["details"][0]

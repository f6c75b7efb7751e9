"""These tests check what happens to input that passes a size limit."""

import base64
import bz2
import gzip
import lzma
import os
import re
import subprocess
import sys
import zlib

import pytest

from cliquesched import InstanceError, generate
from cliquesched.algorithms import run
from cliquesched.algorithms.solve import solve_with_steps
from cliquesched.drawing.theme import MAX_BARS
from cliquesched.figures.charts.gantt import plot_gantt
from cliquesched.formats import link
from cliquesched.formats.formulas.reader import read_formula
from cliquesched.formats.packed import read_archive
from cliquesched.model import limits
from tests.formats.test_answers import zip_files
from tests.oversized import OVERSIZED

# This program runs the command line with at most 800 MB of memory.
RUN_WITH_MEMORY_LIMIT = (
    "import resource, sys; from cliquesched.cli import main; "
    "resource.setrlimit(resource.RLIMIT_DATA, (800 * 2**20,) * 2); sys.exit(main(sys.argv[1:]))"
)


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux to cap memory")
@pytest.mark.parametrize("name", OVERSIZED)
def test_a_file_past_a_limit_is_refused_in_800_mb(name, tmp_path):
    make_file, message = OVERSIZED[name]
    (tmp_path / "input").write_bytes(make_file())
    command = [sys.executable, "-c", RUN_WITH_MEMORY_LIMIT, "solve", tmp_path / "input"]
    process = subprocess.run(
        command, capture_output=True, text=True, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    )
    (tmp_path / "input").unlink()
    assert process.returncode == 2
    assert re.search(message, process.stderr), process.stderr


def test_a_link_is_unpacked_only_up_to_the_limit():
    compressed = zlib.compress(b" " * 20 * link.MAX_UNPACKED_BYTES)
    text = base64.urlsafe_b64encode(compressed).decode()
    with pytest.raises(InstanceError, match="unpacked link"):
        link.read_link(text)


def test_past_the_step_limit_the_result_has_a_note_in_place_of_steps(monkeypatch):
    monkeypatch.setattr(run, "MAX_STEPS", 5)
    result = solve_with_steps(generate(), "layer-matching")
    assert result.status == "optimal"
    assert result.steps == ()
    assert "more than 5 steps" in result.notes[0]


def test_past_the_bar_limit_a_machine_is_one_bar():
    schedule = solve_with_steps(generate(jobs=MAX_BARS + 1, machines=30), "auto").schedule
    assert [len(trace.x) for trace in plot_gantt(schedule).data] == [30]
    first_machine = plot_gantt(schedule, machines=[0])
    bar_count = sum(len(trace.x) for trace in first_machine.data)
    assert bar_count == (schedule.machine == 0).sum()


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_a_packed_formula_is_unpacked_only_up_to_the_limit(pack):
    with pytest.raises(InstanceError, match="unpacked file"):
        read_formula(pack(b"1 0\n" * limits.MAX_FORMULA_BYTES))


def test_archives_inside_archives_share_one_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 10_000)
    inner = zip_files({"answer.csv": b" " * 6_000})
    with pytest.raises(InstanceError, match="unpacked archive"):
        read_archive(zip_files({"one.zip": inner, "two.zip": inner}))

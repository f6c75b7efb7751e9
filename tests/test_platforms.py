"""These tests check forks and Ctrl-C, and simulate what Windows does differently."""

import errno
import io
import json
import os
import shutil
import signal
import subprocess
import sys
import time
import venv

import pytest

from cliquesched import Instance, generate, save, solve
from cliquesched.algorithms.mip import worker
from cliquesched.algorithms.mip.runner import solve_program
from cliquesched.algorithms.position_ip import PositionsFormulation
from cliquesched.algorithms.run import Run
from cliquesched.cli import main
from cliquesched.instances.samples import app_folder
from tests.algorithms.test_runner import eventually, posix_only

FORKING = """
import multiprocessing, highspy, cliquesched

def solved(seed):
    instance = cliquesched.generate("unrelated-weighted", jobs=20, machines=4, seed=seed)
    return cliquesched.solve(instance, time_limit=30).status

if {own_highs}:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 4)
    highs.addVariable(0, 1, 1)
    highs.run()
before = [solved(seed) for seed in range(4)]
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(set(before + pool.map_async(solved, range(4)).get(90)))
"""


@posix_only
@pytest.mark.parametrize("own_highs", [False, True])
def test_a_forked_process_solves_after_its_parent_did(own_highs):
    printed = subprocess.check_output(
        [sys.executable, "-c", FORKING.format(own_highs=own_highs)], text=True
    )
    assert printed.strip() == "{'optimal'}"


@posix_only
def test_ctrl_c_during_a_callback_of_highs_reaches_the_caller(monkeypatch):
    solve_with_highs = worker.solve_with_highs

    def interrupted(parts, deadline, report, must_stop):
        solve_with_highs(parts, deadline, lambda *_: os.kill(os.getpid(), signal.SIGINT), must_stop)

    monkeypatch.setattr(worker, "solve_with_highs", interrupted)
    instance = generate("uniform", jobs=12, machines=3)
    program = PositionsFormulation(instance.arrays).linear_form()
    usual_handler = signal.signal(signal.SIGINT, raise_once())
    try:
        with pytest.raises(KeyboardInterrupt):
            solve_program(Run(instance, "auto", solver="highs"), program, quick=True)
    finally:
        signal.signal(signal.SIGINT, usual_handler)


def raise_once():
    interrupts = [KeyboardInterrupt]

    def handler(*_):
        if interrupts:
            raise interrupts.pop()

    return handler


def test_what_a_listener_raises_passes_highs_unchanged():
    error = LookupError("This error comes from the listener.")

    def listener(answer):
        raise error

    instance = generate("uniform", jobs=12, machines=3)
    program = PositionsFormulation(instance.arrays).linear_form()
    with pytest.raises(LookupError) as raised:
        solve_program(Run(instance, "auto", solver="highs"), program, listener, quick=True)
    assert raised.value is error


def test_timings_do_not_rest_on_the_coarse_clock(monkeypatch):
    monkeypatch.setattr(time, "monotonic", lambda: 15.6)
    assert solve(generate()).seconds > 0


@pytest.fixture
def polish_task(tmp_path):
    save(
        Instance.from_dict({"machines": ["Łódź"], "jobs": [{"id": "żuraw", "p": 1}]}),
        tmp_path / "task.json",
    )
    (tmp_path / "answers").mkdir()
    (tmp_path / "answers/Müller.csv").write_text("job,machine\nżuraw,Łódź\n", encoding="utf-8")
    return tmp_path / "task.json"


def test_json_on_standard_output_is_ascii(cli, polish_task, tmp_path):
    (tmp_path / "formula.txt").write_text("ω | ~y", encoding="utf-8")
    commands = {
        "ΣCj": ["classify", polish_task, "--json"],
        "żuraw": ["solve", polish_task, "--json"],
        "Müller": ["check", polish_task, tmp_path / "answers", "--json"],
        "ω": ["gadget", "any-cnf", tmp_path / "formula.txt"],
    }
    for word, command in commands.items():
        out = cli(*command)[1]
        assert out.isascii()
        assert word in str(json.loads(out))


def test_check_writes_a_file_but_not_over_its_input(cli, polish_task, tmp_path):
    grades = tmp_path / "grades.csv"
    answers = tmp_path / "answers"
    assert cli("check", polish_task, answers, "--output", grades) == (0, "", "")
    assert "Müller.csv,task.json,optimal" in grades.read_text(encoding="utf-8-sig")
    for target in (polish_task, answers / "Müller.csv"):
        before = target.read_bytes()
        status, _, errors = cli("check", polish_task, answers, "--output", target)
        assert status == 2
        assert "The output would overwrite" in errors
        assert target.read_bytes() == before


@pytest.mark.parametrize("code", [errno.EPIPE, errno.EINVAL])
def test_a_closed_pipe_ends_quietly(code, monkeypatch):
    class ClosedPipe(io.StringIO):
        def write(self, text):
            raise OSError(code, os.strerror(code))

    monkeypatch.setattr(sys, "stdout", ClosedPipe())
    monkeypatch.setattr(sys, "stderr", errors := io.StringIO())
    assert (main(["generate"]), errors.getvalue()) == (0, "")


@pytest.fixture
def clone(tmp_path):
    folder = tmp_path / "Łukasz Müller"
    folder.mkdir()
    for name in ("bootstrap.py", "pyproject.toml"):
        shutil.copy(app_folder() / name, folder)
    return folder


def test_an_old_python_is_told_the_version(clone):
    # In Python 3.8, `list[str]` raises a TypeError. Replacing `list` by `len` imitates that.
    script = (
        "import builtins, hashlib, pathlib, runpy, signal, subprocess, sys, venv; "
        "sys.version_info = (3, 8, 0); "
        "runpy.run_path('bootstrap.py', {'list': len}, '__main__')"
    )
    ended = subprocess.run(
        [sys.executable, "-c", script], cwd=clone, capture_output=True, text=True
    )
    assert ended.stderr.strip() == "cliquesched needs Python 3.11 or later."


@posix_only
def test_python_starts_in_a_folder_that_the_code_page_cannot_spell(clone):
    venv.create(clone / ".venv", symlinks=True)
    (clone / "found.py").touch()
    (next(clone.glob(".venv/lib/*/site-packages")) / "_editable_impl_cliquesched.pth").write_bytes(
        bytes(clone)
    )
    subprocess.run(
        [sys.executable, "-c", "import bootstrap; bootstrap.link_by_relative_path()"],
        cwd=clone,
        check=True,
    )
    ascii_locale = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    assert (
        subprocess.run(
            [clone / ".venv/bin/python", "-c", "import found"], env=ascii_locale
        ).returncode
        == 0
    )


@posix_only
def test_ctrl_c_while_installing_leaves_no_traceback(clone):
    python = clone / ".venv/bin/python"
    python.parent.mkdir(parents=True)
    python.write_text('#!/bin/sh\ntouch "$(dirname "$0")/started"\nexec sleep 60\n')
    python.chmod(0o755)
    with subprocess.Popen(
        [sys.executable, "bootstrap.py"],
        cwd=clone,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # If the tests run as a background job, the child would otherwise ignore SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        eventually((python.parent / "started").exists)
        os.killpg(process.pid, signal.SIGINT)
        assert "Traceback" not in process.communicate()[1]
    assert process.returncode == 130

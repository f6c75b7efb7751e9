"""Test real solver processes: deadlines, cancellation, failures and cleaning up."""

import os
import subprocess
import sys
import tempfile
import threading
import time

import numpy as np
import psutil
import pulp
import pytest

from cliquesched import Instance, generate, solve
from cliquesched.algorithms.mip import runner
from tests import oracle
from tests.algorithms.exact_methods import find_optimum_by_brute_force, make_near_ties

SMALL = generate("unrelated", jobs=9, machines=3)
HARD = generate("machine-correlated", jobs=300, machines=20, max_time=100)
posix_only = pytest.mark.skipif(os.name != "posix", reason="uses POSIX signals and scripts")


def solver_processes(folder):
    """Return the live processes whose working directory lies in `folder`."""
    processes = []
    for process in psutil.process_iter(["cwd", "status"]):
        is_in_folder = (process.info["cwd"] or "").startswith(str(folder))
        if is_in_folder and process.info["status"] != "zombie":
            processes.append(process)
    return processes


def eventually(condition, seconds=30):
    """Wait until `condition()` is true and return its value, or fail after `seconds`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return value


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """Give solvers a folder with a space in its path, and check that they leave nothing there."""
    folder = tmp_path / "with space"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield folder
    eventually(lambda: not solver_processes(folder), 10)
    assert list(folder.iterdir()) == []


def solve_hard_and(act, folder, name=""):
    """Solve HARD, and act on the solver's process once it runs."""

    def running():
        return [process for process in solver_processes(folder) if name in process.name()]

    cancel = threading.Event()
    threading.Thread(target=lambda: act(eventually(running)[0], cancel), daemon=True).start()
    result = solve(HARD, "position-ip", 120, cancel=cancel)
    oracle.assert_valid(HARD.to_dict(), result)
    assert result.status == "feasible"
    return result


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_both_solvers_prove(solver, scratch):
    result = solve(SMALL, "position-ip", solver=solver)
    assert (result.status, result.algorithm, result.notes) == ("optimal", "position-ip", ())
    assert result.objective == solve(SMALL, "brute-force").objective


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_out_of_time_is_no_proof(solver, scratch):
    result = solve(HARD, "position-ip", 1.5, solver=solver)
    assert result.status == "feasible"
    assert "time limit of 1.5 s" in result.reason
    assert 0 < result.lower_bound < result.objective


def test_cancelling_kills_cbc(scratch):
    result = solve_hard_and(lambda process, cancel: cancel.set(), scratch, "cbc")
    assert result.reason == "The run was cancelled before a proof."


def test_a_killed_solver_is_reported(scratch):
    result = solve_hard_and(lambda process, cancel: process.kill(), scratch)
    assert result.reason == "CBC was killed or crashed before a proof."


@posix_only
def test_nothing_outlives_a_killed_parent(scratch):
    script = (
        "from cliquesched import generate, solve\n"
        "solve(generate('machine-correlated', jobs=300, machines=20), 'position-ip')"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script], env=os.environ | {"TMPDIR": str(scratch)}
    ) as parent:
        eventually(lambda: len(solver_processes(scratch)) > 1)
        parent.kill()
    eventually(lambda: not solver_processes(scratch), 10)


@posix_only
@pytest.mark.parametrize(
    ("setting", "search_path"),
    [("bin/my-cbc", None), ("./my-cbc", None), ("my-cbc", None), ("my-cbc", "bin")],
)
def test_a_relative_path_to_cbc_starts_at_the_users_folder(
    setting, search_path, scratch, tmp_path, monkeypatch
):
    marker = tmp_path / "was-called"
    wrapper = tmp_path / (search_path or "") / setting
    wrapper.parent.mkdir(exist_ok=True)
    wrapper.write_text(
        f'#!/bin/sh\n: > "{marker}"\nexec "{pulp.PULP_CBC_CMD.pulp_cbc_path}" "$@"\n'
    )
    wrapper.chmod(0o755)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CLIQUESCHED_CBC", setting)
    if search_path:
        monkeypatch.setenv("PATH", search_path, prepend=os.pathsep)
    result = solve(SMALL, "position-ip")
    assert (result.status, result.notes) == ("optimal", ())
    assert marker.exists()


def test_highs_replaces_a_missing_cbc(scratch, monkeypatch):
    monkeypatch.setenv("CLIQUESCHED_CBC", str(scratch / "no-cbc"))
    result = solve(SMALL, "position-ip")
    assert result.status == "optimal"
    assert "HiGHS stood in" in result.notes[0]


def test_with_no_solver_there_is_still_a_schedule(scratch, tmp_path, monkeypatch):
    (tmp_path / "highspy.py").write_text("raise ImportError")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setenv("CLIQUESCHED_CBC", str(scratch / "no-cbc"))
    result = solve(SMALL, "position-ip")
    assert (result.status, result.algorithm) == ("feasible", "local-search")
    assert "Neither CBC nor HiGHS" in result.reason


@pytest.mark.parametrize(("fill", "bound", "complete"), [(1.0, 0.0, True), (0.0, 1e6, False)])
def test_a_solvers_false_claims_are_discarded(fill, bound, complete, monkeypatch):
    monkeypatch.setattr(
        runner,
        "launch",
        lambda run, parts, report: report(np.full(len(parts["cost"]), fill), bound, complete),
    )
    result = solve(SMALL, "position-ip")
    assert result.status == "feasible"
    assert "discarded" in result.reason


@pytest.mark.parametrize("solver", ["cbc", "highs"])
@pytest.mark.parametrize(("name", "seeds"), [("position-ip", 40), ("nfold-by-machine", 12)])
def test_proofs_hold_at_the_top_of_the_trusted_range(name, seeds, solver, solver_in_process):
    for seed in range(seeds):
        instance = make_near_ties(runner.TRUSTED_COST // 25, seed)
        result = solve(instance, name, solver=solver)
        assert (result.status, result.objective) == (
            "optimal",
            find_optimum_by_brute_force(instance),
        )


@pytest.mark.parametrize("size", [10**8, 10**9, 10**17])
def test_huge_times_give_the_true_optimum_or_no_claim(size, solver_in_process):
    for seed in range(5):
        instance = make_near_ties(size, seed)
        best = find_optimum_by_brute_force(instance)
        result = solve(instance, "position-ip")
        assert 0.9999 * best < result.lower_bound <= best <= result.objective
        assert result.status == "optimal" or "floating-point" in result.reason
        assert (solve(instance).status, solve(instance).objective) == ("optimal", best)


def test_a_huge_time_that_is_never_chosen_does_not_prevent_a_proof():
    instance = Instance.from_dict(
        {"machines": 2, "jobs": [{"p": [3, 10**9]}, {"p": [4, 10**9]}, {"p": [9, 2]}]}
    )
    result = solve(instance, "position-ip")
    assert (result.status, result.objective) == ("optimal", 12)

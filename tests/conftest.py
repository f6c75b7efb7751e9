"""This module holds the settings, fixtures and helpers that all tests share."""

import os
import shutil
import time
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from cliquesched.algorithms.mip import runner, worker
from cliquesched.cli import main

CASES = Path(__file__).parent / "cases"

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("CLIQUESCHED_EXAMPLES", "100")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_cache(tmp_path, monkeypatch):
    """Give each test a cache folder of its own."""
    monkeypatch.setenv("CLIQUESCHED_CACHE", str(tmp_path / "cache"))


@pytest.fixture
def solver_in_process(tmp_path, monkeypatch):
    """Run the solvers in this process, rather than start Python for hundreds of tiny programs."""
    monkeypatch.chdir(tmp_path)

    def launch(run, parts, report):
        worker.SOLVERS[run.solver](parts, time.time() + run.seconds_left, report)

    monkeypatch.setattr(runner, "launch", launch)


@pytest.fixture
def cli(capsys):
    """Return a function that runs a command and gives its status, output and error output."""

    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


def program_or_skip(*names):
    """Return the path of the first program found. Without one, skip the test, or fail in CI."""
    paths = [shutil.which(name) for name in names if name]
    path = next(filter(None, paths), None)
    if path is None:
        _skip_or_fail_in_ci(f"{names[-1]} is not installed")
    return path


def npm_package_or_skip(name):
    """Return the folder of an npm package. If it is missing, skip the test, or fail in CI."""
    folder = Path(__file__).parents[1] / "node_modules" / name
    if not folder.is_dir():
        _skip_or_fail_in_ci(f"{name} is not installed: run npm install")
    return folder


def _skip_or_fail_in_ci(reason):
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)

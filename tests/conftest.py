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
    monkeypatch.setenv("CLIQUESCHED_CACHE", str(tmp_path / "cache"))


@pytest.fixture
def solver_in_process(tmp_path, monkeypatch):
    """The same solver code without starting a Python for each of hundreds of tiny programs."""
    monkeypatch.chdir(tmp_path)

    def launch(run, parts, report):
        worker.SOLVERS[run.solver](parts, time.time() + run.seconds_left, report)

    monkeypatch.setattr(runner, "launch", launch)


@pytest.fixture
def cli(capsys):
    """Runs the command line; gives its status, its output and its errors."""

    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


def program_or_skip(*names):
    """The path of an outside program. Without it a test skips, except in CI."""
    path = next(filter(None, map(shutil.which, filter(None, names))), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[-1]} is not installed")
    return path


def npm_package_or_skip(name):
    """Its folder. Without it a test skips, except in CI."""
    folder = Path(__file__).parents[1] / "node_modules" / name
    if not folder.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            f"{name} is not installed: run npm install"
        )
    return folder

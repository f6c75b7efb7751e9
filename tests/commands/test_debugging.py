"""These tests check the debug log, and that an internal error does not look like bad input."""

import json
import os
import socket
import subprocess
import sys

import pytest

BROKEN_COMMAND = """
import sys
from cliquesched import cli
from cliquesched.commands import generate
generate.run = lambda arguments: 1 / 0
sys.exit(cli.main())
"""


def run_python(*words, debug="", folder=None):
    environment = os.environ | {"CLIQUESCHED_DEBUG": debug}
    return subprocess.run(
        [sys.executable, *words], env=environment, cwd=folder, capture_output=True, text=True
    )


def test_an_internal_error_has_its_own_status_and_no_traceback():
    process = run_python("-c", BROKEN_COMMAND, "generate", debug="0")
    assert process.returncode == 70
    assert process.stderr.startswith("error: An internal error")
    assert "--debug" in process.stderr
    assert "Traceback" not in process.stderr


@pytest.mark.parametrize(
    ("words", "debug"),
    [(["--debug", "generate"], ""), (["generate", "--debug"], ""), (["generate"], "1")],
)
def test_debugging_shows_the_log_and_the_traceback(words, debug):
    process = run_python("-c", BROKEN_COMMAND, *words, debug=debug)
    assert (process.returncode, process.stdout) == (70, "")
    assert process.stderr.count("cliquesched.cli: Running generate") == 1
    assert "Traceback" in process.stderr


def test_the_log_tells_of_reading_and_solving_and_leaves_the_output_alone(cli, tmp_path):
    path = tmp_path / "instance.json"
    path.write_text(cli("generate")[1])
    process = run_python("-m", "cliquesched", "--debug", "solve", path, "--json")
    assert json.loads(process.stdout)["status"] == "optimal"
    assert "Read " in process.stderr
    assert "Solving P|cliques|" in process.stderr
    assert "finished with status 0" in process.stderr


def test_a_busy_port_is_named(cli):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
        status, _, errors = cli("app", "--port", port, "--no-browser")
    assert status == 2
    assert f"Port {port} is in use" in errors


def test_a_file_in_the_current_folder_replaces_no_standard_module(tmp_path):
    (tmp_path / "random.py").write_text("raise SystemExit(9)")
    assert run_python("-m", "cliquesched", "generate", folder=tmp_path).returncode == 0

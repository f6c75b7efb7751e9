"""These tests check the commands solve, generate and classify, and the exit statuses."""

import json
import subprocess
import sys

import pytest

from cliquesched.instances.samples import app_folder

SAMPLES = app_folder() / "sample_instances"


def test_solve(cli):
    status, out, err = cli(
        "solve", SAMPLES / "job-table.csv", "--json", "--algorithm", "layer-matching"
    )
    assert (status, err, json.loads(out)["objective"]) == (0, "", 70.5)
    assert "70.5" in cli("solve", SAMPLES / "job-table.csv")[1]


def test_infeasible_is_status_1(cli):
    status, out, _ = cli("solve", SAMPLES / "infeasible.json", "--json")
    result = json.loads(out)
    assert status == 1
    assert result["status"] == "infeasible"
    assert result["objective"] is None
    assert result["schedule"] == []


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["solve", "missing.json"], "Cannot read missing.json"),
        (["solve", SAMPLES], "Cannot read"),
        (
            ["solve", SAMPLES / "urgent-jobs.json", "--algorithm", "position-ip"],
            "needs equal weights",
        ),
        (["solve", SAMPLES / "urgent-jobs.json", "--machines", "5"], "5 machines asked for"),
        (["generate", "--jobs", "9", "--cliques", "2"], "9 jobs cannot form 2 cliques"),
        (["generate", "unrelted"], 'Did you mean "unrelated"'),
        (["app", "--port", "70000"], "The port must be from 1 to 65535, not 70000."),
    ],
)
def test_bad_input_is_status_2_and_one_plain_message(cli, words, message):
    status, out, err = cli(*words)
    assert (status, out) == (2, "")
    assert message in err
    assert "Traceback" not in err


def test_generate_then_classify(cli, tmp_path):
    (tmp_path / "made.json").write_text(
        cli("generate", "uniform", "--jobs", "10", "--seed", "4")[1]
    )
    facts = json.loads(cli("classify", tmp_path / "made.json", "--json")[1])
    assert facts["problem"] == "Q|cliques|ΣCj"
    assert facts["jobs"] == 10
    assert facts["feasible"] is True
    assert "layer-matching" in facts["not_applicable"]
    assert cli("classify", tmp_path / "made.json")[1].startswith("Q|cliques|ΣCj\n")


def test_standard_input():
    command = [sys.executable, "-m", "cliquesched", "solve", "-", "--machines", "2", "--json"]
    assert json.loads(subprocess.check_output(command, input=b"p\n1\n2\n3\n"))["objective"] == 7


def test_the_library_does_not_import_streamlit():
    script = "import sys, cliquesched, cliquesched.cli; print('streamlit' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


def test_the_list_of_commands_needs_no_numpy():
    command = [sys.executable, "-X", "importtime", "-m", "cliquesched", "--help"]
    ended = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "write lectures as a static site" in ended.stdout
    assert "argparse" in ended.stderr
    assert "numpy" not in ended.stderr

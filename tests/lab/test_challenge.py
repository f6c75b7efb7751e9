"""The command `challenge`: its verdicts, how it imports a file, and failures of its harness."""

import contextlib
import json
import sys
import time

import psutil
import pytest

from cliquesched import Instance, check, generate, load
from cliquesched.lab import function_process
from cliquesched.lab.function_process import FunctionProcess
from cliquesched.lab.outcomes import HarnessError
from tests.conftest import CASES

ALGORITHMS = CASES / "algorithms"
# Only the tests of the time limit may depend on how busy the computer is.
PATIENT = ("--time-limit", 60)
# This defines `spread(jobs, machines)`, which is optimal on identical machines.
SPREAD = (ALGORITHMS / "plain-correct.py").read_text().partition("def schedule")[0]
RETURN_OPTIMUM = "    return spread(instance.jobs, instance.machines)\n"
ONE_MACHINE = """
def first(machines):
    return machines[0]

def rule(instance):
    print("thinking")
    return {job.id: first(instance.machines) for job in instance.jobs}
"""


def correct_after(statements):
    """Return the source of a correct algorithm that first runs `statements`."""
    return f"{SPREAD}def schedule(instance):\n    {statements}\n{RETURN_OPTIMUM}"


@pytest.fixture
def challenge(cli, tmp_path):
    """Write a file and challenge it. Give the status and everything that was printed."""

    def run(source, *flags, name="mine.py"):
        (tmp_path / name).write_text(source, encoding="utf-8")
        status, out, errors = cli("challenge", tmp_path / name, "--tries", 3, *PATIENT, *flags)
        return status, out + errors

    return run


def assert_passes(result):
    status, text = result
    assert (status, "was found for schedule" in text) == (0, True), text


@pytest.mark.parametrize(
    ("file", "function", "verdict"),
    [
        ("plain-correct", "schedule", "No counterexample"),
        ("plain-wrong", "first_free", "costs 3, and the optimum is 2"),
        ("main-is-tested-instead", "schedule", "No counterexample"),
        ("unused-helper-is-tested-instead", "schedule", "No counterexample"),
        ("wrong-algorithm-passes-as-its-reference", "schedule", "costs 3, and the optimum is 2"),
        ("correct-but-pickles-own-class", "schedule", "No counterexample"),
        ("correct-but-reads-type-hints", "schedule", "No counterexample"),
        ("correct-but-defines-dataclass-in-call", "schedule", "No counterexample"),
        ("correct-but-looks-up-own-module", "schedule", "No counterexample"),
        ("bare-except-in-endless-loop", "schedule", "It did not return within 0.5 s."),
    ],
)
def test_students_files_get_the_right_verdict_with_the_name(file, function, verdict, cli):
    limit = ("--time-limit", 0.5) if "endless" in file else PATIENT
    status, out, _ = cli("challenge", ALGORITHMS / f"{file}.py", "--tries", 40, *limit)
    assert status == (0 if verdict == "No counterexample" else 1)
    assert out.startswith(f"Testing the function {function} in ")
    assert any(verdict in line and f" {function}." in line for line in out.splitlines())


@pytest.mark.parametrize(
    ("source", "flags", "status", "words"),
    [
        (ONE_MACHINE, [], 1, "A counterexample with 2 jobs"),
        ("import cliquesched\nours = cliquesched.solve", [], 2, "has none"),
        ("def f(instance):\n    return instance.time('j9', 'm1')", [], 1, "mine.py, line 2, in f"),
        ("def f(instance):\n    return sum(range(10**15))", ["--time-limit", 0.2], 1, "within 0.2"),
        ("import os\ndef f(instance): os._exit(0)", [], 1, "ended its process"),
        ("def f(instance): input()", [], 1, "EOFError"),
        ("def f(instance): return {'j1': lambda: 0}", [], 1, "no machine <function"),
        ("def f(instance)\n", [], 2, "mine.py, line 1"),
        ("import sys\nsys.exit(1)", [], 2, "cannot be loaded: SystemExit"),
        ("def f(i): pass\ndef g(i): pass", [], 2, "mine.py:f"),
    ],
)
def test_verdicts_and_refusals(source, flags, status, words, challenge, tmp_path):
    output = tmp_path / "found.json"
    actual_status, text = challenge(source, "--tries", 100, *flags, "--output", output)
    assert (actual_status, words in text, output.exists()) == (status, True, status == 1), text
    assert status != 1 or len(load(output).jobs) <= 2


def test_a_function_can_be_named(cli, tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(ONE_MACHINE + "def other(instance): return {}")
    assert "not scheduled" in cli("challenge", f"{path}:other", "--ratio", "4/3", *PATIENT)[1]
    assert 'Did you mean "rule"' in cli("challenge", f"{path}:rulle")[2]


def test_json_names_the_function_for_both_verdicts(cli):
    flags = ("--tries", 40, "--json", *PATIENT)
    status, out, _ = cli("challenge", ALGORITHMS / "plain-correct.py", *flags)
    report = json.loads(out)
    assert (status, report["function"], report["refuted"]) == (0, "schedule", False)

    wrong = ALGORITHMS / "wrong-algorithm-passes-as-its-reference.py"
    status, out, _ = cli("challenge", wrong, *flags)
    report = json.loads(out)
    assert (status, report["function"], report["other_functions"]) == (1, "schedule", ["reference"])
    instance = Instance.from_dict(report["instance"])
    assert check(instance, report["schedule"]).cost == report["cost"] == 3
    assert check(instance, report["optimal_schedule"]).cost == report["optimum"] == 2


@pytest.mark.parametrize(
    "driver",
    [
        "def report(instance):\n    print(schedule(instance))",
        "def report(seed):\n    schedule(cliquesched.generate(seed=seed + 1))",
    ],
)
def test_a_driver_is_not_refuted_in_place_of_the_algorithm(driver, challenge):
    status, text = challenge("import cliquesched\n" + correct_after("pass") + driver)
    assert (status, "mine.py:schedule" in text, "mine.py:report" in text) == (2, True, True), text


USES_WORKERS = """
import multiprocessing, pickle, queue, random, statistics, typing
from dataclasses import dataclass
import helper

@dataclass
class Item:
    next: "Item | None"

def echo(value):
    return value

def use_everything():
    assert random.random() < 1 and statistics.mean([1]) == 1 and queue.Queue().empty()
    assert typing.get_type_hints(Item) and pickle.loads(pickle.dumps(Item(None))) == Item(None)
    with multiprocessing.get_context(helper.METHOD).Pool(1) as pool:
        assert pool.apply_async(echo, [Item(None)]).get(30) == Item(None)
"""


@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("mine.py", None),
        ("my rule-2.py", "spawn"),
        ("sheet.2.py", "spawn"),
        ("random.py", "spawn"),
        ("statistics.py", "spawn"),
        ("cliquesched.py", None),
        ("networkx.py", None),
        ("__main__.py", "spawn"),
    ],
)
def test_the_file_is_an_ordinary_module_whatever_its_name(name, method, challenge, tmp_path):
    (tmp_path / "helper.py").write_text(f"METHOD = {method!r}")
    source = USES_WORKERS + correct_after("use_everything(); import networkx; networkx.Graph()")
    assert_passes(challenge(source, "--tries", 1, name=name))
    assert not (tmp_path / "__pycache__").exists()


def test_a_sibling_imports_the_same_module_and_may_replace_an_unused_library(challenge, tmp_path):
    (tmp_path / "wave.py").write_text("import mine\ndef state(): return mine.STATE")
    source = "import wave\nSTATE = []\n" + correct_after("assert wave.state() is STATE")
    assert_passes(challenge(source))


def test_an_unrelated_file_does_not_replace_a_library(challenge, tmp_path):
    (tmp_path / "random.py").write_text("raise SystemExit('This is a different submission.')")
    (tmp_path / "helper.py").write_text("METHOD = 'spawn'")
    assert_passes(challenge(USES_WORKERS + correct_after("use_everything()"), "--tries", 1))


def test_workers_start_in_a_folder_with_a_file_named_like_a_library(challenge, tmp_path):
    source = "import joblib\n" + correct_after("joblib.Parallel(2)([joblib.delayed(abs)(1)])")
    with contextlib.chdir(tmp_path):
        assert_passes(challenge(source, "--tries", 1, name="queue.py"))


def test_a_sibling_that_a_library_hides_is_not_a_counterexample(challenge, tmp_path):
    (tmp_path / "random.py").write_text("def pick(): pass")
    status, text = challenge("import random\n" + correct_after("random.pick()"))
    assert (status, "Give random.py a different name" in text) == (2, True), text


def test_a_file_in_a_package_can_use_relative_imports(challenge, tmp_path):
    (tmp_path / "course").mkdir()
    (tmp_path / "course" / "__init__.py").touch()
    (tmp_path / "course" / "tools.py").touch()
    assert_passes(challenge("from . import tools\n" + correct_after("pass"), name="course/mine.py"))


def test_an_answer_need_not_be_picklable_and_output_cannot_break_the_test(challenge, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    source = f"""{SPREAD}
import argparse, collections, sys
argparse.ArgumentParser().parse_args()
def schedule(instance):
    class Name(str):
        pass
    print("Σ", file=sys.__stdout__)
    sys.stdout = None
    answer = spread(instance.jobs, instance.machines)
    return collections.defaultdict(lambda: 0, {{Name(job): answer[job] for job in answer}})
"""
    assert_passes(challenge(source))


def test_importing_a_library_does_not_count_against_the_limit(challenge, tmp_path, monkeypatch):
    libraries = tmp_path / "libraries"
    libraries.mkdir()
    (libraries / "slow_library.py").write_text("import time\ntime.sleep(1.5)")
    monkeypatch.setenv("PYTHONPATH", str(libraries))
    assert_passes(challenge(correct_after("import slow_library"), "--time-limit", 1))


@pytest.mark.parametrize(
    ("statements", "words"),
    [
        ("import os; os.closerange(3, 100)", "could not send its result"),
        ("import os; os.kill(os.getpid(), 9)", "was killed"),
        ("import cliquesched.lab.outcomes as ours; ours.Outcome.__reduce__ = None", "failed with"),
        ("import os; os.write(3, b'not a pickle')", "could not be read"),
    ],
)
def test_a_result_that_does_not_arrive_is_not_a_counterexample(statements, words, challenge):
    status, text = challenge(correct_after(statements))
    assert (status, words in text, "no verdict on schedule" in text) == (2, True, True), text


def test_a_child_that_cannot_start_is_not_a_counterexample(challenge, monkeypatch, tmp_path):
    monkeypatch.setattr(function_process, "_SERVER_MODULE", "no_such_module")
    status, text = challenge(ONE_MACHINE)
    assert (status, "test process ended" in text) == (2, True), text
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    status, text = challenge(ONE_MACHINE)
    assert (status, "could not be started" in text) == (2, True), text


def wait_until_ended(pid):
    """Wait for a process to end. The test's own time limit makes this fail if it never does."""
    try:
        while psutil.Process(pid).status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.01)
    except psutil.NoSuchProcess:
        pass


def test_a_child_that_dies_between_calls_is_not_blamed_on_the_next_call(tmp_path):
    path = tmp_path / "mine.py"
    path.write_text("import os\ndef schedule(instance): raise ValueError(f'<{os.getpid()}>')")
    with FunctionProcess(path, None, None) as process:
        pid = int(process(generate()).failure.partition("<")[2].partition(">")[0])
        psutil.Process(pid).kill()
        wait_until_ended(pid)
        with pytest.raises(HarnessError, match="while no call was running"):
            process(generate())


@pytest.mark.parametrize(
    ("ending", "seconds", "words"),
    [("worker.join()", 0.2, "did not return"), ("os._exit(1)", None, "ended its process")],
)
def test_the_functions_workers_end_with_it(ending, seconds, words, tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(f"""
import multiprocessing, os, pathlib, time
worker = multiprocessing.get_context("fork").Process(target=time.sleep, args=[600])
worker.start()
pathlib.Path(__file__).with_name("pid").write_text(str(worker.pid))
def schedule(instance):
    {ending}
""")
    with FunctionProcess(path, None, seconds) as process:
        assert words in process(generate()).failure
    wait_until_ended(int((tmp_path / "pid").read_text()))

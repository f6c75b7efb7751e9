"""In Python, a late function is stopped, or else the user is told that it still runs."""

import decimal
import runpy
import signal
import threading
import warnings

import pytest

from cliquesched import InstanceError, compare, counterexample, generate, solve
from cliquesched.lab import calling, outcomes
from cliquesched.lab.calling import call_within
from tests.conftest import CASES
from tests.lab.endless_loops import LOOPS

INSTANCE = generate(jobs=4)
LIMIT = 0.05


@pytest.fixture
def no_thread_survives(monkeypatch):
    monkeypatch.setattr(calling, "SECONDS_TO_STOP", 20)
    threads_before = set(threading.enumerate())
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        yield
    assert set(threading.enumerate()) <= threads_before


def test_counterexample_ends_a_loop_with_a_bare_except(no_thread_survives):
    namespace = runpy.run_path(str(CASES / "algorithms" / "bare-except-in-endless-loop.py"))
    found = counterexample(namespace["schedule"], tries=40, time_limit=0.5)
    assert (found.function, found.reason) == ("schedule", "It did not return within 0.5 s.")


@pytest.mark.parametrize("loop", LOOPS, ids=lambda loop: loop.__name__)
def test_a_loop_is_ended_however_it_swallows_exceptions(loop, no_thread_survives):
    assert call_within(loop, LIMIT, INSTANCE).failure == "It did not return within 0.05 s."


def test_a_stopped_function_cleans_up(no_thread_survives):
    lock = threading.Lock()
    cleaned = []

    def hold_lock(instance):
        try:
            with lock:
                LOOPS[0](instance)
        finally:
            cleaned.append(True)

    call_within(hold_lock, 0.5, INSTANCE)
    assert cleaned and not lock.locked()


def test_a_function_that_cannot_be_stopped_is_reported(monkeypatch):
    monkeypatch.setattr(calling, "SECONDS_TO_STOP", LIMIT)
    released = threading.Event()

    def blocked(instance):
        released.wait()

    with pytest.warns(RuntimeWarning, match="blocked could not be stopped, and is still running"):
        table = compare(blocked, INSTANCE, time_limit=0.5)
    released.set()
    assert "may still run" in table["reason"][0]


def test_a_function_that_needs_the_main_thread_is_not_refuted():
    def uses_signals(instance):
        signal.signal(signal.SIGINT, signal.getsignal(signal.SIGINT))
        return solve(instance)

    with pytest.raises(InstanceError, match="time_limit=None"):
        counterexample(uses_signals, tries=3)
    assert "was not tested" in compare(uses_signals, INSTANCE)["reason"][0]
    assert counterexample(uses_signals, tries=3, time_limit=None) is None


def test_a_function_sees_the_callers_context():
    def needs_precision(instance):
        assert decimal.getcontext().prec == 77
        return solve(instance)

    with decimal.localcontext(prec=77):
        assert counterexample(needs_precision, tries=3, time_limit=30) is None


@pytest.mark.parametrize("time_limit", [0, float("inf")])
def test_zero_and_infinity_mean_no_limit(time_limit, capsys):
    assert counterexample(solve, tries=3, time_limit=time_limit) is None
    assert "found for solve" in capsys.readouterr().out


def test_an_error_in_the_checker_is_not_a_counterexample(monkeypatch):
    monkeypatch.setattr(outcomes, "check_plain_answer", lambda *arguments: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        counterexample(solve, tries=3, time_limit=30)

"""These tests check what a whole class shares: the cache, the queue and the child processes."""

import os
import subprocess
import sys
import threading
from functools import partial

import pytest

from cliquesched import Instance, InstanceError, generate, solve
from cliquesched.algorithms.solve import Request
from cliquesched.service import kept_files, tasks
from cliquesched.service.cache import Cache
from cliquesched.service.child_process import ChildDied, run_in_child_process
from cliquesched.service.queues import Queue
from tests.algorithms.test_runner import HARD, eventually
from tests.ui.test_pages import metrics, open_page


def test_the_cache_forgets_the_least_recently_used():
    cache = Cache(10_000)
    values = {key: key * 4_000 for key in "abc"}
    for key in "ab":
        cache.put(key, values[key])
    cache.get("a")
    cache.put("c", values["c"])
    cache.put("too heavy", "d" * 11_000)
    assert [cache.get(key) for key in ("a", "b", "c", "too heavy")] == [
        values["a"],
        None,
        values["c"],
        None,
    ]


@pytest.mark.parametrize(
    "extra", [{"description": "x" * 1_900_000}, {"meta": {"lists": [[]] * 40_000}}]
)
def test_the_cache_weighs_all_that_a_result_holds(extra):
    plain = {"machines": 1, "jobs": [{"p": 1}]}
    cache = Cache(1_000_000)
    cache.put("light", solve(Instance.from_dict(plain)))
    cache.put("heavy", solve(Instance.from_dict(plain | extra)))
    cache.put(("a long formula as the key", "x" * 1_900_000), 1)
    assert list(cache._entries) == ["light"]


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs affinity")
def test_the_heavy_queue_counts_only_the_cores_that_it_may_use():
    script = (
        "import os; os.sched_setaffinity(0, [min(os.sched_getaffinity(0))]); os.cpu_count = "
        "lambda: 64; from cliquesched.service.queues import HEAVY; print(HEAVY._slots)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "1"


def test_tasks_wait_their_turn():
    queue = Queue(1)
    release = threading.Event()
    order = []

    def work(name, task):
        with task.wait_for_turn(queue):
            order.append(name)
            return release.wait(30)

    first = tasks.Task(partial(work, "first"))
    eventually(lambda: order)
    second = tasks.Task(partial(work, "second"))
    eventually(lambda: queue.ahead_of(second) == 1)
    assert order == ["first"]
    release.set()
    assert first.wait(30)
    assert second.wait(30)
    assert order == ["first", "second"]


def test_two_users_share_one_solve_but_not_their_instances(monkeypatch):
    runs = []
    execute = Request.execute
    monkeypatch.setattr(
        Request,
        "execute",
        lambda *given: runs.append(given[0].instance.name) or execute(*given),
    )
    shared = generate("uniform", seed=4321)
    other = generate("uniform", seed=4322)
    costs = [
        metrics(open_page("solve", instance, view="progress"))["Cost"]
        for instance in (shared, other, shared)
    ]
    assert costs[0] == costs[2] != costs[1]
    assert runs == [shared.name, other.name]


def test_a_child_process_reports_answers_and_can_be_cancelled():
    small = generate("unrelated")
    seen = []
    cancel = threading.Event()
    result = run_in_child_process(Request(small).execute, cancel, seen.append)
    assert result.objective == solve(small).objective
    assert result.schedule.instance == small
    assert seen[-1].cost == result.objective
    stopped = run_in_child_process(
        Request(HARD, "position-ip", 600).execute, cancel, lambda _: cancel.set()
    )
    assert "cancelled" in stopped.reason


def die(cancel, report):
    os._exit(9)


def test_a_child_that_dies_is_reported():
    with pytest.raises(ChildDied, match="ended with status 9"):
        run_in_child_process(die, threading.Event(), print)


def test_kept_files_are_bounded_and_take_no_paths(monkeypatch):
    monkeypatch.setattr(kept_files, "MAX_BYTES", 10)
    old = kept_files.keep(b"12345678")
    os.utime(kept_files._folder() / old, (1e9 * 1.7, 1e9 * 1.7))
    new = kept_files.keep(b"abcdefgh")
    assert kept_files.fetch(new) == b"abcdefgh"
    for name in (old, f"../kept/{new}"):
        with pytest.raises(InstanceError, match="work that this server does not have"):
            kept_files.fetch(name)

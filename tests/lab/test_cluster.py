"""`compare` and `sweep` on a real Dask cluster, on loopback."""

import csv
import io
import os
import signal
import socket
import subprocess
import sys

import joblib
import pandas as pd
import psutil
import pytest
from distributed import Client, LocalCluster

from cliquesched import compare, generate
from cliquesched.experiments import parallel
from cliquesched.model.errors import ResourceError

# As in a notebook: no worker can import it. The first call that sees 9 jobs takes its worker down.
CELL = """
import itertools, os, pathlib
def deal(instance):
    mark = pathlib.Path(MARK)
    if len(instance.jobs) == 9 and not mark.exists():
        mark.touch()
        os._exit(1)
    machines = itertools.cycle(instance.machines)
    return {job.id: next(machines) for job in instance.jobs}
"""
SWEEP = ["sweep", "--vary", "jobs", "--values", "6", "9", "--seeds", "3"]


@pytest.fixture(scope="module")
def cluster():
    with LocalCluster(
        n_workers=2, threads_per_worker=2, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as running:
        yield running


def without_times(text):
    return [
        {name: cell for name, cell in row.items() if "seconds" not in name}
        for row in csv.DictReader(io.StringIO(text))
    ]


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_compare_gives_the_rows_of_a_serial_run_though_a_worker_dies(solver, cluster, tmp_path):
    notebook = {"__name__": "__main__", "MARK": str(tmp_path / "died")}
    exec(CELL, notebook)
    study = (
        {"deal": notebook["deal"], "ip": "position-ip"},
        [generate("unrelated", jobs=jobs) for jobs in (6, 9, 10, 12)],
    )
    with Client(cluster), joblib.parallel_config(backend="dask"):
        spread = compare(*study, solver=solver)
    assert (tmp_path / "died").exists()
    pd.testing.assert_frame_equal(
        spread.drop(columns="seconds"), compare(*study, solver=solver).drop(columns="seconds")
    )
    assert spread["valid"].all() and (spread["ratio"][1::2] == 1).all()


def test_sweep_gives_the_rows_of_a_serial_run(cluster, cli):
    status, spread, _ = cli(*SWEEP, "--scheduler", cluster.scheduler_address)
    assert (status, without_times(spread)) == (0, without_times(cli(*SWEEP, "--workers", 1)[1]))
    assert len(without_times(spread)) == 6


def started_sweep(cluster, output, seeds):
    """Once it has counted two rows, which it does on a terminal only."""
    script = "import sys; from cliquesched import cli; from cliquesched.commands import common\n"
    script += "common.show_progress = lambda line: print(line, flush=True); sys.exit(cli.main())"
    words = [*SWEEP[:-1], str(seeds), "--scheduler", cluster.scheduler_address, "--output", output]
    process = subprocess.Popen(
        [sys.executable, "-c", script, *words], stdout=subprocess.PIPE, text=True
    )
    assert [process.stdout.readline()[0] for _ in range(2)] == ["1", "2"]
    return process


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send SIGINT to one process")
def test_an_interrupted_sweep_keeps_its_finished_rows(cluster, tmp_path):
    process = started_sweep(cluster, tmp_path / "rows.csv", 300)
    process.send_signal(signal.SIGINT)
    process.communicate()
    assert process.returncode == 130
    assert 2 <= len(without_times((tmp_path / "rows.csv").read_text())) < 600


def test_a_sweep_outlives_a_worker(cluster, tmp_path, cli):
    process = started_sweep(cluster, tmp_path / "rows.csv", 20)
    with Client(cluster) as client:
        psutil.Process(min(client.run(os.getpid).values())).kill()
    process.communicate()
    assert without_times((tmp_path / "rows.csv").read_text()) == without_times(
        cli(*SWEEP[:-1], 20, "--workers", 1)[1]
    )


def test_a_scheduler_that_does_not_answer_is_named(cli, monkeypatch):
    monkeypatch.setattr(parallel, "SECONDS_TO_CONNECT", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        status, _, errors = cli(*SWEEP, "--scheduler", f"127.0.0.1:{silent.getsockname()[1]}")
    assert (status, "No Dask scheduler answers" in errors) == (2, True)


@pytest.fixture
def one_thread():
    with LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as running:
        yield running


def test_a_cluster_with_one_thread_does_the_work_itself(one_thread):
    with Client(one_thread) as client, joblib.parallel_config(backend="dask"):
        process_ids = list(parallel.run_in_parallel([os.getpid] * 2, None, in_order=True))
        assert set(process_ids) == set(client.run(os.getpid).values())
    assert os.getpid() not in process_ids


def test_a_worker_without_the_package_is_refused_and_not_waited_for(one_thread, cli):
    with Client(one_thread) as client:
        client.run(exec, "import sys; sys.modules['cliquesched'] = None")
        with (
            joblib.parallel_config(backend="dask"),
            pytest.raises(ResourceError, match="on the worker"),
        ):
            compare("auto", generate())
    status, _, errors = cli(*SWEEP, "--scheduler", one_thread.scheduler_address)
    assert (status, "not installed on the worker" in errors) == (2, True)


def test_a_scheduler_without_the_package_is_refused_and_not_waited_for(tmp_path, cli):
    program = (
        "import sys; sys.modules['cliquesched'] = None; from dask.__main__ import main; main()"
    )
    address_file = str(tmp_path / "scheduler.json")
    options = ["--host", "127.0.0.1", "--scheduler-file", address_file, "--no-dashboard"]
    scheduler_options = ["--port", "0", "--dashboard-address", "127.0.0.1:0"]
    processes = [
        subprocess.Popen(
            [sys.executable, "-c", program, "scheduler", *options, *scheduler_options]
        ),
        subprocess.Popen([sys.executable, "-m", "dask", "worker", *options, "--no-nanny"]),
    ]
    try:
        with Client(scheduler_file=address_file, timeout=60) as client:
            client.wait_for_workers(1, timeout=60)
            address = client.scheduler.address
        status, _, errors = cli(*SWEEP, "--scheduler", address)
    finally:
        for process in processes:
            process.kill()
            process.wait()
    assert (status, "not installed on the scheduler" in errors) == (2, True)

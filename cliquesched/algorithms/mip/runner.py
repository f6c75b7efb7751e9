"""Run CBC or HiGHS on an integer program, within the run's deadline, and check what comes back.

The solver normally runs in a process of its own (`worker`), so that it can be killed at the
deadline or when the run is cancelled. If the chosen solver cannot start, the other one is used.

A solution is passed on only if it satisfies the program. A bound is passed on only if the program
is well scaled, and callers must keep its optimum within `TRUSTED_COST`. They then give the bound to
`accept_bound`, which checks it against the incumbent.
"""

import math
import os
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from cliquesched.algorithms.mip import worker
from cliquesched.algorithms.mip.program import TRUSTED_COST, Program
from cliquesched.algorithms.run import Run, Stopped
from cliquesched.model.arrays import Array

SOLVER_NAMES = {"cbc": "CBC", "highs": "HiGHS"}
# A solver may take this long past the deadline to hand over what it has.
GRACE_SECONDS = 0.4
# On programs with up to this many matrix entries, HiGHS checks the clock often enough that it does
# not need a process that can be killed.
MAX_ENTRIES_IN_PROCESS = 30_000
# These are the intervals at which we look for answers from a thread and from a process.
THREAD_POLL_SECONDS = 0.02
PROCESS_POLL_SECONDS = 0.005
# The solver's process writes its standard error to this file in its folder.
ERRORS_FILE = "errors"


@dataclass(frozen=True)
class Answer:
    """What a solver has found so far.

    Attributes:
        values: A solution that was checked against the program, or None.
        bound: A lower bound on the optimum. It is −∞ if there is no trusted one, and +∞ if the
            program is infeasible.
        complete: Whether the solver has finished its search.
    """

    values: Array | None
    bound: float
    complete: bool


def make_rounding_error(trusted: int = TRUSTED_COST) -> Stopped:
    """Return the exception that explains that costs above `trusted` prevented a proof."""
    return Stopped(
        f"Counted in their largest common unit, the costs are above {trusted:.0e}, where a "
        "floating-point solver cannot be trusted with a proof. It worked on rounded numbers; "
        "the bound allows for that."
    )


def round_bound_up(bound: float) -> int:
    """Round a solver's finite bound on an integer optimum up, after allowing for its error."""
    return math.ceil(bound - 0.01 - 2e-8 * abs(bound))


def accept_bound(run: Run, bound: int) -> None:
    """Raise the run's bound to one that a solver claims.

    If the incumbent refutes the claim, the solver's earlier bounds are suspect too. The run's bound
    is then reset, and `Stopped` is raised.
    """
    if bound > run.incumbent.scaled_cost:
        run.bound = 0
        raise Stopped(
            "The solver claimed a bound above the cost of a known schedule, "
            "so its proof was discarded."
        )
    run.raise_bound(bound)


def accept_answer(run: Run, answer: Answer, decode: Callable[[Array], Array], factor: int) -> None:
    """Give the run an answer's solution and bound.

    `decode` turns a solution into a machine for each job, and one unit of the program's objective
    is `factor` units of the run's costs.
    """
    if answer.values is not None:
        run.offer(decode(answer.values))
    if math.isfinite(answer.bound):
        accept_bound(run, round_bound_up(answer.bound) * factor)


def solve_program(
    run: Run,
    program: Program,
    on_answer: Callable[[Answer], None] = lambda answer: None,
    quick: bool = False,
    may_be_infeasible: bool = False,
) -> Answer:
    """Solve the program and return the complete answer, or raise `Stopped` if there is none.

    Args:
        run: The run, which names the solver and sets the deadline.
        program: The program. Unless it is well scaled, all bounds on it are reported as −∞.
        on_answer: Is called with every answer, including the last.
        quick: Lets HiGHS solve a small program in this process, where it is stopped as soon as
            the run has a proof. An empty, incomplete answer is returned in that case.
        may_be_infeasible: Whether infeasibility is a valid answer, rather than a solver's error.
    """
    if not len(program.cost):
        # Solvers call a program without columns solved, but our rows cannot be met without any.
        infeasible = Answer(None, math.inf, complete=True)
        on_answer(infeasible)
        return infeasible

    parts = program.cap_costs().parts()
    is_bound_trusted = program.well_scaled
    is_small = program.matrix.nnz <= MAX_ENTRIES_IN_PROCESS
    latest = Answer(None, -math.inf, complete=False)

    def report(values: Array, bound: float, complete: bool) -> None:
        nonlocal latest
        solution = program.round_if_feasible(values)
        is_validly_infeasible = may_be_infeasible and bound == math.inf
        if complete and solution is None and not is_validly_infeasible:
            solver_name = SOLVER_NAMES[run.solver]
            raise Stopped(f"{solver_name} gave an invalid answer, so its proof was discarded.")
        latest = Answer(solution, bound if is_bound_trusted else -math.inf, complete)
        on_answer(latest)

    _run_available_solver(run, parts, report, allow_in_process=quick and is_small)
    if latest.complete:
        return latest
    if quick and run.proved:
        return Answer(None, -math.inf, complete=False)
    raise run.stop_reason()


def _run_available_solver(
    run: Run, parts: dict[str, Any], report: worker.Report, allow_in_process: bool
) -> None:
    """Run the run's solver. If it cannot start, switch the run to the other one, with a note."""
    fallbacks = [solver for solver in SOLVER_NAMES if solver != run.solver]
    for solver in [run.solver, *fallbacks]:
        run.checkpoint()
        if solver != run.solver:
            run.note(
                f"{SOLVER_NAMES[run.solver]} does not start on this computer; "
                f"{SOLVER_NAMES[solver]} stood in."
            )
            run.solver = solver
        with suppress(worker.Unavailable):
            if allow_in_process and solver == "highs":
                _solve_in_process(run, parts, report)
            else:
                launch(run, parts, report)
            return
    raise Stopped("Neither CBC nor HiGHS starts on this computer, so there is no proof.")


def _solve_in_process(run: Run, parts: dict[str, Any], report: worker.Report) -> None:
    """Run HiGHS in a thread, and call `report` from the calling thread.

    HiGHS swallows any exception that a callback raises, even Ctrl-C. So its callbacks only put
    answers in a queue, which ends with None.
    """
    answers: queue.SimpleQueue[tuple[Array, float, bool] | None] = queue.SimpleQueue()
    stop = threading.Event()
    deadline = time.time() + run.seconds_left

    def enqueue(values: Array, bound: float, complete: bool) -> None:
        answers.put((values, bound, complete))

    def solve() -> None:
        try:
            worker.solve_with_highs(parts, deadline, enqueue, stop.is_set)
        finally:
            answers.put(None)

    with ThreadPoolExecutor(1) as thread:
        try:
            future = thread.submit(solve)
            while not run.proved:
                if run.must_stop:
                    stop.set()
                try:
                    answer = answers.get(timeout=THREAD_POLL_SECONDS)
                except queue.Empty:
                    continue
                if answer is None:
                    future.result()  # This raises any exception that ended the thread.
                    return
                report(*answer)
        except worker.Failed as error:
            raise Stopped(f"{error} before a proof.") from None
        finally:
            stop.set()


def launch(run: Run, parts: dict[str, Any], report: worker.Report) -> None:
    """Run the solver in a process of its own, and leave no process or file behind.

    `worker.Unavailable` is raised if the solver cannot start, and `Stopped` if it fails.
    """
    try:
        with tempfile.TemporaryDirectory(prefix="cliquesched-", ignore_cleanup_errors=True) as name:
            folder = Path(name)
            # The solver is asked to stop a little early, so that it has time to write its answer.
            deadline = time.time() + run.seconds_left - min(0.5, run.seconds_left / 20)
            np.savez(folder / worker.PROGRAM_FILE, **parts)
            with _start_worker(run.solver, deadline, folder) as process:
                try:
                    _watch_worker(run, process, folder, report)
                finally:
                    worker.kill_tree(process.pid)
    except OSError as error:
        raise Stopped(
            f"The solver could not be run ({error.strerror}), so there is no proof."
        ) from None


def _build_worker_environment() -> dict[str, str]:
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    cbc = environment.get(worker.CBC_VARIABLE)
    if cbc:
        # The worker runs in a temporary folder, where a relative path would lead elsewhere. A bare
        # name is looked up on the PATH first, as a shell does, and then in the current folder.
        environment[worker.CBC_VARIABLE] = str(Path(shutil.which(cbc) or cbc).absolute())
    return environment


def _start_worker(solver: str, deadline: float, folder: Path) -> subprocess.Popen[bytes]:
    # The option -P keeps the modules beside the script from hiding others of the same name.
    command = [sys.executable, "-P", worker.__file__, solver, str(deadline)]
    with (folder / ERRORS_FILE).open("wb") as errors:
        return subprocess.Popen(
            command,
            cwd=folder,
            env=_build_worker_environment(),
            # The worker ends itself when this pipe closes.
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=errors,
            # In a session of its own, the worker can be killed together with its CBC.
            start_new_session=True,
        )


def _watch_worker(
    run: Run, process: subprocess.Popen[bytes], folder: Path, report: worker.Report
) -> None:
    """Report the worker's answers until one is complete, the worker ends, or the run must stop."""
    while True:
        # The status is read first, so that an answer written just before the exit is not missed.
        exit_status = process.poll()
        is_complete = _report_new_answer(folder, report)
        if is_complete:
            return
        if exit_status == worker.EXIT_UNAVAILABLE:
            raise worker.Unavailable
        if exit_status:
            raise Stopped(f"{_describe_failure(run.solver, folder)} before a proof.")
        if exit_status == 0 or run.cancelled or run.seconds_left < -GRACE_SECONDS:
            return
        time.sleep(PROCESS_POLL_SECONDS)


def _report_new_answer(folder: Path, report: worker.Report) -> bool:
    """Report the answer that waits in the folder, if any, and return whether it is complete."""
    # On Windows, moving the file is refused while the worker replaces it.
    with suppress(FileNotFoundError, PermissionError):
        path = (folder / worker.ANSWER_FILE).replace(folder / "taken.npz")
        with np.load(path) as answer:
            is_complete = bool(answer["complete"])
            report(answer["values"], float(answer["bound"]), is_complete)
            return is_complete
    return False


def _describe_failure(solver: str, folder: Path) -> str:
    """Return the message of the worker's `Failed` exception, or else a general description."""
    errors = (folder / ERRORS_FILE).read_text(errors="replace")
    last_line = errors.strip().rpartition("\n")[2]
    if " ended with status " in last_line:
        return last_line
    return f"{SOLVER_NAMES[solver]} was killed or crashed"

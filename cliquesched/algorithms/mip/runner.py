"""The one runner for integer programs: a hard deadline, cancellation, and no claim that was not checked."""

import math
import os
import queue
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
from cliquesched.model.arrays import Array, Arrays

SOLVER_NAMES = {"cbc": "CBC", "highs": "HiGHS"}
# How long past the deadline a solver may take to hand over what it has.
GRACE_SECONDS = 0.4
# HiGHS looks at the clock often enough on programs up to this size.
MAX_ENTRIES_IN_PROCESS = 30_000


@dataclass(frozen=True)
class Answer:
    values: Array | None  # Checked against the program.
    bound: float
    complete: bool


def trusted_arrays(run: Run) -> tuple[Arrays, int]:
    """The instance within the solvers' range, and the factor that takes bounds back."""
    return run.arrays.coarsened(max(run.incumbent.whole_cost, TRUSTED_COST), TRUSTED_COST)


def rounded_reason(trusted: int = TRUSTED_COST) -> Stopped:
    return Stopped(
        f"Counted in their largest common unit, the costs are above {trusted:.0e}, where a floating-point "
        "solver cannot be trusted with a proof. It worked on rounded numbers; the bound allows for that."
    )


def whole_bound(bound: float) -> int:
    """A solver's finite bound on a whole optimum, rounded up with room for its error."""
    return math.ceil(bound - 0.01 - 2e-8 * abs(bound))


def claim(run: Run, bound: int) -> None:
    """Take a bound that rests on a solver's word, unless a known schedule refutes it."""
    if bound > run.incumbent.whole_cost:
        run.bound = 0
        raise Stopped(
            "The solver claimed a bound above the cost of a known schedule, so its proof was discarded."
        )
    run.raise_bound(bound)


def adopt(run: Run, answer: Answer, decode: Callable[[Array], Array], factor: int = 1) -> None:
    if answer.values is not None:
        run.offer(decode(answer.values))
    if math.isfinite(answer.bound):
        claim(run, whole_bound(answer.bound) * factor)


def solve_program(
    run: Run,
    program: Program,
    on_answer: Callable[[Answer], None] = lambda answer: None,
    start: Array | None = None,
    quick: bool = False,
    may_be_infeasible: bool = False,
) -> Answer:
    """The final answer, complete; `on_answer` sees it and all before it. Otherwise raises Stopped.

    `quick` ends as soon as the run has a proof, and lets HiGHS take a small program in this process.
    An infeasible program, where that is allowed, has no values and an infinite bound. Of a program that is not
    well scaled, only the solver's solutions count, and its bounds are dropped.
    """
    if not len(program.cost):  # Solvers call an empty program solved, though its rows need columns.
        on_answer(answer := Answer(None, math.inf, True))
        return answer
    parts = program.capped().parts() | ({} if start is None else {"start": start.astype(float)})
    answers: list[Answer] = []
    trusted = program.well_scaled

    def report(values: Array, bound: float, complete: bool) -> None:
        accepted = program.accepted(values)
        if complete and accepted is None and not (may_be_infeasible and bound == math.inf):
            raise Stopped(
                f"{SOLVER_NAMES[run.solver]} gave an invalid answer, so its proof was discarded."
            )
        answers[:] = [Answer(accepted, bound if trusted else -math.inf, complete)]
        on_answer(answers[0])

    for solver in dict.fromkeys([run.solver, *SOLVER_NAMES]):
        run.checkpoint()
        if solver != run.solver:
            run.note(
                f"{SOLVER_NAMES[run.solver]} does not start on this computer; {SOLVER_NAMES[solver]} stood in."
            )
            run.solver = solver
        with suppress(worker.Unavailable):
            in_process = (
                quick and solver == "highs" and program.matrix.nnz <= MAX_ENTRIES_IN_PROCESS
            )
            (_solve_in_process if in_process else launch)(run, parts, report)
            if answers and answers[0].complete:
                return answers[0]
            if quick and run.proved:
                return Answer(None, -math.inf, False)
            raise run.stop_reason()
    raise Stopped("Neither CBC nor HiGHS starts on this computer, so there is no proof.")


def _solve_in_process(run: Run, parts: dict[str, Any], report: worker.Report) -> None:
    """HiGHS swallows what a callback raises, Ctrl-C too. So it gets a thread, and its answers are taken here."""
    answers: queue.SimpleQueue[tuple[Array, float, bool] | None] = queue.SimpleQueue()
    stop, deadline = threading.Event(), time.time() + run.seconds_left

    def solve() -> None:
        try:
            worker.solve_with_highs(
                parts, deadline, lambda *answer: answers.put(answer), stop.is_set
            )
        finally:
            answers.put(None)

    with ThreadPoolExecutor(1) as pool:
        try:
            solving = pool.submit(solve)
            while not run.proved:
                if run.must_stop:
                    stop.set()
                with suppress(queue.Empty):
                    if (answer := answers.get(timeout=0.02)) is None:
                        return solving.result()
                    report(*answer)
        except worker.Failed as error:
            raise Stopped(f"{error} before a proof.") from None
        finally:
            stop.set()


def launch(run: Run, parts: dict[str, Any], report: worker.Report) -> None:
    """Run the solver in a process of its own, and leave neither process nor file behind."""
    soft_deadline = time.time() + run.seconds_left - min(0.5, run.seconds_left / 20)
    command = [sys.executable, "-P", worker.__file__, run.solver, str(soft_deadline)]
    try:
        with tempfile.TemporaryDirectory(prefix="cliquesched-", ignore_cleanup_errors=True) as name:
            folder = Path(name)
            np.savez(folder / worker.PROGRAM_FILE, **parts)
            with (
                (folder / "errors").open("wb") as errors,
                subprocess.Popen(
                    command,
                    cwd=folder,
                    env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                    stdin=subprocess.PIPE,
                    stdout=subprocess.DEVNULL,
                    stderr=errors,
                    start_new_session=True,
                ) as process,
            ):
                try:
                    _watch(run, process, folder, report)
                finally:
                    worker.kill_tree(process.pid)
    except OSError as error:
        raise Stopped(
            f"The solver could not be run ({error.strerror}), so there is no proof."
        ) from None


def _watch(run: Run, process: subprocess.Popen[bytes], folder: Path, report: worker.Report) -> None:
    while True:
        status = process.poll()
        with suppress(FileNotFoundError, PermissionError):
            taken = (folder / worker.ANSWER_FILE).replace(folder / "taken.npz")
            with np.load(taken) as answer:
                report(answer["values"], float(answer["bound"]), bool(answer["complete"]))
                if answer["complete"]:
                    return
        if status == worker.UNAVAILABLE:
            raise worker.Unavailable
        if status:
            last_words = (folder / "errors").read_text(errors="replace").strip().rpartition("\n")[2]
            cause = (
                last_words
                if " ended with status " in last_words
                else f"{SOLVER_NAMES[run.solver]} was killed or crashed"
            )
            raise Stopped(f"{cause} before a proof.")
        if status == 0 or run.cancelled or run.seconds_left < -GRACE_SECONDS:
            return
        time.sleep(0.005)

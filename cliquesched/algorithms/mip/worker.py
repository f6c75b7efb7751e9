"""The calls to CBC and HiGHS, and the script that makes them in a process of its own.

A separate process is needed because neither CBC's root LP nor the building of a PuLP model can be
interrupted. `runner` starts it in a temporary folder as `python worker.py SOLVER DEADLINE`. It
reads the program from `PROGRAM_FILE`, and replaces `ANSWER_FILE` whenever it has a new answer.
Deadlines are values of `time.time()`.

This module imports nothing of cliquesched, and imports each solver only on use, so that the process
starts quickly.
"""

import math
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

# This is a program as `Program.parts` returns it.
Parts = Mapping[str, Any]
# Such a function receives the values of the variables, a lower bound, and whether the search is
# complete. The values may be empty or infeasible if the solver has no solution.
Report = Callable[[Any, float, bool], None]

PROGRAM_FILE = "program.npz"
ANSWER_FILE = "answer.npz"
CBC_LOG_FILE = "cbc.log"
# This environment variable names a CBC program to use instead of the one that comes with PuLP.
CBC_VARIABLE = "CLIQUESCHED_CBC"
# The process exits with this status if its solver cannot start.
EXIT_UNAVAILABLE = 3

# Optima are integers, so a search may stop once its gap is this small.
ABSOLUTE_GAP = 0.5
# A solver gets at least this much time, even if the deadline has passed.
MIN_SECONDS = 0.05
# HiGHS reports its bound at this interval.
REPORT_INTERVAL_SECONDS = 0.5

HIGHS_OPTIONS = {
    "output_flag": False,
    # A fork does not copy HiGHS's worker threads, so a forked process would wait for them for ever.
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": ABSOLUTE_GAP,
}
# These options make HiGHS keep few cuts, separate them only at the root, and do little strong
# branching.
BRANCHING_OPTIONS = {
    "mip_pool_soft_limit": 1,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 1,
}


class Unavailable(Exception):
    """The solver cannot start on this computer."""


class Failed(Exception):
    """The solver ended with a status that our programs should never give."""


def build_pulp_model(parts: Parts, names: Sequence[str] | None = None) -> tuple[Any, list[Any]]:
    """Return a PuLP problem and its variables, which by default are named x0, x1 and so on."""
    import pulp

    model = pulp.LpProblem("cliquesched")
    variables = []
    is_integer = parts["integer"].tolist()
    for index, upper in enumerate(parts["upper"].tolist()):
        name = names[index] if names else f"x{index}"
        upper_bound = upper if math.isfinite(upper) else None
        category = pulp.LpInteger if is_integer[index] else pulp.LpContinuous
        variables.append(model.add_variable(name, 0, upper_bound, category))
    objective_terms = list(zip(variables, parts["cost"].tolist(), strict=True))
    model.setObjective(pulp.LpAffineExpression(objective_terms))
    _add_pulp_constraints(model, variables, parts)
    return model, variables


def _add_pulp_constraints(model: Any, variables: list[Any], parts: Parts) -> None:
    """Add an equation, or an inequality for each finite side, for every row that has entries."""
    import pulp

    starts = parts["starts"].tolist()
    columns = parts["columns"].tolist()
    entries = parts["entries"].tolist()
    row_bounds = zip(parts["row_lower"].tolist(), parts["row_upper"].tolist(), strict=True)
    for row, (lower, upper) in enumerate(row_bounds):
        indices = range(starts[row], starts[row + 1])
        terms = [(variables[columns[index]], entries[index]) for index in indices]
        if lower == upper:
            sides = [(pulp.LpConstraintEQ, lower)]
        else:
            sides = [(pulp.LpConstraintGE, lower), (pulp.LpConstraintLE, upper)]
        for sense, rhs in sides:
            if terms and math.isfinite(rhs):
                expression = pulp.LpAffineExpression(terms)
                model.addConstraint(pulp.LpConstraint(expression, sense, rhs=rhs))


def _find_cbc() -> str:
    """Return the path of a CBC program that starts, or raise `Unavailable`."""
    import pulp

    path = os.environ.get(CBC_VARIABLE) or pulp.PULP_CBC_CMD.pulp_cbc_path
    # PuLP lists its own CBC as available even where it cannot start, so we try it.
    try:
        subprocess.run([path, "-quit"], check=True, stdin=subprocess.DEVNULL, capture_output=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise Unavailable from error
    return path


def _read_log_number(log: str, label: str) -> float | None:
    """Return the number on the first line of CBC's log that starts with `label`, or None."""
    match = re.search(rf"^{label}:\s+(\S+)", log, re.MULTILINE)
    return float(match[1]) if match else None


def solve_with_cbc(parts: Parts, deadline: float, report: Report) -> None:
    """Solve the program with CBC, and report once, at the end. Files go to the current folder."""
    import pulp

    path = _find_cbc()
    model, variables = build_pulp_model(parts)
    seconds = max(MIN_SECONDS, deadline - time.time())
    solver = pulp.COIN_CMD(
        path=path,
        msg=False,
        logPath=CBC_LOG_FILE,
        timeLimit=seconds if math.isfinite(seconds) else None,
        gapRel=0,
        options=[f"increment {ABSOLUTE_GAP}"],
    )
    solver.tmpDir = "."  # CBC cannot take a path with a space in it.
    model.solve(solver)
    values = np.array([variable.value() or 0.0 for variable in variables])

    # PuLP's status is "Optimal" at a time limit too. Only the log says whether the search finished,
    # and what its bound is.
    log = Path(CBC_LOG_FILE).read_text(errors="replace")
    is_finished = "Result - Optimal solution found" in log or not parts["integer"].any()
    if is_finished and model.sol_status == pulp.LpSolutionOptimal:
        objective_value = _read_log_number(log, "Objective value")
        if objective_value is None:  # The log of a pure LP has no such line.
            report(values, float(parts["cost"] @ values), True)
        else:
            report(values, objective_value - ABSOLUTE_GAP, True)
    elif "Result - Stopped on time" in log or time.time() >= deadline:
        bound = _read_log_number(log, "Lower bound")
        report(values, -math.inf if bound is None else bound, False)
    else:
        raise Failed(f"CBC ended with status {pulp.LpStatus[model.status]}")


def build_highs_model(parts: Parts) -> Any:
    """Return a `highspy.Highs` object that holds the program, or raise `Unavailable`."""
    try:
        import highspy
    except ImportError as error:
        raise Unavailable from error
    highs = highspy.Highs()
    _set_highs_options(highs, HIGHS_OPTIONS)

    model = highspy.HighsLp()
    model.num_col_ = len(parts["cost"])
    model.num_row_ = len(parts["row_lower"])
    model.col_cost_ = parts["cost"]
    model.col_lower_ = np.zeros(model.num_col_)
    model.col_upper_ = parts["upper"]
    model.row_lower_ = parts["row_lower"]
    model.row_upper_ = parts["row_upper"]
    matrix = model.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_ = parts["starts"]
    matrix.index_ = parts["columns"]
    matrix.value_ = parts["entries"]
    highs.passModel(model)

    integers = np.flatnonzero(parts["integer"]).astype(np.int32)
    highs.changeColsIntegrality(len(integers), integers, np.ones(len(integers), dtype=np.uint8))
    return highs


def _set_highs_options(highs: Any, options: Mapping[str, object]) -> None:
    for option, value in options.items():
        highs.setOptionValue(option, value)


def solve_with_highs(
    parts: Parts, deadline: float, report: Report, must_stop: Callable[[], bool] = lambda: False
) -> None:
    """Solve the program with HiGHS, until it is done, time runs out or `must_stop` returns true.

    It reports each improved solution, its bound at regular intervals, and its final answer.
    """
    highs = build_highs_model(parts)
    highs.setOptionValue("time_limit", max(MIN_SECONDS, deadline - time.time()))
    if parts["prefers_branching"]:
        _set_highs_options(highs, BRANCHING_OPTIONS)
    best_values = np.zeros(0)
    last_report_time = time.time()

    def on_solution(event: Any) -> None:
        nonlocal best_values
        best_values = np.array(event.data_out.mip_solution)
        report(best_values, event.data_out.mip_dual_bound, False)

    def on_interrupt_check(event: Any) -> None:
        nonlocal last_report_time
        if must_stop():
            event.interrupt()
        if time.time() - last_report_time > REPORT_INTERVAL_SECONDS:
            last_report_time = time.time()
            report(best_values, event.data_out.mip_dual_bound, False)

    highs.cbMipImprovingSolution.subscribe(on_solution)
    highs.cbMipInterrupt.subscribe(on_interrupt_check)
    highs.run()
    _report_highs_result(highs, bool(parts["integer"].any()), report)


def _report_highs_result(highs: Any, has_integers: bool, report: Report) -> None:
    status = highs.getModelStatus().name
    if status == "kInfeasible":
        report(np.zeros(0), math.inf, True)
        return
    if status not in ("kOptimal", "kTimeLimit", "kInterrupt"):
        raise Failed(f"HiGHS ended with status {status.removeprefix('k')}")
    is_optimal = status == "kOptimal"
    info = highs.getInfo()
    # An unfinished LP has no bound, and an unfinished search must not seem to prove infeasibility.
    bound = -math.inf
    if has_integers and (is_optimal or info.mip_dual_bound < math.inf):
        bound = info.mip_dual_bound
    elif is_optimal:
        bound = info.objective_function_value
    report(np.array(highs.getSolution().col_value), bound, is_optimal)


SOLVERS = {"cbc": solve_with_cbc, "highs": solve_with_highs}


def kill_tree(pid: int) -> None:
    """Kill a worker's process together with the CBC that it started."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True, check=False)
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(pid, signal.SIGKILL)


def _exit_with_parent(folder: Path) -> None:
    """Wait until the parent process ends, and then remove the folder and kill this process."""
    os.read(0, 1)  # The pipe on standard input closes when the parent ends, however it ends.
    shutil.rmtree(folder, ignore_errors=True)
    kill_tree(os.getpid())


def _write_answer(values: Any, bound: float, complete: bool) -> None:
    """Replace the answer file in one step, so that the parent never reads half of an answer."""
    draft = Path("next.npz")
    np.savez(draft, values=values, bound=bound, complete=complete)
    # On Windows, replacing the file is refused while the parent takes the previous answer.
    for _ in range(50):
        try:
            draft.replace(ANSWER_FILE)
            return
        except PermissionError:
            time.sleep(0.01)


def main(solver: str, deadline: str) -> None:
    """Solve the program in the current folder. The arguments are those of the command line."""
    threading.Thread(target=_exit_with_parent, args=(Path.cwd(),), daemon=True).start()
    with np.load(PROGRAM_FILE) as file:
        parts = dict(file)
    try:
        SOLVERS[solver](parts, float(deadline), _write_answer)
    except (Unavailable, ImportError):
        sys.exit(EXIT_UNAVAILABLE)
    except Failed as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main(*sys.argv[1:])

"""The solver's process: it reads a program from its folder and writes answers there.

It runs as a script and imports nothing of cliquesched, so that it starts quickly. It is a process
of its own because neither CBC's root LP nor building a PuLP model can be interrupted.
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

Parts = Mapping[str, Any]
# (values, lower bound, whether the search is complete)
Report = Callable[[Any, float, bool], None]

PROGRAM_FILE, ANSWER_FILE = "program.npz", "answer.npz"
UNAVAILABLE = 3
# Optima are whole numbers, so a search may stop once it is this close.
ABSOLUTE_GAP = 0.5
BRANCHING_OPTIONS = {
    "mip_pool_soft_limit": 1,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 1,
}


class Unavailable(Exception):
    """The solver cannot start on this computer."""


class Failed(Exception):
    """The solver ended in a way that a feasible, bounded program does not allow."""


def pulp_model(parts: Parts, names: Sequence[str] | None = None) -> tuple[Any, list[Any]]:
    import pulp

    model = pulp.LpProblem("cliquesched")
    variables = [
        model.add_variable(
            names[index] if names else f"x{index}",
            0,
            upper if math.isfinite(upper) else None,
            pulp.LpInteger if integer else pulp.LpContinuous,
        )
        for index, (upper, integer) in enumerate(
            zip(parts["upper"].tolist(), parts["integer"].tolist(), strict=True)
        )
    ]
    model.setObjective(
        pulp.LpAffineExpression(list(zip(variables, parts["cost"].tolist(), strict=True)))
    )
    starts, columns, entries = (parts[name].tolist() for name in ("starts", "columns", "entries"))
    for row, (lower, upper) in enumerate(
        zip(parts["row_lower"].tolist(), parts["row_upper"].tolist(), strict=True)
    ):
        terms = [
            (variables[columns[at]], entries[at]) for at in range(starts[row], starts[row + 1])
        ]
        senses = [(pulp.LpConstraintGE, lower), (pulp.LpConstraintLE, upper)]
        for sense, side in [(pulp.LpConstraintEQ, lower)] if lower == upper else senses:
            if terms and math.isfinite(side):
                model.addConstraint(
                    pulp.LpConstraint(pulp.LpAffineExpression(terms), sense, rhs=side)
                )
    return model, variables


def solve_with_cbc(parts: Parts, deadline: float, report: Report) -> None:
    import pulp

    path = os.environ.get("CLIQUESCHED_CBC") or pulp.PULP_CBC_CMD.pulp_cbc_path
    try:  # PuLP lists its CBC as available even where it cannot start.
        subprocess.run([path, "-quit"], check=True, stdin=subprocess.DEVNULL, capture_output=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise Unavailable from error
    model, variables = pulp_model(parts)
    seconds = max(0.05, deadline - time.time())
    solver = pulp.COIN_CMD(
        path=path,
        msg=False,
        logPath="cbc.log",
        timeLimit=seconds if math.isfinite(seconds) else None,
        gapRel=0,
        options=[f"increment {ABSOLUTE_GAP}"],
    )
    solver.tmpDir = "."  # CBC cannot take a path with a space in it.
    model.solve(solver)
    log = Path("cbc.log").read_text(errors="replace")
    values = np.array([variable.value() or 0.0 for variable in variables])
    # `status` says "Optimal" at a time limit too; only the log tells a finished search, or the bound.
    finished = "Result - Optimal solution found" in log or not parts["integer"].any()
    if finished and model.sol_status == pulp.LpSolutionOptimal:
        printed = re.search(r"^Objective value:\s+(\S+)", log, re.MULTILINE)
        report(
            values,
            float(printed[1]) - ABSOLUTE_GAP if printed else float(parts["cost"] @ values),
            True,
        )
    elif "Result - Stopped on time" in log or time.time() >= deadline:
        bound = re.search(r"^Lower bound:\s+(\S+)", log, re.MULTILINE)
        report(values, float(bound[1]) if bound else -math.inf, False)
    else:
        raise Failed(f"CBC ended with status {pulp.LpStatus[model.status]}")


def highs_model(parts: Parts) -> Any:
    try:
        import highspy
    except ImportError as error:
        raise Unavailable from error
    highs = highspy.Highs()
    # One thread, because a forked process would wait for ever on HiGHS's workers, which a fork does not carry over.
    for option, value in {
        "output_flag": False,
        "threads": 1,
        "mip_rel_gap": 0.0,
        "mip_abs_gap": ABSOLUTE_GAP,
    }.items():
        highs.setOptionValue(option, value)
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = len(parts["cost"]), len(parts["row_lower"])
    model.col_cost_, model.col_lower_, model.col_upper_ = (
        parts["cost"],
        np.zeros(model.num_col_),
        parts["upper"],
    )
    model.row_lower_, model.row_upper_ = parts["row_lower"], parts["row_upper"]
    matrix = model.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_, matrix.index_, matrix.value_ = (
        parts["starts"],
        parts["columns"],
        parts["entries"],
    )
    highs.passModel(model)
    integers = np.flatnonzero(parts["integer"]).astype(np.int32)
    highs.changeColsIntegrality(len(integers), integers, np.ones(len(integers), dtype=np.uint8))
    return highs


def solve_with_highs(
    parts: Parts, deadline: float, report: Report, must_stop: Callable[[], bool] = bool
) -> None:
    highs = highs_model(parts)
    highs.setOptionValue("time_limit", max(0.05, deadline - time.time()))
    for option, value in BRANCHING_OPTIONS.items() if parts["prefers_branching"] else ():
        highs.setOptionValue(option, value)
    values, reported_at = np.zeros(0), time.time()

    def on_solution(event: Any) -> None:
        nonlocal values
        values = np.array(event.data_out.mip_solution)
        report(values, event.data_out.mip_dual_bound, False)

    def on_tick(event: Any) -> None:
        nonlocal reported_at
        if must_stop():
            event.interrupt()
        if time.time() - reported_at > 0.5:
            reported_at = time.time()
            report(values, event.data_out.mip_dual_bound, False)

    highs.cbMipImprovingSolution.subscribe(on_solution)
    highs.cbMipInterrupt.subscribe(on_tick)
    if "start" in parts:
        highs.setSolution(
            len(parts["start"]), np.arange(len(parts["start"]), dtype=np.int32), parts["start"]
        )
    highs.run()
    status, info = highs.getModelStatus().name, highs.getInfo()
    if status == "kInfeasible":
        report(np.zeros(0), math.inf, True)
        return
    if status not in ("kOptimal", "kTimeLimit", "kInterrupt"):
        raise Failed(f"HiGHS ended with status {status[1:]}")
    if parts["integer"].any():
        bound = (
            info.mip_dual_bound
            if status == "kOptimal" or info.mip_dual_bound < math.inf
            else -math.inf
        )
    else:
        bound = info.objective_function_value if status == "kOptimal" else -math.inf
    report(np.array(highs.getSolution().col_value), bound, status == "kOptimal")


SOLVERS = {"cbc": solve_with_cbc, "highs": solve_with_highs}


def kill_tree(pid: int) -> None:
    """Kill a solver's process together with the CBC that it started."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True, check=False)
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(pid, signal.SIGKILL)


def _die_with_parent(folder: Path) -> None:
    os.read(0, 1)  # The pipe closes when the parent ends, however it ends.
    shutil.rmtree(folder, ignore_errors=True)
    kill_tree(os.getpid())


def _write_answer(values: Any, bound: float, complete: bool) -> None:
    np.savez("next.npz", values=values, bound=bound, complete=complete)
    for _ in range(50):
        try:
            Path("next.npz").replace(ANSWER_FILE)
            return
        except PermissionError:  # On Windows, while the parent reads the last answer.
            time.sleep(0.01)


def main(solver: str, deadline: str) -> None:
    threading.Thread(target=_die_with_parent, args=(Path.cwd(),), daemon=True).start()
    with np.load(PROGRAM_FILE) as file:
        parts = dict(file)
    try:
        SOLVERS[solver](parts, float(deadline), _write_answer)
    except (Unavailable, ImportError):
        sys.exit(UNAVAILABLE)
    except Failed as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Solve an instance."""

import argparse
from pathlib import Path

import cliquesched
from cliquesched.algorithms.mip.runner import SOLVER_NAMES
from cliquesched.algorithms.registry import ALGORITHMS
from cliquesched.algorithms.solve import solve
from cliquesched.commands import common
from cliquesched.commands.instance_options import add_instance_arguments, read_instance
from cliquesched.formats.files import serialize_result
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import format_number
from cliquesched.model.result import Progress, Result


def configure(parser: argparse.ArgumentParser) -> None:
    add_instance_arguments(parser)
    parser.add_argument("--algorithm", default="auto", metavar="NAME", help=", ".join(ALGORITHMS))
    common.add_time_limit(parser)
    parser.add_argument(
        "--solver", choices=SOLVER_NAMES, default="cbc", help="for the named integer programs"
    )
    common.add_json_flag(parser)
    common.add_output(
        parser, ".json", ".csv", ".tex", help="also save as .json, .csv, or .tex (a TikZ chart)"
    )


def _show_progress(progress: Progress) -> None:
    cost = "none yet" if progress.cost is None else format_number(progress.cost)
    figures = f"{progress.seconds:.1f} s  best {cost}  bound {format_number(progress.bound)}"
    common.show_progress(f"{figures}  (Ctrl-C keeps the best)")


def _save_result(result: Result, path: Path) -> None:
    suffix = path.suffix.lower()
    if suffix == ".tex":
        # Going through the package imports the slow drawing code only when it is needed.
        cliquesched.steps(result).save(path)
    else:
        common.write_file(path, serialize_result(result, suffix))


def run(arguments: argparse.Namespace) -> int:
    instance = read_instance(arguments, arguments.file)
    if arguments.output and arguments.output.resolve() == Path(arguments.file).resolve():
        raise InstanceError("The output would overwrite the instance; choose another name.")
    with common.cancelled_by_interrupt() as cancel:
        result = solve(
            instance,
            arguments.algorithm,
            arguments.time_limit,
            solver=arguments.solver,
            cancel=cancel,
            on_progress=_show_progress,
        )
    common.warn(result.notes)
    if arguments.json:
        common.print_json(result.to_dict())
    else:
        _print_result(result)
    if arguments.output:
        _save_result(result, arguments.output)
    return 1 if result.status == "infeasible" else 0


def _print_result(result: Result) -> None:
    facts = {
        "status": result.status,
        "cost": None if result.objective is None else format_number(result.objective),
        "lower bound": None if result.lower_bound is None else format_number(result.lower_bound),
        "reason": result.reason,
        "problem": result.problem,
        "algorithm": result.algorithm,
        "proved by": None if result.proved_by == result.algorithm else result.proved_by,
        "seconds": f"{result.seconds:.3f}",
    }
    common.print_table([(name, value) for name, value in facts.items() if value])
    if result.schedule:
        print()
        rows = [
            (machine, job, format_number(start), format_number(end))
            for job, machine, start, end in result.schedule
        ]
        common.print_table([("machine", "job", "start", "end"), *rows])

"""Look for a small instance on which your own function fails. The status is 1 if one is found."""

import argparse
import re
from fractions import Fraction
from pathlib import Path
from typing import Any

from cliquesched.commands import common
from cliquesched.formats.files import serialize_instance
from cliquesched.lab.challenging import challenge
from cliquesched.lab.choosing import Choice, function_argument
from cliquesched.lab.function_process import FunctionProcess
from cliquesched.lab.refuting import (
    DEFAULT_SECONDS_PER_CALL,
    DEFAULT_TRIES,
    Counterexample,
    Search,
    seconds_per_call,
)
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import exact_json, format_number
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import listed


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE.py[:NAME]",
        help="a function from an instance to a mapping of job names to machines; without NAME, "
        "the function of an instance that no other one uses, or of several, the one called "
        "schedule",
    )
    parser.add_argument(
        "--family",
        default="identical",
        metavar="NAME",
        help="the family of instances, as for generate; default: identical",
    )
    parser.add_argument(
        "--ratio",
        type=_parse_ratio,
        default=Fraction(1),
        metavar="R",
        help="accept a cost of up to R times the optimum; default: 1",
    )
    parser.add_argument(
        "--tries",
        type=int,
        default=DEFAULT_TRIES,
        metavar="N",
        help="the number of instances to try; default: %(default)s",
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: %(default)s")
    common.add_time_limit(parser, default=DEFAULT_SECONDS_PER_CALL)
    common.add_json_flag(parser)
    common.add_output(parser, ".json", metavar="INSTANCE.json", help="save the counterexample here")


def run(arguments: argparse.Namespace) -> int:
    path, name = _parse_file_argument(arguments.file)
    search = Search(arguments.family, arguments.ratio, arguments.tries, arguments.seed)
    with FunctionProcess(path, name, seconds_per_call(arguments.time_limit)) as process:
        choice = process.choice
        if not arguments.json:
            _print_choice(path, choice)
        try:
            found = challenge(process, search, lambda number: common.show_progress(f"try {number}"))
        finally:
            common.show_progress("")
    if arguments.json:
        common.print_json(_json_report(path, choice, search, found))
    elif found:
        _print_counterexample(found)
    else:
        print(search.describe_no_result(choice.name))
    if found and arguments.output:
        common.write_file(arguments.output, serialize_instance(found.instance, ".json"))
    return 1 if found else 0


def _parse_ratio(text: str) -> Fraction:
    if not re.fullmatch(r"\d{1,9}(\.\d{1,9}|/[1-9]\d{0,8})?", text):
        raise argparse.ArgumentTypeError("a number such as 1.5 or 4/3 is needed")
    return Fraction(text)


def _parse_file_argument(text: str) -> tuple[Path, str | None]:
    """Split `FILE.py:NAME`. A colon elsewhere, as after a drive letter, is part of the path."""
    path = Path(text)
    name = None
    match = re.fullmatch(r"(.+):(\w+)", text)
    if match and not path.is_file():
        path = Path(match[1])
        name = match[2]
    if not path.is_file():
        raise InstanceError(f"There is no file {path}.")
    return path, name


def _print_choice(path: Path, choice: Choice) -> None:
    """Name the function before it runs, so that an interrupted search has named it too."""
    print(f"Testing the function {choice.name} in {path}.", flush=True)
    if not choice.others:
        return
    if choice.rule == "schedule":
        reason = "It was chosen for its name"
    else:
        reason = "It was chosen because it uses the other functions of an instance"
    example = function_argument(path, choice.others[0])
    alternatives = listed(choice.others, conjunction="or")
    print(f"{reason}. To test {alternatives} instead, name it, as in {example}", flush=True)


def _print_counterexample(found: Counterexample) -> None:
    instance = found.instance
    print(f"A counterexample with {instance.size_text} refutes {found.function}. {found.reason}\n")
    job_rows = [["job", "clique", "weight", *instance.machines]]
    for job in instance.jobs:
        times = (instance.time(job, machine) for machine in instance.machines)
        time_cells = ("-" if time is None else format_number(time) for time in times)
        job_rows.append([job.id, job.clique or "-", format_number(job.weight), *time_cells])
    common.print_table(job_rows)
    print()
    machine_rows = [["machine", "yours", f"an optimum, of cost {format_number(found.optimum)}"]]
    for machine in instance.machines:
        own_jobs = " ".join(_jobs_on(found.schedule, machine))
        optimal_jobs = " ".join(_jobs_on(found.optimal_schedule, machine))
        machine_rows.append([machine, own_jobs or "-", optimal_jobs or "-"])
    common.print_table(machine_rows)
    print(f"\nWith the app running, see it at {found.link}")


def _json_report(
    path: Path,
    choice: Choice,
    search: Search,
    found: Counterexample | None,
) -> dict[str, Any]:
    report: dict[str, Any] = {
        "file": str(path),
        "function": choice.name,
        "other_functions": list(choice.others),
        "family": search.family,
        "ratio": exact_json(search.ratio),
        "tries": search.tries,
        "seed": search.seed,
        "refuted": found is not None,
    }
    if found is None:
        return report
    return report | {
        "reason": found.reason,
        "cost": None if found.cost is None else exact_json(found.cost),
        "optimum": exact_json(found.optimum),
        "instance": found.instance.to_dict(),
        "schedule": _jobs_by_machine(found.schedule),
        "optimal_schedule": _jobs_by_machine(found.optimal_schedule),
        "link": found.link,
    }


def _jobs_by_machine(schedule: Schedule | None) -> dict[str, list[str]] | None:
    if schedule is None:
        return None
    return {machine: _jobs_on(schedule, machine) for machine in schedule.instance.machines}


def _jobs_on(schedule: Schedule | None, machine: str) -> list[str]:
    return [row.job for row in schedule or () if row.machine == machine]

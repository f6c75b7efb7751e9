"""Look for a small instance on which your own function fails. The status is 1 if one is found."""

import argparse
import re
from contextlib import closing
from fractions import Fraction
from pathlib import Path

from cliquesched.algorithms.solve import seconds_of
from cliquesched.commands import common
from cliquesched.formats.files import instance_bytes
from cliquesched.lab.function_process import FunctionProcess
from cliquesched.lab.refuting import USUAL_SECONDS, USUAL_TRIES, Counterexample, none_found, refuted
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule


def _ratio(text: str) -> Fraction:
    if not re.fullmatch(r"\d{1,9}(\.\d{1,9}|/[1-9]\d{0,8})?", text):
        raise argparse.ArgumentTypeError("a number such as 1.5 or 4/3 is needed")
    return Fraction(text)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE.py[:FUNCTION]", help="a function from an instance to a mapping of job names to machines"
    )
    parser.add_argument("--family", default="identical", metavar="NAME", help="as for generate; default: identical")
    parser.add_argument("--ratio", type=_ratio, default=Fraction(1), metavar="R", help="times the optimum; default: 1")
    parser.add_argument("--tries", type=int, default=USUAL_TRIES, metavar="N", help="default: %(default)s")
    parser.add_argument("--seed", type=int, default=0, metavar="N")
    common.add_time_limit(parser, default=USUAL_SECONDS)
    common.add_output(parser, ".json", metavar="INSTANCE.json", help="gets the counterexample")


def _lane(schedule: Schedule | None, machine: str) -> str:
    return " ".join(row.job for row in schedule or () if row.machine == machine) or "-"


def _print(found: Counterexample) -> None:
    instance = found.instance
    print(f"A counterexample with {instance.size_text}. {found.reason}\n")
    rows = [["job", "clique", "weight", *instance.machines]]
    for job in instance.jobs:
        times = (instance.time(job, machine) for machine in instance.machines)
        rows.append(
            [job.id, job.clique or "-", shown(job.weight), *("-" if one is None else shown(one) for one in times)]
        )
    common.print_table(rows)
    print()
    lanes = [[name, _lane(found.schedule, name), _lane(found.optimal_schedule, name)] for name in instance.machines]
    common.print_table([["machine", "yours", f"an optimum, of cost {shown(found.optimum)}"], *lanes])
    print(f"\nWith the app running, see it at {found.link}")


def run(arguments: argparse.Namespace) -> int:
    named = re.fullmatch(r"(.+\.py):(\w+)", arguments.file)
    path, name = Path(named[1] if named else arguments.file), named[2] if named else None
    if not path.is_file():
        raise InstanceError(f"There is no file {path}.")
    with closing(FunctionProcess(path, name, seconds_of(arguments.time_limit))) as call:
        settings = arguments.family, arguments.ratio, arguments.tries, arguments.seed
        found = refuted(call, *settings, lambda tried: common.show_progress(f"try {tried}"))
    common.show_progress("")
    if found is None:
        print(none_found(arguments.family, arguments.tries))
        return 0
    _print(found)
    if arguments.output:
        common.write_file(arguments.output, instance_bytes(found.instance, ".json"))
    return 1

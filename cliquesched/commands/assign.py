"""Write an assignment: a page for the class, sheets and solutions to print, and the marking key."""

import argparse
import secrets
import threading
from pathlib import Path

from cliquesched.commands import common
from cliquesched.commands.instance_options import add_instance_arguments, read_instance
from cliquesched.commands.output_folder import add_force_flag, write_folder
from cliquesched.exercises.exercise import DEFAULT_LEVEL, LEVELS
from cliquesched.exercises.sheet import KINDS
from cliquesched.homework.assignment import checked_task
from cliquesched.homework.papers import assignment_files
from cliquesched.homework.setting import (
    DEFAULT_POINTS,
    DEFAULT_TITLE,
    DEFAULT_VALID_PERCENT,
    DEFAULT_VARIANTS,
    Plan,
)
from cliquesched.model.errors import InstanceError


def configure(parser: argparse.ArgumentParser) -> None:
    default_help = "default: %(default)s"
    parser.add_argument(
        "--kinds", nargs="+", required=True, metavar="KIND", help=f"the tasks: {', '.join(KINDS)}"
    )
    parser.add_argument(
        "--level", type=int, choices=LEVELS, default=DEFAULT_LEVEL, help=default_help
    )
    parser.add_argument(
        "--variants", type=int, default=DEFAULT_VARIANTS, metavar="N", help=default_help
    )
    parser.add_argument(
        "--points",
        nargs="+",
        default=[DEFAULT_POINTS],
        metavar="N",
        help=f"for all tasks, or for each; {default_help}",
    )
    parser.add_argument(
        "--valid-percent",
        type=int,
        default=DEFAULT_VALID_PERCENT,
        metavar="N",
        help=(
            "what a valid schedule earns that is cheaper than the start but not optimal; "
            f"{default_help}"
        ),
    )
    parser.add_argument(
        "--seed", metavar="TEXT", help="default: a secret one. Who guesses it can make the key"
    )
    parser.add_argument("--title", default=DEFAULT_TITLE, metavar="TEXT")
    parser.add_argument("--output", type=Path, required=True, metavar="FOLDER")
    add_force_flag(parser)
    add_instance_arguments(parser, flag="--instance")


def _make_plan(arguments: argparse.Namespace) -> Plan:
    kinds = arguments.kinds
    points = arguments.points
    if len(points) == 1:
        points = points * len(kinds)
    if len(points) != len(kinds):
        raise InstanceError(
            f"--points takes one number, or one for each of the {len(kinds)} tasks."
        )
    tasks = tuple(map(checked_task, kinds, points))
    instance = read_instance(arguments, arguments.file) if arguments.file else None
    seed = secrets.token_hex(16) if arguments.seed is None else arguments.seed
    return Plan(
        seed,
        tasks,
        arguments.title,
        arguments.level,
        arguments.variants,
        arguments.valid_percent,
        instance,
    )


def run(arguments: argparse.Namespace) -> int:
    plan = _make_plan(arguments)

    def report(done: int) -> None:
        common.show_progress(f"{done} of {len(plan.tasks)} tasks")

    never_cancelled = threading.Event()
    files = assignment_files(plan.drawn(never_cancelled, report))
    common.show_progress("")
    # Even a key that this command wrote needs --force, since its tasks may have been handed out.
    write_folder(arguments.output, files, may_replace=lambda name, content: arguments.force)
    page = arguments.output / "assignment.html"
    print(f"Hand out {page}, or print sheets.html. Keep key.json and solutions.html.")
    return 0

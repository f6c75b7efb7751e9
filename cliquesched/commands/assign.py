"""Write an assignment: a page for the class, sheets and solutions to print, and the key that marks it."""

import argparse
import secrets
import threading
from pathlib import Path

from cliquesched.commands import common
from cliquesched.commands.output_folder import add_force_flag, write_folder
from cliquesched.exercises.exercise import LEVELS, USUAL_LEVEL
from cliquesched.exercises.sheet import KINDS
from cliquesched.homework.assignment import checked_task
from cliquesched.homework.papers import assignment_files
from cliquesched.homework.setting import (
    USUAL_PERCENT,
    USUAL_POINTS,
    USUAL_TITLE,
    USUAL_VARIANTS,
    Plan,
)
from cliquesched.model.errors import InstanceError


def configure(parser: argparse.ArgumentParser) -> None:
    usual = "default: %(default)s"
    parser.add_argument(
        "--kinds", nargs="+", required=True, metavar="KIND", help=f"the tasks: {', '.join(KINDS)}"
    )
    parser.add_argument("--level", type=int, choices=LEVELS, default=USUAL_LEVEL, help=usual)
    parser.add_argument("--variants", type=int, default=USUAL_VARIANTS, metavar="N", help=usual)
    parser.add_argument(
        "--points",
        nargs="+",
        default=[USUAL_POINTS],
        metavar="N",
        help=f"for all tasks, or for each; {usual}",
    )
    parser.add_argument(
        "--valid-percent",
        type=int,
        default=USUAL_PERCENT,
        metavar="N",
        help=f"what a valid schedule earns that is cheaper than the start but not optimal; {usual}",
    )
    parser.add_argument(
        "--seed", metavar="TEXT", help="default: a secret one. Who guesses it can make the key"
    )
    parser.add_argument("--title", default=USUAL_TITLE, metavar="TEXT")
    parser.add_argument("--output", type=Path, required=True, metavar="FOLDER")
    add_force_flag(parser)
    common.add_instance_arguments(parser, flag="--instance")


def run(arguments: argparse.Namespace) -> int:
    kinds, points = arguments.kinds, arguments.points
    if len(points) not in (1, len(kinds)):
        raise InstanceError(
            f"--points takes one number, or one for each of the {len(kinds)} tasks."
        )
    tasks = tuple(map(checked_task, kinds, points * len(kinds)))
    instance = common.instance_from(arguments, arguments.file) if arguments.file else None
    seed = secrets.token_hex(16) if arguments.seed is None else arguments.seed
    plan = Plan(
        seed,
        tasks,
        arguments.title,
        arguments.level,
        arguments.variants,
        arguments.valid_percent,
        instance,
    )
    assignment = plan.drawn(
        threading.Event(), lambda done: common.show_progress(f"{done} of {len(tasks)} tasks")
    )
    files = assignment_files(assignment)
    common.show_progress("")
    # Not even our own earlier key is replaced unasked: its tasks may have been handed out.
    write_folder(arguments.output, files, lambda name, content: arguments.force)
    print(
        f"Hand out {arguments.output / 'assignment.html'}, or print sheets.html. Keep key.json and solutions.html."
    )
    return 0

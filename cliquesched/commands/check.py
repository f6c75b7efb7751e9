"""Check a schedule against its instance and the optimum, grade many of them, or mark homework."""

import argparse
from pathlib import Path

from cliquesched.commands import check_exercises, check_homework, check_schedules, common
from cliquesched.commands.instance_options import add_instance_arguments, add_role_option
from cliquesched.formats.answers.columns import ANSWER_ROLES
from cliquesched.formats.files import read_file
from cliquesched.homework.assignment import is_key
from cliquesched.model.errors import InstanceError


def configure(parser: argparse.ArgumentParser) -> None:
    add_instance_arguments(parser, "INSTANCE")
    parser.add_argument(
        "schedule",
        nargs="?",
        metavar="SCHEDULE",
        help="a result in JSON, a job,machine table, or a folder or ZIP of them",
    )
    add_role_option(parser, "--answer-role", ANSWER_ROLES)
    common.add_time_limit(parser)
    common.add_json_flag(parser)
    common.add_output(parser)
    check_homework.configure(parser)
    parser.epilog = (
        "INSTANCE may be a folder too: a submission then belongs to the instance whose name is "
        "part of its own. Without SCHEDULE, give an answers file from the Exercises page, or a "
        "folder or ZIP of them."
    )


def _refuse_output_among_inputs(arguments: argparse.Namespace) -> None:
    if arguments.output is None:
        return
    for name in (arguments.schedule, arguments.file, arguments.gradebook):
        if name and arguments.output.resolve().is_relative_to(Path(name).resolve()):
            raise InstanceError(
                f"The output would overwrite or land in {Path(name)}; choose another place."
            )


def run(arguments: argparse.Namespace) -> int:
    """Choose among the three kinds of checking by what was given."""
    _refuse_output_among_inputs(arguments)
    if Path(arguments.file).is_file():
        content = read_file(arguments.file)
        if is_key(content):
            return check_homework.run(arguments, content)
    if arguments.gradebook or arguments.column or arguments.feedback:
        raise InstanceError(
            "--gradebook, --column and --feedback need an assignment's key, which "
            f"{arguments.file} is not."
        )
    if arguments.schedule is None:
        return check_exercises.run(arguments)
    return check_schedules.run(arguments)

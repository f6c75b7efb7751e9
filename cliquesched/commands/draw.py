"""Save a picture as SVG, TikZ or HTML."""

import argparse
import sys
from pathlib import Path

from cliquesched.algorithms.registry import algorithm_named
from cliquesched.algorithms.solve import seconds_of, solve
from cliquesched.commands import common
from cliquesched.figures.player import SUFFIXES, picture_bytes
from cliquesched.figures.public import storyboard_of
from cliquesched.figures.stories.registry import STORIES
from cliquesched.formats.formulas.reader import read_formula
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.registry import REDUCTIONS, gadget
from cliquesched.model.errors import InstanceError
from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result


def configure(parser: argparse.ArgumentParser) -> None:
    common.add_instance_arguments(parser)
    parser.add_argument("--output", type=_picture_path, required=True, metavar="PICTURE", help=", ".join(SUFFIXES))
    what = parser.add_mutually_exclusive_group()
    what.add_argument(
        "--algorithm", metavar="NAME", help=f"the steps of {', '.join(STORIES)}; without it, the Gantt chart"
    )
    what.add_argument("--gadget", metavar="KIND", help=f"FILE is a formula: walk through {', '.join(REDUCTIONS)}")
    parser.add_argument("--step", type=int, metavar="N", help="from 1; default: the last, and for .html the first")
    parser.add_argument("--focus", metavar="PART", help="such as machine-2, clique-1, brick-3, variable-1 or clause-4")
    parser.add_argument("--guess", type=int, metavar="N", help="for two-cliques; default: the best")
    switches = "a tick box of the player: unused, residual, labels, dummies or fillers"
    parser.add_argument("--show", action="append", default=[], metavar="SWITCH", help=switches)
    parser.add_argument("--hide", action="append", default=[], metavar="SWITCH")
    common.add_time_limit(parser)


def _picture_path(text: str) -> Path:
    path = Path(text)
    if path.suffix.lower() not in SUFFIXES or not path.parent.is_dir():
        raise argparse.ArgumentTypeError("a .svg, .tex or .html file in an existing folder is needed")
    return path


def _gadget(arguments: argparse.Namespace) -> Gadget:
    formula, warnings = read_formula(common.input_bytes(arguments.file), arguments.file)
    common.warn(warnings)
    return gadget(arguments.gadget, formula)


def _solved(instance: Instance, arguments: argparse.Namespace) -> Result:
    with common.cancelled_by_interrupt() as cancel:
        result = solve(instance, arguments.algorithm or "auto", arguments.time_limit, cancel=cancel)
    if arguments.algorithm:
        common.warn([f"{arguments.algorithm} has no steps to show, so this is the Gantt chart of its schedule."])
    if result.status == "feasible":
        common.warn([f"The schedule is not proved optimal. {result.reason}"])
    return result


def _save(subject: Instance | Gadget | Result, arguments: argparse.Namespace) -> None:
    algorithm = arguments.algorithm if isinstance(subject, Instance) else None
    board = storyboard_of(subject, algorithm, arguments.focus, arguments.guess, seconds_of(arguments.time_limit))
    switches = dict.fromkeys(arguments.show, True) | dict.fromkeys(arguments.hide, False)
    common.write_file(arguments.output, picture_bytes(board, arguments.output.suffix, arguments.step, switches))


def run(arguments: argparse.Namespace) -> int:
    if arguments.output.resolve() == Path(arguments.file).resolve():
        raise InstanceError("The picture would overwrite its input; choose another name.")
    if arguments.gadget:
        _save(_gadget(arguments), arguments)
        return 0
    algorithm = algorithm_named(arguments.algorithm or "auto")
    instance = common.instance_from(arguments, arguments.file)
    hall_set = find_hall_set(instance)
    if not hall_set or algorithm.shows_infeasibility or algorithm.misfit(instance):
        _save(instance if algorithm.name in STORIES else _solved(instance, arguments), arguments)
    if hall_set:
        print(f"error: No schedule exists. {hall_set.explain(instance)}", file=sys.stderr)
    return 1 if hall_set else 0

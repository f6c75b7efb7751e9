"""Save a picture as SVG, TikZ or HTML."""

import argparse
import sys
from pathlib import Path

from cliquesched.algorithms.registry import ALGORITHMS, algorithm_named
from cliquesched.algorithms.solve import solve
from cliquesched.commands import common
from cliquesched.figures.saving import SUFFIXES
from cliquesched.formats.formulas.reader import read_formula
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.registry import REDUCTIONS, gadget
from cliquesched.model.errors import InstanceError
from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result
from cliquesched.views.public import steps


def configure(parser: argparse.ArgumentParser) -> None:
    common.add_instance_arguments(parser)
    common.add_output(parser, *SUFFIXES, required=True, metavar="PICTURE", help=", ".join(SUFFIXES))
    with_steps = ", ".join(name for name, one in ALGORITHMS.items() if one.showing)
    what = parser.add_mutually_exclusive_group()
    what.add_argument("--algorithm", metavar="NAME", help=f"the steps of {with_steps}; without it, the Gantt chart")
    what.add_argument("--gadget", metavar="KIND", help=f"FILE is a formula: walk through {', '.join(REDUCTIONS)}")
    parser.add_argument("--step", type=int, metavar="N", help="from 1; default: the last, and for .html the first")
    parser.add_argument("--focus", metavar="PART", help="such as machine-2, clique-1, brick-3, variable-1 or clause-4")
    parser.add_argument("--guess", type=int, metavar="N", help="for two-cliques; default: the best")
    switches = "a tick box of the player: unused, residual, labels, dummies or fillers"
    parser.add_argument("--show", action="append", default=[], metavar="SWITCH", help=switches)
    parser.add_argument("--hide", action="append", default=[], metavar="SWITCH")
    common.add_time_limit(parser)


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
    player = steps(subject, algorithm, focus=arguments.focus, guess=arguments.guess, time_limit=arguments.time_limit)
    switches = dict.fromkeys(arguments.show, True) | dict.fromkeys(arguments.hide, False)
    player.save(arguments.output, arguments.step, switches=switches)


def run(arguments: argparse.Namespace) -> int:
    if arguments.output.resolve() == Path(arguments.file).resolve():
        raise InstanceError("The picture would overwrite its input; choose another name.")
    if arguments.gadget:
        formula, warnings = read_formula(common.input_bytes(arguments.file), arguments.file)
        common.warn(warnings)
        _save(gadget(arguments.gadget, formula), arguments)
        return 0
    algorithm = algorithm_named(arguments.algorithm or "auto")
    instance = common.instance_from(arguments, arguments.file)
    hall_set = find_hall_set(instance)
    if not hall_set or algorithm.shows_infeasibility or algorithm.misfit(instance):
        _save(instance if algorithm.showing else _solved(instance, arguments), arguments)
    if hall_set:
        print(f"error: No schedule exists. {hall_set.explain(instance)}", file=sys.stderr)
    return 1 if hall_set else 0

"""Save the picture of a link into the app, or of a file, as SVG, TikZ, HTML or a ZIP of steps."""

import argparse
import os
import sys
from pathlib import Path

from cliquesched.algorithms.registry import ALGORITHMS, algorithm_named
from cliquesched.algorithms.solve import seconds_of, solve
from cliquesched.commands import common
from cliquesched.figures.saving import SUFFIXES
from cliquesched.formats.formulas.reader import read_formula
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.registry import REDUCTIONS, gadget
from cliquesched.model.errors import InstanceError
from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result
from cliquesched.views.player import Player
from cliquesched.views.public import steps
from cliquesched.views.registry import is_link, linked_picture


def configure(parser: argparse.ArgumentParser) -> None:
    common.add_instance_arguments(parser, "LINK-OR-FILE")
    common.add_output(parser, *SUFFIXES, required=True, metavar="PICTURE", help=", ".join(SUFFIXES))
    with_steps = ", ".join(name for name, one in ALGORITHMS.items() if one.showing)
    what = parser.add_mutually_exclusive_group()
    what.add_argument(
        "--algorithm",
        metavar="NAME",
        help=f"the steps of {with_steps}; without it, the Gantt chart",
    )
    what.add_argument(
        "--gadget", metavar="KIND", help=f"FILE is a formula: walk through {', '.join(REDUCTIONS)}"
    )
    parser.add_argument(
        "--step", type=int, metavar="N", help="from 1; default: a link's own; of a file the last"
    )
    parser.add_argument(
        "--steps", metavar="A-B", help="in .tex, Beamer overlays; in .html and .zip, only these"
    )
    parser.add_argument("--part", metavar="NAME", help="one panel, such as gantt or graph")
    parser.add_argument(
        "--bare",
        action="store_true",
        help="no caption or legend; for \\input, or to fill an iframe",
    )
    parser.add_argument(
        "--focus",
        metavar="PART",
        help="such as machine-2, clique-1, brick-3, variable-1 or clause-4",
    )
    parser.add_argument("--guess", type=int, metavar="N", help="for two-cliques; default: the best")
    switches = "a tick box of the player: unused, residual, labels, dummies or fillers"
    parser.add_argument("--show", action="append", default=[], metavar="SWITCH", help=switches)
    parser.add_argument("--hide", action="append", default=[], metavar="SWITCH")
    common.add_time_limit(parser)


def _solved(instance: Instance, arguments: argparse.Namespace) -> Result:
    with common.cancelled_by_interrupt() as cancel:
        result = solve(instance, arguments.algorithm or "auto", arguments.time_limit, cancel=cancel)
    if arguments.algorithm:
        common.warn(
            [
                f"{arguments.algorithm} has no steps to show, so this is the Gantt chart of its schedule."
            ]
        )
    if result.status == "feasible":
        common.warn([f"The schedule is not proved optimal. {result.reason}"])
    return result


def _write(player: Player, arguments: argparse.Namespace) -> None:
    switches = dict.fromkeys(arguments.show, True) | dict.fromkeys(arguments.hide, False)
    excerpt = {name: getattr(arguments, name) for name in ("steps", "part", "bare")}
    player.save(arguments.output, arguments.step, switches=switches, **excerpt)


def _save(subject: Instance | Gadget | Result, arguments: argparse.Namespace) -> None:
    algorithm = arguments.algorithm if isinstance(subject, Instance) else None
    settings = {name: getattr(arguments, name) for name in ("focus", "guess", "time_limit")}
    _write(steps(subject, algorithm, **settings), arguments)


def _draw_link(arguments: argparse.Namespace) -> None:
    if own := [
        name
        for name in ("algorithm", "gadget", "focus", "guess")
        if getattr(arguments, name) is not None
    ]:
        raise InstanceError(f"--{own[0]} is for a file. A link has its own: set it in the link.")
    picture, doubts = linked_picture(arguments.file, seconds_of(arguments.time_limit))
    common.warn(doubts)
    _write(Player(picture), arguments)
    notes = [picture.notice] if picture.notice and picture.notice not in doubts else []
    is_mixed = picture.board or any(chart.still for chart in picture.charts)
    for chart in picture.charts if is_mixed and not arguments.part else ():
        if picture.board or not chart.still:
            notes.append(
                f"The view also has a chart: give --part {chart.name}{'' if chart.still else ' and .html'}."
            )
    for note in notes:
        print(f"note: {note}", file=sys.stderr)


def run(arguments: argparse.Namespace) -> int:
    if is_link(arguments.file) and not os.path.isfile(arguments.file):  # noqa: PTH113 (Path raises on a long link.)
        _draw_link(arguments)
        return 0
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

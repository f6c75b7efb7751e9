"""Save the picture of a link into the app, or of a file, as SVG, TikZ, HTML or a ZIP of steps."""

import argparse
import os
import sys
from pathlib import Path

from cliquesched.algorithms.registry import ALGORITHMS, get_algorithm
from cliquesched.algorithms.solve import solve, validate_time_limit
from cliquesched.commands import common
from cliquesched.commands.instance_options import add_instance_arguments, read_instance
from cliquesched.figures.saving import SUFFIXES
from cliquesched.formats.formulas.reader import read_formula
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.registry import REDUCTIONS, gadget
from cliquesched.model.errors import InstanceError
from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result
from cliquesched.views.picture import Picture
from cliquesched.views.player import Player
from cliquesched.views.public import steps
from cliquesched.views.registry import draw_address, is_link


def configure(parser: argparse.ArgumentParser) -> None:
    add_instance_arguments(parser, "LINK-OR-FILE")
    common.add_output(parser, *SUFFIXES, required=True, metavar="PICTURE", help=", ".join(SUFFIXES))
    with_steps = ", ".join(name for name, algorithm in ALGORITHMS.items() if algorithm.showing)
    subject = parser.add_mutually_exclusive_group()
    subject.add_argument(
        "--algorithm",
        metavar="NAME",
        help=f"the steps of {with_steps}; without it, the Gantt chart",
    )
    subject.add_argument(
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


def _solve_for_gantt_chart(instance: Instance, arguments: argparse.Namespace) -> Result:
    with common.cancelled_by_interrupt() as cancel:
        result = solve(instance, arguments.algorithm or "auto", arguments.time_limit, cancel=cancel)
    if arguments.algorithm:
        warning = (
            f"{arguments.algorithm} has no steps to show, so this is the Gantt chart of its "
            "schedule."
        )
        common.warn([warning])
    if result.status == "feasible":
        common.warn([f"The schedule is not proved optimal. {result.reason}"])
    return result


def _save_picture(player: Player, arguments: argparse.Namespace) -> None:
    switches = dict.fromkeys(arguments.show, True) | dict.fromkeys(arguments.hide, False)
    player.save(
        arguments.output,
        arguments.step,
        switches=switches,
        steps=arguments.steps,
        part=arguments.part,
        bare=arguments.bare,
    )


def _draw_subject(subject: Instance | Gadget | Result, arguments: argparse.Namespace) -> None:
    algorithm = arguments.algorithm if isinstance(subject, Instance) else None
    player = steps(
        subject,
        algorithm,
        focus=arguments.focus,
        guess=arguments.guess,
        time_limit=arguments.time_limit,
    )
    _save_picture(player, arguments)


def _notes_on_omitted_charts(picture: Picture) -> list[str]:
    """Return a note for each chart of a view that saving the whole view leaves out."""
    if picture.board:
        omitted = list(picture.charts)
    elif any(chart.still for chart in picture.charts):
        omitted = [chart for chart in picture.charts if not chart.still]
    else:
        omitted = []
    notes = []
    for chart in omitted:
        advice = f"--part {chart.name}" if chart.still else f"--part {chart.name} and .html"
        notes.append(f"The view also has a chart: give {advice}.")
    return notes


def _draw_link(arguments: argparse.Namespace) -> None:
    for option in ("algorithm", "gadget", "focus", "guess"):
        if getattr(arguments, option) is not None:
            raise InstanceError(
                f"--{option} is for a file. A link has its own: set it in the link."
            )
    picture, warnings = draw_address(arguments.file, validate_time_limit(arguments.time_limit))
    common.warn(warnings)
    _save_picture(Player(picture), arguments)

    notes = []
    if picture.notice and picture.notice not in warnings:
        notes.append(picture.notice)
    if not arguments.part:
        notes += _notes_on_omitted_charts(picture)
    for note in notes:
        print(f"note: {note}", file=sys.stderr)


def _draw_instance(arguments: argparse.Namespace) -> int:
    algorithm = get_algorithm(arguments.algorithm or "auto")
    instance = read_instance(arguments, arguments.file)
    hall_set = find_hall_set(instance)
    # An algorithm that does not apply is run too, so that it raises the error which says why.
    if not hall_set or algorithm.shows_infeasibility or algorithm.misfit(instance):
        subject = instance if algorithm.showing else _solve_for_gantt_chart(instance, arguments)
        _draw_subject(subject, arguments)
    if hall_set:
        print(f"error: No schedule exists. {hall_set.explain(instance)}", file=sys.stderr)
        return 1
    return 0


def run(arguments: argparse.Namespace) -> int:
    # Path.is_file raises an error on a link that is longer than a file's name may be.
    if is_link(arguments.file) and not os.path.isfile(arguments.file):  # noqa: PTH113
        _draw_link(arguments)
        return 0
    if arguments.output.resolve() == Path(arguments.file).resolve():
        raise InstanceError("The picture would overwrite its input; choose another name.")
    if arguments.gadget:
        formula, warnings = read_formula(common.read_input(arguments.file), arguments.file)
        common.warn(warnings)
        _draw_subject(gadget(arguments.gadget, formula), arguments)
        return 0
    return _draw_instance(arguments)

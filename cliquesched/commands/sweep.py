"""Sweep a generator parameter over seeds, in parallel, and write the measurements as CSV."""

import argparse

from cliquesched.commands import common
from cliquesched.commands.generate import add_generator_arguments, generator_settings
from cliquesched.formats.grids.delimited import csv_bytes
from cliquesched.model.errors import InstanceError
from cliquesched.teaching.experiments import PARAMETERS, Measurement, Sweep, measure, table_rows


def configure(parser: argparse.ArgumentParser) -> None:
    add_generator_arguments(parser, default_family="uniform")
    parser.add_argument("--vary", required=True, metavar="PARAMETER", help=", ".join(PARAMETERS))
    parser.add_argument("--values", required=True, type=int, nargs="+", metavar="N")
    parser.add_argument(
        "--seeds", type=int, default=5, metavar="N", help="how many, counting up from --seed; default: 5"
    )
    parser.add_argument("--workers", type=int, metavar="N", help="processes; default: one a core")
    common.add_time_limit(parser, default=10)
    common.add_output(parser)


def run(arguments: argparse.Namespace) -> int:
    from joblib import Parallel, delayed  # Slow to import, and no other command needs it.

    if arguments.workers is not None and arguments.workers < 1:
        raise InstanceError(f"--workers must be at least 1, not {arguments.workers}.")
    fixed = generator_settings(arguments)
    first = fixed.pop("seed", 0)
    seeds, values = tuple(range(first, first + arguments.seeds)), tuple(dict.fromkeys(arguments.values))
    sweep = Sweep(arguments.family, arguments.vary.replace("-", "_"), values, seeds, fixed, arguments.time_limit)
    sweep.check()
    points = sweep.points
    done: list[Measurement] = []
    try:
        for measured in Parallel(arguments.workers or -1, return_as="generator")(
            delayed(measure)(sweep, *point) for point in points
        ):
            done.append(measured)
            common.show_progress(f"{len(done)} of {len(points)}  (Ctrl-C keeps these)")
    finally:
        common.show_progress("")
        if done:
            common.write_output(csv_bytes(table_rows(sweep, done)), arguments.output)
    return 0

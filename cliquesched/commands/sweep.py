"""Sweep a generator parameter over seeds, in parallel, and write the measurements as CSV."""

import argparse
from contextlib import nullcontext
from functools import partial

from cliquesched.commands import common
from cliquesched.commands.generate import add_generator_arguments, generator_settings
from cliquesched.experiments.parallel import run_in_parallel, use_cluster
from cliquesched.experiments.sweeps import PARAMETERS, Measurement, Sweep, measure, table_rows
from cliquesched.formats.grids.delimited import serialize_csv
from cliquesched.model.errors import InstanceError

# To joblib, this number of workers means one for each core.
_ALL_CORES = -1


def configure(parser: argparse.ArgumentParser) -> None:
    add_generator_arguments(parser, default_family="uniform")
    parser.add_argument("--vary", required=True, metavar="PARAMETER", help=", ".join(PARAMETERS))
    parser.add_argument("--values", required=True, type=int, nargs="+", metavar="N")
    parser.add_argument(
        "--seeds",
        type=int,
        default=5,
        metavar="N",
        help="how many, counting up from --seed; default: 5",
    )
    parser.add_argument("--workers", type=int, metavar="N", help="processes; default: one a core")
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="of a Dask cluster, whose workers then do the work"
    )
    common.add_time_limit(parser, default=10)
    common.add_output(parser)


def _make_sweep(arguments: argparse.Namespace) -> Sweep:
    fixed_settings = generator_settings(arguments)
    first_seed = fixed_settings.pop("seed", 0)
    seeds = tuple(range(first_seed, first_seed + arguments.seeds))
    distinct_values = tuple(dict.fromkeys(arguments.values))
    parameter = arguments.vary.replace("-", "_")
    return Sweep(
        arguments.family, parameter, distinct_values, seeds, fixed_settings, arguments.time_limit
    )


def run(arguments: argparse.Namespace) -> int:
    if arguments.workers is not None and arguments.workers < 1:
        raise InstanceError(f"--workers must be at least 1, not {arguments.workers}.")
    sweep = _make_sweep(arguments)
    sweep.check()
    calls = [partial(measure, sweep, value, seed) for value, seed in sweep.points]
    finished: list[Measurement] = []
    try:
        with use_cluster(arguments.scheduler) if arguments.scheduler else nullcontext():
            for measurement in run_in_parallel(
                calls, arguments.workers or _ALL_CORES, in_order=False
            ):
                finished.append(measurement)
                common.show_progress(f"{len(finished)} of {len(calls)}  (Ctrl-C keeps these)")
    finally:
        # The finished rows are written after an interruption or an error too.
        common.show_progress("")
        if finished:
            common.write_output(serialize_csv(table_rows(sweep, finished)), arguments.output)
    return 0

"""Sweep a generator parameter over seeds, in parallel, and write the measurements as CSV."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from cliquesched.commands import common
from cliquesched.commands.generate import add_generator_arguments, generator_settings
from cliquesched.experiments.sweeps import PARAMETERS, Measurement, Sweep, measure, table_rows
from cliquesched.formats.grids.delimited import csv_bytes
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted

SECONDS_TO_CONNECT = 10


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


@contextmanager
def _on_cluster(address: str) -> Iterator[None]:
    from joblib import parallel_config

    try:
        from distributed import Client
    except ImportError:
        raise InstanceError(
            '--scheduler needs Dask: in a clone, run pip install ".[dask]".'
        ) from None
    try:
        client = Client(address, timeout=SECONDS_TO_CONNECT)
    except (OSError, ValueError) as error:
        raise InstanceError(
            f"No Dask scheduler answers at {quoted(address, 100)}: {error}"
        ) from None
    with client:
        try:
            with parallel_config(backend="dask"):
                yield
        except TimeoutError:
            raise InstanceError(f"The scheduler at {quoted(address, 100)} has no worker.") from None


def run(arguments: argparse.Namespace) -> int:
    from joblib import Parallel, delayed  # Slow to import, and no other command needs it.

    if arguments.workers is not None and arguments.workers < 1:
        raise InstanceError(f"--workers must be at least 1, not {arguments.workers}.")
    fixed = generator_settings(arguments)
    first = fixed.pop("seed", 0)
    seeds, values = (
        tuple(range(first, first + arguments.seeds)),
        tuple(dict.fromkeys(arguments.values)),
    )
    sweep = Sweep(
        arguments.family,
        arguments.vary.replace("-", "_"),
        values,
        seeds,
        fixed,
        arguments.time_limit,
    )
    sweep.check()
    points = sweep.points
    done: list[Measurement] = []
    try:
        with _on_cluster(arguments.scheduler) if arguments.scheduler else nullcontext():
            # Each is heard of as it ends, so that an interruption loses none that waited behind a slow one.
            parallel = Parallel(
                arguments.workers or -1, return_as="generator_unordered", batch_size=1
            )
            for measured in parallel(delayed(measure)(sweep, *point) for point in points):
                done.append(measured)
                common.show_progress(f"{len(done)} of {len(points)}  (Ctrl-C keeps these)")
    finally:
        common.show_progress("")
        if done:
            common.write_output(csv_bytes(table_rows(sweep, done)), arguments.output)
    return 0

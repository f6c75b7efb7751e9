"""Search Q|cliques|ΣCj for a small instance with a property, and write it as JSON."""

import argparse
import sys

from cliquesched.commands import common
from cliquesched.experiments.open_problem import GOALS, search


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "goal",
        choices=GOALS,
        help="; ".join(f"{name}: {text}" for name, (text, _) in GOALS.items()),
    )
    parser.add_argument("--tries", type=int, default=500, metavar="N", help="default: 500")
    parser.add_argument("--seed", type=int, default=0, metavar="N")
    parser.add_argument(
        "--machines",
        type=int,
        choices=range(2, 6),
        metavar="M",
        help="2 to 5; default: any of these",
    )


def run(arguments: argparse.Namespace) -> int:
    with common.cancelled_by_interrupt() as cancel:
        finding = search(
            arguments.goal,
            arguments.tries,
            arguments.seed,
            arguments.machines,
            cancel,
            lambda tried: common.show_progress(f"try {tried}"),
        )
    print(finding.statement, file=sys.stderr)
    if finding.instance:
        common.print_json(finding.instance.to_dict())
    return 0

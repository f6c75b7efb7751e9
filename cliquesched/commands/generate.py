"""Write a seeded random instance as JSON."""

import argparse
from typing import Any

from cliquesched.commands import common
from cliquesched.instances.families import FAMILIES
from cliquesched.instances.generators import generate

# These are the generator's integer parameters, each with the help of its option.
_PARAMETERS = {
    "jobs": "default: as many as fill three quarters of the machines with each clique",
    "machines": "default: 4",
    "cliques": "0 for none; default: 4, or as many as suit the jobs",
    "seed": "default: 0",
    "max_time": "times run from 1 to this; default: 20",
    "max_weight": "weights run from 1 to this; default: 10 in the weighted families, else 1",
    "kinds": "the number of times in few-times, and of job kinds in few-kinds; default: 3",
}


def configure(parser: argparse.ArgumentParser) -> None:
    add_generator_arguments(parser, default_family="identical")
    parser.add_argument(
        "family",
        nargs="?",
        default=argparse.SUPPRESS,
        metavar="FAMILY",
        help="the same as --family",
    )


def add_generator_arguments(parser: argparse.ArgumentParser, default_family: str) -> None:
    """Add the options of the generator, which `sweep` and `exercises` have too."""
    families = f"{', '.join(FAMILIES)}; default: {default_family}"
    parser.add_argument("--family", default=default_family, metavar="FAMILY", help=families)
    for name, meaning in _PARAMETERS.items():
        parser.add_argument(f"--{name.replace('_', '-')}", type=int, metavar="N", help=meaning)
    parser.add_argument("--even", action="store_true", help="make the cliques equally large")


def generator_settings(arguments: argparse.Namespace) -> dict[str, Any]:
    """Return the keyword arguments for `generate`. Options that were not given are left out."""
    values = {name: getattr(arguments, name) for name in _PARAMETERS}
    settings = {name: value for name, value in values.items() if value is not None}
    return settings | {"even": arguments.even}


def run(arguments: argparse.Namespace) -> int:
    instance = generate(arguments.family, **generator_settings(arguments))
    common.print_json(instance.to_dict())
    return 0

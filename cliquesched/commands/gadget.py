"""Reduce a formula to an instance, and write it as JSON."""

import argparse

from cliquesched.commands import common
from cliquesched.formats.formulas.reader import read_formula
from cliquesched.gadgets.registry import REDUCTIONS, gadget


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kind", metavar="KIND", help=", ".join(REDUCTIONS))
    parser.add_argument(
        "formula",
        metavar="FORMULA.cnf",
        help="a file in DIMACS or typed form; - for standard input",
    )
    for name in ("p1", "p2", "p3"):
        parser.add_argument(
            f"--{name}", metavar="N", help="default: a value that meets the theorem's conditions"
        )


def run(arguments: argparse.Namespace) -> int:
    formula, warnings = read_formula(common.read_input(arguments.formula), arguments.formula)
    common.warn(warnings)
    reduced = gadget(arguments.kind, formula, arguments.p1, arguments.p2, arguments.p3)
    common.print_json(reduced.instance.to_dict())
    return 0

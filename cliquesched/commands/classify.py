"""Name an instance's problem class, and say whether it is feasible, which algorithms apply and how it was read."""

import argparse
import sys

from cliquesched.algorithms.registry import objections_to
from cliquesched.commands import common
from cliquesched.formats.table.reading import Reading
from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.problem_class import classify


def configure(parser: argparse.ArgumentParser) -> None:
    common.add_instance_arguments(parser)
    common.add_json_flag(parser)


def _indented(reading: Reading) -> list[str]:
    return [f"  {line}" for line in reading.lines()]


def run(arguments: argparse.Namespace) -> int:
    reading, instance, fault = common.read_file(arguments, arguments.file)
    if fault:
        if reading and reading.table:  # It tells which option would help.
            print(
                "The table as far as it was understood:",
                *_indented(reading),
                sep="\n",
                file=sys.stderr,
            )
        raise fault
    assert reading is not None and instance is not None
    problem, hall_set = classify(instance), find_hall_set(instance)
    objections = objections_to(instance)
    applicable = [name for name, objection in objections.items() if not objection]
    if arguments.json:
        facts = {
            "jobs": len(instance.jobs),
            "machines": len(instance.machines),
            "cliques": len(instance.named_cliques),
            "feasible": hall_set is None,
            "reason": hall_set.explain(instance) if hall_set else None,
            "algorithms": applicable,
            "not_applicable": {
                name: objection for name, objection in objections.items() if objection
            },
            "reading": reading.to_dict(),
        }
        common.print_json(problem.to_dict() | facts)
    else:
        print(
            problem.notation,
            *(f"  {reason}" for reason in problem.reasons()),
            instance.size_text,
            sep="\n",
        )
        print(f"Infeasible. {hall_set.explain(instance)}" if hall_set else "Feasible.")
        print("Algorithms that apply:", ", ".join(applicable))
        print("Read as:", *_indented(reading), sep="\n")
    return 1 if hall_set else 0

"""Name an instance's problem class, and say whether it is feasible, which algorithms apply and how
its file was read.
"""

import argparse
import sys
from collections.abc import Iterable

from cliquesched.algorithms.registry import find_objections
from cliquesched.commands import common
from cliquesched.commands.instance_options import add_instance_arguments, attempt_file
from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.problem_class import classify


def configure(parser: argparse.ArgumentParser) -> None:
    add_instance_arguments(parser)
    common.add_json_flag(parser)


def _with_details(heading: str, details: Iterable[str]) -> str:
    return "\n".join([heading, *(f"  {line}" for line in details)])


def run(arguments: argparse.Namespace) -> int:
    reading, instance, error = attempt_file(arguments, arguments.file)
    if error:
        if reading and reading.table:
            # This shows which option would help.
            print(
                _with_details("The table as far as it was understood:", reading.lines()),
                file=sys.stderr,
            )
        raise error
    assert reading is not None and instance is not None

    problem = classify(instance)
    hall_set = find_hall_set(instance)
    objections = find_objections(instance)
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
        print(_with_details(problem.notation, problem.reasons()))
        print(instance.size_text)
        print(f"Infeasible. {hall_set.explain(instance)}" if hall_set else "Feasible.")
        print("Algorithms that apply:", ", ".join(applicable))
        print(_with_details("Read as:", reading.lines()))
    return 1 if hall_set else 0

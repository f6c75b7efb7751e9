"""Scheduling with incompatibility cliques. The names in `__all__` are the stable interface."""

from cliquesched.algorithms.solve import solve
from cliquesched.figures.public import gantt, steps
from cliquesched.formats.files import load, save
from cliquesched.gadgets.registry import gadget
from cliquesched.model.errors import InstanceError, NotApplicable
from cliquesched.model.instance import Instance
from cliquesched.model.problem_class import classify
from cliquesched.model.result import Result
from cliquesched.teaching.generators import generate

__all__ = [
    "Instance",
    "InstanceError",
    "NotApplicable",
    "Result",
    "classify",
    "gadget",
    "gantt",
    "generate",
    "load",
    "save",
    "solve",
    "steps",
]

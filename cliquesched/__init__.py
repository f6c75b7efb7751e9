"""Scheduling with incompatibility cliques. The names in `__all__` are the stable interface."""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "Instance",
    "InstanceError",
    "NotApplicable",
    "Result",
    "check",
    "classify",
    "compare",
    "counterexample",
    "gadget",
    "gantt",
    "generate",
    "load",
    "save",
    "solve",
    "steps",
]

if TYPE_CHECKING:
    from cliquesched.algorithms.solve import solve
    from cliquesched.formats.files import load, save
    from cliquesched.gadgets.registry import gadget
    from cliquesched.instances.generators import generate
    from cliquesched.lab.comparing import compare
    from cliquesched.lab.refuting import counterexample
    from cliquesched.model.errors import InstanceError, NotApplicable
    from cliquesched.model.instance import Instance
    from cliquesched.model.own_answer import check
    from cliquesched.model.problem_class import classify
    from cliquesched.model.result import Result
    from cliquesched.views.public import gantt, steps
else:
    # Each name is imported on first use, so that the command line starts without NumPy and SciPy.
    _HOMES = {
        "Instance": "model.instance",
        "InstanceError": "model.errors",
        "NotApplicable": "model.errors",
        "Result": "model.result",
        "check": "model.own_answer",
        "classify": "model.problem_class",
        "compare": "lab.comparing",
        "counterexample": "lab.refuting",
        "gadget": "gadgets.registry",
        "gantt": "views.public",
        "generate": "instances.generators",
        "load": "formats.files",
        "save": "formats.files",
        "solve": "algorithms.solve",
        "steps": "views.public",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'cliquesched' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"cliquesched.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

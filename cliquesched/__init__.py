"""cliquesched solves, draws and explains scheduling problems with incompatibility cliques.

Jobs come in cliques, two jobs of one clique may not share a machine, and the total weighted
completion time is to be minimised. The names in `__all__` are the stable interface, which
docs/python.md describes. Everything else may change between releases.
"""

import os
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
    _MODULE_OF_NAME = {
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
        if name not in _MODULE_OF_NAME:
            raise AttributeError(f"module 'cliquesched' has no attribute {name!r}")
        module = import_module(f"cliquesched.{_MODULE_OF_NAME[name]}")
        globals()[name] = getattr(module, name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


if os.environ.get("CLIQUESCHED_DEBUG"):
    from cliquesched import debugging

    if debugging.is_debugging():
        debugging.enable_debugging()

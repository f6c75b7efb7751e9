"""This module decides which function of a user's file `challenge` tests.

A *function of an instance* is a public function that appears to take an instance as its only
argument.

A name that the user gives decides. Otherwise the candidates are the functions of an instance that
no other function of an instance uses. The candidate called `schedule` is tested, or else the only
candidate. In every other case the user is asked to name one.
"""

import ast
import inspect
import os
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

from cliquesched.lab.source_outline import SourceOutline
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.wording import quoted, suggest_alternative

CONVENTIONAL_NAME = "schedule"
_INSTANCE_ATTRIBUTES = {*dir(Instance), *Instance.__dataclass_fields__}
_OTHER_TYPES = {"int", "float", "bool", "str", "list", "tuple", "set", "Path", "Job"}


class Choice(NamedTuple):
    """The function to test, and the rule that chose it.

    `others` lists what the rule passed over: the other candidates, or the only one's helpers.
    """

    name: str
    rule: Literal["named", "schedule", "only"]
    others: tuple[str, ...] = ()


def choose_function(
    path: Path,
    namespace: Mapping[str, Any],
    outline: SourceOutline,
    name: str | None,
) -> Choice:
    """Choose among the functions in `namespace`, which importing `path` has filled.

    Raises:
        InstanceError: No function fits, or more than one could be meant.
    """
    own_names = [key for key in namespace if _is_own_function(key, namespace, outline)]
    if name is not None:
        if not callable(namespace.get(name)):
            advice = suggest_alternative(name, own_names) if own_names else ""
            raise InstanceError(f"{path} has no function {quoted(name)}.{advice}")
        _require_one_argument(path, name, namespace[name])
        return Choice(name, "named")

    functions = _functions_of_an_instance(own_names, namespace, outline)
    helpers = {used for function in functions for used in outline.names_used_by(function)}
    candidates = [function for function in functions if function not in helpers]
    if CONVENTIONAL_NAME in own_names and CONVENTIONAL_NAME not in helpers:
        # If `schedule` has the wrong parameters, testing another function would hide the mistake.
        _require_one_argument(path, CONVENTIONAL_NAME, namespace[CONVENTIONAL_NAME])
    if not functions:
        raise InstanceError(
            f"One function that takes an instance is needed, and {path} has none. "
            f"Define {CONVENTIONAL_NAME}(instance), or name a function as in {path}:NAME."
        )

    def others_than(chosen: str, names: list[str]) -> tuple[str, ...]:
        return tuple(other for other in names if namespace[other] is not namespace[chosen])

    if CONVENTIONAL_NAME in candidates and outline.defines(CONVENTIONAL_NAME):
        return Choice(CONVENTIONAL_NAME, "schedule", others_than(CONVENTIONAL_NAME, candidates))
    if len(candidates) == 1:
        return Choice(candidates[0], "only", others_than(candidates[0], functions))
    raise ambiguity_error(path, functions)


def ambiguity_error(path: Path, names: Sequence[str], explanation: str = "") -> InstanceError:
    """Build the error that lists the functions that could be meant, each as a command."""
    sentences = [f"More than one function in {path} could be meant.", explanation]
    return InstanceError(
        " ".join(filter(None, sentences)),
        "Name the one to test, in the form FILE.py:NAME:",
        *(f"  cliquesched challenge {function_argument(path, name)}" for name in names),
    )


def function_argument(path: Path, name: str) -> str:
    """Write `FILE.py:NAME` so that it can be pasted into a shell."""
    argument = f"{path}:{name}"
    if os.name == "nt":
        return f'"{argument}"' if " " in argument else argument
    return shlex.quote(argument)


def _is_own_function(name: str, namespace: Mapping[str, Any], outline: SourceOutline) -> bool:
    """Return whether the file defines `name` as a function, possibly a decorated one."""
    value = namespace[name]
    if not callable(value) or inspect.isclass(value):
        return False
    if name == CONVENTIONAL_NAME or outline.function_node(name):
        return True
    return inspect.isfunction(value) and value.__module__ == namespace["__name__"]


def _functions_of_an_instance(
    own_names: Sequence[str], namespace: Mapping[str, Any], outline: SourceOutline
) -> list[str]:
    """Return the public functions of one argument, without those that clearly take no instance.

    If that would leave none, all of them are returned.
    """
    public_names = [name for name in own_names if not name.startswith("_")]
    fitting = [name for name in public_names if _takes_one_argument(namespace[name])]
    likely = [name for name in fitting if not _takes_something_else(name, outline)]
    return likely or fitting


def _takes_one_argument(function: Any) -> bool:
    """Return whether a call with one argument fits, looking through transparent decorators."""
    try:
        outermost = inspect.unwrap(function, stop=_has_fixed_parameters)
        inspect.signature(outermost, follow_wrapped=False).bind(None)
    except TypeError:
        return False
    except ValueError:  # Some callables that are written in C have no signature.
        pass
    return True


def _has_fixed_parameters(wrapper: Any) -> bool:
    return inspect.isfunction(wrapper) and not wrapper.__code__.co_flags & inspect.CO_VARARGS


def _require_one_argument(path: Path, name: str, function: Any) -> None:
    if not _takes_one_argument(function):
        raise InstanceError(
            f"The function {name}{inspect.signature(function)} in {path} cannot be called with "
            "an instance as its only argument. Change its parameters, or name another function "
            f"as in {path}:NAME."
        )


def _takes_something_else(name: str, outline: SourceOutline) -> bool:
    """Return whether the source shows that the first parameter of `name` is not an instance.

    Examples are `main(seed=1)`, `load(path: str)`, and a helper `length(job)` that reads `job.p`.
    In doubt the answer is False, because an extra candidate can only make us ask the user.
    """
    node = outline.function_node(name)
    if node is None:
        return False
    parameters = [*node.args.posonlyargs, *node.args.args]
    if not parameters:
        return node.args.vararg is None or bool(node.decorator_list)
    parameter = parameters[0]
    annotation = ast.unparse(parameter.annotation) if parameter.annotation else ""
    attributes = _attributes_read(node, parameter.arg)
    is_called_instance = "inst" in f"{parameter.arg} {annotation}".lower()
    if is_called_instance or attributes & {"jobs", "machines"}:
        return False
    if _passes_on(node, parameter.arg, outline):
        return False
    has_default = len(node.args.defaults) == len(parameters)
    if has_default or annotation.partition("[")[0] in _OTHER_TYPES:
        return True
    # An algorithm with a misspelt attribute looks the same, so this counts for helpers only.
    reads_other_attributes = bool(attributes) and not attributes & _INSTANCE_ATTRIBUTES
    return reads_other_attributes and outline.is_used(name)


def _attributes_read(function: ast.AST, variable: str) -> set[str]:
    """Return the attributes of `variable` that are read, counting indexing and iteration."""
    attributes = set()
    for node in ast.walk(function):
        if isinstance(node, ast.Attribute) and _is_variable(node.value, variable):
            attributes.add(node.attr)
        elif isinstance(node, ast.Subscript) and _is_variable(node.value, variable):
            attributes.add("__getitem__")
        elif isinstance(node, ast.For | ast.comprehension) and _is_variable(node.iter, variable):
            attributes.add("__iter__")
    return attributes


def _passes_on(function: ast.AST, variable: str, outline: SourceOutline) -> bool:
    """Return whether `variable` is handed to a function of the file that reads its jobs."""
    for node in ast.walk(function):
        if not (isinstance(node, ast.Call) and isinstance(node.func, ast.Name)):
            continue
        callee = outline.function_node(node.func.id)
        if callee is None:
            continue
        for argument, parameter in zip(node.args, callee.args.args, strict=False):
            reads_jobs = "jobs" in _attributes_read(callee, parameter.arg)
            if _is_variable(argument, variable) and reads_jobs:
                return True
    return False


def _is_variable(node: ast.AST, variable: str) -> bool:
    return isinstance(node, ast.Name) and node.id == variable

"""This module lists every reduction, and provides the public function `gadget`."""

import os
import warnings

from cliquesched.formats.files import read_file
from cliquesched.formats.formulas.reader import read_formula
from cliquesched.gadgets.any_cnf import ANY
from cliquesched.gadgets.apx import APX, APX_UNRELATED
from cliquesched.gadgets.clique_restricted import CLIQUE_RESTRICTED
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.sources import WrongShapeError
from cliquesched.gadgets.two_cliques import TWO_CLIQUES
from cliquesched.gadgets.two_sizes import TWO_SIZES
from cliquesched.gadgets.uniform import UNIFORM
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Formula
from cliquesched.model.numbers import Number, to_number
from cliquesched.model.validation import Problems
from cliquesched.model.wording import quoted, suggest_alternative

REDUCTIONS = {
    reduction.kind: reduction
    for reduction in (APX, APX_UNRELATED, TWO_CLIQUES, CLIQUE_RESTRICTED, TWO_SIZES, ANY, UNIFORM)
}

# This is a processing time as a user may give it. None asks for the default.
Time = Number | float | str | None


def gadget(
    kind: str,
    formula: str | os.PathLike[str] | Formula,
    p1: Time = None,
    p2: Time = None,
    p3: Time = None,
) -> Gadget:
    """Build an instance that can reach a target cost exactly when a formula is satisfiable.

    Each processing time has a default that meets the conditions of the reduction's theorem. The
    reduction `uniform` takes no times. Anything doubtful in the formula's text is reported as a
    `UserWarning`.

    Args:
        kind: One of the paper's reductions `apx`, `apx-unrelated`, `two-cliques`,
            `clique-restricted` and `two-sizes`, or one of our own, `any-cnf` and `uniform`. Only
            the last two accept every formula in conjunctive normal form.
        formula: Text such as `(x | y) & ~x`, text in the DIMACS format, or the `Path` of a file
            that holds either.
        p1: The short processing time.
        p2: The long processing time.
        p3: The processing time that keeps a job off a machine, for `apx-unrelated` and
            `two-cliques`.

    Returns:
        A gadget with an `instance` and a `target`. Its method `to_schedule` turns a truth
        assignment into a schedule, and `to_assignment` does the reverse.

    Raises:
        InstanceError: There is no such reduction, the formula cannot be read or lacks the shape
            that the reduction needs, the times break its conditions, or the gadget is too large.

    >>> import cliquesched
    >>> gadget = cliquesched.gadget("any-cnf", "(x | y) & (!x | y)")
    >>> gadget.to_schedule({"x": True, "y": True}).cost == gadget.target
    True
    """
    if kind not in REDUCTIONS:
        raise InstanceError(
            f"There is no gadget {quoted(kind)}.{suggest_alternative(kind, REDUCTIONS)}"
        )
    reduction = REDUCTIONS[kind]
    if not isinstance(formula, Formula):
        formula = _load_formula(formula)
    try:
        reduction.source.check_shape(formula)
    except WrongShapeError as error:
        advice = "The gadget any-cnf takes any formula, and so does uniform."
        raise WrongShapeError(*error.problems, advice) from None
    times = _read_times({"p1": p1, "p2": p2, "p3": p3})
    return reduction.build(formula, *times)


def _load_formula(text_or_path: str | os.PathLike[str]) -> Formula:
    if isinstance(text_or_path, str):
        formula, messages = read_formula(text_or_path)
    else:
        formula, messages = read_formula(read_file(text_or_path), os.fspath(text_or_path))
    for message in messages:
        warnings.warn(message, stacklevel=3)  # The warning points at the caller of `gadget`.
    return formula


def _read_times(times_by_name: dict[str, Time]) -> list[Number | None]:
    """Convert the given times to exact numbers, or raise one error that lists all bad ones."""
    problems = Problems()
    times = [
        None if time is None else problems.attempt(name, to_number, time, None)
        for name, time in times_by_name.items()
    ]
    problems.raise_if_any()
    return times

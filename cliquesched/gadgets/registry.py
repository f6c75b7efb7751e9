"""Every reduction, and `gadget`."""

import os
import warnings

from cliquesched.formats.files import file_bytes
from cliquesched.formats.formulas.reader import read_formula
from cliquesched.gadgets.any_cnf import ANY
from cliquesched.gadgets.apx import APX, APX_UNRELATED
from cliquesched.gadgets.clique_restricted import CLIQUE_RESTRICTED
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.sources import WrongShape
from cliquesched.gadgets.two_cliques import TWO_CLIQUES
from cliquesched.gadgets.two_sizes import TWO_SIZES
from cliquesched.gadgets.uniform import UNIFORM
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Formula
from cliquesched.model.numbers import Number, to_number
from cliquesched.model.validation import Problems
from cliquesched.model.wording import quoted, suggestion

REDUCTIONS = {
    one.kind: one
    for one in (APX, APX_UNRELATED, TWO_CLIQUES, CLIQUE_RESTRICTED, TWO_SIZES, ANY, UNIFORM)
}

Time = Number | float | str | None


def gadget(
    kind: str,
    formula: str | os.PathLike[str] | Formula,
    p1: Time = None,
    p2: Time = None,
    p3: Time = None,
) -> Gadget:
    """Reduce a formula to an instance that meets a target cost exactly when the formula is satisfiable.

    Args:
        kind: `apx`, `apx-unrelated`, `two-cliques`, `clique-restricted`, `two-sizes`, or our own `any-cnf`
            and `uniform`.
        formula: Typed text, DIMACS text, or the `Path` of a file that holds either.
        p1: The short time. Each time has a default that meets the theorem's conditions; `uniform` takes none.
        p2: The long time.
        p3: The time that stands for "not here", in the reductions that have one.

    Raises:
        InstanceError: The formula does not have the reduction's shape, or the times break its conditions.

    >>> import cliquesched
    >>> made = cliquesched.gadget("any-cnf", "(x | y) & (!x | y)")
    >>> made.to_schedule({"x": True, "y": True}).cost == made.target
    True
    """
    if kind not in REDUCTIONS:
        raise InstanceError(f"There is no gadget {quoted(kind)}.{suggestion(kind, REDUCTIONS)}")
    if not isinstance(formula, Formula):
        formula, found = (
            read_formula(formula)
            if isinstance(formula, str)
            else read_formula(file_bytes(formula), os.fspath(formula))
        )
        for warning in found:
            warnings.warn(warning, stacklevel=2)
    reduction, problems = REDUCTIONS[kind], Problems()
    try:
        reduction.source.check_shape(formula)
    except WrongShape as error:
        raise WrongShape(
            *error.problems, "The gadget any-cnf takes any formula, and so does uniform."
        ) from None
    given = {"p1": p1, "p2": p2, "p3": p3}
    first, second, third = (
        None if time is None else problems.attempt(name, to_number, time, 1)
        for name, time in given.items()
    )
    problems.raise_any()
    return reduction.build(formula, first, second, third)

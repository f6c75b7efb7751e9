"""This module classifies an instance in the three-field notation α|β|γ of scheduling theory.

The class depends on the instance's values, not on how they were written. For example, a matrix of
processing times whose columns are all equal describes identical machines.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

import numpy as np

from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.instance import Instance

MachineEnvironment = Literal["P", "Q", "R"]
Restriction = Literal["M(k)", "M(j)"]

_ENVIRONMENT_NAMES = {"P": "identical", "Q": "uniform", "R": "unrelated"}
_ENVIRONMENT_REASONS = {
    "P": "P, identical machines: a job takes the same time wherever it may run.",
    "Q": "Q, uniform machines: every time is a job's length divided by a machine's speed.",
    "R": "R, unrelated machines: no choice of lengths and speeds explains the times.",
}
_RESTRICTION_REASONS = {
    "M(k)": "M(k): some machines are ruled out, alike for all jobs of a clique.",
    "M(j)": "M(j): some machines are ruled out, job by job.",
}


@dataclass(frozen=True)
class ProblemClass:
    """A scheduling problem in three-field notation.

    Attributes:
        machines: P for identical, Q for uniform, or R for unrelated machines.
        cliques: Whether some jobs may not share a machine.
        restriction: M(k) if the jobs of each clique have the same allowed machines, M(j) if the
            restrictions belong to single jobs, or None if every job may run everywhere.
        weighted: Whether the jobs' weights differ.
    """

    machines: MachineEnvironment
    cliques: bool
    restriction: Restriction | None
    weighted: bool

    @property
    def notation(self) -> str:
        """The class as text, such as `P|cliques, M(k)|ΣCj`."""
        constraints = []
        if self.cliques:
            constraints.append("cliques")
        # Unrelated machines express any restriction already, as an infinite processing time.
        if self.restriction and self.machines != "R":
            constraints.append(self.restriction)
        objective = "ΣwjCj" if self.weighted else "ΣCj"
        return f"{self.machines}|{', '.join(constraints)}|{objective}"

    def __str__(self) -> str:
        return self.notation

    def reasons(self) -> list[str]:
        """Return a sentence for each part of the class, which says why the instance has it."""
        reasons = [_ENVIRONMENT_REASONS[self.machines]]
        if self.cliques:
            reasons.append("cliques: some jobs may not share a machine.")
        else:
            reasons.append("No two jobs are in conflict.")
        if self.restriction:
            reasons.append(_RESTRICTION_REASONS[self.restriction])
        if self.weighted:
            reasons.append("ΣwjCj: the weights differ.")
        else:
            reasons.append("ΣCj: all jobs weigh the same.")
        return reasons

    def to_dict(self) -> dict[str, Any]:
        """Return the class as data that JSON can hold."""
        return {
            "problem": self.notation,
            "environment": _ENVIRONMENT_NAMES[self.machines],
            "restriction": self.restriction,
            "weighted": self.weighted,
        }


def classify(instance: Instance) -> ProblemClass:
    """Find the most specific problem in three-field notation to which an instance belongs.

    Args:
        instance: The instance. Its numbers decide the class, not the form in which they were given.

    Returns:
        The class. Its `notation` is the three fields as text, and `reasons()` explains them.

    >>> import cliquesched
    >>> jobs = [{"p": [1, 2], "clique": "A"}, {"p": [3, 6], "clique": "A"}]
    >>> cliquesched.classify(cliquesched.Instance.from_dict({"machines": 2, "jobs": jobs})).notation
    'Q|cliques|ΣCj'
    """
    arrays = instance.arrays
    return ProblemClass(
        machines=_classify_machines(arrays),
        cliques=arrays.has_conflicts,
        restriction=_classify_restrictions(arrays),
        weighted=arrays.weighted,
    )


def restricted_by_clique(arrays: Arrays) -> bool:
    """Return whether, in every clique, all jobs may use the same machines."""
    if not arrays.restricted:
        return True
    return bool((arrays.allowed == arrays.clique_allowed[arrays.clique]).all())


def _classify_machines(arrays: Arrays) -> MachineEnvironment:
    if arrays.identical:
        return "P"
    return "Q" if _has_uniform_machines(arrays) else "R"


def _classify_restrictions(arrays: Arrays) -> Restriction | None:
    if not arrays.restricted:
        return None
    if arrays.has_conflicts and restricted_by_clique(arrays):
        return "M(k)"
    return "M(j)"


def _has_uniform_machines(arrays: Arrays) -> bool:
    """Return whether every allowed time is a number of its job multiplied by one of its machine.

    A job that may run on two machines fixes the ratio of their factors. So a depth-first search
    gives one machine the factor 1, derives the factors of the machines that share jobs with it,
    and fails as soon as a job contradicts them. Each job is examined only once, from the first of
    its machines that the search visits.
    """
    is_positive = arrays.allowed & (arrays.times > 0)
    is_unexamined = np.asarray(is_positive.any(axis=1))
    # No speeds explain a job that takes no time on one machine but some time on another.
    if (is_positive != arrays.allowed)[is_unexamined].any():
        return False

    factors: dict[int, Fraction] = {}
    for root in range(arrays.m):
        if root in factors:
            continue
        factors[root] = Fraction(1)
        stack = [root]
        while stack:
            machine = stack.pop()
            jobs = np.flatnonzero(is_unexamined & is_positive[:, machine])
            is_unexamined[jobs] = False
            for neighbour in np.flatnonzero(is_positive[jobs].any(axis=0)).tolist():
                shared_jobs = jobs[is_positive[jobs, neighbour]]
                ratio = _find_common_ratio(
                    arrays.times[shared_jobs, neighbour], arrays.times[shared_jobs, machine]
                )
                if ratio is None:
                    return False
                if neighbour not in factors:
                    factors[neighbour] = factors[machine] * ratio
                    stack.append(neighbour)
                elif factors[neighbour] != factors[machine] * ratio:
                    return False
    return True


def _find_common_ratio(numerators: Array, denominators: Array) -> Fraction | None:
    """Return the ratio of two positive arrays if it is the same for all entries, or else None."""
    # The products below could overflow int64.
    numerators = numerators.astype(object)
    denominators = denominators.astype(object)
    ratio = Fraction(numerators[0], denominators[0])
    if (numerators * ratio.denominator != denominators * ratio.numerator).any():
        return None
    return ratio

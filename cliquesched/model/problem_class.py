"""Classify an instance in three-field notation, from its values and not from how they were written."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

import numpy as np

from cliquesched.model.arrays import Arrays
from cliquesched.model.instance import Instance

MACHINE_WORDS = {"P": "identical", "Q": "uniform", "R": "unrelated"}


@dataclass(frozen=True)
class ProblemClass:
    machines: Literal["P", "Q", "R"]
    cliques: bool
    restriction: Literal["M(k)", "M(j)"] | None
    weighted: bool

    @property
    def notation(self) -> str:
        # Unrelated machines hold any restriction already, as an infinite time.
        middle = [
            "cliques" if self.cliques else None,
            None if self.machines == "R" else self.restriction,
        ]
        return f"{self.machines}|{', '.join(filter(None, middle))}|{'ΣwjCj' if self.weighted else 'ΣCj'}"

    def __str__(self) -> str:
        return self.notation

    def reasons(self) -> list[str]:
        """Why each field is what it is."""
        machines = {
            "P": "P, identical machines: a job takes the same time wherever it may run.",
            "Q": "Q, uniform machines: every time is a job's length divided by a machine's speed.",
            "R": "R, unrelated machines: no choice of lengths and speeds explains the times.",
        }
        restrictions = {
            "M(k)": ["M(k): some machines are ruled out, alike for all jobs of a clique."],
            "M(j)": ["M(j): some machines are ruled out, job by job."],
            None: [],
        }
        return [
            machines[self.machines],
            "cliques: some jobs may not share a machine."
            if self.cliques
            else "No two jobs are in conflict.",
            *restrictions[self.restriction],
            "ΣwjCj: the weights differ." if self.weighted else "ΣCj: all jobs weigh the same.",
        ]

    def to_dict(self) -> dict[str, Any]:
        return {
            "problem": self.notation,
            "environment": MACHINE_WORDS[self.machines],
            "restriction": self.restriction,
            "weighted": self.weighted,
        }


def classify(instance: Instance) -> ProblemClass:
    """The narrowest three-field class that holds the instance, with its `notation` and `reasons()`.

    Args:
        instance: Its numbers decide, not the form in which they were given.

    >>> import cliquesched
    >>> jobs = [{"p": [1, 2], "clique": "A"}, {"p": [3, 6], "clique": "A"}]
    >>> cliquesched.classify(cliquesched.Instance.from_dict({"machines": 2, "jobs": jobs})).notation
    'Q|cliques|ΣCj'
    """
    arrays = instance.arrays
    return ProblemClass(
        machines=_machine_kind(arrays),
        cliques=arrays.has_conflicts,
        restriction=restriction_of(arrays),
        weighted=arrays.weighted,
    )


def _machine_kind(arrays: Arrays) -> Literal["P", "Q", "R"]:
    if arrays.identical:
        return "P"
    return "Q" if _has_speeds(arrays) else "R"


def restriction_of(arrays: Arrays) -> Literal["M(k)", "M(j)"] | None:
    if not arrays.restricted:
        return None
    return "M(k)" if arrays.has_conflicts and restricted_by_clique(arrays) else "M(j)"


def restricted_by_clique(arrays: Arrays) -> bool:
    return not arrays.restricted or bool(
        (arrays.allowed == arrays.clique_allowed[arrays.clique]).all()
    )


def _has_speeds(arrays: Arrays) -> bool:
    """Whether the usable times have rank one: spread speeds from machine to machine through shared jobs."""
    positive = arrays.allowed & (arrays.times > 0)
    pending = np.asarray(positive.any(axis=1))
    if (positive != arrays.allowed)[pending].any():
        return False
    slowness: dict[int, Fraction] = {}
    for root in range(arrays.m):
        frontier = [] if root in slowness else [root]
        slowness.setdefault(root, Fraction(1))
        while frontier:
            machine = frontier.pop()
            jobs = np.flatnonzero(pending & positive[:, machine])
            pending[jobs] = False
            for other in np.flatnonzero(positive[jobs].any(axis=0)).tolist():
                shared = jobs[positive[jobs, other]]
                here, there = (arrays.times[shared, i].astype(object) for i in (machine, other))
                if other not in slowness:
                    slowness[other] = slowness[machine] * Fraction(there[0], here[0])
                    frontier.append(other)
                ratio = slowness[other] / slowness[machine]
                if (there * ratio.denominator != here * ratio.numerator).any():
                    return False
    return True

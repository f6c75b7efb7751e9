"""A registry entry, and the conditions that entries are made of."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cliquesched.algorithms.run import Run
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.problem_class import classify

# Says what is wrong with an instance, or None.
Condition = Callable[[Instance], str | None]


@dataclass(frozen=True)
class Algorithm:
    name: str
    problem: str
    source: str
    complexity: str
    summary: str
    solve: Callable[[Run], None]
    conditions: tuple[Condition, ...] = ()
    too_large: Condition = lambda instance: None
    uses_solver: bool = False

    def misfit(self, instance: Instance) -> str | None:
        """Why the instance is outside the algorithm's problem."""
        return next(filter(None, (condition(instance) for condition in self.conditions)), None)

    def objection(self, instance: Instance) -> str | None:
        """Why the algorithm will not run on the instance, as a full sentence."""
        if misfit := self.misfit(instance):
            return f"{self.name} needs {misfit}."
        if excess := self.too_large(instance):
            return f"This instance is too large for {self.name}: {excess}."
        return None


def equal_weights(instance: Instance) -> str | None:
    if not instance.arrays.weighted:
        return None
    first = instance.jobs[0]
    other = next(job for job in instance.jobs if job.weight != first.weight)
    return f"equal weights, but {first.id} weighs {shown(first.weight)} and {other.id} weighs {shown(other.weight)}"


def identical_machines(instance: Instance) -> str | None:
    arrays = instance.arrays
    if arrays.identical:
        return None
    job, slow = np.argwhere(arrays.allowed & (arrays.times != arrays.shortest[:, None]))[0]
    fast = np.argmax(arrays.allowed[job] & (arrays.times[job] == arrays.shortest[job]))
    times = (f"{shown(arrays.real_time(arrays.times[job, i]))} on {instance.machines[i]}" for i in (fast, slow))
    kind = "uniform" if classify(instance).machines == "Q" else "unrelated"
    return f"identical machines, but these are {kind}: {instance.jobs[job].id} takes {' and '.join(times)}"


def no_restrictions(instance: Instance) -> str | None:
    if not instance.arrays.restricted:
        return None
    job, machine = np.argwhere(~instance.arrays.allowed)[0]
    return (
        f"every job to be allowed everywhere, but {instance.jobs[job].id} may not run on {instance.machines[machine]}"
    )

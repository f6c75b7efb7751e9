"""A registry entry, and the conditions that entries are made of."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Arrays
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.problem_class import classify, restricted_by_clique
from cliquesched.model.wording import counted

if TYPE_CHECKING:
    from cliquesched.algorithms.mip.formulation import Formulation

LARGEST_EXACT_IN_A_FILE = 2**53
# Says what is wrong with an instance, or None.
Condition = Callable[[Instance], str | None]


def first_unmet(conditions: tuple[Condition, ...], instance: Instance) -> str | None:
    return next(filter(None, (condition(instance) for condition in conditions)), None)


class Showing(NamedTuple):
    """Where the app shows an algorithm's steps."""

    page: str
    # On its button there.
    label: str
    # It stands in for an instance that does not suit.
    sample: str


class StatedProgram(NamedTuple):
    """Of an algorithm that hands an integer program to a general solver."""

    formulate: Callable[[Arrays], "Formulation"]
    # Its rows and columns, without building it.
    shape: Callable[[Arrays], tuple[int, int]]
    # Names the explanations that state it.
    statement: str
    bricks: Literal["cliques", "machines"] | None = None
    # The algorithm that has the same constraints in other bricks.
    regrouped: str | None = None

    def stated(self, instance: Instance) -> "Formulation":
        """On the instance's own numbers, or on rounded ones if those are too long for 64 bits."""
        arrays = instance.arrays
        if arrays.times.dtype == object:
            above_any_cost = int(arrays.times.max()) * arrays.n * int(arrays.weights.sum())
            arrays = arrays.coarsened(above_any_cost, LARGEST_EXACT_IN_A_FILE)[0]
        return self.formulate(arrays)

    def brick_titles(self, instance: Instance) -> list[str]:
        titles = {
            "cliques": [*instance.clique_names, "z"],
            "machines": list(instance.machines),
            None: [],
        }
        return titles[self.bricks]


@dataclass(frozen=True)
class Algorithm:
    name: str
    title: str
    problem: str
    complexity: str
    summary: str
    solve: Callable[[Run], None]
    conditions: tuple[Condition, ...] = ()
    too_large: Condition = lambda instance: None
    # The name of the algorithm to use where this one finds an instance too large.
    instead: Callable[[Instance], str] = lambda instance: "auto"
    # Where the paper has it; blank if it does not.
    source: str = ""
    is_ours: bool = False
    proves: bool = True
    showing: Showing | None = None
    program: StatedProgram | None = None
    # Whether a recorded run on an infeasible instance has steps that show why.
    shows_infeasibility: bool = False

    def misfit(self, instance: Instance) -> str | None:
        """Why the instance is outside the algorithm's problem."""
        return first_unmet(self.conditions, instance)

    def objection(self, instance: Instance, called: Callable[[str], str] = str) -> str | None:
        """Why it will not run on the instance. Programs call an algorithm by its name, and pages by its title."""
        if misfit := self.misfit(instance):
            return f"{called(self.name)} needs {misfit}."
        if excess := self.too_large(instance):
            return f"This instance is too large for {called(self.name)}: {excess}. Use {called(self.instead(instance))}."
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
    times = (
        f"{shown(arrays.real_time(arrays.times[job, i]))} on {instance.machines[i]}"
        for i in (fast, slow)
    )
    kind = "uniform" if classify(instance).machines == "Q" else "unrelated"
    return f"identical machines, but these are {kind}: {instance.jobs[job].id} takes {' and '.join(times)}"


def uniform_machines(instance: Instance) -> str | None:
    return (
        "uniform machines, but these are unrelated" if classify(instance).machines == "R" else None
    )


def no_restrictions(instance: Instance) -> str | None:
    if not instance.arrays.restricted:
        return None
    job, machine = np.argwhere(~instance.arrays.allowed)[0]
    return f"every job to be allowed everywhere, but {instance.jobs[job].id} may not run on {instance.machines[machine]}"


def clique_restrictions_only(instance: Instance) -> str | None:
    arrays = instance.arrays
    if restricted_by_clique(arrays):
        return None
    index, machine = np.argwhere(arrays.allowed != arrays.clique_allowed[arrays.clique])[0]
    job, where = instance.jobs[index], instance.machines[machine]
    return f"restrictions alike within a clique, but {job.id} may not run on {where} while others of {job.clique} may"


def at_most_two_cliques(instance: Instance) -> str | None:
    return (
        f"at most 2 cliques, but there are {instance.clique_count_text}"
        if instance.arrays.b > 2
        else None
    )


def at_most_times(most: int) -> Condition:
    def condition(instance: Instance) -> str | None:
        times = instance.arrays.distinct_times
        if len(times) <= most:
            return None
        examples = ", ".join(shown(instance.arrays.real_time(time)) for time in times[:4])
        if len(times) > 4:
            examples += ", …"
        return f"at most {counted(most, 'distinct processing time')}, but there are {len(times):,} ({examples})"

    return condition

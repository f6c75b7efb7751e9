"""This module defines `Algorithm`, an entry of the registry, and the conditions that entries use.

A condition returns None if an instance meets it. Otherwise it returns a phrase that completes the
sentence "This algorithm needs …", and that names a counterexample from the instance.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Arrays
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.problem_class import classify, restricted_by_clique
from cliquesched.model.wording import counted

if TYPE_CHECKING:
    from cliquesched.algorithms.mip.formulation import Formulation

Condition = Callable[[Instance], str | None]

# A solver reads the numbers of a program as floats, which hold every integer up to this one.
_MAX_EXACT_FLOAT = 2**53
# A message about too many distinct processing times gives this many of them.
_EXAMPLE_TIME_COUNT = 4


class Showing(NamedTuple):
    """Where the app shows an algorithm's steps.

    Attributes:
        page: The address of the page.
        label: The text of the algorithm's button on that page.
        sample: The sample to show if the user's instance does not suit the algorithm.
    """

    page: str
    label: str
    sample: str


class StatedProgram(NamedTuple):
    """The integer program of an algorithm that passes one to a general solver.

    Attributes:
        formulate: Builds the program.
        shape: Returns the program's numbers of rows and columns without building it.
        statement: The name under which the explanations state the program.
        bricks: What the bricks of an n-fold program stand for, or None for other programs.
        regrouped: The algorithm that has the same constraints in different bricks, if any.
    """

    formulate: Callable[[Arrays], "Formulation"]
    shape: Callable[[Arrays], tuple[int, int]]
    statement: str
    bricks: Literal["cliques", "machines"] | None = None
    regrouped: str | None = None

    def stated(self, instance: Instance) -> "Formulation":
        """Build the program for an instance. Numbers too large for 64 bits are rounded down."""
        arrays = instance.arrays
        if arrays.times.dtype == object:
            cost_bound = int(arrays.times.max()) * arrays.n * int(arrays.weights.sum())
            arrays, _ = arrays.coarsen(cost_bound, _MAX_EXACT_FLOAT)
        return self.formulate(arrays)

    def brick_titles(self, instance: Instance) -> list[str]:
        """Return a title for each brick. With bricks for cliques, a last brick holds the z."""
        if self.bricks == "cliques":
            return [*instance.clique_names, "z"]
        if self.bricks == "machines":
            return list(instance.machines)
        return []


@dataclass(frozen=True)
class Algorithm:
    """Everything that the rest of the project needs to know about an algorithm.

    Attributes:
        name: Its name in Python, on the command line and in links.
        title: Its name on pages.
        problem: The problem that it solves, in three-field notation.
        complexity: Its running time.
        summary: Its idea, in one sentence.
        solve: Runs it. It may assume that the conditions hold, and that the instance has jobs and
            is feasible, except as `shows_infeasibility` says.
        conditions: What an instance must satisfy to belong to `problem`.
        too_large: Says why an instance is too large for it, or returns None.
        instead: Names the algorithm to recommend for an instance that is too large.
        source: Where the paper has it. This is empty if the paper does not.
        is_ours: Whether it is a result of this project.
        proves: Whether it is exact, so that a complete run proves optimality.
        showing: Where the app shows its steps, if anywhere.
        program: The integer program that it passes to a solver, if any.
        shows_infeasibility: Whether `solve` should also be called for a recorded run on an
            infeasible instance, because its steps show why there is no schedule.
    """

    name: str
    title: str
    problem: str
    complexity: str
    summary: str
    solve: Callable[[Run], None]
    conditions: tuple[Condition, ...] = ()
    too_large: Condition = lambda instance: None
    instead: Callable[[Instance], str] = lambda instance: "auto"
    source: str = ""
    is_ours: bool = False
    proves: bool = True
    showing: Showing | None = None
    program: StatedProgram | None = None
    shows_infeasibility: bool = False

    def misfit(self, instance: Instance) -> str | None:
        """Describe the first condition that the instance fails, or return None if all hold."""
        return describe_unmet_condition(self.conditions, instance)

    def objection(self, instance: Instance, display_name: Callable[[str], str] = str) -> str | None:
        """Return a message that says why the algorithm refuses the instance, or None if it runs.

        `display_name` turns an algorithm's name into the text that stands for it in the message.
        Pages use it to show titles instead of names.
        """
        if unmet_condition := self.misfit(instance):
            return f"{display_name(self.name)} needs {unmet_condition}."
        if size_problem := self.too_large(instance):
            return (
                f"This instance is too large for {display_name(self.name)}: {size_problem}. "
                f"Use {display_name(self.instead(instance))}."
            )
        return None


def describe_unmet_condition(conditions: tuple[Condition, ...], instance: Instance) -> str | None:
    """Return the phrase of the first condition that the instance fails, or None if all hold."""
    for condition in conditions:
        if phrase := condition(instance):
            return phrase
    return None


def equal_weights(instance: Instance) -> str | None:
    """Require all jobs to have the same weight."""
    if not instance.arrays.weighted:
        return None
    first = instance.jobs[0]
    other = next(job for job in instance.jobs if job.weight != first.weight)
    return (
        f"equal weights, but {first.id} weighs {format_number(first.weight)} "
        f"and {other.id} weighs {format_number(other.weight)}"
    )


def identical_machines(instance: Instance) -> str | None:
    """Require each job to have the same processing time on all the machines that it may use."""
    arrays = instance.arrays
    if arrays.identical:
        return None
    is_slower = arrays.times != arrays.shortest[:, None]
    job, slow_machine = np.argwhere(arrays.allowed & is_slower)[0]
    fast_machine = np.argmax(arrays.allowed[job] & ~is_slower[job])
    short_time = format_number(arrays.real_time(arrays.times[job, fast_machine]))
    long_time = format_number(arrays.real_time(arrays.times[job, slow_machine]))
    environment = "uniform" if classify(instance).machines == "Q" else "unrelated"
    return (
        f"identical machines, but these are {environment}: {instance.jobs[job].id} takes "
        f"{short_time} on {instance.machines[fast_machine]} "
        f"and {long_time} on {instance.machines[slow_machine]}"
    )


def uniform_machines(instance: Instance) -> str | None:
    """Require uniform machines, of which identical machines are a special case."""
    if classify(instance).machines == "R":
        return "uniform machines, but these are unrelated"
    return None


def no_restrictions(instance: Instance) -> str | None:
    """Require every job to be allowed on every machine."""
    if not instance.arrays.restricted:
        return None
    job, machine = np.argwhere(~instance.arrays.allowed)[0]
    return (
        "every job to be allowed everywhere, "
        f"but {instance.jobs[job].id} may not run on {instance.machines[machine]}"
    )


def clique_restrictions_only(instance: Instance) -> str | None:
    """Require all jobs of a clique to be allowed on the same machines."""
    arrays = instance.arrays
    if restricted_by_clique(arrays):
        return None
    job_index, machine = np.argwhere(arrays.allowed != arrays.clique_allowed[arrays.clique])[0]
    job = instance.jobs[job_index]
    return (
        f"restrictions alike within a clique, but {job.id} may not run on "
        f"{instance.machines[machine]} while others of {job.clique} may"
    )


def at_most_two_cliques(instance: Instance) -> str | None:
    """Require at most two cliques, where each job without a clique counts as one."""
    if instance.arrays.b > 2:
        return f"at most 2 cliques, but there are {instance.clique_count_text}"
    return None


def at_most_times(max_count: int) -> Condition:
    """Return the condition that there are at most `max_count` distinct processing times."""

    def condition(instance: Instance) -> str | None:
        arrays = instance.arrays
        times = arrays.distinct_times
        if len(times) <= max_count:
            return None
        examples = [format_number(arrays.real_time(time)) for time in times[:_EXAMPLE_TIME_COUNT]]
        if len(times) > _EXAMPLE_TIME_COUNT:
            examples.append("…")
        return (
            f"at most {counted(max_count, 'distinct processing time')}, "
            f"but there are {len(times):,} ({', '.join(examples)})"
        )

    return condition

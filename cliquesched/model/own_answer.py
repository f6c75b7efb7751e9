"""This module reads the answer of a user's own algorithm and passes it to the checker.

Reading is separate from checking, because reading can run the user's code (an answer may be any
object with `items`), whereas checking runs only ours.
"""

from collections.abc import Iterable, Sized
from dataclasses import dataclass
from typing import Any

import numpy as np

from cliquesched.model.checker import MAX_VIOLATIONS, check_schedule
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.job import Job
from cliquesched.model.numbers import Number
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule, smith_order
from cliquesched.model.wording import shortened

_ANSWER_FORMS = (
    "An answer maps each job's name to a machine's, or each machine's name to a list of its jobs"
)
# This much of an object's `repr` identifies it, and leaves a message readable.
MAX_REPR_LENGTH = 60


@dataclass(frozen=True)
class Checked:
    """The checker's report on an answer.

    `cost` is None unless every job runs exactly once, on a machine that it may use. `schedule`
    holds the part of the answer that could be understood.
    """

    violations: tuple[str, ...]
    cost: Number | None
    schedule: Schedule

    @property
    def valid(self) -> bool:
        return not self.violations

    def _repr_html_(self) -> str:
        from cliquesched.views.notebook_html import checked_html

        return checked_html(self)


@dataclass(frozen=True)
class _NotAName:
    """An object that stood where a name was expected, reduced to its `repr`."""

    text: str

    def __repr__(self) -> str:
        return self.text


@dataclass(frozen=True)
class PlainAnswer:
    """An answer that holds none of the user's objects, so that another process can receive it.

    `placements` pairs jobs with machines. If `is_ordered`, each machine runs its jobs in that
    order. If the answer has neither of the accepted forms, `error` says so.
    """

    placements: tuple[tuple[str | _NotAName, str | _NotAName], ...] = ()
    is_ordered: bool = False
    error: str = ""


def read_answer(answer: Any) -> PlainAnswer:
    """Reduce an answer in any form that `check` accepts to pairs of names."""
    if isinstance(answer, Result):
        answer = answer.schedule
    if isinstance(answer, Schedule):
        return _plain_answer(((row.job, row.machine) for row in answer), is_ordered=True)
    if not hasattr(answer, "items"):
        return PlainAnswer(error=f"{_ANSWER_FORMS}; this is {_short_repr(answer)}.")
    items = list(answer.items())
    if not any(_is_collection(value) for _, value in items):
        return _plain_answer(items, is_ordered=False)
    if not all(_is_ordered_collection(value) for _, value in items):
        return PlainAnswer(error=f"{_ANSWER_FORMS} in their order; this has {_short_repr(items)}.")
    placements = ((job, machine) for machine, jobs in items for job in jobs)
    return _plain_answer(placements, is_ordered=True)


def _plain_answer(placements: Iterable[tuple[object, object]], is_ordered: bool) -> PlainAnswer:
    names = tuple((_plain_name(job), _plain_name(machine)) for job, machine in placements)
    return PlainAnswer(names, is_ordered)


def _plain_name(value: object) -> str | _NotAName:
    if isinstance(value, Job):
        value = value.id
    if isinstance(value, str):
        return str.__str__(value)  # This turns a subclass, such as an enumeration, into a `str`.
    return _NotAName(_short_repr(value))


def _short_repr(value: object) -> str:
    return shortened(repr(value), MAX_REPR_LENGTH)


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Job)


def _is_ordered_collection(value: object) -> bool:
    is_set = isinstance(value, set | frozenset)
    return _is_collection(value) and isinstance(value, Sized) and not is_set


def check_plain_answer(instance: Instance, answer: PlainAnswer) -> Checked:
    """Build the schedule that `answer` describes, and check it."""
    if answer.error:
        return Checked((answer.error,), None, Schedule.empty(instance))
    index_pairs = []
    name_errors = []
    for job, machine in answer.placements:
        try:
            job_index = instance.index_of("job", job)
            machine_index = instance.index_of("machine", machine)
        except InstanceError as error:
            name_errors.append(str(error))
        else:
            index_pairs.append((job_index, machine_index))
    jobs, machines = np.array(index_pairs, dtype=np.int64).reshape(-1, 2).T

    arrays = instance.arrays
    if answer.is_ordered:
        order = np.arange(len(jobs))
    else:
        order = smith_order(arrays.times[jobs, machines], arrays.weights[jobs])
    order = order[np.argsort(machines[order], kind="stable")]
    schedule = Schedule.from_sequence(instance, jobs[order], machines[order])

    verdict = check_schedule(schedule)
    violations = (*dict.fromkeys(name_errors), *verdict.violations)
    runs_each_job_once = sorted(jobs.tolist()) == list(range(arrays.n))
    has_cost = runs_each_job_once and arrays.allowed[jobs, machines].all()
    return Checked(violations[:MAX_VIOLATIONS], verdict.cost if has_cost else None, schedule)


def check(instance: Instance, answer: Any) -> Checked:
    """Check a schedule of your own. The report has `valid`, `violations`, `cost` and `schedule`.

    Args:
        instance: The instance that the schedule is for.
        answer: A mapping from job names to machine names, in which case each machine runs its
            jobs in their best order. Alternatively, a mapping from machine names to lists of
            jobs, in the order in which they run.

    >>> import cliquesched
    >>> jobs = [{"p": 2, "clique": "A"}, {"p": 1, "clique": "A"}]
    >>> pair = cliquesched.Instance.from_dict({"machines": 2, "jobs": jobs})
    >>> cliquesched.check(pair, {"j1": "m1", "j2": "m2"}).cost
    3
    >>> cliquesched.check(pair, {"m1": ["j1", "j2"]}).violations
    ('Jobs j1 and j2 of clique A share machine m1.',)
    """
    if not isinstance(instance, Instance):
        raise InstanceError("check needs an Instance first, and then the answer.")
    return check_plain_answer(instance, read_answer(answer))

"""`check`: what a user's own algorithm answers, as a schedule that has been through the one checker."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from cliquesched.model.checker import MOST_VIOLATIONS, check_schedule
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.job import Job
from cliquesched.model.numbers import Number
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule, smith_order
from cliquesched.model.wording import shortened

_FORMS = "An answer maps each job's name to a machine's, or each machine's name to a list of its jobs"


@dataclass(frozen=True)
class Checked:
    """`cost` is None unless every job runs once, where it may. `schedule` has what could be understood."""

    violations: tuple[str, ...]
    cost: Number | None
    schedule: Schedule

    @property
    def valid(self) -> bool:
        return not self.violations

    def _repr_html_(self) -> str:
        from cliquesched.views.notebook_html import checked_html

        return checked_html(self)


def _is_list_of_jobs(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Job)


def _placements(answer: Any) -> tuple[list[tuple[object, object]], bool]:
    """Each job with its machine, and whether their order is given."""
    answer = answer.schedule if isinstance(answer, Result) else answer
    if isinstance(answer, Schedule):
        return [(row.job, row.machine) for row in answer], True
    if not hasattr(answer, "items"):
        raise InstanceError(f"{_FORMS}; this is {shortened(repr(answer), 60)}.")
    pairs = list(answer.items())
    lists = [value for _, value in pairs if _is_list_of_jobs(value)]
    if not lists:
        return pairs, False
    if len(lists) < len(pairs) or any(
        isinstance(jobs, set | frozenset) or not hasattr(jobs, "__len__") for jobs in lists
    ):
        raise InstanceError(f"{_FORMS} in their order; this has {shortened(repr(pairs), 60)}.")
    return [(job, machine) for machine, jobs in pairs for job in jobs], True


def check(instance: Instance, answer: Any) -> Checked:
    """Check a schedule of your own. The report has `valid`, `violations`, `cost` and `schedule`.

    Args:
        instance: What the schedule is for.
        answer: Job names mapped to machine names, and then each machine runs its jobs in their best order. Or machine
            names mapped to lists of their jobs, in the order in which they run.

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
    try:
        placements, has_order = _placements(answer)
    except InstanceError as fault:
        return Checked(tuple(fault.problems), None, Schedule.empty(instance))
    known, unknown = [], dict[str, None]()
    for job, machine in placements:
        try:
            known.append((instance.index_of("job", job), instance.index_of("machine", machine)))
        except InstanceError as fault:
            unknown[str(fault)] = None
    (jobs, machines), arrays = np.array(known, dtype=np.int64).reshape(-1, 2).T, instance.arrays
    order = np.arange(len(jobs)) if has_order else smith_order(arrays.times[jobs, machines], arrays.weights[jobs])
    order = order[np.argsort(machines[order], kind="stable")]
    schedule = Schedule.from_sequence(instance, jobs[order], machines[order])
    verdict = check_schedule(schedule)
    is_whole = sorted(jobs.tolist()) == list(range(arrays.n)) and arrays.allowed[jobs, machines].all()
    return Checked((*unknown, *verdict.violations)[:MOST_VIOLATIONS], verdict.cost if is_whole else None, schedule)

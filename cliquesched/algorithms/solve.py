"""`solve`: run an algorithm, check what it gives, and say no more than was proved."""

import copy
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from numbers import Real
from typing import Any, NamedTuple

from cliquesched.algorithms.bounds import simple_bound
from cliquesched.algorithms.local_search import first_schedule
from cliquesched.algorithms.mip.runner import SOLVER_NAMES
from cliquesched.algorithms.registry import algorithm_named
from cliquesched.algorithms.run import SIMPLE_BOUND, Run, Stopped
from cliquesched.model.checker import check_schedule
from cliquesched.model.errors import InstanceError, NotApplicable
from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.own_answer import check
from cliquesched.model.problem_class import classify
from cliquesched.model.result import Progress, Result
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import quoted, suggestion

OwnFunction = Callable[[Instance], Any]
DEFAULT_TIME_LIMIT = 60.0
MAX_CORES = 2  # The app shares its cores out itself, and gives a run one.


def solve(
    instance: Instance,
    algorithm: str | OwnFunction = "auto",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    *,
    solver: str = "cbc",
    cancel: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Find a schedule of least cost. A feasible instance always gets one, checked independently.

    Args:
        instance: From `load`, `generate`, `Instance.from_dict` or `Instance.from_frame`.
        algorithm: `auto`, or one of the paper's, such as `layer-matching`. Or your own function, which answers as for
            `check`: the time limit is then for the bound that its answer is compared with.
        time_limit: In seconds; None for no limit. At the limit, the result is the best found so far.
        solver: `cbc` or `highs`, for the named integer programs.
        cancel: Once this is set, the run ends as at the time limit.
        on_progress: Called with `(seconds, cost, bound)` when cost or bound improves.

    Raises:
        NotApplicable: The algorithm does not fit the instance.

    >>> import cliquesched
    >>> result = cliquesched.solve(cliquesched.Instance.from_dict({"machines": 1, "jobs": [{"p": 2}, {"p": 1}]}))
    >>> result.status, result.objective
    ('optimal', 4)
    """
    if not isinstance(instance, Instance):
        raise InstanceError(
            "solve needs an Instance: make one with cliquesched.load or Instance.from_dict."
        )
    seconds = seconds_of(time_limit)
    if solver not in SOLVER_NAMES:
        raise InstanceError(
            f"There is no solver {quoted(solver)}.{suggestion(solver, SOLVER_NAMES)}"
        )
    name = "auto" if callable(algorithm) else algorithm
    run = partial(
        Run,
        instance,
        name,
        seconds,
        solver,
        cancel=cancel,
        on_progress=on_progress,
        cores=MAX_CORES,
    )
    if not callable(algorithm) or find_hall_set(instance):
        return execute(run())
    return _result_of_function(instance, algorithm, lambda: execute(run()))


def _result_of_function(
    instance: Instance, function: OwnFunction, our_result: Callable[[], Result]
) -> Result:
    own_copy, started = copy.deepcopy(instance), time.perf_counter()
    answer = function(own_copy)
    seconds, checked = time.perf_counter() - started, check(instance, answer)
    about = name_of_function(function), classify(instance).notation, seconds, checked.schedule
    if not checked.valid:
        return Result("invalid", None, None, *about, " ".join(checked.violations))
    ours = our_result()
    if checked.cost == ours.lower_bound:
        return Result(
            "optimal", checked.cost, ours.lower_bound, *about, proved_by=ours.proved_by or "auto"
        )
    reason = (
        f"The optimum is {shown(ours.schedule.cost)}."
        if ours.status == "optimal"
        else "No optimum was proved."
    )
    return Result("feasible", checked.cost, ours.lower_bound, *about, reason)


def name_of_function(function: OwnFunction) -> str:
    return str(getattr(getattr(function, "func", function), "__name__", type(function).__name__))


def seconds_of(time_limit: float | None) -> float | None:
    if time_limit is not None and not (isinstance(time_limit, Real) and float(time_limit) >= 0):
        raise InstanceError(
            f"The time limit must be a number of seconds from 0 up, not {time_limit!r}."
        )
    return None if time_limit is None else float(time_limit)


def execute(run: Run) -> Result:
    """Carry out a run with the algorithm that `run.author` names."""
    instance, algorithm = run.instance, algorithm_named(run.author)
    hall_set = find_hall_set(instance)
    if (algorithm.misfit(instance) or not hall_set) and (
        objection := algorithm.objection(instance)
    ):
        raise NotApplicable(objection)
    problem = classify(instance).notation
    if hall_set:
        if run.recording and algorithm.shows_infeasibility and not algorithm.too_large(instance):
            with suppress(Stopped):
                algorithm.solve(run)
        nothing, reason = Schedule.empty(instance), hall_set.explain(instance)
        steps = tuple(run.steps)
        return Result(
            "infeasible",
            None,
            None,
            algorithm.name,
            problem,
            run.seconds,
            nothing,
            reason,
            steps=steps,
        )
    reason = "This algorithm gives no proof."
    try:
        if instance.jobs:
            algorithm.solve(run)
        else:
            run.offer(Schedule.empty(instance))
    except Stopped as stop:
        reason = str(stop)
    if run.best is None:
        first_schedule(run)
    if not run.proved:
        run.raise_bound(simple_bound(run.arrays), SIMPLE_BOUND)
    verdict, bound = check_schedule(run.incumbent), run.arrays.real_cost(run.bound)
    if not verdict.valid or bound > verdict.cost:
        fault = (
            verdict.violations[0] if verdict.violations else "Its lower bound is above its cost."
        )
        raise RuntimeError(f"The answer of {run.best_author} failed the independent check. {fault}")
    optimal = bound == verdict.cost
    return Result(
        status="optimal" if optimal else "feasible",
        objective=verdict.cost,
        lower_bound=bound,
        algorithm=run.best_author,
        problem=problem,
        seconds=run.seconds,
        schedule=run.incumbent,
        reason=None if optimal else reason,
        notes=tuple(run.notes),
        history=tuple(run.history),
        steps=tuple(run.steps),
        proved_by=run.bound_author if optimal else None,
    )


def recorded(instance: Instance, algorithm: str, solver: str = "cbc") -> Result:
    """A run to its end, with its steps."""
    return execute(Run(instance, algorithm, solver=solver, recording=True))


class Request(NamedTuple):
    """A run in the shape that the app hands to a thread or a process."""

    instance: Instance
    algorithm: str = "auto"
    time_limit: float | None = None
    solver: str = "cbc"
    recording: bool = False

    def carry_out(self, cancel: threading.Event, on_progress: Callable[[Progress], None]) -> Result:
        return execute(Run(*self, cancel, on_progress))

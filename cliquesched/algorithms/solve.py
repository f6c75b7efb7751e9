"""This module runs an algorithm, checks its answer, and builds the result.

Algorithms do not choose their own status. A result is optimal only if the independent checker
accepts its schedule and the checker's cost equals a proved lower bound.
"""

import copy
import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from numbers import Real
from typing import Any, NamedTuple

from cliquesched.algorithms.algorithm import Algorithm
from cliquesched.algorithms.bounds import simple_bound
from cliquesched.algorithms.local_search import offer_first_schedule
from cliquesched.algorithms.mip.runner import SOLVER_NAMES
from cliquesched.algorithms.registry import get_algorithm
from cliquesched.algorithms.run import SIMPLE_BOUND, Run, Stopped
from cliquesched.model.checker import check_schedule
from cliquesched.model.errors import InstanceError, NotApplicable
from cliquesched.model.feasibility import HallSet, find_hall_set
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, format_number
from cliquesched.model.own_answer import check
from cliquesched.model.problem_class import classify
from cliquesched.model.result import Progress, Result
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import quoted, suggest_alternative

logger = logging.getLogger(__name__)

# A user's own algorithm returns an answer in one of the forms that `check` accepts.
OwnFunction = Callable[[Instance], Any]

DEFAULT_TIME_LIMIT = 60.0
# `solve` may use this many cores. The app uses `Request` instead, which gives each run one core.
MAX_CORES = 2


def solve(
    instance: Instance,
    algorithm: str | OwnFunction = "auto",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    *,
    solver: str = "cbc",
    cancel: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Find a schedule with the least total weighted completion time.

    The built-in algorithms return a valid schedule for every feasible instance, even at the time
    limit. Every schedule passes an independent check.

    Args:
        instance: An instance from `load`, `generate`, `Instance.from_dict` or
            `Instance.from_frame`.
        algorithm: The name of an algorithm, such as `auto` or `layer-matching`. It may also be your
            own function, which takes an instance and returns an answer that `check` accepts. That
            function runs without a time limit, and `auto` then finds a bound to compare it with.
        time_limit: The limit in seconds, or None for no limit. At the limit, the result has the
            best schedule and the best lower bound found so far.
        solver: `cbc` or `highs`. This is the solver for algorithms that are integer programs;
            `auto` always uses HiGHS.
        cancel: An event that ends the run, as the time limit would, when it is set.
        on_progress: A function that is called with a tuple `(seconds, cost, bound)` whenever the
            cost or the lower bound improves.

    Returns:
        A `Result` with a `status`, an `objective`, a `lower_bound` and a `schedule`. An infeasible
        instance is not an error: its result has the status `infeasible`, and a `reason`.

    Raises:
        NotApplicable: There is no such algorithm, it does not solve the instance's problem, or the
            instance is too large for it.
        InstanceError: The instance, the time limit or the solver is not valid.

    >>> import cliquesched
    >>> instance = cliquesched.Instance.from_dict({"machines": 1, "jobs": [{"p": 2}, {"p": 1}]})
    >>> result = cliquesched.solve(instance)
    >>> result.status, result.objective
    ('optimal', 4)
    """
    if not isinstance(instance, Instance):
        raise InstanceError(
            "solve needs an Instance: make one with cliquesched.load or Instance.from_dict."
        )
    seconds = validate_time_limit(time_limit)
    if solver not in SOLVER_NAMES:
        hint = suggest_alternative(solver, SOLVER_NAMES)
        raise InstanceError(f"There is no solver {quoted(solver)}.{hint}")

    def run_algorithm(name: str) -> Result:
        run = Run(
            instance, name, seconds, solver, cancel=cancel, on_progress=on_progress, cores=MAX_CORES
        )
        return execute(run)

    if not callable(algorithm):
        return run_algorithm(algorithm)
    if find_hall_set(instance):
        return run_algorithm("auto")  # The user's function never sees an infeasible instance.
    result = _run_own_function(instance, algorithm)
    if result.status == "invalid":
        return result
    return _compare_with_reference(result, run_algorithm("auto"))


def get_function_name(function: OwnFunction) -> str:
    """Return a name for any callable, including a `functools.partial` or a callable object."""
    unwrapped = getattr(function, "func", function)
    return str(getattr(unwrapped, "__name__", type(function).__name__))


def validate_time_limit(time_limit: float | None) -> float | None:
    """Return a user's time limit as a float or None, or raise an `InstanceError`."""
    if time_limit is None:
        return None
    if isinstance(time_limit, Real) and float(time_limit) >= 0:
        return float(time_limit)
    raise InstanceError(
        f"The time limit must be a number of seconds from 0 up, not {time_limit!r}."
    )


def _run_own_function(instance: Instance, function: OwnFunction) -> Result:
    """Call a user's function, and return a result that has no lower bound yet."""
    instance_copy = copy.deepcopy(instance)
    started = time.perf_counter()
    answer = function(instance_copy)
    seconds = time.perf_counter() - started
    report = check(instance, answer)
    return Result(
        status="feasible" if report.valid else "invalid",
        objective=report.cost if report.valid else None,
        lower_bound=None,
        algorithm=get_function_name(function),
        problem=classify(instance).notation,
        seconds=seconds,
        schedule=report.schedule,
        reason=" ".join(report.violations) or None,
    )


def _compare_with_reference(result: Result, reference: Result) -> Result:
    """Complete the result of a user's function with the lower bound that `auto` found."""
    result = replace(result, lower_bound=reference.lower_bound)
    if result.objective == reference.lower_bound:
        return replace(result, status="optimal", proved_by=reference.proved_by or "auto")
    if reference.status == "optimal":
        return replace(result, reason=f"The optimum is {format_number(reference.schedule.cost)}.")
    return replace(result, reason="No optimum was proved.")


def execute(run: Run) -> Result:
    """Carry out a run with the algorithm that `run.author` names, and return its checked result.

    Raises:
        NotApplicable: The algorithm refuses the instance.
        RuntimeError: The algorithm's answer is wrong, which is a bug in this project.
    """
    instance = run.instance
    algorithm = get_algorithm(run.author)
    hall_set = find_hall_set(instance)
    # Infeasibility is known without the algorithm, so its size limit does not matter here.
    if hall_set and not algorithm.misfit(instance):
        return _report_infeasibility(run, algorithm, hall_set)
    if objection := algorithm.objection(instance):
        raise NotApplicable(objection)

    problem = classify(instance).notation
    logger.debug("Solving %s with %s: %s", problem, algorithm.name, instance.size_text)
    reason = _run_algorithm(run, algorithm)
    lower_bound = run.arrays.real_cost(run.bound)
    cost = _verify_answer(run, lower_bound)
    is_optimal = lower_bound == cost
    logger.debug("After %.3f s, the cost is %s and the bound %s.", run.seconds, cost, lower_bound)
    return Result(
        status="optimal" if is_optimal else "feasible",
        objective=cost,
        lower_bound=lower_bound,
        algorithm=run.best_author,
        problem=problem,
        seconds=run.seconds,
        schedule=run.incumbent,
        reason=None if is_optimal else reason,
        notes=tuple(run.notes),
        history=tuple(run.history),
        steps=tuple(run.steps),
        proved_by=run.bound_author if is_optimal else None,
    )


def _report_infeasibility(run: Run, algorithm: Algorithm, hall_set: HallSet) -> Result:
    instance = run.instance
    if run.recording and algorithm.shows_infeasibility and not algorithm.too_large(instance):
        with suppress(Stopped):
            algorithm.solve(run)
    return Result(
        status="infeasible",
        objective=None,
        lower_bound=None,
        algorithm=algorithm.name,
        problem=classify(instance).notation,
        seconds=run.seconds,
        schedule=Schedule.empty(instance),
        reason=hall_set.explain(instance),
        steps=tuple(run.steps),
    )


def _run_algorithm(run: Run, algorithm: Algorithm) -> str:
    """Leave the run with a schedule and a bound, and return the reason to give if they differ."""
    reason = "This algorithm gives no proof."
    try:
        if run.instance.jobs:
            algorithm.solve(run)
        else:
            run.offer(Schedule.empty(run.instance))
    except Stopped as error:
        reason = str(error)
        logger.debug("The algorithm stopped: %s", reason)
    if run.best is None:
        offer_first_schedule(run)
    if not run.proved:
        run.raise_bound(simple_bound(run.arrays), SIMPLE_BOUND)
    return reason


def _verify_answer(run: Run, lower_bound: Number) -> Number:
    """Check the run's best schedule and its bound, and return the cost that the checker finds."""
    verdict = check_schedule(run.incumbent)
    failure = f"The answer of {run.best_author} failed the independent check."
    if not verdict.valid:
        raise RuntimeError(f"{failure} {verdict.violations[0]}")
    if lower_bound > verdict.cost:
        raise RuntimeError(f"{failure} Its lower bound is above its cost.")
    return verdict.cost


def solve_with_steps(instance: Instance, algorithm: str, solver: str = "cbc") -> Result:
    """Run an algorithm without a time limit, and return a result that includes its steps."""
    return execute(Run(instance, algorithm, solver=solver, recording=True))


class Request(NamedTuple):
    """The description of a run, which the app can pass to another thread or process.

    The fields mean the same as the arguments of `Run`.
    """

    instance: Instance
    algorithm: str = "auto"
    time_limit: float | None = None
    solver: str = "cbc"
    recording: bool = False

    def execute(self, cancel: threading.Event, on_progress: Callable[[Progress], None]) -> Result:
        """Execute the run on one core. Its time limit counts from this call."""
        run = Run(
            self.instance,
            self.algorithm,
            time_limit=self.time_limit,
            solver=self.solver,
            recording=self.recording,
            cancel=cancel,
            on_progress=on_progress,
        )
        return execute(run)

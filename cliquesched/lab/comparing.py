"""This module runs several algorithms on several instances and tabulates the results."""

import math
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

from cliquesched.algorithms.registry import get_algorithm
from cliquesched.algorithms.solve import (
    DEFAULT_TIME_LIMIT,
    OwnFunction,
    get_function_name,
    solve,
    validate_time_limit,
)
from cliquesched.experiments.parallel import run_in_parallel
from cliquesched.lab.calling import call_within
from cliquesched.lab.outcomes import HarnessError
from cliquesched.model.errors import InstanceError, NotApplicable
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number
from cliquesched.model.result import Result
from cliquesched.model.wording import quoted, shortened

# A short comparison prints no progress at all, and a long one does not flood a notebook.
SECONDS_BETWEEN_REPORTS = 0.5
# An invalid schedule can have hundreds of violations, and the reason must fit a table's cell.
MAX_REASON_LENGTH = 500

FunctionOrName = OwnFunction | str


class _Row(NamedTuple):
    """A row of the table. The fields are its columns."""

    instance: str
    algorithm: str
    valid: bool
    cost: float
    optimum: float
    ratio: float
    seconds: float
    jobs: int
    machines: int
    reason: str


class _Run(NamedTuple):
    """One run of one algorithm. `cost` is None unless it gave a valid schedule."""

    cost: Number | None
    seconds: float
    reason: str = ""
    lower_bound: Number = 0

    @classmethod
    def from_result(cls, result: Result) -> "_Run":
        return cls(result.objective, result.seconds, lower_bound=result.lower_bound or 0)


def _run(
    instance: Instance,
    algorithm: FunctionOrName,
    time_limit: float | None,
    solver: str,
) -> _Run:
    try:
        if not callable(algorithm):
            return _Run.from_result(solve(instance, algorithm, time_limit, solver=solver))
        checked, seconds, failure = call_within(algorithm, time_limit, instance)
    except (NotApplicable, HarnessError) as error:
        return _Run(None, math.nan, str(error))
    if checked is None:
        return _Run(None, seconds, failure)
    reason = shortened(" ".join(checked.violations), MAX_REASON_LENGTH)
    return _Run(checked.cost if checked.valid else None, seconds, reason)


def _ratio(cost: Number | None, optimum: Number | None) -> float:
    if cost is None or optimum is None:
        return math.nan
    if optimum == 0:
        return 1.0 if cost == 0 else math.inf
    return float(Fraction(cost) / optimum)


def _float_or_nan(number: Number | None) -> float:
    return math.nan if number is None else float(number)


def _compare_on(
    instance_label: str,
    instance: Instance,
    algorithms: Mapping[str, FunctionOrName],
    time_limit: float | None,
    solver: str,
) -> list[_Row]:
    """Run every algorithm on one instance. The optimum is known if a cost meets a lower bound."""
    auto_result = solve(instance, time_limit=time_limit, solver=solver)
    auto_run = _Run.from_result(auto_result)
    runs = {}
    for label, algorithm in algorithms.items():
        if auto_result.status == "infeasible":
            runs[label] = _Run(None, math.nan, f"No schedule exists. {auto_result.reason}")
        elif algorithm == "auto":
            runs[label] = auto_run
        else:
            runs[label] = _run(instance, algorithm, time_limit, solver)
    all_runs = [auto_run, *runs.values()]
    lower_bound = max(run.lower_bound for run in all_runs)
    optimum = lower_bound if any(run.cost == lower_bound for run in all_runs) else None
    return [
        _Row(
            instance=instance_label,
            algorithm=label,
            valid=run.cost is not None,
            cost=_float_or_nan(run.cost),
            optimum=_float_or_nan(optimum),
            ratio=_ratio(run.cost, optimum),
            seconds=run.seconds,
            jobs=len(instance.jobs),
            machines=len(instance.machines),
            reason=run.reason,
        )
        for label, run in runs.items()
    ]


def _by_label(items: Iterable[Any], label_of: Callable[[Any], str]) -> dict[str, Any]:
    """Give each item a unique label. A repeated label gets a number, as in "greedy (2)"."""
    if isinstance(items, Mapping):
        return dict(items)
    labelled: dict[str, Any] = {}
    for position, item in enumerate(items, start=1):
        plain_label = label_of(item) or f"#{position}"
        label = plain_label
        occurrence = 1
        while label in labelled:
            occurrence += 1
            label = f"{plain_label} ({occurrence})"
        labelled[label] = item
    return labelled


def _algorithm_label(algorithm: FunctionOrName) -> str:
    return get_function_name(algorithm) if callable(algorithm) else str(algorithm)


class _ProgressLine:
    """A line on standard error that counts the finished instances, once they take a while."""

    def __init__(self, total: int) -> None:
        self._total = total
        self._last_report_time = time.monotonic()
        self._is_shown = False

    def update(self, finished: int) -> None:
        is_last = finished == self._total
        is_due = time.monotonic() > self._last_report_time + SECONDS_BETWEEN_REPORTS
        if is_due or (is_last and self._is_shown):
            line = f"\r{finished:,} of {self._total:,} instances"
            print(line, end="\n" if is_last else "", file=sys.stderr, flush=True)
            self._last_report_time = time.monotonic()
            self._is_shown = True


def compare(
    algorithms: Mapping[str, FunctionOrName] | Iterable[FunctionOrName] | FunctionOrName,
    instances: Mapping[str, Instance] | Iterable[Instance] | Instance,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    *,
    solver: str = "cbc",
    workers: int | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """Run each algorithm on each instance, and return a table with one row for each run.

    The columns are `instance`, `algorithm`, `valid`, `cost`, `optimum`, `ratio`, `seconds`,
    `jobs`, `machines` and `reason`, which explains a run without a valid schedule. `optimum` and
    `ratio` are NaN unless the optimum was proved.

    Args:
        algorithms: Functions that answer as for `check`, and names of the library's algorithms,
            in a list or in a mapping from labels.
        instances: A list of instances, or a mapping from labels to instances.
        time_limit: The limit for each run and for each optimum, in seconds, or None for no limit.
        solver: `cbc` or `highs`, for the named integer programs.
        workers: The number of processes that share the instances. The default is one, or what
            `joblib.parallel_config` says.
        progress: Whether a line on standard error counts the instances, if they take a while.

    >>> import cliquesched
    >>> instances = [cliquesched.generate(seed=seed) for seed in (1, 2)]
    >>> cliquesched.compare(["layer-matching"], instances)["ratio"].tolist()
    [1.0, 1.0]
    """
    if callable(algorithms) or isinstance(algorithms, str):
        algorithms = [algorithms]
    if isinstance(instances, Instance):
        instances = [instances]
    algorithm_by_label = _by_label(algorithms, _algorithm_label)
    instance_by_label = _by_label(instances, lambda instance: getattr(instance, "name", ""))
    for algorithm in algorithm_by_label.values():
        if not callable(algorithm):
            get_algorithm(str(algorithm))  # This refuses an unknown name before any work.
    for label, instance in instance_by_label.items():
        if not isinstance(instance, Instance):
            advice = "make one with cliquesched.load or generate"
            raise InstanceError(f"{quoted(label)} is no Instance: {advice}.")

    seconds = validate_time_limit(time_limit)
    calls = [
        partial(_compare_on, label, instance, algorithm_by_label, seconds, solver)
        for label, instance in instance_by_label.items()
    ]
    progress_line = _ProgressLine(len(instance_by_label))
    rows = []
    for finished, new_rows in enumerate(run_in_parallel(calls, workers, in_order=True), start=1):
        rows.extend(new_rows)
        if progress:
            progress_line.update(finished)
    return pd.DataFrame(rows, columns=list(_Row._fields))

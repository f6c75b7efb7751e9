"""`compare`: algorithms over instances, as a DataFrame."""

import math
import sys
import time
from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import pandas as pd
from joblib import Parallel, delayed

from cliquesched.algorithms.registry import algorithm_named
from cliquesched.algorithms.solve import DEFAULT_TIME_LIMIT, OwnFunction, name_of_function, seconds_of, solve
from cliquesched.lab.calling import call_within
from cliquesched.model.errors import InstanceError, NotApplicable
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number
from cliquesched.model.wording import quoted, shortened

COLUMNS = ("instance", "algorithm", "valid", "cost", "optimum", "ratio", "seconds", "jobs", "machines", "reason")
SECONDS_BETWEEN_REPORTS = 0.5
Entrant = OwnFunction | str


class _Outcome(NamedTuple):
    """`cost` is None unless it gave a valid schedule."""

    cost: Number | None
    seconds: float
    reason: str = ""
    bound: Number = 0


def _outcome(instance: Instance, algorithm: Entrant, time_limit: float | None, solver: str) -> _Outcome:
    if callable(algorithm):
        checked, seconds, failure = call_within(algorithm, time_limit, instance)
        cost = checked.cost if checked and checked.valid else None
        return _Outcome(cost, seconds, shortened(" ".join(checked.violations), 500) if checked else failure)
    try:
        result = solve(instance, algorithm, time_limit, solver=solver)
    except NotApplicable as fault:
        return _Outcome(None, math.nan, str(fault))
    return _Outcome(result.objective, result.seconds, bound=result.lower_bound or 0)


def _ratio(cost: Number | None, optimum: Number | None) -> float:
    if cost is None or optimum is None:
        return math.nan
    return float(Fraction(cost) / optimum) if optimum else math.inf if cost else 1.0


def _rows_of(
    name: str, instance: Instance, algorithms: Mapping[str, Entrant], time_limit: float | None, solver: str
) -> list[tuple[Any, ...]]:
    best = solve(instance, time_limit=time_limit, solver=solver)
    ours = _Outcome(best.objective, best.seconds, bound=best.lower_bound or 0)
    if best.status == "infeasible":
        outcomes = dict.fromkeys(algorithms, _Outcome(None, math.nan, f"No schedule exists. {best.reason}"))
    else:
        outcomes = {
            label: ours if one == "auto" else _outcome(instance, one, time_limit, solver)
            for label, one in algorithms.items()
        }
    bound = max(one.bound for one in (ours, *outcomes.values()))
    optimum = bound if any(one.cost == bound for one in (ours, *outcomes.values())) else None
    rows = []
    for label, (cost, seconds, reason, _) in outcomes.items():
        figures = [math.nan if number is None else float(number) for number in (cost, optimum)]
        size = len(instance.jobs), len(instance.machines)
        rows.append((name, label, cost is not None, *figures, _ratio(cost, optimum), seconds, *size, reason))
    return rows


def _labelled(things: Any, is_one: bool, label_of: Any) -> dict[str, Any]:
    """A label that comes again gets a number."""
    if isinstance(things, Mapping):
        return dict(things)
    labelled, seen = {}, Counter[str]()
    for number, thing in enumerate([things] if is_one else things, start=1):
        label = plain = label_of(thing) or f"#{number}"
        while label in labelled:
            seen[plain] += 1
            label = f"{plain} ({seen[plain] + 1})"
        labelled[label] = thing
    return labelled


def compare(
    algorithms: Mapping[str, Entrant] | Iterable[Entrant] | Entrant,
    instances: Mapping[str, Instance] | Iterable[Instance] | Instance,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    *,
    solver: str = "cbc",
    workers: int | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """Run each algorithm on each instance, and give a row a run.

    The columns are `instance`, `algorithm`, `valid`, `cost`, `optimum`, `ratio`, `seconds`, `jobs`, `machines` and, for
    a run without a valid schedule, `reason`. `optimum` and `ratio` are NaN unless the optimum was proved.

    Args:
        algorithms: Functions that answer as for `check`, and names of ours: in a list, or by label.
        instances: In a list, or by label.
        time_limit: In seconds, for each run and for each optimum; None for no limit.
        solver: `cbc` or `highs`, for the named integer programs.
        workers: How many processes share the instances. By default one, or what `joblib.parallel_config` says.
        progress: Whether a line on standard error counts the instances, if they take a while.

    >>> import cliquesched
    >>> table = cliquesched.compare(["layer-matching"], [cliquesched.generate(seed=seed) for seed in (1, 2)])
    >>> table["ratio"].tolist()
    [1.0, 1.0]
    """
    is_one = callable(algorithms) or isinstance(algorithms, str)
    entrants = _labelled(algorithms, is_one, lambda one: name_of_function(one) if callable(one) else str(one))
    named = _labelled(instances, isinstance(instances, Instance), lambda one: getattr(one, "name", ""))
    for entrant in (one for one in entrants.values() if not callable(one)):
        algorithm_named(str(entrant))
    if strangers := [label for label, one in named.items() if not isinstance(one, Instance)]:
        raise InstanceError(f"{quoted(strangers[0])} is no Instance: make one with cliquesched.load or generate.")
    runs = (delayed(_rows_of)(*pair, entrants, seconds_of(time_limit), solver) for pair in named.items())
    rows, reported_at, has_reported = [], time.monotonic(), False
    for done, own in enumerate(Parallel(workers, return_as="generator")(runs), start=1):
        rows += own
        is_last = done == len(named)
        if progress and (time.monotonic() > reported_at + SECONDS_BETWEEN_REPORTS or (is_last and has_reported)):
            print(f"\r{done:,} of {len(named):,} instances", end="\n" * is_last, file=sys.stderr, flush=True)
            reported_at, has_reported = time.monotonic(), True
    return pd.DataFrame(rows, columns=list(COLUMNS))

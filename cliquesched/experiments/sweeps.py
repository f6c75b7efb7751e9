"""Sweep a generator's parameter over seeds, and measure the price of cliques, the LP gap and the time."""

import re
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cliquesched.algorithms.local_search import first_schedule
from cliquesched.algorithms.run import Run, Stopped
from cliquesched.algorithms.solve import solve
from cliquesched.algorithms.tuned import positions
from cliquesched.instances.generators import generate
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, nearest_json
from cliquesched.model.wording import quoted, suggestion

PARAMETERS = ("jobs", "machines", "cliques", "max_time", "max_weight", "kinds")
# What the app takes.
MAX_VALUES, MAX_SEEDS, USUAL_VALUES = 20, 30, "4 5 6 8 10 12 16"
LARGEST = {
    "jobs": 1000,
    "machines": 50,
    "cliques": 1000,
    "max_time": 10**6,
    "max_weight": 10**6,
    "kinds": 100,
}


def sweep_values(text: str, parameter: str) -> tuple[int, ...]:
    words, most = re.findall(r"[^\s,;]+", text), LARGEST[parameter]
    if len(words) > MAX_VALUES or not all(
        re.fullmatch(r"\d{1,9}", word, re.ASCII) and int(word) <= most for word in words
    ):
        raise InstanceError(
            f"Give up to {MAX_VALUES} whole numbers, each at most {most:,}. The command line takes more."
        )
    return tuple(dict.fromkeys(map(int, words)))


class Measurement(NamedTuple):
    """The price and the gap are None unless the optima that they rest on were proved."""

    value: int
    seed: int
    status: str
    cost: float
    cost_without_cliques: float
    price_percent: float | None
    lp_bound: float | None
    lp_gap_percent: float | None
    seconds: float
    seconds_without_cliques: float


@dataclass(frozen=True)
class Sweep:
    family: str
    parameter: str
    values: tuple[int, ...]
    seeds: tuple[int, ...]
    fixed: Mapping[str, Any] = field(default_factory=dict)
    time_limit: float = 10

    def __post_init__(self) -> None:
        if self.parameter not in PARAMETERS:
            raise InstanceError(
                f"{quoted(self.parameter)} cannot be swept.{suggestion(self.parameter, PARAMETERS)}"
            )
        if not self.values or not self.seeds:
            raise InstanceError("A sweep needs at least one value and one seed.")

    @property
    def points(self) -> list[tuple[int, int]]:
        """(value, seed), a seed at a time, so that a cancelled sweep still spans all values."""
        return [(value, seed) for seed in self.seeds for value in self.values]

    def instance(self, value: int, seed: int) -> Instance:
        try:
            return generate(self.family, **{**self.fixed, self.parameter: value, "seed": seed})
        except InstanceError as error:
            raise InstanceError(f"With {self.parameter} = {value}: {error}") from None

    def check(self) -> None:
        """Refuse before any work what the generator would refuse halfway."""
        for value in self.values:
            self.instance(value, self.seeds[0])


def lp_bound(
    instance: Instance, time_limit: float, cancel: threading.Event | None = None
) -> float | None:
    """The value of the position IP's relaxation; None with weights, or if it is out of reach."""
    if not instance.jobs or not positions.suits(instance.arrays):
        return None
    run = Run(instance, positions.NAME, time_limit, cancel=cancel)
    try:
        first_schedule(run)
        value = positions.lp_value(run)
    except Stopped:
        return None
    return None if value is None else value * float(instance.arrays.real_cost(1))


def percent_above(high: Number | float, low: Number | float) -> float | None:
    return abs(round(100 * float(high - low) / float(low), 6)) if low else None


def measure(
    sweep: Sweep, value: int, seed: int, cancel: threading.Event | None = None
) -> Measurement:
    instance = sweep.instance(value, seed)
    kept, free = (
        solve(one, time_limit=sweep.time_limit, cancel=cancel)
        for one in (instance, instance.without_cliques())
    )
    bound, proved = lp_bound(instance, sweep.time_limit, cancel), kept.status == "optimal"
    cost, free_cost = kept.schedule.cost, free.schedule.cost
    return Measurement(
        value=value,
        seed=seed,
        status="optimal" if proved and free.status == "optimal" else "feasible",
        cost=nearest_json(cost),
        cost_without_cliques=nearest_json(free_cost),
        price_percent=percent_above(cost, free_cost)
        if proved and free.status == "optimal"
        else None,
        lp_bound=None if bound is None else round(bound, 6),
        lp_gap_percent=percent_above(cost, bound) if proved and bound is not None else None,
        seconds=round(kept.seconds, 5),
        seconds_without_cliques=round(free.seconds, 5),
    )


def run_sweep(
    sweep: Sweep, cancel: threading.Event, report: Callable[[Measurement], None]
) -> list[Measurement]:
    """One point after another. Cancelling keeps those that were finished."""
    sweep.check()
    done: list[Measurement] = []
    for point in sweep.points:
        measured = measure(sweep, *point, cancel)
        if cancel.is_set():
            break
        done.append(measured)
        report(measured)
    return done


def table_rows(sweep: Sweep, measurements: Sequence[Measurement]) -> list[list[str]]:
    rows = [
        ["" if cell is None else str(cell) for cell in one]
        for one in sorted(measurements, key=lambda one: one[:2])
    ]
    return [
        ["family", sweep.parameter, *Measurement._fields[1:]],
        *([sweep.family, *row] for row in rows),
    ]

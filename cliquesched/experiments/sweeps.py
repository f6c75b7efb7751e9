"""This module runs sweeps: it varies one parameter of a generator, with several seeds per value.

For each instance, it measures the running time and two percentages. The *price of cliques* is how
far the optimum lies above that of the same jobs without cliques. The *LP gap* is how far the
optimum lies above the linear relaxation of the position IP.
"""

import re
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cliquesched.algorithms.local_search import offer_first_schedule
from cliquesched.algorithms.run import Run, Stopped
from cliquesched.algorithms.solve import solve
from cliquesched.algorithms.tuned import positions
from cliquesched.instances.generators import generate
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, nearest_json
from cliquesched.model.wording import quoted, suggest_alternative

# These are the arguments of `generate` that a sweep can vary.
PARAMETERS = ("jobs", "machines", "cliques", "max_time", "max_weight", "kinds")

# The following default and limits belong to the app's form. The command line takes larger sweeps.
DEFAULT_VALUES = "4 5 6 8 10 12 16"
MAX_VALUES = 20
MAX_SEEDS = 30
MAX_PARAMETER_VALUES = {
    "jobs": 1000,
    "machines": 50,
    "cliques": 1000,
    "max_time": 10**6,
    "max_weight": 10**6,
    "kinds": 100,
}


def parse_sweep_values(text: str, parameter: str) -> tuple[int, ...]:
    """Parse the values that a user typed for `parameter`, and drop any that are repeated.

    Spaces, commas or semicolons separate the values.

    Raises:
        InstanceError: There are too many values, or one is no integer within the app's limit.
    """
    max_value = MAX_PARAMETER_VALUES[parameter]

    def is_allowed(word: str) -> bool:
        is_integer = re.fullmatch(r"[0-9]{1,9}", word) is not None
        return is_integer and int(word) <= max_value

    words = re.findall(r"[^\s,;]+", text)
    if len(words) > MAX_VALUES or not all(map(is_allowed, words)):
        raise InstanceError(
            f"Give up to {MAX_VALUES} whole numbers, each at most {max_value:,}. "
            "The command line takes more."
        )
    return tuple(dict.fromkeys(map(int, words)))


class Measurement(NamedTuple):
    """The results for one instance of a sweep. The fields after `value` name the table's columns.

    Attributes:
        value: The value of the parameter that is varied.
        seed: The generator's seed.
        status: "optimal" if both of the following costs are proved optimal, and else "feasible".
        cost: The cost of the best schedule that was found.
        cost_without_cliques: The same, for the instance without its cliques.
        price_percent: The price of cliques, or None unless both costs are proved optimal.
        lp_bound: The value of the position LP, or None if it is not available.
        lp_gap_percent: The LP gap, or None unless `cost` is proved optimal and the LP was solved.
        seconds: The time that finding `cost` took.
        seconds_without_cliques: The time that finding `cost_without_cliques` took.
    """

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
    """The plan of a sweep, which has one instance for each pair of a value and a seed.

    Attributes:
        family: The generator's family.
        parameter: The argument of `generate` that is varied; one of `PARAMETERS`.
        values: The values that it takes.
        seeds: The seeds that are used with every value.
        fixed: Further keyword arguments of `generate`, which are the same for all instances.
        time_limit: The seconds allowed for each call of a solver. An instance takes up to three.
    """

    family: str
    parameter: str
    values: tuple[int, ...]
    seeds: tuple[int, ...]
    fixed: Mapping[str, Any] = field(default_factory=dict)
    time_limit: float = 10

    def __post_init__(self) -> None:
        if self.parameter not in PARAMETERS:
            raise InstanceError(
                f"{quoted(self.parameter)} cannot be "
                f"swept.{suggest_alternative(self.parameter, PARAMETERS)}"
            )
        if not self.values or not self.seeds:
            raise InstanceError("A sweep needs at least one value and one seed.")

    @property
    def points(self) -> list[tuple[int, int]]:
        """All pairs (value, seed), seed by seed, so that a cancelled sweep spans all values."""
        return [(value, seed) for seed in self.seeds for value in self.values]

    def instance(self, value: int, seed: int) -> Instance:
        """Generate the instance of one point. An `InstanceError` names the value that caused it."""
        arguments = {**self.fixed, self.parameter: value, "seed": seed}
        try:
            return generate(self.family, **arguments)
        except InstanceError as error:
            raise InstanceError(f"With {self.parameter} = {value}: {error}") from None

    def check(self) -> None:
        """Raise an `InstanceError` at once if the generator would refuse any of the values."""
        for value in self.values:
            self.instance(value, self.seeds[0])


def compute_lp_bound(
    instance: Instance, time_limit: float, cancel: threading.Event | None = None
) -> float | None:
    """Return the value of the position IP's linear relaxation, in the instance's own units.

    The result is None if there are no jobs, if the position IP does not suit the instance (as when
    the weights differ), or if the LP was not solved in time.
    """
    if not instance.jobs or not positions.suits(instance.arrays):
        return None
    run = Run(instance, positions.NAME, time_limit, cancel=cancel)
    try:
        offer_first_schedule(run)
        scaled_value = positions.compute_lp_value(run)
    except Stopped:
        return None
    if scaled_value is None:
        return None
    return scaled_value * float(instance.arrays.real_cost(1))


def _percent_above(high: Number | float, low: Number | float) -> float | None:
    """Return by how many per cent `high` exceeds `low`, or None if `low` is 0."""
    if not low:
        return None
    percent = 100 * float(high - low) / float(low)
    # An LP value can exceed the optimum by a rounding error, which must not be shown as -0.0.
    return abs(round(percent, 6))


def measure(
    sweep: Sweep, value: int, seed: int, cancel: threading.Event | None = None
) -> Measurement:
    """Solve the instance of one point with and without its cliques, and solve its position LP."""
    instance = sweep.instance(value, seed)
    with_cliques = solve(instance, time_limit=sweep.time_limit, cancel=cancel)
    without_cliques = solve(instance.without_cliques(), time_limit=sweep.time_limit, cancel=cancel)
    lp_bound = compute_lp_bound(instance, sweep.time_limit, cancel)

    cost = with_cliques.schedule.cost
    cost_without_cliques = without_cliques.schedule.cost
    is_optimal = with_cliques.status == "optimal"
    both_optimal = is_optimal and without_cliques.status == "optimal"
    price_percent = None
    if both_optimal:
        price_percent = _percent_above(cost, cost_without_cliques)
    lp_gap_percent = None
    if is_optimal and lp_bound is not None:
        lp_gap_percent = _percent_above(cost, lp_bound)
    return Measurement(
        value=value,
        seed=seed,
        status="optimal" if both_optimal else "feasible",
        cost=nearest_json(cost),
        cost_without_cliques=nearest_json(cost_without_cliques),
        price_percent=price_percent,
        lp_bound=None if lp_bound is None else round(lp_bound, 6),
        lp_gap_percent=lp_gap_percent,
        seconds=round(with_cliques.seconds, 5),
        seconds_without_cliques=round(without_cliques.seconds, 5),
    )


def run_sweep(
    sweep: Sweep, cancel: threading.Event, report: Callable[[Measurement], None]
) -> list[Measurement]:
    """Measure the points one after another in this process, and pass each result to `report`.

    If `cancel` is set, the measurements that were finished before are returned.
    """
    sweep.check()
    measurements: list[Measurement] = []
    for value, seed in sweep.points:
        measurement = measure(sweep, value, seed, cancel)
        if cancel.is_set():
            break
        measurements.append(measurement)
        report(measurement)
    return measurements


def table_rows(sweep: Sweep, measurements: Sequence[Measurement]) -> list[list[str]]:
    """Return a row of headings, and then the measurements in the order of value and seed."""
    rows = [["family", sweep.parameter, *Measurement._fields[1:]]]
    for measurement in sorted(measurements, key=lambda row: (row.value, row.seed)):
        cells = ["" if value is None else str(value) for value in measurement]
        rows.append([sweep.family, *cells])
    return rows

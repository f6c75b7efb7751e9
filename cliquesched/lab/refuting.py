"""This module searches for a small instance on which an algorithm fails."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from html import escape
from numbers import Real

from cliquesched.algorithms.registry import get_algorithm
from cliquesched.algorithms.solve import OwnFunction, get_function_name, solve, validate_time_limit
from cliquesched.formats.link import encode_link
from cliquesched.instances.families import FAMILIES
from cliquesched.instances.shrinking import shrink
from cliquesched.lab.calling import call_within
from cliquesched.lab.outcomes import Call
from cliquesched.lab.trial_instances import trial_instances
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, format_number
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted, quoted, suggest_alternative
from cliquesched.workbench.arrangement import Arrangement

# With these defaults, a search that finds nothing takes a few seconds.
DEFAULT_TRIES = 500
DEFAULT_SECONDS_PER_CALL = 2.0
APP = "http://127.0.0.1:8501"
# Up to this size brute force is quick, and it shares no code with the other algorithms.
MAX_BRUTE_FORCE_JOBS = 7
# A reason stays readable with this many of the checker's sentences.
MAX_VIOLATIONS_SHOWN = 3
# Two panels of this many pixels fit side by side in a notebook.
_PANEL_WIDTH = 420

Caller = Callable[[Instance], Call]


@dataclass(frozen=True)
class Counterexample:
    """An instance on which the algorithm called `function` fails.

    `cost` is None unless the algorithm's answer is valid. `schedule` is None if it gave no answer.
    """

    function: str
    instance: Instance
    cost: Number | None
    optimum: Number
    reason: str
    schedule: Schedule | None = field(repr=False)
    optimal_schedule: Schedule = field(repr=False)

    @property
    def link(self) -> str:
        """The address of the algorithm's schedule on the workbench of a locally running app."""
        schedule = f"&schedule={Arrangement.of(self.schedule)}" if self.schedule else ""
        return f"{APP}/workbench?data={encode_link(self.instance)}{schedule}"

    def _repr_html_(self) -> str:
        from cliquesched.views.notebook_html import card, schedule_picture  # It is slow to import.

        sides = {"Your algorithm": self.schedule, "An optimum": self.optimal_schedule}
        drawn = {title: schedule for title, schedule in sides.items() if schedule}
        horizon = max(int(schedule.end.max()) for schedule in drawn.values())
        panels = ""
        for title, schedule in drawn.items():
            panels += card(title, [], schedule_picture(schedule, horizon, _PANEL_WIDTH))
        markup = (
            f'<div style="display: flex; flex-wrap: wrap; gap: 0 24px">{panels}</div>'
            f'<p><a href="{escape(self.link)}" target="_blank">Open it on the workbench</a></p>'
        )
        headline = f"A counterexample to {self.function} with {self.instance.size_text}."
        return card(headline, [self.reason], None, markup)


class Search:
    """The validated settings of a search for a counterexample. See `counterexample`."""

    def __init__(self, family: str, ratio: object, tries: int, seed: int) -> None:
        if family not in FAMILIES:
            advice = suggest_alternative(family, FAMILIES)
            raise InstanceError(f"There is no family {quoted(family)}.{advice}")
        if not isinstance(tries, int) or tries < 1:
            message = f"The number of tries must be a whole number from 1 up, not {quoted(tries)}."
            raise InstanceError(message)
        self.family = family
        self.ratio = _exact_ratio(ratio)
        self.tries = tries
        self.seed = seed

    def run(
        self,
        name: str,
        call: Caller,
        on_try: Callable[[int], None] | None = None,
    ) -> Counterexample | None:
        """Try the algorithm called `name`, and shrink the first counterexample within its class."""
        is_in_class = FAMILIES[self.family].holds

        def refute_within_class(instance: Instance) -> Counterexample | None:
            return self._refute_on(instance, name, call) if is_in_class(instance) else None

        instances = trial_instances(self.family, self.tries, self.seed)
        for number, instance in enumerate(instances, start=1):
            if on_try:
                on_try(number)
            if found := self._refute_on(instance, name, call):
                smallest, found = shrink(instance, found, refute_within_class)
                return replace(found, instance=replace(smallest, name="Counterexample"))
        return None

    def describe_no_result(self, name: str) -> str:
        return (
            f"No counterexample among {counted(self.tries, 'small instance')} of the family "
            f"{self.family} was found for {name}. That proves nothing: there may be a larger or a "
            "rarer one."
        )

    def _refute_on(self, instance: Instance, name: str, call: Caller) -> Counterexample | None:
        checked, _, failure = call(instance)
        is_tiny = len(instance.jobs) <= MAX_BRUTE_FORCE_JOBS
        best = solve(instance, "brute-force" if is_tiny else "auto")
        if best.status != "optimal":
            return None
        optimum = best.schedule.cost
        cost = checked.cost if checked and checked.valid else None
        if checked is None:
            reason = failure
        elif cost is None:
            violations = " ".join(checked.violations[:MAX_VIOLATIONS_SHOWN])
            reason = f"Its schedule is invalid. {violations}"
        elif cost > self.ratio * optimum:
            excess = (
                "" if self.ratio == 1 else f": more than {format_number(self.ratio)} times as much"
            )
            reason = (
                f"Its schedule costs {format_number(cost)}, and the optimum is "
                f"{format_number(optimum)}"
            )
            reason += f"{excess}."
        else:
            return None
        schedule = checked.schedule if checked else None
        return Counterexample(name, instance, cost, optimum, reason, schedule, best.schedule)


def _exact_ratio(ratio: object) -> Fraction:
    """Convert a ratio to a fraction. The float 4/3 means 4/3, not the number just below it."""
    if not isinstance(ratio, Real) or not 1 <= float(ratio) < math.inf:
        raise InstanceError(f"The ratio must be a number from 1 up, not {quoted(ratio)}.")
    if isinstance(ratio, Fraction):
        return ratio
    return Fraction(float(ratio)).limit_denominator(10**9)


def seconds_per_call(time_limit: float | None) -> float | None:
    """Validate a search's time limit. Zero means no limit, since it would refute any function."""
    return validate_time_limit(time_limit) or None


def counterexample(
    algorithm: OwnFunction | str,
    family: str = "identical",
    ratio: float | Fraction = 1,
    tries: int = DEFAULT_TRIES,
    seed: int = 0,
    time_limit: float | None = DEFAULT_SECONDS_PER_CALL,
) -> Counterexample | None:
    """Look for an instance on which an algorithm is invalid, raises, is late or costs too much.

    The instance is shrunk until no job or machine can be removed and no number can be lowered.
    The result has `function`, `instance`, `cost`, `optimum`, `reason`, `schedule`,
    `optimal_schedule` and `link`. If nothing is found, a message is printed and None is returned.

    Args:
        algorithm: A function from an instance to an answer as for `check`, or the name of one of
            the library's algorithms.
        family: A family as for `generate`. The counterexample belongs to its problem class.
        ratio: A cost of up to this many times the optimum is accepted.
        tries: The number of instances to try. They have 1 to 12 jobs.
        seed: A different seed tries different instances.
        time_limit: The limit for each call, in seconds, or None for no limit. A late function is
            stopped, and if that fails, a `RuntimeWarning` says so.

    >>> import cliquesched
    >>> def on_first_machine(instance):
    ...     return {job.id: "m1" for job in instance.jobs}
    >>> cliquesched.counterexample(on_first_machine).instance.size_text
    '2 jobs, 1 clique, 2 machines'
    """
    search = Search(family, ratio, tries, seed)
    if callable(algorithm):
        name = get_function_name(algorithm)
        call = partial(call_within, algorithm, seconds_per_call(time_limit))
    else:
        # The library's algorithms have their own limit, and a solver's process is slow to start.
        name = get_algorithm(algorithm).name
        call = partial(call_within, partial(solve, algorithm=name), None)
    found = search.run(name, call)
    if found is None:
        print(search.describe_no_result(name))
    return found

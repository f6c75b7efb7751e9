"""`counterexample`: a small instance on which an algorithm fails."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from html import escape
from numbers import Real
from typing import Any

from cliquesched.algorithms.registry import algorithm_named
from cliquesched.algorithms.solve import OwnFunction, seconds_of, solve
from cliquesched.formats.link import link_text
from cliquesched.lab.calling import Call, call_within
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, shown
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted, quoted, suggestion
from cliquesched.teaching.generators import FAMILIES, generate
from cliquesched.teaching.seeded_random import SeededRandom
from cliquesched.teaching.shrinking import shrunk
from cliquesched.teaching.workbench.arrangement import Arrangement

USUAL_TRIES, USUAL_SECONDS, APP = 500, 2.0, "http://127.0.0.1:8501"
# The number of jobs, and how many tries in 100 have it.
_SIZES = {1: 1, 2: 3, 3: 8, 4: 15, 5: 20, 6: 25, 7: 8, 8: 8, 9: 6, 10: 3, 12: 3}
_MOST_JOBS_EXHAUSTED, _DRAWS_FOR_A_NEW_ONE, _PANEL_WIDTH = 7, 10, 420


@dataclass(frozen=True)
class Counterexample:
    """`cost` is None unless the algorithm's answer is valid, and `schedule` is None if it gave no answer."""

    instance: Instance
    cost: Number | None
    optimum: Number
    reason: str
    schedule: Schedule | None = field(repr=False)
    optimal_schedule: Schedule = field(repr=False)

    @property
    def link(self) -> str:
        """It opens the algorithm's schedule on the workbench, in the app on this computer."""
        schedule = f"&schedule={Arrangement.of(self.schedule)}" if self.schedule else ""
        return f"{APP}/workbench?data={link_text(self.instance)}{schedule}"

    def _repr_html_(self) -> str:
        from cliquesched.views.notebook_html import card, schedule_picture  # Slow to import.

        sides = {"Your algorithm": self.schedule, "An optimum": self.optimal_schedule}
        drawn = {title: schedule for title, schedule in sides.items() if schedule}
        horizon = max(int(schedule.end.max()) for schedule in drawn.values())
        panels = "".join(card(title, [], schedule_picture(one, horizon, _PANEL_WIDTH)) for title, one in drawn.items())
        markup = f'<div style="display: flex; flex-wrap: wrap; gap: 0 24px">{panels}</div>'
        markup += f'<p><a href="{escape(self.link)}" target="_blank">Open it on the workbench</a></p>'
        return card(f"A counterexample with {self.instance.size_text}.", [self.reason], None, markup)


def _candidate(family: str, jobs: int, chance: SeededRandom) -> Instance:
    """Often awkward: with one machine, with ties, or with full cliques."""
    has_two_cliques = family == "two-cliques"
    jobs = max(jobs, 1 + has_two_cliques)
    machines = max(chance.pick([1, 2, 2, 2, 3, 3, 4]), math.ceil(jobs / 2) * has_two_cliques)
    fewest = math.ceil(jobs / machines)
    cliques = 2 if has_two_cliques else chance.pick([fewest, fewest, chance.between(fewest, jobs)])
    sizes: dict[str, Any] = {"jobs": jobs, "machines": machines, "cliques": cliques}
    made = generate(family, max_time=chance.pick([2, 3, 5, 10, 30]), seed=chance.between(0, 10**9), **sizes)
    # The generators list the jobs clique by clique, which would spare a rule that goes by their order.
    order = chance.shuffled(made.jobs) if chance.uniform() < 0.5 else made.jobs
    return replace(made, name="", jobs=tuple(job._replace(id=f"j{at}") for at, job in enumerate(order, start=1)))


def _candidates(family: str, tries: int, seed: int) -> Iterator[Instance]:
    """Different ones, from small to large."""
    chance, seen = SeededRandom(f"counterexample {seed}"), set()
    sizes = [jobs for jobs, share in _SIZES.items() for _ in range(share)]
    for number in range(tries):
        jobs, draws = sizes[len(sizes) * number // tries], 1
        while (instance := _candidate(family, jobs + draws // _DRAWS_FOR_A_NEW_ONE, chance)).fingerprint in seen:
            draws += 1
        seen.add(instance.fingerprint)
        yield instance


def _fault_on(call: Callable[[Instance], Call], ratio: Fraction, instance: Instance) -> Counterexample | None:
    checked, _, reason = call(instance)
    best = solve(instance, "brute-force" if len(instance.jobs) <= _MOST_JOBS_EXHAUSTED else "auto")
    if best.status != "optimal":
        return None
    optimum, cost = best.schedule.cost, checked.cost if checked and checked.valid else None
    if cost is not None and cost <= ratio * optimum:
        return None
    if cost is not None:
        allowed = "" if ratio == 1 else f": more than {shown(ratio)} times as much"
        reason = f"Its schedule costs {shown(cost)}, and the optimum is {shown(optimum)}{allowed}."
    elif checked:
        reason = f"Its schedule is invalid. {' '.join(checked.violations[:3])}"
    return Counterexample(instance, cost, optimum, reason, checked.schedule if checked else None, best.schedule)


def _exact_ratio(ratio: object) -> Fraction:
    """The float 4/3 is meant as that fraction, and not as the number just below it."""
    if not isinstance(ratio, Real) or not 1 <= float(ratio) < math.inf:
        raise InstanceError(f"The ratio must be a number from 1 up, not {quoted(ratio)}.")
    return ratio if isinstance(ratio, Fraction) else Fraction(float(ratio)).limit_denominator(10**9)


def refuted(
    call: Callable[[Instance], Call], family: str, ratio: object, tries: int, seed: int, report: Callable[[int], None]
) -> Counterexample | None:
    if family not in FAMILIES:
        raise InstanceError(f"There is no family {quoted(family)}.{suggestion(family, FAMILIES)}")
    if not isinstance(tries, int) or tries < 1:
        raise InstanceError(f"The number of tries must be a whole number from 1 up, not {quoted(tries)}.")
    fault_on, holds = partial(_fault_on, call, _exact_ratio(ratio)), FAMILIES[family].holds
    for tried, instance in enumerate(_candidates(family, tries, seed), start=1):
        report(tried)
        if found := fault_on(instance):
            found = shrunk(instance, found, lambda smaller: fault_on(smaller) if holds(smaller) else None)[1]
            return replace(found, instance=replace(found.instance, name="Counterexample"))
    return None


def none_found(family: str, tries: int) -> str:
    return (
        f"No counterexample among {counted(tries, 'small instance')} of the family {family}. "
        "That proves nothing: there may be a larger or a rarer one."
    )


def counterexample(
    algorithm: OwnFunction | str,
    family: str = "identical",
    ratio: float | Fraction = 1,
    tries: int = USUAL_TRIES,
    seed: int = 0,
    time_limit: float | None = USUAL_SECONDS,
) -> Counterexample | None:
    """Look for an instance on which an algorithm is invalid, raises, is too slow or is too far from the optimum.

    What is found is shrunk until no job or machine can go and no number can fall. It has `instance`, `cost`, `optimum`,
    `reason`, `schedule`, `optimal_schedule` and `link`. If none is found, that is printed, and the answer is None.

    Args:
        algorithm: A function from an instance to an answer as for `check`, or the name of one of ours.
        family: As for `generate`. The counterexample is of its class.
        ratio: A cost of up to this many times the optimum is no fault.
        tries: How many instances, of 1 to 12 jobs.
        seed: Another seed tries other instances.
        time_limit: In seconds, for each call; None for no limit.

    >>> import cliquesched
    >>> found = cliquesched.counterexample(lambda instance: {job.id: "m1" for job in instance.jobs})
    >>> found.instance.size_text
    '2 jobs, 1 clique, 2 machines'
    """
    if not callable(algorithm):
        algorithm = partial(solve, algorithm=algorithm_named(algorithm).name)
        time_limit = None  # Ours keep their own, and an integer program's process is slow to start.
    found = refuted(partial(call_within, algorithm, seconds_of(time_limit)), family, ratio, tries, seed, lambda _: None)
    if found is None:
        print(none_found(family, tries))
    return found

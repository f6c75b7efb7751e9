"""This module describes an instance as JSON data, for the workbench that runs in the browser.

drawing/workbench/types.js declares the same data. Times, weights and costs are integer multiples
of the instance's units. They are written as strings, since JavaScript's numbers are exact only up
to 2⁵³.
"""

from fractions import Fraction
from typing import Any

from cliquesched.drawing.short_names import ShortNames
from cliquesched.drawing.theme import clique_paints
from cliquesched.figures.stories.gantt_scene import clique_key
from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import exact_text
from cliquesched.model.problem_class import classify
from cliquesched.model.result import Result

# Every name is sent shortened to each of these numbers of characters.
_LABEL_LENGTHS = (200, 32, 24, 20, 16, 11, 8, 6, 5, 4)


def _label_candidates(name: str, short_names: ShortNames) -> list[str]:
    """Return the name's distinct labels, longest first. The browser takes the first that fits."""
    labels = dict.fromkeys(short_names.fitted(name, length) for length in _LABEL_LENGTHS)
    return [label for label in labels if label]


def _fraction_data(value: Fraction) -> list[str]:
    return [str(value.numerator), str(value.denominator)]


def _jobs_data(instance: Instance) -> list[dict[str, Any]]:
    """Describe the jobs. A processing time is None on a machine that the job may not use."""
    arrays = instance.arrays
    paints = clique_paints(instance)
    short_names = ShortNames(job.id for job in instance.jobs)
    cliques = arrays.clique.tolist()
    times = arrays.times.tolist()
    allowed = arrays.allowed.tolist()
    jobs = []
    for index, job in enumerate(instance.jobs):
        paint = paints[cliques[index]]
        job_times = [
            str(time) if is_allowed else None
            for time, is_allowed in zip(times[index], allowed[index], strict=True)
        ]
        jobs.append(
            {
                "name": job.id,
                "labels": _label_candidates(job.id, short_names),
                "clique": cliques[index],
                "cliqueName": job.clique or "",
                "weight": str(arrays.displayed_weights[index]),
                "weightText": exact_text(job.weight),
                "times": job_times,
                "paint": {"fill": paint.fill, "hatch": paint.hatch, "ink": paint.ink},
            }
        )
    return jobs


def _machines_data(instance: Instance) -> list[dict[str, Any]]:
    short_names = ShortNames(instance.machines)
    speeds = instance.speeds or [1] * len(instance.machines)
    return [
        {"name": name, "labels": _label_candidates(name, short_names), "speed": exact_text(speed)}
        for name, speed in zip(instance.machines, speeds, strict=True)
    ]


def _hall_set_data(instance: Instance) -> dict[str, Any] | None:
    """Describe the jobs that have too few machines, or return None if a schedule exists."""
    hall_set = find_hall_set(instance)
    if hall_set is None:
        return None
    return {
        "jobs": hall_set.jobs,
        "machines": hall_set.machines,
        "text": hall_set.explain(instance),
    }


def instance_data(instance: Instance) -> dict[str, Any]:
    """Return all that the browser needs to draw, check and price schedules of the instance."""
    arrays = instance.arrays
    return {
        "fingerprint": instance.fingerprint,
        "jobs": _jobs_data(instance),
        "machines": _machines_data(instance),
        "timeUnit": _fraction_data(arrays.time_unit),
        "costUnit": _fraction_data(arrays.time_unit * arrays.weight_unit),
        "problem": classify(instance).notation,
        "key": [
            {"fill": paint.fill, "hatch": paint.hatch, "meaning": name}
            for paint, name in clique_key(instance)
        ],
        "hallSet": _hall_set_data(instance),
    }


def optimum_data(best: Result | None) -> dict[str, str] | None:
    """Return the result's cost and lower bound in cost units, or None if there is no bound."""
    if best is None or best.lower_bound is None:
        return None
    # The unit is 0 if all weights are 0.
    cost_unit = best.schedule.instance.arrays.real_cost(1) or 1
    return {
        "cost": str(best.schedule.cost // cost_unit),
        "bound": str(best.lower_bound // cost_unit),
    }

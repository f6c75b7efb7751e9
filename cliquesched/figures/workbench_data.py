"""An instance as the workbench reads it. drawing/workbench/types.js describes the same data."""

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

_LABEL_LENGTHS = (200, 32, 24, 20, 16, 11, 8, 6, 5, 4)


def _labels(name: str, group: ShortNames) -> list[str]:
    """From the longest to the shortest; the browser takes the first that fits."""
    return list(
        filter(None, dict.fromkeys(group.fitted(name, length) for length in _LABEL_LENGTHS))
    )


def _ratio(value: Fraction) -> list[str]:
    return [str(value.numerator), str(value.denominator)]


def instance_data(instance: Instance) -> dict[str, Any]:
    """Whole numbers go as text, since JSON's numbers stop being exact at 2⁵³."""
    arrays, paints, hall_set = instance.arrays, clique_paints(instance), find_hall_set(instance)
    job_names, machine_names = (
        ShortNames(job.id for job in instance.jobs),
        ShortNames(instance.machines),
    )
    times, allowed, speeds = (
        arrays.times.tolist(),
        arrays.allowed.tolist(),
        instance.speeds or [1] * arrays.m,
    )
    jobs = [
        {
            "name": job.id,
            "labels": _labels(job.id, job_names),
            "clique": clique,
            "cliqueName": job.clique or "",
            "weight": str(arrays.paid_weights[index]),
            "weightText": exact_text(job.weight),
            "times": [
                str(time) if may else None
                for time, may in zip(times[index], allowed[index], strict=True)
            ],
            "paint": {
                "fill": paints[clique].fill,
                "hatch": paints[clique].hatch,
                "ink": paints[clique].ink,
            },
        }
        for index, (job, clique) in enumerate(
            zip(instance.jobs, arrays.clique.tolist(), strict=True)
        )
    ]
    return {
        "fingerprint": instance.fingerprint,
        "jobs": jobs,
        "machines": [
            {"name": name, "labels": _labels(name, machine_names), "speed": exact_text(speed)}
            for name, speed in zip(instance.machines, speeds, strict=True)
        ],
        "timeUnit": _ratio(arrays.time_unit),
        "costUnit": _ratio(arrays.time_unit * arrays.weight_unit),
        "problem": classify(instance).notation,
        "key": [
            {"fill": paint.fill, "hatch": paint.hatch, "meaning": name}
            for paint, name in clique_key(instance)
        ],
        "hallSet": hall_set
        and {
            "jobs": hall_set.jobs,
            "machines": hall_set.machines,
            "text": hall_set.explain(instance),
        },
    }


def optimum_data(best: Result | None) -> dict[str, str] | None:
    if best is None or best.lower_bound is None:
        return None
    unit = best.schedule.instance.arrays.real_cost(1) or 1
    return {"cost": str(best.schedule.cost // unit), "bound": str(best.lower_bound // unit)}

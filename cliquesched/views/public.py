"""`gantt` and `steps`: the app's pictures for scripts and notebooks."""

import warnings
from typing import TYPE_CHECKING

from cliquesched.algorithms.registry import ALGORITHMS, algorithm_named
from cliquesched.algorithms.solve import DEFAULT_TIME_LIMIT, seconds_of
from cliquesched.figures.stories.registry import why_no_story
from cliquesched.gadgets.gadget import Gadget
from cliquesched.model.errors import InstanceError, NotApplicable
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule
from cliquesched.views.gadgets import picture_of_gadget
from cliquesched.views.link import Link
from cliquesched.views.picture import Picture
from cliquesched.views.player import Player
from cliquesched.views.registry import is_link, linked_picture, picture_of
from cliquesched.views.schedules import gantt_still

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def gantt(result: Result | Schedule) -> "Figure":
    """A schedule as a Plotly figure, coloured by clique. To save it without a browser, use `steps(result)`.

    Args:
        result: What `solve` returned, or a schedule such as a gadget's `to_schedule` gives.

    Raises:
        NotApplicable: The result is infeasible, and so has no schedule.

    >>> import cliquesched
    >>> figure = cliquesched.gantt(cliquesched.solve(cliquesched.generate(jobs=6, cliques=3)))
    >>> len(figure.data)
    3
    """
    from cliquesched.figures.charts.gantt import plot_gantt as gantt_chart

    return gantt_chart(_schedule_of(result)).update_layout(template="plotly_white")


def steps(
    subject: str | Instance | Gadget | Result | Schedule,
    algorithm: str | None = None,
    *,
    focus: str | None = None,
    guess: int | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Player:
    """A picture in steps, as the app shows it.

    Args:
        subject: A link into the app, with or without a host, gives that view. An instance gives
            an algorithm's steps; a gadget, the walk through its reduction; a result or a
            schedule, its Gantt chart.
        algorithm: For an instance. By default the first of the paper's algorithms that can show its steps on it.
        focus: One part, counted from 1: `machine-2` or `clique-1` of a flow network, `brick-3` of an n-fold program,
            `variable-1` or `clause-4` of a gadget.
        guess: For `two-cliques`, the number of fast jobs. By default the best.
        time_limit: In seconds, for the run that is shown.

    Raises:
        NotApplicable: The algorithm does not fit or has no steps to show, or the picture would be too large.

    >>> import cliquesched
    >>> cliquesched.steps("/layer_matching?sample=paper-figure-1").parts
    ['gantt', 'graph', 'grid']
    >>> cliquesched.steps(cliquesched.gadget("any-cnf", "(x | y) & (!x | y)"))
    <Player 'A walk through the reduction': 9 steps>
    """
    time_limit = seconds_of(time_limit)
    if isinstance(subject, str) and is_link(subject):
        if (algorithm, focus, guess) != (None, None, None):
            raise InstanceError(
                "A link has its own algorithm, focus and guess: set them in the link."
            )
        picture, doubts = linked_picture(subject, time_limit)
        for doubt in doubts:
            warnings.warn(doubt, stacklevel=2)
        return Player(picture)
    if not isinstance(subject, Instance | Gadget | Result | Schedule):
        raise InstanceError(
            "steps needs a link, an instance, a gadget or a result. To read a file, use cliquesched.load."
        )
    if not isinstance(subject, Instance) and (algorithm is not None or guess is not None):
        raise InstanceError("An algorithm's steps need an instance, such as a gadget's `instance`.")
    given = {
        name: str(value)
        for name, value in {"focus": focus, "n1": guess}.items()
        if value is not None
    }
    if isinstance(subject, Instance):
        link = _link_to_steps(subject, algorithm or _first_with_steps(subject), given, time_limit)
        picture = picture_of(link)
    elif isinstance(subject, Gadget):
        link = Link("gadgets", given | {"view": "walk"}, time_limit)
        picture = picture_of_gadget(link, subject)
    elif focus is not None:
        raise InstanceError("A Gantt chart has no part to focus on.")
    else:
        return Player(Picture(gantt_still(_schedule_of(subject))))
    if picture.board is None:
        raise NotApplicable("The algorithm did not finish in time, so it has no steps to show.")
    if link.problems:
        raise InstanceError(*link.problems)
    if guess is not None and "n1" not in link.values:
        raise InstanceError("Only two-cliques makes a guess.")
    return Player(picture)


def _schedule_of(result: Result | Schedule) -> Schedule:
    if isinstance(result, Schedule):
        return result
    if not isinstance(result, Result):
        raise InstanceError("A Gantt chart needs a result: get one from cliquesched.solve.")
    if result.status == "infeasible":
        raise NotApplicable(f"No schedule exists. {result.reason}")
    return result.schedule


def _first_with_steps(instance: Instance) -> str:
    reasons = {
        name: why_no_story(name, instance)
        for name, one in ALGORITHMS.items()
        if one.showing and not one.is_ours
    }
    for name, reason in reasons.items():
        if reason is None:
            return name
    raise NotApplicable(
        "\n".join(
            ["No algorithm can show its steps here.", *map(str, dict.fromkeys(reasons.values()))]
        )
    )


def _link_to_steps(
    instance: Instance, name: str, given: dict[str, str], time_limit: float | None
) -> Link:
    algorithm = algorithm_named(name)
    if algorithm.showing is None:
        shown = ", ".join(other for other, one in ALGORITHMS.items() if one.showing)
        raise NotApplicable(f"{name} has no steps to show. These have: {shown}.")
    if reason := why_no_story(name, instance):
        raise NotApplicable(reason)
    if algorithm.program and "focus" in given:
        given["brick"] = given["focus"].removeprefix("brick-")
    return Link(
        algorithm.showing.page, given | {"algorithm": name}, time_limit, own_instance=instance
    )

"""This module defines `gantt` and `steps`, which give scripts and notebooks the app's pictures."""

import warnings
from typing import TYPE_CHECKING

from cliquesched.algorithms.registry import ALGORITHMS, get_algorithm
from cliquesched.algorithms.solve import DEFAULT_TIME_LIMIT, validate_time_limit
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
from cliquesched.views.registry import draw_address, draw_link, is_link
from cliquesched.views.schedules import draw_gantt_still

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def gantt(result: Result | Schedule) -> "Figure":
    """Draw a schedule as an interactive Gantt chart, with the jobs coloured by clique.

    To save the chart as SVG or TikZ, which needs no browser, use `steps(result).save(path)`.

    Args:
        result: What `solve` returned, or a schedule such as a gadget's `to_schedule` gives.

    Returns:
        A Plotly figure with one lane for each machine. Jobs of one clique that share a machine
        have a dashed outline. Above 2,000 jobs, each machine is drawn as a single bar.

    Raises:
        InstanceError: The argument is neither a result nor a schedule.
        NotApplicable: The result is infeasible, and so has no schedule.

    >>> import cliquesched
    >>> figure = cliquesched.gantt(cliquesched.solve(cliquesched.generate(jobs=6, cliques=3)))
    >>> len(figure.data)
    3
    """
    # Plotly is slow to import, and `steps` can often do without it.
    from cliquesched.figures.charts.gantt import plot_gantt

    return plot_gantt(_require_schedule(result)).update_layout(template="plotly_white")


def steps(
    subject: str | Instance | Gadget | Result | Schedule,
    algorithm: str | None = None,
    *,
    focus: str | None = None,
    guess: int | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Player:
    """Draw one of the app's pictures, to be played step by step or saved.

    Args:
        subject: What to draw. A link into the app, with or without a host, gives the picture of
            that page. An instance gives the steps of an algorithm on it. A gadget gives a walk
            through its reduction. A result or a schedule gives its Gantt chart.
        algorithm: The name of the algorithm, if the subject is an instance. By default it is the
            first of the paper's algorithms that can show its steps on that instance.
        focus: The only part to draw, counted from 1: for example `machine-2` or `clique-1` of a
            flow network, `brick-3` of an n-fold program, and `variable-1` or `clause-4` of a
            gadget.
        guess: For the algorithm `two-cliques`, the guessed number of fast jobs. By default it is
            the guess that gives the optimum.
        time_limit: The seconds allowed for each run that the picture shows, or None for no limit.

    Returns:
        A `Player`, which plays in a notebook. Its method `save` writes SVG, TikZ or HTML.

    Raises:
        InstanceError: An argument is invalid or does not go with this subject, or the link names
            an unknown page or an instance that cannot be read.
        NotApplicable: The algorithm does not fit the instance, has no steps to show or does not
            finish in time; or the result is infeasible; or the picture would be too large.

    Warns:
        UserWarning: An invalid option of the link was ignored, or the page shows a sample because
            the link's instance does not suit it.

    >>> import cliquesched
    >>> cliquesched.steps("/layer_matching?sample=paper-figure-1").parts
    ['gantt', 'graph', 'grid']
    >>> cliquesched.steps(cliquesched.gadget("any-cnf", "(x | y) & (!x | y)"))
    <Player 'A walk through the reduction': 9 steps>
    """
    time_limit = validate_time_limit(time_limit)
    if isinstance(subject, str) and is_link(subject):
        if (algorithm, focus, guess) != (None, None, None):
            raise InstanceError(
                "A link has its own algorithm, focus and guess: set them in the link."
            )
        picture, messages = draw_address(subject, time_limit)
        for message in messages:
            warnings.warn(message, stacklevel=2)
        return Player(picture)
    if isinstance(subject, Instance):
        return Player(_algorithm_picture(subject, algorithm, focus, guess, time_limit))
    if not isinstance(subject, Gadget | Result | Schedule):
        raise InstanceError(
            "steps needs a link, an instance, a gadget or a result. "
            "To read a file, use cliquesched.load."
        )
    if algorithm is not None or guess is not None:
        raise InstanceError("An algorithm's steps need an instance, such as a gadget's `instance`.")
    if isinstance(subject, Gadget):
        return Player(_gadget_walk_picture(subject, focus, time_limit))
    if focus is not None:
        raise InstanceError("A Gantt chart has no part to focus on.")
    return Player(Picture(draw_gantt_still(_require_schedule(subject))))


def _require_schedule(result: Result | Schedule) -> Schedule:
    if isinstance(result, Schedule):
        return result
    if not isinstance(result, Result):
        raise InstanceError("A Gantt chart needs a result: get one from cliquesched.solve.")
    if result.status == "infeasible":
        raise NotApplicable(f"No schedule exists. {result.reason}")
    return result.schedule


def _find_algorithm_with_steps(instance: Instance) -> str:
    """Return the first of the paper's algorithms that can show its steps on the instance."""
    objections = []
    for name, algorithm in ALGORITHMS.items():
        if algorithm.showing and not algorithm.is_ours:
            objection = why_no_story(name, instance)
            if objection is None:
                return name
            objections.append(objection)
    lines = ["No algorithm can show its steps here.", *dict.fromkeys(objections)]
    raise NotApplicable("\n".join(lines))


def _algorithm_picture(
    instance: Instance,
    name: str | None,
    focus: str | None,
    guess: int | None,
    time_limit: float | None,
) -> Picture:
    """Draw an algorithm's steps, by way of a link to the page that shows them."""
    name = name or _find_algorithm_with_steps(instance)
    algorithm = get_algorithm(name)
    if algorithm.showing is None:
        with_steps = ", ".join(other for other, entry in ALGORITHMS.items() if entry.showing)
        raise NotApplicable(f"{name} has no steps to show. These have: {with_steps}.")
    if objection := why_no_story(name, instance):
        raise NotApplicable(objection)

    options = {"algorithm": name}
    if focus is not None:
        options["focus"] = str(focus)
        if algorithm.program:
            options["brick"] = str(focus).removeprefix("brick-")
    if guess is not None:
        options["n1"] = str(guess)
    link = Link(algorithm.showing.page, options, time_limit, own_instance=instance)
    picture = draw_link(link)
    if picture.board is None:
        raise NotApplicable("The algorithm did not finish in time, so it has no steps to show.")
    if link.problems:
        raise InstanceError(*link.problems)
    if guess is not None and "n1" not in link.values:
        raise InstanceError("Only two-cliques makes a guess.")
    return picture


def _gadget_walk_picture(gadget: Gadget, focus: str | None, time_limit: float | None) -> Picture:
    options = {"view": "walk"}
    if focus is not None:
        options["focus"] = str(focus)
    link = Link("gadgets", options, time_limit)
    picture = picture_of_gadget(link, gadget)
    if link.problems:
        raise InstanceError(*link.problems)
    return picture

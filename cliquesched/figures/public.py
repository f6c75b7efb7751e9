"""`gantt` and `steps`: the app's pictures for scripts and notebooks."""

from typing import TYPE_CHECKING

from cliquesched.algorithms.paper.two_cliques import Guessed
from cliquesched.algorithms.registry import ALGORITHMS, algorithm_named
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.solve import DEFAULT_TIME_LIMIT, execute, seconds_of, solve
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.figures.player import Player
from cliquesched.figures.stories import gantt_picture
from cliquesched.figures.stories.focus import Focus
from cliquesched.figures.stories.gadgets.gadget_parts import gadget_foci, too_large_to_draw
from cliquesched.figures.stories.gadgets.gadget_story import gadget_story
from cliquesched.figures.stories.registry import STORIES, Choices, has_all_steps, why_no_story
from cliquesched.formats.table.options import require_known
from cliquesched.gadgets.gadget import Gadget
from cliquesched.model.errors import InstanceError, NotApplicable
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result, steps_of_kind
from cliquesched.model.schedule import Schedule

if TYPE_CHECKING:
    import plotly.graph_objects as go


def gantt(result: Result | Schedule) -> "go.Figure":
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
    from cliquesched.figures.charts.gantt import gantt as gantt_chart  # Plotly is slow to import.

    return gantt_chart(_schedule_of(result)).update_layout(template="plotly_white")


def steps(
    subject: Instance | Gadget | Result | Schedule,
    algorithm: str | None = None,
    *,
    focus: str | None = None,
    guess: int | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Player:
    """A picture in steps, as the app shows it.

    Args:
        subject: An instance gives an algorithm's steps; a gadget, the walk through its reduction; a result or a
            schedule, its Gantt chart.
        algorithm: For an instance. By default the first of the paper's algorithms that can show its steps on it.
        focus: One part, counted from 1: `machine-2` or `clique-1` of a flow network, `brick-3` of an n-fold program,
            `variable-1` or `clause-4` of a gadget.
        guess: For `two-cliques`, the number of fast jobs. By default the best.
        time_limit: In seconds, for the run that is shown.

    Raises:
        NotApplicable: The algorithm does not fit or has no steps to show, or the picture would be too large.

    >>> import cliquesched
    >>> cliquesched.steps(cliquesched.gadget("any-cnf", "(x | y) & (!x | y)"))
    <Player 'A walk through the reduction': 9 steps>
    """
    return Player(storyboard_of(subject, algorithm, focus, guess, seconds_of(time_limit)))


def storyboard_of(
    subject: Instance | Gadget | Result | Schedule,
    algorithm: str | None = None,
    focus: str | None = None,
    guess: int | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Storyboard:
    if isinstance(subject, Instance):
        return _algorithm_steps(subject, algorithm or _first_with_steps(subject), focus, guess, time_limit)
    if not isinstance(subject, Gadget | Result | Schedule):
        raise InstanceError("steps needs an instance, a gadget or a result. To read a file, use cliquesched.load.")
    if algorithm is not None or guess is not None:
        raise InstanceError("An algorithm's steps need an instance, such as a gadget's `instance`.")
    if isinstance(subject, Gadget):
        return _gadget_walk(subject, focus, time_limit)
    if focus is not None:
        raise InstanceError("A Gantt chart has no part to focus on.")
    schedule = _schedule_of(subject)
    if objection := gantt_picture.too_large_to_draw(schedule):
        raise NotApplicable(objection)
    return gantt_picture.gantt_picture(schedule)


def _schedule_of(result: Result | Schedule) -> Schedule:
    if isinstance(result, Schedule):
        return result
    if not isinstance(result, Result):
        raise InstanceError("A Gantt chart needs a result: get one from cliquesched.solve.")
    if result.status == "infeasible":
        raise NotApplicable(f"No schedule exists. {result.reason}")
    return result.schedule


def _chosen_focus(focus: str | None, foci: dict[str, str]) -> Focus | None:
    if focus is not None:
        require_known("part of this picture named", focus, foci)
    return Focus.from_text(focus or next(iter(foci)))


def _first_with_steps(instance: Instance) -> str:
    reasons = {name: why_no_story(name, instance) for name in STORIES if name != "convex-rounding"}
    if None not in reasons.values():
        raise NotApplicable(
            "\n".join(["No algorithm can show its steps here.", *filter(None, dict.fromkeys(reasons.values()))])
        )
    return next(name for name, reason in reasons.items() if reason is None)


def _algorithm_steps(
    instance: Instance, name: str, focus: str | None, guess: int | None, time_limit: float | None
) -> Storyboard:
    algorithm_named(name)
    if name not in STORIES:
        raise NotApplicable(f"{name} has no steps to show. These have: {', '.join(STORIES)}.")
    if reason := why_no_story(name, instance):
        raise NotApplicable(reason)
    part = _chosen_focus(focus, STORIES[name].foci(instance))
    run = execute(Run(instance, name, time_limit, recording=True))
    if run.status == "feasible" and not has_all_steps(run) and not ALGORITHMS[name].uses_solver:
        raise NotApplicable(f"{name} did not finish, so it has no steps to show. {run.reason}")
    if guess is not None:
        if name != "two-cliques":
            raise InstanceError("Only two-cliques makes a guess.")
        count = len(steps_of_kind(run.steps, Guessed)[0].costs)
        if not isinstance(guess, int) or not 0 <= guess < count:
            raise InstanceError(f"The guess must be a whole number from 0 to {count - 1}, not {guess!r}.")
    return STORIES[name].draw(run, Choices(part, guess))


def _gadget_walk(gadget: Gadget, focus: str | None, time_limit: float | None) -> Storyboard:
    if objection := too_large_to_draw(gadget):
        raise NotApplicable(objection)
    part, own = _chosen_focus(focus, gadget_foci(gadget)), gadget.reduction.source.answer(gadget.formula)
    return gadget_story(gadget, part, own.values, solve(gadget.instance, time_limit=time_limit))

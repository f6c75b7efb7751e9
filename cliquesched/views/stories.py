"""This view plays the steps of an algorithm. It serves every page that shows such steps.

The algorithm's registry entry names its page, and its `Story` draws the steps of a recorded run.
"""

from collections.abc import Callable, Sequence

from cliquesched.algorithms.paper.two_cliques import Guessed
from cliquesched.algorithms.registry import ALGORITHMS, get_algorithms_shown_on
from cliquesched.algorithms.solve import Request
from cliquesched.figures.stories.registry import STORIES, why_no_story
from cliquesched.figures.stories.story import Choices, Focus
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result, steps_of_kind
from cliquesched.model.wording import OURS
from cliquesched.views.link import Link
from cliquesched.views.options import Choice
from cliquesched.views.picture import Picture
from cliquesched.views.schedules import gantt_chart


def method(
    link: Link, choose_default: Callable[[Sequence[str]], str] = lambda names: names[0]
) -> str:
    """Return the name of the algorithm that is selected among those of the link's page.

    `choose_default` picks the default from the algorithms that can show their steps on the link's
    instance. If none can, the default is the page's first algorithm.
    """
    labels = {name: showing.label for name, showing in get_algorithms_shown_on(link.page).items()}
    if len(labels) == 1:
        return next(iter(labels))
    suitable = [name for name in labels if not why_no_story(name, link.instance)]
    default = choose_default(suitable) if suitable else ""
    option = Choice("algorithm", "Method", default, labels, scope=link.instance, look="buttons")
    return link.get(option)


def choose_instance(link: Link, name: str) -> Instance:
    """Return the link's instance if this algorithm can be shown on it, and else its sample."""
    objection = why_no_story(name, link.instance)
    return link.suitable_instance(objection, get_algorithms_shown_on(link.page)[name].sample)


def choose_focus(link: Link, foci: dict[str, str], instance: Instance) -> Focus | None:
    """Return the selected part of a picture, or None for the whole. `foci` has their titles."""
    option = Choice(
        "focus",
        "Focus",
        "",
        foci,
        scope=instance,
        width=200,
        look="compact" if len(foci) > 1 else "hidden",
    )
    return Focus.from_text(link.get(option))


def _choose_guess(link: Link, run: Result) -> int | None:
    """Return the selected guess of the number n₁ of fast jobs, or None if the run made no guess."""
    guess_steps = steps_of_kind(run.steps, Guessed)
    if not guess_steps:
        return None
    step = guess_steps[0]
    titles = {str(guess): f"Guess n₁ = {guess}" for guess in range(len(step.costs))}
    best = str(step.best)
    titles[best] += " (best)"
    instance = run.schedule.instance
    option = Choice("n1", "Guess", best, titles, scope=instance, width=190, look="compact")
    return int(link.get(option))


def draw_steps(link: Link, name: str, instance: Instance) -> Picture:
    """Run the algorithm and draw its steps, or only its best schedule if it was cut short."""
    run = link.solved(Request(instance, name, recording=True))
    story = STORIES[name]
    if not story.has_ended(run):
        notice = "There are no steps to play, so this is only the best schedule that was found."
        return Picture(charts=[gantt_chart(link, run)], notice=notice)
    focus = choose_focus(link, story.foci(instance), instance)
    choices = Choices(focus, _choose_guess(link, run))
    board = link.drawn((name, instance.fingerprint, choices), lambda: story.draw(run, choices))
    notice = f"This algorithm is {OURS}." if ALGORITHMS[name].is_ours else ""
    return Picture(board, notice=notice)


def picture(link: Link) -> Picture:
    """Return the steps of the selected algorithm, on the link's instance or else on a sample."""
    name = method(link)
    return draw_steps(link, name, choose_instance(link, name))

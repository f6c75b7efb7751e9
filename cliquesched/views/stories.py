"""An algorithm's steps, for every page that shows those."""

from collections.abc import Callable, Sequence

from cliquesched.algorithms.paper.two_cliques import Guessed
from cliquesched.algorithms.registry import ALGORITHMS, shown_on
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


def method(link: Link, best_of: Callable[[Sequence[str]], str] = lambda names: names[0]) -> str:
    """By default the best of the page's algorithms that suit the instance."""
    labels = {name: showing.label for name, showing in shown_on(link.page).items()}
    if len(labels) == 1:
        return next(iter(labels))
    suitable = [name for name in labels if not why_no_story(name, link.instance)]
    usual = best_of(suitable) if suitable else ""
    return link.get(
        Choice("algorithm", "Method", usual, labels, scope=link.instance, look="buttons")
    )


def instance_for(link: Link, name: str) -> Instance:
    return link.suitable_instance(
        why_no_story(name, link.instance), shown_on(link.page)[name].sample
    )


def chosen_focus(link: Link, foci: dict[str, str], instance: Instance) -> Focus | None:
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


def _chosen_guess(link: Link, run: Result) -> int | None:
    for guessed in steps_of_kind(run.steps, Guessed):
        titles, best = (
            {str(guess): f"Guess n₁ = {guess}" for guess in range(len(guessed.costs))},
            str(guessed.best),
        )
        titles[best] += " (best)"
        return int(
            link.get(
                Choice(
                    "n1",
                    "Guess",
                    best,
                    titles,
                    scope=run.schedule.instance,
                    width=190,
                    look="compact",
                )
            )
        )
    return None


def steps_of(link: Link, name: str, instance: Instance) -> Picture:
    run, story = link.solved(Request(instance, name, recording=True)), STORIES[name]
    if not story.has_ended(run):
        notice = "There are no steps to play, so this is only the best schedule that was found."
        return Picture(charts=[gantt_chart(link, run)], notice=notice)
    choices = Choices(chosen_focus(link, story.foci(instance), instance), _chosen_guess(link, run))
    board = link.drawn((name, instance.fingerprint, choices), lambda: story.draw(run, choices))
    return Picture(board, notice=f"This algorithm is {OURS}." if ALGORITHMS[name].is_ours else "")


def picture(link: Link) -> Picture:
    return steps_of(link, method(link), instance_for(link, method(link)))

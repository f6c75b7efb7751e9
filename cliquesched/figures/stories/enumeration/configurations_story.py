"""Show a recorded run of the paper's Algorithm 3, with one frame for each multiset.

The algorithm (`algorithms/paper/configurations.py`) tries every multiset of m configurations. A
multiset is usable if it has exactly one place for each job of each clique, and if a perfect
matching M′ gives each configuration a machine that its cliques may use. The cheapest matching M″
of places to jobs then gives its cost. A long run records every improvement, but only a few
examples of the other outcomes.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from cliquesched.algorithms.paper.configurations import (
    Exhausted,
    Multiset,
    Outcome,
    Tried,
    multiset_count,
)
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.storyboard import BESIDE_CODE, Storyboard, Subject
from cliquesched.drawing.typesetting import mark_formulas
from cliquesched.figures.stories.enumeration.configurations_picture import (
    ConfigurationsPicture,
    configuration_name,
)
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.result import Step, steps_of_kind
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted, listed

# The catalogue shows every configuration, and five cliques would have 326.
MAX_CLIQUES = 4
MAX_MACHINES = 10
MAX_JOBS = 24

CODE = (
    "List the configurations: orders of cliques on a machine, last job first.",
    mark_formulas("For each multiset of $m$ configurations:"),
    "  Skip it unless each clique has one place a job.",
    "  Match configurations to machines they may use (M′); skip it if that fails.",
    "  Match jobs to places at least cost (M″); position ℓ costs ℓ × length.",
    "  Keep it if it is the best so far.",
    "Return the best.",
)
# These are line numbers in CODE, counted from 1.
LIST_LINE = 1
COUNTS_LINE = 3
MACHINES_LINE = 4
JOBS_LINE = 5
KEEP_LINE = 6
RETURN_LINE = 7

LEGEND = (
    "A configuration reads from the last job to the first. "
    "Faint edges are allowed; bold ones are matched."
)


def too_large_to_draw(instance: Instance) -> str | None:
    """Return why the instance cannot be drawn, or None if it can."""
    arrays = instance.arrays
    if arrays.b > MAX_CLIQUES or arrays.m > MAX_MACHINES or arrays.n > MAX_JOBS:
        return (
            f"The picture holds {MAX_JOBS} jobs in {MAX_CLIQUES} cliques "
            f"on {MAX_MACHINES} machines at most."
        )
    return None


def draw_configurations_story(instance: Instance, steps: Sequence[Step]) -> Storyboard:
    """Return the frames of a complete run on a feasible instance."""
    end = steps[-1]
    assert isinstance(end, Exhausted)
    attempts = steps_of_kind(steps, Tried)
    improvements = [step for step in attempts if step.outcome == "better"]
    horizon = max(int(_build_schedule(instance, step).end.max()) for step in improvements)

    story = _ConfigurationsStory(ConfigurationsPicture(instance, horizon))
    story.show_introduction(improvements[0].multiset)
    for step in attempts:
        story.show_attempt(step)
    story.show_conclusion(improvements[-1], end.tally)
    if _usable_count(end.tally) > sum(step.cost is not None for step in attempts):
        story.board.legend += " The steps show every improvement, and a few examples of the rest."
    return story.board


def _usable_count(tally: Counter[Outcome]) -> int:
    """Return how many of the multisets in a tally led to a schedule."""
    return tally["better"] + tally["no better"]


def _build_schedule(instance: Instance, step: Tried) -> Schedule:
    """Return the schedule that the two matchings of a usable multiset describe."""
    rows = [
        (job, machine)
        for machine, jobs in sorted(zip(step.machines, step.jobs, strict=True))
        # A configuration lists the last job first.
        for job in reversed(jobs)
    ]
    job_column, machine_column = np.array(rows).T
    return Schedule.from_sequence(instance, job_column, machine_column)


class _ConfigurationsStory:
    """Each `show_` method adds one frame to `board`."""

    def __init__(self, picture: ConfigurationsPicture) -> None:
        self.picture = picture
        self.instance = picture.instance
        # This is the lowest cost so far as the user reads it, or None before the first schedule.
        self.best_cost: str | None = None
        self.board = Storyboard(
            "Algorithm 3: configurations",
            BESIDE_CODE,
            picture.jobs_area.bottom,
            CODE,
            LEGEND,
            picture.key,
            clash_means="without a machine",
            parts={"gantt": "^gantt|^Best", "matchings": ""},
        )
        self.board.put(picture.draw_background())

    def show_introduction(self, example: Multiset) -> None:
        """Show the catalogue, and one multiset without its matchings."""
        picture = self.picture
        arrays = self.instance.arrays
        self.board.redraw("multiset", picture.draw_multiset(Tried(example, "better", Counter())))
        caption = (
            f"With {self.instance.clique_count_text}, a machine has {len(picture.configurations)} "
            f"configurations, and there are {multiset_count(arrays):,} multisets of {arrays.m} "
            "of them, such as this one."
        )
        self._end_frame(caption, LIST_LINE, Counter(), picture.catalogue_area)

    def show_attempt(self, step: Tried) -> None:
        """Show a multiset, and say what became of it."""
        picture = self.picture
        self.board.redraw("multiset", picture.draw_multiset(step))
        if step.outcome == "wrong counts":
            caption = self._describe_wrong_counts(step.multiset)
            self._end_frame(caption, COUNTS_LINE, step.tally, picture.machines_area)
        elif step.outcome == "no matching":
            caption = self._describe_failed_matching(step)
            self._end_frame(caption, MACHINES_LINE, step.tally, picture.machines_area)
        elif step.outcome == "no better":
            caption = (
                f"Both matchings exist, but the cheapest M″ costs {self._cost_text(step)}, "
                f"which does not beat {self.best_cost}."
            )
            self._end_frame(caption, JOBS_LINE, step.tally, picture.jobs_area)
        else:
            self._show_improvement(step)

    def _show_improvement(self, step: Tried) -> None:
        comparison = "the first schedule found"
        if self.best_cost is not None:
            comparison = f"which beats {self.best_cost}"
        self.best_cost = self._cost_text(step)
        self.board.redraw("best", self.picture.gantt.schedule(_build_schedule(self.instance, step)))
        caption = (
            "M′ places every configuration, "
            f"and the cheapest M″ costs {self.best_cost}, {comparison}."
        )
        self._end_frame(caption, KEEP_LINE, step.tally, self.picture.jobs_area)

    def show_conclusion(self, best: Tried, tally: Counter[Outcome]) -> None:
        """Show the best multiset again, and account for all the others."""
        self.board.redraw("multiset", self.picture.draw_multiset(best))
        caption = (
            f"Of {multiset_count(self.instance.arrays):,} multisets, {tally['wrong counts']:,} "
            f"have wrong counts and {tally['no matching']:,} no M′; this is the best of the other "
            f"{_usable_count(tally):,}, so {self.best_cost} is optimal."
        )
        self._end_frame(caption, RETURN_LINE, tally, self.picture.gantt_area)

    def _describe_wrong_counts(self, multiset: Multiset) -> str:
        """Name the first clique whose number of places is not its number of jobs."""
        place_counts = Counter(clique for configuration in multiset for clique in configuration)
        sizes = self.instance.arrays.clique_sizes.tolist()
        clique = next(clique for clique, size in enumerate(sizes) if place_counts[clique] != size)
        return (
            f"Skipped: {self.instance.clique_names[clique]} has {counted(sizes[clique], 'job')} "
            f"but gets {counted(place_counts[clique], 'place')} here."
        )

    def _describe_failed_matching(self, step: Tried) -> str:
        unmatched = listed(
            configuration_name(index) for index, machine in enumerate(step.machines) if machine < 0
        )
        return (
            f"Skipped, in every order of its cliques: even a largest matching leaves {unmatched} "
            "without a machine that its cliques may use."
        )

    def _cost_text(self, step: Tried) -> str:
        assert step.cost is not None
        return format_number(self.instance.arrays.real_cost(step.cost))

    def _end_frame(
        self, caption: str, code_line: int, tally: Counter[Outcome], subject: Area
    ) -> None:
        facts = {
            "Tried": f"{_usable_count(tally):,}",
            "No M′": f"{tally['no matching']:,}",
            "Best": self.best_cost or "none",
        }
        self.board.frame(caption, code_line, facts, Subject(subject))

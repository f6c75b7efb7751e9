"""Show a recorded run that solves the configuration program by augmentation.

The algorithm (`algorithms/augmentation/augment.py`) starts from a feasible point, and repeatedly
adds the cheapest step whose norm is within a bound. If no such step improves the point, it either
proves the point optimal or widens the bound. The norm is the ℓ₁ norm in the variables x, to which
each machine that changes its configuration contributes 2.

One search for a step is shown brick by brick. Of the others, only the outcome is shown.
"""

from collections.abc import Sequence

from cliquesched.algorithms.augmentation.augment import Proved, Searched
from cliquesched.algorithms.augmentation.bricks import Bricks
from cliquesched.drawing.storyboard import WIDE, Storyboard, Subject
from cliquesched.drawing.typesetting import mark_formulas
from cliquesched.figures.stories.gantt_scene import clique_key
from cliquesched.figures.stories.programs.augmentation_paths import SearchPaths
from cliquesched.figures.stories.programs.augmentation_picture import AugmentationPicture
from cliquesched.model.arrays import Array
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.result import Step, steps_of_kind
from cliquesched.model.wording import counted, listed

MAX_CLIQUES = 4
MAX_MACHINES = 12
# A machine that changes its configuration lowers one variable by 1, and raises another by 1.
NORM_PER_MACHINE = 2
# These are the indices of two paths of a search, as `SearchPaths` numbers them.
EMPTY_STEP_PATH = 0
CHEAPEST_STEP_PATH = 1

CODE = (
    "Take any feasible point, and the bound 2.",
    "Brick by brick, list what such a step can add to the global rows.",
    mark_formulas("Let $y$ take up each sum; apply the cheapest step, if it improves."),
    "Otherwise stop if there is a proof, or else widen the bound.",
)
# These are line numbers in CODE, counted from 1.
START_LINE = 1
SEARCH_LINE = 2
APPLY_LINE = 3
STOP_LINE = 4

LEGEND = (
    "A state is a sum in the global rows: a row a clique, a column a layer. "
    "Only those on three ways are drawn. "
    "Pale columns break M(k). The norm is that of the step in x."
)


def too_large_to_draw(instance: Instance) -> str | None:
    """Return why the instance cannot be drawn, or None if it can."""
    if instance.arrays.b > MAX_CLIQUES or instance.arrays.m > MAX_MACHINES:
        return f"The picture holds {MAX_CLIQUES} cliques on {MAX_MACHINES} machines at most."
    return None


def draw_augmentation_story(instance: Instance, steps: Sequence[Step]) -> Storyboard:
    """Return the frames of a recorded run that has proved its last point optimal."""
    searches = steps_of_kind(steps, Searched)
    example = _choose_example(searches)
    story = _AugmentationStory(instance, searches)
    story.show_start()
    for search in searches:
        story.norm_bound = NORM_PER_MACHINE * search.max_changes
        if search is example:
            story.show_search(search)
        if search.improves:
            story.show_improvement(search)
        else:
            story.show_failure(search, is_last=search is searches[-1])
    story.show_proof(steps_of_kind(steps, Proved)[0])
    return story.board


def _choose_example(searches: Sequence[Searched]) -> Searched:
    """Choose the search that is shown brick by brick.

    Prefer the first that improves the point and may change several machines, then the first that
    improves it at all, and otherwise take the first.
    """
    improving = [search for search in searches if search.improves]
    wide = [search for search in improving if search.max_changes > 1]
    candidates = wide or improving or searches
    return candidates[0]


class _AugmentationStory:
    """This class holds the current point and bound. Its `show_` methods add frames to `board`."""

    def __init__(self, instance: Instance, searches: Sequence[Searched]) -> None:
        self.instance = instance
        self.bricks = Bricks(instance)
        self.point = searches[0].point
        self.norm_bound = NORM_PER_MACHINE
        points = [search.point for search in searches]
        points.extend(search.reached[0] for search in searches if search.improves)
        self.picture = AugmentationPicture(self.bricks, points)
        legend = LEGEND
        if not self.picture.shows_every_column:
            legend += " The matrix shows only the columns that get used."
        self.board = Storyboard(
            "n-fold augmentation",
            self.picture.width,
            self.picture.height,
            CODE,
            legend,
            clique_key(instance),
            window_width=WIDE,
            parts={"gantt": "^gantt", "program": ""},
        )
        self.board.put(self.picture.draw_background())

    def show_start(self) -> None:
        self.board.redraw("point", self.picture.draw_point(self.point))
        caption = (
            "A feasible point gives each machine one configuration: one column of its brick. "
            "The columns add up to y, and y alone has a cost."
        )
        self._end_frame(caption, START_LINE)

    def show_search(self, search: Searched) -> None:
        """Add a frame for each brick that the search passes."""
        paths = SearchPaths(self.picture, search)
        for machine, state_count in enumerate(search.states_after):
            self.board.redraw("paths", paths.draw_partial(machine + 1))
            caption = (
                f"{self.instance.machines[machine]} keeps its column or takes another. "
                f"That gives {counted(state_count, 'sum')} that the later bricks can still "
                "balance; how one arose no longer matters."
            )
            self._end_frame(caption, SEARCH_LINE, machine)

    def show_improvement(self, search: Searched) -> None:
        """Add a frame with the cheapest step, and a frame in which it has been applied."""
        target = search.reached[0]
        changed = (target != search.point).nonzero()[0].tolist()
        old_cost = self._cost_text(search.point)
        new_cost = self._cost_text(target)

        paths = SearchPaths(self.picture, search)
        self.board.redraw("paths", paths.draw_complete(CHEAPEST_STEP_PATH))
        self.board.redraw("point", self.picture.draw_point(search.point, target))
        machines = listed(self.instance.machines[machine] for machine in changed)
        caption = (
            f"Among {counted(search.states_after[-1], 'sum')}, the cheapest changes {machines}. "
            f"Its step has norm {NORM_PER_MACHINE * len(changed)}, "
            f"and leads to the cost {new_cost}."
        )
        self._end_frame(caption, APPLY_LINE, changed[0])

        self.point = target
        self.board.redraw("paths", {})
        self.board.redraw("point", self.picture.draw_point(target))
        caption = (
            "Add the step to the point. Each clique's shortest jobs take its earliest slots, "
            f"and the cost falls from {old_cost} to {new_cost}."
        )
        self._end_frame(caption, APPLY_LINE, changed[0])

    def show_failure(self, search: Searched, is_last: bool) -> None:
        """Add the frame of a search in which no step beats the empty one."""
        paths = SearchPaths(self.picture, search)
        self.board.redraw("paths", paths.draw_complete(EMPTY_STEP_PATH))
        caption = (
            f"No step that changes at most {counted(search.max_changes, 'machine')} "
            f"gets below {self._cost_text(self.point)}."
        )
        if not is_last:
            caption += f" So widen the bound to {self.norm_bound + NORM_PER_MACHINE}."
        self._end_frame(caption, STOP_LINE)

    def show_proof(self, proof: Proved) -> None:
        if proof.by == "prices":
            reason = (
                "Short steps prove nothing. "
                "But prices on the global rows give a lower bound that meets the cost"
            )
        else:
            reason = "The bound lets a step change every machine, and none improves"
        self._end_frame(f"{reason}: so {self._cost_text(self.point)} is optimal.", STOP_LINE)

    def _cost_text(self, point: Array) -> str:
        return format_number(self.instance.arrays.real_cost(self.bricks.cost(point)))

    def _end_frame(self, caption: str, code_line: int, machine: int = 0) -> None:
        """End a frame that brings the brick of `machine` into view."""
        facts = {"Norm bound": str(self.norm_bound), "Cost": self._cost_text(self.point)}
        self.board.frame(caption, code_line, facts, Subject(self.picture.brick_area(machine)))

"""`nfold-augmentation` step by step."""

from collections.abc import Sequence

from cliquesched.algorithms.augmentation.augment import Proved, Searched
from cliquesched.algorithms.augmentation.bricks import Bricks
from cliquesched.drawing.storyboard import WIDE, Storyboard, Subject
from cliquesched.drawing.typesetting import with_math
from cliquesched.figures.stories.gantt_scene import clique_key
from cliquesched.figures.stories.programs.augmentation_picture import AugmentationPicture
from cliquesched.model.arrays import Array
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Step, steps_of_kind
from cliquesched.model.wording import counted, listed

MAX_CLIQUES, MAX_MACHINES = 4, 12
CODE = (
    "Take any feasible point, and the bound 2.",
    "Brick by brick, list what such a step can add to the global rows.",
    with_math("Let $y$ take up each sum; apply the cheapest step, if it improves."),
    "Otherwise stop if there is a proof, or else widen the bound.",
)
LEGEND = (
    "A state is a sum in the global rows: a row a clique, a column a layer. Only those on three ways are drawn. "
    "Pale columns break M(k). The norm is that of the step in x."
)


def too_large_to_draw(instance: Instance) -> str | None:
    if instance.arrays.b > MAX_CLIQUES or instance.arrays.m > MAX_MACHINES:
        return f"The picture holds {MAX_CLIQUES} cliques on {MAX_MACHINES} machines at most."
    return None


class _Story:
    def __init__(self, instance: Instance, searches: Sequence[Searched]) -> None:
        self.instance, self.bricks, self.bound = instance, Bricks(instance), 2
        self.point = searches[0].point
        points = [
            point
            for search in searches
            for point in (search.point, *search.reached[: search.improves])
        ]
        self.picture = picture = AugmentationPicture(self.bricks, points)
        legend = (
            LEGEND
            if picture.shows_every_column
            else f"{LEGEND} The matrix shows only the columns that get used."
        )
        self.board = Storyboard(
            "n-fold augmentation",
            picture.width,
            picture.height,
            CODE,
            legend,
            clique_key(instance),
            window_width=WIDE,
        )
        self.board.parts = {"gantt": "^gantt", "program": ""}
        self.board.put(picture.background())

    def cost(self, point: Array) -> str:
        return shown(self.instance.arrays.real_cost(self.bricks.cost(point)))

    def frame(self, caption: str, code_line: int, brick: int = 0) -> None:
        facts = {"Norm bound": str(self.bound), "Cost": self.cost(self.point)}
        self.board.frame(caption, code_line, facts, Subject(self.picture.brick_area(brick)))

    def start(self) -> None:
        self.board.redraw("point", self.picture.point(self.point))
        self.frame(
            "A feasible point gives each machine one configuration: one column of its brick. "
            "The columns add up to y, and y alone has a cost.",
            1,
        )

    def _draw_paths(self, search: Searched, up_to: int, best: int | None = None) -> None:
        self.board.redraw(
            "paths",
            self.picture.paths(search.point, search.reached, search.states_after, up_to, best),
        )

    def brick_by_brick(self, search: Searched) -> None:
        self.bound = 2 * search.most_changes
        for machine, count in enumerate(search.states_after):
            self._draw_paths(search, machine + 1)
            self.frame(
                f"{self.instance.machines[machine]} keeps its column or takes another. That gives "
                f"{counted(count, 'sum')} that the later bricks can still balance; how one arose no longer matters.",
                2,
                machine,
            )

    def improved(self, search: Searched) -> None:
        self.bound, reached = 2 * search.most_changes, search.reached[0]
        changed = (reached != search.point).nonzero()[0].tolist()
        self._draw_paths(search, self.picture.m + 1, best=1)
        self.board.redraw("point", self.picture.point(search.point, reached))
        self.frame(
            f"Among {counted(search.states_after[-1], 'sum')}, the cheapest changes "
            f"{listed(self.instance.machines[machine] for machine in changed)}. Its step has norm {2 * len(changed)}, "
            f"and leads to the cost {self.cost(reached)}.",
            3,
            changed[0],
        )
        self.point = reached
        self.board.redraw("paths", {})
        self.board.redraw("point", self.picture.point(reached))
        self.frame(
            f"Add the step to the point. Each clique's shortest jobs take its earliest slots, and the cost falls from "
            f"{self.cost(search.point)} to {self.cost(reached)}.",
            3,
            changed[0],
        )

    def stuck(self, search: Searched, is_last: bool) -> None:
        self.bound = 2 * search.most_changes
        self._draw_paths(search, self.picture.m + 1, best=0)
        then = "" if is_last else f" So widen the bound to {self.bound + 2}."
        machines = counted(search.most_changes, "machine")
        self.frame(
            f"No step that changes at most {machines} gets below {self.cost(self.point)}.{then}", 4
        )

    def proved(self, proof: Proved) -> None:
        why = "The bound lets a step change every machine, and none improves"
        if proof.by == "prices":
            why = "Short steps prove nothing. But prices on the global rows give a lower bound that meets the cost"
        self.frame(f"{why}: so {self.cost(self.point)} is optimal.", 4)


def augmentation_story(instance: Instance, steps: Sequence[Step]) -> Storyboard:
    searches = steps_of_kind(steps, Searched)
    story = _Story(instance, searches)
    story.start()
    improving = [search for search in searches if search.improves]
    shown_in_full = next(
        (search for search in improving if search.most_changes > 1), (improving or searches)[0]
    )
    for search in searches:
        if search is shown_in_full:
            story.brick_by_brick(search)
        if search.improves:
            story.improved(search)
        else:
            story.stuck(search, search is searches[-1])
    story.proved(steps_of_kind(steps, Proved)[0])
    return story.board

"""Show a recorded run of the paper's Algorithm 1 step by step.

The algorithm (`algorithms/paper/layer_matching.py`) deals the jobs into a grid of machines and
layers by round robin, which is optimal if the cliques are ignored. It then repairs one machine at
a time: a perfect matching of cliques and layers says which job the machine takes in each layer.
Jobs only move within their layer, so the cost never changes.

This module replays the steps on a `LayerPicture`, and writes a caption for each.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from cliquesched.algorithms.paper.layer_matching import Dealt, Exchanged, GraphBuilt, Matched
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Pick
from cliquesched.drawing.storyboard import BESIDE_CODE, Storyboard, Subject, Switch
from cliquesched.drawing.typesetting import mark_formulas
from cliquesched.figures.stories.exercises.predictions import build_matching_question
from cliquesched.figures.stories.layers.layer_picture import LayerPicture
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.result import Step, steps_of_kind
from cliquesched.model.wording import counted, listed

MAX_CLIQUES = 200
MAX_MACHINES = 50
MAX_CELLS = 2_000
# With more dummy jobs than this, they are hidden until the user switches them on.
MAX_DUMMIES_SHOWN_BY_DEFAULT = 400

CODE = (
    mark_formulas("Pad every clique to $m$ jobs with dummies of length 0."),
    "Deal all jobs out round robin, longest first.",
    mark_formulas("For each machine $i$ in turn:"),
    mark_formulas("  Join clique $k$ to layer ℓ if $k$ has a job in ℓ on machine $i$ or later."),
    "  Find a perfect matching of cliques and layers.",
    mark_formulas("  In each layer, exchange so that $i$ gets the matched clique."),
    "Drop the dummies.",
)
# These are line numbers in CODE, counted from 1.
DEAL_LINE = 2
GRAPH_LINE = 4
MATCH_LINE = 5
EXCHANGE_LINE = 6
END_LINE = 7

LEGEND = (
    "Layer ℓ is ℓ-th from the end, so its lengths count ℓ times. "
    "A dashed red outline marks a clash."
)


def too_large_to_draw(instance: Instance) -> str | None:
    """Return why the instance's grid cannot be drawn, or None if it can."""
    layers = instance.arrays.b
    machines = instance.arrays.m
    if layers > MAX_CLIQUES or machines > MAX_MACHINES or layers * machines > MAX_CELLS:
        return (
            f"A grid of {counted(machines, 'machine')} × {counted(layers, 'layer')} is too large "
            f"to draw: the limits are {MAX_MACHINES} machines, {MAX_CLIQUES} layers and "
            f"{MAX_CELLS:,} cells."
        )
    return None


def draw_layer_story(instance: Instance, steps: Sequence[Step]) -> Storyboard:
    """Return a frame for each step of a complete run, and a last one with the conclusion."""
    story = _replay(instance, steps)
    story.show_conclusion()
    return story.board


def draw_grid_and_graph(instance: Instance, steps: Sequence[Step]) -> Storyboard:
    """Draw the grid and the graph as they stand after the first `steps` of a run.

    The returned board has no frame yet, so that the caller can end it with a caption of its own.
    """
    story = _replay(instance, steps)
    board = Storyboard(
        "The next matching",
        story.board.width,
        story.picture.graph_area.bottom,
        legend=LEGEND,
        shared_by_questions=story.board.shared_by_questions,
    )
    board.put({key: shape for key, shape in story.board.shapes_at().items() if "gantt" not in key})
    return board


def _replay(instance: Instance, steps: Sequence[Step]) -> "_LayerStory":
    """Return a story that has shown these steps, of which the first must be `Dealt`."""
    dealt = steps[0]
    assert isinstance(dealt, Dealt)
    horizon = _max_load(dealt, steps_of_kind(steps, Exchanged))
    story = _LayerStory(LayerPicture(instance, dealt, horizon))
    story.show_round_robin()
    for step in steps:
        if isinstance(step, GraphBuilt):
            story.show_graph(step)
        elif isinstance(step, Matched):
            story.show_matching(step)
        elif isinstance(step, Exchanged):
            story.show_exchange(step)
    return story


def _max_load(dealt: Dealt, exchanges: Iterable[Exchanged]) -> int:
    """Return the largest load that a machine has at any point of the run."""
    times = dealt.length[dealt.grid]
    max_load = times.sum(axis=1).max()
    for exchange in exchanges:
        machines = [exchange.machine, exchange.donor]
        times[machines, exchange.layer] = times[machines[::-1], exchange.layer]
        max_load = max(max_load, times[machines].sum(axis=1).max())
    return int(max_load)


class _LayerStory:
    """Each `show_` method applies one step to the picture, and adds its frame to `board`."""

    def __init__(self, picture: LayerPicture) -> None:
        self.picture = picture
        self.instance = picture.instance
        self.dummy_count = picture.grid.size - len(self.instance.jobs)
        # This counts the clashing jobs of each machine, as of the last time that it was drawn.
        self.clash_counts = [0] * picture.machine_count
        clique_names = self.instance.clique_names
        self.board = Storyboard(
            "Algorithm 1: layer matching",
            picture.width,
            picture.gantt_area.bottom,
            CODE,
            LEGEND,
            picks={Pick("clique", clique): name for clique, name in enumerate(clique_names)},
            window_width=BESIDE_CODE,
            parts={"gantt": "gantt", "graph": "^graph|^title:cliques", "grid": ""},
            shared_by_questions=picture.question_data(),
        )
        if self.dummy_count:
            starts_on = self.dummy_count <= MAX_DUMMIES_SHOWN_BY_DEFAULT
            self.board.switches = {"dummies": Switch("Dummy jobs", starts_on)}
        self.board.put(picture.draw_background())

    def show_round_robin(self) -> None:
        picture = self.picture
        self._redraw_machines(range(picture.machine_count))
        self.board.redraw("graph", picture.draw_graph())

        jobs = counted(len(self.instance.jobs), "job")
        if self.dummy_count:
            jobs += f", padded with {counted(self.dummy_count, 'dummy', 'dummies')},"
        clash_count = sum(self.clash_counts)
        clashes = f"but {clash_count} jobs clash" if clash_count else "and no real jobs clash"
        caption = (
            f"Round robin deals the {jobs} into {counted(picture.layer_count, 'layer')}, longest "
            f"first: the cost {self._cost_text()} is the best possible without cliques, {clashes}."
        )
        self._end_frame(caption, DEAL_LINE, picture.cells_area._replace(x=0, y=0))

    def show_graph(self, step: GraphBuilt) -> None:
        picture = self.picture
        picture.edges = step.edges
        picture.matching = ()
        self._highlight(set())
        self.board.redraw("bands", picture.draw_bands(step.machine))
        self.board.redraw("graph", picture.draw_graph())

        names = self.instance.machines[step.machine :]
        machines = listed(names) if len(names) < 4 else f"{names[0]} to {names[-1]}"
        caption = (
            f"For {names[0]}, join each clique to the layers where it has a job on {machines}: "
            f"{counted(len(step.edges), 'edge')}."
        )
        self._end_frame(caption, GRAPH_LINE, picture.graph_area)

    def show_matching(self, step: Matched) -> None:
        """Ask the user for a matching in the previous frame, and then show the run's own."""
        picture = self.picture
        # The last machine has no choice left.
        if step.machine < picture.machine_count - 1:
            self.board.ask(build_matching_question(self.instance, picture.edges, step))
        picture.matching = step.clique_of_layer
        self.board.redraw("graph", picture.draw_graph())

        pairs = [
            f"{self.instance.clique_names[clique]} in layer {layer}"
            for layer, clique in enumerate(picture.matching, start=1)
        ]
        exchange_count = sum(
            picture.clique_of[job] != clique
            for job, clique in zip(picture.grid[step.machine], picture.matching, strict=True)
        )
        work = "it has these already"
        if exchange_count:
            work = f"that takes {counted(exchange_count, 'exchange')}"
        caption = (
            f"A perfect matching gives {self.instance.machines[step.machine]} every clique once "
            f"({listed(pairs, 5)}); {work}."
        )
        self._end_frame(caption, MATCH_LINE, picture.graph_area)

    def show_exchange(self, step: Exchanged) -> None:
        picture = self.picture
        machines = [step.machine, step.donor]
        given, taken = picture.grid[machines, step.layer].tolist()
        picture.grid[machines, step.layer] = (taken, given)
        self._highlight({given, taken})
        self.board.redraw("graph", picture.draw_graph(step.layer))

        names = self.instance.machines
        caption = (
            f"In layer {step.layer + 1}, {names[step.machine]} takes {picture.describe_job(taken)} "
            f"from {names[step.donor]} and gives {picture.describe_job(given)}; "
            f"both still count ×{step.layer + 1}, so the cost stays {self._cost_text()}."
        )
        cells = Area.holding(picture.cell_area(machine, step.layer) for machine in machines)
        self._end_frame(caption, EXCHANGE_LINE, cells)

    def show_conclusion(self) -> None:
        picture = self.picture
        picture.edges = ()
        self._highlight(set())
        self.board.redraw("bands", {})
        self.board.redraw("graph", picture.draw_graph())
        dummies = range(len(self.instance.jobs), picture.grid.size)
        self.board.erase(f"cell:{job}" for job in dummies)
        caption = (
            f"No clash is left and the cost is still {self._cost_text()}, "
            "the optimum without cliques, so it is optimal."
        )
        self._end_frame(caption, END_LINE, picture.gantt_area)

    def _highlight(self, jobs: set[int]) -> None:
        """Move the highlight to `jobs`, and redraw the machines that lose or gain it."""
        affected_jobs = list(self.picture.highlighted | jobs)
        self.picture.highlighted = jobs
        is_affected = np.isin(self.picture.grid, affected_jobs).any(axis=1)
        self._redraw_machines(np.flatnonzero(is_affected).tolist())

    def _redraw_machines(self, machines: Iterable[int]) -> None:
        for machine in machines:
            self.board.put(self.picture.draw_machine(machine))
            self.clash_counts[machine] = self.picture.count_clashing_jobs(machine)

    def _cost_text(self) -> str:
        """Return the cost of the current grid, in which a time in layer ℓ counts ℓ times."""
        picture = self.picture
        multipliers = np.arange(1, picture.layer_count + 1)
        cost = (picture.processing_times[picture.grid] * multipliers).sum()
        return format_number(self.instance.arrays.real_cost(cost))

    def _end_frame(self, caption: str, code_line: int, subject: Area) -> None:
        facts = {"Cost": self._cost_text(), "Jobs in a clash": str(sum(self.clash_counts))}
        self.board.frame(caption, code_line, facts, Subject(subject))

"""Algorithm 1 step by step: the grid, the clique–layer graph and the Gantt chart, from one recorded run."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from cliquesched.algorithms.paper.layer_matching import Dealt, Exchanged, GraphBuilt, Matched
from cliquesched.drawing.storyboard import Area, Shapes, Storyboard, box, heading, label, line, linked, spread
from cliquesched.drawing.theme import clique_paints
from cliquesched.figures.stories.gantt_scene import GanttScene, name_margin
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Step
from cliquesched.model.wording import counted, listed

MOST_CLIQUES, MOST_MACHINES, MOST_CELLS = 200, 50, 2_000
MOST_EDGES, MOST_DUMMIES_AT_FIRST = 150, 400
WIDTH = 830
CODE = (
    "Pad every clique to m jobs with dummies of length 0.",
    "Deal all jobs out round robin, longest first.",
    "For each machine i in turn:",
    "  Join clique k to layer ℓ if k has a job in ℓ on machine i or later.",
    "  Find a perfect matching of cliques and layers.",
    "  In each layer, exchange so that i gets the matched clique.",
    "Drop the dummies.",
)


def too_large_to_draw(instance: Instance) -> str | None:
    b, m = instance.arrays.b, instance.arrays.m
    if b > MOST_CLIQUES or m > MOST_MACHINES or b * m > MOST_CELLS:
        return (
            f"A grid of {counted(m, 'machine')} × {counted(b, 'layer')} is too large to draw: the limits are "
            f"{MOST_MACHINES} machines, {MOST_CLIQUES} layers and {MOST_CELLS:,} cells."
        )
    return None


class _Story:
    def __init__(self, instance: Instance, dealt: Dealt, horizon: int) -> None:
        self.instance, self.n = instance, len(instance.jobs)
        self.grid, self.clique, self.length = dealt.grid.copy(), dealt.clique.tolist(), dealt.length
        self.m, self.b = self.grid.shape
        self.paints = clique_paints(instance)
        self.side_by_side = self.b <= 9
        rows_height = max(150, 14 * self.m)
        if self.side_by_side:
            top_height = max(rows_height + 52, 262)
            grid_area, self.graph = Area(0, 0, 530, top_height), Area(560, 0, WIDTH - 560, top_height)
        else:
            grid_area = Area(0, 0, WIDTH, rows_height + 52)
            self.graph = Area(0, grid_area.bottom + 6, WIDTH, 130)
        gantt_area = Area(0, self.graph.bottom + 10, WIDTH, max(190, 12 * self.m + 42))
        self.margin = name_margin(instance.machines)
        self.cells = grid_area.inset(left=self.margin, top=52, right=4)
        self.cell_width, self.cell_height = min(125, self.cells.width / self.b), min(62, self.cells.height / self.m)
        self.gantt = GanttScene(instance, gantt_area.inset(top=22), horizon)
        self.board = Storyboard(
            "Algorithm 1: layer matching",
            WIDTH,
            gantt_area.bottom,
            CODE,
            legend="Layer ℓ is ℓ-th from the end, so its lengths count ℓ times. A red outline marks a clash.",
            switches={"dummies": ("Dummy jobs", self.grid.size - self.n <= MOST_DUMMIES_AT_FIRST)}
            if self.grid.size > self.n
            else {},
            picks={f"clique:{k}": name for k, name in enumerate(instance.clique_names)},
        )
        titles = {"Machines × layers": grid_area, "Cliques and layers": self.graph, "Gantt chart": gantt_area}
        self.board.put({f"title:{title.lower()}": heading(area, title) for title, area in titles.items()})
        self.board.put(self._grid_labels() | self.gantt.axes())
        self.clashes = [0] * self.m
        self.lit: set[int] = set()
        self.edges: Sequence[tuple[int, int]] = ()
        self.matching: Sequence[int | None] = ()

    def _grid_labels(self) -> Shapes:
        shapes = {}
        for layer in range(0, self.b, math.ceil(20 / self.cell_width)):
            x, roomy = self.cells.x + (layer + 0.5) * self.cell_width, self.cell_width > 50
            shapes[f"layer:{layer}"] = label(
                (x, self.cells.y - 24), f"{'layer ' * roomy}{layer + 1}", 13 if roomy else 11
            )
            times = "last, ×1" if layer == 0 and roomy else f"×{layer + 1}"
            shapes[f"times:{layer}"] = label((x, self.cells.y - 9), times, 12 if roomy else 10, cls="soft")
        for machine, name in enumerate(self.instance.machines):
            at = (self.cells.x - 7, self.cells.y + (machine + 0.5) * self.cell_height)
            shapes[f"machine:{machine}"] = label(at, name, min(13, self.cell_height - 2), "end", self.margin - 9)
        return shapes

    def job_name(self, job: int) -> str:
        clique = self.instance.clique_names[self.clique[job]]
        if job >= self.n:
            return f"a dummy of {clique}"
        name = self.instance.jobs[job].id
        return f"{name} of {clique}" if self.instance.jobs[job].clique else name

    def draw_machine(self, machine: int) -> None:
        row = self.grid[machine].tolist()
        real = Counter(self.clique[job] for job in row if job < self.n)
        padded = Counter(self.clique[job] for job in row)
        self.clashes[machine] = sum(count for count in real.values() if count > 1)

        def marks(job: int) -> dict[str, Any]:
            classes = ["clash"] * (job < self.n and real[self.clique[job]] > 1) + ["lit"] * (job in self.lit)
            return linked(f"clique:{self.clique[job]}") | {"cls": " ".join(classes)}

        gap = min(4, self.cell_width / 10, self.cell_height / 9)
        for layer, job in enumerate(row):
            x, y = self.cells.x + layer * self.cell_width, self.cells.y + machine * self.cell_height
            cell = Area(x, y, self.cell_width, self.cell_height).inset(gap, gap, gap, gap)
            clique, length = self.clique[job], shown(self.instance.arrays.real_time(self.length[job]))
            name = self.instance.jobs[job].id if job < self.n else "dummy"
            text = f"{name} · {length}" if self.cell_width > 9 * (len(name) + len(length) + 2) else name
            parts: dict[str, Any] = marks(job) | {"tip": f"{self.job_name(job)}, length {length}"}
            if job >= self.n:
                parts |= {"cls": f"{parts['cls']} pale {'clash' * (padded[clique] > 1)}", "when": "dummies"}
            self.board.put({f"cell:{job}": box(cell, text, self.paints[clique], **parts)})
        self.board.put(self.gantt.bars(machine, [job for job in reversed(row) if job < self.n], marks))

    def draw_graph(self, active_layer: int | None = None) -> None:
        area, shapes = self.graph.inset(top=24), {}
        if self.side_by_side:
            rows = spread(self.b, area.y, area.bottom, 58)
            height = min(32, area.height / self.b - 3)
            cliques = [Area.around((area.x + 38, y), 74, height) for y in rows]
            layers = [Area.around((area.right - 34, y), 62, height) for y in rows]
            ends = [(node.right, node.centre[1]) for node in cliques], [(node.x, node.centre[1]) for node in layers]
        else:
            columns = [self.cells.x + (index + 0.5) * self.cell_width for index in range(self.b)]
            layers = [Area.around((x, area.y + 10), self.cell_width * 0.9, 20) for x in columns]
            cliques = [Area.around((x, area.bottom - 10), self.cell_width * 0.9, 20) for x in columns]
            ends = [(node.centre[0], node.y) for node in cliques], [(node.centre[0], node.bottom) for node in layers]
        for index, name in enumerate(self.instance.clique_names):
            link = linked(f"clique:{index}")
            shapes[f"graph:clique:{index}"] = box(cliques[index], name, self.paints[index], radius=16, tip=name, **link)
            text, cls = f"{'layer ' * self.side_by_side}{index + 1}", "lit" if index == active_layer else ""
            shapes[f"graph:layer:{index}"] = box(layers[index], text, size=13, radius=16, cls=cls)
        crowded = len(self.edges) > MOST_EDGES
        for clique, layer in self.edges:
            matched = bool(self.matching) and self.matching[layer] == clique
            if matched or not crowded:
                if matched:
                    cls = "accent" if layer == active_layer else "strong" if self.side_by_side else "medium"
                else:
                    cls = "faint" if (self.matching and None not in self.matching) or len(self.edges) > 40 else ""
                tags = [f"clique:{clique}"]
                shapes[f"graph:edge:{clique}:{layer}"] = line(ends[0][clique], ends[1][layer], cls=cls, tags=tags)
        if crowded:
            note = f"{len(self.edges):,} edges: only the matching is drawn"
            shapes["graph:note"] = label((self.graph.right, self.graph.y + 9), note, 12, "end", cls="soft")
        self.board.redraw("graph", shapes)

    def light(self, jobs: set[int]) -> None:
        changed, self.lit = self.lit | jobs, jobs
        for machine in np.flatnonzero(np.isin(self.grid, list(changed)).any(axis=1)).tolist():
            self.draw_machine(machine)

    def focus(self, machine: int | None) -> None:
        bands = {}
        if machine is not None:
            y = self.cells.y + machine * self.cell_height
            row = Area(0, y, self.margin + self.cell_width * self.b + 3, self.cell_height)
            bands = {
                "band:grid": box(row, cls="band", z=0),
                "band:gantt": box(self.gantt.lane(machine), cls="band", z=0),
            }
        self.board.redraw("bands", bands)

    @property
    def cost(self) -> str:
        return shown(self.instance.arrays.real_cost((self.length[self.grid] * np.arange(1, self.b + 1)).sum()))

    def frame(self, caption: str, code_line: int) -> None:
        self.board.frame(caption, code_line, {"Cost": self.cost, "Jobs in a clash": str(sum(self.clashes))})

    def deal(self) -> None:
        for machine in range(self.m):
            self.draw_machine(machine)
        self.draw_graph()
        dummies = self.grid.size - self.n
        padded = f", padded with {counted(dummies, 'dummy', 'dummies')}," if dummies else ""
        clashes = f"but {sum(self.clashes)} jobs clash" if any(self.clashes) else "and no real jobs clash"
        dealt = f"Round robin deals the {counted(self.n, 'job')}{padded} into {counted(self.b, 'layer')}, longest first"
        self.frame(f"{dealt}: the cost {self.cost} is the best possible without cliques, {clashes}.", 2)

    def build_graph(self, step: GraphBuilt) -> None:
        self.edges, self.matching = step.edges, ()
        self.light(set())
        self.focus(step.machine)
        self.draw_graph()
        names = self.instance.machines[step.machine :]
        span = listed(names) if len(names) < 4 else f"{names[0]} to {names[-1]}"
        edges = counted(len(step.edges), "edge")
        self.frame(f"For {names[0]}, join each clique to the layers where it has a job on {span}: {edges}.", 4)

    def match(self, step: Matched) -> None:
        self.matching = step.clique_of_layer
        self.draw_graph()
        name, names = self.instance.machines[step.machine], self.instance.clique_names
        wrong = sum(self.clique[job] != k for job, k in zip(self.grid[step.machine], self.matching, strict=True))
        pairs = listed((f"{names[k]} in layer {layer}" for layer, k in enumerate(step.clique_of_layer, 1)), most=5)
        work = f"that takes {counted(wrong, 'exchange')}" if wrong else "it has these already"
        self.frame(f"A perfect matching gives {name} every clique once ({pairs}); {work}.", 5)

    def exchange(self, step: Exchanged) -> None:
        pair = [step.machine, step.donor]
        leaving, coming = self.grid[pair, step.layer].tolist()
        self.grid[pair, step.layer] = coming, leaving
        self.light({leaving, coming})
        self.draw_graph(step.layer)
        taker, giver = (self.instance.machines[machine] for machine in pair)
        self.frame(
            f"In layer {step.layer + 1}, {taker} takes {self.job_name(coming)} from {giver} and gives "
            f"{self.job_name(leaving)}; both still count ×{step.layer + 1}, so the cost stays {self.cost}.",
            6,
        )

    def finish(self) -> None:
        self.edges = ()
        self.light(set())
        self.focus(None)
        self.draw_graph()
        self.board.erase(f"cell:{job}" for job in range(self.n, self.grid.size))
        self.frame(
            f"No clash is left and the cost is still {self.cost}, the optimum without cliques, so it is optimal.", 7
        )


def _longest_load(dealt: Dealt, steps: Sequence[Step]) -> int:
    lengths = dealt.length[dealt.grid]
    longest = lengths.sum(axis=1).max()
    for step in steps:
        if isinstance(step, Exchanged):
            pair = [step.machine, step.donor]
            lengths[pair, step.layer] = lengths[pair[::-1], step.layer]
            longest = max(longest, lengths[pair].sum(axis=1).max())
    return int(longest)


def _told(instance: Instance, steps: Sequence[Step]) -> _Story:
    dealt = steps[0]
    assert isinstance(dealt, Dealt)
    story = _Story(instance, dealt, _longest_load(dealt, steps))
    story.deal()
    for step in steps:
        if isinstance(step, GraphBuilt):
            story.build_graph(step)
        elif isinstance(step, Matched):
            story.match(step)
        elif isinstance(step, Exchanged):
            story.exchange(step)
    return story


def layer_story(instance: Instance, steps: Sequence[Step]) -> Storyboard:
    story = _told(instance, steps)
    story.finish()
    return story.board


def layer_question(instance: Instance, steps: Sequence[Step], cliques: Sequence[int | None]) -> Storyboard:
    """The grid and graph after these steps, with somebody's own choice of a clique for each layer."""
    story = _told(instance, steps)
    story.matching = cliques
    story.draw_graph()
    still = Storyboard("The next matching", WIDTH, story.graph.bottom, legend=story.board.legend)
    still.put({key: shape for key, shape in story.board.frame().shapes.items() if "gantt" not in key})
    return still.frame()

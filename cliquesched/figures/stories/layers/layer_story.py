"""Algorithm 1 step by step: the grid, the clique–layer graph and the Gantt chart, from one recorded run."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from cliquesched.algorithms.paper.layer_matching import Dealt, Exchanged, GraphBuilt, Matched
from cliquesched.drawing.geometry import Area, Point, spread
from cliquesched.drawing.questions import Layers
from cliquesched.drawing.shapes import (
    Details,
    Pick,
    Shapes,
    When,
    box,
    heading,
    label,
    line,
    linked,
    styles_where,
)
from cliquesched.drawing.storyboard import BESIDE_CODE, Storyboard, Subject, Switch
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import InstanceNames, Text
from cliquesched.drawing.theme import clique_paints
from cliquesched.drawing.typesetting import with_math
from cliquesched.figures.stories.exercises.predictions import matching_question
from cliquesched.figures.stories.gantt_scene import (
    AXIS_HEIGHT,
    LANE_HEIGHT,
    GanttScene,
    name_margin,
)
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Step
from cliquesched.model.wording import counted, listed

MAX_CLIQUES, MAX_MACHINES, MAX_CELLS = 200, 50, 2_000
MAX_EDGES, MAX_DUMMIES_AT_FIRST = 150, 400
MAX_LAYERS_BESIDE_GRAPH, NARROWEST_CELL = 9, 36
CODE = (
    with_math("Pad every clique to $m$ jobs with dummies of length 0."),
    "Deal all jobs out round robin, longest first.",
    with_math("For each machine $i$ in turn:"),
    with_math("  Join clique $k$ to layer ℓ if $k$ has a job in ℓ on machine $i$ or later."),
    "  Find a perfect matching of cliques and layers.",
    with_math("  In each layer, exchange so that $i$ gets the matched clique."),
    "Drop the dummies.",
)


def too_large_to_draw(instance: Instance) -> str | None:
    b, m = instance.arrays.b, instance.arrays.m
    if b > MAX_CLIQUES or m > MAX_MACHINES or b * m > MAX_CELLS:
        return (
            f"A grid of {counted(m, 'machine')} × {counted(b, 'layer')} is too large to draw: the limits are "
            f"{MAX_MACHINES} machines, {MAX_CLIQUES} layers and {MAX_CELLS:,} cells."
        )
    return None


class _Story:
    def __init__(self, instance: Instance, dealt: Dealt, horizon: int) -> None:
        self.instance, self.n = instance, len(instance.jobs)
        self.grid, self.clique, self.length = dealt.grid.copy(), dealt.clique.tolist(), dealt.length
        self.m, self.b = self.grid.shape
        self.paints, self.names = clique_paints(instance), InstanceNames(instance)
        self.margin = name_margin(instance.machines, most=80)
        narrowest = NARROWEST_CELL if self.names.jobs.widest() < NARROWEST_CELL else 48
        self.side_by_side = (
            self.b <= MAX_LAYERS_BESIDE_GRAPH and self.margin + self.b * narrowest <= 530
        )
        width = max(BESIDE_CODE, self.margin + self.b * narrowest + 4)
        rows_height = max(150, LANE_HEIGHT * self.m)
        if self.side_by_side:
            top_height = max(rows_height + 56, 262)
            grid_area, self.graph = (
                Area(0, 0, 534, top_height),
                Area(556, 0, width - 556, top_height),
            )
        else:
            grid_area = Area(0, 0, width, rows_height + 56)
            self.graph = Area(0, grid_area.bottom + 6, width, 130)
        self.gantt_area = Area(
            0,
            self.graph.bottom + 10,
            BESIDE_CODE,
            22 + AXIS_HEIGHT + max(146, LANE_HEIGHT * self.m),
        )
        self.cells = grid_area.inset(left=self.margin, top=56, right=4)
        self.cell_width, self.cell_height = (
            min(125, self.cells.width / self.b),
            min(62, self.cells.height / self.m),
        )
        self.gantt = GanttScene(instance, self.names, self.gantt_area.inset(top=22), horizon)
        self.board = Storyboard(
            "Algorithm 1: layer matching",
            width,
            self.gantt_area.bottom,
            CODE,
            legend="Layer ℓ is ℓ-th from the end, so its lengths count ℓ times. A dashed red outline marks a clash.",
            picks={Pick("clique", k): name for k, name in enumerate(instance.clique_names)},
            window_width=BESIDE_CODE,
        )
        self.board.parts = {"gantt": "gantt", "graph": "^graph|^title:cliques", "grid": ""}
        if dummies := self.grid.size - self.n:
            self.board.switches = {"dummies": Switch("Dummy jobs", dummies <= MAX_DUMMIES_AT_FIRST)}
        titles = {
            "Machines × layers": grid_area,
            "Cliques and layers": self.graph,
            "Gantt chart": self.gantt_area,
        }
        self.board.put(
            {f"title:{title.lower()}": heading(area, title) for title, area in titles.items()}
        )
        self.board.put(self._grid_labels() | self.gantt.axes())
        layer_of = dict(zip(self.grid.ravel().tolist(), list(range(self.b)) * self.m, strict=True))
        cells = [(self.clique[job], layer_of[job]) for job in range(self.grid.size)]
        self.board.shared_by_questions = Layers(instance.clique_names, cells, not self.side_by_side)
        self.clashes = [0] * self.m
        self.lit: set[int] = set()
        self.edges: Sequence[tuple[int, int]] = ()
        self.matching: Sequence[int] = ()

    def _grid_labels(self) -> Shapes:
        shapes, roomy, room = Shapes(), self.cell_width > 56, self.cell_width - 1
        for layer in range(1, self.b + 1):
            x = self.cells.x + (layer - 0.5) * self.cell_width
            name, times = (
                f"layer {layer}" if roomy else str(layer),
                "last, ×1" if roomy and layer == 1 else f"×{layer}",
            )
            shapes[f"layer:{layer - 1}"] = label(
                (x, self.cells.y - 26), name, room=room, unread=True
            )
            shapes[f"times:{layer - 1}"] = label(
                (x, self.cells.y - 9), times, room=room, styles=[Style.SOFT], unread=True
            )
        for machine in range(self.m):
            at = (self.cells.x - 7, self.cells.y + (machine + 0.5) * self.cell_height)
            shapes[f"machine:{machine}"] = label(
                at, self.names.machines[machine], anchor="end", room=self.margin - 8
            )
        return shapes

    def _cell(self, machine: int, layer: int) -> Area:
        corner = self.cells.x + layer * self.cell_width, self.cells.y + machine * self.cell_height
        return Area(*corner, self.cell_width, self.cell_height)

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

        def marks(job: int) -> Details:
            clashes = (real if job < self.n else padded)[self.clique[job]] > 1
            styles = styles_where(clash=clashes, lit=job in self.lit, pale=job >= self.n)
            return linked(Pick("clique", self.clique[job])) | {"styles": styles}

        gap = min(4, self.cell_width / 20, self.cell_height / 12)
        for layer, job in enumerate(row):
            length = shown(self.instance.arrays.real_time(self.length[job]))
            details = marks(job) | {
                "tip": f"{self.job_name(job)}, length {length}, layer {layer + 1}"
            }
            text, otherwise = self._cell_texts(job, length)
            if job >= self.n:
                details["when"] = [When("dummies")]
            cell, paint = self._cell(machine, layer).grown(-gap), self.paints[self.clique[job]]
            self.board.put({f"cell:{job}": box(cell, text, paint, otherwise=otherwise, **details)})
        self.board.put(
            self.gantt.bars(machine, [job for job in reversed(row) if job < self.n], marks)
        )

    def _cell_texts(self, job: int, length: str) -> tuple[Text, Text]:
        """The label, and a shorter one."""
        if job >= self.n:
            return "dummy", "0"
        name = self.names.jobs[job]
        return (name, f" · {length}") if self.cell_width > 70 else name, name

    def _graph_nodes(self) -> tuple[list[Area], list[Area], list[Point], list[Point]]:
        """The cliques, the layers, and where edges meet each of them."""
        area = self.graph.inset(top=24)
        if self.side_by_side:
            rows, height = (
                spread(self.b, area.y, area.bottom, 58),
                min(32, area.height / self.b - 3),
            )
            width = max(70, min(110, self.names.cliques.widest() + 14))
            cliques = [Area(area.x + 2, y - height / 2, width, height) for y in rows]
            layers = [Area.around((area.right - 34, y), 62, height) for y in rows]
            return (
                cliques,
                layers,
                [(area.x + 2 + width, y) for y in rows],
                [(area.right - 65, y) for y in rows],
            )
        columns = [self._cell(0, layer).centre[0] for layer in range(self.b)]
        layers = [Area.around((x, area.y + 10), self.cell_width - 2, 20) for x in columns]
        cliques = [Area.around((x, area.bottom - 10), self.cell_width - 2, 20) for x in columns]
        return (
            cliques,
            layers,
            [(x, area.bottom - 20) for x in columns],
            [(x, area.y + 20) for x in columns],
        )

    def _edge_styles(self, matched: bool, active: bool) -> list[Style]:
        if matched and active:
            return [Style.ACCENT]
        if matched:
            return [Style.STRONG if self.side_by_side else Style.MEDIUM]
        return styles_where(faint=self.matching or len(self.edges) > 40)

    def draw_graph(self, active_layer: int | None = None) -> None:
        shapes, (cliques, layers, clique_ends, layer_ends) = Shapes(), self._graph_nodes()
        for index, name in enumerate(self.instance.clique_names):
            details = linked(Pick("clique", index)) | {"tip": name}
            shapes[f"graph:clique:{index}"] = box(
                cliques[index], self.names.cliques[index], self.paints[index], radius=16, **details
            )
            text = f"layer {index + 1}" if self.side_by_side else str(index + 1)
            shapes[f"graph:layer:{index}"] = box(
                layers[index],
                text,
                radius=16,
                styles=styles_where(lit=index == active_layer),
                tip=f"layer {index + 1}",
            )
        crowded = len(self.edges) > MAX_EDGES
        for clique, layer in self.edges:
            matched = bool(self.matching) and self.matching[layer] == clique
            if matched or not crowded:
                styles, tags = (
                    self._edge_styles(matched, layer == active_layer),
                    [Pick("clique", clique)],
                )
                tip = f"{self.instance.clique_names[clique]} – layer {layer + 1}{', matched' * matched}"
                shapes[f"graph:edge:{clique}:{layer}"] = line(
                    clique_ends[clique], layer_ends[layer], styles=styles, tags=tags, tip=tip
                )
        if crowded:
            note = f"{len(self.edges):,} edges: only the matching is drawn"
            shapes["graph:note"] = label(
                (BESIDE_CODE, self.graph.y + 9), note, anchor="end", styles=[Style.SOFT]
            )
        self.board.redraw("graph", shapes)

    def light(self, jobs: set[int]) -> None:
        changed, self.lit = self.lit | jobs, jobs
        for machine in np.flatnonzero(np.isin(self.grid, list(changed)).any(axis=1)).tolist():
            self.draw_machine(machine)

    def focus(self, machine: int | None) -> None:
        bands: Shapes = {}
        if machine is not None:
            y = self.cells.y + machine * self.cell_height
            row = Area(0, y, self.margin + self.cell_width * self.b + 3, self.cell_height)
            bands = {
                "band:grid": box(row, styles=[Style.BAND], layer=0),
                "band:gantt": box(self.gantt.lane(machine), styles=[Style.BAND], layer=0),
            }
        self.board.redraw("bands", bands)

    @property
    def cost(self) -> str:
        return shown(
            self.instance.arrays.real_cost(
                (self.length[self.grid] * np.arange(1, self.b + 1)).sum()
            )
        )

    def frame(self, caption: str, code_line: int, about: Area) -> None:
        self.board.frame(
            caption,
            code_line,
            {"Cost": self.cost, "Jobs in a clash": str(sum(self.clashes))},
            Subject(about),
        )

    def deal(self) -> None:
        for machine in range(self.m):
            self.draw_machine(machine)
        self.draw_graph()
        dummies = self.grid.size - self.n
        padded = f", padded with {counted(dummies, 'dummy', 'dummies')}," if dummies else ""
        clashes = (
            f"but {sum(self.clashes)} jobs clash" if any(self.clashes) else "and no real jobs clash"
        )
        dealt = f"Round robin deals the {counted(self.n, 'job')}{padded} into {counted(self.b, 'layer')}, longest first"
        self.frame(
            f"{dealt}: the cost {self.cost} is the best possible without cliques, {clashes}.",
            2,
            self.cells._replace(x=0, y=0),
        )

    def build_graph(self, step: GraphBuilt) -> None:
        self.edges, self.matching = step.edges, ()
        self.light(set())
        self.focus(step.machine)
        self.draw_graph()
        names = self.instance.machines[step.machine :]
        span = listed(names) if len(names) < 4 else f"{names[0]} to {names[-1]}"
        edges = counted(len(step.edges), "edge")
        self.frame(
            f"For {names[0]}, join each clique to the layers where it has a job on {span}: {edges}.",
            4,
            self.graph,
        )

    def match(self, step: Matched) -> None:
        if step.machine < self.m - 1:  # The last machine has no choice left.
            self.board.ask(matching_question(self.instance, self.edges, step))
        self.matching = step.clique_of_layer
        self.draw_graph()
        name, names = self.instance.machines[step.machine], self.instance.clique_names
        wrong = sum(
            self.clique[job] != k
            for job, k in zip(self.grid[step.machine], self.matching, strict=True)
        )
        pairs = listed(
            (f"{names[k]} in layer {layer}" for layer, k in enumerate(step.clique_of_layer, 1)),
            most=5,
        )
        work = f"that takes {counted(wrong, 'exchange')}" if wrong else "it has these already"
        self.frame(
            f"A perfect matching gives {name} every clique once ({pairs}); {work}.", 5, self.graph
        )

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
            Area.holding(self._cell(machine, step.layer) for machine in pair),
        )

    def finish(self) -> None:
        self.edges = ()
        self.light(set())
        self.focus(None)
        self.draw_graph()
        self.board.erase(f"cell:{job}" for job in range(self.n, self.grid.size))
        self.frame(
            f"No clash is left and the cost is still {self.cost}, the optimum without cliques, so it is optimal.",
            7,
            self.gantt_area,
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


def grid_and_graph(instance: Instance, steps: Sequence[Step]) -> Storyboard:
    """As they stand after these steps, on a board that has no frame yet."""
    story = _told(instance, steps)
    still = Storyboard(
        "The next matching", story.board.width, story.graph.bottom, legend=story.board.legend
    )
    still.shared_by_questions = story.board.shared_by_questions
    still.put({key: shape for key, shape in story.board.shapes_at().items() if "gantt" not in key})
    return still

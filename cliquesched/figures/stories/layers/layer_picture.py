"""Draw the three panels that show a state of Algorithm 1.

- The *grid* has a row for each machine and a column for each layer. Layer ℓ holds the ℓ-th last
  job of every machine. Layers are numbered from 0 in the code and from 1 on the screen.
- The *graph* is bipartite, and joins cliques to layers.
- The *Gantt chart* shows the grid as a schedule.

With few layers, the graph stands beside the grid, and has the cliques in its left column. With
many, it stands below the grid, and has the cliques in its bottom row.

`drawing/quiz/matching_rules.js` finds the shapes by their keys, so change the keys in both places.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cliquesched.algorithms.paper.layer_matching import Dealt
from cliquesched.drawing.geometry import Area, Point, spread
from cliquesched.drawing.questions import Layers
from cliquesched.drawing.shapes import (
    Box,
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
from cliquesched.drawing.storyboard import BESIDE_CODE
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import InstanceNames, Text
from cliquesched.drawing.theme import clique_paints
from cliquesched.figures.stories.gantt_scene import (
    AXIS_HEIGHT,
    LANE_HEIGHT,
    GanttScene,
    draw_row_name,
    name_margin,
)
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number

# The grid's header holds the heading, the layers' names and their multipliers.
GRID_HEADER_HEIGHT = 56
GRID_RIGHT_MARGIN = 4
MIN_ROWS_HEIGHT = 150
MAX_MACHINE_NAME_WIDTH = 80
MIN_CELL_WIDTH = 36
MIN_CELL_WIDTH_FOR_LONG_NAMES = 48
MAX_CELL_WIDTH = 125
MAX_CELL_HEIGHT = 62
# Only a wider column is headed "layer 3" rather than "3".
WIDTH_FOR_LAYER_WORD = 56
# Only a wider cell gives its job's processing time after the name.
WIDTH_FOR_TIME = 70

# These sizes apply if the graph stands beside the grid.
MAX_LAYERS_BESIDE_GRAPH = 9
GRID_WIDTH_BESIDE_GRAPH = 534
SIDE_GRAPH_X = 556
MIN_SIDE_GRAPH_HEIGHT = 262
MAX_NODE_PITCH = 58
MAX_NODE_HEIGHT = 32
MIN_CLIQUE_NODE_WIDTH = 70
MAX_CLIQUE_NODE_WIDTH = 110
LAYER_NODE_WIDTH = 62
# These sizes apply if the graph stands below the grid.
LOWER_GRAPH_HEIGHT = 130
LOWER_NODE_HEIGHT = 20

GRAPH_HEADING_HEIGHT = 24
NODE_RADIUS = 16
# With more edges than this, those outside the matching are drawn faintly.
MAX_DARK_EDGES = 40
# With more edges than this, only the matching is drawn.
MAX_EDGES = 150

GANTT_HEADING_HEIGHT = 22
MIN_LANES_HEIGHT = 146


class _GraphNode(NamedTuple):
    """A node of the graph has an area, and a point on its border at which its edges meet."""

    area: Area
    port: Point


class LayerPicture:
    """This class holds a state of Algorithm 1, and draws it. A story changes the state.

    Jobs numbered n and up are the dummies that pad each clique to m jobs.

    Attributes:
        grid: The job in each cell, as an array of shape (machines, layers).
        highlighted: The jobs that are highlighted.
        edges: The graph's edges, as (clique, layer).
        matching: The clique that is matched to each layer. It is empty if there is no matching yet.
    """

    def __init__(self, instance: Instance, dealt: Dealt, horizon: int) -> None:
        """Start from the round-robin grid. `horizon` is the end of the Gantt chart's axis."""
        self.instance = instance
        self.names = InstanceNames(instance)
        self.paints = clique_paints(instance)
        self.clique_of = dealt.clique.tolist()
        self.processing_times = dealt.length
        self.grid = dealt.grid.copy()
        self.machine_count, self.layer_count = self.grid.shape
        self.highlighted: set[int] = set()
        self.edges: Sequence[tuple[int, int]] = ()
        self.matching: Sequence[int] = ()

        self._place_panels()
        self.cells_area = self.grid_area.inset(
            left=self.margin, top=GRID_HEADER_HEIGHT, right=GRID_RIGHT_MARGIN
        )
        self.cell_width = min(MAX_CELL_WIDTH, self.cells_area.width / self.layer_count)
        self.cell_height = min(MAX_CELL_HEIGHT, self.cells_area.height / self.machine_count)
        if self.graph_is_beside_grid:
            self.clique_nodes, self.layer_nodes = self._place_nodes_in_columns()
        else:
            self.clique_nodes, self.layer_nodes = self._place_nodes_in_rows()
        lanes_area = self.gantt_area.inset(top=GANTT_HEADING_HEIGHT)
        self.gantt = GanttScene(instance, self.names, lanes_area, horizon)

    def _place_panels(self) -> None:
        """Set the picture's width and the areas of the three panels."""
        self.margin = name_margin(self.instance.machines, MAX_MACHINE_NAME_WIDTH)
        has_long_names = self.names.jobs.widest() >= MIN_CELL_WIDTH
        min_cell_width = MIN_CELL_WIDTH_FOR_LONG_NAMES if has_long_names else MIN_CELL_WIDTH
        min_grid_width = self.margin + self.layer_count * min_cell_width + GRID_RIGHT_MARGIN
        self.width = max(BESIDE_CODE, min_grid_width)
        self.graph_is_beside_grid = (
            self.layer_count <= MAX_LAYERS_BESIDE_GRAPH
            and min_grid_width <= GRID_WIDTH_BESIDE_GRAPH
        )

        lanes_height = LANE_HEIGHT * self.machine_count
        grid_height = GRID_HEADER_HEIGHT + max(MIN_ROWS_HEIGHT, lanes_height)
        if self.graph_is_beside_grid:
            height = max(grid_height, MIN_SIDE_GRAPH_HEIGHT)
            self.grid_area = Area(0, 0, GRID_WIDTH_BESIDE_GRAPH, height)
            self.graph_area = Area(SIDE_GRAPH_X, 0, self.width - SIDE_GRAPH_X, height)
        else:
            self.grid_area = Area(0, 0, self.width, grid_height)
            self.graph_area = Area(0, self.grid_area.bottom + 6, self.width, LOWER_GRAPH_HEIGHT)
        gantt_height = GANTT_HEADING_HEIGHT + AXIS_HEIGHT + max(MIN_LANES_HEIGHT, lanes_height)
        self.gantt_area = Area(0, self.graph_area.bottom + 10, BESIDE_CODE, gantt_height)

    def _place_nodes_in_columns(self) -> tuple[list[_GraphNode], list[_GraphNode]]:
        """Return the cliques' nodes in a left column, and the layers' nodes in a right column."""
        area = self.graph_area.inset(top=GRAPH_HEADING_HEIGHT)
        height = min(MAX_NODE_HEIGHT, area.height / self.layer_count - 3)
        padded_name_width = self.names.cliques.widest() + 14
        width = max(MIN_CLIQUE_NODE_WIDTH, min(MAX_CLIQUE_NODE_WIDTH, padded_name_width))
        layers_left = area.right - LAYER_NODE_WIDTH - 3
        cliques = []
        layers = []
        for y in spread(self.layer_count, area.y, area.bottom, MAX_NODE_PITCH):
            clique_area = Area(area.x + 2, y - height / 2, width, height)
            layer_area = Area(layers_left, y - height / 2, LAYER_NODE_WIDTH, height)
            cliques.append(_GraphNode(clique_area, (clique_area.right, y)))
            layers.append(_GraphNode(layer_area, (layer_area.x, y)))
        return cliques, layers

    def _place_nodes_in_rows(self) -> tuple[list[_GraphNode], list[_GraphNode]]:
        """Return the cliques' nodes in a bottom row, and each layer's node below its column."""
        area = self.graph_area.inset(top=GRAPH_HEADING_HEIGHT)
        width = self.cell_width - 2
        height = LOWER_NODE_HEIGHT
        cliques = []
        layers = []
        for layer in range(self.layer_count):
            x = self.cell_area(0, layer).centre[0]
            clique_area = Area.around((x, area.bottom - height / 2), width, height)
            layer_area = Area.around((x, area.y + height / 2), width, height)
            cliques.append(_GraphNode(clique_area, (x, clique_area.y)))
            layers.append(_GraphNode(layer_area, (x, layer_area.bottom)))
        return cliques, layers

    def cell_area(self, machine: int, layer: int) -> Area:
        x = self.cells_area.x + layer * self.cell_width
        y = self.cells_area.y + machine * self.cell_height
        return Area(x, y, self.cell_width, self.cell_height)

    def is_dummy(self, job: int) -> bool:
        return job >= len(self.instance.jobs)

    def describe_job(self, job: int) -> str:
        """Return the words by which captions and tooltips name a job, such as "a1 of A"."""
        clique = self.instance.clique_names[self.clique_of[job]]
        if self.is_dummy(job):
            return f"a dummy of {clique}"
        name = self.instance.jobs[job].id
        return f"{name} of {clique}" if self.instance.jobs[job].clique else name

    def count_clashing_jobs(self, machine: int) -> int:
        """Return how many real jobs share this machine with a real job of their clique."""
        jobs = self.grid[machine].tolist()
        counts = Counter(self.clique_of[job] for job in jobs if not self.is_dummy(job))
        return sum(count for count in counts.values() if count > 1)

    def question_data(self) -> Layers:
        """Return what the browser needs to check a matching that the user proposes."""
        layer_of = {int(job): layer for (_, layer), job in np.ndenumerate(self.grid)}
        cells = [(self.clique_of[job], layer_of[job]) for job in range(self.grid.size)]
        return Layers(self.instance.clique_names, cells, not self.graph_is_beside_grid)

    def draw_background(self) -> Shapes:
        """Draw what never changes: the headings, the grid's labels and the Gantt chart's axes."""
        panels = {
            "Machines × layers": self.grid_area,
            "Cliques and layers": self.graph_area,
            "Gantt chart": self.gantt_area,
        }
        shapes = self.gantt.axes()
        for title, area in panels.items():
            shapes[f"title:{title.lower()}"] = heading(area, title)
        for layer in range(self.layer_count):
            shapes |= self._draw_column_header(layer)
        for machine in range(self.machine_count):
            start = (self.cells_area.x, self.cells_area.y + (machine + 0.5) * self.cell_height)
            name = self.names.machines[machine]
            shapes[f"machine:{machine}"] = draw_row_name(start, name, self.margin)
        return shapes

    def _draw_column_header(self, layer: int) -> Shapes:
        """Draw a layer's name, and below it how often its processing times count."""
        name = str(layer + 1)
        multiplier = f"×{layer + 1}"
        if self.cell_width > WIDTH_FOR_LAYER_WORD:
            name = f"layer {name}"
            if layer == 0:
                multiplier = f"last, {multiplier}"
        x = self.cells_area.x + (layer + 0.5) * self.cell_width
        top = self.cells_area.y
        room = self.cell_width - 1
        return {
            f"layer:{layer}": label((x, top - 26), name, room=room, unread=True),
            f"times:{layer}": label(
                (x, top - 9), multiplier, room=room, styles=[Style.SOFT], unread=True
            ),
        }

    def draw_machine(self, machine: int) -> Shapes:
        """Draw a machine's row of the grid and its lane of the Gantt chart."""
        jobs = self.grid[machine].tolist()
        real_jobs = [job for job in jobs if not self.is_dummy(job)]
        real_counts = Counter(self.clique_of[job] for job in real_jobs)
        padded_counts = Counter(self.clique_of[job] for job in jobs)

        def decorate(job: int) -> Details:
            # A dummy clashes with any job of its clique, but a real job only with a real one.
            clique = self.clique_of[job]
            is_dummy = self.is_dummy(job)
            counts = padded_counts if is_dummy else real_counts
            details = linked(Pick("clique", clique))
            details["styles"] = styles_where(
                clash=counts[clique] > 1, lit=job in self.highlighted, pale=is_dummy
            )
            return details

        # The first layer holds the last job, so time runs through the row backwards.
        shapes = self.gantt.bars(machine, reversed(real_jobs), decorate)
        for layer, job in enumerate(jobs):
            shapes[f"cell:{job}"] = self._draw_cell(job, machine, layer, decorate(job))
        return shapes

    def _draw_cell(self, job: int, machine: int, layer: int, details: Details) -> Box:
        padding = min(4, self.cell_width / 20, self.cell_height / 12)
        area = self.cell_area(machine, layer).grown(-padding)
        paint = self.paints[self.clique_of[job]]
        time = format_number(self.instance.arrays.real_time(self.processing_times[job]))
        details = details | {"tip": f"{self.describe_job(job)}, length {time}, layer {layer + 1}"}
        if self.is_dummy(job):
            details["when"] = [When("dummies")]
            return box(area, "dummy", paint, otherwise="0", **details)
        name = self.names.jobs[job]
        text: Text = (name, f" · {time}") if self.cell_width > WIDTH_FOR_TIME else name
        return box(area, text, paint, otherwise=name, **details)

    def draw_bands(self, machine: int) -> Shapes:
        """Draw a band behind a machine's row and another behind its lane."""
        row_width = self.margin + self.cell_width * self.layer_count + 3
        row = self.cell_area(machine, 0)._replace(x=0, width=row_width)
        return {
            "band:grid": box(row, styles=[Style.BAND], layer=0),
            "band:gantt": box(self.gantt.lane(machine), styles=[Style.BAND], layer=0),
        }

    def draw_graph(self, active_layer: int | None = None) -> Shapes:
        """Draw the graph and its matching. Highlight `active_layer` and its matched edge."""
        return self._draw_nodes(active_layer) | self._draw_edges(active_layer)

    def _draw_nodes(self, active_layer: int | None) -> Shapes:
        shapes: Shapes = {}
        for clique, node in enumerate(self.clique_nodes):
            details = linked(Pick("clique", clique))
            details["tip"] = self.instance.clique_names[clique]
            name = self.names.cliques[clique]
            shapes[f"graph:clique:{clique}"] = box(
                node.area, name, self.paints[clique], radius=NODE_RADIUS, **details
            )
        for layer, node in enumerate(self.layer_nodes):
            tip = f"layer {layer + 1}"
            text = tip if self.graph_is_beside_grid else str(layer + 1)
            styles = styles_where(lit=layer == active_layer)
            shapes[f"graph:layer:{layer}"] = box(
                node.area, text, radius=NODE_RADIUS, styles=styles, tip=tip
            )
        return shapes

    def _draw_edges(self, active_layer: int | None) -> Shapes:
        shapes: Shapes = {}
        is_crowded = len(self.edges) > MAX_EDGES
        for clique, layer in self.edges:
            is_matched = bool(self.matching) and self.matching[layer] == clique
            if is_crowded and not is_matched:
                continue
            tip = f"{self.instance.clique_names[clique]} – layer {layer + 1}"
            if is_matched:
                tip += ", matched"
            shapes[f"graph:edge:{clique}:{layer}"] = line(
                self.clique_nodes[clique].port,
                self.layer_nodes[layer].port,
                styles=self._edge_styles(is_matched, is_active=layer == active_layer),
                tags=[Pick("clique", clique)],
                tip=tip,
            )
        if is_crowded:
            note = f"{len(self.edges):,} edges: only the matching is drawn"
            point = (BESIDE_CODE, self.graph_area.y + 9)
            shapes["graph:note"] = label(point, note, anchor="end", styles=[Style.SOFT])
        return shapes

    def _edge_styles(self, is_matched: bool, is_active: bool) -> list[Style]:
        if is_matched and is_active:
            return [Style.ACCENT]
        if is_matched:
            return [Style.STRONG if self.graph_is_beside_grid else Style.MEDIUM]
        return styles_where(faint=self.matching or len(self.edges) > MAX_DARK_EDGES)

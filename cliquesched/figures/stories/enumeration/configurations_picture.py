"""Draw one multiset of configurations of Algorithm 3, with its two matchings.

A *configuration* lists the cliques on a machine from the last job to the first. Each of its
entries is a *place* for one job, and is drawn as a chip in its clique's colour. The picture has
four panels:

- the catalogue of all configurations, across the top;
- the matching M′ of the multiset's configurations to machines, on the left;
- the matching M″ of their places to jobs, on the right;
- the Gantt chart of the best schedule so far, below M′.
"""

import math
from collections.abc import Sequence

import numpy as np

from cliquesched.algorithms.paper.configurations import (
    Configuration,
    Tried,
    all_configurations,
    build_eligibility_matrix,
)
from cliquesched.drawing.geometry import Area, spread
from cliquesched.drawing.shapes import Shapes, box, heading, label, line, styles_where
from cliquesched.drawing.storyboard import BESIDE_CODE, KeyEntry
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import InstanceNames
from cliquesched.drawing.theme import clique_paints
from cliquesched.figures.stories.gantt_scene import AXIS_HEIGHT, LANE_HEIGHT, GanttScene
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number

HEADING_HEIGHT = 24
LEFT_PANEL_WIDTH = 430
RIGHT_PANEL_X = 460
MIN_LANES_HEIGHT = 90

# The catalogue has a tile for each configuration. Three cliques have 16, and four have 65.
TILES_PER_ROW = 8
TILES_PER_ROW_FOR_FOUR_CLIQUES = 11
TILE_GAP = 8
TILE_PITCH = 24
TILE_HEIGHT = 20

# These sizes belong to M′, which has a row for each configuration and machine.
MIN_MACHINES_PANEL_HEIGHT = 140
MIN_MACHINE_PITCH = 23
MAX_MACHINE_PITCH = 44
MAX_MACHINE_HEIGHT = 28
MIN_MACHINE_WIDTH = 70
MAX_MACHINE_WIDTH = 104
CHIPS_X = 34
CHIP_WIDTH = 52

# These sizes belong to M″, which has a row for each place and job.
MIN_JOB_PITCH = 20
MAX_JOB_PITCH = 38
MAX_JOB_HEIGHT = 26
JOB_WIDTH = 116
PLACE_WIDTH = 88
# An edge runs horizontally for this length before its job, and its cost stands above that part.
EDGE_STUB = 72


def configuration_name(index: int) -> str:
    """Return the name of the configuration at this index of a multiset: C1, C2 and so on."""
    return f"C{index + 1}"


def _initials(names: Sequence[str]) -> list[str]:
    """Return a distinct character for each name.

    Use the first characters if they are distinct letters or digits, or else the last characters.
    If neither will do, number the names.
    """
    for index in (0, -1):
        characters = [name[index] for name in names]
        are_plain = all(character.isascii() and character.isalnum() for character in characters)
        if are_plain and len(set(characters)) == len(names):
            return characters
    return [str(number) for number in range(1, len(names) + 1)]


class ConfigurationsPicture:
    """This class lays out the four panels for an instance, and draws multisets in them.

    Attributes:
        configurations: All configurations, in the order of the catalogue.
        key: The key to the cliques' initials. It is empty if the chips show whole names.
    """

    def __init__(self, instance: Instance, horizon: int) -> None:
        """Lay out the picture. `horizon` is the end of the Gantt chart's axis."""
        self.instance = instance
        self.arrays = instance.arrays
        self.names = InstanceNames(instance)
        self.paints = clique_paints(instance)
        self.configurations = all_configurations(self.arrays.b)
        self.tiles_per_row = TILES_PER_ROW if self.arrays.b < 4 else TILES_PER_ROW_FOR_FOUR_CLIQUES
        self.tile_width = BESIDE_CODE / self.tiles_per_row - TILE_GAP
        self._place_panels()
        lanes_area = self.gantt_area.inset(top=HEADING_HEIGHT)
        self.gantt = GanttScene(instance, self.names, lanes_area, horizon)

        self.chip_texts = list(instance.clique_names)
        self.key: list[KeyEntry] = []
        room_for_name = self.tile_width / self.arrays.b - 3
        if self.names.cliques.widest() > room_for_name:
            self.chip_texts = _initials(instance.clique_names)
            self.key = [
                KeyEntry(self.paints[clique], f"{self.chip_texts[clique]}: {name}")
                for clique, name in enumerate(instance.clique_names)
            ]

    def _place_panels(self) -> None:
        tile_rows = math.ceil(len(self.configurations) / self.tiles_per_row)
        self.catalogue_area = Area(0, 0, BESIDE_CODE, HEADING_HEIGHT + TILE_PITCH * tile_rows)
        top = self.catalogue_area.bottom + 6

        height = HEADING_HEIGHT + 2 + MIN_MACHINE_PITCH * self.arrays.m
        self.machines_area = Area(0, top, LEFT_PANEL_WIDTH, max(MIN_MACHINES_PANEL_HEIGHT, height))

        height = HEADING_HEIGHT + max(MIN_LANES_HEIGHT, LANE_HEIGHT * self.arrays.m) + AXIS_HEIGHT
        self.gantt_area = Area(0, self.machines_area.bottom + 8, LEFT_PANEL_WIDTH, height)

        height = HEADING_HEIGHT + 2 + MIN_JOB_PITCH * self.arrays.n
        left_height = self.gantt_area.bottom - top
        width = BESIDE_CODE - RIGHT_PANEL_X
        self.jobs_area = Area(RIGHT_PANEL_X, top, width, max(left_height, height))

    def draw_background(self) -> Shapes:
        """Draw what never changes: the panels' headings and the Gantt chart's axes."""
        panels = {
            f"The {len(self.configurations)} configurations": self.catalogue_area,
            "The multiset, matched to machines (M′)": self.machines_area,
            "Its places, matched to jobs (M″)": self.jobs_area,
            "Best so far": self.gantt_area,
        }
        shapes = self.gantt.axes()
        for title, area in panels.items():
            shapes[title] = heading(area, title)
        return shapes

    def draw_multiset(self, step: Tried) -> Shapes:
        """Draw a multiset, with those of the two matchings that the step has computed."""
        return (
            self._draw_catalogue(step)
            | self._draw_machine_matching(step)
            | self._draw_job_matching(step)
        )

    def _draw_chips(
        self, key: str, configuration: Configuration, area: Area, styles: list[Style]
    ) -> Shapes:
        """Draw a configuration from the left of `area`, which has room for a chip per clique."""
        if not configuration:
            return {key: box(area, "empty", styles=[Style.GHOST, *styles])}
        width = area.width / self.arrays.b
        tip = " after ".join(self.instance.clique_names[clique] for clique in configuration)
        shapes: Shapes = {}
        for place, clique in enumerate(configuration):
            shapes[f"{key}:{place}"] = box(
                area._replace(x=area.x + place * width, width=width),
                self.chip_texts[clique],
                self.paints[clique],
                tip=tip,
                styles=styles,
                # The tooltip of the first chip already reads out the whole configuration.
                unread=place > 0,
            )
        return shapes

    def _draw_catalogue(self, step: Tried) -> Shapes:
        shapes: Shapes = {}
        for index, configuration in enumerate(self.configurations):
            row, column = divmod(index, self.tiles_per_row)
            x = 1 + column * BESIDE_CODE / self.tiles_per_row
            tile = Area(x, HEADING_HEIGHT + row * TILE_PITCH, self.tile_width, TILE_HEIGHT)
            styles = styles_where(lit=configuration in step.multiset)
            shapes |= self._draw_chips(f"all:{index}", configuration, tile, styles)
        return shapes

    def _draw_machine_matching(self, step: Tried) -> Shapes:
        """Draw M′, with the multiset's configurations on the left and the machines on the right."""
        area = self.machines_area.inset(top=HEADING_HEIGHT)
        row_ys = spread(self.arrays.m, area.y, area.bottom, MAX_MACHINE_PITCH)
        height = min(MAX_MACHINE_HEIGHT, area.height / self.arrays.m - 3)
        padded_name_width = self.names.machines.widest() + 14
        machines_x = area.right - max(MIN_MACHINE_WIDTH, min(MAX_MACHINE_WIDTH, padded_name_width))
        chips_width = CHIP_WIDTH * self.arrays.b

        shapes: Shapes = {}
        for row, y in enumerate(row_ys):
            top = y - height / 2
            is_unmatched = bool(step.machines) and step.machines[row] < 0
            shapes[f"name:{row}"] = label(
                (0, y),
                configuration_name(row),
                anchor="start",
                styles=styles_where(alert=is_unmatched),
            )
            chips = Area(CHIPS_X, top, chips_width, height)
            shapes[f"frame:{row}"] = box(chips, styles=[Style.GHOST], layer=1)
            styles = styles_where(clash=is_unmatched)
            shapes |= self._draw_chips(f"multiset:{row}", step.multiset[row], chips, styles)
            node = Area(machines_x, top, area.right - machines_x, height)
            shapes[f"machine:{row}"] = box(node, self.names.machines[row], radius=14, unread=True)
        if not step.machines:
            return shapes

        for row, machine in np.argwhere(
            build_eligibility_matrix(self.arrays, step.multiset)
        ).tolist():
            is_matched = step.machines[row] == machine
            tip = f"{configuration_name(row)} – {self.instance.machines[machine]}"
            if is_matched:
                tip += ", matched"
            shapes[f"fits:{row}:{machine}"] = line(
                (CHIPS_X + chips_width, row_ys[row]),
                (machines_x, row_ys[machine]),
                styles=[Style.STRONG if is_matched else Style.FAINT],
                tip=tip,
            )
        return shapes

    def _draw_job_matching(self, step: Tried) -> Shapes:
        """Draw M″, with the places on the left and the jobs on the right, both sorted by clique."""
        arrays = self.arrays
        area = self.jobs_area.inset(top=HEADING_HEIGHT)
        row_ys = spread(arrays.n, area.y, area.bottom, MAX_JOB_PITCH)
        height = min(MAX_JOB_HEIGHT, area.height / arrays.n - 2)
        jobs_x = area.right - JOB_WIDTH - 2
        jobs = sorted(range(arrays.n), key=lambda job: arrays.clique[job])
        job_y = dict(zip(jobs, row_ys, strict=True))

        shapes: Shapes = {}
        for job, y in job_y.items():
            name = self.names.jobs[job]
            text = (name, f" · {format_number(arrays.real_time(arrays.shortest[job]))}")
            node = Area(jobs_x, y - height / 2, JOB_WIDTH, height)
            shapes[f"job:{job}"] = box(node, text, self.paints[arrays.clique[job]], otherwise=name)

        places = sorted(
            (clique, place, row)
            for row, configuration in enumerate(step.multiset)
            for place, clique in enumerate(configuration)
        )
        # A multiset with wrong counts may have more places than rows. The surplus is left out.
        for (clique, place, row), y in zip(places, row_ys, strict=False):
            node = Area(area.x, y - height / 2, PLACE_WIDTH, height)
            place_name = f"{configuration_name(row)}, ℓ = {place + 1}"
            tip = f"{place_name}: a place for {self.instance.clique_names[clique]}"
            shapes[f"place:{row}:{place}"] = box(
                node, place_name, self.paints[clique], radius=13, tip=tip
            )
            if not step.jobs:
                continue
            job = step.jobs[row][place]
            cost = f"{place + 1} × {format_number(arrays.real_cost(arrays.shortest[job]))}"
            shapes[f"takes:{row}:{place}"] = line(
                (node.right, y),
                (jobs_x - EDGE_STUB, job_y[job]),
                (jobs_x, job_y[job]),
                styles=[Style.MEDIUM],
                tip=f"{place_name} takes {self.instance.jobs[job].id}, for {cost}",
            )
            shapes[f"costs:{job}"] = label(
                (jobs_x - 5, job_y[job] - 9),
                cost,
                anchor="end",
                room=EDGE_STUB - 4,
                styles=[Style.HALO],
                unread=True,
            )
        return shapes

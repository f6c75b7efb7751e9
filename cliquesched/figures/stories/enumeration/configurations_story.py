"""Algorithm 3 multiset by multiset: the configurations, both matchings and the best schedule so far."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from cliquesched.algorithms.paper.configurations import (
    Configuration,
    Exhausted,
    Outcome,
    Tried,
    all_configurations,
    eligible,
    multiset_count,
)
from cliquesched.drawing.geometry import Area, spread
from cliquesched.drawing.shapes import Shapes, box, heading, label, line, styles_where
from cliquesched.drawing.storyboard import BESIDE_CODE, KeyEntry, Storyboard, Subject
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import USUAL, InstanceNames
from cliquesched.drawing.theme import clique_paints
from cliquesched.drawing.typesetting import with_math
from cliquesched.figures.stories.gantt_scene import LANE_HEIGHT, GanttScene
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Step
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted, listed

MAX_CLIQUES, MAX_MACHINES, MAX_JOBS = 4, 10, 24
CHIP_WIDTH = 52
CODE = (
    "List the configurations: orders of cliques on a machine, last job first.",
    with_math("For each multiset of $m$ configurations:"),
    "  Skip it unless each clique has one place a job.",
    "  Match configurations to machines they may use (M′); skip it if that fails.",
    "  Match jobs to places at least cost (M″); position ℓ costs ℓ × length.",
    "  Keep it if it is the best so far.",
    "Return the best.",
)


def too_large_to_draw(instance: Instance) -> str | None:
    arrays = instance.arrays
    if arrays.b > MAX_CLIQUES or arrays.m > MAX_MACHINES or arrays.n > MAX_JOBS:
        return f"The picture holds {MAX_JOBS} jobs in {MAX_CLIQUES} cliques on {MAX_MACHINES} machines at most."
    return None


def _schedule(instance: Instance, step: Tried) -> Schedule:
    rows = sorted(
        (machine, -place, job)
        for machine, jobs in zip(step.machines, step.jobs, strict=True)
        for place, job in enumerate(jobs)
    )
    machine, _, job = np.array(rows).T
    return Schedule.from_sequence(instance, job, machine)


def _initials(names: Sequence[str]) -> list[str]:
    """One character a clique: its first letter or its last, if those differ, and else its number."""
    for end in (0, -1):
        letters = [name[end] for name in names]
        if len(set(letters)) == len(names) and all(
            letter.isascii() and letter.isalnum() for letter in letters
        ):
            return letters
    return [str(number) for number in range(1, len(names) + 1)]


class _Story:
    def __init__(self, instance: Instance, horizon: int) -> None:
        self.instance, self.arrays, self.paints = instance, instance.arrays, clique_paints(instance)
        self.configurations, self.names = all_configurations(self.arrays.b), InstanceNames(instance)
        self.a_row = 8 if self.arrays.b < 4 else 11
        self.catalogue = Area(
            0, 0, BESIDE_CODE, 24 + 24 * math.ceil(len(self.configurations) / self.a_row)
        )
        self.first = Area(0, self.catalogue.bottom + 6, 430, max(140, 26 + 23 * self.arrays.m))
        self.best_area = Area(
            0, self.first.bottom + 8, 430, 46 + max(90, LANE_HEIGHT * self.arrays.m)
        )
        height = max(self.best_area.bottom - self.first.y, 26 + LANE_HEIGHT * self.arrays.n)
        self.second = Area(460, self.first.y, BESIDE_CODE - 460, height)
        self.gantt = GanttScene(instance, self.names, self.best_area.inset(top=24), horizon)
        legend = "A configuration reads from the last job to the first. Faint edges are allowed; bold ones are matched."
        self.board = Storyboard(
            "Algorithm 3: configurations", BESIDE_CODE, self.second.bottom, CODE, legend
        )
        self.board.clash_means = "without a machine"
        self.board.parts = {"gantt": "^gantt|^Best", "matchings": ""}
        self.tile_width = BESIDE_CODE / self.a_row - 8
        self.chip_texts = list(instance.clique_names)
        if (
            self.names.cliques.widest() > self.tile_width / self.arrays.b - 3
        ):  # Then no tile has room for a name.
            self.chip_texts = _initials(instance.clique_names)
            pairs = zip(self.paints, self.chip_texts, instance.clique_names, strict=True)
            self.board.key = [
                KeyEntry(paint, f"{initial}: {name}") for paint, initial, name in pairs
            ]
        titles = {
            f"The {len(self.configurations)} configurations": self.catalogue,
            "The multiset, matched to machines (M′)": self.first,
            "Its places, matched to jobs (M″)": self.second,
            "Best so far": self.best_area,
        }
        self.board.put(
            {title: heading(area, title) for title, area in titles.items()} | self.gantt.axes()
        )
        self.best = "none"

    def _chips(
        self, key: str, configuration: Configuration, area: Area, styles: list[Style]
    ) -> Shapes:
        if not configuration:
            return {key: box(area, "empty", styles=[Style.GHOST, *styles])}
        width, shapes = area.width / self.arrays.b, Shapes()
        tip = " after ".join(self.instance.clique_names[clique] for clique in configuration)
        for place, clique in enumerate(configuration):
            chip = area._replace(x=area.x + place * width, width=width)
            shapes[f"{key}:{place}"] = box(
                chip,
                self.chip_texts[clique],
                self.paints[clique],
                tip=tip,
                styles=styles,
                unread=place > 0,
            )
        return shapes

    def draw(self, step: Tried) -> None:
        shapes: Shapes = {}
        for index, configuration in enumerate(self.configurations):
            row, column = divmod(index, self.a_row)
            tile = Area(1 + column * BESIDE_CODE / self.a_row, 24 + row * 24, self.tile_width, 20)
            shapes |= self._chips(
                f"all:{index}",
                configuration,
                tile,
                styles_where(lit=configuration in step.multiset),
            )
        self.board.redraw("multiset", shapes | self._machines(step) | self._places(step))

    def _machines(self, step: Tried) -> Shapes:
        area, allowed, shapes = (
            self.first.inset(top=24),
            eligible(self.arrays, step.multiset),
            Shapes(),
        )
        rows, height = (
            spread(self.arrays.m, area.y, area.bottom, 44),
            min(28, area.height / self.arrays.m - 3),
        )
        left = area.right - max(70, min(104, self.names.machines.widest() + 14))
        for row, (y, configuration) in enumerate(zip(rows, step.multiset, strict=True)):
            unmatched = bool(step.machines) and step.machines[row] < 0
            shapes[f"name:{row}"] = label(
                (0, y), f"C{row + 1}", anchor="start", styles=styles_where(alert=unmatched)
            )
            chips = Area(34, y - height / 2, CHIP_WIDTH * self.arrays.b, height)
            shapes[f"frame:{row}"] = box(chips, styles=[Style.GHOST], layer=1)
            shapes |= self._chips(
                f"multiset:{row}", configuration, chips, styles_where(clash=unmatched)
            )
            node = Area(left, y - height / 2, area.right - left, height)
            shapes[f"machine:{row}"] = box(node, self.names.machines[row], radius=14, unread=True)
            for machine in np.flatnonzero(allowed[row]).tolist() if step.machines else ():
                style = Style.STRONG if step.machines[row] == machine else Style.FAINT
                tip = f"C{row + 1} – {self.instance.machines[machine]}{', matched' * (style == Style.STRONG)}"
                shapes[f"fits:{row}:{machine}"] = line(
                    (chips.right, y), (left, rows[machine]), styles=[style], tip=tip
                )
        return shapes

    def _places(self, step: Tried) -> Shapes:
        area, arrays, shapes = self.second.inset(top=24), self.arrays, Shapes()
        places = sorted(
            (k, place, row) for row, one in enumerate(step.multiset) for place, k in enumerate(one)
        )
        jobs = sorted(range(arrays.n), key=lambda job: arrays.clique[job])
        rows = spread(arrays.n, area.y, area.bottom, 38)
        height, y_of, left = (
            min(26, area.height / arrays.n - 2),
            dict(zip(jobs, rows, strict=True)),
            area.right - 118,
        )
        for job, y in y_of.items():
            name, paint = self.names.jobs[job], self.paints[arrays.clique[job]]
            text = name, f" · {shown(arrays.real_time(arrays.shortest[job]))}"
            shapes[f"job:{job}"] = box(
                Area(left, y - height / 2, 116, height), text, paint, otherwise=name
            )
        for (clique, place, row), y in zip(places, rows, strict=False):
            node, text_of_place = (
                Area(area.x, y - height / 2, 88, height),
                f"C{row + 1}, ℓ = {place + 1}",
            )
            shapes[f"place:{row}:{place}"] = box(
                node,
                text_of_place,
                self.paints[clique],
                radius=13,
                tip=f"{text_of_place}: a place for {self.instance.clique_names[clique]}",
            )
            if step.jobs:
                job = step.jobs[row][place]
                points = (node.right, y), (left - 72, y_of[job]), (left, y_of[job])
                cost = f"{place + 1} × {shown(arrays.real_cost(arrays.shortest[job]))}"
                tip = f"{text_of_place} takes {self.instance.jobs[job].id}, for {cost}"
                shapes[f"takes:{row}:{place}"] = line(*points, styles=[Style.MEDIUM], tip=tip)
                shapes[f"costs:{job}"] = label(
                    (left - 5, y_of[job] - 9),
                    cost,
                    USUAL,
                    "end",
                    68,
                    styles=[Style.HALO],
                    unread=True,
                )
        return shapes

    def frame(self, caption: str, code_line: int, tally: Counter[Outcome]) -> None:
        facts = {
            "Tried": f"{tally['better'] + tally['no better']:,}",
            "No M′": f"{tally['no matching']:,}",
            "Best": self.best,
        }
        parts = {1: self.catalogue, 5: self.second, 6: self.second, 7: self.best_area}
        self.board.frame(caption, code_line, facts, Subject(parts.get(code_line, self.first)))

    def tried(self, step: Tried) -> None:
        self.draw(step)
        names, cost = self.instance.clique_names, shown(self.arrays.real_cost(step.cost or 0))
        if step.outcome == "wrong counts":
            places = Counter(clique for one in step.multiset for clique in one)
            clique, jobs = next(
                (k, size)
                for k, size in enumerate(self.arrays.clique_sizes.tolist())
                if places[k] != size
            )
            self.frame(
                f"Skipped: {names[clique]} has {counted(jobs, 'job')} but gets "
                f"{counted(places[clique], 'place')} here.",
                3,
                step.tally,
            )
        elif step.outcome == "no matching":
            left = listed(f"C{row + 1}" for row, machine in enumerate(step.machines) if machine < 0)
            why = (
                f"even a largest matching leaves {left} without a machine that its cliques may use"
            )
            self.frame(f"Skipped, in every order of its cliques: {why}.", 4, step.tally)
        elif step.outcome == "no better":
            self.frame(
                f"Both matchings exist, but the cheapest M″ costs {cost}, which does not beat {self.best}.",
                5,
                step.tally,
            )
        else:
            beaten, self.best = (
                f"which beats {self.best}" if self.best != "none" else "the first schedule found",
                cost,
            )
            self.board.redraw("best", self.gantt.schedule(_schedule(self.instance, step)))
            self.frame(
                f"M′ places every configuration, and the cheapest M″ costs {cost}, {beaten}.",
                6,
                step.tally,
            )


def configurations_story(instance: Instance, steps: Sequence[Step]) -> Storyboard:
    tried, end = [step for step in steps if isinstance(step, Tried)], steps[-1]
    assert isinstance(end, Exhausted)
    better = [step for step in tried if step.outcome == "better"]
    story = _Story(instance, max(int(_schedule(instance, step).end.max()) for step in better))
    total, arrays = multiset_count(instance.arrays), instance.arrays
    story.draw(Tried(better[0].multiset, "better", Counter()))
    made = f"With {instance.clique_count_text}, a machine has {len(story.configurations)} configurations"
    story.frame(
        f"{made}, and there are {total:,} multisets of {arrays.m} of them, such as this one.",
        1,
        Counter(),
    )
    for step in tried:
        story.tried(step)
    story.draw(better[-1])
    usable = end.tally["better"] + end.tally["no better"]
    skipped = (
        f"Of {total:,} multisets, {end.tally['wrong counts']:,} have wrong "
        f"counts and {end.tally['no matching']:,} no M′"
    )
    story.frame(
        f"{skipped}; this is the best of the other {usable:,}, so {story.best} is optimal.",
        7,
        end.tally,
    )
    if usable > sum(step.cost is not None for step in tried):
        story.board.legend += " The steps show every improvement, and a few examples of the rest."
    return story.board

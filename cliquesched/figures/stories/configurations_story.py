"""Algorithm 3 multiset by multiset: the configurations, both matchings and the best schedule so far."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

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
from cliquesched.drawing.storyboard import Area, Shapes, Storyboard, box, heading, label, line, spread
from cliquesched.drawing.theme import clique_paints
from cliquesched.figures.stories.gantt_scene import GanttScene
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Step
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted, listed

MOST_CLIQUES, MOST_MACHINES, MOST_JOBS = 4, 10, 24
WIDTH = 830
CODE = (
    "List the configurations: orders of cliques on a machine, last job first.",
    "For each multiset of m configurations:",
    "  Skip it unless each clique has one place a job.",
    "  Match configurations to machines they may use (M′); skip it if that fails.",
    "  Match jobs to places at least cost (M″); position ℓ costs ℓ × length.",
    "  Keep it if it is the best so far.",
    "Return the best.",
)


def too_large_to_draw(instance: Instance) -> str | None:
    arrays = instance.arrays
    if arrays.b > MOST_CLIQUES or arrays.m > MOST_MACHINES or arrays.n > MOST_JOBS:
        return f"The picture holds {MOST_JOBS} jobs in {MOST_CLIQUES} cliques on {MOST_MACHINES} machines at most."
    return None


def _schedule(instance: Instance, step: Tried) -> Schedule:
    rows = sorted(
        (machine, -place, job)
        for machine, jobs in zip(step.machines, step.jobs, strict=True)
        for place, job in enumerate(jobs)
    )
    machine, _, job = np.array(rows).T
    return Schedule.from_sequence(instance, job, machine)


class _Story:
    def __init__(self, instance: Instance, horizon: int) -> None:
        self.instance, self.arrays, self.paints = instance, instance.arrays, clique_paints(instance)
        self.configurations = all_configurations(self.arrays.b)
        self.a_row = 8 if self.arrays.b < 4 else 11
        self.catalogue = Area(0, 0, WIDTH, 26 + 27 * math.ceil(len(self.configurations) / self.a_row))
        self.first = Area(0, self.catalogue.bottom + 8, 440, max(190, 26 + 23 * self.arrays.m))
        best = Area(0, self.first.bottom + 10, 440, max(170, 46 + 15 * self.arrays.m))
        self.second = Area(480, self.first.y, WIDTH - 480, max(best.bottom - self.first.y, 26 + 17 * self.arrays.n))
        self.gantt = GanttScene(instance, best.inset(top=24), horizon)
        legend = "A configuration reads from the last job to the first. Faint edges are allowed; bold ones are matched."
        self.board = Storyboard("Algorithm 3: configurations", WIDTH, self.second.bottom, CODE, legend)
        titles = {
            f"The {len(self.configurations)} configurations": self.catalogue,
            "The multiset, matched to machines (M′)": self.first,
            "Its places, matched to jobs (M″)": self.second,
            "Best so far": best,
        }
        self.board.put({title: heading(area, title) for title, area in titles.items()} | self.gantt.axes())
        self.best = "none"

    def _chips(self, key: str, configuration: Configuration, area: Area, **more: Any) -> Shapes:
        if not configuration:
            return {key: box(area, "empty", size=12, cls=f"ghost {more.get('cls', '')}")}
        width, names = area.width / self.arrays.b, self.instance.clique_names
        tip = " after ".join(names[clique] for clique in configuration)
        return {
            f"{key}:{place}": box(
                area._replace(x=area.x + place * width, width=width), names[k], self.paints[k], 13, tip=tip, **more
            )
            for place, k in enumerate(configuration)
        }

    def draw(self, step: Tried) -> None:
        shapes: Shapes = {}
        cell = WIDTH / self.a_row
        for index, configuration in enumerate(self.configurations):
            area = Area(index % self.a_row * cell, 24 + index // self.a_row * 27, cell - 14, 21)
            shapes |= self._chips(
                f"all:{index}", configuration, area, cls="lit" if configuration in step.multiset else ""
            )
        area, allowed = self.first.inset(top=24), eligible(self.arrays, step.multiset)
        rows = spread(self.arrays.m, area.y, area.bottom, 44)
        height, right = min(28, area.height / self.arrays.m - 3), 34 + 52 * self.arrays.b
        for row, (y, configuration) in enumerate(zip(rows, step.multiset, strict=True)):
            unmatched = bool(step.machines) and step.machines[row] < 0
            shapes[f"name:{row}"] = label((0, y), f"C{row + 1}", 14, "start", cls="alert" if unmatched else "")
            chips = Area(34, y - height / 2, 52 * self.arrays.b, height)
            shapes[f"frame:{row}"] = box(chips, cls="ghost", z=1)
            shapes |= self._chips(f"multiset:{row}", configuration, chips, cls="clash" if unmatched else "")
            shapes[f"machine:{row}"] = box(
                Area(area.right - 74, y - height / 2, 70, height), self.instance.machines[row], radius=14
            )
            for machine in np.flatnonzero(allowed[row]).tolist() if step.machines else ():
                cls = "strong" if step.machines[row] == machine else "faint"
                shapes[f"fits:{row}:{machine}"] = line((right, y), (area.right - 74, rows[machine]), cls=cls)
        self.board.redraw("multiset", shapes | self._places(step))

    def _places(self, step: Tried) -> Shapes:
        area, arrays, shapes = self.second.inset(top=24), self.arrays, {}
        places = sorted((k, place, row) for row, one in enumerate(step.multiset) for place, k in enumerate(one))
        jobs = sorted(range(arrays.n), key=lambda job: arrays.clique[job])
        rows = spread(arrays.n, area.y, area.bottom, 38)
        height, y_of = min(26, area.height / arrays.n - 2), dict(zip(jobs, rows, strict=True))
        for job, y in y_of.items():
            text = f"{self.instance.jobs[job].id} · {shown(arrays.real_time(arrays.shortest[job]))}"
            shapes[f"job:{job}"] = box(
                Area(area.right - 96, y - height / 2, 94, height), text, self.paints[arrays.clique[job]], 13, tip=text
            )
        for (clique, place, row), y in zip(places, rows, strict=False):
            shapes[f"place:{row}:{place}"] = box(
                Area(area.x, y - height / 2, 84, height), f"C{row + 1}, ℓ = {place + 1}", self.paints[clique], 13, 13
            )
            if step.jobs:
                job = step.jobs[row][place]
                end = (area.right - 96, y_of[job])
                shapes[f"takes:{row}:{place}"] = line((area.x + 84, y), (end[0] - 70, end[1]), end, cls="medium")
                cost = f"{place + 1} × {shown(arrays.real_cost(arrays.shortest[job]))}"
                shapes[f"costs:{job}"] = label((end[0] - 6, end[1] - 8), cost, 12, "end", 64, cls="halo")
        return shapes

    def frame(self, caption: str, code_line: int, tally: Counter[Outcome]) -> None:
        facts = {
            "Tried": f"{tally['better'] + tally['no better']:,}",
            "No M′": f"{tally['no matching']:,}",
            "Best": self.best,
        }
        self.board.frame(caption, code_line, facts)

    def tried(self, step: Tried) -> None:
        self.draw(step)
        names, cost = self.instance.clique_names, shown(self.arrays.real_cost(step.cost or 0))
        if step.outcome == "wrong counts":
            places = Counter(clique for one in step.multiset for clique in one)
            clique, jobs = next(
                (k, size) for k, size in enumerate(self.arrays.clique_sizes.tolist()) if places[k] != size
            )
            self.frame(
                f"Skipped: {names[clique]} has {counted(jobs, 'job')} but gets "
                f"{counted(places[clique], 'place')} here.",
                3,
                step.tally,
            )
        elif step.outcome == "no matching":
            left = listed(f"C{row + 1}" for row, machine in enumerate(step.machines) if machine < 0)
            why = f"even a largest matching leaves {left} without a machine that its cliques may use"
            self.frame(f"Skipped, in every order of its cliques: {why}.", 4, step.tally)
        elif step.outcome == "no better":
            self.frame(
                f"Both matchings exist, but the cheapest M″ costs {cost}, which does not beat {self.best}.",
                5,
                step.tally,
            )
        else:
            beaten, self.best = f"which beats {self.best}" if self.best != "none" else "the first schedule found", cost
            self.board.redraw("best", self.gantt.schedule(_schedule(self.instance, step)))
            self.frame(f"M′ places every configuration, and the cheapest M″ costs {cost}, {beaten}.", 6, step.tally)


def configurations_story(instance: Instance, steps: Sequence[Step]) -> Storyboard:
    tried, end = [step for step in steps if isinstance(step, Tried)], steps[-1]
    assert isinstance(end, Exhausted)
    better = [step for step in tried if step.outcome == "better"]
    story = _Story(instance, max(int(_schedule(instance, step).end.max()) for step in better))
    total, arrays = multiset_count(instance.arrays), instance.arrays
    story.draw(Tried(better[0].multiset, "better", Counter()))
    made = f"With {instance.clique_count_text}, a machine has {len(story.configurations)} configurations"
    story.frame(f"{made}, and there are {total:,} multisets of {arrays.m} of them, such as this one.", 1, Counter())
    for step in tried:
        story.tried(step)
    story.draw(better[-1])
    usable = end.tally["better"] + end.tally["no better"]
    skipped = (
        f"Of {total:,} multisets, {end.tally['wrong counts']:,} have wrong "
        f"counts and {end.tally['no matching']:,} no M′"
    )
    story.frame(f"{skipped}; this is the best of the other {usable:,}, so {story.best} is optimal.", 7, end.tally)
    if usable > sum(step.cost is not None for step in tried):
        story.board.legend += " The steps show every improvement, and a few examples of the rest."
    return story.board

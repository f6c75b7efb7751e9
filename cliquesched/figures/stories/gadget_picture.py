"""The formula, the gadget and the Gantt chart under one schedule, linked by variable and by clause.

Jobs are coloured by length here and not by clique: the argument is about short and long jobs.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from cliquesched.drawing.storyboard import (
    Area,
    Point,
    Shapes,
    Storyboard,
    box,
    heading,
    label,
    line,
    linked,
    text_width,
)
from cliquesched.drawing.theme import NO_CLIQUE, Paint
from cliquesched.figures.stories import gadget_layout
from cliquesched.figures.stories.gadget_layout import Focus, GadgetLayout
from cliquesched.figures.stories.gantt_scene import GanttScene
from cliquesched.gadgets.gadget import Gadget
from cliquesched.model.formula import is_true
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule

WIDTH = 1075
SHORT, LONG, FORBIDDEN = Paint("#fbe3a1"), Paint("#4b4a9e"), Paint("#e5322d")
MOST_LANES = 30


def _edge_point(area: Area, towards: Point) -> Point:
    """Where the line from the area's centre towards a point leaves it."""
    (x, y), (dx, dy) = area.centre, (towards[0] - area.centre[0], towards[1] - area.centre[1])
    share = 1 / max(abs(dx) / (area.width / 2 + 2), abs(dy) / (area.height / 2 + 2), 1e-9)
    return x + share * dx, y + share * dy


class GadgetPicture:
    def __init__(self, gadget: Gadget, focus: Focus, title: str, flippable: bool = False) -> None:
        self.gadget, self.skeleton, self.flippable = gadget, gadget.skeleton, flippable
        self.layout, formula, times = GadgetLayout(gadget, focus), gadget.formula, gadget.times
        legend = (
            f"Light jobs are short (p₁ = {shown(times.p1)}), "
            f"dark ones long (p₂ = {shown(times.p2)}). A number is a ring or "
            "clause job j[·,number]. T and F are a pair of jobs: a true literal sends T to its clause, and keeps F. "
            "A red machine has two long jobs, or three jobs, and pays."
        )
        self.board = Storyboard(title, WIDTH, gadget_layout.HEIGHT + 2, legend=legend)
        self.board.picks = {f"variable:{v}": f"Variable {formula.variables[v]}" for v in self.layout.variables}
        self.board.picks |= {f"clause:{c}": f"Clause {self.skeleton.clause_names[c]}" for c in self.layout.clause}
        self.horizon = int(2 * times.p2 / gadget.instance.arrays.time_unit)
        self.has_dummies = len(gadget.instance.jobs) > len(self.skeleton.parts)
        if self.has_dummies:
            self.board.switches = {"dummies": ("Dummy jobs", False)}
        self.machine_tags: dict[int, list[str]] = defaultdict(list)
        self.job_tags: dict[int, list[str]] = {}
        for clause, machines in enumerate(self.skeleton.clause_machines):
            self.job_tags |= {job: [f"clause:{clause}"] for job in self.skeleton.clause_jobs[clause]}
            self.machine_tags |= {machine: [f"clause:{clause}"] for machine in machines}
        for variable, ring in enumerate(self.skeleton.rings):
            for place in ring:
                both = [f"variable:{variable}", *[f"clause:{place.clause}"] * (place.clause is not None)]
                self.job_tags |= {place.ring_job: both[:1], place.true_job: both, place.false_job: both}
                self.machine_tags[place.machine] = both
                self.machine_tags[place.partner].append(both[0])

    def draw(self, schedule: Schedule, values: Sequence[bool] | None, only: Collection[int] | None = None) -> None:
        """Without `values`, nothing tells the assignment. `only` names the machines to draw."""
        machines = self.layout.machine.keys() if only is None else self.layout.machine.keys() & only
        rows = {machine: schedule.job[schedule.machine == machine].tolist() for machine in machines}
        failed = None if values is None else self.gadget.failed_clauses(values)
        shapes = self._formula(failed) | self._links(set(machines))
        for clause, area in self.layout.clause.items():
            if not rows.keys().isdisjoint(self.skeleton.clause_machines[clause]):
                shapes[f"clause:{clause}"] = self._clause_box(clause, area, failed, named=True)
        for variable, centre in self.layout.centre.items():
            ring = self.skeleton.rings[variable]
            if any(place.machine in rows for place in ring):
                mixed = len({schedule.machine_of[place.ring_job] == place.machine for place in ring}) > 1
                shapes[f"variable:{variable}"] = self._variable_box(
                    variable, centre, "?" if mixed or values is None else str(values[variable]).lower()
                )
        for machine, jobs in rows.items():
            shapes |= self._machine(machine, [job for job in jobs if job < len(self.skeleton.parts)])
        self.board.redraw("gadget", shapes | self._gantt(schedule, rows))

    def _paint(self, job: int, machine: int) -> Paint:
        if job >= len(self.skeleton.parts):
            return Paint(NO_CLIQUE)
        arrays, times = self.gadget.instance.arrays, self.gadget.times
        return {times.p1: SHORT, times.p2: LONG}.get(arrays.real_time(arrays.times[job, machine]), FORBIDDEN)

    def _letter(self, job: int) -> str:
        if job >= len(self.skeleton.parts):
            return ""
        part = self.skeleton.parts[job]
        return part.role if part.role in "TF" else str(part.place)

    def _clause_box(self, clause: int, area: Area, failed: list[int] | None, named: bool) -> dict[str, Any]:
        formula = self.gadget.formula
        name, literals = self.skeleton.clause_names[clause], formula.clauses[clause]
        wanted = self.gadget.reduction.source.true_literals_wanted(formula, clause)
        mark, cls = ("", "") if failed is None else ("✗", "fails") if clause in failed else ("✓", "holds")
        body = (
            f"{wanted} of {', '.join(map(formula.literal_text, literals))}" if wanted else formula.clause_text(literals)
        )
        text = f"{mark} {name}: {body}" if named else f"({body})"
        tip = f"{mark} {name}: {body}"
        if text_width(text, 11) > area.width - 3:
            text = f"{mark} {name}"
        tags = [f"clause:{clause}", *(f"variable:{abs(literal) - 1}" for literal in literals)]
        return box(area, text, size=14, radius=5, tip=tip, cls=cls, **linked(*tags))

    def _formula(self, failed: list[int] | None) -> Shapes:
        """The clauses in a line, as many as fit, those in the picture first."""
        formula, shapes = self.gadget.formula, {}
        order = list(dict.fromkeys([*self.layout.clause, *(failed or ()), *range(len(formula.clauses))]))
        widths, room = {}, WIDTH - 90.0
        for clause in order:
            width = text_width(formula.clause_text(formula.clauses[clause]), 14) + 30
            if (room := room - width - 16) < 0:
                break
            widths[clause] = width
        x = 0.0
        for clause in sorted(widths):
            if x:
                shapes[f"and:{clause}"] = label((x - 8, 12), "∧", 14)
            shapes[f"formula:{clause}"] = self._clause_box(clause, Area(x, 0, widths[clause], 24), failed, named=False)
            x += widths[clause] + 16
        if len(widths) < len(order):
            shapes["and:more"] = label((x - 12, 12), f"∧ {len(order) - len(widths):,} more", 14, "start")
        return shapes

    def _variable_box(self, variable: int, centre: Point, value: str) -> dict[str, Any]:
        parts = linked(f"variable:{variable}")
        if self.flippable:
            parts |= {"pick": f"flip:{variable}", "tip": "Click to flip"}
        text = f"{self.gadget.formula.variables[variable]} = {value}"
        return box(
            Area.around(centre, max(74, min(100, text_width(text, 15) + 12)), 28),
            text,
            size=15,
            radius=14,
            cls="lit",
            z=3,
            **parts,
        )

    def _links(self, machines: set[int]) -> Shapes:
        areas, shapes = self.layout.machine, {}
        for variable in self.layout.variables:
            for place in self.skeleton.rings[variable]:
                following = self.skeleton.parts[place.ring_job].machines[1]
                for job, other, cls in ((place.ring_job, following, "medium"), (place.true_job, place.partner, "link")):
                    if {place.machine, other} <= machines:
                        tail, head = areas[place.machine], areas[other]
                        ends = [_edge_point(tail, head.centre), _edge_point(head, tail.centre)]
                        if job == place.ring_job and len(self.skeleton.rings[variable]) == 2:  # There and back.
                            ends = [(x, y + (7 if tail.x > head.x else -7)) for x, y in ends]
                        shapes[f"link:{job}"] = line(
                            *ends, arrow=job == place.ring_job, cls=cls, tags=self.job_tags[job]
                        )
        return shapes

    def _machine(self, machine: int, jobs: list[int]) -> Shapes:
        area, instance = self.layout.machine[machine], self.gadget.instance
        paints, name = [self._paint(job, machine) for job in jobs], instance.machines[machine]
        pays = len(jobs) > 2 or (len(jobs) == 2 and paints[0] != SHORT)
        link, roomy = linked(*self.machine_tags[machine]), area.height > 30
        shapes = {f"machine:{machine}": box(area, radius=5, tip=name, cls="clash" * pays, **link)}
        if roomy:
            shapes[f"machine:{machine}:name"] = label(
                (area.centre[0], area.y + 9), name, 11, width=area.width + 2, **link
            )
        inner = area.inset(3, 18 if roomy else 3, 3, 3)
        shares = [2 if paint == SHORT else 3 for paint in paints]
        unit, x = inner.width / max(6, sum(shares)), inner.x
        for job, paint, share in zip(jobs, paints, shares, strict=True):
            tip = f"{instance.jobs[job].id} of clique {instance.jobs[job].clique}"
            token = inner._replace(x=x, width=unit * share)
            shapes[f"job:{job}"] = box(
                token, self._letter(job), paint, 12, 2, tip=tip, z=4, **linked(*self.job_tags[job])
            )
            x += unit * share
        return shapes

    def _gantt(self, schedule: Schedule, rows: dict[int, list[int]]) -> Shapes:
        instance, shapes = self.gadget.instance, {}
        left, core = gadget_layout.WIDTH + 14, len(self.skeleton.parts)
        width, real = (WIDTH - left) / 2, schedule.job < core
        loads = np.zeros(instance.arrays.m, dtype=object)
        np.add.at(loads, schedule.machine[real], (schedule.end - schedule.start)[real])
        folded = self.horizon = max(self.horizon, int(loads.max()))
        views = {"!dummies": folded, "dummies": int(schedule.end.max())} if self.has_dummies else {"": folded}
        columns = {"Gantt: ring machines": self.layout.ring_machines, "Other machines": self.layout.other_machines}
        for column, (title, all_machines) in enumerate(columns.items()):
            area, machines = (
                Area(left + column * width, gadget_layout.TOP, width, gadget_layout.HEIGHT - gadget_layout.TOP),
                all_machines[:MOST_LANES],
            )
            shapes[title] = heading(
                area, title if machines == all_machines else f"First {MOST_LANES} of {len(all_machines)}"
            )
            for when, horizon in views.items():
                scene = GanttScene(instance, area.inset(top=22), horizon, machines, key=f"gantt{column}{when}")
                drawn = scene.axes()
                for machine in rows.keys() & machines:

                    def decorate(job: int, machine: int = machine) -> dict[str, Any]:
                        look = {"paint": self._paint(job, machine), "text": self._letter(job)}
                        return linked(*self.job_tags.get(job, ["dummy"])) | look

                    drawn |= scene.bars(
                        machine, [job for job in rows[machine] if job < core or when == "dummies"], decorate
                    )
                if when == "!dummies":  # Without the dummies, the axis would not tell real times.
                    drawn = {key: shape for key, shape in drawn.items() if ":tick:" not in key and ":grid:" not in key}
                    drawn[f"folded{column}"] = label(
                        (area.centre[0], area.bottom - 8), "dummies folded away", 12, cls="soft"
                    )
                shapes |= {key: shape | {"when": when} if when else shape for key, shape in drawn.items()}
        return shapes

    def facts(self, schedule: Schedule, values: Sequence[bool]) -> dict[str, str]:
        total = len(self.gadget.formula.clauses)
        satisfied = f"{total - len(self.gadget.failed_clauses(values))} / {total}"
        return {"Clauses": satisfied, "Cost": shown(schedule.cost), "Target": shown(self.gadget.target)}


def verdict(gadget: Gadget, schedule: Schedule, values: Sequence[bool]) -> str:
    """One sentence on what a truth assignment's schedule costs, and why."""
    failed, names = gadget.failed_clauses(values), gadget.skeleton.clause_names
    if not failed:
        return "Every clause holds, so no machine has two long jobs, and the cost meets the target."
    tally = [
        (
            clause,
            sum(is_true(literal, values) for literal in gadget.formula.clauses[clause]),
            gadget.reduction.source.true_literals_wanted(gadget.formula, clause),
        )
        for clause in failed
    ]
    # In 3SAT* half of all literals are true, so if one clause has too many, another has too few.
    first, count, wanted = next(entry for entry in tally if entry[1] < (entry[2] or 1))
    why = f"{names[first]} has {count or 'no'} true literal{'s' * (count > 1)}" + (
        f" where it needs {wanted}" if wanted else ""
    )
    others = f" ({len(failed) - 1} more {'fails' if len(failed) == 2 else 'fail'})" * (len(failed) > 1)
    return (
        f"{why}{others}: a machine is left with two long jobs, "
        f"and the cost is {shown(schedule.cost - gadget.target)} over the target."
    )


def gadget_picture(gadget: Gadget, focus: Focus, values: Sequence[bool]) -> Storyboard:
    picture, schedule = GadgetPicture(gadget, focus, "Gadget", flippable=True), gadget.to_schedule(values)
    picture.draw(schedule, values)
    return picture.board.frame(verdict(gadget, schedule, values), facts=picture.facts(schedule, values))

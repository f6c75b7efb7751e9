"""The formula, the gadget and the Gantt chart under one schedule, linked by variable and by clause.

Jobs are coloured by length here and not by clique: the argument is about short and long jobs.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from cliquesched.drawing.geometry import Area, Point
from cliquesched.drawing.shapes import (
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
from cliquesched.drawing.storyboard import WIDE, KeyEntry, Storyboard, Subject, Switch
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import InstanceNames, NameList, Text
from cliquesched.drawing.theme import ALERT, NO_CLIQUE, Paint, nth_paint
from cliquesched.figures.stories.gadgets import ring_layout
from cliquesched.figures.stories.gadgets.gadget_formula import (
    clause_box,
    formula_line,
    typeset_name,
    variable_box,
)
from cliquesched.figures.stories.gadgets.gadget_overview import LONG, SHORT
from cliquesched.figures.stories.gadgets.ring_layout import RingLayout
from cliquesched.figures.stories.gantt_scene import GanttScene, clique_key
from cliquesched.figures.stories.story import Focus
from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.model.formula import is_true
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted

FORBIDDEN = Paint(ALERT, "x")
MAX_LANES = 24
JOBS_LEGEND = "A number is a ring or clause job. T and F are a pair of jobs: a true literal sends T to its clause, and keeps F."
LEGEND = (
    f"{JOBS_LEGEND} A machine with a dashed outline has two long jobs, or three jobs, and pays."
)


def _edge_point(area: Area, towards: Point) -> Point:
    """Where the line from the area's centre towards a point leaves it."""
    (x, y), (dx, dy) = area.centre, (towards[0] - area.centre[0], towards[1] - area.centre[1])
    share = 1 / max(abs(dx) / (area.width / 2 + 2), abs(dy) / (area.height / 2 + 2), 1e-9)
    return x + share * dx, y + share * dy


def _job_look(gadget: RingGadget, job: int, machine: int) -> tuple[str, Paint]:
    if job >= len(gadget.skeleton.parts):
        return "", Paint(NO_CLIQUE)
    arrays, times, part = gadget.instance.arrays, gadget.times, gadget.skeleton.parts[job]
    paint = {times.p1: SHORT, times.p2: LONG}.get(
        arrays.real_time(arrays.times[job, machine]), FORBIDDEN
    )
    return part.role if part.role in "TF" else str(part.place), paint


def _job_tip(gadget: RingGadget, job: int) -> str:
    about = gadget.instance.jobs[job]
    return f"{typeset_name(about.id)} of clique {typeset_name(about.clique or '')}"


class _RingGantt(GanttScene):
    gadget: RingGadget

    def look_of(self, job: int, machine: int) -> tuple[Text, Paint]:
        return _job_look(self.gadget, job, machine)

    def tip_name(self, job: int) -> str:
        return _job_tip(self.gadget, job)


def length_key(gadget: RingGadget) -> list[KeyEntry]:
    times = gadget.times
    return [
        KeyEntry(SHORT, f"short, p₁ = {shown(times.p1)}"),
        KeyEntry(LONG, f"long, p₂ = {shown(times.p2)}"),
    ]


class RingPicture:
    def __init__(
        self, gadget: RingGadget, focus: Focus | None, title: str, flippable: bool = False
    ) -> None:
        self.gadget, self.skeleton, self.flippable = gadget, gadget.skeleton, flippable
        self.layout, formula, times = RingLayout(gadget, focus), gadget.formula, gadget.times
        self.names, self.variable_names = (
            InstanceNames(gadget.instance),
            NameList(formula.variables),
        )
        self.board = Storyboard(
            title, WIDE, ring_layout.HEIGHT + 2, legend=LEGEND, key=length_key(gadget)
        )
        self.board.clash_means = "pays"
        self.board.parts = {
            "gantt": "^([gG]antt|Other machines)",
            "formula": "^(formula|and)",
            "gadget": "",
        }
        self.board.picks = {
            Pick("variable", v): f"Variable {formula.variables[v]}" for v in self.layout.variables
        }
        self.board.picks |= {
            Pick("clause", c): f"Clause {self.skeleton.clause_names[c]}" for c in self.layout.clause
        }
        self.horizon = int(2 * times.p2 / gadget.instance.arrays.time_unit)
        self.has_dummies = len(gadget.instance.jobs) > len(self.skeleton.parts)
        if self.has_dummies:
            self.board.switches = {"dummies": Switch("Dummy jobs", False)}
        if gadget.instance.arrays.b == 2:
            self.board.switches = {"cliques": Switch("Colour by clique", False)}
            self.board.key = [*self.board.key, *clique_key(gadget.instance)]
        self.machine_tags: dict[int, list[Pick]] = defaultdict(list)
        self.job_tags: dict[int, list[Pick]] = {}
        for clause, machines in enumerate(self.skeleton.clause_machines):
            self.job_tags |= {
                job: [Pick("clause", clause)] for job in self.skeleton.clause_jobs[clause]
            }
            self.machine_tags |= {machine: [Pick("clause", clause)] for machine in machines}
        for variable, ring in enumerate(self.skeleton.rings):
            own = Pick("variable", variable)
            for place in ring:
                both = [own] if place.clause is None else [own, Pick("clause", place.clause)]
                self.job_tags |= {
                    place.ring_job: [own],
                    place.true_job: both,
                    place.false_job: both,
                }
                self.machine_tags[place.machine] = both
                self.machine_tags[place.partner].append(own)

    def draw(self, schedule: Schedule, values: Sequence[bool] | None) -> None:
        """Without `values`, nothing tells the assignment."""
        failed = None if values is None else self.gadget.failed_clauses(values)
        shapes = formula_line(self.gadget, list(self.layout.clause), failed, WIDE) | self._gantt(
            schedule
        )
        self.board.redraw(
            "gadget", shapes | self._construction(schedule, values, self.layout.machine.keys())
        )

    def draw_only(
        self,
        layout: RingLayout,
        machines: Collection[int],
        schedule: Schedule,
        values: Sequence[bool],
    ) -> Subject:
        """These machines of another layout, with nothing beside them, to be shown large."""
        usual, self.layout = self.layout, layout
        shapes = self._construction(schedule, values, layout.machine.keys() & machines)
        self.layout = usual
        self.board.redraw("gadget", shapes)
        return Subject(Area.holding(shape.bounds for shape in shapes.values()), enlarge=True)

    def _construction(
        self, schedule: Schedule, values: Sequence[bool] | None, machines: Collection[int]
    ) -> Shapes:
        failed = None if values is None else self.gadget.failed_clauses(values)
        shapes, drawn = self._links(set(machines)), set(machines)
        for clause, area in self.layout.clause.items():
            if not drawn.isdisjoint(self.skeleton.clause_machines[clause]):
                shapes[f"clause:{clause}"] = clause_box(self.gadget, clause, area, failed)
        for variable, centre in self.layout.centre.items():
            ring = self.skeleton.rings[variable]
            if any(place.machine in drawn for place in ring):
                mixed = (
                    len({schedule.machine_of[place.ring_job] == place.machine for place in ring})
                    > 1
                )
                value = "?" if mixed or values is None else str(values[variable]).lower()
                shapes[f"variable:{variable}"] = variable_box(
                    variable, self.variable_names, centre, value, self.flippable
                )
        for machine in machines:
            shapes |= self._machine(
                machine, self._jobs_on(schedule, machine, with_dummies=False), values is not None
            )
        return shapes

    def _jobs_on(self, schedule: Schedule, machine: int, with_dummies: bool) -> list[int]:
        jobs = schedule.job[schedule.machine == machine].tolist()
        return jobs if with_dummies else [job for job in jobs if job < len(self.skeleton.parts)]

    def _links(self, machines: set[int]) -> Shapes:
        areas, shapes = self.layout.machine, Shapes()
        for variable in self.layout.variables:
            for place in self.skeleton.rings[variable]:
                following = self.skeleton.parts[place.ring_job].machines[1]
                for job, other in ((place.ring_job, following), (place.true_job, place.partner)):
                    if {place.machine, other} <= machines:
                        tail, head, in_ring = (
                            areas[place.machine],
                            areas[other],
                            job == place.ring_job,
                        )
                        ends = [_edge_point(tail, head.centre), _edge_point(head, tail.centre)]
                        if in_ring and len(self.skeleton.rings[variable]) == 2:  # There and back.
                            ends = [(x, y + (7 if tail.x > head.x else -7)) for x, y in ends]
                        style = Style.MEDIUM if in_ring else Style.LINK
                        one, two = (
                            typeset_name(self.gadget.instance.machines[at])
                            for at in (place.machine, other)
                        )
                        tip = (
                            f"{one} → {two}, along the ring"
                            if in_ring
                            else f"{one} and {two} share a pair of jobs"
                        )
                        shapes[f"link:{job}"] = line(
                            *ends, arrow=in_ring, styles=[style], tags=self.job_tags[job], tip=tip
                        )
        return shapes

    def _machine(self, machine: int, jobs: list[int], marks_paying: bool) -> Shapes:
        area, looks = (
            self.layout.machine[machine],
            [_job_look(self.gadget, job, machine) for job in jobs],
        )
        pays = len(jobs) > 2 or (len(jobs) == 2 and looks[0][1] != SHORT)
        link, roomy = linked(*self.machine_tags[machine]), area.height > 36
        details = link | {
            "tip": typeset_name(self.gadget.instance.machines[machine]),
            "styles": styles_where(clash=pays and marks_paying),
        }
        shapes: Shapes = {f"machine:{machine}": box(area, radius=5, **details)}
        if roomy:
            at, name = (area.centre[0], area.y + 11), self.names.machines[machine]
            shapes[f"machine:{machine}:name"] = label(
                at, name, room=area.width - 1, **link | {"unread": True}
            )
        inner = area.inset(3, 21 if roomy else 3, 3, 3)
        shares = [2 if paint == SHORT else 3 for _, paint in looks]
        unit, x = inner.width / max(6, sum(shares)), inner.x
        for job, (letter, paint), share in zip(jobs, looks, shares, strict=True):
            details = linked(*self.job_tags[job]) | {"tip": _job_tip(self.gadget, job), "layer": 4}
            own = inner._replace(x=x, width=unit * share)
            if "cliques" in self.board.switches:
                clique, details["when"] = (
                    self.gadget.instance.jobs[job].clique or "",
                    [When("cliques")],
                )
                by_clique = nth_paint(int(self.gadget.instance.arrays.clique[job]))
                shapes[f"job:{job}:clique"] = box(
                    own, clique, by_clique, radius=2, otherwise=clique[-1], **details
                )
                details["when"] = [When("cliques", False)]
            shapes[f"job:{job}"] = box(own, letter, paint, radius=2, **details)
            x += unit * share
        return shapes

    def _gantt(self, schedule: Schedule) -> Shapes:
        left, shapes = ring_layout.WIDTH + 10, Shapes()
        width, real = (WIDE - left) / 2, schedule.job < len(self.skeleton.parts)
        loads = np.zeros(self.gadget.instance.arrays.m, dtype=object)
        np.add.at(loads, schedule.machine[real], (schedule.end - schedule.start)[real])
        self.horizon = max(self.horizon, int(loads.max()))
        columns = {
            "Gantt: ring machines": self.layout.ring_machines,
            "Other machines": self.layout.other_machines,
        }
        for column, (title, machines) in enumerate(columns.items()):
            area = Area(
                left + column * width, ring_layout.TOP, width, ring_layout.HEIGHT - ring_layout.TOP
            )
            shapes[title] = heading(
                area,
                title if len(machines) <= MAX_LANES else f"First {MAX_LANES} of {len(machines)}",
            )
            lanes, area = machines[:MAX_LANES], area.inset(top=22)
            if not self.has_dummies:
                shapes |= self._lanes(
                    f"gantt{column}", area, lanes, schedule, self.horizon, with_dummies=True
                )
                continue
            whole = self._lanes(
                f"gantt{column}-whole",
                area,
                lanes,
                schedule,
                int(schedule.end.max()),
                with_dummies=True,
            )
            folded = self._lanes(
                f"gantt{column}-folded", area, lanes, schedule, self.horizon, with_dummies=False
            )
            shapes |= {key: replace(shape, when=[When("dummies")]) for key, shape in whole.items()}
            shapes |= {
                key: replace(shape, when=[When("dummies", False)]) for key, shape in folded.items()
            }
        return shapes

    def _lanes(
        self,
        key: str,
        area: Area,
        machines: Sequence[int],
        schedule: Schedule,
        horizon: int,
        with_dummies: bool,
    ) -> Shapes:
        scene = _RingGantt(self.gadget.instance, self.names, area, horizon, machines, key)
        scene.gadget = self.gadget
        shapes = scene.axes() if with_dummies else scene.lane_names()
        if not with_dummies:  # Without them, an axis would not tell real times.
            shapes[f"{key}:note"] = label(
                (area.centre[0], area.bottom - 9), "dummies folded away", styles=[Style.SOFT]
            )
        for machine in machines:
            jobs = self._jobs_on(schedule, machine, with_dummies)
            shapes |= scene.bars(
                machine, jobs, lambda job: linked(*self.job_tags.get(job, [Pick("dummy")]))
            )
        return shapes


def ring_verdict(gadget: RingGadget, schedule: Schedule, values: Sequence[bool]) -> str:
    """One sentence on what a truth assignment's schedule costs, and why."""
    failed, formula = gadget.failed_clauses(values), gadget.formula
    if not failed:
        return "Every clause holds, so no machine has two long jobs, and the cost meets the target."
    # In 3SAT* half of all literals are true, so if one clause has too many, another has too few.
    for clause in failed:
        count = sum(is_true(literal, values) for literal in formula.clauses[clause])
        wanted = gadget.reduction.source.true_literals_wanted(formula, clause)
        if count < (wanted or 1):
            break
    why = f"{gadget.skeleton.clause_names[clause]} has {counted(count, 'true literal') if count else 'no true literal'}"
    if wanted:
        why += f" where it needs {wanted}"
    if len(failed) > 1:
        why += f" ({len(failed) - 1} more {'fails' if len(failed) == 2 else 'fail'})"
    excess = shown(schedule.cost - gadget.target)
    return f"{why}: a machine is left with two long jobs, and the cost is {excess} over the target."

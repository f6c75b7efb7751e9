"""The uniform gadget under one schedule: the formula, the rings of cliques, the slots in bands, the Gantt chart."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

from cliquesched.drawing.geometry import Area, Point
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
from cliquesched.drawing.storyboard import WIDE, Storyboard, Subject, Switch
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import InstanceNames, NameList, Text
from cliquesched.drawing.theme import MAX_BARS, Paint, clique_paints
from cliquesched.figures.stories.gadgets.gadget_formula import (
    clause_box,
    formula_line,
    variable_box,
)
from cliquesched.figures.stories.gadgets.slots_layout import (
    POSITIONS_HEIGHT,
    TITLE_HEIGHT,
    Card,
    SlotsLayout,
)
from cliquesched.figures.stories.gantt_scene import GanttScene
from cliquesched.figures.stories.story import Focus
from cliquesched.gadgets.uniform import M1, M2, M3, Band, RingClique, UniformGadget
from cliquesched.model.checker import clashing_jobs
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import OURS, counted

GANTT_HEIGHT = 108
LEGEND = (
    "A slot shows length × price; a frame is a band; a dashed outline is astray or a clash. In a ring, "
    f"a bold cell holds the literal, and an arrow points at who gets m2. This reduction is {OURS}."
)
WITH_FILLERS, WITHOUT_FILLERS = [When("fillers")], [When("fillers", False)]


class _SlotsGantt(GanttScene):
    picture: "SlotsPicture"

    def look_of(self, job: int, machine: int) -> tuple[Text, Paint]:
        return self.picture.job_texts.get(job, ""), self.paints[self.instance.arrays.clique[job]]


class SlotsPicture:
    def __init__(
        self, gadget: UniformGadget, focus: Focus | None, title: str, flippable: bool = False
    ) -> None:
        self.gadget, self.bands, self.flippable = gadget, gadget.bands, flippable
        self.layout, self.variable_names = (
            SlotsLayout(gadget, focus),
            NameList(gadget.formula.variables),
        )
        self.paints = clique_paints(gadget.instance)
        self.board = Storyboard(
            title,
            self.layout.width,
            self.layout.bottom + 6 + GANTT_HEIGHT,
            legend=LEGEND,
            window_width=WIDE,
        )
        self.board.parts = {
            "gantt": "^gantt",
            "formula": "^(formula|and)",
            "slots": "^(slot|position|band|job|row|dearer):",
            "gadget": "",
        }
        self.board.clash_means = "astray or in a clash"
        self.board.switches["fillers"] = Switch("Fillers", False)
        self.board.picks = {
            Pick("variable", v): f"Variable {gadget.formula.variables[v]}"
            for v in self.layout.variables
        }
        self.board.picks |= {
            Pick("clause", c): f"Clause {gadget.clause_names[c]}" for c in self.layout.clauses
        }
        self.is_filler = {
            job for band in self.bands.all if band.role == "filler" for job in band.slots
        }
        self.job_texts: dict[int, Text] = {}
        self.job_tags: dict[int, list[Pick]] = {}
        for clause, band in enumerate(self.bands.clauses):
            self.job_tags |= {job: [Pick("clause", clause)] for job in band.slots}
        for variable, ring in enumerate(self.bands.rings):
            for place, clique in enumerate(ring):
                self._name_jobs(variable, place, clique)

    def _name_jobs(self, variable: int, place: int, clique: RingClique) -> None:
        for job in (clique.onward_job, clique.backward_job):
            self.job_texts[job], self.job_tags[job] = f"K{place + 1}", [Pick("variable", variable)]
        if clique.literal_job is not None:
            self.job_texts[clique.literal_job] = (
                "¬" if place % 2 else "",
                self.variable_names[variable],
            )
            self.job_tags[clique.literal_job].append(Pick("variable", variable))

    def _paint(self, job: int) -> Paint:
        return self.paints[self.gadget.instance.arrays.clique[job]]

    def draw(self, schedule: Schedule, values: Sequence[bool] | None) -> None:
        """Without `values`, nothing tells the assignment. The schedule may be one for equal speeds."""
        failed = None if values is None else self.gadget.failed_clauses(values)
        shapes = formula_line(self.gadget, list(self.layout.clauses), failed, WIDE) | self._gantt(
            schedule
        )
        shapes |= self._machine_names(self.layout.row_starts) | self._cards(schedule, values)
        self.board.redraw("gadget", shapes)

    def draw_only(
        self, cards: Sequence[Card], schedule: Schedule, values: Sequence[bool]
    ) -> Subject:
        """With nothing beside them, to be shown large."""
        shapes = self._machine_names(cards)
        for key, shape in self._cards(schedule, values).items():
            x, y = shape.bounds.centre
            if any(
                card.area.x < x < card.area.right and card.area.y < y < card.area.bottom
                for card in cards
            ):
                shapes[key] = shape
        self.board.redraw("gadget", shapes)
        return Subject(
            Area.holding(shape.bounds for shape in shapes.values()), enlarge=len(cards) == 1
        )

    def draw_prices(self) -> None:
        shapes = self._machine_names(self.layout.row_starts) | self._slots(with_bands=False)
        for slot, area in self.layout.slot.items():
            following = self.layout.slot.get(slot + 1)
            if following and following.x >= area.x:
                (x, y), (next_x, next_y) = area.centre, following.centre
                side = area.width / 2 - 9
                ends = (
                    [(x, y + 12), (x, next_y - 12)]
                    if x == next_x
                    else [(x + side, y), (next_x - side, next_y)]
                )
                tip = f"After price {self.bands.price(slot)} comes {self.bands.price(slot + 1)}"
                shapes[f"dearer:{slot}"] = line(*ends, arrow=True, styles=[Style.MEDIUM], tip=tip)
        self.board.redraw("gadget", shapes)

    def _cards(self, schedule: Schedule, values: Sequence[bool] | None) -> Shapes:
        failed = None if values is None else self.gadget.failed_clauses(values)
        shapes = self._slots(with_bands=True) | self._jobs(schedule)
        for variable in self.layout.variables:
            shapes |= self._ring(
                variable, schedule, "?" if values is None else str(values[variable]).lower()
            )
        for clause in self.layout.clauses:
            shapes |= self._clause(clause, schedule, failed)
        return shapes

    def _machine_names(self, cards: Sequence[Card]) -> Shapes:
        """To the left of each card that has room for them."""
        shapes: Shapes = {}
        for card in cards:
            is_crowded = any(
                other.area.y == card.area.y and 0 < card.area.x - other.area.right < 40
                for other in cards
            )
            for machine in () if is_crowded else (M1, M2, M3):
                at = card.area.x - 8, self.layout.slot[card.slots[machine]].centre[1]
                shapes[f"row:{card.part}:{machine}"] = label(at, f"m{machine + 1}", anchor="end")
        return shapes

    def _slots(self, with_bands: bool) -> Shapes:
        """Without bands, each slot shows its price."""
        shapes: Shapes = {}
        for slot, area in self.layout.slot.items():
            price = "" if with_bands else str(self.bands.price(slot))
            shapes[f"slot:{slot}"] = box(
                area.grown(-3 if with_bands else -9),
                price,
                styles=styles_where(ghost=with_bands),
                layer=1,
            )
            if slot % 3 == M1:
                at = area.centre[0], area.y - POSITIONS_HEIGHT / 2
                shapes[f"position:{slot}"] = label(
                    at, f"ℓ = {slot // 3 + 1}", room=area.width, styles=[Style.SOFT], unread=True
                )
        for band in self.bands.all if with_bands else ():
            if band.role != "filler" and band.slots[0] in self.layout.slot:
                first, last = (
                    f"ℓ = {slot // 3 + 1} on m{slot % 3 + 1}"
                    for slot in (band.slots[0], band.slots[-1])
                )
                tip = f"A {band.role}'s band, from {first} to {last}"
                shapes[f"band:{band.slots[0]}"] = line(
                    *self._outline(band), styles=[Style.MEDIUM], tip=tip
                )
        return shapes

    def _outline(self, band: Band) -> list[Point]:
        first, last = (self.layout.slot[slot].grown(-1) for slot in (band.slots[0], band.slots[-1]))
        if first.x == last.x:
            corners = [(first.x, first.y), (last.right, first.y)]
        else:  # A clause's band, which starts on m3.
            second = self.layout.slot[band.slots[1]].grown(-1)
            corners = [
                (first.x, first.y),
                (second.x, first.y),
                (second.x, second.y),
                (last.right, second.y),
            ]
        return [*corners, (last.right, last.bottom), (first.x, last.bottom), corners[0]]

    def _jobs(self, schedule: Schedule) -> Shapes:
        lengths, clashing, shapes = self.bands.lengths, clashing_jobs(schedule), Shapes()
        are_equal = schedule.instance.speeds is None
        slots = 3 * (schedule.waiting_weight - 1) + schedule.machine
        for job, slot in zip(schedule.job.tolist(), slots.tolist(), strict=True):
            if slot >= len(lengths):
                where = f" is in a dearer slot, ℓ = {slot // 3 + 1} on m{slot % 3 + 1}"
                at, text = (
                    (WIDE, self.layout.bottom + 15),
                    (self.gadget.instance.jobs[job].id, where),
                )
                shapes["beyond"] = label(
                    at,
                    text,
                    anchor="end",
                    room=WIDE / 2,
                    otherwise=f"A job{where}",
                    styles=[Style.ALERT],
                )
            if slot not in self.layout.slot:
                continue
            is_astray = not are_equal and lengths[job] != lengths[slot]
            area, paint = self.layout.slot[slot].grown(-3), self._paint(job)
            price = self.bands.price(slot - slot % 3 if are_equal else slot)
            details: Details = {
                "tip": f"{schedule.instance.jobs[job].id}: length {lengths[job]}, ℓ = {slot // 3 + 1}, price {price}"
            }
            if job in self.job_tags:
                details |= linked(*self.job_tags[job])
            elif not is_astray:
                details["when"] = WITH_FILLERS
            styles = styles_where(clash=is_astray or job in clashing)
            shapes[f"job:{job}"] = box(area, paint=paint, **details | {"styles": styles})
            name, (x, y) = (
                self.job_texts.get(job, "filler" if job in self.is_filler else ""),
                area.centre,
            )
            words: Details = details | {"layer": 4, "unread": True}
            if name:
                shapes[f"job:{job}:name"] = label(
                    (x, y - 8), name, room=area.width - 4, colour=paint.ink, **words
                )
            shapes[f"job:{job}:cost"] = label(
                (x, y + 8 if name else y),
                f"{lengths[job]}×{price}",
                room=area.width - 1,
                colour=paint.ink,
                **words,
            )
        return shapes

    def _ring(self, variable: int, schedule: Schedule, value: str) -> Shapes:
        card, ring = self.layout.cards[Focus("variable", variable)], self.bands.rings[variable]
        nodes, machine_of, own = (
            self.layout.ring_nodes(variable),
            schedule.machine_of,
            Pick("variable", variable),
        )
        title = variable_box(
            variable,
            self.variable_names,
            (card.area.centre[0], card.area.y + 14),
            value,
            self.flippable,
        )
        shapes: Shapes = {f"variable:{variable}": title}
        whose = self.gadget.formula.variables[variable]
        for place, (clique, node) in enumerate(zip(ring, nodes, strict=True)):
            key, paint = f"ring:{variable}:{place}", self._paint(clique.onward_job)
            link = (
                linked(own) if clique.clause is None else linked(own, Pick("clause", clique.clause))
            )
            name = (
                f"K{place + 1}"
                if clique.clause is None
                else f"K{place + 1} · {self.gadget.clause_names[clique.clause]}"
            )
            ring_machines = machine_of[[clique.onward_job, clique.backward_job]].tolist()
            literal_machine = None if clique.literal_job is None else machine_of[clique.literal_job]
            tip = f"{name} of {whose}: ring jobs on m{ring_machines[0] + 1} and m{ring_machines[1] + 1}"
            tip += "" if literal_machine is None else f", its literal on m{literal_machine + 1}"
            shapes[key] = box(node._replace(height=20), name, paint, **link | {"tip": tip})
            for machine in (M1, M2, M3):
                cell = Area(node.x + 32 * machine, node.y + 20, 32, 20)
                has_literal, ring_jobs = machine == literal_machine, ring_machines.count(machine)
                styles = styles_where(
                    ghost=not ring_jobs and not has_literal,
                    lit=has_literal,
                    clash=ring_jobs + has_literal > 1,
                )
                look = paint if ring_jobs else None
                shapes[f"{key}:{machine}"] = box(
                    cell,
                    f"m{machine + 1}",
                    look,
                    radius=0,
                    **link | {"styles": styles, "unread": True},
                )
            following = (place + 1) % len(ring)
            ends = _link_between(node, nodes[following], is_closing=following == 0)
            takes_m2 = (
                machine_of[clique.onward_job] == M2,
                machine_of[ring[following].backward_job] == M2,
            )
            pair = f"K{place + 1}", f"K{following + 1}"
            takers = " and ".join(compress(pair, takes_m2)) or "neither"
            tip = f"{pair[0]} and {pair[1]} of {whose} share a band: m2 goes to {takers}"
            points = reversed(ends) if takes_m2[0] else ends
            shapes[f"{key}:link"] = line(
                *points, arrow=sum(takes_m2) == 1, styles=[Style.MEDIUM], tags=[own], tip=tip
            )
        return shapes

    def _clause(self, clause: int, schedule: Schedule, failed: list[int] | None) -> Shapes:
        card, size = (
            self.layout.cards[Focus("clause", clause)],
            len(self.gadget.formula.clauses[clause]),
        )
        literal_jobs, link = self.bands.clauses[clause].slots[:size], linked(Pick("clause", clause))
        corner = self.layout.slot[card.slots[0]]
        title = Area(
            card.area.x, corner.y - POSITIONS_HEIGHT - 44 - TITLE_HEIGHT + 2, card.area.width, 26
        )
        shapes: Shapes = {f"clause:{clause}": clause_box(self.gadget, clause, title, failed)}
        on_m1 = Counter(schedule.machine_of[literal_jobs].tolist())[M1]
        texts = {
            f"{counted(size - 1, 'slot')} on m1": f"m1: {size - 1}",
            f"{on_m1} false": f"{on_m1} false",
        }
        for row, (text, short) in enumerate(texts.items() if schedule.instance.speeds else ()):
            styles = styles_where(alert=row == 1 and on_m1 == size)
            at = card.area.centre[0], title.bottom + 16 + 19 * row
            shapes[f"clause:{clause}:{row}"] = label(
                at, text, room=card.area.width, otherwise=short, **link | {"styles": styles}
            )
        if schedule.instance.speeds and on_m1 < size and schedule.machine_of[card.slots[0]] == M1:
            missing: Details = link | {"when": WITHOUT_FILLERS, "styles": [Style.FAILS, Style.PALE]}
            tip = "This slot on m1 is not in the clause's band"
            shapes[f"clause:{clause}:missing"] = box(
                corner.grown(-3), "missing", **missing | {"tip": tip}
            )
        return shapes

    def _gantt(self, schedule: Schedule) -> Shapes:
        instance, area = schedule.instance, Area(0, self.layout.bottom + 6, WIDE, GANTT_HEIGHT)
        rows = [schedule.job[schedule.machine == machine].tolist() for machine in (M1, M2, M3)]
        in_view = [
            [job for job in jobs if job in self.layout.slot and job not in self.is_filler]
            for jobs in rows
        ]
        title = "Gantt chart"
        shapes: Shapes = {"gantt:title": heading(area, title, when=WITH_FILLERS)}
        shapes["gantt:folded"] = heading(
            area, f"{title} of these jobs, with the fillers folded away", when=WITHOUT_FILLERS
        )
        for key, lanes, when in (
            ("whole", rows, WITH_FILLERS),
            ("folded", in_view, WITHOUT_FILLERS),
        ):
            horizon = max(int(instance.arrays.times[jobs, M3].sum()) for jobs in lanes)
            scene = _SlotsGantt(
                instance, InstanceNames(instance), area.inset(top=20), horizon, key=f"gantt-{key}"
            )
            scene.picture = self
            drawn = scene.axes() if key == "whole" else scene.lane_names()
            for machine, jobs in enumerate(lanes if sum(map(len, lanes)) <= MAX_BARS else ()):
                drawn |= scene.bars(
                    machine, jobs, lambda job: linked(*self.job_tags.get(job, [Pick("filler")]))
                )
            shapes |= {name: replace(shape, when=when) for name, shape in drawn.items()}
        return shapes


def _link_between(node: Area, following: Area, is_closing: bool) -> list[Point]:
    if node.y == following.y:
        x = (node.right, following.x) if node.x < following.x else (node.x, following.right)
        return [(x[0], node.centre[1]), (x[1], node.centre[1])]
    if is_closing:
        return [(node.x + 16, node.y), (node.x + 16, following.bottom)]
    return [(node.right - 16, node.bottom), (node.right - 16, following.y)]


def slots_verdict(gadget: UniformGadget, schedule: Schedule, values: Sequence[bool]) -> str:
    """One sentence on what a truth assignment's schedule costs, and why."""
    failed = gadget.failed_clauses(values)
    if not failed:
        return "Every clause has a true literal, so every job is in its own band, and the cost meets the target."
    size, excess = len(gadget.formula.clauses[failed[0]]), shown(schedule.cost - gadget.target)
    more = (
        f" ({len(failed) - 1} more {'fails' if len(failed) == 2 else 'fail'})"
        if len(failed) > 1
        else ""
    )
    return (
        f"{gadget.clause_names[failed[0]]} has no true literal{more}. It needs {counted(size, 'slot')} on m1 and has "
        f"{size - 1}, so jobs leave their bands, and the cost is {excess} over the target."
    )

"""This module draws the slots of the gadget for three uniform machines, and the jobs in them.

A job in a slot costs its length times the slot's price. The slots are cut into "bands" of
consecutive slots, and job s belongs to the band of slot s. The target is met exactly if every job
is in its own band. "Fillers" are the jobs that stand for no variable and no clause. `slots_layout`
explains how the slots are numbered.
"""

from collections.abc import Sequence

from cliquesched.drawing.geometry import Area, Point
from cliquesched.drawing.shapes import (
    Details,
    Label,
    Pick,
    Shapes,
    When,
    box,
    label,
    line,
    linked,
    styles_where,
)
from cliquesched.drawing.storyboard import WIDE
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import NameList, Text
from cliquesched.drawing.theme import Paint, clique_paints
from cliquesched.figures.stories.gadgets.slots_layout import (
    MACHINE_COUNT,
    POSITIONS_HEIGHT,
    Card,
    SlotsLayout,
    describe_slot,
    position_of,
)
from cliquesched.gadgets.uniform import M1, M2, M3, Band, UniformGadget
from cliquesched.model.checker import find_clashing_jobs
from cliquesched.model.schedule import Schedule

WITH_FILLERS = [When("fillers")]
WITHOUT_FILLERS = [When("fillers", False)]

# A job, a price and the outline of a band keep these distances from the edge of a slot.
JOB_INSET = 3
PRICE_INSET = 9
BAND_INSET = 1
# An arrow between two prices in a column ends this far from their centres.
PRICE_ARROW_OFFSET = 12
# A job's name and its cost stand this far above and below its centre.
JOB_LINE_OFFSET = 8
MACHINE_NAME_WIDTH = 40
MACHINE_NAME_GAP = 8
# The note on a job beyond the last slot is centred this far below the cards.
OVERFLOW_NOTE_OFFSET = 15


class JobLooks:
    """This holds the labels, tags and paints of the gadget's jobs.

    Attributes:
        texts: The label of each ring job, which is its clique, and of each literal's job.
        tags: The variables and clauses with which each job is highlighted. Fillers have no entry.
        fillers: The jobs whose bands only make the next band start on the right machine.
    """

    def __init__(self, gadget: UniformGadget, variable_names: NameList) -> None:
        bands = gadget.bands
        self._clique_of_job = gadget.instance.arrays.clique
        self._paint_of_clique = clique_paints(gadget.instance)
        self.fillers = {job for band in bands.all if band.role == "filler" for job in band.slots}
        self.texts: dict[int, Text] = {}
        self.tags: dict[int, list[Pick]] = {}
        for clause, band in enumerate(bands.clauses):
            for job in band.slots:
                self.tags[job] = [Pick("clause", clause)]
        for variable, ring in enumerate(bands.rings):
            for index, clique in enumerate(ring):
                for job in (clique.onward_job, clique.backward_job):
                    self.texts[job] = f"K{index + 1}"
                    self.tags[job] = [Pick("variable", variable)]
                if clique.literal_job is not None:
                    # The cliques of a ring stand for the variable and its negation in turn.
                    sign = "¬" if index % 2 else ""
                    self.texts[clique.literal_job] = (sign, variable_names[variable])
                    self.tags[clique.literal_job].append(Pick("variable", variable))

    def paint(self, job: int) -> Paint:
        """Return the paint of the job's clique."""
        return self._paint_of_clique[self._clique_of_job[job]]


class SlotsGrid:
    """This draws the slots that a layout shows, either with their prices or with bands and jobs."""

    def __init__(self, gadget: UniformGadget, layout: SlotsLayout, looks: JobLooks) -> None:
        self.bands = gadget.bands
        self.slot_areas = layout.slot_areas
        self.bottom = layout.bottom
        self.looks = looks

    def draw_machine_names(self, cards: Sequence[Card]) -> Shapes:
        """Name the machines to the left of each card, unless another of the cards is in the way."""
        shapes: Shapes = {}
        for card in cards:
            gaps = [
                card.area.x - other.area.right for other in cards if other.area.y == card.area.y
            ]
            if any(0 < gap < MACHINE_NAME_WIDTH for gap in gaps):
                continue
            for machine in (M1, M2, M3):
                _, y = self.slot_areas[card.slots[machine]].centre
                position = (card.area.x - MACHINE_NAME_GAP, y)
                name = label(position, f"m{machine + 1}", anchor="end")
                shapes[f"row:{card.part}:{machine}"] = name
        return shapes

    def draw_prices(self) -> Shapes:
        """Write each slot's price into it, with an arrow to the next slot in its row of cards."""
        shapes = self._draw_positions()
        for slot, area in self.slot_areas.items():
            price = self.bands.price(slot)
            shapes[f"slot:{slot}"] = box(area.grown(-PRICE_INSET), str(price), styles=[], layer=1)
            next_area = self.slot_areas.get(slot + 1)
            if next_area is not None and next_area.x >= area.x:
                tip = f"After price {price} comes {self.bands.price(slot + 1)}"
                ends = _connect_prices(area, next_area)
                shapes[f"dearer:{slot}"] = line(*ends, arrow=True, styles=[Style.MEDIUM], tip=tip)
        return shapes

    def draw_schedule(self, schedule: Schedule) -> Shapes:
        """Draw the slots with the outlines of their bands, and the schedule's jobs in them."""
        shapes = self._draw_positions()
        for slot, area in self.slot_areas.items():
            shapes[f"slot:{slot}"] = box(area.grown(-JOB_INSET), styles=[Style.GHOST], layer=1)
        for band in self.bands.all:
            first_slot = band.slots[0]
            if band.role != "filler" and first_slot in self.slot_areas:
                extent = f"from {describe_slot(first_slot)} to {describe_slot(band.slots[-1])}"
                shapes[f"band:{first_slot}"] = line(
                    *self._trace_outline(band),
                    styles=[Style.MEDIUM],
                    tip=f"A {band.role}'s band, {extent}",
                )
        return shapes | self._draw_jobs(schedule)

    def _draw_positions(self) -> Shapes:
        shapes: Shapes = {}
        for slot, area in self.slot_areas.items():
            if slot % MACHINE_COUNT == M1:
                centre = (area.centre[0], area.y - POSITIONS_HEIGHT / 2)
                text = f"ℓ = {position_of(slot)}"
                shapes[f"position:{slot}"] = label(
                    centre, text, room=area.width, styles=[Style.SOFT], unread=True
                )
        return shapes

    def _trace_outline(self, band: Band) -> list[Point]:
        """Return a closed polygon round the band's slots, clockwise."""
        first = self.slot_areas[band.slots[0]].grown(-BAND_INSET)
        last = self.slot_areas[band.slots[-1]].grown(-BAND_INSET)
        start = (first.x, first.y)
        if first.x == last.x:
            upper_edge = [(last.right, first.y)]
        else:
            # A clause's band has only the slot on m3 in its first column, and then whole columns.
            second = self.slot_areas[band.slots[1]].grown(-BAND_INSET)
            upper_edge = [(second.x, first.y), (second.x, second.y), (last.right, second.y)]
        return [start, *upper_edge, (last.right, last.bottom), (first.x, last.bottom), start]

    def _draw_jobs(self, schedule: Schedule) -> Shapes:
        clashing = find_clashing_jobs(schedule)
        # All weights are 1, so the waiting weight of a job is its position from the end.
        slots = MACHINE_COUNT * (schedule.waiting_weight - 1) + schedule.machine
        shapes: Shapes = {}
        for job, slot in zip(schedule.job.tolist(), slots.tolist(), strict=True):
            if slot >= len(self.bands.lengths):
                shapes["beyond"] = self._draw_overflow_note(schedule.instance.jobs[job].id, slot)
            if slot in self.slot_areas:
                shapes |= self._draw_job(schedule, job, slot, is_clashing=job in clashing)
        return shapes

    def _draw_overflow_note(self, job_name: str, slot: int) -> Label:
        """Report a job whose slot lies beyond the last band, and so is not in the picture."""
        predicate = f" is in a dearer slot, {describe_slot(slot)}"
        return label(
            (WIDE, self.bottom + OVERFLOW_NOTE_OFFSET),
            (job_name, predicate),
            anchor="end",
            room=WIDE / 2,
            otherwise=f"A job{predicate}",
            styles=[Style.ALERT],
        )

    def _draw_job(self, schedule: Schedule, job: int, slot: int, is_clashing: bool) -> Shapes:
        """Draw a job with its name and its cost. Mark it if it clashes or has left its band."""
        length = self.bands.lengths[job]
        if schedule.instance.speeds is None:
            # With equal speeds, every slot has the price of the slot on m1 in its column.
            price = self.bands.price(slot - slot % MACHINE_COUNT)
            has_left_band = False
        else:
            price = self.bands.price(slot)
            # No two bands have the same length.
            has_left_band = length != self.bands.lengths[slot]

        job_name = schedule.instance.jobs[job].id
        details: Details = {
            "tip": f"{job_name}: length {length}, ℓ = {position_of(slot)}, price {price}"
        }
        if job in self.looks.tags:
            details |= linked(*self.looks.tags[job])
        elif not has_left_band:
            details["when"] = WITH_FILLERS

        area = self.slot_areas[slot].grown(-JOB_INSET)
        paint = self.looks.paint(job)
        box_details = details | {"styles": styles_where(clash=has_left_band or is_clashing)}
        shapes: Shapes = {f"job:{job}": box(area, paint=paint, **box_details)}

        label_details: Details = details | {"layer": 4, "unread": True}
        text = "filler" if job in self.looks.fillers else self.looks.texts.get(job, "")
        x, y = area.centre
        cost_y = y
        if text:
            shapes[f"job:{job}:name"] = label(
                (x, y - JOB_LINE_OFFSET),
                text,
                room=area.width - 4,
                colour=paint.ink,
                **label_details,
            )
            cost_y = y + JOB_LINE_OFFSET
        shapes[f"job:{job}:cost"] = label(
            (x, cost_y), f"{length}×{price}", room=area.width - 1, colour=paint.ink, **label_details
        )
        return shapes


def _connect_prices(area: Area, next_area: Area) -> list[Point]:
    """Return the ends of an arrow down a column, or from its bottom to the top of the next one."""
    x, y = area.centre
    next_x, next_y = next_area.centre
    if x == next_x:
        return [(x, y + PRICE_ARROW_OFFSET), (x, next_y - PRICE_ARROW_OFFSET)]
    half_width = area.width / 2 - PRICE_INSET
    return [(x + half_width, y), (next_x - half_width, next_y)]

"""This module decides how the jobs look in a gadget whose variables are rings of machines.

Unlike in other pictures, a job's colour shows its processing time rather than its clique, because
the proofs argue about short and long jobs. Some gadgets fill up their cliques with "dummy" jobs,
which are numbered after all others.
"""

from collections import defaultdict
from typing import NamedTuple

from cliquesched.drawing.shapes import Pick
from cliquesched.drawing.storyboard import KeyEntry
from cliquesched.drawing.theme import ALERT, NO_CLIQUE, Paint
from cliquesched.figures.stories.gadgets.gadget_formula import typeset_name
from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.model.numbers import format_number
from cliquesched.model.schedule import Schedule

SHORT_PAINT = Paint("#fbe3a1")
LONG_PAINT = Paint("#4b4a9e")
# This marks a job that takes neither p₁ nor p₂, since its machine is not meant for it.
MISPLACED_PAINT = Paint(ALERT, "x")


class JobLook(NamedTuple):
    """This is the label and the paint of a job's box."""

    text: str
    paint: Paint


def is_dummy(gadget: RingGadget, job: int) -> bool:
    return job >= len(gadget.skeleton.parts)


def list_jobs(
    gadget: RingGadget, schedule: Schedule, machine: int, with_dummies: bool = False
) -> list[int]:
    """Return the machine's jobs in the order in which they run."""
    jobs = schedule.job[schedule.machine == machine].tolist()
    return [job for job in jobs if with_dummies or not is_dummy(gadget, job)]


def choose_look(gadget: RingGadget, job: int, machine: int) -> JobLook:
    """Label a job of a pair T or F, and any other with its number within its ring or clause."""
    if is_dummy(gadget, job):
        return JobLook("", Paint(NO_CLIQUE))
    arrays = gadget.instance.arrays
    processing_time = arrays.real_time(arrays.times[job, machine])
    paint_by_time = {gadget.times.p1: SHORT_PAINT, gadget.times.p2: LONG_PAINT}
    part = gadget.skeleton.parts[job]
    text = part.role if part.role in ("T", "F") else str(part.place)
    return JobLook(text, paint_by_time.get(processing_time, MISPLACED_PAINT))


def describe_job(gadget: RingGadget, job: int) -> str:
    """Return the typeset names of the job and of its clique, for a tooltip."""
    entry = gadget.instance.jobs[job]
    return f"{typeset_name(entry.id)} of clique {typeset_name(entry.clique or '')}"


def colour_key(gadget: RingGadget) -> list[KeyEntry]:
    """Return the legend's entries for short and long jobs."""
    return [
        KeyEntry(SHORT_PAINT, f"short, p₁ = {format_number(gadget.times.p1)}"),
        KeyEntry(LONG_PAINT, f"long, p₂ = {format_number(gadget.times.p2)}"),
    ]


class Tags(NamedTuple):
    """These are the variables and clauses with which each job and each machine is highlighted.

    A click on a shape selects its first tag. Dummy jobs have no entry.
    """

    of_job: dict[int, list[Pick]]
    of_machine: dict[int, list[Pick]]


def assign_tags(gadget: RingGadget) -> Tags:
    """Tag every job and machine with the variable and the clause that it belongs to."""
    skeleton = gadget.skeleton
    tags = Tags({}, defaultdict(list))
    for clause, machines in enumerate(skeleton.clause_machines):
        for job in skeleton.clause_jobs[clause]:
            tags.of_job[job] = [Pick("clause", clause)]
        for machine in machines:
            tags.of_machine[machine] = [Pick("clause", clause)]
    for variable, ring in enumerate(skeleton.rings):
        variable_tag = Pick("variable", variable)
        for place in ring:
            place_tags = [variable_tag]
            if place.clause is not None:
                place_tags.append(Pick("clause", place.clause))
            tags.of_job[place.ring_job] = [variable_tag]
            tags.of_job[place.true_job] = place_tags
            tags.of_job[place.false_job] = place_tags
            tags.of_machine[place.machine] = place_tags
            tags.of_machine[place.partner].append(variable_tag)
    return tags

"""The parts of a gadget whose variables are rings of machines: the ring, a pair, a clause."""

from collections.abc import Sequence

from cliquesched.drawing.typesetting import math
from cliquesched.figures.stories.gadgets.gadget_formula import typeset_name
from cliquesched.figures.stories.gadgets.ring_layout import CloseUpLayout
from cliquesched.figures.stories.gadgets.ring_picture import RingPicture
from cliquesched.model.numbers import shown
from cliquesched.model.wording import counted


def walk_through_rings(picture: RingPicture, base: Sequence[bool]) -> tuple[str, Sequence[bool]]:
    """Adds the steps. Returns what is then to be said of the whole, and under which assignment."""
    gadget, layout = picture.gadget, picture.layout
    skeleton, formula, machines = gadget.skeleton, gadget.formula, gadget.instance.machines
    variable = next(v for v in layout.variables if skeleton.rings[v])
    ring, name = skeleton.rings[variable], formula.variables[variable]
    place = next(
        place for place in ring if place.clause is not None and place.partner in layout.machine
    )
    assert place.clause is not None
    clause_name, is_plain = skeleton.clause_names[place.clause], ring.index(place) % 2 == 0
    literal = formula.literal_text(variable + 1 if is_plain else -variable - 1)
    short_job, long_job = (
        typeset_name(skeleton.parts[job].name) for job in (place.true_job, place.false_job)
    )

    def having(value: bool) -> list[bool]:
        return [value if index == variable else old for index, old in enumerate(base)]

    def close_up(caption: str, value: bool) -> None:
        subject = picture.draw_only(near, in_view, gadget.to_schedule(having(value)), having(value))
        picture.board.frame(caption, subject=subject)

    near, in_view = (
        CloseUpLayout(gadget, variable, place, place.clause),
        [one.machine for one in ring],
    )
    ring_job, ring_machine = (f"{math(letter)}[{name},{math('i')}]" for letter in "jm")
    is_a_ring = f"Variable {name} is a ring of {len(ring)} machines"
    close_up(
        f"{is_a_ring}, and true means that each ring job {ring_job} stays on {ring_machine}.", True
    )
    moving = f"For false, every ring job moves one machine on. A mixture would {gadget.reduction.mixed_ring}."
    close_up(moving, False)
    in_view.append(place.partner)
    pair = f"{typeset_name(machines[place.machine])} shares a pair with {typeset_name(machines[place.partner])}"
    keeps = f"so it keeps the long {long_job} and sends the short {short_job}"
    close_up(f"{pair}: with {literal} true its ring job is short, {keeps}.", is_plain)
    needs = f"so it needs {short_job} itself, and {clause_name} gets the long {long_job}"
    close_up(f"With {literal} false its ring job is long, {needs}.", not is_plain)
    in_view += skeleton.clause_machines[place.clause]
    long_jobs = counted(
        sum(skeleton.parts[job].long for job in skeleton.clause_jobs[place.clause]), "long job"
    )
    follows = (
        f"a long job can follow a short one only where a true literal has sent its {math('j^T')}"
    )
    close_up(f"Clause {clause_name} has {long_jobs} of its own, and {follows}.", is_plain)
    dummies = len(gadget.instance.jobs) - len(skeleton.parts)
    filling = f", {dummies:,} of them dummies that fill the cliques" if dummies else ""
    return (
        f"The whole instance has {len(machines):,} machines and {len(gadget.instance.jobs):,} jobs{filling}; "
        f"the target {shown(gadget.target)} is met only if every ring is turned one way and no machine has two "
        "long jobs.",
        having(not base[variable]),
    )

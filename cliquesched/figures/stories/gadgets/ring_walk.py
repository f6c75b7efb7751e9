"""This module explains a gadget whose variables are rings of machines, in five close-ups.

The close-ups show one ring in both of its states, then how a pair of jobs carries the value of a
literal to a clause, and finally that clause. cliquesched/gadgets/parts.py has the construction.
"""

from collections.abc import Sequence

from cliquesched.drawing.typesetting import mark_formula
from cliquesched.figures.stories.gadgets.gadget_formula import typeset_name
from cliquesched.figures.stories.gadgets.ring_layout import CloseUpLayout
from cliquesched.figures.stories.gadgets.ring_picture import RingPicture
from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.model.numbers import format_number
from cliquesched.model.wording import counted


class _RingWalk:
    """This explains the first ring in view, at its first place whose clause is also in view."""

    def __init__(self, picture: RingPicture, values: Sequence[bool]) -> None:
        self.picture = picture
        self.gadget = picture.gadget
        self.values = values
        rings = self.gadget.skeleton.rings
        self.variable = next(variable for variable in picture.layout.variables if rings[variable])
        self.ring = rings[self.variable]
        self.place, self.clause = next(
            (place, place.clause)
            for place in self.ring
            if place.clause is not None and place.partner in picture.layout.machine_areas
        )
        # The places of a ring stand for the variable and its negation in turn.
        self.is_positive = self.ring.index(self.place) % 2 == 0
        self.layout = CloseUpLayout(self.gadget, self.variable, self.place, self.clause)
        self.machines_in_view = [place.machine for place in self.ring]

    def values_with(self, value: bool) -> list[bool]:
        """Return the truth assignment with the ring's variable set to `value`."""
        values = list(self.values)
        values[self.variable] = value
        return values

    def _add_step(self, caption: str, value: bool) -> None:
        values = self.values_with(value)
        schedule = self.gadget.to_schedule(values)
        subject = self.picture.draw_close_up(self.layout, self.machines_in_view, schedule, values)
        self.picture.board.frame(caption, subject=subject)

    def explain_ring(self) -> None:
        name = self.gadget.formula.variables[self.variable]
        ring_job = f"{mark_formula('j')}[{name},{mark_formula('i')}]"
        ring_machine = f"{mark_formula('m')}[{name},{mark_formula('i')}]"
        self._add_step(
            f"Variable {name} is a ring of {len(self.ring)} machines, "
            f"and true means that each ring job {ring_job} stays on {ring_machine}.",
            value=True,
        )
        self._add_step(
            "For false, every ring job moves one machine on. "
            f"A mixture would {self.gadget.reduction.mixed_ring}.",
            value=False,
        )

    def explain_pair(self) -> None:
        instance = self.gadget.instance
        parts = self.gadget.skeleton.parts
        machine = typeset_name(instance.machines[self.place.machine])
        partner = typeset_name(instance.machines[self.place.partner])
        short_job = typeset_name(parts[self.place.true_job].name)
        long_job = typeset_name(parts[self.place.false_job].name)
        sign = 1 if self.is_positive else -1
        literal = self.gadget.formula.literal_text(sign * (self.variable + 1))
        self.machines_in_view.append(self.place.partner)
        self._add_step(
            f"{machine} shares a pair with {partner}: with {literal} true its ring job is short, "
            f"so it keeps the long {long_job} and sends the short {short_job}.",
            value=self.is_positive,
        )
        self._add_step(
            f"With {literal} false its ring job is long, so it needs {short_job} itself, "
            f"and {self.gadget.clause_names[self.clause]} gets the long {long_job}.",
            value=not self.is_positive,
        )

    def explain_clause(self) -> None:
        skeleton = self.gadget.skeleton
        long_job_count = sum(skeleton.parts[job].long for job in skeleton.clause_jobs[self.clause])
        self.machines_in_view += skeleton.clause_machines[self.clause]
        self._add_step(
            f"Clause {self.gadget.clause_names[self.clause]} has "
            f"{counted(long_job_count, 'long job')} of its own, and a long job can follow a short "
            f"one only where a true literal has sent its {mark_formula('j^T')}.",
            value=self.is_positive,
        )


def _summarise(gadget: RingGadget) -> str:
    instance = gadget.instance
    size = f"{len(instance.machines):,} machines and {len(instance.jobs):,} jobs"
    dummy_count = len(instance.jobs) - len(gadget.skeleton.parts)
    if dummy_count:
        size += f", {dummy_count:,} of them dummies that fill the cliques"
    return (
        f"The whole instance has {size}; the target {format_number(gadget.target)} is met only if "
        "every ring is turned one way and no machine has two long jobs."
    )


def walk_through_rings(picture: RingPicture, values: Sequence[bool]) -> tuple[str, list[bool]]:
    """Add the close-ups to the picture's storyboard.

    Return the caption for a following step that shows the whole gadget, and the truth assignment
    for that step, which is `values` with the explained variable flipped.
    """
    walk = _RingWalk(picture, values)
    walk.explain_ring()
    walk.explain_pair()
    walk.explain_clause()
    return _summarise(picture.gadget), walk.values_with(not values[walk.variable])

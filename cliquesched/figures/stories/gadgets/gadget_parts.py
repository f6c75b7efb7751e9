"""The parts of a gadget that can be drawn."""

from cliquesched.figures.stories.gadgets.ring_layout import rings_fit
from cliquesched.figures.stories.gadgets.slots_layout import LARGEST_CLAUSE, slots_fit
from cliquesched.figures.stories.story import WHOLE, Focus
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.ring_gadget import RingGadget

LARGEST_RING = 40


def fits_whole(gadget: Gadget) -> bool:
    return rings_fit(gadget) if isinstance(gadget, RingGadget) else slots_fit(gadget)


def gadget_foci(gadget: Gadget) -> dict[str, str]:
    """With their titles. The whole of a large gadget is drawn as an overview."""
    formula = gadget.formula
    drawable = {index for index, size in enumerate(gadget.ring_sizes) if 0 < size <= LARGEST_RING}
    too_long = [clause for clause in formula.clauses if len(clause) > LARGEST_CLAUSE]
    if not isinstance(gadget, RingGadget):
        drawable -= {abs(literal) - 1 for clause in too_long for literal in clause}
    foci = {WHOLE: "Whole gadget" if fits_whole(gadget) else "Overview"}
    foci |= {
        str(Focus("variable", index)): f"Variable {formula.variables[index]}"
        for index in sorted(drawable)
    }
    for index, clause in enumerate(formula.clauses):
        if all(abs(literal) - 1 in drawable for literal in clause):
            foci[str(Focus("clause", index))] = f"Clause {gadget.clause_names[index]}"
    return foci


def too_large_to_draw(gadget: Gadget) -> str | None:
    if len(gadget_foci(gadget)) > 1:
        return None
    return f"Every variable has a ring or a clause of more than {LARGEST_RING}, too many to draw."

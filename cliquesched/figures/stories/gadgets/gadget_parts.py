"""This module decides whether a gadget fits into one picture, and which of its parts do.

A part, or "focus", is either a variable with its clauses or a clause with its variables.
"""

from cliquesched.figures.stories.gadgets.gadget_formula import variable_of
from cliquesched.figures.stories.gadgets.ring_layout import rings_fit
from cliquesched.figures.stories.gadgets.slots_layout import MAX_CLAUSE_SIZE, slots_fit
from cliquesched.figures.stories.story import WHOLE, Focus
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.ring_gadget import RingGadget

# A variable whose ring has more machines or cliques than this is not drawn in detail.
MAX_RING_SIZE = 40


def fits_whole(gadget: Gadget) -> bool:
    """Return whether one picture can show the whole gadget in detail."""
    return rings_fit(gadget) if isinstance(gadget, RingGadget) else slots_fit(gadget)


def needs_overview(gadget: Gadget, focus: Focus | None) -> bool:
    """Return whether the whole gadget is asked for, although it does not fit into one picture."""
    return focus is None and not fits_whole(gadget)


def _find_drawable_variables(gadget: Gadget) -> set[int]:
    variables = {
        variable for variable, size in enumerate(gadget.ring_sizes) if 0 < size <= MAX_RING_SIZE
    }
    if not isinstance(gadget, RingGadget):
        # A picture of slots cannot shorten the clauses that it shows with a variable.
        for literals in gadget.formula.clauses:
            if len(literals) > MAX_CLAUSE_SIZE:
                variables -= {variable_of(literal) for literal in literals}
    return variables


def list_foci(gadget: Gadget) -> dict[str, str]:
    """Map the name of each part that can be drawn to its title. The whole gadget comes first."""
    formula = gadget.formula
    drawable = _find_drawable_variables(gadget)
    foci = {WHOLE: "Whole gadget" if fits_whole(gadget) else "Overview"}
    for variable in sorted(drawable):
        foci[str(Focus("variable", variable))] = f"Variable {formula.variables[variable]}"
    for clause, literals in enumerate(formula.clauses):
        if all(variable_of(literal) in drawable for literal in literals):
            foci[str(Focus("clause", clause))] = f"Clause {gadget.clause_names[clause]}"
    return foci


def drawable_focus(gadget: Gadget, focus: Focus | None) -> Focus | None:
    """Return `focus`, but replace the whole of a large gadget by its first part."""
    if needs_overview(gadget, focus):
        first_part = next(name for name in list_foci(gadget) if name != WHOLE)
        return Focus.from_text(first_part)
    return focus


def too_large_to_draw(gadget: Gadget) -> str | None:
    """Return a message if no part of the gadget can be drawn in detail, and otherwise None."""
    if len(list_foci(gadget)) > 1:
        return None
    return f"Every variable has a ring or a clause of more than {MAX_RING_SIZE}, too many to draw."

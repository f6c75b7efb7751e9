"""This module describes in words a truth assignment and the schedule that belongs to it.

A gadget's "target" is the cost that can be reached exactly if its formula is satisfiable.
"""

from collections.abc import Sequence

from cliquesched.figures.stories.gadgets.gadget_formula import truth_text
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.uniform import UniformGadget
from cliquesched.model.formula import is_true
from cliquesched.model.numbers import format_number
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted, listed

MAX_VALUES_LISTED = 6


def describe_assignment(gadget: Gadget, values: Sequence[bool]) -> str:
    """Return a text such as "x = true and y = false", which is cut short for many variables."""
    pairs = zip(gadget.formula.variables, values, strict=True)
    return listed((f"{name} = {truth_text(value)}" for name, value in pairs), MAX_VALUES_LISTED)


def collect_facts(gadget: Gadget, schedule: Schedule, values: Sequence[bool]) -> dict[str, str]:
    """Return the numbers that the player shows with a step: satisfied clauses, cost and target."""
    clause_count = len(gadget.formula.clauses)
    satisfied_count = clause_count - len(gadget.failed_clauses(values))
    return {
        "Clauses": f"{satisfied_count} / {clause_count}",
        "Cost": format_number(schedule.cost),
        "Target": format_number(gadget.target),
    }


def explain_cost(gadget: Gadget, schedule: Schedule, values: Sequence[bool]) -> str:
    """Explain why the schedule that the proof builds from `values` meets or misses the target."""
    excess = format_number(schedule.cost - gadget.target)
    if isinstance(gadget, UniformGadget):
        return _explain_cost_of_slots(gadget, values, excess)
    return _explain_cost_of_rings(gadget, values, excess)


def _mention_other_failures(failed_clauses: Sequence[int]) -> str:
    others = len(failed_clauses) - 1
    if others == 0:
        return ""
    return f" ({others} more {'fails' if others == 1 else 'fail'})"


def _explain_cost_of_rings(gadget: Gadget, values: Sequence[bool], excess: str) -> str:
    failed_clauses = gadget.failed_clauses(values)
    if not failed_clauses:
        return "Every clause holds, so no machine has two long jobs, and the cost meets the target."
    # Find a clause with too few true literals. In 3SAT* a clause can also fail by having too many.
    # But half of all its literals are true, so another clause then has too few.
    formula = gadget.formula
    for clause in failed_clauses:
        true_count = sum(is_true(literal, values) for literal in formula.clauses[clause])
        required = gadget.reduction.source.get_required_true_count(formula, clause)
        if true_count < (required or 1):
            break
    true_literals = counted(true_count, "true literal") if true_count else "no true literal"
    reason = f"{gadget.clause_names[clause]} has {true_literals}"
    if required:
        reason += f" where it needs {required}"
    reason += _mention_other_failures(failed_clauses)
    return (
        f"{reason}: a machine is left with two long jobs, and the cost is {excess} over the target."
    )


def _explain_cost_of_slots(gadget: Gadget, values: Sequence[bool], excess: str) -> str:
    failed_clauses = gadget.failed_clauses(values)
    if not failed_clauses:
        return (
            "Every clause has a true literal, so every job is in its own band, "
            "and the cost meets the target."
        )
    clause = failed_clauses[0]
    size = len(gadget.formula.clauses[clause])
    others = _mention_other_failures(failed_clauses)
    return (
        f"{gadget.clause_names[clause]} has no true literal{others}. "
        f"It needs {counted(size, 'slot')} on m1 and has {size - 1}, so jobs leave their bands, "
        f"and the cost is {excess} over the target."
    )

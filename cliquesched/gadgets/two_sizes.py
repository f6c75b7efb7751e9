"""3SAT* to R|cliques, p∈{p1<p2}|ΣCj. Dummy jobs fill each clique's other machines, and so stand in for M(k)."""

from cliquesched.gadgets.parts import Construction, Part, Times, three_sat_star_skeleton, two_times
from cliquesched.gadgets.ring_gadget import RingReduction
from cliquesched.gadgets.sources import THREE_SAT_STAR
from cliquesched.model import limits
from cliquesched.model.formula import Formula
from cliquesched.model.numbers import Number


def machine_cost(short: int, long: int, times: Times) -> Number:
    """Short jobs run first, so each long job waits for p1 of each; the paper prints p2 there."""
    return (
        long * (long + 1) // 2 * times.p2
        + long * short * times.p1
        + short * (short + 1) // 2 * times.p1
    )


def _construct(formula: Formula, times: Times) -> Construction:
    skeleton = three_sat_star_skeleton(formula)
    m = len(skeleton.machines)

    def clique_of(part: Part) -> tuple[str, str]:
        """Its name, and the pattern of its dummies' names."""
        owner = skeleton.owner_name(part)
        if part.role == "clause":
            return f"V[{owner}]", f"j*[{owner},"
        if part.role != "ring":
            return f"V[{owner},{part.place}]", f"j*[{owner},{part.place},"
        number = {2: 2, 4: 3}.get(part.place, 1)
        return f"V{number}[{owner}]", f"j{'*' * (number - 1)}[{owner},"

    homes: dict[tuple[str, str], set[int]] = {}
    for part in skeleton.parts:
        homes.setdefault(clique_of(part), set()).update(part.machines)
    limits.require_at_most(len(homes) * m * m, limits.MATRIX_CELLS, "matrix cells in the gadget")
    data, dummy_machines = skeleton.unrelated(times, lambda part: clique_of(part)[0], times.p2), []
    for (clique, pattern), home in homes.items():
        row = [times.p2 if machine in home else times.p1 for machine in range(m)]
        data["jobs"] += [
            {"id": f"{pattern}{number}]", "clique": clique, "p": row}
            for number in range(len(home) + 1, m + 1)
        ]
        dummy_machines += [machine for machine in range(m) if machine not in home]
    b = len(homes)
    return Construction(
        skeleton,
        data,
        m // 2 * (machine_cost(b - 2, 1, times) + machine_cost(b - 1, 1, times)),
        dummy_machines,
    )


TWO_SIZES = RingReduction(
    "two-sizes",
    "Two times",
    "R|cliques, p∈{p1<p2}|ΣCj",
    "strongly NP-hard",
    THREE_SAT_STAR,
    lambda formula, p1, p2, p3: two_times(p1, p2, p3),
    _construct,
    quick_up_to=18,
    mixed_ring="put one more job beside the dummies of one machine and one fewer on another, which costs more",
    misprint="The paper's cost(x1, x2) has the cross term x1·x2·p2; under Smith's rule it is x1·x2·p1. The printed "
    'bound is so high that no-instances meet it too. Where its table says "p2 on other" for a job with no p1, '
    "that means p2 everywhere.",
)

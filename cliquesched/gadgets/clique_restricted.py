"""3SAT* to P|cliques, M(k), p∈{p1<p2}|ΣCj, with at most two jobs in a clique."""

from cliquesched.gadgets.parts import Construction, Part, Times, three_sat_star_skeleton, two_times
from cliquesched.gadgets.ring_gadget import RingReduction
from cliquesched.gadgets.sources import THREE_SAT_STAR
from cliquesched.model.formula import Formula


def _construct(formula: Formula, times: Times) -> Construction:
    skeleton = three_sat_star_skeleton(formula)

    def clique_of(part: Part) -> str:
        star = "*" if part.role in "TF" else ""
        return f"V{star}[{skeleton.owner_name(part)},{part.place}]"

    return Construction(
        skeleton, skeleton.restricted(times, clique_of), skeleton.plain_target(times)
    )


CLIQUE_RESTRICTED = RingReduction(
    "clique-restricted",
    "Cliques of two jobs",
    "P|cliques, M(k), p∈{p1<p2}|ΣCj",
    "strongly NP-hard",
    THREE_SAT_STAR,
    lambda formula, p1, p2, p3: two_times(p1, p2, p3),
    _construct,
    misprint="The paper's table puts all eight consistency jobs of a variable in one clique V[v,5]. "
    'Here each pair is a clique of its own, as "at most 2 jobs" requires.',
)

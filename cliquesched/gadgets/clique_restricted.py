"""This module implements the paper's reduction from 3SAT* to P|cliques, M(k), p∈{p1<p2}|ΣCj.

It shows that the problem is strongly NP-hard even if no clique has more than two jobs. It uses the
construction of `parts`. Each consistency pair is a clique, and every other job is one by itself.
"""

from cliquesched.gadgets.parts import (
    Construction,
    Part,
    Times,
    build_three_sat_star_skeleton,
    choose_two_times,
)
from cliquesched.gadgets.ring_gadget import RingReduction
from cliquesched.gadgets.sources import THREE_SAT_STAR
from cliquesched.model.formula import Formula


def _construct(formula: Formula, times: Times) -> Construction:
    skeleton = build_three_sat_star_skeleton(formula)

    def name_clique(part: Part) -> str:
        letter = "V*" if part.is_consistency_job else "V"
        return f"{letter}[{skeleton.owner_name(part)},{part.place}]"

    data = skeleton.build_restricted_data(times, name_clique)
    return Construction(skeleton, data, skeleton.compute_target(times))


CLIQUE_RESTRICTED = RingReduction(
    kind="clique-restricted",
    title="Cliques of two jobs",
    problem="P|cliques, M(k), p∈{p1<p2}|ΣCj",
    theorem="strongly NP-hard",
    source=THREE_SAT_STAR,
    choose_times=choose_two_times,
    construct=_construct,
    misprint=(
        "The paper's table puts all eight consistency jobs of a variable in one clique V[v,5]. "
        'Here each pair is a clique of its own, as "at most 2 jobs" requires.'
    ),
)

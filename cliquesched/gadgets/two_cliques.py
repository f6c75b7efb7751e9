"""This module implements the paper's reduction from 3SAT* to R|2 cliques, p∈{p1<p2<p3}|ΣCj.

It uses the construction of `parts`. The consistency jobs form the clique V2, and all other jobs
form V1. Each clique has as many jobs as there are machines, so every machine runs one job of each.
A job takes p3 on the machines that it is not meant for.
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
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Formula
from cliquesched.model.numbers import Number, format_number


def _choose_three_times(
    formula: Formula, p1: Number | None, p2: Number | None, p3: Number | None
) -> Times:
    times = choose_two_times(formula, p1, p2, None)
    if p3 is None:
        p3 = 2 * times.p2
    elif p3 <= times.p2:
        raise InstanceError(
            f"The theorem needs p2 < p3, but p2 = {format_number(times.p2)} and p3 = "
            f"{format_number(p3)}."
        )
    return times._replace(p3=p3)


def _name_clique(part: Part) -> str:
    return "V2" if part.is_consistency_job else "V1"


def _construct(formula: Formula, times: Times) -> Construction:
    assert times.p3 is not None
    skeleton = build_three_sat_star_skeleton(formula)
    data = skeleton.build_unrelated_data(times, _name_clique, time_elsewhere=times.p3)
    return Construction(skeleton, data, skeleton.compute_target(times))


TWO_CLIQUES = RingReduction(
    kind="two-cliques",
    title="Two cliques",
    problem="R|2 cliques, p∈{p1<p2<p3}|ΣCj",
    theorem="strongly NP-hard",
    source=THREE_SAT_STAR,
    choose_times=_choose_three_times,
    construct=_construct,
    mixed_ring="put two ring jobs on one machine: a clash, as both are in clique V₁",
    misprint=(
        "For a false variable the paper turns the ring the wrong way, onto machines that take p3. "
        "Here m[v,1] gets j[v,4], m[v,2] gets j[v,1], and so on."
    ),
)

"""3SAT* to R|2 cliques, p∈{p1<p2<p3}|ΣCj: the consistency jobs are one clique, and all the others the second."""

from cliquesched.gadgets.parts import Construction, Times, three_sat_star_skeleton, two_times
from cliquesched.gadgets.ring_gadget import RingReduction
from cliquesched.gadgets.sources import THREE_SAT_STAR
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Formula
from cliquesched.model.numbers import Number, shown


def _times(formula: Formula, p1: Number | None, p2: Number | None, p3: Number | None) -> Times:
    times = two_times(p1, p2)
    if p3 is not None and p3 <= times.p2:
        raise InstanceError(
            f"The theorem needs p2 < p3, but p2 = {shown(times.p2)} and p3 = {shown(p3)}."
        )
    return times._replace(p3=2 * times.p2 if p3 is None else p3)


def _construct(formula: Formula, times: Times) -> Construction:
    assert times.p3 is not None
    skeleton = three_sat_star_skeleton(formula)
    data = skeleton.unrelated(times, lambda part: "V2" if part.role in "TF" else "V1", times.p3)
    return Construction(skeleton, data, skeleton.plain_target(times))


TWO_CLIQUES = RingReduction(
    "two-cliques",
    "Two cliques",
    "R|2 cliques, p∈{p1<p2<p3}|ΣCj",
    "strongly NP-hard",
    THREE_SAT_STAR,
    _times,
    _construct,
    mixed_ring="put two ring jobs on one machine: a clash, as both are in clique V₁",
    misprint="For a false variable the paper turns the ring the wrong way, onto machines that take p3. "
    "Here m[v,1] gets j[v,4], m[v,2] gets j[v,1], and so on.",
)

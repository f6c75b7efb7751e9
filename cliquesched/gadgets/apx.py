"""MAX 3SAT-6 to P|cliques, M(k), p∈{p1<p2<2p1}|ΣCj, an L-reduction; and its variant on unrelated machines."""

from cliquesched.gadgets.parts import Construction, Part, Skeleton, Times, two_times
from cliquesched.gadgets.ring_gadget import RingReduction
from cliquesched.gadgets.sources import MAX_3SAT_6
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Formula
from cliquesched.model.numbers import Number, shown


def skeleton_of(formula: Formula) -> Skeleton:
    """Each clause has one long job, which needs one true literal to follow."""
    return Skeleton(formula, lambda index: [False] * (len(formula.clauses[index]) - 1) + [True])


def clique_name(skeleton: Skeleton, part: Part) -> str:
    star = "*" if part.role in "TF" else ""
    place = 1 if part.role == "clause" else part.place
    return f"V{star}[{skeleton.owner_name(part)},{place}]"


def construct(formula: Formula, times: Times) -> Construction:
    skeleton = skeleton_of(formula)
    if times.p3 is None:
        data = skeleton.restricted(times, lambda part: clique_name(skeleton, part))
    else:
        data = skeleton.unrelated(times, lambda part: clique_name(skeleton, part), times.p3)
    return Construction(skeleton, data, skeleton.plain_target(times))


def _close_times(
    formula: Formula, p1: Number | None, p2: Number | None, p3: Number | None
) -> Times:
    times = two_times(p1, p2, p3)
    if times.p2 >= 2 * times.p1:
        raise InstanceError(
            f"The theorem needs p2 < 2·p1, but p1 = {shown(times.p1)} and p2 = {shown(times.p2)}."
        )
    return times


def _with_forbidding_time(
    formula: Formula, p1: Number | None, p2: Number | None, p3: Number | None
) -> Times:
    # One use of p3 costs at least p3 − p2 over the target; setting all variables true fails at most |V| clauses.
    times = _close_times(formula, p1, p2, None)
    too_small = times.p2 + len(formula.variables) * (times.p2 - times.p1)
    if p3 is not None and p3 <= too_small:
        raise InstanceError(
            f"p3 must be above p2 + |V|·(p2 − p1) = {shown(too_small)}, so that using it never pays."
        )
    return times._replace(p3=2 * too_small if p3 is None else p3)


APX = RingReduction(
    "apx",
    "APX-hardness",
    "P|cliques, M(k), p∈{p1<p2<2p1}|ΣCj",
    "APX-hard",
    MAX_3SAT_6,
    _close_times,
    construct,
    repairs=True,
)
APX_UNRELATED = RingReduction(
    "apx-unrelated",
    "APX-hardness, unrelated",
    "R|cliques, p∈{p1<p2<p3}|ΣCj",
    "APX-hard if p3 may grow with the input",
    MAX_3SAT_6,
    _with_forbidding_time,
    construct,
    repairs=True,
)

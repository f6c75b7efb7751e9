"""This module implements the paper's L-reduction from MAX 3SAT-6, which shows APX-hardness.

It reduces to P|cliques, M(k), p∈{p1<p2<2p1}|ΣCj, with the construction of `parts`. Each ring job is
a clique by itself, each consistency pair is a clique, and so are the jobs of each clause. A clause
has one long job, so it needs one true literal. The optimum is the target plus p2 − p1 for each
clause that must fail.

The variant for unrelated machines replaces the restrictions M(k) by a large processing time p3.
"""

from cliquesched.gadgets.parts import Construction, Part, Skeleton, Times, choose_two_times
from cliquesched.gadgets.ring_gadget import RingReduction
from cliquesched.gadgets.sources import MAX_3SAT_6
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Formula
from cliquesched.model.numbers import Number, format_number


def construct(formula: Formula, times: Times) -> Construction:
    """Build the gadget on identical machines, or on unrelated machines if there is a time p3."""
    long_job_flags = [[False] * (len(clause) - 1) + [True] for clause in formula.clauses]
    skeleton = Skeleton(formula, long_job_flags)

    def name_clique(part: Part) -> str:
        owner = skeleton.owner_name(part)
        if part.role == "clause":
            return f"V[{owner},1]"
        if part.role == "ring":
            return f"V[{owner},{part.place}]"
        return f"V*[{owner},{part.place}]"

    if times.p3 is None:
        data = skeleton.build_restricted_data(times, name_clique)
    else:
        data = skeleton.build_unrelated_data(times, name_clique, time_elsewhere=times.p3)
    return Construction(skeleton, data, skeleton.compute_target(times))


def _choose_close_times(
    formula: Formula, p1: Number | None, p2: Number | None, p3: Number | None
) -> Times:
    """Choose two times with p1 < p2 < 2·p1."""
    times = choose_two_times(formula, p1, p2, p3)
    if times.p2 >= 2 * times.p1:
        raise InstanceError(
            f"The theorem needs p2 < 2·p1, but p1 = {format_number(times.p1)} and p2 = "
            f"{format_number(times.p2)}."
        )
    return times


def _choose_times_with_p3(
    formula: Formula, p1: Number | None, p2: Number | None, p3: Number | None
) -> Times:
    """Choose two close times, and a time p3 so large that no optimal schedule uses it."""
    times = _choose_close_times(formula, p1, p2, None)
    # A schedule that uses p3 costs at least p3 − p2 more than the target. Setting all variables to
    # true fails at most |V| clauses, each of which costs p2 − p1.
    threshold = times.p2 + len(formula.variables) * (times.p2 - times.p1)
    if p3 is None:
        p3 = 2 * threshold
    elif p3 <= threshold:
        raise InstanceError(
            f"p3 must be above p2 + |V|·(p2 − p1) = {format_number(threshold)}, "
            "so that using it never pays."
        )
    return times._replace(p3=p3)


APX = RingReduction(
    kind="apx",
    title="APX-hardness",
    problem="P|cliques, M(k), p∈{p1<p2<2p1}|ΣCj",
    theorem="APX-hard",
    source=MAX_3SAT_6,
    choose_times=_choose_close_times,
    construct=construct,
    repairs_schedules=True,
)
APX_UNRELATED = RingReduction(
    kind="apx-unrelated",
    title="APX-hardness, unrelated",
    problem="R|cliques, p∈{p1<p2<p3}|ΣCj",
    theorem="APX-hard if p3 may grow with the input",
    source=MAX_3SAT_6,
    choose_times=_choose_times_with_p3,
    construct=construct,
    repairs_schedules=True,
)

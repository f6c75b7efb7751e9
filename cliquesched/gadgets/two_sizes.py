"""This module implements the paper's reduction from 3SAT* to R|cliques, p∈{p1<p2}|ΣCj.

It uses the construction of `parts`, but has neither restrictions nor a third processing time to
keep jobs on their machines. Dummy jobs do that instead. A clique gets one dummy for each machine
that its real jobs are not meant for. The dummies take p1 on those machines and p2 on the others,
so a schedule that reaches the target fills exactly those machines with them.
"""

from collections import defaultdict
from typing import NamedTuple

from cliquesched.gadgets.parts import (
    Construction,
    Part,
    Skeleton,
    Times,
    build_three_sat_star_skeleton,
    choose_two_times,
)
from cliquesched.gadgets.ring_gadget import RingReduction
from cliquesched.gadgets.sources import THREE_SAT_STAR
from cliquesched.model import limits
from cliquesched.model.formula import Formula
from cliquesched.model.numbers import Number


class _Clique(NamedTuple):
    """A clique's `name`, and the text with which the names of its dummy jobs begin."""

    name: str
    dummy_prefix: str


def _find_clique(skeleton: Skeleton, part: Part) -> _Clique:
    owner = skeleton.owner_name(part)
    if part.role == "clause":
        return _Clique(f"V[{owner}]", f"j*[{owner},")
    if part.is_consistency_job:
        return _Clique(f"V[{owner},{part.place}]", f"j*[{owner},{part.place},")
    # The two short jobs of a ring share a clique, and each of the two long ones has its own.
    if part.place == 2:
        return _Clique(f"V2[{owner}]", f"j*[{owner},")
    if part.place == 4:
        return _Clique(f"V3[{owner}]", f"j**[{owner},")
    return _Clique(f"V1[{owner}]", f"j[{owner},")


def _compute_machine_cost(short_count: int, long_count: int, times: Times) -> Number:
    """Return the total completion time of one machine, which is the paper's cost(x1, x2)."""
    cost_of_short_jobs = short_count * (short_count + 1) // 2 * times.p1
    cost_of_long_jobs = long_count * (long_count + 1) // 2 * times.p2
    # The short jobs run first, so each delays every long job by p1. The paper prints p2 here.
    delay_of_long_jobs = long_count * short_count * times.p1
    return cost_of_short_jobs + cost_of_long_jobs + delay_of_long_jobs


def _compute_target(machine_count: int, clique_count: int, times: Times) -> Number:
    """Return the cost if every machine has exactly one long job.

    A clause's machine then has a job of every clique. A ring machine lacks one, because the three
    cliques of a ring's jobs have too few jobs for all machines. Half the machines are of each type.
    """
    clause_machine_cost = _compute_machine_cost(clique_count - 1, 1, times)
    ring_machine_cost = _compute_machine_cost(clique_count - 2, 1, times)
    return machine_count // 2 * (clause_machine_cost + ring_machine_cost)


def _construct(formula: Formula, times: Times) -> Construction:
    skeleton = build_three_sat_star_skeleton(formula)
    machine_count = len(skeleton.machines)
    machines_of_clique: dict[_Clique, set[int]] = defaultdict(set)
    for part in skeleton.parts:
        machines_of_clique[_find_clique(skeleton, part)].update(part.machines)
    clique_count = len(machines_of_clique)
    max_job_count = clique_count * machine_count
    limits.require_at_most(
        max_job_count * machine_count, limits.MAX_MATRIX_CELLS, "matrix cells in the gadget"
    )

    data = skeleton.build_unrelated_data(
        times, lambda part: _find_clique(skeleton, part).name, time_elsewhere=times.p2
    )
    all_machines = range(machine_count)
    dummy_machines = []
    for clique, reserved in machines_of_clique.items():
        dummy_times = [times.p2 if machine in reserved else times.p1 for machine in all_machines]
        other_machines = [machine for machine in all_machines if machine not in reserved]
        for number, machine in enumerate(other_machines, start=len(reserved) + 1):
            name = f"{clique.dummy_prefix}{number}]"
            data["jobs"].append({"id": name, "clique": clique.name, "p": dummy_times})
            dummy_machines.append(machine)
    target = _compute_target(machine_count, clique_count, times)
    return Construction(skeleton, data, target, dummy_machines)


TWO_SIZES = RingReduction(
    kind="two-sizes",
    title="Two times",
    problem="R|cliques, p∈{p1<p2}|ΣCj",
    theorem="strongly NP-hard",
    source=THREE_SAT_STAR,
    choose_times=choose_two_times,
    construct=_construct,
    max_quick_variables=18,
    mixed_ring=(
        "put one more job beside the dummies of one machine and one fewer on another, "
        "which costs more"
    ),
    misprint=(
        "The paper's cost(x1, x2) has the cross term x1·x2·p2; under Smith's rule it is x1·x2·p1. "
        "The printed bound is so high that no-instances meet it too. "
        'Where its table says "p2 on other" for a job with no p1, that means p2 everywhere.'
    ),
)

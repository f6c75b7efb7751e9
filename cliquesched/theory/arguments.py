"""The proofs' short arguments, as Markdown with one instance's numbers."""

import math

import numpy as np

from cliquesched.algorithms.algorithm import StatedProgram
from cliquesched.algorithms.bounds import round_robin_cost
from cliquesched.algorithms.convex_rounding import Relaxed
from cliquesched.algorithms.mip.linear_form import NFoldFormulation
from cliquesched.algorithms.paper.configurations import multiset_count
from cliquesched.algorithms.paper.flows import Augmented, Built
from cliquesched.algorithms.paper.nfold_configurations import (
    ConfigurationsFormulation,
    configuration_count,
)
from cliquesched.algorithms.paper.two_cliques import Guessed
from cliquesched.algorithms.two_speeds import Network
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.gadgets.uniform import UniformGadget
from cliquesched.model.numbers import shown
from cliquesched.model.result import Result, steps_of_kind
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted, listed
from cliquesched.theory.explanations import explanation

DEFINITIONS = {
    "notation": "Three-field notation",
    "apx": "APX",
    "l-reduction": "L-reduction",
    "fpt": "FPT",
    "n-fold": "n-fold program",
    "graver-step": "Graver step",
}
LAYERS_LISTED = 6


def _argument(name: str, **numbers: object) -> str:
    return explanation(f"arguments/{name}", **numbers) + "\n"


def smiths_rule(schedule: Schedule) -> str:
    """With the neighbours whose swap would cost most."""
    arrays, rows = schedule.instance.arrays, np.flatnonzero(np.diff(schedule.machine[:1000]) == 0)
    if not len(rows):
        return _argument("smith")
    lengths, weights = schedule.end - schedule.start, arrays.weights[schedule.job]
    changes = weights[rows] * lengths[rows + 1] - weights[rows + 1] * lengths[rows]
    row = rows[changes.argmax()]
    p_j, p_k = (shown(arrays.real_time(length)) for length in lengths[row : row + 2])
    w_j, w_k = (shown(schedule.instance.jobs[job].weight) for job in schedule.job[row : row + 2])
    numbers = {
        name: rf"\text{{{text}}}"
        for name, text in {"p_j": p_j, "p_k": p_k, "w_j": w_j, "w_k": w_k}.items()
    }
    return _argument("smith") + _argument(
        "smith-here", change=shown(arrays.real_cost(changes.max())), **numbers
    )


def round_robin(run: Result) -> str:
    arrays = run.schedule.instance.arrays
    longest_first = np.sort(arrays.shortest)[::-1]
    layers = [
        longest_first[first : first + arrays.m].sum() for first in range(0, arrays.n, arrays.m)
    ]
    terms = [
        f"{layer} × {shown(arrays.real_cost(total))}"
        for layer, total in enumerate(layers[:LAYERS_LISTED], 1)
    ]
    total = " + ".join(terms + ["…"] * (len(layers) > LAYERS_LISTED))
    return _argument(
        "round-robin", m=arrays.m, b=arrays.b, sum=total, cost=shown(run.schedule.cost)
    )


def flow_time(arc_bound: str, bound: str, run: Result) -> str:
    graph, paths = (
        steps_of_kind(run.steps, Built)[0].graph,
        counted(len(steps_of_kind(run.steps, Augmented)), "path"),
    )
    sizes = {"nodes": f"{graph.number_of_nodes():,}", "arcs": f"{graph.number_of_edges():,}"}
    return _argument("flow-time", arc_bound=arc_bound, bound=bound, paths=paths, **sizes)


def two_cliques_time(run: Result) -> str:
    return _argument("two-cliques-time", guesses=len(steps_of_kind(run.steps, Guessed)[0].costs))


def two_speeds_sum(run: Result) -> str:
    arrays, network = run.schedule.instance.arrays, Network(run.schedule.instance.arrays)
    counts, terms = network.counts(np.isin(run.schedule.machine_of, network.fast)), []
    for (fast_drop, slow_drop), fast, jobs in zip(
        network.drops, counts, network.at_least, strict=True
    ):
        groups = (fast_drop, fast, network.fast), (slow_drop, jobs - fast, network.slow)
        term = sum(
            drop * round_robin_cost(np.ones(count, dtype=int), len(machines))
            for drop, count, machines in groups
        )
        terms.append(shown(arrays.real_cost(term)))
    total = " + ".join(terms[:LAYERS_LISTED] + ["…"] * (len(terms) > LAYERS_LISTED))
    return explanation(
        "two-speeds",
        a=len(network.fast),
        c=len(network.slow),
        sum=total,
        cost=shown(run.schedule.cost),
    )


def configurations_time(run: Result) -> str:
    arrays = run.schedule.instance.arrays
    counts = {
        "configurations": configuration_count(arrays.b),
        "multisets": f"{multiset_count(arrays):,}",
    }
    return _argument("configurations-time", b=arrays.b, m=arrays.m, **counts)


def size_dp_time(run: Result) -> str:
    arrays = run.schedule.instance.arrays
    sizes, placements = (
        len(arrays.distinct_times),
        math.perm(arrays.m, int(arrays.clique_sizes.max())),
    )
    return _argument("size-dp-time", n=arrays.n, m=arrays.m, k=sizes, placements=f"{placements:,}")


def rounding_chain(run: Result) -> str:
    (relaxed,), cost, bound = (
        steps_of_kind(run.steps, Relaxed),
        run.schedule.cost,
        run.lower_bound or 0,
    )
    values = {"expected": f"{relaxed.expected:.6g}", "value": f"{relaxed.value:.6g}"}
    return explanation("convex-rounding", cost=shown(cost), bound=shown(bound), **values)


def why_fpt(program: StatedProgram, formulation: NFoldFormulation) -> str:
    arrays, nfold = formulation.arrays, formulation.nfold
    base, exponent = nfold.delta * nfold.r * nfold.s, nfold.r**2 * nfold.s + nfold.r * nfold.s**2
    sizes = {"n": nfold.n, "r": nfold.r, "s": nfold.s, "t": nfold.t, "delta": nfold.delta}
    digits = f"{int(exponent * math.log10(max(base, 1))) + 1:,}"
    time = _argument(
        "n-fold-time", base=base, exponent=exponent, digits=digits, bricks=program.bricks, **sizes
    )
    if not isinstance(formulation, ConfigurationsFormulation):
        return time
    lengths = np.sort(arrays.shortest[arrays.members[int(arrays.clique_sizes.argmax())]])
    slopes = listed(shown(arrays.real_cost(length)) for length in lengths)
    if arrays.weight_unit != 1:
        slopes = f"{slopes}, with the common weight {shown(arrays.weight_unit)} as a factor"
    return _argument("convex-sums", slopes=slopes) + time


def _ring_soundness(gadget: RingGadget) -> str:
    arrays, times, skeleton = gadget.instance.arrays, gadget.times, gadget.skeleton
    clauses, target = len(gadget.formula.clauses), shown(gadget.target)
    if gadget.construction.dummy_machines:
        counts = {
            "jobs": f"{arrays.n:,}",
            "dummies": f"{len(gadget.construction.dummy_machines):,}",
        }
        text = _argument(
            "soundness-dummies", m=arrays.m, b=arrays.b, fewer=arrays.b - 1, target=target, **counts
        )
    else:
        spare = sum(place.clause is None for place in skeleton.places())
        machines = arrays.m - spare
        text = _argument(
            "soundness-excess",
            m=machines,
            which="machines that are not spare" if spare else "machines",
            jobs=2 * machines,
            lengths=shown(gadget.target - machines * times.p1),
            p1=rf"\text{{{shown(times.p1)}}}",
            target=target,
        )
    if times.p3 is not None:
        text += _argument("soundness-p3", p3=rf"\text{{{shown(times.p3)}}}")
    if gadget.reduction.source.exact:
        return text + _argument("soundness-exactly", m=arrays.m, half=clauses // 2)
    return text + _argument("soundness-at-least-one", clauses=clauses)


def soundness(gadget: Gadget) -> str:
    if isinstance(gadget, RingGadget):
        return _ring_soundness(gadget)
    assert isinstance(gadget, UniformGadget)
    jobs, clauses = len(gadget.instance.jobs), len(gadget.formula.clauses)
    sizes = {
        "base": gadget.bands.base,
        "columns": jobs // 3,
        "jobs": f"{jobs:,}",
        "bands": len(gadget.bands.all),
    }
    return _argument("soundness-uniform", target=shown(gadget.target), clauses=clauses, **sizes)

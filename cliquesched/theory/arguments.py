"""This module illustrates the short arguments behind the theorems with one instance's numbers.

The texts are the files in `explanations/`. Each function here computes the numbers that one text
needs, and returns it as Markdown. A parameter `run` is the result of the algorithm in question,
which must have been run with its steps recorded.
"""

import math
from collections.abc import Sequence

import numpy as np

from cliquesched.algorithms.algorithm import StatedProgram
from cliquesched.algorithms.bounds import round_robin_cost
from cliquesched.algorithms.convex_rounding import Relaxed
from cliquesched.algorithms.mip.linear_form import NFoldFormulation
from cliquesched.algorithms.paper.configurations import configuration_count, multiset_count
from cliquesched.algorithms.paper.flows import Augmented, Built
from cliquesched.algorithms.paper.nfold_configurations import ConfigurationsFormulation
from cliquesched.algorithms.paper.two_cliques import Guessed
from cliquesched.algorithms.two_speeds import Network
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.gadgets.uniform import UniformGadget
from cliquesched.model.arrays import Arrays
from cliquesched.model.numbers import Number, format_number
from cliquesched.model.result import Result, steps_of_kind
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted, listed
from cliquesched.theory.explanations import explanation

# This maps each file in `explanations/definitions/` to the term that it defines.
DEFINITIONS = {
    "notation": "Three-field notation",
    "apx": "APX",
    "l-reduction": "L-reduction",
    "fpt": "FPT",
    "n-fold": "n-fold program",
    "graver-step": "Graver step",
}
# A longer sum is cut short with "…".
_MAX_TERMS_SHOWN = 6
# The example for Smith's rule is taken from this many rows at the start of a schedule.
_MAX_ROWS_SEARCHED = 1000


def _fill_argument(name: str, **numbers: object) -> str:
    """Return a text from `explanations/arguments/`, with a blank line so that more can follow."""
    return explanation(f"arguments/{name}", **numbers) + "\n"


def _format_in_math(number: Number) -> str:
    """Format a number for use inside a formula, so that it looks as it does in the text."""
    return rf"\text{{{format_number(number)}}}"


def _format_sum(terms: Sequence[str]) -> str:
    text = " + ".join(terms[:_MAX_TERMS_SHOWN])
    if len(terms) > _MAX_TERMS_SHOWN:
        text += " + …"
    return text


def explain_smiths_rule(schedule: Schedule) -> str:
    """Prove Smith's rule by exchange, using the two neighbours whose swap would cost most.

    There is no example if no machine has two jobs.
    """
    instance = schedule.instance
    arrays = instance.arrays
    proof = _fill_argument("smith")
    # In each of these rows, the next row of the schedule is on the same machine.
    rows = np.flatnonzero(np.diff(schedule.machine[:_MAX_ROWS_SEARCHED]) == 0)
    if len(rows) == 0:
        return proof
    times = schedule.end - schedule.start
    weights = arrays.weights[schedule.job]
    swap_costs = weights[rows] * times[rows + 1] - weights[rows + 1] * times[rows]
    row = rows[swap_costs.argmax()]
    example = _fill_argument(
        "smith-here",
        p_j=_format_in_math(arrays.real_time(times[row])),
        p_k=_format_in_math(arrays.real_time(times[row + 1])),
        w_j=_format_in_math(instance.jobs[schedule.job[row]].weight),
        w_k=_format_in_math(instance.jobs[schedule.job[row + 1]].weight),
        change=format_number(arrays.real_cost(swap_costs.max())),
    )
    return proof + example


def explain_round_robin(run: Result) -> str:
    """Explain why Algorithm 1 is optimal and polynomial, with its cost as a sum over the layers."""
    arrays = run.schedule.instance.arrays
    longest_first = np.sort(arrays.shortest)[::-1]
    # One term beyond those shown is enough to tell that the sum goes on.
    layer_starts = range(0, arrays.n, arrays.m)[: _MAX_TERMS_SHOWN + 1]
    terms = []
    for layer, first in enumerate(layer_starts, start=1):
        total_time = longest_first[first : first + arrays.m].sum()
        terms.append(f"{layer} × {format_number(arrays.real_cost(total_time))}")
    return _fill_argument(
        "round-robin",
        m=arrays.m,
        b=arrays.b,
        sum=_format_sum(terms),
        cost=format_number(run.schedule.cost),
    )


def explain_flow_time(arc_bound: str, bound: str, run: Result) -> str:
    """Explain the running time of a flow algorithm, with the size of this run's network.

    `arc_bound` and `bound` are LaTeX for the asymptotic number of arcs and running time.
    """
    graph = steps_of_kind(run.steps, Built)[0].graph
    path_count = len(steps_of_kind(run.steps, Augmented))
    return _fill_argument(
        "flow-time",
        arc_bound=arc_bound,
        bound=bound,
        paths=counted(path_count, "path"),
        nodes=f"{graph.number_of_nodes():,}",
        arcs=f"{graph.number_of_edges():,}",
    )


def explain_two_cliques_time(run: Result) -> str:
    """Explain the running time of `two-cliques`, with the number of guesses that this run tried."""
    guessed = steps_of_kind(run.steps, Guessed)[0]
    return _fill_argument("two-cliques-time", guesses=len(guessed.costs))


def explain_two_speeds(run: Result) -> str:
    """Explain our algorithm for two speeds, with its cost as a sum over the distinct times.

    The term of a processing time depends only on how many jobs of at least that time run on the
    fast machines, and how many on the slow ones.
    """
    arrays = run.schedule.instance.arrays
    network = Network(arrays)
    fast_counts = network.counts(np.isin(run.schedule.machine_of, network.fast))

    def cost_of_unit_jobs(job_count: int, machine_count: int) -> int:
        return round_robin_cost(np.ones(job_count, dtype=int), machine_count)

    terms = []
    for level, (fast_drop, slow_drop) in enumerate(network.drops):
        fast_count = fast_counts[level]
        slow_count = network.at_least[level] - fast_count
        fast_cost = fast_drop * cost_of_unit_jobs(fast_count, len(network.fast))
        slow_cost = slow_drop * cost_of_unit_jobs(slow_count, len(network.slow))
        terms.append(format_number(arrays.real_cost(fast_cost + slow_cost)))
    return explanation(
        "two-speeds",
        a=len(network.fast),
        c=len(network.slow),
        sum=_format_sum(terms),
        cost=format_number(run.schedule.cost),
    )


def explain_configurations_time(run: Result) -> str:
    """Explain the running time of Algorithm 3, with the number of multisets that it faces."""
    arrays = run.schedule.instance.arrays
    return _fill_argument(
        "configurations-time",
        b=arrays.b,
        m=arrays.m,
        configurations=configuration_count(arrays.b),
        multisets=f"{multiset_count(arrays):,}",
    )


def explain_size_dp_time(run: Result) -> str:
    """Explain the running time of Algorithm 4, with the placements of the largest clique."""
    arrays = run.schedule.instance.arrays
    placements = math.perm(arrays.m, int(arrays.clique_sizes.max()))
    return _fill_argument(
        "size-dp-time",
        n=arrays.n,
        m=arrays.m,
        k=len(arrays.distinct_times),
        placements=f"{placements:,}",
    )


def explain_convex_rounding(run: Result) -> str:
    """Explain the guarantee of our `convex-rounding`, with this run's bounds and cost."""
    (relaxed,) = steps_of_kind(run.steps, Relaxed)
    return explanation(
        "convex-rounding",
        cost=format_number(run.schedule.cost),
        bound=format_number(run.lower_bound or 0),
        expected=f"{relaxed.expected:.6g}",
        value=f"{relaxed.value:.6g}",
    )


def _explain_convexity(arrays: Arrays) -> str:
    """Explain why the configuration program's objective is convex, using the largest clique."""
    largest_clique = arrays.members[int(arrays.clique_sizes.argmax())]
    times = np.sort(arrays.shortest[largest_clique])
    slopes = listed(format_number(arrays.real_cost(time)) for time in times)
    if arrays.weight_unit != 1:
        slopes = f"{slopes}, with the common weight {format_number(arrays.weight_unit)} as a factor"
    return _fill_argument("convex-sums", slopes=slopes)


def explain_fpt(program: StatedProgram, formulation: NFoldFormulation) -> str:
    """Explain why an n-fold program is fixed-parameter tractable, with this one's dimensions.

    The text evaluates the factor (Δrs)^(r²s + rs²) of the running time, which does not depend on
    the number of bricks.
    """
    nfold = formulation.nfold
    base = nfold.delta * nfold.r * nfold.s
    exponent = nfold.r**2 * nfold.s + nfold.r * nfold.s**2
    digits = int(exponent * math.log10(max(base, 1))) + 1
    running_time = _fill_argument(
        "n-fold-time",
        n=nfold.n,
        r=nfold.r,
        s=nfold.s,
        t=nfold.t,
        delta=nfold.delta,
        base=base,
        exponent=exponent,
        digits=f"{digits:,}",
        bricks=program.bricks,
    )
    if isinstance(formulation, ConfigurationsFormulation):
        return _explain_convexity(formulation.arrays) + running_time
    return running_time


def _explain_dummy_jobs(gadget: RingGadget) -> str:
    """Explain how dummy jobs force the shape of every schedule that meets the target."""
    arrays = gadget.instance.arrays
    return _fill_argument(
        "soundness-dummies",
        m=arrays.m,
        b=arrays.b,
        fewer=arrays.b - 1,
        target=format_number(gadget.target),
        jobs=f"{arrays.n:,}",
        dummies=f"{len(gadget.construction.dummy_machines):,}",
    )


def _explain_two_jobs_per_machine(gadget: RingGadget) -> str:
    """Explain why the target needs two jobs, the first short, on each machine that is not spare."""
    short_time = gadget.times.p1
    spare_count = sum(place.clause is None for place in gadget.skeleton.places())
    machine_count = gadget.instance.arrays.m - spare_count
    return _fill_argument(
        "soundness-excess",
        m=machine_count,
        which="machines that are not spare" if spare_count else "machines",
        jobs=2 * machine_count,
        lengths=format_number(gadget.target - machine_count * short_time),
        p1=_format_in_math(short_time),
        target=format_number(gadget.target),
    )


def _explain_ring_gadget(gadget: RingGadget) -> str:
    if gadget.construction.dummy_machines:
        text = _explain_dummy_jobs(gadget)
    else:
        text = _explain_two_jobs_per_machine(gadget)
    if gadget.times.p3 is not None:
        text += _fill_argument("soundness-p3", p3=_format_in_math(gadget.times.p3))
    clause_count = len(gadget.formula.clauses)
    if gadget.reduction.source.exact:
        machine_count = gadget.instance.arrays.m
        return text + _fill_argument("soundness-exactly", m=machine_count, half=clause_count // 2)
    return text + _fill_argument("soundness-at-least-one", clauses=clause_count)


def _explain_uniform_gadget(gadget: UniformGadget) -> str:
    job_count = len(gadget.instance.jobs)
    return _fill_argument(
        "soundness-uniform",
        target=format_number(gadget.target),
        clauses=len(gadget.formula.clauses),
        base=gadget.bands.base,
        columns=job_count // 3,
        jobs=f"{job_count:,}",
        bands=len(gadget.bands.all),
    )


def explain_soundness(gadget: Gadget) -> str:
    """Explain why a schedule can meet the gadget's target only if its formula is satisfiable."""
    if isinstance(gadget, RingGadget):
        return _explain_ring_gadget(gadget)
    assert isinstance(gadget, UniformGadget)
    return _explain_uniform_gadget(gadget)

"""The paper's results, and ours, as a map of problem classes, and where an instance sits on it."""

from dataclasses import dataclass

from cliquesched.algorithms.algorithm import (
    Condition,
    at_most_times,
    at_most_two_cliques,
    clique_restrictions_only,
    equal_weights,
    first_unmet,
    identical_machines,
    no_restrictions,
    uniform_machines,
)
from cliquesched.algorithms.paper.job_kinds import Kinds
from cliquesched.algorithms.registry import ALGORITHMS
from cliquesched.model.instance import Instance
from cliquesched.model.wording import OURS


@dataclass(frozen=True)
class Problem:
    notation: str
    status: str  # polynomial, NP-hard, APX-hard, FPT, approximation or open
    verdict: str
    result: str
    conditions: tuple[Condition, ...]
    special_case_of: tuple[str, ...]
    # The page that shows it, with these options, on this sample if the page takes one.
    page: str
    options: dict[str, str]
    sample: str | None = None
    # Whether the verdict is this project's and not the paper's.
    is_ours: bool = False

    def misfit(self, instance: Instance) -> str | None:
        return first_unmet(self.conditions, instance)


def _close_times(instance: Instance) -> str | None:
    times = instance.arrays.distinct_times
    return (
        "the longer time to be under twice the shorter"
        if len(times) > 1 and times[-1] >= 2 * times[0]
        else None
    )


def _speeds_2_3_4(instance: Instance) -> str | None:
    slow, middle, fast = sorted(
        map(int, instance.arrays.times.max(axis=0, initial=0)), reverse=True
    )
    return None if 0 < 2 * slow == 3 * middle == 4 * fast else "speeds in the ratio 2 : 3 : 4"


def _machine_count(count: int) -> Condition:
    return lambda instance: (
        None if instance.arrays.m == count else f"{count} machines, not {instance.arrays.m:,}"
    )


def _solved_by(name: str, result: str, general: tuple[str, ...], fixed: str = "") -> Problem:
    algorithm = ALGORITHMS[name]
    verdict = f"polynomial{fixed} · {algorithm.source.replace('The theorem after', 'by')}"
    result += f" Time: {algorithm.complexity}."
    assert algorithm.showing is not None
    page, _, sample = algorithm.showing
    where = page, {"algorithm": name}, sample
    return Problem(
        algorithm.problem, "polynomial", verdict, result, algorithm.conditions, general, *where
    )


_UNIFORM = (uniform_machines, no_restrictions, equal_weights)
_BY_CLIQUE = (identical_machines, clique_restrictions_only, equal_weights)

# Narrow classes first: an instance sits in the first one that holds it.
PROBLEMS = {
    "identical": _solved_by(
        "layer-matching",
        "Cliques cost nothing on identical machines: exchanges inside layers remove every clash from round robin.",
        ("two-uniform", "clique-restricted"),
    ),
    "unit": _solved_by(
        "unit-flow",
        "With one finite time, only the number of jobs on each machine matters, and one flow balances it.",
        ("copies",),
    ),
    "two-cliques": _solved_by(
        "two-cliques",
        "Guess how many jobs are fast, spread those by a flow, and fill in the rest.",
        ("two-cliques-three-times", "two-times"),
    ),
    "copies": _solved_by(
        "copies-flow",
        "If a clique's jobs are copies of one job, a place's cost is known without knowing which copy takes it.",
        ("unrelated",),
    ),
    "close-times": Problem(
        "P|cliques, M(k), p∈{p1<p2<2p1}|ΣCj",
        "APX-hard",
        "APX-hard",
        "Each clause left unsatisfied in a MAX 3SAT-6 formula costs p2 − p1. So unless P = NP, no "
        "polynomial-time approximation scheme exists.",
        (*_BY_CLIQUE, at_most_times(2), _close_times),
        ("restricted-two-times",),
        "gadgets",
        {"kind": "apx"},
    ),
    "restricted-two-times": Problem(
        "P|cliques, M(k), p∈{p1<p2}|ΣCj",
        "APX-hard",
        "APX-hard; NP-hard with cliques of 2",
        "It holds the APX-hard case p2 < 2·p1. For any two times it is strongly NP-hard, from 3SAT*, even if no "
        "clique has more than two jobs.",
        (*_BY_CLIQUE, at_most_times(2)),
        ("clique-restricted",),
        "gadgets",
        {"kind": "clique-restricted"},
    ),
    "two-uniform": Problem(
        ALGORITHMS["two-speeds"].problem,
        "polynomial",
        "ours: polynomial, also Q2",
        "With two distinct speeds, on any number of machines, one minimum-cost flow splits the jobs into fast and "
        "slow, and Algorithm 1 schedules each group.",
        ALGORITHMS["two-speeds"].conditions,
        ("uniform",),
        "flow_networks",
        {"algorithm": "two-speeds"},
        "two-speeds",
        is_ours=True,
    ),
    "uniform": Problem(
        "Q|cliques|ΣCj",
        "NP-hard",
        "paper: open · ours: NP-hard",
        "Between the easy identical and the hard unrelated machines. The paper poses it as open; our reduction makes "
        "it strongly NP-hard. Whether it has an approximation scheme is still open.",
        _UNIFORM,
        ("unrelated",),
        "gadgets",
        {"kind": "uniform"},
        is_ours=True,
    ),
    "three-uniform": Problem(
        "Q3|cliques|ΣCj",
        "NP-hard",
        "ours: NP-hard",
        "Three machines of almost equal speed and cliques of three are enough for strong NP-hardness, from any CNF "
        "formula. So unless P = NP, m alone is no FPT parameter for unrelated machines.",
        (*_UNIFORM, _machine_count(3)),
        ("uniform",),
        "gadgets",
        {"kind": "uniform"},
        is_ours=True,
    ),
    "fixed-speeds": Problem(
        "Q3|cliques, speeds 2, 3, 4|ΣCj",
        "NP-hard",
        "ours: NP-hard",
        "The speeds need not depend on the formula. With 2, 3 and 4 the slots' prices repeat, and the same rings and "
        "clauses fit into their periods. The sample shows them on almost equal speeds.",
        (*_UNIFORM, _machine_count(3), _speeds_2_3_4),
        ("three-uniform",),
        "gadgets",
        {"kind": "uniform"},
        is_ours=True,
    ),
    "two-unrelated": Problem(
        "R2|cliques|ΣCj",
        "NP-hard",
        "ours: NP-hard",
        "Two machines are easy if they are uniform, and strongly NP-hard if they are unrelated, from Max-Cut: a clique "
        "of two jobs is a vertex, and its side is the machine that has its long job.",
        (equal_weights, _machine_count(2)),
        ("unrelated",),
        "solve",
        {},
        "max-cut-triangle",
        is_ours=True,
    ),
    "two-cliques-three-times": Problem(
        "R|2 cliques, p∈{p1<p2<p3}|ΣCj",
        "NP-hard",
        "NP-hard",
        "A third time can forbid machines, and that makes two cliques strongly NP-hard, from 3SAT*.",
        (at_most_two_cliques, at_most_times(3), no_restrictions, equal_weights),
        ("unrelated",),
        "gadgets",
        {"kind": "two-cliques"},
    ),
    "two-times": Problem(
        "R|cliques, p∈{p1<p2}|ΣCj",
        "NP-hard",
        "NP-hard",
        "With many cliques two times are enough for strong NP-hardness: dummy jobs stand in for restrictions.",
        (at_most_times(2), no_restrictions, equal_weights),
        ("unrelated",),
        "gadgets",
        {"kind": "two-sizes"},
    ),
    "few-cliques": _solved_by(
        "configurations",
        "For a fixed number b of cliques, there are polynomially many multisets of configurations to try; "
        "f(b) counts the configurations.",
        ("clique-restricted",),
        fixed=" for fixed b",
    ),
    "clique-restricted": Problem(
        "P|cliques, M(k)|ΣCj",
        "FPT",
        "APX-hard, but FPT in b",
        "Fixed-parameter tractable in the number b of cliques, by an n-fold IP with one brick a machine.",
        _BY_CLIQUE,
        ("unrelated",),
        "integer_programs",
        {"algorithm": "nfold-configurations"},
        "cliques-with-own-machines",
    ),
    "few-sizes": _solved_by(
        "size-dp",
        "For fixed numbers m of machines and k of times, "
        "counting the jobs of each size gives polynomially many states.",
        ("unrelated",),
        fixed=", m and k fixed",
    ),
    "unrelated": Problem(
        "R|cliques|ΣCj",
        "APX-hard",
        "APX-hard, with 3 times if p3 may grow",
        "Without cliques this is an assignment problem. With them it is APX-hard: a third time p3 takes the place "
        "of M(k). That p3 is no constant, but grows with the input.",
        (equal_weights,),
        ("weighted-by-clique", "weighted-by-machine"),
        "gadgets",
        {"kind": "apx-unrelated"},
    ),
    "weighted-by-clique": Problem(
        "R|cliques|ΣwjCj",
        "FPT",
        "APX-hard, but FPT in m, p_max, ϑ",
        "Fixed-parameter tractable in the machines m, the longest time p_max and the job kinds ϑ, by an n-fold IP "
        "with one brick a clique.",
        (),
        ("weighted-by-kinds",),
        "integer_programs",
        {"algorithm": "nfold-by-clique"},
        "few-job-kinds",
    ),
    "weighted-by-kinds": Problem(
        "R|cliques|ΣwjCj",
        "FPT",
        "APX-hard · ours: FPT in m, ϑ",
        "The longest time is not needed as a parameter: count the cliques that take each placement, and minimise a "
        "convex quadratic in those few counts. So with equal weights, m and the number of times are enough too.",
        (),
        (),
        "solve",
        {},
        "few-job-kinds",
        is_ours=True,
    ),
    "weighted-by-machine": Problem(
        "R|cliques|ΣwjCj",
        "FPT",
        "APX-hard, but FPT in κ, b, p_max, ϑ",
        "Fixed-parameter tractable in the machine kinds κ, the cliques b, p_max and ϑ: the same constraints, with "
        "one brick a machine.",
        (),
        (),
        "integer_programs",
        {"algorithm": "nfold-by-machine"},
        "few-job-kinds",
    ),
}

# Other open problems. They are questions, and hold no instance.
QUESTIONS = {
    "approximation": Problem(
        "A constant factor?",
        "approximation",
        "paper: open · ours: within 3/2",
        "The paper asks whether P|cliques, M(k)|ΣCj has a constant-factor approximation. Rounding a convex relaxation "
        "a clique at a time gives 3/2, even for R|cliques|ΣwjCj. The best factor stays open.",
        (),
        (),
        "approximation",
        {},
        "urgent-jobs",
        is_ours=True,
    ),
    "three-speeds": Problem(
        "Which three speeds are hard?",
        "open",
        "open",
        "By our own results, two speeds are easy and the speeds 2, 3, 4 are hard. For other fixed triples, such as "
        "1, 2, 3, we have neither an algorithm nor a reduction.",
        (),
        (),
        "experiments",
        {"view": "search", "on": "3"},
    ),
    "fpt-approximation": Problem(
        "Approximation in FPT time?",
        "open",
        "open",
        "The paper asks what can be approximated in FPT time. Its exact algorithms for weights need the longest time "
        "and the job kinds as parameters; an approximation might do without.",
        (),
        (),
        "integer_programs",
        {"algorithm": "nfold-by-clique"},
        "few-job-kinds",
    ),
    "other-graphs": Problem(
        "Other conflict graphs?",
        "open",
        "open",
        "Here the conflicts form disjoint cliques. The paper asks about the total completion time under other "
        "classes of conflict graphs.",
        (),
        (),
        "instance",
        {},
        "replicated-services",
    ),
}
ON_THE_MAP = PROBLEMS | QUESTIONS

# These hold numbers fixed that are otherwise part of the input, and the first two are then polynomial.
POLYNOMIAL_IF_FIXED = ("few-cliques", "few-sizes")
HARD_IF_FIXED = ("fixed-speeds", "three-uniform", "two-unrelated")
WITH_FIXED_NUMBERS = (*POLYNOMIAL_IF_FIXED, *HARD_IF_FIXED)
# Any instance has some b, m and k; those classes mean something only while these are small.
SMALL = 4


def misfit(name: str, instance: Instance) -> str | None:
    """What the class needs and the instance lacks."""
    arrays = instance.arrays
    if found := PROBLEMS[name].misfit(instance):
        return found
    if name == "few-cliques" and arrays.b > SMALL:
        return f"a small fixed number of cliques (here: up to {SMALL}), but there are {instance.clique_count_text}"
    if name == "few-sizes" and max(arrays.m, len(arrays.distinct_times)) > SMALL:
        return (
            f"small fixed numbers of machines and times (here: up to {SMALL}), "
            f"not {arrays.m:,} and {len(arrays.distinct_times):,}"
        )
    return None


def home_of(instance: Instance) -> str:
    """The narrowest class on the map that holds the instance, when b, m and the times are part of the input."""
    return next(
        name for name in PROBLEMS if name not in WITH_FIXED_NUMBERS and not misfit(name, instance)
    )


def polynomial_if_fixed(instance: Instance) -> list[str]:
    """A sentence for each way of holding this instance's numbers fixed that makes its class polynomial."""
    arrays = instance.arrays
    fixed = {
        "few-cliques": f"b were fixed at {arrays.b}, Algorithm 3",
        "few-sizes": f"m were fixed at {arrays.m} and the number of times at {len(arrays.distinct_times)}, Algorithm 4",
    }
    return [
        f"If {fixed[name]} would be polynomial."
        for name in POLYNOMIAL_IF_FIXED
        if not misfit(name, instance)
    ]


def by_our_results(instance: Instance) -> list[str]:
    """What holding the machines fixed does to the instance's class, by results that are not the paper's."""
    arrays, kinds = (
        instance.arrays,
        len(Kinds(instance.arrays)) if instance.arrays.m <= SMALL else None,
    )
    hard = [PROBLEMS[name].notation for name in HARD_IF_FIXED if not misfit(name, instance)]
    sentences = [f"It is also in {notation}, which is NP-hard ({OURS})." for notation in hard[:1]]
    if kinds and kinds <= SMALL:
        sentences.append(
            f"With m = {arrays.m} and ϑ = {kinds} as parameters, its class is FPT ({OURS})."
        )
    return sentences

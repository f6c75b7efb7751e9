"""This module lists the problem classes of the complexity map, with what is known about each.

The results are those of Jansen, Lassota, Maack and Pikies, unless an entry is marked as ours. In
the notation, m is the number of machines, b the number of cliques, ϑ the number of job kinds and κ
the number of machine kinds. M(k) is the set of machines that the jobs of clique k may use.
"""

from dataclasses import dataclass, field

from cliquesched.algorithms.algorithm import (
    Condition,
    at_most_times,
    at_most_two_cliques,
    clique_restrictions_only,
    describe_unmet_condition,
    equal_weights,
    identical_machines,
    no_restrictions,
    uniform_machines,
)
from cliquesched.algorithms.registry import ALGORITHMS
from cliquesched.model.instance import Instance


@dataclass(frozen=True, kw_only=True)
class Problem:
    """A problem class, or an open question, on the complexity map.

    Attributes:
        notation: The class in three-field notation, or the title of the question.
        status: One of "polynomial", "NP-hard", "APX-hard", "FPT", "approximation" and "open".
        verdict: The result in a few words, for the map.
        result: The result and its idea, in a few sentences.
        conditions: What an instance must satisfy to belong to the class.
        special_case_of: The keys in `PROBLEMS` of the next more general classes.
        page: The page of the app that demonstrates the result.
        options: The parameters of that page's address.
        sample: The sample instance to show there, or None if the page takes no instance.
        is_ours: Whether the verdict is this project's rather than the paper's.
    """

    notation: str
    status: str
    verdict: str
    result: str
    conditions: tuple[Condition, ...] = ()
    special_case_of: tuple[str, ...] = ()
    page: str
    options: dict[str, str] = field(default_factory=dict)
    sample: str | None = None
    is_ours: bool = False

    def misfit(self, instance: Instance) -> str | None:
        """Describe the first condition that `instance` fails, or return None if it meets all."""
        return describe_unmet_condition(self.conditions, instance)


# A condition returns None if the instance meets it, and else words that complete "This needs …".


def _times_within_factor_two(instance: Instance) -> str | None:
    times = instance.arrays.distinct_times
    if len(times) > 1 and times[-1] >= 2 * times[0]:
        return "the longer time to be under twice the shorter"
    return None


def _speeds_2_3_4(instance: Instance) -> str | None:
    """Test the speeds of an instance that is known to have three uniform machines."""
    # The time that the longest job takes on a machine is inversely proportional to the speed.
    longest_times = instance.arrays.times.max(axis=0, initial=0)
    on_fast, on_middle, on_slow = sorted(map(int, longest_times))
    if 0 < 2 * on_slow == 3 * on_middle == 4 * on_fast:
        return None
    return "speeds in the ratio 2 : 3 : 4"


def _exact_machine_count(count: int) -> Condition:
    def condition(instance: Instance) -> str | None:
        if instance.arrays.m == count:
            return None
        return f"{count} machines, not {instance.arrays.m:,}"

    return condition


def _describe_polynomial_class(
    algorithm_name: str, result: str, special_case_of: tuple[str, ...], proviso: str = ""
) -> Problem:
    """Describe the class that one of the paper's algorithms solves, from its registry entry.

    `proviso` follows the word "polynomial" in the verdict, as " for fixed b" does.
    """
    algorithm = ALGORITHMS[algorithm_name]
    assert algorithm.showing is not None
    source = algorithm.source.replace("The theorem after", "by")
    return Problem(
        notation=algorithm.problem,
        status="polynomial",
        verdict=f"polynomial{proviso} · {source}",
        result=f"{result} Time: {algorithm.complexity}.",
        conditions=algorithm.conditions,
        special_case_of=special_case_of,
        page=algorithm.showing.page,
        options={"algorithm": algorithm_name},
        sample=algorithm.showing.sample,
    )


_UNIFORM_MACHINES = (uniform_machines, no_restrictions, equal_weights)
_CLIQUE_RESTRICTED = (identical_machines, clique_restrictions_only, equal_weights)

# The order matters: `complexity.find_narrowest_class` takes the first class that fits, so narrow
# ones lead.
PROBLEMS = {
    "identical": _describe_polynomial_class(
        algorithm_name="layer-matching",
        result=(
            "Cliques cost nothing on identical machines: exchanges inside layers remove every "
            "clash from round robin."
        ),
        special_case_of=("two-uniform", "clique-restricted"),
    ),
    "unit": _describe_polynomial_class(
        algorithm_name="unit-flow",
        result=(
            "With one finite time, only the number of jobs on each machine matters, and one flow "
            "balances it."
        ),
        special_case_of=("copies",),
    ),
    "two-cliques": _describe_polynomial_class(
        algorithm_name="two-cliques",
        result="Guess how many jobs are fast, spread those by a flow, and fill in the rest.",
        special_case_of=("two-cliques-three-times", "two-times"),
    ),
    "copies": _describe_polynomial_class(
        algorithm_name="copies-flow",
        result=(
            "If a clique's jobs are copies of one job, a place's cost is known without knowing "
            "which copy takes it."
        ),
        special_case_of=("unrelated",),
    ),
    "close-times": Problem(
        notation="P|cliques, M(k), p∈{p1<p2<2p1}|ΣCj",
        status="APX-hard",
        verdict="APX-hard",
        result=(
            "Each clause left unsatisfied in a MAX 3SAT-6 formula costs p2 − p1. So unless P = NP, "
            "no polynomial-time approximation scheme exists."
        ),
        conditions=(*_CLIQUE_RESTRICTED, at_most_times(2), _times_within_factor_two),
        special_case_of=("restricted-two-times",),
        page="gadgets",
        options={"kind": "apx"},
    ),
    "restricted-two-times": Problem(
        notation="P|cliques, M(k), p∈{p1<p2}|ΣCj",
        status="APX-hard",
        verdict="APX-hard; NP-hard with cliques of 2",
        result=(
            "It holds the APX-hard case p2 < 2·p1. For any two times it is strongly NP-hard, from "
            "3SAT*, even if no clique has more than two jobs."
        ),
        conditions=(*_CLIQUE_RESTRICTED, at_most_times(2)),
        special_case_of=("clique-restricted",),
        page="gadgets",
        options={"kind": "clique-restricted"},
    ),
    "two-uniform": Problem(
        notation=ALGORITHMS["two-speeds"].problem,
        status="polynomial",
        verdict="ours: polynomial, also Q2",
        result=(
            "With two distinct speeds, on any number of machines, one minimum-cost flow splits the "
            "jobs into fast and slow, and Algorithm 1 schedules each group."
        ),
        conditions=ALGORITHMS["two-speeds"].conditions,
        special_case_of=("uniform",),
        page="flow_networks",
        options={"algorithm": "two-speeds"},
        sample="two-speeds",
        is_ours=True,
    ),
    "uniform": Problem(
        notation="Q|cliques|ΣCj",
        status="NP-hard",
        verdict="paper: open · ours: NP-hard",
        result=(
            "Between the easy identical and the hard unrelated machines. The paper poses it as "
            "open; our reduction makes it strongly NP-hard. Whether it has an approximation scheme "
            "is still open."
        ),
        conditions=_UNIFORM_MACHINES,
        special_case_of=("unrelated",),
        page="gadgets",
        options={"kind": "uniform"},
        is_ours=True,
    ),
    "three-uniform": Problem(
        notation="Q3|cliques|ΣCj",
        status="NP-hard",
        verdict="ours: NP-hard",
        result=(
            "Three machines of almost equal speed and cliques of three are enough for strong "
            "NP-hardness, from any CNF formula. So unless P = NP, m alone is no FPT parameter for "
            "unrelated machines."
        ),
        conditions=(*_UNIFORM_MACHINES, _exact_machine_count(3)),
        special_case_of=("uniform",),
        page="gadgets",
        options={"kind": "uniform"},
        is_ours=True,
    ),
    "fixed-speeds": Problem(
        notation="Q3|cliques, speeds 2, 3, 4|ΣCj",
        status="NP-hard",
        verdict="ours: NP-hard",
        result=(
            "The speeds need not depend on the formula. With 2, 3 and 4 the slots' prices repeat, "
            "and the same rings and clauses fit into their periods. The sample shows them on "
            "almost equal speeds."
        ),
        conditions=(*_UNIFORM_MACHINES, _exact_machine_count(3), _speeds_2_3_4),
        special_case_of=("three-uniform",),
        page="gadgets",
        options={"kind": "uniform"},
        is_ours=True,
    ),
    "two-unrelated": Problem(
        notation="R2|cliques|ΣCj",
        status="NP-hard",
        verdict="ours: NP-hard",
        result=(
            "Two machines are easy if they are uniform, and strongly NP-hard if they are "
            "unrelated, from Max-Cut: a clique of two jobs is a vertex, and its side is the "
            "machine that has its long job."
        ),
        conditions=(equal_weights, _exact_machine_count(2)),
        special_case_of=("unrelated",),
        page="solve",
        sample="max-cut-triangle",
        is_ours=True,
    ),
    "two-cliques-three-times": Problem(
        notation="R|2 cliques, p∈{p1<p2<p3}|ΣCj",
        status="NP-hard",
        verdict="NP-hard",
        result=(
            "A third time can forbid machines, and that makes two cliques strongly NP-hard, from "
            "3SAT*."
        ),
        conditions=(at_most_two_cliques, at_most_times(3), no_restrictions, equal_weights),
        special_case_of=("unrelated",),
        page="gadgets",
        options={"kind": "two-cliques"},
    ),
    "two-times": Problem(
        notation="R|cliques, p∈{p1<p2}|ΣCj",
        status="NP-hard",
        verdict="NP-hard",
        result=(
            "With many cliques two times are enough for strong NP-hardness: dummy jobs stand in "
            "for restrictions."
        ),
        conditions=(at_most_times(2), no_restrictions, equal_weights),
        special_case_of=("unrelated",),
        page="gadgets",
        options={"kind": "two-sizes"},
    ),
    "few-cliques": _describe_polynomial_class(
        algorithm_name="configurations",
        result=(
            "For a fixed number b of cliques, there are polynomially many multisets of "
            "configurations to try; f(b) counts the configurations."
        ),
        special_case_of=("clique-restricted",),
        proviso=" for fixed b",
    ),
    "clique-restricted": Problem(
        notation="P|cliques, M(k)|ΣCj",
        status="FPT",
        verdict="APX-hard, but FPT in b",
        result=(
            "Fixed-parameter tractable in the number b of cliques, by an n-fold IP with one brick "
            "a machine."
        ),
        conditions=_CLIQUE_RESTRICTED,
        special_case_of=("unrelated",),
        page="integer_programs",
        options={"algorithm": "nfold-configurations"},
        sample="cliques-with-own-machines",
    ),
    "few-sizes": _describe_polynomial_class(
        algorithm_name="size-dp",
        result=(
            "For fixed numbers m of machines and k of times, counting the jobs of each size gives "
            "polynomially many states."
        ),
        special_case_of=("unrelated",),
        proviso=", m and k fixed",
    ),
    "unrelated": Problem(
        notation="R|cliques|ΣCj",
        status="APX-hard",
        verdict="APX-hard, with 3 times if p3 may grow",
        result=(
            "Without cliques this is an assignment problem. With them it is APX-hard: a third time "
            "p3 takes the place of M(k). That p3 is no constant, but grows with the input."
        ),
        conditions=(equal_weights,),
        special_case_of=("weighted-by-clique", "weighted-by-machine"),
        page="gadgets",
        options={"kind": "apx-unrelated"},
    ),
    "weighted-by-clique": Problem(
        notation="R|cliques|ΣwjCj",
        status="FPT",
        verdict="APX-hard, but FPT in m, p_max, ϑ",
        result=(
            "Fixed-parameter tractable in the machines m, the longest time p_max and the job kinds "
            "ϑ, by an n-fold IP with one brick a clique."
        ),
        special_case_of=("weighted-by-kinds",),
        page="integer_programs",
        options={"algorithm": "nfold-by-clique"},
        sample="few-job-kinds",
    ),
    "weighted-by-kinds": Problem(
        notation="R|cliques|ΣwjCj",
        status="FPT",
        verdict="APX-hard · ours: FPT in m, ϑ",
        result=(
            "The longest time is not needed as a parameter: count the cliques that take each "
            "placement, and minimise a convex quadratic in those few counts. So with equal "
            "weights, m and the number of times are enough too."
        ),
        page="solve",
        sample="few-job-kinds",
        is_ours=True,
    ),
    "weighted-by-machine": Problem(
        notation="R|cliques|ΣwjCj",
        status="FPT",
        verdict="APX-hard, but FPT in κ, b, p_max, ϑ",
        result=(
            "Fixed-parameter tractable in the machine kinds κ, the cliques b, p_max and ϑ: the "
            "same constraints, with one brick a machine."
        ),
        page="integer_programs",
        options={"algorithm": "nfold-by-machine"},
        sample="few-job-kinds",
    ),
}

# These entries are further open questions. They are not classes, and so contain no instance.
QUESTIONS = {
    "approximation": Problem(
        notation="A constant factor?",
        status="approximation",
        verdict="paper: open · ours: within 3/2",
        result=(
            "The paper asks whether P|cliques, M(k)|ΣCj has a constant-factor approximation. "
            "Rounding a convex relaxation a clique at a time gives 3/2, even for R|cliques|ΣwjCj. "
            "The best factor stays open."
        ),
        page="approximation",
        sample="urgent-jobs",
        is_ours=True,
    ),
    "three-speeds": Problem(
        notation="Which three speeds are hard?",
        status="open",
        verdict="open",
        result=(
            "By our own results, two speeds are easy and the speeds 2, 3, 4 are hard. For other "
            "fixed triples, such as 1, 2, 3, we have neither an algorithm nor a reduction."
        ),
        page="experiments",
        options={"view": "search", "on": "3"},
    ),
    "fpt-approximation": Problem(
        notation="Approximation in FPT time?",
        status="open",
        verdict="open",
        result=(
            "The paper asks what can be approximated in FPT time. Its exact algorithms for weights "
            "need the longest time and the job kinds as parameters; an approximation might do "
            "without."
        ),
        page="integer_programs",
        options={"algorithm": "nfold-by-clique"},
        sample="few-job-kinds",
    ),
    "other-graphs": Problem(
        notation="Other conflict graphs?",
        status="open",
        verdict="open",
        result=(
            "Here the conflicts form disjoint cliques. The paper asks about the total completion "
            "time under other classes of conflict graphs."
        ),
        page="instance",
        sample="replicated-services",
    ),
}
ON_THE_MAP = PROBLEMS | QUESTIONS

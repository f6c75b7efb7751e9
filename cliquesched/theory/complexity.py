"""This module places an instance on the complexity map, whose classes are in `problem_classes`.

Complexity belongs to a class and not to an instance, and it depends on which numbers are part of
the input. By default we let all of them grow: the machines m, the cliques b and the number of
distinct processing times. The results for fixed numbers are reported separately.
"""

from cliquesched.algorithms.paper.job_kinds import Kinds
from cliquesched.model.instance import Instance
from cliquesched.model.wording import OURS
from cliquesched.theory.problem_classes import PROBLEMS

# These classes fix the number of machines, and are NP-hard even so. The narrowest comes first.
_HARD_WITH_FIXED_MACHINES = ("fixed-speeds", "three-uniform", "two-unrelated")
_CLASSES_WITH_FIXED_NUMBERS = ("few-cliques", "few-sizes", *_HARD_WITH_FIXED_MACHINES)
# Any single instance has some number of cliques, machines and times. A result for a fixed number
# says something about the instance only if that number is small, which we take to be at most this.
_MAX_FIXED_NUMBER = 4


def misfit(name: str, instance: Instance) -> str | None:
    """Describe what the class `name` needs and `instance` lacks, or return None if it belongs.

    Unlike `Problem.misfit`, this also requires the numbers that a class fixes to be small.
    """
    if unmet_condition := PROBLEMS[name].misfit(instance):
        return unmet_condition
    arrays = instance.arrays
    if name == "few-cliques" and arrays.b > _MAX_FIXED_NUMBER:
        return (
            f"a small fixed number of cliques (here: up to {_MAX_FIXED_NUMBER}), "
            f"but there are {instance.clique_count_text}"
        )
    if name == "few-sizes" and max(arrays.m, len(arrays.distinct_times)) > _MAX_FIXED_NUMBER:
        return (
            f"small fixed numbers of machines and times (here: up to {_MAX_FIXED_NUMBER}), "
            f"not {arrays.m:,} and {len(arrays.distinct_times):,}"
        )
    return None


def _belongs_to(name: str, instance: Instance) -> bool:
    return not misfit(name, instance)


def find_narrowest_class(instance: Instance) -> str:
    """Return the key in `PROBLEMS` of the narrowest class that contains `instance`.

    Classes that fix a number which is otherwise part of the input are not considered.
    """
    return next(
        name
        for name in PROBLEMS
        if name not in _CLASSES_WITH_FIXED_NUMBERS and _belongs_to(name, instance)
    )


def describe_polynomial_cases(instance: Instance) -> list[str]:
    """Return a sentence for each algorithm that fixing this instance's numbers makes polynomial."""
    arrays = instance.arrays
    sentences = []
    if _belongs_to("few-cliques", instance):
        sentences.append(f"If b were fixed at {arrays.b}, Algorithm 3 would be polynomial.")
    if _belongs_to("few-sizes", instance):
        sentences.append(
            f"If m were fixed at {arrays.m} and the number of times at "
            f"{len(arrays.distinct_times)}, Algorithm 4 would be polynomial."
        )
    return sentences


def describe_our_results(instance: Instance) -> list[str]:
    """Return sentences on what our own results for few machines say about the instance's class."""
    arrays = instance.arrays
    sentences = []
    for name in _HARD_WITH_FIXED_MACHINES:
        if _belongs_to(name, instance):
            notation = PROBLEMS[name].notation
            sentences.append(f"It is also in {notation}, which is NP-hard ({OURS}).")
            break
    if arrays.m <= _MAX_FIXED_NUMBER:
        kind_count = len(Kinds(arrays))
        if 0 < kind_count <= _MAX_FIXED_NUMBER:
            sentences.append(
                f"With m = {arrays.m} and ϑ = {kind_count} as parameters, "
                f"its class is FPT ({OURS})."
            )
    return sentences

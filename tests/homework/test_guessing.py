"""The guessing chances agree with enumerations that share no code with them."""

from fractions import Fraction
from itertools import combinations, permutations, product

import networkx as nx
import pytest

from cliquesched.algorithms.paper.flows import SINK, SOURCE
from cliquesched.exercises.sheet import KINDS
from cliquesched.homework.guessing import direct_path_chance, guessing_chance


def residual_network(exercise):
    """All capacities are 1, so an arc with flow is simply reversed."""
    network = nx.DiGraph()
    for tail, head, cost in exercise.graph.edges(data="weight"):
        if exercise.flow[tail, head]:
            network.add_edge(head, tail, cost=-cost)
        else:
            network.add_edge(tail, head, cost=cost)
    return network


def path_chances(exercise):
    """Return the share of cheapest paths among all paths, and among those with the fewest arcs."""
    network = residual_network(exercise)
    paths = list(nx.all_simple_paths(network, SOURCE, SINK))
    costs = [nx.path_weight(network, path, "cost") for path in paths]
    fewest = min(map(len, paths))
    direct = [cost for path, cost in zip(paths, costs, strict=True) if len(path) == fewest]
    return Fraction(costs.count(min(costs)), len(costs)), Fraction(
        direct.count(min(costs)), len(direct)
    )


def schedules_without_clash(exercise):
    cliques = [job.clique for job in exercise.instance.jobs]
    for machines in product(range(len(exercise.instance.machines)), repeat=len(cliques)):
        if len(set(zip(cliques, machines, strict=True))) == len(cliques):
            yield machines


def changes_of_two_machines(exercise):
    options = [list(field.values()) for field in exercise.fields.values()]
    for first, second in combinations(range(len(options)), 2):
        for one, other in product(options[first], options[second]):
            guess = [None] * len(options)
            guess[first] = one
            guess[second] = other
            yield tuple(guess)


def subsets(exercise):
    return filter(any, product((None, True), repeat=len(exercise.fields)))


def one_option_a_field(exercise):
    return product(*(field.values() for field in exercise.fields.values()))


GUESSES = {
    "schedule": schedules_without_clash,
    "matching": lambda exercise: permutations(range(len(exercise.fields))),
    "path": lambda exercise: nx.all_simple_paths(residual_network(exercise), SOURCE, SINK),
    "class": one_option_a_field,
    "gadget": one_option_a_field,
    "states": subsets,
    "step": changes_of_two_machines,
    "hall": subsets,
}


@pytest.mark.parametrize("level", [1, 2, 3])
@pytest.mark.parametrize("kind", KINDS)
def test_the_chance_is_the_share_of_guesses_that_are_graded_as_right(kind, level):
    has_many_guesses = level == 3 and kind in ("schedule", "matching")
    for number in range(1, 2 if has_many_guesses else 6):
        exercise = KINDS[kind]("guess", level, number)
        verdicts = [exercise.grade(guess).correct for guess in GUESSES[kind](exercise)]
        assert guessing_chance(exercise) == Fraction(sum(verdicts), len(verdicts))


@pytest.mark.parametrize("level", [1, 2, 3])
def test_both_path_chances_agree_with_an_enumeration_of_the_paths(level):
    for number in range(1, 21):
        exercise = KINDS["path"]("guess", level, number)
        assert (guessing_chance(exercise), direct_path_chance(exercise)) == path_chances(exercise)

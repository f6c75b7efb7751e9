"""This module computes the chance that a random guess solves an exercise.

A guess is drawn uniformly from the complete answers that obey the task's plain rules, which a
student can follow without solving anything:

- *Next path*: a path from s to t in the residual network that repeats no node.
- *Find the optimum*: a schedule without a clash.
- *Next matching*: a different clique for each layer.
- *n-fold step*: another configuration for each of two machines.
- *Hall set* and *Next states*: a subset of the options that is not empty.
- *Name the class* and *Read the gadget*: one option in each field.

All chances are exact. Most come from enumerating the answers, so this is meant for generated
exercises, which are small, and not for a teacher's own instance.
"""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import singledispatch
from itertools import combinations, permutations, product

import numpy as np

from cliquesched.algorithms.paper.flows import SINK, SOURCE, Node
from cliquesched.exercises.best_schedule import BestSchedule
from cliquesched.exercises.exercise import Exercise
from cliquesched.exercises.find_hall_set import FindHallSet
from cliquesched.exercises.improving_step import ImprovingStep
from cliquesched.exercises.name_the_class import NameTheClass
from cliquesched.exercises.next_matching import NextMatching
from cliquesched.exercises.next_path import NextPath
from cliquesched.exercises.next_states import NextStates
from cliquesched.exercises.read_the_gadget import ReadTheGadget


@singledispatch
def guessing_chance(exercise: Exercise) -> Fraction:
    """Return the probability that a random guess at a generated exercise is right."""
    raise NotImplementedError(f"No random guess is defined for {exercise.title}.")


def direct_path_chance(exercise: NextPath) -> Fraction:
    """Return the probability that a random path with the fewest arcs is a cheapest one.

    A student who ignores the costs is likely to take such a path. All of them can be right even if
    `guessing_chance` is low, because that also counts long detours.
    """
    # This is a breadth-first search that keeps the cost of every path to the nodes of a layer.
    layer: dict[Node, list[int]] = {SOURCE: [0]}
    reached = {SOURCE}
    while layer and SINK not in layer:
        next_layer: dict[Node, list[int]] = {}
        for tail, costs in layer.items():
            for head, arc_cost in exercise.onward(tail).items():
                if head not in reached:
                    next_layer.setdefault(head, []).extend(cost + arc_cost for cost in costs)
        layer = next_layer
        reached.update(layer)
    return Fraction(layer[SINK].count(exercise.cost), len(layer[SINK]))


@guessing_chance.register
def _path_chance(exercise: NextPath) -> Fraction:
    residual = {node: exercise.onward(node) for node in exercise.graph}

    def path_costs(path: tuple[Node, ...], cost: int) -> Iterator[int]:
        if path[-1] == SINK:
            yield cost
            return
        for head, arc_cost in residual[path[-1]].items():
            if head not in path:
                yield from path_costs((*path, head), cost + arc_cost)

    costs = list(path_costs((SOURCE,), 0))
    return Fraction(costs.count(exercise.cost), len(costs))


@guessing_chance.register
def _schedule_chance(exercise: BestSchedule) -> Fraction:
    """Price all schedules at once. Generated tasks have equal weights and no restrictions."""
    arrays = exercise.instance.arrays
    placements = [permutations(range(arrays.m), len(jobs)) for jobs in arrays.members]
    # A row is a schedule, and the columns are the jobs, clique by clique.
    machines = np.array([sum(parts, ()) for parts in product(*placements)])
    times = arrays.times[np.concatenate(arrays.members), machines]
    # Each job counts its own time, and of two jobs on one machine the shorter delays the longer.
    costs = times.sum(axis=1)
    for first, second in combinations(range(arrays.n), 2):
        delay = np.minimum(times[:, first], times[:, second])
        costs += np.where(machines[:, first] == machines[:, second], delay, 0)
    return Fraction(int(np.count_nonzero(costs == costs.min())), len(costs))


@guessing_chance.register
def _matching_chance(exercise: NextMatching) -> Fraction:
    layers = len(exercise.fields)
    # This counts the matchings of the layers so far, by the set of cliques that they use.
    matchings = Counter({frozenset[int](): 1})
    for layer in range(layers):
        neighbours = {clique for clique, end in exercise.graph.edges if end == layer}
        extended = Counter[frozenset[int]]()
        for used, count in matchings.items():
            for clique in neighbours - used:
                extended[used | {clique}] += count
        matchings = extended
    return Fraction(matchings.total(), math.factorial(layers))


@guessing_chance.register
def _step_chance(exercise: ImprovingStep) -> Fraction:
    choices = [[None, *options.values()] for options in exercise.fields.values()]
    guesses = [answer for answer in product(*choices) if len(answer) - answer.count(None) == 2]
    return Fraction(sum(exercise.grade(guess).correct for guess in guesses), len(guesses))


@guessing_chance.register
def _hall_chance(exercise: FindHallSet) -> Fraction:
    # Each subset of the jobs so far is listed with its size and the machines that it can use.
    subsets = [(0, frozenset[int]())]
    for usable in exercise.usable:
        subsets += [(size + 1, machines.union(usable)) for size, machines in subsets]
    hall_sets = sum(len(machines) < size for size, machines in subsets)
    return Fraction(hall_sets, len(subsets) - 1)


@guessing_chance.register
def _states_chance(exercise: NextStates) -> Fraction:
    """Only the set of all states that can be made is right."""
    return Fraction(1, 2 ** len(exercise.fields) - 1)


@guessing_chance.register
def _gadget_chance(exercise: ReadTheGadget) -> Fraction:
    """The schedule determines the value of every variable."""
    return Fraction(1, 2 ** len(exercise.fields))


@guessing_chance.register
def _class_chance(exercise: NameTheClass) -> Fraction:
    guesses = list(product(*(options.values() for options in exercise.fields.values())))
    return Fraction(sum(exercise.grade(guess).correct for guess in guesses), len(guesses))

"""Short ways to an algorithm's picture and program."""

from cliquesched import steps
from cliquesched.algorithms.registry import ALGORITHMS, program_of

PROGRAMS = [name for name, algorithm in ALGORITHMS.items() if algorithm.program]
WITH_PICTURES = [name for name, algorithm in ALGORITHMS.items() if algorithm.showing]


def storyboard_of(*arguments, **settings):
    return steps(*arguments, **settings)._board


def stated_program(instance, name):
    return program_of(name).stated(instance)

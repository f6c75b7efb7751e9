"""These helpers give tests the storyboard or the integer program of an algorithm."""

from cliquesched import steps
from cliquesched.algorithms.registry import ALGORITHMS, get_program

# These list the names of the algorithms that state an integer program, and that have a picture.
PROGRAMS = [name for name, algorithm in ALGORITHMS.items() if algorithm.program]
WITH_PICTURES = [name for name, algorithm in ALGORITHMS.items() if algorithm.showing]


def storyboard_of(*arguments, **settings):
    """Return the storyboard that `cliquesched.steps` plays for these arguments."""
    return steps(*arguments, **settings)._board


def stated_program(instance, name):
    """Return the formulation that the algorithm `name` states for the instance."""
    return get_program(name).stated(instance)

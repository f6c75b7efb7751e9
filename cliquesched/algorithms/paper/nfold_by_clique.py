"""This module defines the paper's second n-fold IP for R|cliques|ΣwjCj, with a brick per clique.

`job_kinds` states the variables and constraints. A clique's brick holds its x, its slack variables,
and its constraints (1) and (3). One further brick holds the z, and only constraint (2) is global.
The paper calls constraint (1) global too, but each of its rows involves a single clique.

The paper uses this program to show that the problem is fixed-parameter tractable in the number of
machines, the longest processing time and the number of job kinds.
"""

from cliquesched.algorithms.algorithm import Algorithm, Showing, StatedProgram
from cliquesched.algorithms.mip.formulation import solve_formulation
from cliquesched.algorithms.mip.nfold import Name
from cliquesched.algorithms.paper import job_kinds
from cliquesched.algorithms.run import Checkpoint, never_stop
from cliquesched.model.arrays import Arrays


def formulate(arrays: Arrays, checkpoint: Checkpoint = never_stop) -> job_kinds.KindsFormulation:
    """Build the program with one brick for each clique, and one for the z."""
    return job_kinds.KindsFormulation(arrays, _find_brick, checkpoint)


def _find_brick(name: Name, arrays: Arrays) -> int | None:
    if name.symbol == "2":
        return None
    if name.symbol == "z":
        return arrays.b
    if name.symbol in ("x", "1"):
        return name.indices[1]  # These indices begin with (kind, clique).
    return name.indices[0]  # The others are (clique, machine).


def _count_rows_and_columns(arrays: Arrays) -> tuple[int, int]:
    """Return the size of the matrix, in which the brick of the z is padded like the others."""
    kind_count = len(job_kinds.Kinds(arrays))
    brick_count = arrays.b + 1
    global_rows = kind_count * arrays.m
    rows_per_brick = kind_count + arrays.m
    columns_per_brick = kind_count * arrays.m + arrays.m
    return global_rows + brick_count * rows_per_brick, brick_count * columns_per_brick


ALGORITHM = Algorithm(
    name="nfold-by-clique",
    title="n-fold IP by clique",
    problem="R|cliques|ΣwjCj",
    source="The second n-fold IP",
    complexity="exponential at worst with a general solver",
    summary="Count the jobs of each kind on each machine, with one brick a clique.",
    solve=lambda run: solve_formulation(run, formulate),
    too_large=job_kinds.check_size,
    showing=Showing("integer_programs", "By clique", "few-job-kinds"),
    program=StatedProgram(
        formulate,
        _count_rows_and_columns,
        statement="kinds",
        bricks="cliques",
        regrouped="nfold-by-machine",
    ),
)

"""This module defines the paper's third n-fold IP for R|cliques|ΣwjCj, with a brick per machine.

`job_kinds` states the variables and constraints. A machine's brick holds all its variables, and its
constraints (2) and (3). Only constraint (1) is global.

The paper uses this program to show that the problem is fixed-parameter tractable in the number of
cliques, the number of machine kinds, the longest processing time and the number of job kinds.
"""

from cliquesched.algorithms.algorithm import Algorithm, Showing, StatedProgram
from cliquesched.algorithms.mip.formulation import solve_formulation
from cliquesched.algorithms.mip.nfold import Name
from cliquesched.algorithms.paper import job_kinds
from cliquesched.algorithms.run import Checkpoint, never_stop
from cliquesched.model.arrays import Arrays


def formulate(arrays: Arrays, checkpoint: Checkpoint = never_stop) -> job_kinds.KindsFormulation:
    """Build the program with one brick for each machine."""
    return job_kinds.KindsFormulation(arrays, _find_brick, checkpoint)


def _find_brick(name: Name, arrays: Arrays) -> int | None:
    if name.symbol == "1":
        return None
    return name.indices[-1]  # Every other name has its machine as the last index.


def _count_rows_and_columns(arrays: Arrays) -> tuple[int, int]:
    kind_count = len(job_kinds.Kinds(arrays))
    global_rows = kind_count * arrays.b
    rows_per_brick = kind_count + arrays.b
    columns_per_brick = kind_count * arrays.b + kind_count + arrays.b
    return global_rows + arrays.m * rows_per_brick, arrays.m * columns_per_brick


ALGORITHM = Algorithm(
    name="nfold-by-machine",
    title="n-fold IP by machine",
    problem="R|cliques|ΣwjCj",
    source="The third n-fold IP",
    complexity="exponential at worst with a general solver",
    summary="Count the jobs of each kind on each machine, with one brick a machine.",
    solve=lambda run: solve_formulation(run, formulate),
    too_large=job_kinds.check_size,
    showing=Showing("integer_programs", "By machine", "few-job-kinds"),
    program=StatedProgram(
        formulate,
        _count_rows_and_columns,
        statement="kinds",
        bricks="machines",
        regrouped="nfold-by-clique",
    ),
)

"""The paper's second n-fold IP, for R|cliques|ΣwjCj: one brick a clique.

A last brick holds z. Constraint (1) touches one clique only, so it is local, though the text calls it global.
"""

from cliquesched.algorithms.algorithm import Algorithm, Showing, StatedProgram
from cliquesched.algorithms.mip.formulation import solve_formulation
from cliquesched.algorithms.mip.nfold import Name
from cliquesched.algorithms.paper import job_kinds
from cliquesched.algorithms.run import Checkpoint, never_stop
from cliquesched.model.arrays import Arrays


def _brick_of(name: Name, arrays: Arrays) -> int | None:
    if name.symbol == "2":
        return None
    if name.symbol == "z":
        return arrays.b
    return name.indices[1 if name.symbol in ("x", "1") else 0]


def formulate(arrays: Arrays, checkpoint: Checkpoint = never_stop) -> job_kinds.KindsFormulation:
    return job_kinds.KindsFormulation(arrays, _brick_of, checkpoint)


def _shape(arrays: Arrays) -> tuple[int, int]:
    b, m, kinds = arrays.b, arrays.m, len(job_kinds.Kinds(arrays))
    return kinds * m + (b + 1) * (kinds + m), (b + 1) * (kinds * m + m)


ALGORITHM = Algorithm(
    name="nfold-by-clique",
    title="n-fold IP by clique",
    problem="R|cliques|ΣwjCj",
    source="The second n-fold IP",
    complexity="exponential at worst with a general solver",
    summary="Count the jobs of each kind on each machine, with one brick a clique.",
    solve=lambda run: solve_formulation(run, formulate),
    too_large=job_kinds.too_large,
    showing=Showing("integer_programs", "By clique", "few-job-kinds"),
    program=StatedProgram(formulate, _shape, "kinds", "cliques", regrouped="nfold-by-machine"),
)

"""The paper's third n-fold IP, for R|cliques|ΣwjCj: one brick a machine. Only constraint (1) is global."""

from cliquesched.algorithms.algorithm import Algorithm, Showing, StatedProgram
from cliquesched.algorithms.mip.formulation import solve_formulation
from cliquesched.algorithms.mip.nfold import Name
from cliquesched.algorithms.paper import job_kinds
from cliquesched.algorithms.run import Checkpoint, never_stop
from cliquesched.model.arrays import Arrays


def _brick_of(name: Name, arrays: Arrays) -> int | None:
    return None if name.symbol == "1" else name.indices[-1]


def formulate(arrays: Arrays, checkpoint: Checkpoint = never_stop) -> job_kinds.KindsFormulation:
    return job_kinds.KindsFormulation(arrays, _brick_of, checkpoint)


def _shape(arrays: Arrays) -> tuple[int, int]:
    b, m, kinds = arrays.b, arrays.m, len(job_kinds.Kinds(arrays))
    return kinds * b + m * (kinds + b), m * (kinds * b + kinds + b)


ALGORITHM = Algorithm(
    name="nfold-by-machine",
    title="n-fold IP by machine",
    problem="R|cliques|ΣwjCj",
    source="The third n-fold IP",
    complexity="exponential at worst with a general solver",
    summary="Count the jobs of each kind on each machine, with one brick a machine.",
    solve=lambda run: solve_formulation(run, formulate),
    too_large=job_kinds.too_large,
    showing=Showing("integer_programs", "By machine", "few-job-kinds"),
    program=StatedProgram(formulate, _shape, "kinds", "machines", regrouped="nfold-by-clique"),
)

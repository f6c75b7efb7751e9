"""Describe the rows, columns and bricks of an integer program in the words of its instance.

A formulation identifies each variable and constraint by a `Name`: a symbol with indices. The symbol
of a constraint is the number of its *family*, as in the program's statement: "1", "2" or "3". This
module adds a readable text to each name, such as "(1) m2 takes one configuration".
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from scipy.sparse import csr_array

from cliquesched.algorithms.algorithm import StatedProgram
from cliquesched.algorithms.mip.formulation import Formulation
from cliquesched.algorithms.mip.linear_form import NFoldFormulation
from cliquesched.algorithms.mip.nfold import PADDING, Name
from cliquesched.algorithms.paper.job_kinds import Kinds
from cliquesched.algorithms.paper.nfold_configurations import EMPTY, ConfigurationsFormulation
from cliquesched.algorithms.position_ip import PositionsFormulation
from cliquesched.model.instance import Instance

# For each value of `StatedProgram.statement`, this gives the title of each family of constraints.
FAMILY_TITLES = {
    "configurations": {
        "1": "(1) one configuration",
        "2": "(2) y counts slots",
        "3": "(3) all jobs covered",
    },
    "kinds": {"1": "(1) all jobs placed", "2": "(2) z is the load", "3": "(3) cliques apart"},
    "positions": {"1": "(1) each job once", "2": "(2) one job a place", "3": "(3) cliques apart"},
}


class Label(NamedTuple):
    """A label pairs the formal name of a row or a column with its description."""

    name: Name
    text: str


@dataclass(frozen=True)
class LabelledMatrix:
    """This is the constraint matrix of a program, with a label for each row and column.

    The last four attributes describe an n-fold matrix, in the usual letters. The global rows come
    first, and then the local rows brick by brick. Other matrices leave these attributes empty.

    Attributes:
        bricks: The title of each brick.
        r: The number of global rows.
        s: The number of local rows of each brick.
        t: The number of columns of each brick.
    """

    program: StatedProgram
    matrix: csr_array
    rows: Sequence[Label]
    columns: Sequence[Label]
    bricks: Sequence[str] = ()
    r: int = 0
    s: int = 0
    t: int = 0


def label_matrix(
    instance: Instance, program: StatedProgram, formulation: Formulation
) -> LabelledMatrix:
    """Return the labelled matrix of `formulation`, which states `program` for `instance`."""
    if isinstance(formulation, NFoldFormulation):
        return _label_nfold(instance, program, formulation)
    assert isinstance(formulation, PositionsFormulation)
    return _label_positions(instance, program, formulation)


def variable_names_for_export(matrix: LabelledMatrix) -> list[str]:
    """Return a name such as `x_1_2_1` for each variable, for use in an exported model.

    The names hold only indices, counted from 1, since users' names could collide or break the
    file format.
    """
    names = []
    for column in matrix.columns:
        indices = [str(index + 1) for index in column.name.indices]
        names.append("_".join([column.name.symbol, *indices]))
    return names


def _label_nfold(
    instance: Instance, program: StatedProgram, formulation: NFoldFormulation
) -> LabelledMatrix:
    if isinstance(formulation, ConfigurationsFormulation):
        describe = partial(_describe_in_configuration_program, instance)
    else:
        kinds = Kinds(formulation.arrays)
        smith_orders = [kinds.smith_order(machine) for machine in range(formulation.arrays.m)]
        describe = partial(_describe_in_kinds_program, instance, smith_orders)
    nfold = formulation.nfold
    rows = [Label(name, describe(name)) for name in nfold.constraints]
    columns = [Label(name, describe(name)) for name in nfold.variables]
    bricks = program.brick_titles(instance)
    return LabelledMatrix(program, nfold.matrix, rows, columns, bricks, nfold.r, nfold.s, nfold.t)


def _describe_in_configuration_program(instance: Instance, name: Name) -> str:
    """Describe a variable or a constraint of `algorithms/paper/nfold_configurations.py`."""
    machines = instance.machines
    cliques = instance.clique_names
    match name:
        case Name("x", (machine, *slots)):
            order = ", then ".join(cliques[clique] for clique in slots if clique != EMPTY)
            return f"x: {machines[machine]} runs {order or 'nothing'}"
        case Name("y", (clique, layer, machine)):
            # All bricks must have the same columns, but only the first one uses its y.
            remark = " (a copy, fixed at 0)" if machine > 0 else ""
            return f"y: slots of {cliques[clique]} up to layer {layer + 1}{remark}"
        case Name("1", (machine,)):
            return f"(1) {machines[machine]} takes one configuration"
        case Name("2", (clique, layer)):
            return f"(2) y counts the slots of {cliques[clique]} up to layer {layer + 1}"
    return f"(3) {cliques[name.indices[0]]} has a slot for each job"


def _describe_in_kinds_program(
    instance: Instance, smith_orders: list[list[int]], name: Name
) -> str:
    """Describe a variable or a constraint of `algorithms/paper/job_kinds.py`.

    `smith_orders` lists, for each machine, the kinds of job in the order of Smith's rule.
    """
    machines = instance.machines
    cliques = instance.clique_names
    match name:
        case Name("x", (kind, clique, machine)):
            return f"x: a job of kind {kind + 1} from {cliques[clique]} on {machines[machine]}"
        case Name("z" | "2", (rank, machine)):
            kind = smith_orders[machine][rank]
            load = f"load of {machines[machine]} up to kind {kind + 1}, in Smith's order"
            return f"z: the {load}" if name.symbol == "z" else f"(2) z is the {load}"
        case Name("1", (kind, clique)):
            return f"(1) all jobs of kind {kind + 1} from {cliques[clique]} are placed"
        case Name("3" | "slack", (clique, machine)):
            limit = f"at most one job of {cliques[clique]} on {machines[machine]}"
            return f"(3) {limit}" if name.symbol == "3" else f"the slack of: {limit}"
    return PADDING.symbol


class _Assignment(NamedTuple):
    """A variable of the position program puts a job at a position, counted from 1 at the end."""

    job: int
    machine: int
    position: int


def _label_positions(
    instance: Instance, program: StatedProgram, formulation: PositionsFormulation
) -> LabelledMatrix:
    matrix = formulation.linear_form().matrix
    places = formulation.places
    variables = list(
        map(_Assignment, places.job.tolist(), places.machine.tolist(), places.position.tolist())
    )
    columns = []
    for job, machine, position in variables:
        text = (
            f"x: {instance.jobs[job].id} on {instance.machines[machine]}, "
            f"position {position} from the end"
        )
        columns.append(Label(Name("x", (job, machine, position - 1)), text))
    return LabelledMatrix(
        program, matrix, _label_position_rows(instance, matrix, variables), columns
    )


def _label_position_rows(
    instance: Instance, matrix: csr_array, variables: list[_Assignment]
) -> list[Label]:
    """Label the rows of the position program, whose formulation does not name them.

    There is a row for each job, then one for each position of each machine, and then the rows that
    keep cliques apart. The first variable in a row tells what the row is about.
    """
    job_count = len(instance.jobs)
    place_count = len({(variable.machine, variable.position) for variable in variables})
    labels = []
    for row in range(matrix.shape[0]):
        variable = variables[matrix.indices[matrix.indptr[row]]]
        job = instance.jobs[variable.job]
        machine = instance.machines[variable.machine]
        if row < job_count:
            family = "1"
            text = f"{job.id} takes one place"
        elif row < job_count + place_count:
            family = "2"
            text = f"at most one job in position {variable.position} of {machine}"
        else:
            family = "3"
            text = f"at most one job of {job.clique} on {machine}"
        labels.append(Label(Name(family, (row,)), f"({family}) {text}"))
    return labels

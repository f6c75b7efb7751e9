"""An integer program's rows, columns and bricks, in the words of its instance."""

from collections.abc import Sequence
from dataclasses import dataclass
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

# By a program's statement.
FAMILIES = {
    "configurations": {
        "1": "(1) one configuration",
        "2": "(2) y counts slots",
        "3": "(3) all jobs covered",
    },
    "kinds": {"1": "(1) all jobs placed", "2": "(2) z is the load", "3": "(3) cliques apart"},
    "positions": {"1": "(1) each job once", "2": "(2) one job a place", "3": "(3) cliques apart"},
}


class Label(NamedTuple):
    name: Name
    text: str


@dataclass(frozen=True)
class LabelledMatrix:
    """An n-fold matrix has `r` global rows, then `s` rows and `t` columns for each brick; others have no bricks."""

    program: StatedProgram
    matrix: csr_array
    rows: Sequence[Label]
    columns: Sequence[Label]
    bricks: Sequence[str] = ()
    r: int = 0
    s: int = 0
    t: int = 0


def _configuration_text(instance: Instance, name: Name) -> str:
    machines, cliques = instance.machines, instance.clique_names
    match name:
        case Name("x", (machine, *slots)):
            order = ", then ".join(cliques[k] for k in slots if k != EMPTY)
            return f"x: {machines[machine]} runs {order or 'nothing'}"
        case Name("y", (k, layer, machine)):
            copy = " (a copy, fixed at 0)" if machine else ""
            return f"y: slots of {cliques[k]} up to layer {layer + 1}{copy}"
        case Name("1", (machine,)):
            return f"(1) {machines[machine]} takes one configuration"
        case Name("2", (k, layer)):
            return f"(2) y counts the slots of {cliques[k]} up to layer {layer + 1}"
    return f"(3) {cliques[name.indices[0]]} has a slot for each job"


def _kinds_text(instance: Instance, orders: list[list[int]], name: Name) -> str:
    machines, cliques = instance.machines, instance.clique_names
    match name:
        case Name("x", (kind, k, machine)):
            return f"x: a job of kind {kind + 1} from {cliques[k]} on {machines[machine]}"
        case Name("z" | "2", (place, machine)):
            what = f"load of {machines[machine]} up to kind {orders[machine][place] + 1}, in Smith's order"
            return f"z: the {what}" if name.symbol == "z" else f"(2) z is the {what}"
        case Name("1", (kind, k)):
            return f"(1) all jobs of kind {kind + 1} from {cliques[k]} are placed"
        case Name("3" | "slack", (k, machine)):
            what = f"at most one job of {cliques[k]} on {machines[machine]}"
            return f"(3) {what}" if name.symbol == "3" else f"the slack of: {what}"
    return PADDING.symbol


def _labelled_nfold(
    instance: Instance, program: StatedProgram, formulation: NFoldFormulation
) -> LabelledMatrix:
    arrays, nfold = formulation.arrays, formulation.nfold
    kinds = Kinds(arrays)
    orders = [kinds.smith_order(machine) for machine in range(arrays.m)]

    def labels(names: Sequence[Name]) -> list[Label]:
        if isinstance(formulation, ConfigurationsFormulation):
            return [Label(name, _configuration_text(instance, name)) for name in names]
        return [Label(name, _kinds_text(instance, orders, name)) for name in names]

    rows, columns, bricks = (
        labels(nfold.constraints),
        labels(nfold.variables),
        program.brick_titles(instance),
    )
    return LabelledMatrix(program, nfold.matrix, rows, columns, bricks, nfold.r, nfold.s, nfold.t)


def _labelled_positions(
    instance: Instance, program: StatedProgram, formulation: PositionsFormulation
) -> LabelledMatrix:
    matrix = formulation.linear_form().matrix
    jobs = instance.jobs
    machines = instance.machines
    places = formulation.places
    triples = list(
        zip(places.job.tolist(), places.machine.tolist(), places.position.tolist(), strict=True)
    )
    columns = [
        Label(
            Name("x", (j, i, at - 1)),
            f"x: {jobs[j].id} on {machines[i]}, position {at} from the end",
        )
        for j, i, at in triples
    ]
    place_rows, rows = len(jobs) + len({triple[1:] for triple in triples}), []
    for row in range(matrix.shape[0]):
        job, machine, position = triples[matrix.indices[matrix.indptr[row]]]
        if row < len(jobs):
            family, text = "1", f"{jobs[job].id} takes one place"
        elif row < place_rows:
            family, text = "2", f"at most one job in position {position} of {machines[machine]}"
        else:
            family, text = "3", f"at most one job of {jobs[job].clique} on {machines[machine]}"
        rows.append(Label(Name(family, (row,)), f"({family}) {text}"))
    return LabelledMatrix(program, matrix, rows, columns)


def labelled(
    instance: Instance, program: StatedProgram, formulation: Formulation
) -> LabelledMatrix:
    if isinstance(formulation, NFoldFormulation):
        return _labelled_nfold(instance, program, formulation)
    assert isinstance(formulation, PositionsFormulation)
    return _labelled_positions(instance, program, formulation)


def file_names(matrix: LabelledMatrix) -> list[str]:
    """Names for an LP file. They hold indices only, from 1: users' names could collide or break the format."""
    return [
        "_".join([name.symbol, *(str(index + 1) for index in name.indices)])
        for name, _ in matrix.columns
    ]

"""This module defines the paper's first n-fold IP, which solves P|cliques, M(k)|ΣCj.

Each machine has b slots in order of time, of which the empty ones come first. The l-th slots of all
machines form *layer* l. A *configuration* names the clique in each slot of a machine. The binary
variable x[C, i] gives machine i the configuration C, and y[k, l] is the number of slots that clique
k has in the layers up to l. The constraints are:

(1) Each machine has exactly one configuration.
(2) Each y[k, l] equals the number of machines that have clique k in a layer up to l.
(3) For the last layer l, y[k, l] is the number of jobs in clique k.

A job's processing time counts once for its own layer and once for each later one, and a clique's
shortest jobs take its earliest slots. So the cost is Σ g_k(y[k, l]), where the convex function
g_k(y) is the total processing time of the y shortest jobs of clique k.

There is one brick for each machine, and only constraint (1) is local. All bricks must have the same
variables, so each has a copy of the y. The copies outside the first brick are fixed at 0.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from cliquesched.algorithms.algorithm import (
    Algorithm,
    Showing,
    StatedProgram,
    clique_restrictions_only,
    equal_weights,
    identical_machines,
)
from cliquesched.algorithms.mip.formulation import solve_formulation
from cliquesched.algorithms.mip.linear_form import LinearForm, NFoldFormulation
from cliquesched.algorithms.mip.nfold import (
    Brick,
    Constraint,
    Name,
    NFold,
    SumOfSmallest,
    Variable,
    assemble,
    explain_too_many_entries,
)
from cliquesched.algorithms.mip.program import Program
from cliquesched.algorithms.paper.configurations import all_configurations, configuration_count
from cliquesched.algorithms.run import Checkpoint, never_stop
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.instance import Instance
from cliquesched.model.schedule import Schedule

# This stands for an empty slot in a configuration.
EMPTY = -1
# With more cliques than this, an instance is refused without computing the size of its program.
_MAX_CLIQUES_COUNTED = 12

Slots = tuple[int, ...]


def slot_patterns(clique_count: int) -> list[Slots]:
    """Return all configurations, each as the clique in every slot or `EMPTY`."""
    orders = all_configurations(clique_count)
    return [_pad_with_empty_slots(order, clique_count) for order in orders]


def _pad_with_empty_slots(cliques: Sequence[int], slot_count: int) -> Slots:
    return (EMPTY,) * (slot_count - len(cliques)) + tuple(cliques)


def _x(machine: int, slots: Slots) -> Name:
    return Name("x", (machine, *slots))


def _y(clique: int, layer: int, machine: int = 0) -> Name:
    """Name the copy of y[clique, layer] in a machine's brick. By default it is the free copy."""
    return Name("y", (clique, layer, machine))


def _build_nfold(arrays: Arrays, checkpoint: Checkpoint) -> NFold:
    patterns = slot_patterns(arrays.b)
    x_by_machine = [[_x(machine, slots) for slots in patterns] for machine in range(arrays.m)]
    bricks = list(_build_bricks(arrays, patterns, x_by_machine, checkpoint))
    constraints = list(_build_global_constraints(arrays, patterns, x_by_machine, checkpoint))
    return assemble(constraints, bricks, checkpoint)


def _build_bricks(
    arrays: Arrays, patterns: list[Slots], x_by_machine: list[list[Name]], checkpoint: Checkpoint
) -> Iterator[Brick]:
    """Yield each machine's variables with its constraint (1)."""
    cost_functions = [
        SumOfSmallest(tuple(arrays.shortest[jobs].tolist())) for jobs in arrays.members
    ]
    for machine, x_names in enumerate(x_by_machine):
        checkpoint()
        allowed_in_slots = {EMPTY, *np.flatnonzero(arrays.clique_allowed[:, machine]).tolist()}
        variables = []
        for name, slots in zip(x_names, patterns, strict=True):
            is_eligible = allowed_in_slots.issuperset(slots)
            variables.append(Variable(name, int(is_eligible)))
        for clique, layer in product(range(arrays.b), repeat=2):
            upper_bound = len(arrays.members[clique]) if machine == 0 else 0
            name = _y(clique, layer, machine)
            variables.append(Variable(name, upper_bound, cost_functions[clique]))
        one_configuration = Constraint(Name("1", (machine,)), [(name, 1) for name in x_names], 1)
        yield Brick(variables, [one_configuration])


def _build_global_constraints(
    arrays: Arrays, patterns: list[Slots], x_by_machine: list[list[Name]], checkpoint: Checkpoint
) -> Iterator[Constraint]:
    """Yield the constraints (2) and (3), in which the sum of all copies stands for each y."""
    machines = range(arrays.m)
    for clique, layer in product(range(arrays.b), repeat=2):
        checkpoint()
        counted_patterns = [
            index for index, slots in enumerate(patterns) if clique in slots[: layer + 1]
        ]
        x_terms = [(x_names[index], 1) for x_names in x_by_machine for index in counted_patterns]
        y_terms = [(_y(clique, layer, machine), -1) for machine in machines]
        yield Constraint(Name("2", (clique, layer)), x_terms + y_terms, 0)

    last_layer = arrays.b - 1
    for clique, jobs in enumerate(arrays.members):
        terms = [(_y(clique, last_layer, machine), 1) for machine in machines]
        yield Constraint(Name("3", (clique,)), terms, len(jobs))


class ConfigurationsFormulation(NFoldFormulation):
    """The program of an instance.

    The indices of an x are (machine, *slots), and those of a y are (clique, layer, machine).
    """

    def __init__(self, arrays: Arrays, checkpoint: Checkpoint = never_stop) -> None:
        super().__init__(arrays, _build_nfold(arrays, checkpoint))

    def linear_form(self, checkpoint: Checkpoint = never_stop) -> Program:
        """Build an equivalent program with a linear objective.

        Each y[k, l] is written as a sum of variables from 0 to 1, one for each job of clique k,
        which cost the jobs' processing times. An optimal solution uses the cheapest of them, and so
        pays exactly g_k(y[k, l]).
        """
        form = LinearForm(self, families=["1", "2", "3"])
        for clique, jobs in enumerate(self.arrays.members):
            for layer in range(self.arrays.b):
                job_columns = form.add_variables(self.arrays.shortest[jobs])
                y_column = form.column_of[_y(clique, layer)]
                form.add_equal_sums(job_columns, np.array([y_column]))
        return form.program()

    def decode(self, values: Array) -> Array:
        """Return each job's machine. A clique's shorter jobs take its earlier slots."""
        chosen = self.chosen(values, "x")
        machine_of = np.empty(self.arrays.n, dtype=np.int64)
        for clique, jobs in enumerate(self.arrays.members):
            layers_and_machines = [
                (slots.index(clique), machine) for machine, *slots in chosen if clique in slots
            ]
            shortest_first = jobs[np.argsort(self.arrays.shortest[jobs], kind="stable")]
            machine_of[shortest_first] = [machine for _, machine in sorted(layers_and_machines)]
        return machine_of

    def encode(self, schedule: Schedule) -> Array:
        """Return the values that the stated variables have for a valid schedule."""
        layer_count = self.arrays.b
        values: Counter[Name] = Counter()
        for machine in range(self.arrays.m):
            jobs = schedule.job[schedule.machine == machine]
            slots = _pad_with_empty_slots(self.arrays.clique[jobs].tolist(), layer_count)
            values[_x(machine, slots)] = 1
            for first_layer, clique in enumerate(slots):
                if clique != EMPTY:
                    values.update(_y(clique, layer) for layer in range(first_layer, layer_count))
        return self.point(values)


def _count_rows_and_columns(arrays: Arrays) -> tuple[int, int]:
    b = arrays.b
    row_count = arrays.m + b * b + b
    columns_per_brick = configuration_count(b) + b * b
    return row_count, arrays.m * columns_per_brick


def _check_size(instance: Instance) -> str | None:
    b = instance.arrays.b
    if b > _MAX_CLIQUES_COUNTED:
        count = math.factorial(_MAX_CLIQUES_COUNTED)
        return f"{b:,} cliques give more than {count:,} configurations a machine"
    _, variable_count = _count_rows_and_columns(instance.arrays)
    # Each y occurs once in (2), and those of the last layer also occur in (3).
    entries_per_brick = b * b + b
    for size in range(b + 1):
        # The x of a configuration with `size` cliques occurs in (1), and 1 + … + size times in (2).
        entries_per_brick += math.perm(b, size) * (1 + size * (size + 1) // 2)
    return explain_too_many_entries(variable_count, instance.arrays.m * entries_per_brick)


ALGORITHM = Algorithm(
    name="nfold-configurations",
    title="n-fold IP of configurations",
    problem="P|cliques, M(k)|ΣCj",
    source="The first n-fold IP",
    complexity="exponential at worst with a general solver",
    summary=(
        "Choose a configuration of cliques for each machine; a convex function prices the layers."
    ),
    solve=lambda run: solve_formulation(run, ConfigurationsFormulation),
    conditions=(identical_machines, clique_restrictions_only, equal_weights),
    too_large=_check_size,
    showing=Showing("integer_programs", "Configurations", "cliques-with-own-machines"),
    program=StatedProgram(
        ConfigurationsFormulation,
        _count_rows_and_columns,
        statement="configurations",
        bricks="machines",
    ),
)

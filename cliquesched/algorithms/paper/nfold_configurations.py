"""The paper's first n-fold IP, for P|cliques, M(k)|ΣCj: one brick a machine.

A machine has b slots in order of time, the empty ones first. x[C,i] gives machine i the
configuration C, and y[k,l] counts clique k's slots in layers 1 to l. A job is paid for in its own
layer and each later one, and the shortest jobs come earliest, so the cost is Σ g_k(y[k,l]), where
g_k(y) is the sum of clique k's y shortest jobs. Every brick has a copy of y; only the first is free.
"""

import math
from collections import Counter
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
    too_many_entries,
)
from cliquesched.algorithms.mip.program import Program
from cliquesched.algorithms.paper.configurations import all_configurations
from cliquesched.algorithms.run import Checkpoint, never_stop
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.instance import Instance
from cliquesched.model.schedule import Schedule

EMPTY = -1


def slot_patterns(cliques: int) -> list[tuple[int, ...]]:
    return [(EMPTY,) * (cliques - len(order)) + order for order in all_configurations(cliques)]


def configuration_count(cliques: int) -> int:
    return sum(math.perm(cliques, size) for size in range(cliques + 1))


def _nfold(arrays: Arrays, checkpoint: Checkpoint) -> NFold:
    """Variables: x (machine, *slots) and y (clique, layer, machine)."""
    b, machines, patterns = arrays.b, range(arrays.m), slot_patterns(arrays.b)
    pairs = list(product(range(b), repeat=2))
    g = [SumOfSmallest(tuple(arrays.shortest[jobs].tolist())) for jobs in arrays.members]
    x = [[Name("x", (machine, *slots)) for slots in patterns] for machine in machines]
    bricks = []
    for machine in machines:
        checkpoint()
        usable = {EMPTY, *np.flatnonzero(arrays.clique_allowed[:, machine]).tolist()}
        variables = [
            Variable(name, int(usable.issuperset(name.indices[1:]))) for name in x[machine]
        ]
        variables += [
            Variable(Name("y", (k, layer, machine)), len(g[k].sizes) if machine == 0 else 0, g[k])
            for k, layer in pairs
        ]
        bricks.append(
            Brick(
                variables,
                [Constraint(Name("1", (machine,)), [(name, 1) for name in x[machine]], 1)],
            )
        )
    global_rows = []
    for k, layer in pairs:
        checkpoint()
        present = [index for index, slots in enumerate(patterns) if k in slots[: layer + 1]]
        terms = [(x[machine][index], 1) for machine in machines for index in present]
        global_rows.append(
            Constraint(
                Name("2", (k, layer)), terms + [(Name("y", (k, layer, i)), -1) for i in machines], 0
            )
        )
    for k in range(b):
        global_rows.append(
            Constraint(
                Name("3", (k,)), [(Name("y", (k, b - 1, i)), 1) for i in machines], len(g[k].sizes)
            )
        )
    return assemble(global_rows, bricks, checkpoint)


class ConfigurationsFormulation(NFoldFormulation):
    def __init__(self, arrays: Arrays, checkpoint: Checkpoint = never_stop) -> None:
        super().__init__(arrays, _nfold(arrays, checkpoint))

    def linear_form(self, checkpoint: Checkpoint = never_stop) -> Program:
        """y is a sum of unit steps, one a job at the price of its length. A solver takes the cheapest first."""
        form = LinearForm(self, families=["1", "2", "3"])
        for (k, jobs), layer in product(enumerate(self.arrays.members), range(self.arrays.b)):
            steps = form.add_variables(self.arrays.shortest[jobs])
            form.add_equal_sums(steps, np.array([form.column_of[Name("y", (k, layer, 0))]]))
        return form.program()

    def decode(self, values: Array) -> Array:
        chosen, machine_of = self.chosen(values, "x"), np.empty(self.arrays.n, dtype=np.int64)
        for k, jobs in enumerate(self.arrays.members):
            earliest_first = sorted(
                (slots.index(k), machine) for machine, *slots in chosen if k in slots
            )
            shortest_first = jobs[np.argsort(self.arrays.shortest[jobs], kind="stable")]
            machine_of[shortest_first] = [machine for _, machine in earliest_first]
        return machine_of

    def encode(self, schedule: Schedule) -> Array:
        values: Counter[Name] = Counter()
        for machine in range(self.arrays.m):
            order = self.arrays.clique[schedule.job[schedule.machine == machine]].tolist()
            slots = [EMPTY] * (self.arrays.b - len(order)) + order
            values[Name("x", (machine, *slots))] = 1
            for layer in range(self.arrays.b):
                values.update(Name("y", (k, layer, 0)) for k in slots[: layer + 1] if k != EMPTY)
        return self.point(values)


def _too_large(instance: Instance) -> str | None:
    b, m = instance.arrays.b, instance.arrays.m
    if b > 12:
        return f"{b:,} cliques give more than {math.factorial(12):,} configurations a machine"
    variables = m * (b * b + configuration_count(b))
    return too_many_entries(
        variables,
        m * (b * b + b + sum(math.perm(b, q) * (1 + q * (q + 1) // 2) for q in range(b + 1))),
    )


def _shape(arrays: Arrays) -> tuple[int, int]:
    b, m = arrays.b, arrays.m
    return b * b + b + m, m * (b * b + configuration_count(b))


ALGORITHM = Algorithm(
    name="nfold-configurations",
    title="n-fold IP of configurations",
    problem="P|cliques, M(k)|ΣCj",
    source="The first n-fold IP",
    complexity="exponential at worst with a general solver",
    summary="Choose a configuration of cliques for each machine; a convex function prices the layers.",
    solve=lambda run: solve_formulation(run, ConfigurationsFormulation),
    conditions=(identical_machines, clique_restrictions_only, equal_weights),
    too_large=_too_large,
    showing=Showing("integer_programs", "Configurations", "cliques-with-own-machines"),
    program=StatedProgram(ConfigurationsFormulation, _shape, "configurations", "machines"),
)

"""The paper's first n-fold IP, for P|cliques, M(k)|ΣCj: one brick a machine.

A machine has b slots in order of time, the empty ones first. x[C,i] gives machine i the
configuration C, and y[k,l] counts clique k's slots in layers 1 to l. A job is paid for in its own
layer and each later one, and the shortest jobs come earliest, so the cost is Σ g_k(y[k,l]), where
g_k(y) is the sum of clique k's y shortest jobs. Every brick has a copy of y; only the first is free.
"""

import math
from itertools import product

import numpy as np

from cliquesched.algorithms.algorithm import Algorithm, clique_restrictions_only, equal_weights, identical_machines
from cliquesched.algorithms.configurations import all_configurations
from cliquesched.algorithms.mip.nfold import (
    Brick,
    Constraint,
    Name,
    SumOfSmallest,
    Variable,
    assemble,
    too_many_entries,
)
from cliquesched.algorithms.mip.secants import Formulation, solve_nfold
from cliquesched.algorithms.run import Checkpoint, never_stop
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.instance import Instance

EMPTY = -1


def slot_patterns(cliques: int) -> list[tuple[int, ...]]:
    return [(EMPTY,) * (cliques - len(order)) + order for order in all_configurations(cliques)]


def formulate(arrays: Arrays, checkpoint: Checkpoint = never_stop) -> Formulation:
    """Variables: x (machine, *slots) and y (clique, layer, machine)."""
    b, machines, patterns = arrays.b, range(arrays.m), slot_patterns(arrays.b)
    pairs = list(product(range(b), repeat=2))
    g = [SumOfSmallest(tuple(arrays.shortest[jobs].tolist())) for jobs in arrays.members]
    x = [[Name("x", (machine, *slots)) for slots in patterns] for machine in machines]
    bricks = []
    for machine in machines:
        checkpoint()
        usable = {EMPTY, *np.flatnonzero(arrays.clique_allowed[:, machine]).tolist()}
        variables = [Variable(name, int(usable.issuperset(name.indices[1:]))) for name in x[machine]]
        variables += [
            Variable(Name("y", (k, layer, machine)), len(g[k].sizes) * (machine == 0), g[k]) for k, layer in pairs
        ]
        bricks.append(Brick(variables, [Constraint(Name("1", (machine,)), [(name, 1) for name in x[machine]], 1)]))
    global_rows = []
    for k, layer in pairs:
        checkpoint()
        present = [index for index, slots in enumerate(patterns) if k in slots[: layer + 1]]
        terms = [(x[machine][index], 1) for machine in machines for index in present]
        global_rows.append(
            Constraint(Name("2", (k, layer)), terms + [(Name("y", (k, layer, i)), -1) for i in machines], 0)
        )
    for k in range(b):
        global_rows.append(
            Constraint(Name("3", (k,)), [(Name("y", (k, b - 1, i)), 1) for i in machines], len(g[k].sizes))
        )
    nfold = assemble(global_rows, bricks, checkpoint)

    def decode(values: Array) -> Array:
        chosen, machine_of = nfold.chosen(values, "x"), np.empty(arrays.n, dtype=np.int64)
        for k, jobs in enumerate(arrays.members):
            earliest_first = sorted((slots.index(k), machine) for machine, *slots in chosen if k in slots)
            machine_of[jobs[np.argsort(arrays.shortest[jobs], kind="stable")]] = [
                machine for _, machine in earliest_first
            ]
        return machine_of

    return Formulation(nfold, decode)


def _too_large(instance: Instance) -> str | None:
    b, m = instance.arrays.b, instance.arrays.m
    if b > 12:
        return f"{b:,} cliques give more than {math.factorial(12):,} configurations a machine. Use auto"
    variables = m * (b * b + sum(math.perm(b, size) for size in range(b + 1)))
    return too_many_entries(
        variables, m * (b * b + b + sum(math.perm(b, q) * (1 + q * (q + 1) // 2) for q in range(b + 1)))
    )


ALGORITHM = Algorithm(
    name="nfold-configurations",
    problem="P|cliques, M(k)|ΣCj",
    source="The first n-fold IP",
    complexity="exponential at worst with a general solver",
    summary="Choose a configuration of cliques for each machine; a convex function prices the layers.",
    solve=lambda run: solve_nfold(run, formulate),
    conditions=(identical_machines, clique_restrictions_only, equal_weights),
    too_large=_too_large,
    uses_solver=True,
)

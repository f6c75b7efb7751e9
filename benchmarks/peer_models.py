"""This module builds the plain integer programs that general solvers get in the comparisons.

They are what a practitioner would write down, and have none of `auto`'s bounds or reductions.
"""

from typing import NamedTuple

import numpy as np

from cliquesched.algorithms.mip.program import Program, Rows
from cliquesched.algorithms.position_ip import all_places, build_position_program
from cliquesched.model.arrays import number_slots


class AssignmentModel(NamedTuple):
    """A binary program whose variable k puts the job `job[k]` on the machine `machine[k]`."""

    program: Program
    job: np.ndarray
    machine: np.ndarray

    def decode(self, values):
        """Return each job's machine, or None if `values` is not a feasible solution."""
        rounded = self.program.round_if_feasible(values)
        if rounded is None:
            return None
        chosen = np.flatnonzero(rounded)
        chosen_by_job = chosen[np.argsort(self.job[chosen])]
        return self.machine[chosen_by_job]


def build_position_model(arrays):
    """Return the position IP with all its variables. It suits only unweighted instances."""
    places = all_places(arrays)
    return AssignmentModel(build_position_program(arrays, places), places.job, places.machine)


def build_time_indexed_model(arrays, horizon):
    """Return the model with a variable for each job, machine and start time within `horizon`.

    Each machine has a node for each point in time, and a variable is an arc from the job's start to
    its end. The arcs chosen on a machine must form a path that begins at time 0.
    """
    # Each machine counts time in the greatest common divisor of its processing times.
    time_units = np.gcd.reduce(np.where(arrays.allowed, arrays.times, 0), axis=0)
    durations = arrays.times // time_units
    horizons = horizon // time_units

    pair_job, pair_machine = np.nonzero(arrays.allowed & (durations <= horizons))
    start_counts = horizons[pair_machine] - durations[pair_job, pair_machine] + 1
    pair, start_number = number_slots(start_counts)
    job = pair_job[pair]
    machine = pair_machine[pair]
    start = start_number - 1
    end = start + durations[job, machine]
    columns = np.arange(len(job))

    # Each job runs once, and each machine takes at most one job of a clique.
    rows = Rows()
    rows.add(arrays.n, job, columns, 1.0, 1.0, 1.0)
    rows.add_at_most_one(machine * arrays.b + arrays.clique[job], columns)

    # No more jobs start at a node than end there, except that one may start at time 0.
    node_counts = horizons + 1
    first_nodes = np.cumsum(node_counts) - node_counts
    supply = np.zeros(node_counts.sum())
    supply[first_nodes] = 1.0
    nodes = np.concatenate([first_nodes[machine] + start, first_nodes[machine] + end])
    signs = np.repeat([1.0, -1.0], len(job))
    rows.add(len(supply), nodes, np.tile(columns, 2), signs, -np.inf, supply)

    costs = arrays.weights[job] * end * time_units[machine]
    return AssignmentModel(rows.program(costs), job, machine)


def build_group_program(arrays):
    """Return the unweighted program that assigns jobs to groups of equal machines.

    It has a binary variable for each job and group. The cost of a group is expressed by the
    continuous variables that `_add_level_rows` describes.
    """
    groups = arrays.machine_groups
    assignment_columns = np.arange(arrays.n * len(groups))
    job, group = np.divmod(assignment_columns, len(groups))

    # Each job joins one group, and a group takes no more jobs of a clique than it has machines.
    rows = Rows()
    rows.add(arrays.n, job, assignment_columns, 1.0, 1.0, 1.0)
    capacities = np.tile([len(machines) for machines in groups], arrays.b)
    clique_rows = arrays.clique[job] * len(groups) + group
    rows.add(len(capacities), clique_rows, assignment_columns, 1.0, 0, capacities)

    costs = [np.zeros(len(assignment_columns))]
    upper_bounds = [np.ones(len(assignment_columns))]
    column_count = len(assignment_columns)
    for index, machines in enumerate(groups):
        job_columns = assignment_columns[group == index]
        level_costs = _add_level_rows(rows, arrays, machines, job_columns, column_count)
        costs.append(level_costs)
        upper_bounds.append(np.full(len(level_costs), len(machines)))
        column_count += len(level_costs)

    is_integer = np.arange(column_count) < len(assignment_columns)
    all_costs = np.concatenate(costs).astype(float)
    return rows.program(all_costs, np.concatenate(upper_bounds), is_integer)


def _add_level_rows(rows, arrays, machines, job_columns, first_column):
    """Add the rows that count one group's jobs, and return the costs of their new variables.

    A level is a distinct processing time, and the longest comes first. The group's jobs that are at
    least as long as a level fill the layers 1, 2, … from the end of the schedule, one job for each
    machine. A new variable counts these jobs in one layer. Each of them costs the layer's number
    times the difference between this level and the next.
    """
    negated_times, level_of_job = np.unique(-arrays.times[:, machines[0]], return_inverse=True)
    level_count = len(negated_times)
    jobs_up_to_level = np.cumsum(np.bincount(level_of_job))
    layers_needed = (jobs_up_to_level + len(machines) - 1) // len(machines)
    level, layer = number_slots(np.minimum(layers_needed, arrays.b))
    count_columns = first_column + np.arange(len(level))

    # A level's count equals that of the level before it, plus the jobs of exactly this length.
    has_next_level = level < level_count - 1
    entry_rows = np.concatenate([level, level[has_next_level] + 1, level_of_job])
    entry_columns = np.concatenate([count_columns, count_columns[has_next_level], job_columns])
    signs = np.full(len(entry_rows), -1.0)
    signs[: len(level)] = 1.0
    rows.add(level_count, entry_rows, entry_columns, signs, 0.0, 0.0)

    level_differences = np.diff(negated_times, append=0)
    return level_differences[level] * layer

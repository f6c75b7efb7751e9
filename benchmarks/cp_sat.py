"""Solve an instance with CP-SAT, using a model that keeps each machine's jobs in Smith's order.

`peers.py` runs this file as a script, because OR-Tools and highspy cannot share a process. It reads
a JSON object with these keys from standard input:

- `times[job][machine]` is an integer processing time, or null if the job may not use the machine.
- `weights[job]` and `clique[job]` are each job's integer weight and the number of its clique.
- `orders[machine]` lists all jobs in Smith's order for that machine.
- `limit` is the time limit in seconds.

It prints a JSON list: whether optimality was proved, each job's machine (or null if no schedule was
found), and the seconds that the search took.
"""

import json
import sys
from collections import defaultdict

from ortools.sat.python import cp_model


def build_model(data):
    """Return the model, and for each job a dictionary from machines to assignment variables."""
    model = cp_model.CpModel()
    times = data["times"]
    allowed_times = [[time for time in row if time is not None] for row in times]
    horizon = sum(map(max, allowed_times))
    completion_times = [model.new_int_var(min(row), horizon, "") for row in allowed_times]

    variables_by_job = [{} for _ in times]
    variables_by_clique_and_machine = defaultdict(list)
    for machine, order in enumerate(data["orders"]):
        previous_load = 0
        for job in order:
            processing_time = times[job][machine]
            if processing_time is None:
                continue
            is_assigned = model.new_bool_var("")
            variables_by_job[job][machine] = is_assigned
            variables_by_clique_and_machine[data["clique"][job], machine].append(is_assigned)
            # The load counts the machine's jobs up to this one in Smith's order.
            load = model.new_int_var(0, horizon, "")
            model.add(load == previous_load + processing_time * is_assigned)
            model.add(completion_times[job] == load).only_enforce_if(is_assigned)
            previous_load = load

    for variables in variables_by_job:
        model.add_exactly_one(variables.values())
    for variables in variables_by_clique_and_machine.values():
        model.add_at_most_one(variables)
    model.minimize(cp_model.LinearExpr.weighted_sum(completion_times, data["weights"]))
    return model, variables_by_job


def find_chosen_machine(solver, variables):
    return next(machine for machine, variable in variables.items() if solver.value(variable))


def main():
    data = json.load(sys.stdin)
    model, variables_by_job = build_model(data)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = data["limit"]
    status = solver.solve(model)
    machine_of = None
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        machine_of = [find_chosen_machine(solver, variables) for variables in variables_by_job]
    print(json.dumps([status == cp_model.OPTIMAL, machine_of, solver.wall_time]))


if __name__ == "__main__":
    main()

"""CP-SAT with each machine's jobs in Smith's order. It is a script, since OR-Tools and highspy
cannot share a process.

Reads {"times", "weights", "clique", "orders", "limit"} as JSON; writes [proved, each job's machine
or null, seconds].
"""

import json
import sys

from ortools.sat.python import cp_model


def main():
    data, model = json.load(sys.stdin), cp_model.CpModel()
    times, horizon = data["times"], sum(max(time or 0 for time in row) for row in data["times"])
    ends = [
        model.new_int_var(min(time for time in row if time is not None), horizon, "")
        for row in times
    ]
    choices, places = [{} for _ in times], {}
    for machine, order in enumerate(data["orders"]):
        load = 0
        for job in (job for job in order if times[job][machine] is not None):
            choices[job][machine] = is_here = model.new_bool_var("")
            before, load = load, model.new_int_var(0, horizon, "")
            model.add(load == before + times[job][machine] * is_here)
            model.add(ends[job] == load).only_enforce_if(is_here)
            places.setdefault((data["clique"][job], machine), []).append(is_here)
    for options in choices:
        model.add_exactly_one(options.values())
    for rivals in places.values():
        model.add_at_most_one(rivals)
    model.minimize(cp_model.LinearExpr.weighted_sum(ends, data["weights"]))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = data["limit"]
    status, machine_of = solver.solve(model), None
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        machine_of = [
            next(machine for machine, one in options.items() if solver.value(one))
            for options in choices
        ]
    print(json.dumps([status == cp_model.OPTIMAL, machine_of, solver.wall_time]))


if __name__ == "__main__":
    main()

"""CP-SAT on the usual interval model. It runs as a script, since OR-Tools and highspy cannot share a process.

Reads {"times", "weights", "clique", "limit"} as JSON; writes [proved, cost or null, seconds].
"""

import json
import sys

from ortools.sat.python import cp_model


def main():
    data, model = json.load(sys.stdin), cp_model.CpModel()
    horizon = sum(max(time or 0 for time in row) for row in data["times"])
    intervals, places, ends = {}, {}, []
    for row, clique in zip(data["times"], data["clique"], strict=True):
        start, end, choices = model.new_int_var(0, horizon, ""), model.new_int_var(0, horizon, ""), []
        for machine, time in enumerate(row):
            if time is not None:
                choices.append(model.new_bool_var(""))
                intervals.setdefault(machine, []).append(
                    model.new_optional_interval_var(start, time, end, choices[-1], "")
                )
                places.setdefault((clique, machine), []).append(choices[-1])
        model.add_exactly_one(choices)
        ends.append(end)
    for on_machine in intervals.values():
        model.add_no_overlap(on_machine)
    for rivals in places.values():
        model.add_at_most_one(rivals)
    model.minimize(cp_model.LinearExpr.weighted_sum(ends, data["weights"]))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = data["limit"]
    status = solver.solve(model)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    print(json.dumps([status == cp_model.OPTIMAL, round(solver.objective_value) if found else None, solver.wall_time]))


if __name__ == "__main__":
    main()

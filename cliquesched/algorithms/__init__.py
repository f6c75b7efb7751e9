"""This package holds the scheduling algorithms, and the function `solve` that runs them.

Every algorithm is a function that receives a `Run` (see `run`), to which it offers schedules and
proved lower bounds. Its module ends with an `Algorithm` entry (see `algorithm`) that says when it
applies. `registry` lists all entries, and `solve` runs one and checks its answer.

- `paper/` holds the algorithms and integer programs of the paper by Jansen, Lassota, Maack and
  Pikies, *Total Completion Time Minimization for Scheduling with Incompatibility Cliques*.
- `two_speeds` and `convex_rounding` are our own results. The latter uses `convex_relaxation`.
- `position_ip`, `brute_force` and `local_search` are general methods to compare with.
- `auto` chooses among exact methods, most of which are in `tuned/`.
- `augmentation/` solves an n-fold integer program step by step, and `mip/` passes integer programs
  to the solvers CBC and HiGHS.
- `bounds` and `list_scheduling` give a quick lower bound and a quick schedule.

Throughout, n, m and b are the numbers of jobs, machines and cliques. Times and costs are integers
in the scaled units of `model.arrays`, and `machine_of` is an array that holds each job's machine.
"""

"""This package defines instances, schedules and results, and what can be said without solving.

An instance has n jobs and m machines. The jobs are partitioned into b cliques, and two jobs of one
clique may not run on the same machine. The objective is to minimise the total weighted completion
time ΣwjCj. All numbers are exact: they are integers or fractions.

- `instance`, `job` and `validation` hold an instance as the user wrote it, with names.
- `arrays` holds the same instance as integers in NumPy arrays, which is what algorithms use.
- `schedule` and `result` hold what algorithms return.
- `checker` verifies schedules, and `own_answer` prepares a user's answer for it.
- `feasibility` decides whether a schedule exists, and `problem_class` gives the three-field class.
- `formula` holds the Boolean formulas from which the hardness reductions start.
- `numbers`, `wording`, `limits` and `errors` are helpers that the whole project shares.
"""

"""This package generates and grades the eight kinds of exercise.

A seed, a level and a task number determine a task. An answer is graded by checking it against the
task, rather than by comparing it with a stored solution, so every correct answer counts.

- `exercise` defines the interface that all kinds share. Read it first.
- `best_schedule`, `next_matching`, `next_path`, `name_the_class`, `read_the_gadget`,
  `next_states`, `improving_step` and `find_hall_set` each define one kind.
- `states` computes and formats single states of Algorithm 4.
- `sheet` lists the kinds, and defines the answers file that a student hands in.
- `practice` keeps a student's work over many seeds, levels and tasks.
- `marks` grades the answers files of a whole class.
"""

"""This package draws gadgets: the scheduling instances that the reductions build from formulas.

There are two constructions, which the package `cliquesched.gadgets` defines, and each has its own
modules here:

- In the paper's reductions and in `any-cnf`, a variable is a ring of machines. `ring_layout` places
  the machines, `ring_jobs` and `ring_gantt` draw the jobs, `ring_picture` puts it all together,
  and `ring_walk` explains it step by step.
- In our reduction to three uniform machines, a variable is a ring of cliques, and the jobs compete
  for slots. `slots_layout` places the slots, `slots_grid` and `slots_cards` draw them,
  `slots_picture` puts it all together, and `slots_walk` explains it step by step.

The other modules serve both constructions:

- `gadget_picture` draws one schedule, and `gadget_story` draws the pictures with several steps.
- `gadget_parts` says which parts fit into a picture, and `gadget_overview` draws a large gadget.
- `gadget_formula` draws variables and clauses, and `gadget_captions` describes a schedule in words.

Variables and clauses are indexed from 0. A literal is a variable's index plus 1, with a minus sign
if it is negated. `values` is always a truth assignment. Coordinates and sizes are in pixels.
"""

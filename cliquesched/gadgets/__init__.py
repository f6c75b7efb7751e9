"""This package implements the hardness reductions from satisfiability to scheduling with cliques.

A *reduction* turns a formula into a *gadget*: an instance and a target cost that can be reached
exactly when the formula is satisfiable. A gadget also converts truth assignments to schedules and
back. docs/gadgets.md describes them for users.

- `registry` lists the reductions and has the public function `gadget`. The module `gadget` has the
  base classes.
- `sources` defines the satisfiability problems that the reductions start from, and `reshaping`
  rewrites any formula as an instance of one of them.
- `apx`, `two_cliques`, `clique_restricted` and `two_sizes` are the paper's reductions, and
  `any_cnf` is our extension of the first. They share the construction in `parts`, and the
  conversions in `ring_gadget`.
- `uniform` is our reduction to three uniform machines, which has a construction of its own.
"""

"""The fast exact methods behind `auto`, which tries those that suit an instance in turn.

The problem is to minimise the total weighted completion time on parallel machines. Two jobs of one
clique conflict: they may not share a machine. Restrictions forbid some machines to some jobs. Jobs
are of one kind if they have the same processing times, restrictions and weight.

These methods are ours, and not from the paper by Jansen, Lassota, Maack and Pikies, whose
algorithms are in `algorithms.paper`. They record no steps for pictures.

The module of a method has a
`NAME`, a test `suits(arrays)` and a function `solve(run)`. A method returns nothing. It offers
schedules and lower bounds to the `Run`, and the optimum is proved as soon as the two meet. It may
also return without a proof, or raise `Stopped`. Except for `edge_colouring`, every method expects
the run to hold a feasible schedule already, which is called the incumbent.

The methods
-----------
    edge_colouring  Identical machines, equal weights, no restrictions. It needs no search.
    assignment      Equal weights and no conflicts. This is a linear assignment problem.
    counts          Equal weights, and few machine groups or few processing times. Its integer
                    program only assigns jobs to groups.
    few_kinds       Weights, and few kinds of job. It calls one of the paper's n-fold programs.
    positions       Equal weights. A column puts one job in one position of one machine.
    patterns        Weights. A column is a pattern: the whole set of jobs of one machine.

Here n counts the jobs, m the machines and b the cliques. A machine group is a maximal set of
machines on which every job has the same processing time and the same restrictions.

How `positions` and `patterns` prove an optimum
-----------------------------------------------
Both solve a set-partitioning problem. Its first n rows cover each job exactly once, and its other
rows are capacities. Unlike branch and price, they price only at the root. They then enumerate the
columns that can still matter, and branch over that fixed pool.

1. Column generation solves the LP relaxation. `positions` prices by scanning an array of all
   columns. For `patterns`, the stabilised master problem is `pattern_lp`, its rows and columns are
   defined in `pattern_model`, and the pricing problem is solved by `pattern_search`.
2. The duals are repaired so that no column at all has a negative reduced cost. Their objective
   value B is then a lower bound (`pricing.Duals`).
3. A schedule of cost at most B + θ uses only columns of reduced cost at most θ. These columns
   form a pool (`pricing.PoolSearch`).
4. Branch and bound searches the pool. The tree is in `exact_search`. The LP of a node, reduced-cost
   fixing, and strong branching on Ryan–Foster pairs are in `branch_lp`. While its numbers are
   small enough, `positions` first gives its pools to HiGHS's MIP solver (`highs_search`).
5. If the pool holds no schedule of cost at most B + θ, the lower bound rises past that value, and
   step 3 is repeated with a larger θ.

`counts` follows the same plan with a compact model (`count_model`) and its LP (`count_lp`). It
dives for an integral solution, and gives HiGHS whatever reduced-cost fixing leaves.

Why the bounds can be trusted
-----------------------------
The objective value that an LP solver reports is never used as a bound. HiGHS only suggests duals,
and we evaluate the Lagrangian bound of those duals ourselves, either in integers or in floats with
a margin for rounding. Poor duals thus give a weak bound, but never a false one. Bounds from HiGHS's
MIP solver are the exception, and `mip.runner` states when they are accepted.

Units
-----
    cost units         The integer costs of `run.arrays`. The run's costs and bounds are in these
                       units, so every bound may be rounded up.
    coarse units       `factor` cost units each. `Arrays.coarsen` rounds large numbers down until
                       floats can handle them. The root LPs of `positions` and `patterns` use these.
    fixed-point units  1 / `precision.SCALE` of a cost unit each, held in integers of any size.
                       `exact_search`, `branch_lp` and the count model use these.

Shared modules
--------------
    incremental_lp  An LP in HiGHS that gains columns and is solved again from its last basis.
    precision       The fixed-point scale and the integrality tolerance.
    convex_bound    Bounds, first duals and fractional assignments from a convex relaxation.
    few_machines    A large neighbourhood search that improves the incumbent.

To read the code, start at `patterns.solve` or `positions.solve`, and go on to `pricing`.
"""

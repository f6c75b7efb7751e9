"""The story of convex rounding, our 3/2-approximation for weighted jobs on unrelated machines.

`rounding_picture` draws its panels, and `rounding_story` plays a run on them. `independent_draws`
computes what would happen if each job were rounded without regard to its clique.
"""

"""The story of the paper's Algorithm 1, which schedules cliques on identical machines.

`layer_picture` lays out and draws its three panels, and `layer_story` replays a run on them.
"""

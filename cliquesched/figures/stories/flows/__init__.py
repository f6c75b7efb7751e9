"""The stories of the algorithms that compute a minimum-cost flow.

Algorithms 2 and 5 of the paper and its method for two cliques share one picture:

- `flow_layout` places the nodes and arcs, and `visible_nodes` chooses which nodes are drawn.
- `flow_network` draws the network under a given flow, with the labels of `arc_labels`.
- `job_routes` splits a flow into one path for each job.
- `flow_story` plays the augmenting paths, and `two_cliques_story` adds the guesses to that.

Our own algorithm for two speeds has a different network. `split_picture` draws it, and
`two_speeds_story` plays its paths.
"""

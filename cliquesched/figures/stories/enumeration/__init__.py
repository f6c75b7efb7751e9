"""The stories of the paper's two algorithms that enumerate possibilities.

- Algorithm 3 tries every multiset of configurations. `configurations_picture` draws a multiset
  with its two matchings, and `configurations_story` plays the run.
- Algorithm 4 is a dynamic program over the cliques. `size_dp_picture` draws its states, and
  `size_dp_story` plays the run.
"""

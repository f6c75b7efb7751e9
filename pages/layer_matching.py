import streamlit as st

from cliquesched.algorithms.paper.layer_matching import ALGORITHM
from cliquesched.figures.stories.layer_story import layer_story, too_large_to_draw
from cliquesched.ui import page_frame
from cliquesched.ui.player_component import show_board
from cliquesched.ui.storyboards import cached_board, recorded_run, unshowable

current = page_frame.open_page(
    "layer_matching", r"Algorithm 1 for $P\,|\,\text{cliques}\,|\sum C_j$: on identical machines, cliques cost nothing."
)
instance = page_frame.suitable_instance(unshowable(ALGORITHM, current) or too_large_to_draw(current), "paper-figure-1")
result = recorded_run(instance, ALGORITHM.name)
show_board(cached_board(("layers", instance.fingerprint), lambda: layer_story(instance, result.steps)), "layers")

with st.expander("Why it works, and where this differs from the printed text"):
    st.markdown(
        r"""
A job that is $\ell$-th from the end of its machine is counted in $\ell$ completion times. So the cost depends only on
each job's **layer** $\ell$, and an exchange inside a layer is free.

When machine $i$ is due, each clique has $m-i+1$ jobs on machines $i,\dots,m$, and so has each layer. Any $s$ cliques
therefore reach at least $s$ layers, and by Hall's theorem a **perfect matching** exists. Any one will do; we take one
with the fewest exchanges.

The paper's Algorithm 1 writes $i$ both for the machine and for a clique. Here the machine is $i$, the clique $k$
and the layer $\ell$. Layer 1 runs last: it is leftmost in the grid, as in Figure 1, and rightmost in the Gantt chart.
"""
    )

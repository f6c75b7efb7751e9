"""This page steps through the paper's Algorithm 1, which is for identical machines."""

from cliquesched.ui.story_page import show_story_page

show_story_page(
    "layer_matching",
    lead=(
        r"Algorithm 1 for $P\,|\,\text{cliques}\,|\sum C_j$: "
        "on identical machines, cliques cost nothing."
    ),
    terms=["notation"],
)

"""This page steps through the algorithms that find a schedule as a flow in a network."""

from cliquesched.ui.story_page import show_story_page

show_story_page(
    "flow_networks",
    lead="One unit of flow is one job, and the capacities keep each clique apart.",
    terms=["notation"],
)

"""This page steps through our approximation algorithm, which is not in the paper."""

from cliquesched.ui.story_page import show_story_page

show_story_page(
    "approximation",
    lead="Beyond the paper: every variant within 3/2 of its optimum.",
    terms=["notation", "apx"],
)

"""This page steps through the algorithms that are polynomial when some parameters are fixed."""

from cliquesched.ui.story_page import show_story_page

show_story_page(
    "enumeration",
    lead="When some numbers are small, trying everything that differs is polynomial.",
    terms=["notation", "fpt"],
)

from cliquesched.ui.story_page import show_story_page

lead = r"Algorithm 1 for $P\,|\,\text{cliques}\,|\sum C_j$: on identical machines, cliques cost nothing."
show_story_page("layer_matching", lead, "notation")

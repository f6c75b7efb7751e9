from cliquesched.ui.story_page import show_story_page

lead = "Beyond the paper: every variant within 3/2 of its optimum."
show_story_page("approximation", lead, "notation", "apx")

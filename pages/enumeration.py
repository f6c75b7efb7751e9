from cliquesched.ui.story_page import show_story_page

lead = "When some numbers are small, trying everything that differs is polynomial."
show_story_page("enumeration", lead, "notation", "fpt")

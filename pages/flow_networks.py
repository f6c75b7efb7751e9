from cliquesched.ui.story_page import show_story_page

lead = "One unit of flow is one job, and the capacities keep each clique apart."
show_story_page("flow_networks", lead, "notation")

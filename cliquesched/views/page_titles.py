"""This module lists the app's pages, in the order in which a student should read them."""

# Each section of the menu maps the names of its pages to their titles. The name of a page is its
# address, and also the stem of its script in pages/.
SECTIONS = {
    "The problem": {
        "start": "Start",
        "lectures": "Lectures",
        "instance": "Instance",
        "workbench": "Workbench",
        "solve": "Solve",
    },
    "Polynomial cases": {
        "layer_matching": "Layer matching",
        "flow_networks": "Flow networks",
        "enumeration": "Enumeration",
    },
    "Hard cases": {
        "gadgets": "Gadgets",
        "integer_programs": "Integer programs",
        "approximation": "Approximation",
    },
    "Overview and practice": {
        "complexity_map": "Complexity map",
        "exercises": "Exercises",
        "homework": "Homework",
        "experiments": "Experiments",
    },
}
TITLES = {page: title for pages in SECTIONS.values() for page, title in pages.items()}

"""The app's pages."""

# In the order to learn in. A page's address is its file's stem.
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

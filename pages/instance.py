import streamlit as st

from cliquesched.figures.stories.instance_picture import instance_picture
from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.problem_class import classify
from cliquesched.ui import address, state, widgets
from cliquesched.ui.frame import browser_side, page_frame
from cliquesched.ui.instance import sources
from cliquesched.ui.instance.editor import show_editor
from cliquesched.ui.instance.upload import show_upload, shows_a_table
from cliquesched.ui.instance.upload_state import follow_address, waiting_upload
from cliquesched.ui.player_component import show_board

instance = page_frame.open_page(
    "instance", "Edit the tables or bring your own jobs. The instance follows you to every page."
)

follow_address()

# A table as it was understood needs the whole width, so the picture then moves under it.
STACKED = """<style>
.st-key-instance_columns > div > div > [data-testid="stColumn"] { flex-basis: 100%; }
.st-key-instance_columns > div > div > [data-testid="stColumn"]:last-child { max-width: 480px; }
</style>"""
stacked = shows_a_table() and st.session_state.get("instance_tab") == "Upload"
st.html(STACKED if stacked else "<style></style>")
left, right = st.container(key="instance_columns").columns([5, 3], gap="medium")
with left:
    labels = ["Edit", "Samples", "Generate", "Upload", "Download", "My instances"]
    edit, sample, generate, upload, download, saved = address.tabs("tab", labels, key="instance_tab")
    with edit:
        problems = show_editor(instance)
    with sample:
        sources.show_samples(instance)
    with generate:
        sources.show_generator()
    with upload:
        show_upload(bool(upload.open))
    with download:
        sources.show_downloads(instance)
    with saved:
        if saved.open:
            browser_side.show_saved_instances()

# Beside an upload that waits, "this instance" is the upload.
waiting = waiting_upload() if upload.open else None
if waiting and not waiting.attempt.instance:
    st.stop()
if waiting and waiting.attempt.instance:
    instance, problems = waiting.attempt.instance, ()
with right:
    with st.container():
        if problems:
            widgets.show_problems("Mend this to go on. Until then, the last valid instance stays current.", problems)
    problem, hall_set = classify(instance), find_hall_set(instance)
    with widgets.row(vertical_alignment="center"):
        st.metric("Problem class", problem.notation, help="\n\n".join(problem.reasons()), width="content")
        st.badge("infeasible" if hall_set else "feasible", color="red" if hall_set else "green")
    with st.container():
        if hall_set:
            st.text(hall_set.explain(instance))
    show_board(instance_picture(instance, hall_set), "instance-picture")
    if instance.description:
        st.text(instance.description)
    for page, label in (("workbench", "**Schedule it by hand** →"), ("solve", "**Solve this instance** →")):
        if not waiting:
            page_frame.page_link(page, label)
        elif st.button(label, type="tertiary", help="This accepts the reading."):
            state.replace(instance)
            page_frame.go_to(page)

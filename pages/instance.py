import streamlit as st

from cliquesched.model.problem_class import classify
from cliquesched.ui import option_widgets, state, widgets
from cliquesched.ui.frame import browser_side, navigation, page_frame
from cliquesched.ui.instance import sources
from cliquesched.ui.instance.editor import show_editor
from cliquesched.ui.instance.upload import show_upload, shows_a_table
from cliquesched.ui.instance.upload_state import follow_address, waiting_upload
from cliquesched.ui.page_link import PageLink
from cliquesched.views.instance import picture_of_instance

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
    edit, sample, generate, upload, download, saved = option_widgets.tabs(
        "tab", labels, key="instance_tab"
    )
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
            widgets.show_problems(
                "Mend this to go on. Until then, the last valid instance stays current.", problems
            )
    problem, picture = classify(instance), picture_of_instance(instance)
    with widgets.row(vertical_alignment="center"):
        st.metric(
            "Problem class", problem.notation, help="\n\n".join(problem.reasons()), width="content"
        )
        st.badge(
            "infeasible" if picture.notice else "feasible",
            color="red" if picture.notice else "green",
        )
    link = PageLink(st.container())
    if picture.notice:
        link.controls.text(picture.notice)
    link.show(picture, "instance-picture")
    if instance.description:
        st.text(instance.description)
    for page, label in (
        ("workbench", "**Schedule it by hand** →"),
        ("solve", "**Solve this instance** →"),
    ):
        if not waiting:
            navigation.page_link(page, label)
        elif st.button(label, type="tertiary", help="This accepts the reading."):
            state.replace(instance)
            navigation.go_to(page)

"""This page lets the user edit, choose, generate, upload and download the current instance."""

from collections.abc import Sequence

import streamlit as st

from cliquesched.model.instance import Instance
from cliquesched.model.problem_class import classify
from cliquesched.ui import option_widgets, state, widgets
from cliquesched.ui.frame import browser_side, navigation, page_frame
from cliquesched.ui.instance import sources
from cliquesched.ui.instance.editor import show_editor
from cliquesched.ui.instance.upload import has_table_preview, show_upload
from cliquesched.ui.instance.upload_state import pending_upload, sync_upload_with_address
from cliquesched.ui.page_link import PageLink
from cliquesched.views.instance import draw_instance_view

TABS = ["Edit", "Samples", "Generate", "Upload", "Download", "My instances"]
NEXT_PAGES = {"workbench": "**Schedule it by hand** →", "solve": "**Solve this instance** →"}

# The preview of an uploaded table needs the whole width, so this style moves the picture under it.
STACKED_COLUMNS = """<style>
.st-key-instance_columns > div > div > [data-testid="stColumn"] { flex-basis: 100%; }
.st-key-instance_columns > div > div > [data-testid="stColumn"]:last-child { max-width: 480px; }
</style>"""


def show_tabs(instance: Instance) -> tuple[Sequence[str], bool]:
    """Draw all tabs. Return the problems of the editor's cells, and whether Upload is open."""
    edit_tab, samples_tab, generate_tab, upload_tab, download_tab, saved_tab = (
        option_widgets.show_tabs("tab", TABS, key="instance_tab")
    )
    is_upload_open = bool(upload_tab.open)
    with edit_tab:
        problems = show_editor(instance)
    with samples_tab:
        sources.show_samples(instance)
    with generate_tab:
        sources.show_generator()
    with upload_tab:
        show_upload(is_upload_open)
    with download_tab:
        sources.show_downloads(instance)
    with saved_tab:
        if saved_tab.open:
            browser_side.show_saved_instances()
    return problems, is_upload_open


def show_summary(instance: Instance, problems: Sequence[str] = ()) -> None:
    """Draw the editor's problems, and then the instance's class, feasibility and picture."""
    with st.container():
        if problems:
            widgets.show_problems(
                "Mend this to go on. Until then, the last valid instance stays current.", problems
            )
    problem_class = classify(instance)
    picture = draw_instance_view(instance)
    # The picture has a notice exactly when the instance is infeasible, and the notice says why.
    with widgets.row(vertical_alignment="center"):
        reasons = "\n\n".join(problem_class.reasons())
        st.metric("Problem class", problem_class.notation, help=reasons, width="content")
        if picture.notice:
            st.badge("infeasible", color="red")
        else:
            st.badge("feasible", color="green")
    link = PageLink(st.container())
    if picture.notice:
        link.controls.text(picture.notice)
    link.show(picture, "instance-picture")
    if instance.description:
        st.text(instance.description)


def show_pending_upload(instance: Instance) -> None:
    """Draw an uploaded instance that is not yet current. Going on to another page accepts it."""
    show_summary(instance)
    for page, label in NEXT_PAGES.items():
        if st.button(label, type="tertiary", help="This accepts the reading."):
            state.replace_instance(instance)
            navigation.go_to(page)


def main() -> None:
    instance = page_frame.open_page(
        "instance",
        "Edit the tables or bring your own jobs. The instance follows you to every page.",
    )
    sync_upload_with_address()

    # A style is drawn in either case, so that the elements after it stay mounted.
    is_stacked = has_table_preview() and st.session_state.get("instance_tab") == "Upload"
    st.html(STACKED_COLUMNS if is_stacked else "<style></style>")
    left, right = st.container(key="instance_columns").columns([5, 3], gap="medium")
    with left:
        problems, is_upload_open = show_tabs(instance)

    # Beside a pending upload, a user takes "this instance" to mean the upload.
    upload = pending_upload() if is_upload_open else None
    with right:
        if upload is None:
            show_summary(instance, problems)
            for page, label in NEXT_PAGES.items():
                navigation.show_link(page, label)
        elif upload.attempt.instance:
            show_pending_upload(upload.attempt.instance)


main()

from functools import partial

import streamlit as st

from cliquesched.algorithms.solve import Request
from cliquesched.drawing.html_writer import page_css
from cliquesched.figures.workbench_data import instance_data, optimum_data
from cliquesched.formats.grids.delimited import csv_bytes
from cliquesched.formats.table_export import schedule_rows
from cliquesched.service.cache import RESULTS
from cliquesched.ui import solving, widgets
from cliquesched.ui.frame import page_frame
from cliquesched.ui.messages import show_component
from cliquesched.ui.page_link import PageLink
from cliquesched.ui.workbench import what_if_views
from cliquesched.ui.workbench import workbench_actions as actions
from cliquesched.views import workbench as view

# An optimum that comes this soon is shown with the edit; a later one follows it.
SECONDS_WAITED = 0.25

page_frame.open_page(actions.PAGE, "Move the jobs, change the instance, and see what it costs.")
instance = view.shown_instance(PageLink(st.container()))
arrangement, request = actions.arrangement_of(instance), actions.open_request()
best = solving.solved_within(Request(instance), 0 if request else SECONDS_WAITED)
data = {
    "instance": RESULTS.remembered(
        ("workbench", instance.fingerprint), lambda: instance_data(instance)
    ),
    "lanes": arrangement.lanes,
    "pins": sorted(arrangement.pins),
    "optimum": optimum_data(best),
    "note": actions.note_data(),
    "isBusy": request is not None,
}
show_component(
    "ui/workbench/workbench_in_page.js",
    "workbench",
    data,
    partial(actions.take_message, instance),
    page_css(),
)
with widgets.row():
    question = what_if_views.chosen_question(instance)
    rows = partial(schedule_rows, arrangement.schedule(instance))
    widgets.download(
        "Download this schedule",
        lambda: csv_bytes(rows()),
        f"{widgets.file_stem(instance)}-schedule.csv",
    )
    with st.popover("Open a schedule"):
        label = "A schedule of this instance, in any form that `check` reads"
        st.file_uploader(
            label, key="workbench_file", on_change=actions.open_handed_in, args=(instance,)
        )

# Streamlit leaves the last run's elements in view while this one waits, so answers to anything else are hidden.
answers = f"answers-{abs(hash((instance.fingerprint, question)))}"
st.html(f'<style>[class*="st-key-answers-"]:not(.st-key-{answers}) {{ display: none; }}</style>')
with st.container():
    if request:
        actions.answer_request(request)
        st.rerun()
    if best is None:
        solving.solved(Request(instance), plotted=False)
        st.rerun()
    outcomes = what_if_views.outcomes_for(instance, question)
with st.container(key=answers):
    solving.show_remarks(best)
    what_if_views.show_answer(instance, question, best, outcomes)

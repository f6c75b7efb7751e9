"""This page lets the user schedule an instance by hand, edit it, and compare with the optimum.

The picture is drawn before any solver is waited for. When a solver ends, the page runs again so
that the picture gets its answer.
"""

from functools import partial

import streamlit as st

from cliquesched.algorithms.solve import Request
from cliquesched.drawing.html_writer import page_css
from cliquesched.figures.workbench_data import instance_data, optimum_data
from cliquesched.formats.grids.delimited import serialize_csv
from cliquesched.formats.table_export import make_schedule_rows
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result
from cliquesched.service.cache import RESULTS
from cliquesched.ui import solving, state, widgets
from cliquesched.ui.frame import page_frame
from cliquesched.ui.messages import show_component
from cliquesched.ui.page_link import PageLink
from cliquesched.ui.result_summary import show_remarks
from cliquesched.ui.workbench import notes, solver_requests, what_if_views
from cliquesched.ui.workbench import workbench_actions as actions
from cliquesched.views import workbench as view
from cliquesched.workbench.arrangement import Arrangement

# An optimum that is found within this time appears together with the edit that led to it.
OPTIMUM_WAIT_SECONDS = 0.25


def show_picture(
    instance: Instance, arrangement: Arrangement, result: Result | None, is_busy: bool
) -> None:
    """Mount the workbench's script. `result` is None while the optimum is not yet known."""
    data = {
        "instance": RESULTS.get_or_compute(
            ("workbench", instance.fingerprint), lambda: instance_data(instance)
        ),
        "lanes": arrangement.lanes,
        "pins": sorted(arrangement.pins),
        "optimum": optimum_data(result),
        "note": notes.note_for_browser(),
        "isBusy": is_busy,
    }
    handler = partial(actions.handle_message, instance)
    show_component("ui/workbench/workbench_in_page.js", "workbench", data, handler, page_css())


def show_file_controls(instance: Instance, arrangement: Arrangement) -> None:
    widgets.download_button(
        "Download this schedule",
        lambda: serialize_csv(make_schedule_rows(arrangement.schedule(instance))),
        f"{widgets.file_stem(instance)}-schedule.csv",
    )
    with st.popover("Open a schedule"):
        st.file_uploader(
            "A schedule of this instance, in any form that `check` reads",
            key=actions.UPLOADER_KEY,
            on_change=actions.open_uploaded_schedule,
            args=(instance,),
        )


def hide_outdated_answers(instance: Instance, question: str) -> str:
    """Hide the answers to all other questions, and return the container key for this one's.

    While a run waits for a solver, Streamlit leaves the previous run's elements in view.
    """
    key = f"answers-{abs(hash((instance.fingerprint, question)))}"
    st.html(f'<style>[class*="st-key-answers-"]:not(.st-key-{key}) {{ display: none; }}</style>')
    return key


def main() -> None:
    page_frame.open_page(actions.PAGE, "Move the jobs, change the instance, and see what it costs.")
    instance = view.shown_instance(PageLink(st.container()))
    arrangement = actions.arrangement_for(instance)
    request = solver_requests.pending_request()
    # Starting to solve the instance would abandon the task that answers a pending request.
    wait_seconds = 0 if request else OPTIMUM_WAIT_SECONDS
    result = solving.result_within(Request(instance), wait_seconds)

    show_picture(instance, arrangement, result, is_busy=request is not None)
    with widgets.row():
        question = what_if_views.ask_for_question(instance)
        show_file_controls(instance, arrangement)

    answers_key = hide_outdated_answers(instance, question)
    with st.container():
        if request:
            current = state.current_instance()
            solver_requests.answer_request(request, current, actions.arrangement_for(current))
            st.rerun()
        if result is None:
            solving.wait_for_result(Request(instance), with_chart=False)
            st.rerun()
        outcomes = what_if_views.solve_variants(instance, question)
    with st.container(key=answers_key):
        show_remarks(result)
        what_if_views.show_answer(instance, question, result, outcomes)


main()

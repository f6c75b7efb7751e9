"""This module handles the user's moves, edits and uploaded schedules on the Workbench page.

If the current instance is too large to arrange by hand, the page shows a sample instead. So the
functions here distinguish the *shown* instance from the current one.
"""

import streamlit as st

from cliquesched.algorithms.solve import solve
from cliquesched.formats.answers.submission import read_submission
from cliquesched.homework.grading import grade
from cliquesched.model.checker import find_mistimed_jobs
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.service.capped import run_capped
from cliquesched.ui import address, state
from cliquesched.ui.messages import Message
from cliquesched.ui.workbench import solver_requests
from cliquesched.ui.workbench.notes import Note, set_note
from cliquesched.workbench.arrangement import Arrangement, too_large_to_arrange
from cliquesched.workbench.edits import Edit, apply_edit

PAGE = "workbench"
UPLOADER_KEY = "workbench_file"


def arrangement_for(instance: Instance) -> Arrangement:
    """Return the user's arrangement of this instance, or the initial one if they have made none."""
    arrangement = state.current_snapshot().arrangement
    if arrangement and instance is state.current_instance():
        return arrangement
    return Arrangement.first(instance)


def _adopt_shown_instance(shown_instance: Instance) -> Instance:
    """Make the sample current if one is shown, since the user acts on it. Return the instance."""
    if too_large_to_arrange(state.current_instance()):
        state.replace_instance(shown_instance)
    return state.current_instance()


def _apply_move(instance: Instance, message: Message) -> None:
    # A move that was made on an earlier version of the instance is dropped.
    if message["fingerprint"] == instance.fingerprint:
        arrangement = Arrangement.checked(instance, message["lanes"], message["pins"])
        state.record("the move", arrangement=arrangement)


def _apply_edit(instance: Instance, message: Message) -> None:
    edited_instance = apply_edit(instance, Edit(**message["edit"]))
    if objection := too_large_to_arrange(edited_instance):
        raise InstanceError(objection)
    state.edit_instance(edited_instance, arrangement_for(instance))


def handle_message(shown_instance: Instance, message: Message) -> None:
    """Act on a message from the workbench's script. It cancels any pending request."""
    instance = _adopt_shown_instance(shown_instance)
    solver_requests.clear_request()
    try:
        match message["kind"]:
            case "arrange":
                _apply_move(instance, message)
            case "edit":
                _apply_edit(instance, message)
            case "what-if":
                address.preset(PAGE, "what", message["about"])
            case "request":
                solver_requests.store_request(message["request"])
    except InstanceError as error:
        set_note(Note(" ".join(error.problems), is_error=True))


def open_uploaded_schedule(shown_instance: Instance) -> None:
    """Make the uploaded schedule the user's, as far as it can be read, and note what is wrong."""
    file = st.session_state[UPLOADER_KEY]
    if file is None:
        return
    instance = _adopt_shown_instance(shown_instance)
    try:
        submission = run_capped(read_submission, file.getvalue(), file.name)
        # The page shows the optimum itself, so the grader only needs to know if a schedule exists.
        report = grade(instance, submission, solve(instance, "local-search", 0))
    except InstanceError as error:
        sentences = ["The file could not be read; the schedule is unchanged.", *error.problems]
        set_note(Note(" ".join(sentences), is_error=True))
        return

    verdict = "valid" if report.valid else "not valid"
    sentences = [f"{file.name} is {verdict}.", *report.violations, *report.remarks]
    mistimed: tuple[int, ...] = ()
    if report.schedule is not None:
        mistimed = tuple(sorted(find_mistimed_jobs(report.schedule)))
        arrangement = Arrangement.of(report.schedule)
        state.record("the opened schedule", arrangement=arrangement)
        if report.cost is not None and report.cost != arrangement.schedule(instance).cost:
            sentences.append(
                f"With its own times it costs {format_number(report.cost)}; here its jobs run "
                "back to back."
            )
    set_note(Note(" ".join(sentences), is_error=not report.valid, jobs=mistimed))

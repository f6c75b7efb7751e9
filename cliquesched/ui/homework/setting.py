"""This module draws the part of the Homework page on which a teacher sets an assignment."""

from typing import Any, TypeVar

import streamlit as st

from cliquesched.exercises.exercise import DEFAULT_LEVEL
from cliquesched.exercises.sheet import KINDS
from cliquesched.figures.saving import zip_files
from cliquesched.homework.assignment import (
    LONGEST_TITLE,
    MAX_POINTS,
    MAX_VARIANTS,
    Assignment,
    Task,
)
from cliquesched.homework.papers import Pictures, assignment_files
from cliquesched.homework.setting import (
    DEFAULT_POINTS,
    DEFAULT_TITLE,
    DEFAULT_VALID_PERCENT,
    DEFAULT_VARIANTS,
    Plan,
)
from cliquesched.homework.task_worth import worth
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import safe_stem
from cliquesched.ui import background, state, widgets
from cliquesched.ui.homework import keeping
from cliquesched.ui.option_widgets import show_option
from cliquesched.ui.player_component import show_board
from cliquesched.views.exercises import LEVEL
from cliquesched.views.options import Choice, Number, Option, Several, Text, Toggle

T = TypeVar("T")

_TITLES = {name: kind.title for name, kind in KINDS.items()}
TASKS = Several("kinds", "Tasks", ["schedule", "matching", "hall"], _TITLES)
TITLE = Text("title", "Title", DEFAULT_TITLE, LONGEST_TITLE, width=260)
VARIANTS = Number("variants", "Variants", DEFAULT_VARIANTS, 1, MAX_VARIANTS, width=120)
PERCENT = Number(
    "valid-percent",
    "Partial credit: %",
    DEFAULT_VALID_PERCENT,
    0,
    100,
    width=150,
    help="A valid schedule earns this share if it is cheaper than the start but not optimal.",
)
OWN = Toggle(
    "own",
    "On my instance",
    False,
    help="Find the optimum is then on the current instance, in every variant.",
)


def _points_option(kind: str) -> Number:
    return Number(
        f"points-{kind}", f"{_TITLES[kind]}: points", DEFAULT_POINTS, 1, MAX_POINTS, width=175
    )


_SETTINGS: list[Option[Any]] = [TITLE, VARIANTS, LEVEL, TASKS, PERCENT, OWN]
SETTING_NAMES = [option.name for option in [*_SETTINGS, *map(_points_option, KINDS)]]


def _ask_for_plan() -> tuple[Plan, dict[str, str]]:
    """Draw the settings. Return the plan that they give, and their values as in an address."""
    settings: dict[str, str] = {}

    def ask(option: Option[T]) -> T:
        value = show_option(option)
        settings[option.name] = option.written(value)
        return value

    with widgets.row():
        title = ask(TITLE)
        variants = ask(VARIANTS)
        level = int(ask(LEVEL))
        st.button("Other tasks", on_click=keeping.renew_seed)
    kinds = ask(TASKS)
    percent = DEFAULT_VALID_PERCENT
    instance = None
    with widgets.row():
        tasks = tuple(Task(kind, ask(_points_option(kind))) for kind in kinds)
        if "schedule" in kinds:
            percent = ask(PERCENT)
            instance = state.current_instance() if ask(OWN) else None
    seed = keeping.session_seed().value
    return Plan(seed, tasks, title, level, variants, percent, instance), settings


def _generate_assignment(plan: Plan) -> Assignment:
    """Return the plan's assignment, and show progress while its tasks are generated.

    The title and the points do not affect the tasks, so they are not part of the cache's key.
    """

    def show_progress(reports: list[int], seconds: float, chart_key: str) -> None:
        done = max(reports, default=0)
        st.progress(done / len(plan.tasks), f"{done} of {len(plan.tasks)} tasks are drawn")

    plan.check()
    kinds = tuple(task.kind for task in plan.tasks)
    fingerprint = plan.instance.fingerprint if plan.instance else None
    key = ("homework", plan.seed, kinds, plan.level, plan.variants, fingerprint)
    is_small = (
        plan.variants <= DEFAULT_VARIANTS and plan.level <= DEFAULT_LEVEL and not plan.instance
    )
    generated = background.get_or_compute(key, plan.drawn, show_progress, is_small)
    return Assignment(
        plan.title.strip(), plan.tasks, plan.valid_percent, generated.variants, generated.salt
    )


def _show_preview(assignment: Assignment) -> None:
    """Draw one task of one variant, or its solution."""
    st.subheader("Preview", anchor=False)
    titles = {
        str(number): f"{number}. {task.title}"
        for number, task in enumerate(assignment.tasks, start=1)
    }
    with widgets.row():
        variant_count = len(assignment.variants)
        variant = show_option(Number("variant", "Variant", 1, 1, variant_count, width=120))
        number = int(show_option(Choice("task", "Task", "", titles, look="buttons")))
        shows_solution = show_option(Toggle("solution", "Solution", False))

    exercise = assignment.exercise(variant, number)
    pictures = Pictures(assignment)
    if shows_solution:
        board = pictures.draw_answer_picture(variant, number, exercise.answer)
        text = exercise.solution
    else:
        board = pictures.draw_task_picture(variant, number)
        # A picture with a caption states the task itself.
        text = "" if board.frames[0].caption else exercise.task
    st.text(f"{worth(assignment, number)}. {text}")
    show_board(board, "preview")


def _offer_download(assignment: Assignment, is_provisional: bool) -> None:
    """Offer the students' page and its key in one ZIP, so that the key cannot be forgotten."""
    name = f"{safe_stem(assignment.title) or 'homework'}-{assignment.name[:6]}.zip"
    with widgets.row(vertical_alignment="center", key=keeping.DOWNLOAD_CONTAINER):
        widgets.download_button(
            "Download the assignment",
            lambda: zip_files(assignment_files(assignment)),
            name,
            type="primary",
            disabled=is_provisional,
        )
        st.markdown(
            "Hand out only **assignment.html**, or print **sheets.html**. "
            "Keep **key.json**: nothing else can mark these tasks.",
            width="stretch",
        )


def show() -> None:
    """Draw the settings, the download, the assignments that the browser keeps, and the preview."""
    keeping.resume_assignment(SETTING_NAMES)
    is_provisional = keeping.session_seed().is_provisional
    plan, settings = _ask_for_plan()
    try:
        assignment = _generate_assignment(plan)
    except InstanceError as error:
        widgets.show_problems("This assignment cannot be set.", error.problems)
        background.show_retry_button("homework")
        keeping.show_kept_assignments()
        return
    _offer_download(assignment, is_provisional)
    shown = None if is_provisional else keeping.describe_for_browser(plan, settings, assignment)
    keeping.show_kept_assignments(shown)
    _show_preview(assignment)

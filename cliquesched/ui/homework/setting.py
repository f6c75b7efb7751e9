"""The Set view of the Homework page: an assignment's settings, its download and its preview."""

from typing import Any, TypeVar

import streamlit as st

from cliquesched.exercises.exercise import USUAL_LEVEL
from cliquesched.exercises.sheet import KINDS
from cliquesched.figures.saving import zipped
from cliquesched.homework.assignment import (
    LONGEST_TITLE,
    MAX_POINTS,
    MAX_VARIANTS,
    Assignment,
    Task,
)
from cliquesched.homework.papers import Pictures, assignment_files
from cliquesched.homework.setting import (
    USUAL_PERCENT,
    USUAL_POINTS,
    USUAL_TITLE,
    USUAL_VARIANTS,
    Plan,
)
from cliquesched.homework.task_worth import worth
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import safe_stem
from cliquesched.ui import solving, state, widgets
from cliquesched.ui.homework import keeping
from cliquesched.ui.option_widgets import show_option
from cliquesched.ui.player_component import show_board
from cliquesched.views.exercises import LEVEL
from cliquesched.views.options import Choice, Number, Option, Several, Text, Toggle

T = TypeVar("T")

_TITLES = {name: kind.title for name, kind in KINDS.items()}
TASKS = Several("kinds", "Tasks", ["schedule", "matching", "hall"], _TITLES)
TITLE = Text("title", "Title", USUAL_TITLE, LONGEST_TITLE, width=260)
VARIANTS = Number("variants", "Variants", USUAL_VARIANTS, 1, MAX_VARIANTS, width=120)
PERCENT = Number(
    "valid-percent",
    "Partial credit: %",
    USUAL_PERCENT,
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
        f"points-{kind}", f"{_TITLES[kind]}: points", USUAL_POINTS, 1, MAX_POINTS, width=175
    )


_SETTINGS: list[Option[Any]] = [TITLE, VARIANTS, LEVEL, TASKS, PERCENT, OWN]
SETTING_NAMES = [option.name for option in [*_SETTINGS, *map(_points_option, KINDS)]]


def _ask_for_plan() -> tuple[Plan, dict[str, str]]:
    """Show the settings. Return the plan that they give, and their values as an address has them."""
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
    percent, instance = USUAL_PERCENT, None
    with widgets.row():
        tasks = tuple(Task(kind, ask(_points_option(kind))) for kind in kinds)
        if "schedule" in kinds:
            percent = ask(PERCENT)
            instance = state.current() if ask(OWN) else None
    seed = keeping.session_seed().value
    return Plan(seed, tasks, title, level, variants, percent, instance), settings


def _drawn(plan: Plan) -> Assignment:
    """Title and points do not change the tasks, so those are drawn once for all of them."""

    def show_progress(reported: list[int], *_: object) -> None:
        done = max(reported, default=0)
        st.progress(done / len(plan.tasks), f"{done} of {len(plan.tasks)} tasks are drawn")

    plan.check()
    kinds, own = (
        tuple(task.kind for task in plan.tasks),
        plan.instance and plan.instance.fingerprint,
    )
    key = "homework", plan.seed, kinds, plan.level, plan.variants, own
    small = plan.variants <= USUAL_VARIANTS and plan.level <= USUAL_LEVEL and not own
    found = solving.shared_answer(key, plan.drawn, show_progress, small)
    return Assignment(
        plan.title.strip(), plan.tasks, plan.valid_percent, found.variants, found.salt
    )


def _show_preview(assignment: Assignment) -> None:
    st.subheader("Preview", anchor=False)
    with widgets.row():
        variant = show_option(
            Number("variant", "Variant", 1, 1, len(assignment.variants), width=120)
        )
        titles = {
            str(at): f"{at}. {task.title}" for at, task in enumerate(assignment.tasks, start=1)
        }
        number = int(show_option(Choice("task", "Task", "", titles, look="buttons")))
        shows_solution = show_option(Toggle("solution", "Solution", False))
    exercise, pictures = assignment.exercise(variant, number), Pictures(assignment)
    board = (
        pictures.of_answer(variant, number, exercise.answer)
        if shows_solution
        else pictures.of_task(variant, number)
    )
    words = (
        exercise.solution if shows_solution else "" if board.frames[0].caption else exercise.task
    )
    st.text(f"{worth(assignment, number)}. {words}")
    show_board(board, "preview")


def _offer_download(assignment: Assignment, is_provisional: bool) -> None:
    """The students' page comes only in one ZIP with its key, so nobody has it without the key."""
    name = f"{safe_stem(assignment.title) or 'homework'}-{assignment.name[:6]}.zip"
    with widgets.row(vertical_alignment="center", key=keeping.DOWNLOAD_CONTAINER):
        widgets.download(
            "Download the assignment",
            lambda: zipped(assignment_files(assignment)),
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
    keeping.resume_assignment(SETTING_NAMES)
    is_provisional = keeping.session_seed().is_provisional
    plan, settings = _ask_for_plan()
    try:
        assignment = _drawn(plan)
    except InstanceError as error:
        widgets.show_problems("This assignment cannot be set.", error.problems)
        solving.offer_another_try("homework")
        keeping.show_kept_assignments()
        return
    _offer_download(assignment, is_provisional)
    shown = None if is_provisional else keeping.describe_for_browser(plan, settings, assignment)
    keeping.show_kept_assignments(shown)
    _show_preview(assignment)

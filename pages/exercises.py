"""This page lets a student practise the exercises, and keeps their score.

An *exercise* is a kind of question. A *task* is one question of that kind, which is generated from
the student's seed, the level and a running number.
"""

import streamlit as st

from cliquesched.drawing.board_json import script_json
from cliquesched.drawing.html_writer import page_css
from cliquesched.exercises.exercise import FULL_POINTS
from cliquesched.exercises.practice import Practice, Task
from cliquesched.exercises.sheet import KINDS, MAX_TASKS
from cliquesched.model.wording import safe_stem
from cliquesched.service.cache import RESULTS
from cliquesched.ui import widgets
from cliquesched.ui.exercises import exercise_work
from cliquesched.ui.frame import page_frame
from cliquesched.ui.messages import show_component
from cliquesched.ui.page_link import PageLink
from cliquesched.views import exercises as view


def show_task_controls(practice: Practice, task: Task) -> None:
    seen_tasks = practice.tasks(task.seed, task.level, task.kind)
    # A callback would act on the previous exercise if the student has only just switched.
    if st.button("New task"):
        next_number = seen_tasks[-1].number % MAX_TASKS + 1
        exercise_work.switch_to_task(task._replace(number=next_number), "the new task")
        st.rerun()
    exercise_work.show_task_chooser(task, seen_tasks)


def show_download_and_total(practice: Practice, seed: str, best_tasks: list[Task]) -> None:
    widgets.download_button(
        "Download my answers",
        practice.sheet(best_tasks).to_bytes,
        f"answers-{safe_stem(seed) or 'seed'}.json",
        help="One file with the best task of all eight.",
    )
    points = sum(exercise_work.effort_on(task).points for task in best_tasks)
    st.markdown(f"**Score: {points} / {FULL_POINTS * len(KINDS)}**")


def show_task(practice: Practice, task: Task) -> None:
    """Mount the script that presents the task, with the student's answer so far."""
    exercise = exercise_work.exercise_for(task)
    help_used = exercise_work.effort_on(task).help_used
    exercise_json = RESULTS.get_or_compute(
        ("exercise data", task), lambda: script_json(view.exercise_data(task.kind, exercise))
    )
    data = {
        "name": exercise_work.register_task(task),
        "exercise": exercise_json,
        "answer": exercise.for_browser(practice.answers.get(task, {})),
        "help": None if help_used == "none" else help_used,
    }
    script = "ui/exercises/exercise_in_page.js"
    show_component(script, "exercise", data, exercise_work.handle_message, page_css())


def show_score_table(best_tasks: list[Task]) -> None:
    st.subheader("Score", anchor=False)
    st.caption("Each exercise counts with your best task, so a new one can only add points.")
    efforts = [exercise_work.effort_on(task) for task in best_tasks]
    columns = {
        "exercise": [kind.title for kind in KINDS.values()],
        "best task": [task.number for task in best_tasks],
        "solved": ["yes" if effort.solved else "no" for effort in efforts],
        "wrong answers": [effort.wrong for effort in efforts],
        "help used": [effort.help_used for effort in efforts],
        "points": [effort.points for effort in efforts],
    }
    widgets.show_table(columns, width=700)


def main() -> None:
    page_frame.open_page(
        "exercises", "Your seed gives you your own tasks, and this page's address brings them back."
    )
    link = PageLink()
    chosen_kind = link.get(view.KIND)
    link.controls = widgets.row(vertical_alignment="center")
    link.controls.markdown("Seed", width="content")
    seed = link.get(view.SEED).strip()
    level = int(link.get(view.LEVEL))
    exercise_work.sync_with_address(seed, level)

    practice = exercise_work.current_practice()
    task = practice.task(seed, level, chosen_kind)
    best_tasks = [practice.best_task(seed, level, kind, exercise_work.efforts()) for kind in KINDS]
    with link.controls:
        show_task_controls(practice, task)
        show_download_and_total(practice, seed, best_tasks)
    show_task(practice, task)
    show_score_table(best_tasks)


main()

import streamlit as st

from cliquesched.drawing.board_json import script_json
from cliquesched.drawing.html_writer import page_css
from cliquesched.exercises.exercise import FULL_POINTS
from cliquesched.exercises.sheet import KINDS, MAX_TASKS
from cliquesched.model.wording import safe_stem
from cliquesched.service.cache import RESULTS
from cliquesched.ui import state, widgets
from cliquesched.ui.exercises import exercise_work
from cliquesched.ui.exercises.exercise_work import effort_on
from cliquesched.ui.frame import page_frame
from cliquesched.ui.messages import show_component
from cliquesched.ui.page_link import PageLink
from cliquesched.views import exercises as view

page_frame.open_page(
    "exercises", "Your seed gives you your own tasks, and this page's address brings them back."
)
link = PageLink()
kind = link.get(view.KIND)
controls = link.controls = widgets.row(vertical_alignment="center")
controls.markdown("Seed", width="content")
seed, level = link.get(view.SEED).strip(), int(link.get(view.LEVEL))
exercise_work.keep_in_address(seed, level)

practice = state.present().practice
task, met = practice.task(seed, level, kind), practice.tasks(seed, level, kind)
best = [practice.best_task(seed, level, name, exercise_work.efforts()) for name in KINDS]
with controls:
    # No callback: it would act on the exercise that was shown before a quick switch.
    if st.button("New task"):
        exercise_work.show_task(
            task._replace(number=met[-1].number % MAX_TASKS + 1), "the new task"
        )
        st.rerun()
    exercise_work.task_chooser(task, met)
    name, about = (
        f"answers-{safe_stem(seed) or 'seed'}.json",
        "One file with the best task of all eight.",
    )
    widgets.download("Download my answers", practice.sheet(best).to_bytes, name, help=about)
    st.markdown(
        f"**Score: {sum(effort_on(one).points for one in best)} / {FULL_POINTS * len(KINDS)}**"
    )

exercise, help_used = exercise_work.exercise_of(task), effort_on(task).help_used
data = {
    "name": exercise_work.name_for_browser(task),
    "exercise": RESULTS.remembered(
        ("exercise data", task), lambda: script_json(view.exercise_data(kind, exercise))
    ),
    "answer": exercise.for_browser(practice.answers.get(task, {})),
    "help": None if help_used == "none" else help_used,
}
show_component(
    "ui/exercises/exercise_in_page.js", "exercise", data, exercise_work.take_message, page_css()
)

st.subheader("Score", anchor=False)
st.caption("Each exercise counts with your best task, so a new one can only add points.")
columns = {
    "exercise": [one.title for one in KINDS.values()],
    "best task": [one.number for one in best],
    "solved": ["yes" if effort_on(one).solved else "no" for one in best],
    "wrong answers": [effort_on(one).wrong for one in best],
    "help used": [effort_on(one).help_used for one in best],
    "points": [effort_on(one).points for one in best],
}
st.dataframe(columns, hide_index=True, row_height=28, width=700)

from dataclasses import replace
from typing import Any

import streamlit as st

from cliquesched.service.cache import RESULTS
from cliquesched.teaching.exercises.exercise import FULL_POINTS, HINT_PRICE, WRONG_PRICE, Effort
from cliquesched.ui import address, page_frame, widgets
from cliquesched.ui.exercise_forms import KINDS, PAGE


def record(**changes: Any) -> None:
    if not effort.solved:
        updated = efforts | {kind: replace(effort, **changes)}
        address.preset(PAGE, "score", ".".join(map(str, updated.values())))


def check() -> None:
    grade = exercise.grade(answer)
    st.session_state["graded"] = (kind, seed, answer), grade
    record(solved=grade.correct, wrong=effort.wrong + (not grade.correct))


def reveal(what: str) -> None:
    st.session_state["revealed"] = (kind, seed, what)
    record(**{what: True})


page_frame.open_page(PAGE, "Your seed gives you your own tasks, and this page's address brings them back.")
with widgets.row(vertical_alignment="center"):
    kind = address.buttons("Exercise", "kind", {name: entry[0].title for name, entry in KINDS.items()})
    st.markdown("Seed", width="content")
    seed = address.text("Seed", "seed", "1", width=150, max_chars=100, label_visibility="collapsed").strip()
    total = st.empty()
exercise = RESULTS.remembered((PAGE, kind, seed), lambda: KINDS[kind][0](seed))
saved = address.stored("score", scope=seed).split(".") + [""] * len(KINDS)
efforts = {name: Effort.from_text(text) for name, text in zip(KINDS, saved, strict=False)}
effort = efforts[kind]
total.markdown(f"**Score: {sum(one.points for one in efforts.values())} / {FULL_POINTS * len(KINDS)}**")

task, actions = st.columns([3, 2], vertical_alignment="center")
task.markdown(exercise.task)
with actions, widgets.row(horizontal_alignment="right"):
    st.button(
        "Check", on_click=check, type="primary", help=f"A wrong answer costs {WRONG_PRICE} of {FULL_POINTS} points."
    )
    st.button(f"Hint (−{HINT_PRICE})", on_click=reveal, args=("hinted",))
    st.button("Solution (no points)", on_click=reveal, args=("revealed",))
feedback = st.container()
answer = KINDS[kind][1](exercise)

with feedback:
    # Exercises are generated, so their texts hold no user's words.
    asked, grade = st.session_state.get("graded", (None, None))
    if asked == (kind, seed, answer):
        if grade.correct:
            st.success(f"**Correct.** {grade.reason}")
        else:
            st.error(f"**Not yet.** {grade.reason}")
    if effort.revealed or st.session_state.get("revealed") == (kind, seed, "revealed"):
        st.info(f"**Solution.** {exercise.solution}")
    elif effort.hinted or st.session_state.get("revealed") == (kind, seed, "hinted"):
        st.info(f"**Hint.** {exercise.hint}")

st.subheader("Score", anchor=False)
columns = {
    "exercise": [entry[0].title for entry in KINDS.values()],
    "solved": ["yes" if one.solved else "no" for one in efforts.values()],
    "wrong answers": [one.wrong for one in efforts.values()],
    "help used": [one.help_used for one in efforts.values()],
    "points": [one.points for one in efforts.values()],
}
st.dataframe(columns, hide_index=True, row_height=28, width=700)

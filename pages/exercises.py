from dataclasses import replace

import streamlit as st

from cliquesched.drawing.board_json import script_json
from cliquesched.drawing.html_writer import page_css
from cliquesched.figures.exercise_data import exercise_data
from cliquesched.service.cache import RESULTS
from cliquesched.teaching.exercises.exercise import FULL_POINTS, LEVELS, USUAL_LEVEL, Effort
from cliquesched.teaching.exercises.sheet import KINDS, LONGEST_SEED, MOST_TASKS, Sheet, is_sheet_entry
from cliquesched.ui import address, page_frame, state, widgets
from cliquesched.ui.messages import Message, show_component

PAGE = "exercises"


def current_sheet() -> Sheet:
    return state.present().sheets.get((seed, level), Sheet(seed, level))


def record(change: str, changed: Sheet) -> None:
    if changed != current_sheet():
        state.record(change, sheets={**state.present().sheets, (seed, level): changed})


def task_key(of_kind: str) -> tuple[str, int, str, int]:
    return seed, level, of_kind, current_sheet().number(of_kind)


def take(message: Message) -> None:
    """The browser has shown its verdict already; the score rests on ours."""
    if message["name"] != repr(task_key(kind)):
        return
    answer, effort = exercise.read(message["answer"]), efforts.get(task_key(kind), Effort())
    record("the answer", current_sheet().with_answer(kind, exercise.write(answer) if message["answer"] else {}))
    if message["kind"] == "check" and not effort.solved and (grade := exercise.grade(answer)).is_whole:
        effort = replace(effort, solved=grade.correct, wrong=effort.wrong + (not grade.correct))
    elif not effort.solved:
        effort = replace(effort, hinted=effort.hinted or message["kind"] == "hint")
        effort = replace(effort, revealed=effort.revealed or message["kind"] == "solution")
    efforts[task_key(kind)] = effort


page_frame.open_page(PAGE, "Your seed gives you your own tasks, and this page's address brings them back.")
kind = address.buttons("Exercise", "kind", {name: one.title for name, one in KINDS.items()})
controls = widgets.row(vertical_alignment="center")
with controls:
    st.markdown("Seed", width="content")
    seed = address.text("Seed", "seed", "1", width=150, max_chars=LONGEST_SEED, label_visibility="collapsed").strip()
    level = int(address.buttons("Level", "level", {str(one): name for one, name in LEVELS.items()}, str(USUAL_LEVEL)))
efforts: dict[tuple[str, int, str, int], Effort] = st.session_state.setdefault("efforts", {})
if entries := address.linked_where(is_sheet_entry):
    state.amend(sheets={**state.present().sheets, (seed, level): Sheet(seed, level, entries)})
if linked_score := address.linked("score"):
    efforts.update(zip(map(task_key, KINDS), map(Effort.from_text, linked_score.split(".")), strict=False))

sheet, score = current_sheet(), {name: efforts.get(task_key(name), Effort()) for name in KINDS}
for name in {*filter(is_sheet_entry, st.query_params), *sheet.entries}:
    address.write(name, sheet.entries.get(name))
address.write("score", ".".join(map(str, score.values())) if set(score.values()) != {Effort()} else None)
with controls:
    if st.button("New task"):  # No callback: it would act on the exercise that was shown before a quick switch.
        record("the new task", sheet.with_task(kind, sheet.number(kind) % MOST_TASKS + 1))
        st.rerun()
    stem = widgets.safe_stem(seed) or "seed"
    widgets.download("Download my answers", sheet.to_bytes, f"answers-{stem}.json", help="One file with all eight.")
    st.markdown(f"**Score: {sum(one.points for one in score.values())} / {FULL_POINTS * len(KINDS)}**")

exercise = RESULTS.remembered((PAGE, task_key(kind)), lambda: sheet.exercise(kind))
data = {
    "name": repr(task_key(kind)),
    "exercise": RESULTS.remembered((PAGE, task_key(kind), "data"), lambda: script_json(exercise_data(kind, exercise))),
    "answer": sheet.answer(kind),
    "help": None if score[kind].help_used == "none" else score[kind].help_used,
}
show_component("ui/browser/exercise_in_page.js", "exercise", data, take, page_css())

st.subheader("Score", anchor=False)
columns = {
    "exercise": [one.title for one in KINDS.values()],
    "task": [sheet.number(name) for name in KINDS],
    "solved": ["yes" if one.solved else "no" for one in score.values()],
    "wrong answers": [one.wrong for one in score.values()],
    "help used": [one.help_used for one in score.values()],
    "points": [one.points for one in score.values()],
}
st.dataframe(columns, hide_index=True, row_height=28, width=700)

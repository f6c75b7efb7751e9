import streamlit as st

from cliquesched.algorithms.mip.runner import SOLVER_NAMES
from cliquesched.algorithms.registry import ALGORITHMS, objections_to
from cliquesched.figures.charts.progress import progress_plot
from cliquesched.figures.stories.instance_picture import instance_picture
from cliquesched.model.feasibility import find_hall_set
from cliquesched.service.cache import RESULTS
from cliquesched.ui import address, schedule_views, widgets
from cliquesched.ui.frame import page_frame
from cliquesched.ui.player_component import show_board
from cliquesched.ui.solving import PAGE_TIME_LIMIT, show_result_line, solved

VIEWS = {"gantt": "Gantt chart", "cost": "Why this cost", "compare": "Compare algorithms", "progress": "Progress"}

instance = page_frame.open_page("solve", "Every schedule is checked independently, and *optimal* means proved.")
objections = RESULTS.remembered(("objections", instance.fingerprint), lambda: objections_to(instance))
usable = [name for name, objection in objections.items() if not objection]

with widgets.row():
    name = address.choice("Algorithm", "algorithm", list(ALGORITHMS), width=220)
    time_limit = address.number("Time limit (s)", "limit", 1, 600, PAGE_TIME_LIMIT, width=140)
    solver = "cbc"
    if ALGORITHMS[name].uses_solver:
        solver = address.choice("IP solver", "solver", list(SOLVER_NAMES), format_func=SOLVER_NAMES.get, width=120)
    with st.popover(f"{len(usable)} of {len(ALGORITHMS)} apply", width="content"):
        for other, objection in objections.items():
            st.text(f"✗ {objection}" if objection else f"✓ {other}: {ALGORITHMS[other].problem}")
    algorithm = ALGORITHMS[name]
    st.caption(f"{algorithm.source + '. ' if algorithm.source else ''}{algorithm.summary}", width="stretch")

with st.container():
    if objections[name]:
        st.warning(f"**{name}** does not apply to this instance, so this is the answer of **auto**.")
        st.text(objections[name])
        name = "auto"
result = solved(instance, name, time_limit, solver)
with st.container():
    show_result_line(result)

if result.status == "infeasible":
    with st.container(width=480):
        show_board(instance_picture(instance, find_hall_set(instance)), "hall-set")
    st.stop()

view = address.buttons("View", "view", VIEWS)
if view == "gantt":
    schedule_views.show_beside_free(result, time_limit)
elif view == "cost":
    schedule_views.show_cost_parts(result.schedule)
elif view == "compare":
    schedule_views.show_comparison(instance, usable, time_limit, solver)
else:
    st.markdown("The optimum lies between the best cost and the lower bound. Where they meet, it is proved.")
    widgets.chart(progress_plot(result.history, result.seconds), "progress")
schedule_views.show_schedule_downloads(result)

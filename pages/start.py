from dataclasses import replace

import streamlit as st

from cliquesched.figures.charts.gantt import gantt
from cliquesched.model.checker import clashing_jobs
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule
from cliquesched.teaching.explanations import explanation
from cliquesched.teaching.lectures import NAMES
from cliquesched.teaching.page_titles import TITLES
from cliquesched.teaching.samples import samples
from cliquesched.ui import widgets
from cliquesched.ui.frame import page_frame
from cliquesched.ui.solving import solved

NEXT = {
    "instance": "Pick a sample, upload a job table, or type your own.",
    "workbench": "Drag the jobs yourself, and see what each move costs.",
    "solve": "Get a proved optimum, and see why it costs what it does.",
    "layer_matching": "Step through the paper's Algorithm 1.",
    "flow_networks": "Follow each augmenting path of Algorithms 2 and 5.",
    "enumeration": "Watch Algorithms 3 and 4 try all that matters.",
    "gadgets": "Turn a formula into a schedule and back.",
    "integer_programs": "See the n-fold programs as matrices, and their solutions.",
    "approximation": "Round a convex relaxation, within 3/2 of the optimum. Our own result.",
    "complexity_map": "See what is easy, hard or open, and where your instance sits.",
    "exercises": "Test yourself on tasks of your own.",
    "experiments": "Measure what cliques cost, and probe the open problem.",
}

page_frame.open_page("start", "Scheduling with incompatibility cliques")
about, lecture = st.columns([4, 1], vertical_alignment="center")
about.markdown(explanation("product"))
if lecture.button("Begin with lecture 1", type="primary", width="stretch"):
    page_frame.go_to("lectures", {"lecture": NAMES[0], "view": "present"})
st.markdown(explanation("start"))

controls, picture = st.columns([1, 3], gap="large")
with controls:
    respected = st.toggle("Keep cliques apart", value=True)
    speed = st.slider("Speed of machine m1", 1, 6, 1, format="%d×")
example = replace(samples()["replicated-services"], speeds=(speed, 1, 1))
kept_apart, free = solved(example).schedule, solved(example.without_cliques()).schedule
schedule = kept_apart if respected else Schedule.from_sequence(example, free.job, free.machine)
with controls:
    st.metric("Least total completion time", shown(schedule.cost))
    if not respected:
        st.markdown(f"{len(clashing_jobs(schedule))} jobs share a machine with their own clique (outlined in red).")
    elif kept_apart.cost == free.cost:
        st.markdown("On identical machines the cliques cost nothing. Now make m1 faster.")
    else:
        st.markdown(
            f"The cliques cost {shown(kept_apart.cost - free.cost)}: the fast machine may take only one job of each."
        )
with picture:
    widgets.chart(gantt(schedule, horizon=25), "example")

st.subheader("Where to go next", anchor=False)
pages, cards = list(NEXT.items()), st.container(key="cards")
for first in range(0, len(pages), 4):
    for column, (page, text) in zip(cards.columns(4), pages[first : first + 4], strict=False):
        with column.container(border=True, height="stretch", gap=None):
            page_frame.page_link(page, f"**{TITLES[page]}** →")
            st.caption(text)
st.caption(
    "After Klaus Jansen, Alexandra Lassota, Marten Maack and Tytus Pikies: "
    "*Total Completion Time Minimization for Scheduling with Incompatibility Cliques*."
)

import streamlit as st

from cliquesched.model.checker import clashing_jobs
from cliquesched.model.numbers import shown
from cliquesched.teaching.explanations import explanation
from cliquesched.teaching.lectures import NAMES
from cliquesched.teaching.page_titles import TITLES
from cliquesched.ui.frame import navigation, page_frame
from cliquesched.ui.page_link import PageLink
from cliquesched.views import start as view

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
    navigation.go_to("lectures", {"lecture": NAMES[0], "view": "present"})
st.markdown(explanation("start"))

controls, picture = st.columns([1, 3], gap="large")
link = PageLink(controls)
schedule, free = view.schedules(link)
with controls:
    st.metric("Least total completion time", shown(schedule.cost))
    if not link.get(view.APART):
        st.markdown(f"{len(clashing_jobs(schedule))} jobs share a machine with their own clique (outlined in red).")
    elif price := schedule.cost - free.cost:
        st.markdown(f"The cliques cost {shown(price)}: the fast machine may take only one job of each.")
    else:
        st.markdown("On identical machines the cliques cost nothing. Now make m1 faster.")
with picture:
    link.show(view.picture(link), "example")

st.subheader("Where to go next", anchor=False)
pages, cards = list(NEXT.items()), st.container(key="cards")
for first in range(0, len(pages), 4):
    for column, (page, text) in zip(cards.columns(4), pages[first : first + 4], strict=False):
        with column.container(border=True, height="stretch", gap=None):
            navigation.page_link(page, f"**{TITLES[page]}** →")
            st.caption(text)
st.caption(
    "After Klaus Jansen, Alexandra Lassota, Marten Maack and Tytus Pikies: "
    "*Total Completion Time Minimization for Scheduling with Incompatibility Cliques*."
)

import streamlit as st

from cliquesched.model.checker import clashing_jobs
from cliquesched.model.numbers import shown
from cliquesched.slides.lectures import NAMES
from cliquesched.theory.explanations import explanation
from cliquesched.ui.frame import navigation, page_frame
from cliquesched.ui.page_link import PageLink
from cliquesched.views import start as view

# Each kind of user's way in: what awaits them, the button, and its page with options.
WAYS_IN = {
    "Teach": (
        "Four lectures with live pictures, and homework that marks itself.",
        "Open the lectures",
        ("lectures", {"lecture": NAMES[0], "view": "present"}),
    ),
    "Learn": (
        "Move the jobs yourself, and see what each move costs.",
        "Schedule by hand",
        ("workbench", {}),
    ),
    "Bring your instance": (
        "Upload a table of jobs, and get a proved optimum.",
        "Upload a table",
        ("instance", {"tab": "Upload"}),
    ),
}

page_frame.open_page("start", title="cliquesched")
st.markdown(explanation("start"))

controls, picture = st.columns([1, 3], gap="large")
link = PageLink(controls)
schedule, free = view.schedules(link)
with controls:
    st.metric("Least total completion time", shown(schedule.cost))
    if not link.get(view.APART):
        st.markdown(
            f"{len(clashing_jobs(schedule))} jobs, with a dashed outline, share a machine with their clique."
        )
    elif price := schedule.cost - free.cost:
        st.markdown(
            f"The cliques cost {shown(price)}: the fast machine may take only one job of each."
        )
    else:
        st.markdown("On identical machines the cliques cost nothing. Now make m1 faster.")
with picture:
    link.show(view.picture(link), "example")

for column, (title, (about, button, target)) in zip(
    st.columns(len(WAYS_IN)), WAYS_IN.items(), strict=True
):
    with column.container(border=True, height="stretch"):
        st.subheader(title, anchor=False)
        st.markdown(about)
        if st.button(button, type="primary"):
            navigation.go_to(*target)
st.caption(
    "After Klaus Jansen, Alexandra Lassota, Marten Maack and Tytus Pikies: "
    "*Total Completion Time Minimization for Scheduling with Incompatibility Cliques*."
)

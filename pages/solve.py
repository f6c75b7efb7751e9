import streamlit as st

from cliquesched.algorithms.registry import ALGORITHMS
from cliquesched.model.wording import OURS
from cliquesched.ui import widgets
from cliquesched.ui.frame import page_frame
from cliquesched.ui.page_link import PageLink
from cliquesched.ui.solve import around_charts
from cliquesched.ui.solving import show_result_line
from cliquesched.views import solve as view

page_frame.open_page(
    "solve", "Every schedule is checked independently, and *optimal* means proved."
)
link = PageLink()
objections, (name, limit, _) = view.objections(link), view.settings(link)
algorithm = ALGORITHMS[name]
with link.controls:
    with st.popover(
        f"{list(objections.values()).count(None)} of {len(ALGORITHMS)} apply", width="content"
    ):
        for other, objection in objections.items():
            st.text(
                f"✗ {objection}"
                if objection
                else f"✓ {ALGORITHMS[other].title}: {ALGORITHMS[other].problem}"
            )
    source = f"Beyond the paper: {OURS}" if algorithm.is_ours else algorithm.source
    st.caption(f"{source + '. ' if source else ''}{algorithm.summary}", width="stretch")
with st.container():
    if objections[name]:
        st.warning(
            f"**{algorithm.title}** does not apply to this instance, so this is the automatic method's answer."
        )
        st.text(objections[name])
result = view.result(link)
with st.container():
    show_result_line(result)

if result.status == "infeasible":
    with st.container(width=480):
        link.show(view.picture(link), "hall-set")
    st.stop()
link.controls = widgets.row()
if link.get(view.VIEW) == "compare":
    around_charts.show_comparison_table(view.compared(link))
link.show(view.picture(link), "solve")
if link.get(view.VIEW) == "gantt":
    around_charts.show_price(link, result, limit)
elif link.get(view.VIEW) == "cost":
    around_charts.show_cost_table(link, result.schedule)
around_charts.show_downloads(result)

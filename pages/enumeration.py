import streamlit as st

from cliquesched.drawing.storyboard import Storyboard
from cliquesched.figures.stories import configurations_story, size_dp_story
from cliquesched.model.instance import Instance
from cliquesched.ui import page_frame
from cliquesched.ui.player_component import show_board
from cliquesched.ui.storyboards import cached_board, pick_method, recorded_run

METHODS = {
    "configurations": ("Algorithm 3: few cliques", "cliques-with-own-machines"),
    "size-dp": ("Algorithm 4: few machines and sizes", "two-sizes-few-machines"),
}
NOTES = {
    "configurations": r"""
$P\,|\,b\text{ cliques},\,M(k)\,|\sum C_j$. The machines differ only in which cliques they allow, so it is enough to
know how many take each configuration. For fixed $b$ there are polynomially many such multisets. The paper goes through
all of them; we never finish one whose counts cannot come out right, and test $M'$ once for all orders of the same
cliques. $M''$ falls apart by clique, where the longest job takes the place nearest to an end.
""",
    "size-dp": r"""
$Rm\,|\,\text{cliques},\,p_j^i\in\{a_1,\dots,a_k\}\,|\sum C_j$. Once a clique is placed it constrains nothing further,
and a machine's cost depends only on how many jobs of each size it has. So equal states, the paper's *divisions*, have
equal futures, and one of them is enough. We also cut a state whose cost, plus a lower bound on the cliques to come, is
above that of a schedule from local search.
""",
}


def too_large_to_draw(name: str, instance: Instance) -> str | None:
    return (size_dp_story if name == "size-dp" else configurations_story).too_large_to_draw(instance)


def story() -> Storyboard:
    if name == "size-dp":
        return size_dp_story.size_dp_story(result.schedule, result.steps)
    return configurations_story.configurations_story(instance, result.steps)


page_frame.open_page("enumeration", "When some numbers are small, trying everything that differs is polynomial.")
name, objection = pick_method(METHODS, too_large_to_draw)
instance = page_frame.suitable_instance(objection, METHODS[name][1])
result = recorded_run(instance, name)
show_board(cached_board((name, instance.fingerprint), story), "enumeration")

with st.expander("Why it works, and where this differs from the printed text"):
    st.markdown(NOTES[name])

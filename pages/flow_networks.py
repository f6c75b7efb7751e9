import streamlit as st

from cliquesched.algorithms.paper import copies_flow, unit_flow
from cliquesched.algorithms.paper.flows import Built
from cliquesched.figures.stories import flow_story
from cliquesched.figures.stories.flow_layout import rows_needed
from cliquesched.figures.stories.two_cliques_story import two_cliques_story
from cliquesched.model.instance import Instance
from cliquesched.ui import address, page_frame, widgets
from cliquesched.ui.player_component import show_board
from cliquesched.ui.storyboards import cached_board, pick_method, recorded_run

METHODS = {
    "unit-flow": ("Algorithm 2: one time", "re-routing"),
    "two-cliques": ("Two cliques, two times", "fast-is-not-always-best"),
    "copies-flow": ("Algorithm 5: copies", "copies-on-unrelated-machines"),
}
NOTES = {
    "unit-flow": r"""
$R\,|\,\text{cliques},\,p_j^i\in\{1,\infty\}\,|\sum C_j$. A machine with $q$ jobs costs $1+2+\dots+q$, and a cheapest
flow takes its positions in just that order. The paper writes $j$ for position, clique and job alike; here they are
$\ell$, $k$ and $j$. We leave out arcs of infinite cost and positions that no schedule can reach. Where the paper falls
back on Algorithm 1 for want of a finite schedule, we report *infeasible* and show the cut.
""",
    "two-cliques": r"""
$R\,|\,2\text{ cliques},\,p_j^i\in\{p_1\le p_2\}\,|\sum C_j$. The flow only counts: 1 for a machine's first fast job
and 2 for its second, so a cheapest flow reaches as many machines as it can. The paper then places the other jobs
"greedily", but not every greedy order is optimal. Take 3 machines, cliques $\{a_1,a_2,a_3\}$ and $\{b_1\}$, and all
times 5 except $a_1=1$ on $m_1$: giving $b_1$ an empty machine costs 21, and the optimum is 17. We fill in so that the
fewest machines hold two slow jobs.
""",
    "copies-flow": r"""
$R\,|\,\text{cliques},\,M(j),\,p_k^i\,|\sum C_j$. The jobs of clique $k$ all take $p_k^i$ on machine $i$, so position
$\ell$ costs $\ell\,p_k^i$ whichever copy takes it. That is why a unit may forget its job at the clique's arc. We join
the paper's many sources and sinks into $s$ and $t$, and give the $r$-th longest clique on a machine only the positions
1 to $r$, since longer jobs run later.
""",
}


def too_large_to_draw(name: str, instance: Instance) -> str | None:
    arcs = (copies_flow if name == "copies-flow" else unit_flow).arc_count(instance)
    jobs, machines, most_arcs = flow_story.MOST_JOBS, flow_story.MOST_MACHINES, flow_story.MOST_ARCS
    if len(instance.jobs) > jobs or len(instance.machines) > machines or arcs > most_arcs:
        return f"The picture holds {jobs} jobs, {machines} machines and {most_arcs:,} arcs at most."
    return None


def take_guess(tag: str | None) -> None:
    if tag and tag.startswith("guess:"):
        address.preset("flow_networks", "n1", tag.removeprefix("guess:"))


page_frame.open_page("flow_networks", "One unit of flow is one job, and one unit arc keeps each clique apart.")
options = widgets.row()
with options:
    name, objection = pick_method(METHODS, too_large_to_draw)
instance = page_frame.suitable_instance(objection, METHODS[name][1])
steps = recorded_run(instance, name).steps

rows = rows_needed(next(step.graph for step in steps if isinstance(step, Built)))
foci = {"all": "Whole network"} if rows <= flow_story.MOST_ROWS else {}
foci |= {f"machine-{number}": f"Only machine {machine}" for number, machine in enumerate(instance.machines, 1)}
foci |= {f"clique-{number}": f"Only clique {clique}" for number, clique in enumerate(instance.clique_names, 1)}
with options:
    focus = address.focus(foci, instance, width=210)
    if name == "two-cliques":
        best, guesses = str(steps[0].best), [str(guess) for guess in range(len(steps[0].costs))]
        labels = {guess: f"Guess n1 = {guess}{' (best)' * (guess == best)}" for guess in guesses}
        guess = address.choice(
            "Guess",
            "n1",
            guesses,
            best,
            scope=instance,
            format_func=labels.get,
            width=190,
            label_visibility="collapsed",
        )
    if focus:
        st.caption("Nodes that its flow never touches are left out.", width="content")

key = (name, instance.fingerprint, focus)
if name == "two-cliques":
    board = cached_board((key, guess), lambda: two_cliques_story(instance, steps, int(guess), focus))
    show_board(board, "flow", on_pick=take_guess)
else:
    show_board(cached_board(key, lambda: flow_story.flow_story(instance, METHODS[name][0], steps, focus)), "flow")

with st.expander("Why it works, and where this differs from the printed text"):
    st.markdown(NOTES[name])

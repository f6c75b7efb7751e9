"""This module builds the questions that ask a student to predict an algorithm's next decision.

There are three: the next perfect matching of Algorithm 1, the next augmenting path in a flow
network, and a state that survives the next level of Algorithm 4. The browser checks the answers.
"""

from collections.abc import Sequence
from fractions import Fraction

import networkx as nx

from cliquesched.algorithms.paper.flows import (
    SINK,
    SOURCE,
    Augmented,
    Flow,
    distinct_name,
    make_picture_key,
)
from cliquesched.algorithms.paper.layer_matching import Matched
from cliquesched.algorithms.paper.size_dp import Level
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.questions import (
    ChoiceQuestion,
    Help,
    MatchingQuestion,
    Network,
    Option,
    Outcome,
    PathQuestion,
)
from cliquesched.drawing.shapes import Shapes, box, label
from cliquesched.drawing.styles import Style
from cliquesched.exercises.next_matching import matching_hint, write_matching
from cliquesched.exercises.next_path import path_hint, write_path
from cliquesched.exercises.states import (
    Sizes,
    compute_state_cost,
    state_in_words,
    state_notation,
    state_text,
    with_jobs,
)
from cliquesched.instances.seeded_random import SeededRandom
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, format_number
from cliquesched.model.wording import listed

# This many random placements of a clique are tried, in search of a state that is too expensive.
PLACEMENTS_TRIED = 30

# These lay out the question about states, relative to the top left corner of its panel.
COVER_MARGIN = 2
TITLE_Y = 14
TITLE_RIGHT_MARGIN = 40
NOTATION_Y = 34
BUTTONS_LEFT = 2
BUTTONS_TOP = 52
BUTTONS_PER_ROW = 2
BUTTON_GAP = 10
BUTTON_HEIGHT = 36
BUTTON_ROW_PITCH = 44
TOP_LAYER = 4


def build_matching_question(
    instance: Instance, edges: Sequence[tuple[int, int]], matched: Matched
) -> MatchingQuestion:
    """Ask for a perfect matching in the graph whose `edges` are pairs of a clique and a layer.

    Any perfect matching is correct. The hint and the solution show the algorithm's, `matched`.
    """
    names = instance.clique_names
    machine = instance.machines[matched.machine]
    pairs = [
        f"{names[clique]} in layer {layer}"
        for layer, clique in enumerate(matched.clique_of_layer, start=1)
    ]
    solution = f"One perfect matching is {listed(pairs, len(names))}."
    # There are as many layers as cliques.
    layer_count = len(names)
    return MatchingQuestion(
        prompt=(
            f"Which clique does {machine} take in each layer? "
            "Click jobs, or a clique and then a layer."
        ),
        hint=Help(*matching_hint(instance, edges, matched.clique_of_layer)),
        solution=Help(solution, write_matching(matched.clique_of_layer)),
        edges=[clique * layer_count + layer for clique, layer in edges],
        machines=f"{machine} to {instance.machines[-1]}",
    )


class PathQuestions:
    """This builds the questions about the augmenting paths in one flow network.

    The arcs of `graph` have a `capacity`, and a `weight` that counts multiples of `cost_unit`.

    Attributes:
        network: The network as the browser needs it. A storyboard sends it only once, as its
            `shared_by_questions`, and each question adds only its flow.
    """

    def __init__(self, instance: Instance, graph: nx.DiGraph, cost_unit: Number) -> None:
        self.instance = instance
        # The browser expects the source and the sink to come first.
        nodes = list(dict.fromkeys([SOURCE, SINK, *graph]))
        node_index = {node: index for index, node in enumerate(nodes)}
        self.arc_index = {arc: index for index, arc in enumerate(graph.edges)}
        arcs = [
            (node_index[tail], node_index[head], int(arc["capacity"]), str(arc["weight"]))
            for tail, head, arc in graph.edges.data()
        ]
        unit = Fraction(cost_unit)
        self.network = Network(
            nodes=[(make_picture_key(node), distinct_name(instance, node)) for node in nodes],
            arcs=arcs,
            cost_unit=(str(unit.numerator), str(unit.denominator)),
        )

    def question(self, flow: Flow, best: Augmented) -> PathQuestion:
        """Ask for a cheapest augmenting path for `flow`. The hint and the solution show `best`."""
        nodes = [SOURCE]
        for (tail, head), is_forward in best.path:
            nodes.append(head if is_forward else tail)
        path_text = " → ".join(distinct_name(self.instance, node) for node in nodes)
        used_arcs = []
        for arc, units in flow.items():
            used_arcs += [self.arc_index[arc]] * units
        return PathQuestion(
            prompt="Which is a cheapest path from s to t now? Click its nodes in turn.",
            hint=Help(*path_hint(self.instance, nodes)),
            solution=Help(f"One cheapest path is {path_text}.", write_path(nodes)),
            used=used_arcs,
        )


def _grade_valid_states(
    instance: Instance, parent: Sizes, level: Level, random: SeededRandom
) -> dict[Sizes, Outcome]:
    """Grade the state on the way to the optimum, and the most expensive of some random ones."""
    arrays = instance.arrays
    jobs = arrays.members[level.clique].tolist()
    optimal_state = with_jobs(instance, parent, level.placements)
    states = [optimal_state]
    for _ in range(PLACEMENTS_TRIED):
        placements = list(zip(jobs, random.shuffled(range(arrays.m)), strict=False))
        if all(arrays.allowed[job, machine] for job, machine in placements):
            states.append(with_jobs(instance, parent, placements))

    allowance = format_number(arrays.real_cost(level.allowance))
    outcomes = {}
    for state in (optimal_state, max(states, key=compute_state_cost)):
        cost = format_number(arrays.real_cost(compute_state_cost(state)))
        survives = compute_state_cost(state) <= level.allowance
        comparison = "within" if survives else "above"
        reason = f"It can be made, and costs {cost}: {comparison} {allowance}."
        outcomes[state] = Outcome(survives, reason)
    return outcomes


def _grade_invalid_states(instance: Instance, parent: Sizes, level: Level) -> dict[Sizes, Outcome]:
    """Grade a state with a clash, if one can be made, and a state in which a job is missing."""
    clique_name = instance.clique_names[level.clique]
    (first_job, first_machine), *other_placements = level.placements
    outcomes = {}

    allowed = instance.arrays.allowed
    movable_jobs = [job for job, _ in other_placements if allowed[job, first_machine]]
    if movable_jobs:
        machine_of = dict(level.placements)
        machine_of[movable_jobs[0]] = first_machine
        reason = f"{instance.machines[first_machine]} would get two jobs of {clique_name}: a clash."
        outcomes[with_jobs(instance, parent, machine_of.items())] = Outcome(False, reason)

    reason = f"A job of {clique_name} is missing, such as {instance.jobs[first_job].id}."
    outcomes[with_jobs(instance, parent, other_placements)] = Outcome(False, reason)
    return outcomes


def _offer_states(instance: Instance, parent: Sizes, level: Level) -> dict[Sizes, Outcome]:
    """Return up to four states with their outcomes, in a seeded random order."""
    random = SeededRandom(level.clique)
    outcomes = _grade_valid_states(instance, parent, level, random)
    outcomes |= _grade_invalid_states(instance, parent, level)
    return {state: outcomes[state] for state in random.shuffled(list(outcomes))}


def _draw_question_header(instance: Instance, parent: Sizes, panel: Area) -> Shapes:
    """Cover the panel, and write the state to start from and how to read it."""
    title = label(
        (panel.x, panel.y + TITLE_Y),
        f"From the kept state   {state_text(instance, parent)}",
        size=15,
        anchor="start",
        room=panel.width - TITLE_RIGHT_MARGIN,
        styles=[Style.BOLD],
        layer=TOP_LAYER,
    )
    notation = label(
        (panel.x, panel.y + NOTATION_Y),
        state_notation(instance, parent),
        size=13,
        anchor="start",
        room=panel.width,
        layer=TOP_LAYER,
    )
    cover = box(panel.grown(COVER_MARGIN), styles=[Style.COVER], layer=TOP_LAYER)
    return {"question": cover, "question:start": title, "question:notation": notation}


def _place_button(panel: Area, index: int) -> Area:
    row, column = divmod(index, BUTTONS_PER_ROW)
    pitch = panel.width / BUTTONS_PER_ROW
    x = panel.x + BUTTONS_LEFT + column * pitch
    y = panel.y + BUTTONS_TOP + row * BUTTON_ROW_PITCH
    return Area(x, y, pitch - BUTTON_GAP, BUTTON_HEIGHT)


def _describe_times(instance: Instance, job: int) -> str:
    """Return the job's processing times, such as "3 | ∞ | 2", where ∞ means forbidden."""
    arrays = instance.arrays
    return " | ".join(
        format_number(arrays.real_time(time)) if is_allowed else "∞"
        for time, is_allowed in zip(arrays.times[job], arrays.allowed[job], strict=True)
    )


def _write_state_prompt(instance: Instance, level: Level) -> str:
    arrays = instance.arrays
    times = listed(_describe_times(instance, job) for job in arrays.members[level.clique])
    return (
        f"Add {instance.clique_names[level.clique]}, whose jobs take {times} on "
        f"{' | '.join(instance.machines)}. A state whose completion times add up to more than "
        f"{format_number(arrays.real_cost(level.allowance))} is cut. Click one that survives."
    )


def build_state_question(
    instance: Instance, parent: Sizes, level: Level, panel: Area
) -> ChoiceQuestion:
    """Ask which state survives when Algorithm 4 adds the clique of `level` to the state `parent`.

    A state lists the processing times on each machine, and `parent` must be the one on the way to
    the optimum. While the question is asked, its buttons cover `panel`.
    """
    shapes = _draw_question_header(instance, parent, panel)
    options = []
    outcomes = {"": Outcome(False, "Click one of the states.", is_whole=False)}
    for index, (state, outcome) in enumerate(_offer_states(instance, parent, level).items()):
        key = f"question:{index}"
        description = state_in_words(instance, state)
        area = _place_button(panel, index)
        text = state_text(instance, state)
        shapes[key] = box(area, text, size=16, radius=6, layer=TOP_LAYER, tip=description)
        options.append(Option(str(index), description, [key]))
        outcomes[str(index)] = outcome._replace(keys=[key])
    correct_value = next(option.value for option in options if outcomes[option.value].correct)
    hint = (
        "Each job adds its size on a machine of its own. "
        "A machine's longest size counts once, the next twice."
    )
    return ChoiceQuestion(
        prompt=_write_state_prompt(instance, level),
        hint=Help(hint),
        solution=Help(outcomes[correct_value].reason, {"state": correct_value}),
        shapes=shapes,
        fields={"state": options},
        outcomes=outcomes,
    )

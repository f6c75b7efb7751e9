"""The questions that a player asks before an algorithm decides: the matching, the path, the state that survives."""

from collections.abc import Sequence
from fractions import Fraction

import networkx as nx

from cliquesched.algorithms.paper.flows import SINK, SOURCE, Augmented, Flow, distinct_name, key_of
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
from cliquesched.exercises.next_matching import matching_hint, written_matching
from cliquesched.exercises.next_path import path_hint, written_path
from cliquesched.exercises.states import (
    Sizes,
    cost_of,
    state_in_words,
    state_notation,
    state_text,
    with_jobs,
)
from cliquesched.instances.seeded_random import SeededRandom
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, shown
from cliquesched.model.wording import listed

PLACEMENTS_TRIED = 30


def matching_question(
    instance: Instance, edges: Sequence[tuple[int, int]], matched: Matched
) -> MatchingQuestion:
    names, machines = instance.clique_names, instance.machines[matched.machine :]
    pairs = listed(
        (f"{names[k]} in layer {layer}" for layer, k in enumerate(matched.clique_of_layer, 1)),
        len(names),
    )
    return MatchingQuestion(
        prompt=f"Which clique does {machines[0]} take in each layer? Click jobs, or a clique and then a layer.",
        hint=Help(*matching_hint(instance, edges, matched.clique_of_layer)),
        solution=Help(
            f"One perfect matching is {pairs}.", written_matching(matched.clique_of_layer)
        ),
        edges=[clique * len(names) + layer for clique, layer in edges],
        machines=f"{machines[0]} to {machines[-1]}",
    )


class PathQuestions:
    def __init__(self, instance: Instance, graph: nx.DiGraph, cost_unit: Number) -> None:
        self.instance, unit = instance, Fraction(cost_unit)
        index = {node: number for number, node in enumerate(dict.fromkeys([SOURCE, SINK, *graph]))}
        self.arc_index = {arc: number for number, arc in enumerate(graph.edges)}
        self.network = Network(
            [(key_of(node), distinct_name(instance, node)) for node in index],
            [
                (index[tail], index[head], int(arc["capacity"]), str(arc["weight"]))
                for tail, head, arc in graph.edges.data()
            ],
            (str(unit.numerator), str(unit.denominator)),
        )

    def question(self, flow: Flow, best: Augmented) -> PathQuestion:
        nodes = [SOURCE, *(arc[forward] for arc, forward in best.path)]
        return PathQuestion(
            prompt="Which is a cheapest path from s to t now? Click its nodes in turn.",
            hint=Help(*path_hint(self.instance, nodes)),
            solution=Help(
                f"One cheapest path is {' → '.join(distinct_name(self.instance, node) for node in nodes)}.",
                written_path(nodes),
            ),
            used=[self.arc_index[arc] for arc, units in flow.items() for _ in range(units)],
        )


def _states_to_offer(instance: Instance, parent: Sizes, level: Level) -> dict[Sizes, Outcome]:
    """The one on the way to the optimum, and those of other placements, with a clash and with a job missing."""
    arrays, chance = instance.arrays, SeededRandom(level.clique)
    jobs, name = arrays.members[level.clique].tolist(), instance.clique_names[level.clique]
    placements = [list(level.placements)]
    for _ in range(PLACEMENTS_TRIED):
        placement = list(zip(jobs, chance.shuffled(range(arrays.m)), strict=False))
        if all(arrays.allowed[job, machine] for job, machine in placement):
            placements.append(placement)
    made = list(dict.fromkeys(with_jobs(instance, parent, placement) for placement in placements))
    allowance, outcomes = shown(arrays.real_cost(level.allowance)), {}
    for state in dict.fromkeys([made[0], max(made, key=cost_of)]):
        cost, survives = shown(arrays.real_cost(cost_of(state))), cost_of(state) <= level.allowance
        outcomes[state] = Outcome(
            survives,
            f"It can be made, and costs {cost}: {'within' if survives else 'above'} {allowance}.",
        )
    (_, machine), *others = level.placements
    if (
        joining := next((job for job, _ in others if arrays.allowed[job, machine]), None)
    ) is not None:
        clashing = with_jobs(
            instance,
            parent,
            [(job, machine if job == joining else at) for job, at in level.placements],
        )
        outcomes[clashing] = Outcome(
            False, f"{instance.machines[machine]} would get two jobs of {name}: a clash."
        )
    missing = instance.jobs[level.placements[0][0]].id
    outcomes[with_jobs(instance, parent, others)] = Outcome(
        False, f"A job of {name} is missing, such as {missing}."
    )
    return {state: outcomes[state] for state in chance.shuffled(list(outcomes))}


def state_question(instance: Instance, parent: Sizes, level: Level, panel: Area) -> ChoiceQuestion:
    arrays, name = instance.arrays, instance.clique_names[level.clique]
    offered = _states_to_offer(instance, parent, level)
    start = f"From the kept state   {state_text(instance, parent)}"
    shapes: Shapes = {
        "question": box(panel.grown(2), styles=[Style.COVER], layer=4),
        "question:start": label(
            (panel.x, panel.y + 14),
            start,
            15,
            "start",
            panel.width - 40,
            styles=[Style.BOLD],
            layer=4,
        ),
    }
    notation = state_notation(instance, parent)
    shapes["question:notation"] = label(
        (panel.x, panel.y + 34), notation, 13, "start", panel.width, layer=4
    )
    options, outcomes = [], {"": Outcome(False, "Click one of the states.", is_whole=False)}
    for number, (state, outcome) in enumerate(offered.items()):
        row, column = divmod(number, 2)
        area = Area(
            panel.x + 2 + column * panel.width / 2,
            panel.y + 52 + 44 * row,
            panel.width / 2 - 10,
            36,
        )
        key, text = f"question:{number}", state_text(instance, state)
        shapes[key] = box(
            area, text, size=16, radius=6, layer=4, tip=state_in_words(instance, state)
        )
        options.append(Option(str(number), state_in_words(instance, state), [key]))
        outcomes[str(number)] = outcome._replace(keys=[key])
    times = listed(
        " | ".join(
            shown(arrays.real_time(time)) if may else "∞"
            for time, may in zip(arrays.times[job], arrays.allowed[job], strict=True)
        )
        for job in arrays.members[level.clique]
    )
    right = next(option for option in options if outcomes[option.value].correct)
    return ChoiceQuestion(
        prompt=f"Add {name}, whose jobs take {times} on {' | '.join(instance.machines)}. A state whose completion "
        f"times add up to more than {shown(arrays.real_cost(level.allowance))} is cut. Click one that survives.",
        hint=Help(
            "Each job adds its size on a machine of its own. A machine's longest size counts once, the next twice."
        ),
        solution=Help(outcomes[right.value].reason, {"state": right.value}),
        shapes=shapes,
        fields={"state": options},
        outcomes=outcomes,
    )

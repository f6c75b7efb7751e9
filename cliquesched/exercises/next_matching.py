"""This exercise asks for the perfect matching that Algorithm 1 needs for its second machine.

Algorithm 1 deals the jobs into layers by round robin, and then removes the clashes one machine at
a time. For each machine it builds a bipartite graph. A clique is joined to a layer if it has a job
in that layer, on this machine or a later one. A perfect matching then says which clique's job the
machine takes in each layer.

The *grid* is an array of job indices, of shape (machines, layers). Layers and cliques are numbered
from 0 in the code, and layers from 1 in texts and field names.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from cliquesched.algorithms.paper.layer_matching import Dealt, Exchanged, GraphBuilt, Matched
from cliquesched.algorithms.solve import solve_with_steps
from cliquesched.exercises.exercise import (
    ChoiceExercise,
    Given,
    Grade,
    Mistake,
    Written,
    instance_as_given,
    list_all,
)
from cliquesched.instances.generators import generate
from cliquesched.model.instance import Instance
from cliquesched.model.result import steps_of_kind
from cliquesched.model.wording import listed

_FIRST_MACHINE = 0
_SECOND_MACHINE = 1


def write_matching(cliques: Sequence[int | None]) -> Written:
    """Write each layer's clique in the form that the browser uses: by index, and not by name."""
    return {
        f"layer{layer}": str(clique)
        for layer, clique in enumerate(cliques, start=1)
        if clique is not None
    }


def matching_hint(
    instance: Instance, edges: Sequence[tuple[int, int]], cliques: Sequence[int]
) -> tuple[str, Written]:
    """Return a hint about the layer with fewest edges, and the part of the answer that it reveals.

    `edges` are pairs (clique, layer), and `cliques` is a perfect matching, as each layer's clique.
    """
    degrees = Counter(layer for _, layer in edges)
    hinted_layer = min(range(len(cliques)), key=lambda layer: degrees[layer])
    revealed: list[int | None] = [None] * len(cliques)
    revealed[hinted_layer] = cliques[hinted_layer]
    name = instance.clique_names[cliques[hinted_layer]]
    text = f"Start where the choice is smallest: layer {hinted_layer + 1} can take {name}."
    return text, write_matching(revealed)


class NextMatching(ChoiceExercise):
    """The answer has the index of a clique, or None, for each layer.

    Attributes:
        dealt: The grid after the first machine has been settled, as a step of the algorithm.
        graph: The second machine's bipartite graph, as a step of the algorithm.
    """

    title = "Next matching"
    seed_prefix = "NextMatching"
    answer_prefix = "layer"
    on_paper = "Write a clique for each layer."

    def draw_task(self) -> Given:
        """Draw an instance on which the algorithm makes enough exchanges for the second machine."""
        machines, cliques, min_exchanges = self.choose_by_level((3, 3, 1), (4, 5, 2), (4, 8, 3))
        while True:
            # Every clique has a job for each machine, so the algorithm needs no dummy jobs.
            instance = generate(
                jobs=machines * cliques,
                machines=machines,
                cliques=cliques,
                max_time=30,
                seed=self.draw_seed(),
            )
            steps = solve_with_steps(instance, "layer-matching").steps
            exchanges = steps_of_kind(steps, Exchanged)
            exchange_count = sum(exchange.machine == _SECOND_MACHINE for exchange in exchanges)
            if exchange_count >= min_exchanges:
                break
        grid = steps_of_kind(steps, Dealt)[0].grid.copy()
        for exchange in exchanges:
            if exchange.machine == _FIRST_MACHINE:
                layer = grid[:, exchange.layer]
                donor = exchange.donor
                layer[_FIRST_MACHINE], layer[donor] = layer[donor], layer[_FIRST_MACHINE]
        matching = steps_of_kind(steps, Matched)[_SECOND_MACHINE].clique_of_layer
        return {
            "instance": instance_as_given(instance),
            "grid": grid.tolist(),
            "answer": list(matching),
        }

    def set_up(self, given: Given) -> None:
        arrays = self.instance.arrays
        names = self.instance.clique_names
        grid = np.array(given["grid"])
        edges = set()
        for jobs in grid[_SECOND_MACHINE:]:
            for layer, clique in enumerate(arrays.clique[jobs].tolist()):
                edges.add((clique, layer))
        self.dealt = Dealt(grid, arrays.clique, arrays.shortest)
        self.graph = GraphBuilt(_SECOND_MACHINE, tuple(sorted(edges)))
        self.answer = tuple(given["answer"])
        options = {name: clique for clique, name in enumerate(names)}
        self.fields = {f"layer{layer}": options for layer in range(1, len(names) + 1)}
        self.task = (
            "Algorithm 1 has settled m1. "
            "Choose the clique that m2 takes in each layer: any perfect matching counts."
        )
        self.hint, _ = matching_hint(self.instance, self.graph.edges, self.answer)
        pairs = listed(
            f"{names[clique]} in layer {layer}" for layer, clique in enumerate(self.answer, start=1)
        )
        self.solution = (
            f"One perfect matching is {pairs}. Each pair is an edge, so m2 can get that job by an "
            "exchange inside the layer, at no cost; and each clique occurs once, so m2 has no "
            "clash."
        )

    def difficulty(self) -> int:
        return len(self.graph.edges)

    def for_browser(self, written: Written) -> Written:
        """Replace the cliques' names by their indices."""
        return write_matching(self.read(written))

    def from_browser(self, browser_answer: Written) -> Written:
        """Replace the cliques' indices by their names, and drop whatever is invalid."""
        names = {str(clique): name for clique, name in enumerate(self.instance.clique_names)}
        written = {field: names.get(index, "") for field, index in browser_answer.items()}
        return self.write(self.read(written))

    def _find_missing_edges(self, cliques: Sequence[int | None]) -> list[Mistake]:
        """Name all the pairs that are not edges, in one sentence to keep the feedback short."""
        fields = []
        clauses: list[str] = []
        for layer, (field, clique) in enumerate(zip(self.fields, cliques, strict=True)):
            if clique is None or (clique, layer) in self.graph.edges:
                continue
            name = self.instance.clique_names[clique]
            no_job = "none" if clauses else "no job"
            clauses.append(f"{name} has {no_job} in layer {layer + 1}")
            fields.append(field)
        if not fields:
            return []
        conclusion = "this pair is not an edge" if len(fields) == 1 else "these pairs are not edges"
        text = f"On m2 to {self.instance.machines[-1]}, {list_all(clauses)}, so {conclusion}."
        return [Mistake(text, tuple(fields))]

    def find_mistakes(self, cliques: Sequence[int | None]) -> list[Mistake]:
        """Return the pairs that are not edges, the repeated cliques and the unused cliques."""
        fields = list(self.fields)
        mistakes = self._find_missing_edges(cliques)
        unused = []
        for clique, name in enumerate(self.instance.clique_names):
            layers = [layer for layer, chosen in enumerate(cliques) if chosen == clique]
            if not layers:
                unused.append(name)
            elif len(layers) > 1:
                numbers = list_all(layer + 1 for layer in layers)
                text = f"{name} is in layers {numbers}, so m2 would have a clash."
                mistakes.append(Mistake(text, tuple(fields[layer] for layer in layers)))
        # While a layer is empty, an unused clique may still be meant for it.
        if unused and None not in cliques:
            verb = "is" if len(unused) == 1 else "are"
            mistakes.append(Mistake(f"{list_all(unused)} {verb} in no layer."))
        return mistakes

    def grade(self, cliques: Sequence[int | None]) -> Grade:
        empty_layers = [layer for layer, clique in enumerate(cliques, start=1) if clique is None]
        if len(empty_layers) == 1:
            return Grade(False, f"Layer {empty_layers[0]} has no clique yet.", is_whole=False)
        if empty_layers:
            reason = f"Layers {list_all(empty_layers)} have no clique yet."
            return Grade(False, reason, is_whole=False)
        if mistakes := self.find_mistakes(cliques):
            return Grade.from_mistakes(mistakes)
        reason = "Every pair is an edge and every clique occurs once: a perfect matching."
        return Grade(True, reason)

"""This exercise asks for the perfect matching that Algorithm 1 needs for its second machine."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from cliquesched.algorithms.paper.layer_matching import Dealt, Exchanged, GraphBuilt, Matched
from cliquesched.algorithms.solve import recorded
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


def written_matching(cliques: Sequence[int | None]) -> Written:
    """For the browser, which knows a clique by its number."""
    return {
        f"layer{layer}": str(clique)
        for layer, clique in enumerate(cliques, start=1)
        if clique is not None
    }


def matching_hint(
    instance: Instance, edges: Sequence[tuple[int, int]], cliques: Sequence[int]
) -> tuple[str, Written]:
    """With the part of the matching that it gives away."""
    choices = Counter(layer for _, layer in edges)
    tightest = min(range(len(cliques)), key=choices.__getitem__)
    name = instance.clique_names[cliques[tightest]]
    given_away = written_matching(
        [clique if layer == tightest else None for layer, clique in enumerate(cliques)]
    )
    return f"Start where the choice is smallest: layer {tightest + 1} can take {name}.", given_away


class NextMatching(ChoiceExercise):
    """The answer is a clique, or None, for each layer."""

    title = "Next matching"
    seed_prefix = "NextMatching"
    answer_prefix = "layer"
    on_paper = "Write a clique for each layer."

    def draw(self) -> Given:
        machines, cliques, exchanges = self.by_level((3, 3, 1), (4, 5, 2), (4, 8, 3))
        while True:
            instance = generate(
                jobs=machines * cliques,
                machines=machines,
                cliques=cliques,
                max_time=30,
                seed=self.next_seed(),
            )
            steps = recorded(instance, "layer-matching").steps
            if sum(step.machine == 1 for step in steps_of_kind(steps, Exchanged)) >= exchanges:
                break
        grid = steps_of_kind(steps, Dealt)[0].grid.copy()
        for step in (step for step in steps_of_kind(steps, Exchanged) if step.machine == 0):
            grid[[0, step.donor], step.layer] = grid[[step.donor, 0], step.layer]
        answer = steps_of_kind(steps, Matched)[1].clique_of_layer
        return {
            "instance": instance_as_given(instance),
            "grid": grid.tolist(),
            "answer": list(answer),
        }

    def difficulty(self) -> int:
        return len(self.graph.edges)

    def pose(self, given: Given) -> None:
        arrays, names, grid = (
            self.instance.arrays,
            self.instance.clique_names,
            np.array(given["grid"]),
        )
        edges = {
            (clique, layer)
            for row in arrays.clique[grid[1:]].tolist()
            for layer, clique in enumerate(row)
        }
        self.dealt, self.graph = (
            Dealt(grid, arrays.clique, arrays.shortest),
            GraphBuilt(1, tuple(sorted(edges))),
        )
        self.answer = tuple(given["answer"])
        options = {name: clique for clique, name in enumerate(names)}
        self.fields = {f"layer{layer}": options for layer in range(1, len(names) + 1)}
        self.task = "Algorithm 1 has settled m1. Choose the clique that m2 takes in each layer: any perfect matching counts."
        self.hint = matching_hint(self.instance, self.graph.edges, self.answer)[0]
        pairs = listed(
            f"{names[clique]} in layer {layer}" for layer, clique in enumerate(self.answer, start=1)
        )
        self.solution = (
            f"One perfect matching is {pairs}. Each pair is an edge, so m2 can get that job by an exchange inside the "
            "layer, at no cost; and each clique occurs once, so m2 has no clash."
        )

    def for_browser(self, written: Written) -> Written:
        return written_matching(self.read(written))

    def from_browser(self, given: Written) -> Written:
        name_of = {str(clique): name for clique, name in enumerate(self.instance.clique_names)}
        return self.write(
            self.read({field: name_of.get(number, "") for field, number in given.items()})
        )

    def _missing_edges(self, cliques: Sequence[int | None]) -> list[Mistake]:
        """Name all the pairs that are not edges, in one sentence to keep the feedback short."""
        fields = []
        clauses: list[str] = []
        for layer, (field, clique) in enumerate(zip(self.fields, cliques, strict=True)):
            if clique is not None and (clique, layer) not in self.graph.edges:
                what = "none" if clauses else "no job"
                clauses.append(
                    f"{self.instance.clique_names[clique]} has {what} in layer {layer + 1}"
                )
                fields.append(field)
        if not fields:
            return []
        conclusion = "this pair is not an edge" if len(fields) == 1 else "these pairs are not edges"
        text = f"On m2 to {self.instance.machines[-1]}, {list_all(clauses)}, so {conclusion}."
        return [Mistake(text, tuple(fields))]

    def find_mistakes(self, cliques: Sequence[int | None]) -> list[Mistake]:
        fields = list(self.fields)
        mistakes = self._missing_edges(cliques)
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
        empty = [layer for layer, clique in enumerate(cliques, start=1) if clique is None]
        if empty:
            subject = (
                f"Layer {empty[0]} has" if len(empty) == 1 else f"Layers {list_all(empty)} have"
            )
            return Grade(False, f"{subject} no clique yet.", is_whole=False)
        if mistakes := self.find_mistakes(cliques):
            return Grade.from_mistakes(mistakes)
        return Grade(
            True, "Every pair is an edge and every clique occurs once: a perfect matching."
        )

from collections.abc import Sequence

from cliquesched.algorithms.paper.layer_matching import Exchanged, GraphBuilt, Matched
from cliquesched.algorithms.solve import recorded
from cliquesched.model.wording import listed
from cliquesched.teaching.exercises.exercise import Exercise, Grade
from cliquesched.teaching.generators import generate


class NextMatching(Exercise):
    """The answer is a clique, or None, for each layer."""

    title = "Next matching"
    seed_prefix = "NextMatching"

    def __init__(self, seed: str) -> None:
        super().__init__(seed)
        while True:
            self.instance = generate(jobs=20, machines=4, cliques=5, max_time=30, seed=self.next_seed())
            steps = recorded(self.instance, "layer-matching").steps
            if sum(isinstance(step, Exchanged) and step.machine == 1 for step in steps) >= 2:
                break
        self.graph = next(step for step in steps if isinstance(step, GraphBuilt) and step.machine == 1)
        self.steps, self.step = steps, steps.index(self.graph, 1)
        matched = steps[self.step + 1]
        assert isinstance(matched, Matched)
        self.answer, names = matched.clique_of_layer, self.instance.clique_names
        self.task = (
            "Algorithm 1 has settled m1. Choose the clique that m2 takes in each layer: any perfect matching counts."
        )
        choices = [sum(layer == one for _, one in self.graph.edges) for layer in range(len(names))]
        tightest = choices.index(min(choices))
        self.hint = f"Start where the choice is smallest: layer {tightest + 1} can take {names[self.answer[tightest]]}."
        pairs = listed(f"{names[clique]} in layer {layer}" for layer, clique in enumerate(self.answer, start=1))
        self.solution = (
            f"One perfect matching is {pairs}. Each pair is an edge, so m2 can get that job by an exchange inside the "
            "layer, at no cost; and each clique occurs once, so m2 has no clash."
        )

    def grade(self, cliques: Sequence[int | None]) -> Grade:
        names = self.instance.clique_names
        for layer, clique in enumerate(cliques):
            if clique is None:
                return Grade(False, f"Layer {layer + 1} has no clique yet.")
            if (clique, layer) not in self.graph.edges:
                return Grade(False, f"{names[clique]} has no job in layer {layer + 1} on m2 to m4, so that is no edge.")
            if (first := cliques.index(clique)) < layer:
                return Grade(
                    False, f"{names[clique]} is in layers {first + 1} and {layer + 1}, so m2 would have a clash."
                )
        return Grade(True, "Every pair is an edge and every clique occurs once: a perfect matching.")

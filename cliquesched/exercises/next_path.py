"""This exercise asks for the next augmenting path of Algorithm 5 in a residual network."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from cliquesched.algorithms.paper.copies_flow import network
from cliquesched.algorithms.paper.flows import (
    SINK,
    SOURCE,
    Arc,
    Augmented,
    Node,
    distinct_name,
    key_of,
    residual_arcs,
)
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.solve import recorded
from cliquesched.exercises.exercise import (
    Exercise,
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


def written_path(nodes: Sequence[Node]) -> Written:
    return {"path": "_".join(map(key_of, nodes[1:]))}


def path_hint(instance: Instance, nodes: Sequence[Node]) -> tuple[str, Written]:
    """With the part of the path that it gives away."""
    first = next(place for place, node in enumerate(nodes) if node.kind not in ("source", "inlet"))
    start = f"One cheapest path starts with {distinct_name(instance, nodes[first])}."
    return f"A used arc can be walked backwards, and refunds its cost. {start}", written_path(
        nodes[: first + 1]
    )


class NextPath(Exercise):
    """The answer is the nodes of a path, from s to t."""

    title = "Next path"
    seed_prefix = "NextPath"
    answer_prefix = "path"
    on_paper = "Trace the path, and write its nodes and its cost."

    def draw(self) -> Given:
        jobs, machines, cliques = self.by_level((4, 2, 2), (6, 3, 3), (9, 3, 4))
        shortest, longest = self.by_level((5, 5), (6, 9), (9, 15))
        while True:
            instance = generate(
                "copies",
                jobs=jobs,
                machines=machines,
                cliques=cliques,
                max_time=9,
                even=True,
                seed=self.next_seed(),
            )
            paths = steps_of_kind(recorded(instance, "copies-flow").steps, Augmented)
            # Past the first level, a path undoes something, but is short enough to follow.
            fitting = [
                at
                for at, path in enumerate(paths)
                if at > 1 and shortest <= len(path.path) <= longest
            ]
            if fitting and instance.arrays.time_unit == 1:
                break
        *done, answer = (
            [key_of(arc[forward]) for arc, forward in one.path] for one in paths[: fitting[0] + 1]
        )
        return {"instance": instance_as_given(instance), "done": done, "answer": answer}

    def difficulty(self) -> int:
        return len(self.answer)

    def _augmented(self, keys: Sequence[str]) -> Augmented:
        ends = list(pairwise(self.read({"path": "_".join(keys)})))
        arcs = tuple(
            (pair, True) if self.graph.has_edge(*pair) else ((pair[1], pair[0]), False)
            for pair in ends
        )
        return Augmented(arcs, sum(self.onward(tail)[head] for tail, head in ends))

    def pose(self, given: Given) -> None:
        self.graph, self.flow = network(Run(self.instance, "copies-flow")), Counter[Arc]()
        self.done: list[Augmented] = []
        for keys in given["done"]:
            self.done.append(self._augmented(keys))
            self.done[-1].apply(self.flow)
        self.best = best = self._augmented(given["answer"])
        self.cost, self.answer = best.cost, (SOURCE, *(arc[forward] for arc, forward in best.path))
        self.task = f"Algorithm 5 has routed {len(self.done)} jobs. Find a cheapest path from s to t in the residual network."
        self.hint = path_hint(self.instance, self.answer)[0]
        costs = [self.onward(tail)[head] for tail, head in pairwise(self.answer)]
        terms = " ".join(
            f"{'+' if cost > 0 else '−'} {abs(cost)}" for cost in costs if cost
        ).removeprefix("+ ")
        self.solution = f"{self.text(self.answer)}, which costs {terms} = {self.cost}."

    def name(self, node: Node) -> str:
        return distinct_name(self.instance, node)

    def read(self, written: Written) -> tuple[Node, ...]:
        node_of = {key_of(node): node for node in self.graph}
        return SOURCE, *(
            node_of[key] for key in written.get("path", "").split("_") if key in node_of
        )

    def write(self, nodes: Sequence[Node]) -> Written:
        return written_path(nodes)

    def text(self, nodes: Sequence[Node]) -> str:
        return " → ".join(map(self.name, nodes))

    def onward(self, node: Node) -> dict[Node, int]:
        """Where the residual network leads from a node, and at what cost."""
        return {other: cost for other, _, _, cost in residual_arcs(self.graph, self.flow, node)}

    def _arc_mistakes(self, nodes: Sequence[Node]) -> list[Mistake]:
        """Return a mistake for each step of the path that is not an arc of the residual network."""
        mistakes = []
        for tail, head in dict.fromkeys(pairwise(nodes)):
            if head in self.onward(tail):
                continue
            if self.graph.has_edge(tail, head):
                why = "that arc is full"
            elif self.graph.has_edge(head, tail):
                why = "that arc carries no flow to take back"
            else:
                why = "no arc joins them"
            text = f"You cannot go from {self.name(tail)} to {self.name(head)}: {why}."
            mistakes.append(Mistake(text, (key_of(tail, head),)))
        return mistakes

    def find_mistakes(self, nodes: Sequence[Node]) -> list[Mistake]:
        """Return the unusable arcs and the repeated nodes. The cost counts only once there are none."""
        mistakes = self._arc_mistakes(nodes)
        repeated = [node for node, visits in Counter(nodes).items() if visits > 1]
        if repeated:
            text = f"The path visits {list_all(map(self.name, repeated))} more than once."
            mistakes.append(Mistake(text, tuple(map(key_of, repeated))))
        return mistakes

    def grade(self, nodes: Sequence[Node]) -> Grade:
        mistakes = self.find_mistakes(nodes)
        if not nodes or (nodes[0], nodes[-1]) != (SOURCE, SINK):
            wrong_ends = Mistake("The path must start at s and end at t.")
            # A path with an unusable arc is wrong however it goes on.
            if not self._arc_mistakes(nodes):
                return Grade(False, wrong_ends.text, is_whole=False)
            mistakes.append(wrong_ends)
        if mistakes:
            return Grade.from_mistakes(mistakes)
        cost = sum(self.onward(tail)[head] for tail, head in pairwise(nodes))
        if cost > self.cost:
            return Grade(
                False, f"This is an augmenting path, but it costs {cost} and a cheaper one exists."
            )
        return Grade(True, f"This path costs {cost}, and none is cheaper.")

"""This exercise asks for the next augmenting path of Algorithm 5 in a residual network.

Algorithm 5 schedules cliques whose jobs are copies of one another. It uses a minimum-cost flow in
the network of `algorithms.paper.copies_flow`, in which each unit routes one job.
We find that flow by successive shortest paths. The task shows the flow after some of these paths,
and accepts any cheapest path from the source s to the sink t that could come next.

A path is written as the keys of its nodes after the source, joined by underscores.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from cliquesched.algorithms.paper.copies_flow import build_network
from cliquesched.algorithms.paper.flows import (
    SINK,
    SOURCE,
    Arc,
    Augmented,
    Node,
    distinct_name,
    make_picture_key,
    residual_arcs,
)
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.solve import solve_with_steps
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

# At least this many jobs have been routed before the path that is asked for.
_MIN_ROUTED_JOBS = 2


def write_path(nodes: Sequence[Node]) -> Written:
    """Return the written form of a path whose first node is the source."""
    return {"path": "_".join(make_picture_key(node) for node in nodes[1:])}


def path_hint(instance: Instance, nodes: Sequence[Node]) -> tuple[str, Written]:
    """Return a hint about how the cheapest path `nodes` starts, and the part that it reveals."""
    index = next(index for index, node in enumerate(nodes) if node.kind not in ("source", "inlet"))
    text = (
        "A used arc can be walked backwards, and refunds its cost. "
        f"One cheapest path starts with {distinct_name(instance, nodes[index])}."
    )
    return text, write_path(nodes[: index + 1])


def _list_nodes_after_source(augmentation: Augmented) -> list[Node]:
    return [head if is_forward else tail for (tail, head), is_forward in augmentation.path]


def _list_keys(augmentation: Augmented) -> list[str]:
    return [make_picture_key(node) for node in _list_nodes_after_source(augmentation)]


def _format_signed_sum(costs: Sequence[int]) -> str:
    """Return a sum such as "4 − 3 + 6", without its zero terms."""
    terms = []
    for cost in costs:
        if cost > 0:
            terms.append(f"+ {cost}")
        elif cost < 0:
            terms.append(f"− {-cost}")
    return " ".join(terms).removeprefix("+ ")


class NextPath(Exercise):
    """The answer is the sequence of a path's nodes, from s to t.

    Attributes:
        graph: The flow network.
        done: The augmenting paths that have been used already.
        flow: The flow that they add up to, for each arc.
        best: The path that the algorithm takes next.
        cost: The cost of that path, which is the cost of every correct answer.
    """

    title = "Next path"
    seed_prefix = "NextPath"
    answer_prefix = "path"
    on_paper = "Trace the path, and write its nodes and its cost."

    def draw_task(self) -> Given:
        """Run the algorithm on random instances until one of its paths has a suitable length."""
        jobs, machines, cliques = self.choose_by_level((4, 2, 2), (6, 3, 3), (9, 3, 4))
        # Above the easy level, the path walks back along a used arc, but is short enough to follow.
        min_arcs, max_arcs = self.choose_by_level((5, 5), (6, 9), (9, 15))
        while True:
            instance = generate(
                "copies",
                jobs=jobs,
                machines=machines,
                cliques=cliques,
                max_time=9,
                even=True,
                seed=self.draw_seed(),
            )
            # With a time unit of 1, the network's scaled costs are also the real costs.
            if instance.arrays.time_unit != 1:
                continue
            augmentations = steps_of_kind(
                solve_with_steps(instance, "copies-flow").steps, Augmented
            )
            for index, augmentation in enumerate(augmentations):
                if index >= _MIN_ROUTED_JOBS and min_arcs <= len(augmentation.path) <= max_arcs:
                    return {
                        "instance": instance_as_given(instance),
                        "done": [_list_keys(earlier) for earlier in augmentations[:index]],
                        "answer": _list_keys(augmentation),
                    }

    def _read_augmentation(self, keys: Sequence[str]) -> Augmented:
        """Turn a stored path into a step of the algorithm, with its cost at the current flow."""
        nodes = self.read({"path": "_".join(keys)})
        path = []
        for start, end in pairwise(nodes):
            is_forward = self.graph.has_edge(start, end)
            arc = (start, end) if is_forward else (end, start)
            path.append((arc, is_forward))
        return Augmented(tuple(path), sum(self._list_arc_costs(nodes)))

    def set_up(self, given: Given) -> None:
        self.graph = build_network(Run(self.instance, "copies-flow"))
        self.flow: Counter[Arc] = Counter()
        self.done: list[Augmented] = []
        for keys in given["done"]:
            augmentation = self._read_augmentation(keys)
            augmentation.apply(self.flow)
            self.done.append(augmentation)
        self.best = self._read_augmentation(given["answer"])
        self.cost = self.best.cost
        self.answer = (SOURCE, *_list_nodes_after_source(self.best))
        self.task = (
            f"Algorithm 5 has routed {len(self.done)} jobs. "
            "Find a cheapest path from s to t in the residual network."
        )
        self.hint, _ = path_hint(self.instance, self.answer)
        cost_sum = _format_signed_sum(self._list_arc_costs(self.answer))
        self.solution = f"{self.text(self.answer)}, which costs {cost_sum} = {self.cost}."

    def difficulty(self) -> int:
        return len(self.answer)

    def name(self, node: Node) -> str:
        """Return the name of a node, as students see it."""
        return distinct_name(self.instance, node)

    def text(self, nodes: Sequence[Node]) -> str:
        """Return the names of a path's nodes, joined by arrows."""
        return " → ".join(self.name(node) for node in nodes)

    def read(self, written: Written) -> tuple[Node, ...]:
        """Return the source and then the written nodes. Unknown keys are skipped."""
        nodes_by_key = {make_picture_key(node): node for node in self.graph}
        keys = written.get("path", "").split("_")
        nodes = [nodes_by_key[key] for key in keys if key in nodes_by_key]
        return (SOURCE, *nodes)

    def write(self, nodes: Sequence[Node]) -> Written:
        return write_path(nodes)

    def onward(self, node: Node) -> dict[Node, int]:
        """Return the successors of `node` in the residual network, each with its arc's cost."""
        arcs = residual_arcs(self.graph, self.flow, node)
        return {successor: cost for successor, _, _, cost in arcs}

    def _list_arc_costs(self, nodes: Sequence[Node]) -> list[int]:
        """Return the cost of each arc of a path that lies in the residual network."""
        return [self.onward(tail)[head] for tail, head in pairwise(nodes)]

    def _find_unusable_arcs(self, nodes: Sequence[Node]) -> list[Mistake]:
        """Return a mistake for each step of the path that is not an arc of the residual network."""
        mistakes = []
        distinct_steps = dict.fromkeys(pairwise(nodes))
        for tail, head in distinct_steps:
            if head in self.onward(tail):
                continue
            if self.graph.has_edge(tail, head):
                reason = "that arc is full"
            elif self.graph.has_edge(head, tail):
                reason = "that arc carries no flow to take back"
            else:
                reason = "no arc joins them"
            text = f"You cannot go from {self.name(tail)} to {self.name(head)}: {reason}."
            mistakes.append(Mistake(text, (make_picture_key(tail, head),)))
        return mistakes

    def find_mistakes(self, nodes: Sequence[Node]) -> list[Mistake]:
        """Return the unusable arcs and the repeated nodes. The cost is left to `grade`."""
        mistakes = self._find_unusable_arcs(nodes)
        repeated = [node for node, visits in Counter(nodes).items() if visits > 1]
        if repeated:
            text = f"The path visits {list_all(map(self.name, repeated))} more than once."
            mistakes.append(Mistake(text, tuple(map(make_picture_key, repeated))))
        return mistakes

    def grade(self, nodes: Sequence[Node]) -> Grade:
        mistakes = self.find_mistakes(nodes)
        if not nodes or nodes[0] != SOURCE or nodes[-1] != SINK:
            wrong_ends = Mistake("The path must start at s and end at t.")
            # A path with an unusable arc is wrong however it goes on. Any other is just unfinished.
            if not self._find_unusable_arcs(nodes):
                return Grade(False, wrong_ends.text, is_whole=False)
            mistakes.append(wrong_ends)
        if mistakes:
            return Grade.from_mistakes(mistakes)
        cost = sum(self._list_arc_costs(nodes))
        if cost > self.cost:
            reason = f"This is an augmenting path, but it costs {cost} and a cheaper one exists."
            return Grade(False, reason)
        return Grade(True, f"This path costs {cost}, and none is cheaper.")

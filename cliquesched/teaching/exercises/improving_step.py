import math
from collections.abc import Sequence

import numpy as np

from cliquesched.algorithms.augmentation.augment import first_point
from cliquesched.algorithms.augmentation.best_step import StepSearch
from cliquesched.algorithms.augmentation.bricks import Bricks
from cliquesched.algorithms.paper.nfold_configurations import EMPTY
from cliquesched.model import limits
from cliquesched.model.arrays import Array
from cliquesched.model.wording import counted, listed
from cliquesched.teaching.exercises.exercise import ChoiceExercise, Given, Grade, instance_as_given
from cliquesched.teaching.generators import generate

MOST_CHANGES, MOST_CLIQUES, MOST_ANSWERS = 2, 3, 256


class ImprovingStep(ChoiceExercise):
    """The answer is another configuration, or None, for each machine."""

    title = "n-fold step"
    seed_prefix = "ImprovingStep"
    answer_prefix = "step-"
    on_paper = "Circle the new configurations, and write the new cost."

    def draw(self) -> Given:
        jobs, machines, cliques, count = self.by_level((5, 4, 2, 2), (7, 3, 3, 3), (9, 4, 3, 3))
        while True:
            instance = generate(
                "clique-restricted", jobs=jobs, machines=machines, cliques=cliques, max_time=9, seed=self.next_seed()
            )
            point = first_point(bricks := Bricks(instance))
            while (reordered := StepSearch(bricks, point, 1)).costs[0] < bricks.cost(point):
                point = reordered.reached()
            best = StepSearch(bricks, point, MOST_CHANGES).reached()
            if bricks.cost(best) < bricks.cost(point) and instance.arrays.time_unit == 1:
                break
        offered = []
        for machine, right in enumerate(best):
            others = [one for one in self.chance.shuffled(range(len(bricks.patterns))) if one != point[machine]]
            others.sort(key=lambda one: (one != right, not bricks.eligible[machine, one]))
            offered.append(sorted(others[:count]))
        parts = {"point": point.tolist(), "offered": offered, "answer": best.tolist()}
        return {"instance": instance_as_given(instance), **parts}

    def difficulty(self) -> int:
        return self.right_answers()

    def pose(self, given: Given) -> None:
        limits.require_at_most(self.instance.arrays.b, MOST_CLIQUES, "cliques in this task")
        limits.require_at_most(math.prod(len(own) + 1 for own in given["offered"]), MOST_ANSWERS, "possible answers")
        self.bricks = bricks = Bricks(self.instance)
        self.point, best = np.array(given["point"]), np.array(given["answer"])
        self.answer = tuple(None if now == then else int(then) for now, then in zip(self.point, best, strict=True))
        self.fields = {f"step-m{at}": {str(one): one for one in own} for at, own in enumerate(given["offered"], 1)}
        self.task = (
            f"This point of the configuration program costs {bricks.cost(self.point)}. Find an improving step: give at "
            "most two machines another configuration of cliques that they allow, so that every clique keeps its number "
            "of slots."
        )
        changes = [self.change_text(machine, one) for machine, one in enumerate(self.answer) if one is not None]
        self.hint = f"What one machine loses, another must gain. One improving step gives {changes[0]}."
        self.solution = f"Give {listed(changes)}. Every count stays, and the cost falls to {bricks.cost(best)}."

    def change_text(self, machine: int, configuration: int) -> str:
        names = [self.instance.clique_names[k] for k in self.bricks.patterns[configuration] if k != EMPTY]
        return f"{self.instance.machines[machine]} the configuration ({', '.join(names) or 'empty'})"

    def _reached(self, chosen: Sequence[int | None]) -> Array:
        return np.array([now if one is None else one for now, one in zip(self.point, chosen, strict=True)])

    def grade(self, chosen: Sequence[int | None]) -> Grade:
        bricks, reached = self.bricks, self._reached(chosen)
        changed = tuple(field for field, one in zip(self.fields, chosen, strict=True) if one is not None)
        if not changed:
            return Grade(False, "Choose another configuration for a machine.", is_whole=False)
        if len(changed) > MOST_CHANGES:
            return Grade(False, f"That step has norm {2 * len(changed)}, and the bound is 4.", at_fault=changed)
        for machine, field in enumerate(self.fields):
            if not bricks.eligible[machine, reached[machine]]:
                return Grade(False, f"M(k) does not allow all these cliques on m{machine + 1}.", at_fault=(field,))
        sizes = self.instance.arrays.clique_sizes
        for name, slots, size in zip(self.instance.clique_names, bricks.y(reached)[:, -1], sizes, strict=True):
            if slots != size:
                why = f"{name} would have {counted(slots, 'slot')} for {counted(size, 'job')}"
                return Grade(False, f"That is no step: {why}, which breaks a global row.", at_fault=changed)
        before, after = bricks.cost(self.point), bricks.cost(reached)
        if after >= before:
            return Grade(False, f"That is a step, but it leads to {after}, not below {before}.", at_fault=changed)
        return Grade(True, f"Every row still holds, and the cost falls from {before} to {after}.")

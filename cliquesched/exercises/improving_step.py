"""This exercise asks for a short step that improves a point of the configuration program."""

import math
from collections.abc import Sequence

import numpy as np

from cliquesched.algorithms.augmentation.augment import first_point
from cliquesched.algorithms.augmentation.best_step import StepSearch
from cliquesched.algorithms.augmentation.bricks import Bricks
from cliquesched.algorithms.paper.nfold_configurations import EMPTY
from cliquesched.exercises.exercise import (
    ChoiceExercise,
    Given,
    Grade,
    Mistake,
    instance_as_given,
    list_all,
)
from cliquesched.instances.generators import generate
from cliquesched.model import limits
from cliquesched.model.arrays import Array
from cliquesched.model.wording import counted, listed

MAX_CHANGES, MAX_CLIQUES, MAX_ANSWERS = 2, 3, 256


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
                "clique-restricted",
                jobs=jobs,
                machines=machines,
                cliques=cliques,
                max_time=9,
                seed=self.next_seed(),
            )
            point = first_point(bricks := Bricks(instance))
            while (reordered := StepSearch(bricks, point, 1)).costs[0] < bricks.cost(point):
                point = reordered.reached()
            best = StepSearch(bricks, point, MAX_CHANGES).reached()
            if bricks.cost(best) < bricks.cost(point) and instance.arrays.time_unit == 1:
                break
        offered = []
        for machine, right in enumerate(best):
            others = [
                one
                for one in self.chance.shuffled(range(len(bricks.patterns)))
                if one != point[machine]
            ]
            others.sort(key=lambda one: (one != right, not bricks.eligible[machine, one]))
            offered.append(sorted(others[:count]))
        parts = {"point": point.tolist(), "offered": offered, "answer": best.tolist()}
        return {"instance": instance_as_given(instance), **parts}

    def difficulty(self) -> int:
        return self.right_answers()

    def pose(self, given: Given) -> None:
        limits.require_at_most(self.instance.arrays.b, MAX_CLIQUES, "cliques in this task")
        limits.require_at_most(
            math.prod(len(own) + 1 for own in given["offered"]), MAX_ANSWERS, "possible answers"
        )
        self.bricks = bricks = Bricks(self.instance)
        self.point, best = np.array(given["point"]), np.array(given["answer"])
        self.answer = tuple(
            None if now == then else int(then) for now, then in zip(self.point, best, strict=True)
        )
        self.fields = {
            f"step-m{at}": {str(one): one for one in own}
            for at, own in enumerate(given["offered"], 1)
        }
        self.task = (
            f"This point of the configuration program costs {bricks.cost(self.point)}. Find an improving step: give at "
            "most two machines another configuration of cliques that they allow, so that every clique keeps its number "
            "of slots."
        )
        changes = [
            self.change_text(machine, one)
            for machine, one in enumerate(self.answer)
            if one is not None
        ]
        self.hint = (
            f"What one machine loses, another must gain. One improving step gives {changes[0]}."
        )
        self.solution = (
            f"Give {listed(changes)}. Every count stays, and the cost falls to {bricks.cost(best)}."
        )

    def change_text(self, machine: int, configuration: int) -> str:
        names = [
            self.instance.clique_names[k] for k in self.bricks.patterns[configuration] if k != EMPTY
        ]
        return (
            f"{self.instance.machines[machine]} the configuration ({', '.join(names) or 'empty'})"
        )

    def _reached(self, chosen: Sequence[int | None]) -> Array:
        return np.array(
            [now if one is None else one for now, one in zip(self.point, chosen, strict=True)]
        )

    def _eligibility_mistakes(self, reached: Array) -> list[Mistake]:
        names = self.instance.clique_names
        allowed = self.instance.arrays.clique_allowed
        mistakes = []
        for machine, field in enumerate(self.fields):
            cliques = sorted(set(self.bricks.patterns[reached[machine]]) - {EMPTY})
            forbidden = [names[clique] for clique in cliques if not allowed[clique, machine]]
            if forbidden:
                text = f"M(k) does not allow {list_all(forbidden)} on {self.instance.machines[machine]}."
                mistakes.append(Mistake(text, (field,)))
        return mistakes

    def _slot_mistakes(self, reached: Array) -> list[Mistake]:
        """Return a mistake for each clique whose number of slots differs from its number of jobs."""
        patterns = self.bricks.patterns
        slots = self.bricks.y(reached)[:, -1]
        sizes = self.instance.arrays.clique_sizes
        mistakes = []
        for clique, name in enumerate(self.instance.clique_names):
            if slots[clique] == sizes[clique]:
                continue
            # The machines that gain or lose a slot of this clique are the ones to look at.
            fields = [
                field
                for field, before, after in zip(self.fields, self.point, reached, strict=True)
                if (clique in patterns[before]) != (clique in patterns[after])
            ]
            counts = f"{counted(slots[clique], 'slot')} for {counted(sizes[clique], 'job')}"
            mistakes.append(
                Mistake(f"{name} would have {counts}, which breaks a global row.", tuple(fields))
            )
        return mistakes

    def find_mistakes(self, chosen: Sequence[int | None]) -> list[Mistake]:
        changed = tuple(
            field for field, option in zip(self.fields, chosen, strict=True) if option is not None
        )
        if not changed:
            return []
        mistakes = []
        if len(changed) > MAX_CHANGES:
            text = (
                f"A step that changes {len(changed)} machines has norm {2 * len(changed)}, "
                f"but the bound is {2 * MAX_CHANGES}."
            )
            mistakes.append(Mistake(text, changed))
        reached = self._reached(chosen)
        violations = self._eligibility_mistakes(reached) + self._slot_mistakes(reached)
        if violations:
            # An infeasible point is no schedule, so it has no cost to compare.
            return mistakes + violations
        before = self.bricks.cost(self.point)
        after = self.bricks.cost(reached)
        if after >= before:
            mistakes.append(
                Mistake(
                    f"The step leads to the cost {after}, which is not below {before}.", changed
                )
            )
        return mistakes

    def grade(self, chosen: Sequence[int | None]) -> Grade:
        if all(option is None for option in chosen):
            return Grade(False, "Choose another configuration for a machine.", is_whole=False)
        if mistakes := self.find_mistakes(chosen):
            return Grade.from_mistakes(mistakes)
        before = self.bricks.cost(self.point)
        after = self.bricks.cost(self._reached(chosen))
        return Grade(True, f"Every row still holds, and the cost falls from {before} to {after}.")

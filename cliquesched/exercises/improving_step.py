"""This exercise asks for a short step that improves a point of the configuration program.

The configuration program is the paper's n-fold IP for P|cliques, M(k)|ΣCj. A *configuration* says
which cliques have a slot on a machine, and in which order. A *point* gives each machine a
configuration, by its index in `Bricks.patterns`. It is feasible if each machine is eligible for
its cliques, and each clique has as many slots as jobs. A *step* changes the configurations of a
few machines.
"""

import math
from collections.abc import Sequence

import numpy as np

from cliquesched.algorithms.augmentation.augment import find_feasible_point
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

# A step may change this many machines. Each change adds 2 to the step's ℓ1 norm.
_MAX_CHANGED_MACHINES = 2
# These are the sizes of the hardest level. A stored task may be no larger, since all
# configurations are enumerated, and `difficulty` grades all answers.
_MAX_CLIQUES = 3
_MAX_ANSWERS = 256


def _find_starting_point(bricks: Bricks) -> Array:
    """Return a feasible point that no change of a single machine improves."""
    point = find_feasible_point(bricks)
    while True:
        search = StepSearch(bricks, point, 1)
        if search.costs[0] >= bricks.cost(point):
            return point
        point = search.reached()


class ImprovingStep(ChoiceExercise):
    """The answer has an entry for each machine: its new configuration, or None for no change.

    Attributes:
        bricks: The configuration program of the instance.
        point: The point that is to be improved.
    """

    title = "n-fold step"
    seed_prefix = "ImprovingStep"
    answer_prefix = "step-"
    on_paper = "Circle the new configurations, and write the new cost."

    def draw_task(self) -> Given:
        """Draw a point that a change of two machines improves, but no change of one."""
        jobs, machines, cliques = self.choose_by_level((5, 4, 2), (7, 3, 3), (9, 4, 3))
        while True:
            instance = generate(
                "clique-restricted",
                jobs=jobs,
                machines=machines,
                cliques=cliques,
                max_time=9,
                seed=self.draw_seed(),
            )
            bricks = Bricks(instance)
            point = _find_starting_point(bricks)
            improved = StepSearch(bricks, point, _MAX_CHANGED_MACHINES).reached()
            # With a time unit of 1, the program's scaled costs are also the real costs.
            if bricks.cost(improved) < bricks.cost(point) and instance.arrays.time_unit == 1:
                break
        offered = [
            self._draw_options(bricks, machine, point[machine], improved[machine])
            for machine in range(machines)
        ]
        return {
            "instance": instance_as_given(instance),
            "point": point.tolist(),
            "offered": offered,
            "answer": improved.tolist(),
        }

    def _draw_options(self, bricks: Bricks, machine: int, current: int, improved: int) -> list[int]:
        """Choose the configurations that are offered in place of a machine's `current` one.

        The `improved` one is taken first, then eligible ones, and others only if those run out.
        """
        option_count = self.choose_by_level(2, 3, 3)
        options = self.rng.shuffled(range(len(bricks.patterns)))
        options.remove(current)
        options.sort(key=lambda option: (option != improved, not bricks.eligible[machine, option]))
        return sorted(options[:option_count])

    def set_up(self, given: Given) -> None:
        limits.require_at_most(self.instance.arrays.b, _MAX_CLIQUES, "cliques in this task")
        answer_count = math.prod(len(options) + 1 for options in given["offered"])
        limits.require_at_most(answer_count, _MAX_ANSWERS, "possible answers")
        self.bricks = Bricks(self.instance)
        self.point = np.array(given["point"])
        improved = np.array(given["answer"])
        self.answer = tuple(
            None if before == after else int(after)
            for before, after in zip(self.point, improved, strict=True)
        )
        self.fields = {}
        for number, options in enumerate(given["offered"], start=1):
            self.fields[f"step-m{number}"] = {str(option): option for option in options}
        self.task = (
            f"This point of the configuration program costs {self.bricks.cost(self.point)}. "
            "Find an improving step: give at most two machines another configuration of cliques "
            "that they allow, so that every clique keeps its number of slots."
        )
        changes = [
            self.describe_change(machine, configuration)
            for machine, configuration in enumerate(self.answer)
            if configuration is not None
        ]
        self.hint = (
            f"What one machine loses, another must gain. One improving step gives {changes[0]}."
        )
        self.solution = (
            f"Give {listed(changes)}. "
            f"Every count stays, and the cost falls to {self.bricks.cost(improved)}."
        )

    def difficulty(self) -> int:
        return self.count_correct_answers()

    def describe_change(self, machine: int, configuration: int) -> str:
        """Return words to follow "give", such as "m1 the configuration (V2, V1)"."""
        slots = self.bricks.patterns[configuration]
        names = [self.instance.clique_names[clique] for clique in slots if clique != EMPTY]
        contents = ", ".join(names) if names else "empty"
        return f"{self.instance.machines[machine]} the configuration ({contents})"

    def _apply_step(self, chosen: Sequence[int | None]) -> Array:
        """Return the point that an answer leads to."""
        configurations = [
            current if option is None else option
            for current, option in zip(self.point, chosen, strict=True)
        ]
        return np.array(configurations)

    def _find_ineligible_machines(self, new_point: Array) -> list[Mistake]:
        """Return a mistake for each machine that gets a slot of a clique which may not use it."""
        names = self.instance.clique_names
        allowed = self.instance.arrays.clique_allowed
        mistakes = []
        for machine, field in enumerate(self.fields):
            cliques = sorted(set(self.bricks.patterns[new_point[machine]]) - {EMPTY})
            forbidden = [names[clique] for clique in cliques if not allowed[clique, machine]]
            if forbidden:
                machine_name = self.instance.machines[machine]
                text = f"M(k) does not allow {list_all(forbidden)} on {machine_name}."
                mistakes.append(Mistake(text, (field,)))
        return mistakes

    def _find_wrong_slot_counts(self, new_point: Array) -> list[Mistake]:
        """Return a mistake for each clique whose numbers of slots and of jobs differ."""
        patterns = self.bricks.patterns
        # y[k, ℓ] counts the slots of clique k up to layer ℓ, so the last column counts them all.
        slots = self.bricks.y(new_point)[:, -1]
        sizes = self.instance.arrays.clique_sizes
        mistakes = []
        for clique, name in enumerate(self.instance.clique_names):
            if slots[clique] == sizes[clique]:
                continue
            # The machines that gain or lose a slot of this clique are the ones to look at.
            fields = tuple(
                field
                for field, before, after in zip(self.fields, self.point, new_point, strict=True)
                if (clique in patterns[before]) != (clique in patterns[after])
            )
            counts = f"{counted(slots[clique], 'slot')} for {counted(sizes[clique], 'job')}"
            text = f"{name} would have {counts}, which breaks a global row."
            mistakes.append(Mistake(text, fields))
        return mistakes

    def find_mistakes(self, chosen: Sequence[int | None]) -> list[Mistake]:
        changed = tuple(
            field for field, option in zip(self.fields, chosen, strict=True) if option is not None
        )
        if not changed:
            return []
        mistakes = []
        if len(changed) > _MAX_CHANGED_MACHINES:
            text = (
                f"A step that changes {len(changed)} machines has norm {2 * len(changed)}, "
                f"but the bound is {2 * _MAX_CHANGED_MACHINES}."
            )
            mistakes.append(Mistake(text, changed))
        new_point = self._apply_step(chosen)
        violations = self._find_ineligible_machines(new_point)
        violations += self._find_wrong_slot_counts(new_point)
        if violations:
            # An infeasible point is no schedule, so it has no cost to compare.
            return mistakes + violations
        old_cost = self.bricks.cost(self.point)
        new_cost = self.bricks.cost(new_point)
        if new_cost >= old_cost:
            text = f"The step leads to the cost {new_cost}, which is not below {old_cost}."
            mistakes.append(Mistake(text, changed))
        return mistakes

    def grade(self, chosen: Sequence[int | None]) -> Grade:
        if all(option is None for option in chosen):
            return Grade(False, "Choose another configuration for a machine.", is_whole=False)
        if mistakes := self.find_mistakes(chosen):
            return Grade.from_mistakes(mistakes)
        old_cost = self.bricks.cost(self.point)
        new_cost = self.bricks.cost(self._apply_step(chosen))
        reason = f"Every row still holds, and the cost falls from {old_cost} to {new_cost}."
        return Grade(True, reason)

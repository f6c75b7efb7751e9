"""This exercise asks which states Algorithm 4 can make by adding the next clique.

The instance has two cliques, V1 and V2, of two jobs each. The task shows some states after V1,
the *parents*, and offers some states after V2. The wrong ones among these result from two typical
errors: putting both jobs on one machine, and placing one job twice. `states.py` defines a state.
"""

from collections.abc import Sequence
from itertools import permutations, product

from cliquesched.exercises.exercise import ChoiceExercise, Given, Grade, Mistake, instance_as_given
from cliquesched.exercises.states import Sizes, empty_state, state_text, with_jobs
from cliquesched.instances.generators import generate
from cliquesched.model import limits
from cliquesched.model.instance import Instance

_FIRST_CLIQUE = 0
_SECOND_CLIQUE = 1
# A stored task may have at most this many jobs, parents and offered states. The hardest level
# offers this many states.
_MAX_TASK_SIZE = 8


def _list_successors(instance: Instance, parent: Sizes, clique: int) -> list[Sizes]:
    """Return the distinct states that adding a clique's jobs, on different machines, can make."""
    jobs = instance.arrays.members[clique].tolist()
    successors = [
        with_jobs(instance, parent, zip(jobs, machines, strict=True))
        for machines in permutations(range(len(parent)), len(jobs))
    ]
    return list(dict.fromkeys(successors))


def _find_reachable_states(instance: Instance, parents: Sequence[Sizes]) -> dict[Sizes, list[int]]:
    """Map each state that adding V2 can make to the indices of the parents that lead to it."""
    reachable: dict[Sizes, list[int]] = {}
    for index, parent in enumerate(parents):
        for state in _list_successors(instance, parent, _SECOND_CLIQUE):
            reachable.setdefault(state, []).append(index)
    return reachable


def _find_wrong_states(instance: Instance, parents: Sequence[Sizes]) -> dict[Sizes, str]:
    """Map each state that a typical error makes, and no valid placement does, to that error."""
    jobs = instance.arrays.members[_SECOND_CLIQUE].tolist()
    first_job, second_job = jobs
    errors = {}
    for parent in parents:
        for machine, machine_name in enumerate(instance.machines):
            clash = with_jobs(instance, parent, [(first_job, machine), (second_job, machine)])
            errors[clash] = f"it would take both jobs of V2 on {machine_name}, which is a clash"
            for job, other_machine in product(jobs, range(machine)):
                doubled = with_jobs(instance, parent, [(job, machine), (job, other_machine)])
                error = f"it would take {instance.jobs[job].id} twice, and leave the other job out"
                errors.setdefault(doubled, error)
    reachable = _find_reachable_states(instance, parents)
    return {state: error for state, error in errors.items() if state not in reachable}


def _read_state(data: Sequence[Sequence[int]]) -> Sizes:
    return tuple(tuple(sizes) for sizes in data)


class NextStates(ChoiceExercise):
    """The answer has an entry for each offered state: True if it is chosen, and None if it is not.

    Attributes:
        parents: The states that were kept after V1.
        states: The states that are offered.
        makers: For each state that can be made, the indices of the parents that lead to it.
    """

    title = "Next states"
    seed_prefix = "NextStates"
    answer_prefix = "state-"
    on_paper = "Circle the states, and join each to a kept state that makes it."

    def draw_task(self) -> Given:
        while True:
            if given := self._try_to_draw_task():
                return given

    def _try_to_draw_task(self) -> Given | None:
        """Draw one instance and its states, or return None if they make no good task."""
        machines, parent_count, offered_count = self.choose_by_level(
            (2, 1, 4), (3, 2, 6), (3, 3, 8)
        )
        min_correct, max_correct = self.choose_by_level((2, 2), (2, 3), (3, 4))
        instance = generate(
            "few-times",
            jobs=4,
            machines=machines,
            cliques=2,
            even=True,
            kinds=3,
            max_time=6,
            seed=self.draw_seed(),
        )
        first_states = _list_successors(instance, empty_state(instance), _FIRST_CLIQUE)
        parents = self.rng.shuffled(first_states)[:parent_count]
        reachable = _find_reachable_states(instance, parents)

        correct_count = self.rng.between(min_correct, max_correct)
        # States that several parents lead to come first, because they show why the algorithm trims.
        correct = self.rng.shuffled(list(reachable))
        correct.sort(key=lambda state: len(reachable[state]), reverse=True)
        wrong = self.rng.shuffled(list(_find_wrong_states(instance, parents)))
        wrong_count = offered_count - correct_count
        offered = self.rng.shuffled(correct[:correct_count] + wrong[:wrong_count])

        if len(parents) < parent_count or len(offered) < offered_count:
            return None
        shows_trimming = len(reachable[correct[0]]) > 1
        if parent_count > 1 and not shows_trimming:
            return None
        return {"instance": instance_as_given(instance), "kept": parents, "offered": offered}

    def set_up(self, given: Given) -> None:
        task_size = max(self.instance.arrays.n, len(given["kept"]), len(given["offered"]))
        limits.require_at_most(task_size, _MAX_TASK_SIZE, "states or jobs")
        self.parents = [_read_state(state) for state in given["kept"]]
        self.states = [_read_state(state) for state in given["offered"]]
        self.parents_of_state = _find_reachable_states(self.instance, self.parents)
        self._error_of_state = _find_wrong_states(self.instance, self.parents)
        self.fields = {
            f"state-{number}": {"made": True} for number in range(1, len(self.states) + 1)
        }
        self.answer = tuple(
            True if state in self.parents_of_state else None for state in self.states
        )
        self.task = (
            "Algorithm 4 has placed V1, and kept the states on the left. A state lists the job "
            "sizes on each machine. Choose every state on the right that adding V2 can make."
        )
        self.hint = (
            "Take a kept state's sizes away from a new one. What is left must be V2's two jobs, "
            "on two different machines, each with its size there. The marked state is made that "
            "way."
        )
        correct = [state for state in self.states if state in self.parents_of_state]
        correct_text = "; ".join(state_text(self.instance, state) for state in correct)
        self.solution = f"These can be made: {correct_text}."
        if len(self.parents) > 1:
            self.solution += " A state that is made twice is kept once: that is the trimming."

    def difficulty(self) -> int:
        return self.answer.count(True)

    def find_mistakes(self, chosen: Sequence[bool | None]) -> list[Mistake]:
        mistakes = []
        has_omission = False
        for field, state, is_chosen in zip(self.fields, self.states, chosen, strict=True):
            if is_chosen and state not in self.parents_of_state:
                text = (
                    f"The state “{state_text(self.instance, state)}” cannot be made: "
                    f"{self._error_of_state[state]}."
                )
                mistakes.append(Mistake(text, (field,)))
            elif not is_chosen and state in self.parents_of_state:
                has_omission = True
        # Naming or counting the omitted states would give the solution away.
        if has_omission and any(chosen):
            mistakes.append(Mistake("You have left out at least one state that can be made."))
        return mistakes

    def grade(self, chosen: Sequence[bool | None]) -> Grade:
        if not any(chosen):
            return Grade(False, "Click at least one state.", is_whole=False)
        if mistakes := self.find_mistakes(chosen):
            return Grade.from_mistakes(mistakes)
        return Grade(True, self.solution)

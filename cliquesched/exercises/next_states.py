"""This exercise asks which states Algorithm 4 can make by adding the next clique."""

from collections.abc import Sequence
from itertools import permutations, product

from cliquesched.exercises.exercise import ChoiceExercise, Given, Grade, Mistake, instance_as_given
from cliquesched.exercises.states import Sizes, empty_machines, state_text, with_jobs
from cliquesched.instances.generators import generate
from cliquesched.model import limits


class NextStates(ChoiceExercise):
    """The answer is True, or None, for each of the states on offer."""

    title = "Next states"
    seed_prefix = "NextStates"
    answer_prefix = "state-"
    on_paper = "Circle the states, and join each to a kept state that makes it."

    def draw(self) -> Given:
        machines, parents, offered = self.by_level((2, 1, 4), (3, 2, 6), (3, 3, 8))
        while True:
            self.instance = generate(
                "few-times",
                jobs=4,
                machines=machines,
                cliques=2,
                even=True,
                kinds=3,
                max_time=6,
                seed=self.next_seed(),
            )
            self._start_from(
                self.chance.shuffled(list(self._made(empty_machines(self.instance), 0)))[:parents]
            )
            right_count = self.chance.between(offered // 2 - (offered > 4), offered // 2)
            right = sorted(
                self.chance.shuffled(list(self.makers)), key=lambda state: -len(self.makers[state])
            )
            wrong = self.chance.shuffled(list(self.why_not))[: offered - right_count]
            states = self.chance.shuffled(right[:right_count] + wrong)
            has_trimming = parents == 1 or len(self.makers[right[0]]) > 1
            if len(states) == offered and len(self.parents) == parents and has_trimming:
                return {
                    "instance": instance_as_given(self.instance),
                    "kept": self.parents,
                    "offered": states,
                }

    def _start_from(self, parents: list[Sizes]) -> None:
        self.parents = parents
        # For each state, the numbers of the parents that make it.
        self.makers: dict[Sizes, list[int]] = {}
        for number, parent in enumerate(parents):
            for state in self._made(parent, 1):
                self.makers.setdefault(state, []).append(number)
        self.why_not = self._wrong_states()

    def difficulty(self) -> int:
        return self.answer.count(True)

    def pose(self, given: Given) -> None:
        limits.require_at_most(
            max(self.instance.arrays.n, len(given["kept"]), len(given["offered"])),
            8,
            "states or jobs",
        )
        parents, self.states = (
            [tuple(map(tuple, state)) for state in given[part]] for part in ("kept", "offered")
        )
        self._start_from(parents)
        self.fields = {
            f"state-{number}": {"made": True} for number in range(1, len(self.states) + 1)
        }
        self.answer = tuple(state in self.makers or None for state in self.states)
        self.task = (
            "Algorithm 4 has placed V1, and kept the states on the left. A state lists the job sizes on each machine. "
            "Choose every state on the right that adding V2 can make."
        )
        self.hint = (
            "Take a kept state's sizes away from a new one. What is left must be V2's two jobs, on two different "
            "machines, each with its size there. The marked state is made that way."
        )
        made = "; ".join(
            state_text(self.instance, state) for state in self.states if state in self.makers
        )
        trimming = (
            " A state that is made twice is kept once: that is the trimming."
            if len(parents) > 1
            else ""
        )
        self.solution = f"These can be made: {made}.{trimming}"

    def _made(self, parent: Sizes, clique: int) -> dict[Sizes, None]:
        jobs, machines = self.instance.arrays.members[clique].tolist(), range(len(parent))
        placements = (
            zip(jobs, chosen, strict=True) for chosen in permutations(machines, len(jobs))
        )
        return dict.fromkeys(
            with_jobs(self.instance, parent, placement) for placement in placements
        )

    def _wrong_states(self) -> dict[Sizes, str]:
        (one, other), wrong = self.instance.arrays.members[1].tolist(), {}
        for parent, (machine, name) in product(self.parents, enumerate(self.instance.machines)):
            clash = with_jobs(self.instance, parent, [(one, machine), (other, machine)])
            wrong[clash] = f"it would take both jobs of V2 on {name}, which is a clash"
            for job, second in product((one, other), range(machine)):
                twice = with_jobs(self.instance, parent, [(job, machine), (job, second)])
                wrong.setdefault(
                    twice,
                    f"it would take {self.instance.jobs[job].id} twice, and leave the other job out",
                )
        return {state: why for state, why in wrong.items() if state not in self.makers}

    def find_mistakes(self, chosen: Sequence[bool | None]) -> list[Mistake]:
        mistakes = []
        has_omission = False
        for field, state, is_chosen in zip(self.fields, self.states, chosen, strict=True):
            if is_chosen and state not in self.makers:
                text = f"The state “{state_text(self.instance, state)}” cannot be made: {self.why_not[state]}."
                mistakes.append(Mistake(text, (field,)))
            elif not is_chosen and state in self.makers:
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

from collections.abc import Sequence
from itertools import permutations, product

from cliquesched.teaching.exercises.exercise import ChoiceExercise, Grade
from cliquesched.teaching.generators import generate
from cliquesched.teaching.states import Sizes, empty_machines, state_text, with_jobs


class NextStates(ChoiceExercise):
    """The answer is True, or None, for each of the states on offer."""

    title = "Next states"
    seed_prefix = "NextStates"
    answer_prefix = "state-"

    def draw_task(self) -> None:
        machines, parents, offered = self.by_level((2, 1, 4), (3, 2, 6), (3, 3, 8))
        while True:
            self.instance = generate(
                "few-times", jobs=4, machines=machines, cliques=2, even=True, kinds=3, max_time=6, seed=self.next_seed()
            )
            self.parents = self.chance.shuffled(list(self._made(empty_machines(self.instance), 0)))[:parents]
            # For each state, the numbers of the parents that make it.
            self.makers: dict[Sizes, list[int]] = {}
            for number, parent in enumerate(self.parents):
                for state in self._made(parent, 1):
                    self.makers.setdefault(state, []).append(number)
            right_count = self.chance.between(offered // 2 - (offered > 4), offered // 2)
            right = sorted(self.chance.shuffled(list(self.makers)), key=lambda state: -len(self.makers[state]))
            self.why_not = self._wrong_states()
            wrong = self.chance.shuffled(list(self.why_not))[: offered - right_count]
            self.states = self.chance.shuffled(right[:right_count] + wrong)
            if (
                len(self.states) == offered
                and len(self.parents) == parents
                and (parents == 1 or len(self.makers[right[0]]) > 1)
            ):
                break
        self.fields = {f"state-{number}": {"made": True} for number in range(1, offered + 1)}
        self.answer = tuple(state in self.makers or None for state in self.states)
        self.task = (
            "Algorithm 4 has placed V1, and kept the states on the left. A state lists the job sizes on each machine. "
            "Click every state on the right that adding V2 can make."
        )
        self.hint = (
            "Take a kept state's sizes away from a new one. What is left must be V2's two jobs, on two different "
            "machines, each with its size there. The marked state is made that way."
        )
        made = "; ".join(state_text(self.instance, state) for state in self.states if state in self.makers)
        trimming = " A state that is made twice is kept once: that is the trimming." if parents > 1 else ""
        self.solution = f"These can be made: {made}.{trimming}"

    def _made(self, parent: Sizes, clique: int) -> dict[Sizes, None]:
        jobs, machines = self.instance.arrays.members[clique].tolist(), range(len(parent))
        placements = (zip(jobs, chosen, strict=True) for chosen in permutations(machines, len(jobs)))
        return dict.fromkeys(with_jobs(self.instance, parent, placement) for placement in placements)

    def _wrong_states(self) -> dict[Sizes, str]:
        (one, other), wrong = self.instance.arrays.members[1].tolist(), {}
        for parent, (machine, name) in product(self.parents, enumerate(self.instance.machines)):
            clash = with_jobs(self.instance, parent, [(one, machine), (other, machine)])
            wrong[clash] = f"it would take both jobs of V2 on {name}, which is a clash"
            for job, second in product((one, other), range(machine)):
                twice = with_jobs(self.instance, parent, [(job, machine), (job, second)])
                wrong.setdefault(
                    twice, f"it would take {self.instance.jobs[job].id} twice, and leave the other job out"
                )
        return {state: why for state, why in wrong.items() if state not in self.makers}

    def grade(self, chosen: Sequence[bool | None]) -> Grade:
        if not any(chosen):
            return Grade(False, "Click at least one state.", is_whole=False)
        for field, state, is_chosen in zip(self.fields, self.states, chosen, strict=True):
            if is_chosen and state not in self.makers:
                text = state_text(self.instance, state)
                return Grade(False, f"{text} cannot be made: {self.why_not[state]}.", at_fault=(field,))
        if tuple(chosen) != self.answer:
            return Grade(False, "All of these can be made, but so can another.")
        return Grade(True, self.solution)

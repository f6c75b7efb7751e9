"""This exercise asks for the problem class of an instance, and for the complexity of that class.

The class is given by three fields of its notation: the machines, the restrictions and the
objective. The complexity is what the paper shows, so uniform machines count as open.
"""

from collections.abc import Sequence
from typing import NamedTuple

from cliquesched.exercises.exercise import (
    ChoiceExercise,
    Given,
    Grade,
    Mistake,
    instance_as_given,
    list_all,
)
from cliquesched.instances.families import FAMILIES
from cliquesched.instances.generators import generate
from cliquesched.model.instance import Instance
from cliquesched.model.problem_class import classify
from cliquesched.model.wording import OURS, typeset
from cliquesched.theory.complexity import describe_polynomial_cases, find_narrowest_class
from cliquesched.theory.problem_classes import PROBLEMS


class _Complexity(NamedTuple):
    """The complexity of a class according to the paper, and a clause that gives the reason."""

    status: str
    reason: str


# The order of the families here, and in the two lists below, decides which one a seed picks.
_COMPLEXITY_OF_FAMILY = {
    "identical": _Complexity("polynomial", "Algorithm 1 solves it"),
    "clique-restricted": _Complexity(
        "NP-hard", "the gadgets need nothing more than M(k) and two times"
    ),
    "job-restricted": _Complexity(
        "NP-hard", "M(j) includes M(k), which the gadgets show to be hard"
    ),
    "uniform": _Complexity(
        "open", f"the paper leaves it open. A reduction that makes it NP-hard is {OURS}"
    ),
    "unrelated": _Complexity("NP-hard", "two cliques and three times are hard already"),
    "identical-weighted": _Complexity(
        "NP-hard", "weights make identical machines hard even without cliques"
    ),
    "unrelated-weighted": _Complexity(
        "NP-hard", "it includes the unweighted problem, which is hard"
    ),
}
_EASY_LEVEL_FAMILIES = ["identical", "unrelated", "identical-weighted"]
_HARD_LEVEL_FAMILIES = ["clique-restricted", "job-restricted", "uniform", "unrelated"]

OPTIONS = {
    "machines": ("P", "Q", "R"),
    "restrictions": ("none", "M(k)", "M(j)"),
    "objective": ("ΣCj", "ΣwjCj"),
    "complexity": ("polynomial", "NP-hard", "open"),
}
_FEEDBACK_FOR_FIELD = {
    "machines": (
        "Look at the machines again: are the times in each row equal (P), "
        "in the same ratios in all rows (Q), or neither (R)?"
    ),
    "restrictions": (
        "Look at the ∞ cells again: are there none, "
        "are they alike within each clique (M(k)), or not (M(j))?"
    ),
    "objective": "Look at the weights again: they count only if they differ.",
}


class NameTheClass(ChoiceExercise):
    """The answer has one of the `OPTIONS`, or None, for each of the four fields."""

    title = "Name the class"
    seed_prefix = "NameTheClass"
    answer_prefix = "class-"
    on_paper = "Circle one choice in each of the four rows."

    def _draw_instance(self, family: str) -> Instance:
        """Draw an instance whose notation is that of `family`, and whose name does not tell it."""
        jobs, machines, cliques = self.choose_by_level((4, 3, 2), (7, 4, 3), (11, 5, 4))
        while True:
            generated = generate(
                family,
                jobs=jobs,
                machines=machines,
                cliques=cliques,
                max_time=9,
                seed=self.draw_seed(),
            )
            data = generated.to_dict()
            data["name"] = "Exercise"
            # Multiplying by the speeds, rather than dividing, also gives uniform machines. The
            # times are then integers, whose ratios a student can see.
            if factors := data.pop("speeds", None):
                for job in data["jobs"]:
                    job["p"] = [job["p"] * factor for factor in factors]
            instance = Instance.from_dict(data)
            if classify(instance).notation == FAMILIES[family].problem:
                return instance

    def draw_task(self) -> Given:
        families = self.choose_by_level(
            _EASY_LEVEL_FAMILIES, list(_COMPLEXITY_OF_FAMILY), _HARD_LEVEL_FAMILIES
        )
        family = self.rng.pick(families)
        instance = self._draw_instance(family)
        problem = classify(instance)
        complexity = _COMPLEXITY_OF_FAMILY[family]
        restriction = problem.restriction or "none"
        objective = "ΣwjCj" if problem.weighted else "ΣCj"
        # The instance may by chance lie in a narrower class that the paper shows to be polynomial.
        # The answer "polynomial" then counts too.
        narrowest = PROBLEMS[find_narrowest_class(instance)]
        is_polynomial_in_paper = narrowest.status == "polynomial" and not narrowest.is_ours
        return {
            "instance": instance_as_given(instance),
            "answer": [problem.machines, restriction, objective, complexity.status],
            "why": complexity.reason,
            "easy_class": narrowest.notation if is_polynomial_in_paper else None,
        }

    def set_up(self, given: Given) -> None:
        self.fields = {}
        for name, options in OPTIONS.items():
            self.fields[f"class-{name}"] = {option: option for option in options}
        self.answer = tuple(given["answer"])
        self.task = (
            "Name the narrowest class that these fields can give this instance, and say how hard "
            "the paper shows it to be. The numbers of jobs, machines, cliques and distinct times "
            "are all part of the input."
        )
        problem = classify(self.instance)
        reasons = problem.reasons()
        complexity = self.answer[3]
        conclusion = f"So the class is {problem}, which is {complexity}: {given['why']}."
        self.hint = reasons[0]
        self.solution = typeset(" ".join([*reasons, conclusion]))

    def _is_polynomial_by_our_result(self) -> bool:
        narrowest = PROBLEMS[find_narrowest_class(self.instance)]
        return narrowest.is_ours and narrowest.status == "polynomial"

    def _explain_wrong_complexity(self, choices: Sequence[str | None]) -> str:
        """Say why the chosen complexity is wrong, but give details only if the class is right.

        Otherwise the details would give the class away.
        """
        *chosen_class, chosen_complexity = choices
        *right_class, right_complexity = self.answer
        if chosen_class != right_class:
            return (
                f"Look at the complexity again: “{chosen_complexity}” does not fit the class of "
                "this instance."
            )
        if chosen_complexity == "polynomial":
            if self._is_polynomial_by_our_result():
                return (
                    f"With two speeds that is what our flow shows ({OURS}). "
                    "What does the paper show?"
                )
            if sentences := describe_polynomial_cases(self.instance):
                objection = "But here no number is fixed: they may grow with the input."
                return " ".join([*sentences, objection])
        if chosen_complexity == "NP-hard" and right_complexity == "open":
            return f"That is what one of our gadgets shows ({OURS}). What does the paper show?"
        return (
            "The class is right, but not its complexity. "
            "Which of the paper's results is about this class?"
        )

    def find_mistakes(self, choices: Sequence[str | None]) -> list[Mistake]:
        mistakes = []
        for name, chosen, right in zip(OPTIONS, choices, self.answer, strict=True):
            if chosen is None or chosen == right:
                continue
            if chosen == "polynomial" and self.given["easy_class"]:
                continue
            if name == "complexity":
                text = self._explain_wrong_complexity(choices)
            else:
                text = _FEEDBACK_FOR_FIELD[name]
            mistakes.append(Mistake(text, (f"class-{name}",)))
        return mistakes

    def grade(self, choices: tuple[str | None, ...]) -> Grade:
        missing = [
            f"the {name}" for name, chosen in zip(OPTIONS, choices, strict=True) if chosen is None
        ]
        if missing:
            return Grade(False, f"Choose {list_all(missing)}.", is_whole=False)
        if mistakes := self.find_mistakes(choices):
            return Grade.from_mistakes(mistakes)
        if tuple(choices) == self.answer:
            return Grade(True, self.solution)
        remark = (
            f"By chance the instance is also in {self.given['easy_class']}, which is polynomial, "
            "so that counts too."
        )
        return Grade(True, f"{typeset(remark)} {self.solution}")

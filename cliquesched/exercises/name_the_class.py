"""This exercise asks for the problem class of an instance, and for the complexity of that class."""

from collections.abc import Sequence

from cliquesched.exercises.exercise import (
    ChoiceExercise,
    Given,
    Grade,
    Mistake,
    instance_as_given,
    list_all,
)
from cliquesched.instances.generators import FAMILIES, generate
from cliquesched.model.instance import Instance
from cliquesched.model.problem_class import classify
from cliquesched.model.wording import OURS, typeset
from cliquesched.theory.complexity import PROBLEMS, home_of, polynomial_if_fixed

# family -> (the complexity of its class, why)
CLASSES = {
    "identical": ("polynomial", "Algorithm 1 solves it"),
    "clique-restricted": ("NP-hard", "the gadgets need nothing more than M(k) and two times"),
    "job-restricted": ("NP-hard", "M(j) includes M(k), which the gadgets show to be hard"),
    "uniform": ("open", f"the paper leaves it open. A reduction that makes it NP-hard is {OURS}"),
    "unrelated": ("NP-hard", "two cliques and three times are hard already"),
    "identical-weighted": ("NP-hard", "weights make identical machines hard even without cliques"),
    "unrelated-weighted": ("NP-hard", "it includes the unweighted problem, which is hard"),
}
EASY_FAMILIES = ["identical", "unrelated", "identical-weighted"]
HARD_FAMILIES = ["clique-restricted", "job-restricted", "uniform", "unrelated"]
OPTIONS = {
    "machines": ("P", "Q", "R"),
    "restrictions": ("none", "M(k)", "M(j)"),
    "objective": ("ΣCj", "ΣwjCj"),
    "complexity": ("polynomial", "NP-hard", "open"),
}
_WHAT_TO_CHECK = {
    "machines": (
        "Look at the machines again: are the times in each row equal (P), "
        "in the same ratios in all rows (Q), or neither (R)?"
    ),
    "restrictions": (
        "Look at the ∞ cells again: are there none, are they alike within each clique (M(k)), or not (M(j))?"
    ),
    "objective": "Look at the weights again: they count only if they differ.",
}


class NameTheClass(ChoiceExercise):
    """The answer is one of OPTIONS for each field."""

    title = "Name the class"
    seed_prefix = "NameTheClass"
    answer_prefix = "class-"
    on_paper = "Circle one choice in each of the four rows."

    def draw(self) -> Given:
        family = self.chance.pick(self.by_level(EASY_FAMILIES, list(CLASSES), HARD_FAMILIES))
        jobs, machines, cliques = self.by_level((4, 3, 2), (7, 4, 3), (11, 5, 4))
        while True:
            data = generate(
                family,
                jobs=jobs,
                machines=machines,
                cliques=cliques,
                max_time=9,
                seed=self.next_seed(),
            ).to_dict()
            slowness = data.pop("speeds", None)
            for job in data["jobs"] if slowness else ():  # Whole times, whose ratios can be seen.
                job["p"] = [job["p"] * factor for factor in slowness]
            instance = Instance.from_dict(data | {"name": "Exercise"})
            problem = classify(instance)
            if problem.notation == FAMILIES[family].problem:
                break
        (complexity, why), home = CLASSES[family], PROBLEMS[home_of(instance)]
        answer = (
            problem.machines,
            problem.restriction or "none",
            OPTIONS["objective"][problem.weighted],
            complexity,
        )
        # An instance may by chance lie in a narrower class, which the paper shows to be polynomial.
        easy_class = home.notation if home.status == "polynomial" and not home.is_ours else None
        return {
            "instance": instance_as_given(instance),
            "answer": list(answer),
            "why": why,
            "easy_class": easy_class,
        }

    def pose(self, given: Given) -> None:
        self.fields = {
            f"class-{name}": {one: one for one in options} for name, options in OPTIONS.items()
        }
        self.answer, problem = tuple(given["answer"]), classify(self.instance)
        complexity, why = self.answer[3], given["why"]
        self.task = (
            "Name the narrowest class that these fields can give this instance, and say how hard the paper shows it "
            "to be. The numbers of jobs, machines, cliques and distinct times are all part of the input."
        )
        self.hint = problem.reasons()[0]
        self.solution = typeset(
            f"{' '.join(problem.reasons())} So the class is {problem}, which is {complexity}: {why}."
        )

    def _is_polynomial_by_us(self) -> bool:
        home = PROBLEMS[home_of(self.instance)]
        return home.is_ours and home.status == "polynomial"

    def _explain_complexity(self, fields: Sequence[str | None]) -> str:
        """Say why the chosen complexity is wrong. Details would give the class away unless it is right."""
        *chosen_class, claimed = fields
        if tuple(chosen_class) != self.answer[:3]:
            return f"Look at the complexity again: “{claimed}” does not fit the class of this instance."
        if claimed == "polynomial" and self._is_polynomial_by_us():
            return (
                f"With two speeds that is what our flow shows ({OURS}). What does the paper show?"
            )
        if claimed == "polynomial" and (if_fixed := polynomial_if_fixed(self.instance)):
            return (
                f"{' '.join(if_fixed)} But here no number is fixed: they may grow with the input."
            )
        if claimed == "NP-hard" and self.answer[3] == "open":
            return f"That is what one of our gadgets shows ({OURS}). What does the paper show?"
        return "The class is right, but not its complexity. Which of the paper's results is about this class?"

    def find_mistakes(self, fields: Sequence[str | None]) -> list[Mistake]:
        mistakes = []
        for name, chosen, right in zip(OPTIONS, fields, self.answer, strict=True):
            counts_too = chosen == "polynomial" and self.given["easy_class"]
            if chosen is None or chosen == right or counts_too:
                continue
            text = (
                self._explain_complexity(fields) if name == "complexity" else _WHAT_TO_CHECK[name]
            )
            mistakes.append(Mistake(text, (f"class-{name}",)))
        return mistakes

    def grade(self, fields: tuple[str | None, ...]) -> Grade:
        missing = [
            f"the {name}" for name, chosen in zip(OPTIONS, fields, strict=True) if chosen is None
        ]
        if missing:
            return Grade(False, f"Choose {list_all(missing)}.", is_whole=False)
        if mistakes := self.find_mistakes(fields):
            return Grade.from_mistakes(mistakes)
        if tuple(fields) == self.answer:
            return Grade(True, self.solution)
        easy_class = self.given["easy_class"]
        remark = f"By chance the instance is also in {easy_class}, which is polynomial, so that counts too."
        return Grade(True, f"{typeset(remark)} {self.solution}")

from cliquesched.model.instance import Instance
from cliquesched.model.problem_class import classify
from cliquesched.model.wording import OURS, typeset
from cliquesched.teaching.complexity import PROBLEMS, home_of, polynomial_if_fixed
from cliquesched.teaching.exercises.exercise import ChoiceExercise, Given, Grade, instance_as_given
from cliquesched.teaching.generators import FAMILIES, generate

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
    "complexity": "The class is right, but not its complexity. Which of the paper's results is about this class?",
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
                family, jobs=jobs, machines=machines, cliques=cliques, max_time=9, seed=self.next_seed()
            ).to_dict()
            slowness = data.pop("speeds", None)
            for job in data["jobs"] if slowness else ():  # Whole times, whose ratios can be seen.
                job["p"] = [job["p"] * factor for factor in slowness]
            instance = Instance.from_dict(data | {"name": "Exercise"})
            problem = classify(instance)
            if problem.notation == FAMILIES[family].problem:
                break
        (complexity, why), home = CLASSES[family], PROBLEMS[home_of(instance)]
        answer = problem.machines, problem.restriction or "none", OPTIONS["objective"][problem.weighted], complexity
        # An instance may by chance lie in a narrower class, which the paper shows to be polynomial.
        easy_class = home.notation if home.status == "polynomial" and not home.is_ours else None
        return {"instance": instance_as_given(instance), "answer": list(answer), "why": why, "easy_class": easy_class}

    def pose(self, given: Given) -> None:
        self.fields = {f"class-{name}": {one: one for one in options} for name, options in OPTIONS.items()}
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

    def grade(self, fields: tuple[str | None, ...]) -> Grade:
        if None in fields:
            return Grade(False, f"Choose the {list(OPTIONS)[fields.index(None)]} too.", is_whole=False)
        complexity = ("class-complexity",)
        claims_polynomial = fields == (*self.answer[:3], "polynomial")
        if claims_polynomial and fields != self.answer and (easy_class := self.given["easy_class"]):
            special = f"By chance the instance is also in {easy_class}, which is polynomial, so that counts too."
            return Grade(True, f"{typeset(special)} {self.solution}")
        if claims_polynomial and fields != self.answer and self._is_polynomial_by_us():
            reason = f"With two speeds that is what our flow shows ({OURS}). What does the paper show?"
            return Grade(False, reason, at_fault=complexity)
        if claims_polynomial and fields != self.answer and (if_fixed := polynomial_if_fixed(self.instance)):
            return Grade(
                False,
                f"{' '.join(if_fixed)} But here no number is fixed: they may grow with the input.",
                at_fault=complexity,
            )
        if self.answer[3] == "open" and fields == (*self.answer[:3], "NP-hard"):
            return Grade(
                False, f"That is what one of our gadgets shows ({OURS}). What does the paper show?", at_fault=complexity
            )
        for name, given, right in zip(OPTIONS, fields, self.answer, strict=True):
            if given != right:
                return Grade(False, _WHAT_TO_CHECK[name], at_fault=(f"class-{name}",))
        return Grade(True, self.solution)

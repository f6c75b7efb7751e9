"""This exercise asks for the truth assignment that a schedule of a hardness gadget encodes."""

from collections.abc import Sequence

from cliquesched.exercises.exercise import ChoiceExercise, Given, Grade, Mistake, list_all
from cliquesched.gadgets.apx import APX
from cliquesched.gadgets.sources import MAX_3SAT_6
from cliquesched.instances.formula_generators import generate_formula
from cliquesched.model import limits
from cliquesched.model.formula import Formula


class ReadTheGadget(ChoiceExercise):
    """The answer is a truth value, or None, for each variable."""

    title = "Read the gadget"
    seed_prefix = "ReadTheGadget"
    answer_prefix = "value-"
    on_paper = "Circle true or false in each ring."

    def draw(self) -> Given:
        count, hides_rings = self.by_level((2, False), (3, False), (3, True))
        formula = generate_formula(MAX_3SAT_6, count, True, self.next_seed())
        parts = {
            "variables": formula.variables,
            "clauses": formula.clauses,
            "hides_rings": hides_rings,
        }
        return parts | {"answer": [self.chance.uniform() < 0.5 for _ in range(count)]}

    def pose(self, given: Given) -> None:
        limits.require_at_most(len(given["variables"]), 3, "variables in this task")
        formula = Formula(tuple(given["variables"]), tuple(map(tuple, given["clauses"])))
        MAX_3SAT_6.check_shape(formula)
        self.gadget, self.hides_rings = APX.build(formula, None, None, None), given["hides_rings"]
        self.instance, self.answer = self.gadget.instance, tuple(given["answer"])
        self.fields = {
            f"value-{name}": {"true": True, "false": False}
            for name in self.gadget.formula.variables
        }
        self.schedule = self.gadget.to_schedule(self.answer)
        where = (
            "the clauses; the rings' jobs are hidden. Machine m[C,i] belongs to the i-th literal of clause C"
            if self.hides_rings
            else "the rings. Machine m[v,1] belongs to a literal v without ¬"
        )
        self.task = (
            f"Read the truth assignment behind this schedule off {where}. T and F are job names, "
            "not values: a true literal sends its T away to the clause, and so keeps its F."
        )
        self.hint = "A variable v is true if ring job 1 is on m[v,1], and false if it has moved on to m[v,2]."
        if self.hides_rings:
            self.hint = "Follow the link from m[v,1] to its clause: v is true if T has arrived there, and false if F has."
        self.solution = " ".join(
            f"{self._evidence(v)}, so {name} is {str(self.answer[v]).lower()}."
            for v, name in enumerate(self.gadget.formula.variables)
        )

    def telling_job(self, variable: int) -> int:
        """A job in the picture whose machine tells the variable's value."""
        place = self.gadget.skeleton.rings[variable][0]
        if self.hides_rings:
            return place.true_job if self.answer[variable] else place.false_job
        return place.ring_job

    def _evidence(self, variable: int) -> str:
        job = self.telling_job(variable)
        return f"{self.instance.jobs[job].id} runs on {self.instance.machines[self.schedule.machine_of[job]]}"

    def find_mistakes(self, values: Sequence[bool | None]) -> list[Mistake]:
        # Each variable alone decides where its telling job runs, so missing values do not matter.
        implied = self.gadget.to_schedule([bool(value) for value in values])
        mistakes = []
        for variable, (field, value) in enumerate(zip(self.fields, values, strict=True)):
            job = self.telling_job(variable)
            if value is not None and implied.machine_of[job] != self.schedule.machine_of[job]:
                name = self.gadget.formula.variables[variable]
                machine = self.instance.machines[implied.machine_of[job]]
                text = f"Job {self._evidence(variable)}, but your value of {name} would put it on {machine}."
                mistakes.append(Mistake(text, (field,)))
        return mistakes

    def grade(self, values: Sequence[bool | None]) -> Grade:
        formula = self.gadget.formula
        missing = [
            name for name, value in zip(formula.variables, values, strict=True) if value is None
        ]
        if missing:
            return Grade(False, f"Give {list_all(missing)} a value.", is_whole=False)
        if mistakes := self.find_mistakes(values):
            return Grade.from_mistakes(mistakes)
        clauses = len(formula.clauses)
        satisfied = clauses - len(self.gadget.failed_clauses(self.answer))
        return Grade(
            True,
            f"That assignment gives this schedule. It satisfies {satisfied} of the {clauses} clauses.",
        )

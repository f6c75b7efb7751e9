"""This exercise asks for the truth assignment that a schedule of a hardness gadget encodes.

The gadget is that of the paper's APX-hardness proof, from MAX 3SAT-6. Each variable has a ring of
machines, and its value decides on which of two neighbouring machines each ring job runs. Each
literal has two jobs T and F, of which T runs at the literal's clause if the literal is true.
"""

from collections.abc import Sequence

from cliquesched.exercises.exercise import ChoiceExercise, Given, Grade, Mistake, list_all
from cliquesched.gadgets.apx import APX
from cliquesched.gadgets.sources import MAX_3SAT_6
from cliquesched.instances.formula_generators import generate_formula
from cliquesched.model import limits
from cliquesched.model.formula import Formula

# This is the size of the hardest level. A stored task may be no larger.
_MAX_VARIABLES = 3


class ReadTheGadget(ChoiceExercise):
    """The answer has a truth value, or None, for each variable.

    Attributes:
        gadget: The gadget that is built from the formula.
        schedule: The gadget's schedule for the truth assignment that is asked for.
        hides_rings: Whether the rings' jobs are hidden, so that the clauses must be read instead.
    """

    title = "Read the gadget"
    seed_prefix = "ReadTheGadget"
    answer_prefix = "value-"
    on_paper = "Circle true or false in each ring."

    def draw_task(self) -> Given:
        """Draw a formula and any truth assignment, which need not satisfy it."""
        variable_count, hides_rings = self.choose_by_level((2, False), (3, False), (3, True))
        seed = self.draw_seed()
        formula = generate_formula(MAX_3SAT_6, variable_count, satisfiable=True, seed=seed)
        return {
            "variables": formula.variables,
            "clauses": formula.clauses,
            "hides_rings": hides_rings,
            "answer": [self.rng.uniform() < 0.5 for _ in range(variable_count)],
        }

    def set_up(self, given: Given) -> None:
        limits.require_at_most(len(given["variables"]), _MAX_VARIABLES, "variables in this task")
        clauses = tuple(tuple(clause) for clause in given["clauses"])
        formula = Formula(tuple(given["variables"]), clauses)
        MAX_3SAT_6.check_shape(formula)
        # None selects the reduction's default for each of the processing times p1, p2 and p3.
        self.gadget = APX.build(formula, None, None, None)
        self.instance = self.gadget.instance
        self.hides_rings = given["hides_rings"]
        self.answer = tuple(given["answer"])
        self.schedule = self.gadget.to_schedule(self.answer)
        variables = self.gadget.formula.variables
        self.fields = {f"value-{name}": {"true": True, "false": False} for name in variables}
        self._write_texts()

    def _write_texts(self) -> None:
        if self.hides_rings:
            where_to_look = (
                "the clauses; the rings' jobs are hidden. "
                "Machine m[C,i] belongs to the i-th literal of clause C"
            )
            self.hint = (
                "Follow the link from m[v,1] to its clause: v is true if T has arrived there, "
                "and false if F has."
            )
        else:
            where_to_look = "the rings. Machine m[v,1] belongs to a literal v without ¬"
            self.hint = (
                "A variable v is true if ring job 1 is on m[v,1], "
                "and false if it has moved on to m[v,2]."
            )
        self.task = (
            f"Read the truth assignment behind this schedule off {where_to_look}. "
            "T and F are job names, not values: a true literal sends its T away to the clause, "
            "and so keeps its F."
        )
        sentences = []
        for variable, name in enumerate(self.gadget.formula.variables):
            value = "true" if self.answer[variable] else "false"
            sentences.append(f"{self._describe_evidence(variable)}, so {name} is {value}.")
        self.solution = " ".join(sentences)

    def find_revealing_job(self, variable: int) -> int:
        """Return a job that is visible in the picture, and whose machine reveals the value."""
        first_place = self.gadget.skeleton.rings[variable][0]
        if not self.hides_rings:
            return first_place.ring_job
        return first_place.true_job if self.answer[variable] else first_place.false_job

    def _describe_evidence(self, variable: int) -> str:
        job = self.find_revealing_job(variable)
        machine = self.schedule.machine_of[job]
        return f"{self.instance.jobs[job].id} runs on {self.instance.machines[machine]}"

    def find_mistakes(self, values: Sequence[bool | None]) -> list[Mistake]:
        # Where a variable's revealing job runs depends on that variable alone, so the values that
        # are missing can be taken as false.
        implied_schedule = self.gadget.to_schedule([bool(value) for value in values])
        mistakes = []
        for variable, (field, value) in enumerate(zip(self.fields, values, strict=True)):
            job = self.find_revealing_job(variable)
            implied_machine = implied_schedule.machine_of[job]
            if value is None or implied_machine == self.schedule.machine_of[job]:
                continue
            name = self.gadget.formula.variables[variable]
            text = (
                f"Job {self._describe_evidence(variable)}, but your value of {name} would put it "
                f"on {self.instance.machines[implied_machine]}."
            )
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
        clause_count = len(formula.clauses)
        satisfied_count = clause_count - len(self.gadget.failed_clauses(self.answer))
        reason = (
            "That assignment gives this schedule. "
            f"It satisfies {satisfied_count} of the {clause_count} clauses."
        )
        return Grade(True, reason)

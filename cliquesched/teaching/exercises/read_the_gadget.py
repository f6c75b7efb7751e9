from collections.abc import Sequence

from cliquesched.gadgets.apx import APX
from cliquesched.gadgets.sources import MAX_3SAT_6
from cliquesched.teaching.exercises.exercise import Exercise, Grade
from cliquesched.teaching.formula_generators import generate_formula


class ReadTheGadget(Exercise):
    """The answer is a truth value, or None, for each variable."""

    title = "Read the gadget"
    seed_prefix = "ReadTheGadget"

    def __init__(self, seed: str) -> None:
        super().__init__(seed)
        self.gadget = APX.build(generate_formula(MAX_3SAT_6, 3, True, self.next_seed()), None, None, None)
        self.instance, self.answer = self.gadget.instance, tuple(self.chance.uniform() < 0.5 for _ in range(3))
        self.schedule = self.gadget.to_schedule(self.answer)
        self.task = (
            "This schedule came from a truth assignment. Read it off the numbered ring jobs. T and F are job names, "
            "not values: a true literal sends its T away to the clause, and so keeps its F."
        )
        self.hint = "A variable v is true if ring job 1 is on m[v,1], and false if it has moved on to m[v,2]."
        self.solution = " ".join(
            f"{self._evidence(v)}, so {name} is {str(self.answer[v]).lower()}."
            for v, name in enumerate(self.gadget.formula.variables)
        )

    def _evidence(self, variable: int) -> str:
        job = self.gadget.skeleton.rings[variable][0].ring_job
        return f"{self.instance.jobs[job].id} runs on {self.instance.machines[self.schedule.machine_of[job]]}"

    def grade(self, values: Sequence[bool | None]) -> Grade:
        names, clauses = self.gadget.formula.variables, len(self.gadget.formula.clauses)
        if None in values:
            return Grade(False, f"Give {names[values.index(None)]} a value too.")
        theirs = self.gadget.to_schedule([bool(value) for value in values])
        for variable, ring in enumerate(self.gadget.skeleton.rings):
            job = ring[0].ring_job
            if theirs.machine_of[job] != self.schedule.machine_of[job]:
                would = f"your value would put it on {self.instance.machines[theirs.machine_of[job]]}"
                return Grade(False, f"{self._evidence(variable)}, but {would}.")
        satisfied = clauses - len(self.gadget.failed_clauses(self.answer))
        return Grade(True, f"That assignment gives this schedule. It satisfies {satisfied} of the {clauses} clauses.")

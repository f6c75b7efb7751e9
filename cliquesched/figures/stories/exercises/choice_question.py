"""This module turns a multiple-choice exercise into a question that is answered on its picture.

An answer has several "fields", each of which takes one of its options or stays empty. Every
possible answer is graded here in advance, so that the browser only has to look up its outcome.
"""

from collections.abc import Mapping, Sequence
from itertools import product

from cliquesched.drawing.questions import ChoiceQuestion, Help, Option, Outcome
from cliquesched.exercises.exercise import ChoiceExercise

Fields = Mapping[str, Sequence[Option]]
# This maps a field to the keys of the shapes from which its correct value can be read.
Evidence = Mapping[str, Sequence[str]]


def _grade(exercise: ChoiceExercise, chosen: Mapping[str, Option], evidence: Evidence) -> Outcome:
    """Grade the options chosen for some fields, and point at each mistake and its evidence."""
    answer = exercise.read({field: option.value for field, option in chosen.items()})
    grade = exercise.grade(answer)
    keys: list[str] = []
    for field in grade.wrong_parts:
        keys += [*chosen[field].keys, *chosen[field].shows]
    for field in grade.wrong_parts:
        keys += evidence.get(field, ())
    return Outcome(grade.correct, grade.reason, list(dict.fromkeys(keys)), grade.is_whole)


def build_choice_question(
    exercise: ChoiceExercise,
    prompt: str,
    fields: Fields,
    hint_keys: Sequence[str],
    evidence: Evidence | None = None,
) -> ChoiceQuestion:
    """Return the exercise's question, with the outcome of every possible answer.

    Args:
        exercise: The exercise, which grades the answers and gives the hint and the solution.
        prompt: A sentence that tells the student how to answer.
        fields: The options of each field.
        hint_keys: The shapes that the hint marks.
        evidence: The shapes that are marked for a field when it is wrong, and in the solution.
    """
    evidence = evidence or {}
    outcomes = {}
    choices_per_field = [[None, *options] for options in fields.values()]
    for choices in product(*choices_per_field):
        chosen = {field: option for field, option in zip(fields, choices, strict=True) if option}
        answer_text = "|".join(option.value if option else "" for option in choices)
        outcomes[answer_text] = _grade(exercise, chosen, evidence)
    correct_answer = exercise.write(exercise.answer)
    solution_keys = [key for field in correct_answer for key in evidence.get(field, ())]
    return ChoiceQuestion(
        prompt=prompt,
        hint=Help(exercise.hint, keys=hint_keys),
        solution=Help(exercise.solution, correct_answer, solution_keys),
        fields=fields,
        outcomes=outcomes,
    )


def keys_of_first_correct_option(exercise: ChoiceExercise, fields: Fields) -> list[str]:
    """Return the shapes of the first option in the correct answer, which a hint gives away."""
    correct_answer = exercise.write(exercise.answer)
    field, value = next(iter(correct_answer.items()))
    option = next(option for option in fields[field] if option.value == value)
    return list(option.keys)

"""The one file that the class gets. It is built without seed, solutions, hints and optima."""

from dataclasses import replace
from typing import Any

from cliquesched.drawing.board_json import board_data, script_json
from cliquesched.drawing.html_writer import asset, html_page, joined_script, packed_text, page_css
from cliquesched.drawing.questions import ChoiceQuestion, Help, Question
from cliquesched.figures.workbench_data import instance_data
from cliquesched.homework.assignment import Assignment
from cliquesched.homework.task_worth import worth
from cliquesched.teaching.exercises.best_schedule import BestSchedule
from cliquesched.teaching.exercises.exercise import Exercise
from cliquesched.views.exercises import exercise_board

_NO_HELP = Help("")


def _without_answers(question: Question) -> Question:
    """Whether an answer is whole does not depend on what is right."""
    question = replace(question, hint=_NO_HELP, solution=_NO_HELP, on_demand={})
    if isinstance(question, ChoiceQuestion):
        return replace(question, outcomes={name: one for name, one in question.outcomes.items() if not one.is_whole})
    return question


def task_data(kind: str, exercise: Exercise) -> dict[str, Any]:
    """In the form of `exercise_data`."""
    board = exercise_board(kind, exercise)
    if question := board.frames[-1].question:
        board.ask(_without_answers(question))
    if not isinstance(exercise, BestSchedule):
        return {"board": board_data(board)}
    schedule = {"task": exercise.task, "instance": instance_data(exercise.instance), "optimum": ""}
    return {"board": board_data(board), "schedule": schedule | {"start": exercise.write(exercise.start)}}


def student_html(assignment: Assignment) -> str:
    tasks = list(enumerate(assignment.tasks, start=1))
    variants = [
        packed_text(script_json([task_data(task.kind, assignment.exercise(variant, at)) for at, task in tasks]))
        for variant in range(1, len(assignment.variants) + 1)
    ]
    data = {
        "name": assignment.name,
        "title": assignment.title,
        "tasks": [{"title": task.title, "worth": worth(assignment, at)} for at, task in tasks],
        "variants": variants,
    }
    body = (
        f'<main class="homework"></main><script type="application/json" id="assignment">{script_json(data)}</script>\n'
        f'<script type="module">\n{joined_script("homework/browser/student_page.js")}</script>'
    )
    return html_page(assignment.title, page_css() + asset("homework/browser/student_page.css"), body)

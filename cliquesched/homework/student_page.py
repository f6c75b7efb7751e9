"""This module builds `assignment.html`, the one file that the students get.

Students can read the page's source, so it holds no seed, solution, hint or optimal cost. Its
scripts and styles are in `homework/browser/`.
"""

from dataclasses import replace
from html import escape
from typing import Any

from cliquesched.drawing.board_json import encode_board, script_json
from cliquesched.drawing.html_writer import (
    html_page,
    join_modules,
    packed_text,
    page_css,
    read_asset,
)
from cliquesched.drawing.questions import ChoiceQuestion, Help, Question
from cliquesched.exercises.best_schedule import BestSchedule
from cliquesched.exercises.exercise import Exercise
from cliquesched.figures.workbench_data import instance_data
from cliquesched.homework.assignment import Assignment
from cliquesched.homework.task_worth import worth
from cliquesched.views.exercises import draw_exercise

_NO_HELP = Help("")

# The page's script removes this paragraph. Unlike a <noscript> element, it therefore also shows
# when a platform's security policy blocks the script, or when the browser is too old to run it.
_ADVICE_WITHOUT_SCRIPTS = (
    '<p id="without-scripts" class="warning">The tasks cannot be shown here, because this page '
    "needs JavaScript. Download the file and open it in an up-to-date browser with JavaScript "
    "turned on. The preview of a learning platform, such as Canvas, does not run it.</p>"
)


def _without_answers(question: Question) -> Question:
    """Remove everything from `question` that tells a right answer from a wrong one.

    The outcomes of incomplete answers stay, because they only say what is still missing.
    """
    question = replace(question, hint=_NO_HELP, solution=_NO_HELP, on_demand={})
    if not isinstance(question, ChoiceQuestion):
        return question
    incomplete = {
        name: outcome for name, outcome in question.outcomes.items() if not outcome.is_whole
    }
    return replace(question, outcomes=incomplete)


def task_data(kind: str, exercise: Exercise) -> dict[str, Any]:
    """Return what the browser needs to pose `exercise`, without giving its answer away.

    The result has the form of `ExerciseData` in `drawing/quiz/types.js`.
    """
    board = draw_exercise(kind, exercise)
    if question := board.frames[-1].question:
        board.ask(_without_answers(question))
    data: dict[str, Any] = {"board": encode_board(board)}
    if isinstance(exercise, BestSchedule):
        data["schedule"] = {
            "task": exercise.task,
            "instance": instance_data(exercise.instance),
            "optimum": "",
            "start": exercise.write(exercise.start),
        }
    return data


def _pack_variant(assignment: Assignment, variant: int) -> str:
    exercises = [
        task_data(task.kind, assignment.exercise(variant, number))
        for number, task in enumerate(assignment.tasks, start=1)
    ]
    return packed_text(script_json(exercises))


def student_html(assignment: Assignment) -> str:
    """Return a self-contained page on which students answer any variant of `assignment`."""
    tasks = [
        {"title": task.title, "worth": worth(assignment, number)}
        for number, task in enumerate(assignment.tasks, start=1)
    ]
    variants = [
        _pack_variant(assignment, variant) for variant in range(1, len(assignment.variants) + 1)
    ]
    data = {
        "name": assignment.name,
        "title": assignment.title,
        "tasks": tasks,
        "variants": variants,
    }
    script = join_modules("homework/browser/student_page.js")
    body = (
        f'<main class="homework"><h1>{escape(assignment.title)}</h1>\n'
        f"{_ADVICE_WITHOUT_SCRIPTS}</main>\n"
        f'<script type="application/json" id="assignment">{script_json(data)}</script>\n'
        f'<script type="module">\n{script}</script>'
    )
    css = page_css() + read_asset("homework/browser/student_page.css")
    return html_page(assignment.title, css, body)

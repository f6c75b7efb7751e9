"""This view shows a seeded exercise, with the data that the browser needs to check an answer.

drawing/quiz/types.js declares the same data.
"""

from functools import partial
from typing import Any

from cliquesched.drawing.board_json import encode_board
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.exercises.best_schedule import BestSchedule
from cliquesched.exercises.exercise import DEFAULT_LEVEL, LEVELS, Exercise
from cliquesched.exercises.sheet import KINDS, MAX_SEED_LENGTH, Sheet
from cliquesched.figures.stories.exercises.exercise_pictures import PICTURES
from cliquesched.figures.stories.instance_picture import draw_instance_picture
from cliquesched.figures.workbench_data import instance_data
from cliquesched.views.link import Link
from cliquesched.views.options import Choice, Text
from cliquesched.views.picture import Picture

_KIND_TITLES = {name: kind.title for name, kind in KINDS.items()}
_LEVEL_TITLES = {str(level): title for level, title in LEVELS.items()}
KIND = Choice("kind", "Exercise", "", _KIND_TITLES, look="buttons")
SEED = Text("seed", "Seed", "1", MAX_SEED_LENGTH, width=150, look="compact")
LEVEL = Choice("level", "Level", str(DEFAULT_LEVEL), _LEVEL_TITLES, look="buttons")
# A slide has no server to generate further tasks, so it carries this many.
TASKS_PER_SLIDE = 3


def draw_exercise(kind: str, exercise: Exercise) -> Storyboard:
    """Draw the exercise with its question. A kind without a picture shows only its instance."""
    if kind in PICTURES:
        return PICTURES[kind](exercise)
    return draw_instance_picture(exercise.instance, None)


def _schedule_task_data(exercise: BestSchedule) -> dict[str, Any]:
    """Describe the exercise that is answered by moving jobs in the workbench."""
    jobs_on_first_machine = [
        str(job) for job, machine in enumerate(exercise.answer) if machine == 0
    ]
    return {
        "task": exercise.task,
        "instance": instance_data(exercise.instance),
        "start": exercise.write(exercise.start),
        "optimum": str(exercise.best.scaled_cost),
        "hint": {"text": exercise.hint, "answer": {}, "keys": jobs_on_first_machine},
        "solution": {
            "text": exercise.solution,
            "answer": exercise.write(exercise.answer),
            "keys": [],
        },
    }


def exercise_data(kind: str, exercise: Exercise) -> dict[str, Any]:
    """Return the exercise as JSON data for the browser. They include the hint and the solution."""
    data = {"board": encode_board(draw_exercise(kind, exercise))}
    if isinstance(exercise, BestSchedule):
        data["schedule"] = _schedule_task_data(exercise)
    return data


def _slide_data(kind: str, sheet: Sheet) -> dict[str, Any]:
    """Return the data of the sheet's current task of this kind, and of the tasks after it."""
    first_number = sheet.number(kind)
    tasks = []
    for number in range(first_number, first_number + TASKS_PER_SLIDE):
        exercise = sheet.with_task(kind, number).exercise(kind)
        tasks.append(exercise_data(kind, exercise))
    return {"exercises": tasks}


def picture(link: Link) -> Picture:
    """Return the picture of the task that the link's kind, seed and level determine."""
    kind = link.get(KIND)
    seed = link.get(SEED).strip()
    level = int(link.get(LEVEL))
    sheet = Sheet(seed, level, link.given)
    board = draw_exercise(kind, sheet.exercise(kind))
    return Picture(board, offline=partial(_slide_data, kind, sheet))

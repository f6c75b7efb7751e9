"""A seeded task, as the browser shows and checks it. drawing/quiz/types.js describes the same data."""

from typing import Any

from cliquesched.drawing.board_json import board_data
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.exercises.best_schedule import BestSchedule
from cliquesched.exercises.exercise import LEVELS, USUAL_LEVEL, Exercise
from cliquesched.exercises.sheet import KINDS, LONGEST_SEED, Sheet
from cliquesched.figures.stories.exercises.exercise_pictures import PICTURES
from cliquesched.figures.stories.instance_picture import instance_picture
from cliquesched.figures.workbench_data import instance_data
from cliquesched.views.link import Link
from cliquesched.views.options import Choice, Text
from cliquesched.views.picture import Picture

KIND = Choice(
    "kind", "Exercise", "", {name: kind.title for name, kind in KINDS.items()}, look="buttons"
)
SEED = Text("seed", "Seed", "1", LONGEST_SEED, width=150, look="compact")
LEVEL = Choice(
    "level",
    "Level",
    str(USUAL_LEVEL),
    {str(one): name for one, name in LEVELS.items()},
    look="buttons",
)
TASKS_OFFLINE = 3


def exercise_board(kind: str, exercise: Exercise) -> Storyboard:
    return (
        PICTURES[kind](exercise) if kind in PICTURES else instance_picture(exercise.instance, None)
    )


def exercise_data(kind: str, exercise: Exercise) -> dict[str, Any]:
    board = board_data(exercise_board(kind, exercise))
    if not isinstance(exercise, BestSchedule):
        return {"board": board}
    on_first = [f"{job}" for job, machine in enumerate(exercise.answer) if machine == 0]
    schedule = {
        "task": exercise.task,
        "instance": instance_data(exercise.instance),
        "start": exercise.write(exercise.start),
        "optimum": str(exercise.best.whole_cost),
        "hint": {"text": exercise.hint, "answer": {}, "keys": on_first},
        "solution": {
            "text": exercise.solution,
            "answer": exercise.write(exercise.answer),
            "keys": [],
        },
    }
    return {"board": board, "schedule": schedule}


def picture(link: Link) -> Picture:
    kind, sheet = link.get(KIND), Sheet(link.get(SEED).strip(), int(link.get(LEVEL)), link.given)

    def offline() -> dict[str, Any]:
        sheets = (
            sheet.with_task(kind, sheet.number(kind) + later) for later in range(TASKS_OFFLINE)
        )
        return {"exercises": [exercise_data(kind, one.exercise(kind)) for one in sheets]}

    return Picture(exercise_board(kind, sheet.exercise(kind)), offline=offline)

"""An exercise as the browser shows and checks it. drawing/quiz/types.js describes the same data."""

from typing import Any

from cliquesched.drawing.board_json import board_data
from cliquesched.figures.stories.exercises.exercise_pictures import PICTURES
from cliquesched.figures.stories.instance_picture import instance_picture
from cliquesched.figures.workbench_data import instance_data
from cliquesched.teaching.exercises.best_schedule import BestSchedule
from cliquesched.teaching.exercises.exercise import Exercise


def exercise_data(kind: str, exercise: Exercise) -> dict[str, Any]:
    if not isinstance(exercise, BestSchedule):
        return {"board": board_data(PICTURES[kind](exercise))}
    on_first = [f"{job}" for job, machine in enumerate(exercise.answer) if machine == 0]
    schedule = {
        "task": exercise.task,
        "instance": instance_data(exercise.instance),
        "start": exercise.write(exercise.start),
        "optimum": str(exercise.best.whole_cost),
        "hint": {"text": exercise.hint, "answer": {}, "keys": on_first},
        "solution": {"text": exercise.solution, "answer": exercise.write(exercise.answer), "keys": []},
    }
    return {"board": board_data(instance_picture(exercise.instance, None)), "schedule": schedule}

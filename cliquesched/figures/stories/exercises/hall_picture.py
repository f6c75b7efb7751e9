"""This module draws the exercise "Hall set", as a bipartite graph of jobs and machines.

All jobs are in one clique, so each needs a machine to itself. The student selects jobs that
together may use fewer machines than their number, which proves that no schedule exists.
"""

from cliquesched.drawing.geometry import Area, spread
from cliquesched.drawing.questions import Option
from cliquesched.drawing.shapes import Shapes, box, line
from cliquesched.drawing.storyboard import BESIDE_CODE, Storyboard
from cliquesched.drawing.theme import clique_paints
from cliquesched.exercises.find_hall_set import FindHallSet
from cliquesched.figures.stories.exercises.choice_question import (
    build_choice_question,
    keys_of_first_correct_option,
)

HEIGHT = 310
JOBS_Y = 24
MACHINES_Y = HEIGHT - JOBS_Y
NODE_WIDTH = 62
NODE_HEIGHT = 40
FONT_SIZE = 17
LEGEND = "A line joins a job to a machine that it may use."


def draw_hall_exercise(exercise: FindHallSet) -> Storyboard:
    """Draw the jobs above the machines. Selecting a job also marks its edges and its machines."""
    instance = exercise.instance
    paint = clique_paints(instance)[0]
    # There are as many machines as jobs, so they share their columns.
    columns = spread(len(instance.jobs), 0, BESIDE_CODE)
    shapes: Shapes = {}
    for machine, x in enumerate(columns):
        area = Area.around((x, MACHINES_Y), NODE_WIDTH, NODE_HEIGHT)
        shapes[f"machine:{machine}"] = box(area, instance.machines[machine], size=FONT_SIZE)

    fields = {}
    for job, field in enumerate(exercise.fields):
        name = instance.jobs[job].id
        area = Area.around((columns[job], JOBS_Y), NODE_WIDTH, NODE_HEIGHT)
        shapes[field] = box(area, name, paint, size=FONT_SIZE, radius=NODE_HEIGHT // 2)
        edge_keys = []
        for machine in exercise.usable[job]:
            start = (columns[job], JOBS_Y + NODE_HEIGHT // 2)
            end = (columns[machine], MACHINES_Y - NODE_HEIGHT // 2)
            key = f"{field}:{machine}"
            shapes[key] = line(start, end, tip=f"{name} may use m{machine + 1}")
            edge_keys.append(key)
        machine_keys = [f"machine:{machine}" for machine in exercise.usable[job]]
        fields[field] = [Option("in", name, [field], shows=edge_keys + machine_keys)]

    prompt = "A second click takes a job back."
    hint_keys = keys_of_first_correct_option(exercise, fields)
    question = build_choice_question(exercise, prompt, fields, hint_keys)
    board = Storyboard("Find a Hall set", BESIDE_CODE, HEIGHT, legend=LEGEND)
    board.put(shapes)
    return board.frame(exercise.task).ask(question)

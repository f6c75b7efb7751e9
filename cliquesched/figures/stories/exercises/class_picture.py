"""This module draws the exercise "Name the class": an instance beside rows of choices."""

from itertools import product

from cliquesched.drawing.geometry import Area
from cliquesched.drawing.questions import Option
from cliquesched.drawing.shapes import Shapes, box, heading
from cliquesched.drawing.storyboard import BESIDE_CODE, Storyboard
from cliquesched.exercises.name_the_class import NameTheClass
from cliquesched.figures.stories.exercises.choice_question import Evidence, build_choice_question
from cliquesched.figures.stories.instance_picture import draw_instance_picture
from cliquesched.model.instance import Instance
from cliquesched.model.wording import typeset

MIN_HEIGHT = 300
TABLE_GAP = 40
TOP = 6
ROW_PITCH = 72
HEADING_HEIGHT = 22
BUTTON_WIDTH = 120
BUTTON_HEIGHT = 34
BUTTON_PITCH = 128


def _find_evidence(instance: Instance, table_shapes: Shapes) -> Evidence:
    """Return the cells of the table that show the machines, the restrictions and the objective."""
    arrays = instance.arrays
    # The table lists the jobs by clique. Its first two rows are marked for the kind of machines.
    first_jobs = arrays.clique.argsort(kind="stable")[:2].tolist()
    time_cells = []
    forbidden_cells = []
    for job, machine in product(range(arrays.n), range(arrays.m)):
        key = f"cell:{job}:{machine}"
        if not arrays.allowed[job, machine]:
            forbidden_cells.append(key)
        elif job in first_jobs:
            time_cells.append(key)
    return {
        "class-machines": time_cells,
        "class-restrictions": forbidden_cells,
        "class-objective": [key for key in table_shapes if key.startswith("weight")],
    }


def draw_class_exercise(exercise: NameTheClass) -> Storyboard:
    """Draw the table of processing times, and a row of buttons for each part of the class."""
    table = draw_instance_picture(exercise.instance, None)
    shapes = table.shapes_at()
    evidence = _find_evidence(exercise.instance, shapes)
    fields: dict[str, list[Option]] = {}
    left = table.width + TABLE_GAP
    for row, (field, values) in enumerate(exercise.fields.items()):
        name = field.removeprefix("class-")
        top = TOP + ROW_PITCH * row
        shapes[field] = heading(Area(left, top, BUTTON_WIDTH, BUTTON_HEIGHT), name.capitalize())
        fields[field] = []
        for column, value in enumerate(values):
            key = f"{field}:{value}"
            x = left + BUTTON_PITCH * column
            area = Area(x, top + HEADING_HEIGHT, BUTTON_WIDTH, BUTTON_HEIGHT)
            shapes[key] = box(area, typeset(value), size=16, radius=8)
            fields[field].append(Option(value, f"{name}: {value}", [key]))

    prompt = "Click one choice in each of the four rows."
    question = build_choice_question(exercise, prompt, fields, evidence["class-machines"], evidence)
    board = Storyboard("Name the class", BESIDE_CODE, max(MIN_HEIGHT, table.height))
    board.put(shapes)
    return board.frame(exercise.task).ask(question)

"""This module draws the exercise "n-fold step", which asks for a step that lowers the cost.

In the configuration program, each machine is a brick of the n-fold, and its configuration lists the
cliques of its jobs in order of time. The picture has a column for each machine, with its current
configuration and the alternatives. Below are the cliques' processing times and the schedule.
"""

from itertools import compress

from cliquesched.drawing.geometry import Area
from cliquesched.drawing.questions import Option
from cliquesched.drawing.shapes import Shapes, box, label
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import InstanceNames
from cliquesched.drawing.theme import clique_paints
from cliquesched.exercises.improving_step import ImprovingStep
from cliquesched.figures.stories.exercises.choice_question import (
    build_choice_question,
    keys_of_first_correct_option,
)
from cliquesched.figures.stories.gantt_scene import GanttScene
from cliquesched.figures.stories.programs.augmentation_picture import draw_configuration_chips
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.wording import listed

# The page would enlarge a narrower picture until it no longer fits into the first screen.
WIDTH = 920
HEIGHT = 372
# The names of the rows stand left of LEFT.
LEFT = 70
COLUMN_GAP = 22

# A name that ends in _Y is the centre of a row, and one that ends in _TOP is its upper edge.
BRICK_NAME_Y = 12
ALLOWED_CLIQUES_Y = 34
CURRENT_TOP = 52
ALTERNATIVES_TOP = 101
ALTERNATIVE_PITCH = 43
CONFIGURATION_HEIGHT = 30
BUTTON_MARGIN = 4
TIMES_TOP = 230
TIMES_HEIGHT = 26
GANTT_TOP = 266

LEGEND = (
    "A configuration lists the slots in order of time. "
    "Each clique's shortest jobs take its earliest slots."
)


def _draw_row_names() -> Shapes:
    centres = {
        "allows": ALLOWED_CLIQUES_Y,
        "now": CURRENT_TOP + CONFIGURATION_HEIGHT // 2,
        "instead": ALTERNATIVES_TOP + CONFIGURATION_HEIGHT // 2,
        "lengths": TIMES_TOP + TIMES_HEIGHT // 2,
    }
    return {name: label((0, y), name, anchor="start") for name, y in centres.items()}


def _draw_times(instance: Instance) -> Shapes:
    """Draw a box for each clique, with the processing times of its jobs in increasing order."""
    arrays = instance.arrays
    paints = clique_paints(instance)
    width = (WIDTH - LEFT) / arrays.b - COLUMN_GAP
    shapes: Shapes = {}
    for clique, jobs in enumerate(arrays.members):
        times = ", ".join(
            format_number(arrays.real_time(time)) for time in sorted(arrays.shortest[jobs])
        )
        area = Area(LEFT + clique * (WIDTH - LEFT) / arrays.b, TIMES_TOP, width, TIMES_HEIGHT)
        text = f"{instance.clique_names[clique]}: {times}"
        shapes[f"lengths:{clique}"] = box(area, text, paints[clique])
    return shapes


def _draw_brick(
    exercise: ImprovingStep, names: InstanceNames, machine: int, field: str
) -> tuple[Shapes, list[Option]]:
    """Return the shapes of a machine's column, and an option for each alternative in it."""
    instance = exercise.instance
    name = f"m{machine + 1}"
    pitch = (WIDTH - LEFT) / len(instance.machines)
    current = Area(LEFT + machine * pitch, CURRENT_TOP, pitch - COLUMN_GAP, CONFIGURATION_HEIGHT)
    x, _ = current.centre
    is_allowed = instance.arrays.clique_allowed[:, machine]
    allowed = listed(compress(instance.clique_names, is_allowed)) or "no clique"
    shapes: Shapes = {
        field: label((x, BRICK_NAME_Y), f"brick {name}", styles=[Style.BOLD], unread=True),
        f"{field}:allows": label((x, ALLOWED_CLIQUES_Y), allowed, tip=f"{name} allows {allowed}"),
    }
    shapes |= draw_configuration_chips(
        exercise.bricks, names, f"{field}:now", exercise.point[machine], current, f"{name} has"
    )

    options = []
    for row, (value, configuration) in enumerate(exercise.fields[field].items()):
        key = f"{field}:{value}"
        area = current._replace(y=ALTERNATIVES_TOP + ALTERNATIVE_PITCH * row)
        shapes[key] = box(area.grown(BUTTON_MARGIN), radius=7, styles=[Style.OUTLINE], layer=4)
        shapes |= draw_configuration_chips(
            exercise.bricks, names, key, configuration, area, f"{name} could get"
        )
        options.append(Option(value, exercise.describe_change(machine, configuration), [key]))
    return shapes, options


def draw_step_exercise(exercise: ImprovingStep) -> Storyboard:
    """Draw the current solution, with a button for each other configuration on offer."""
    instance = exercise.instance
    names = InstanceNames(instance)
    board = Storyboard("An n-fold step", WIDTH, HEIGHT, legend=LEGEND)
    board.put(_draw_row_names() | _draw_times(instance))
    fields = {}
    for machine, field in enumerate(exercise.fields):
        shapes, options = _draw_brick(exercise, names, machine, field)
        board.put(shapes)
        fields[field] = options

    schedule = exercise.bricks.to_schedule(exercise.point)
    gantt_area = Area(0, GANTT_TOP, WIDTH, HEIGHT - GANTT_TOP)
    gantt = GanttScene(instance, names, gantt_area, int(schedule.end.max()))
    board.put(gantt.axes() | gantt.schedule(schedule))

    prompt = "A second click keeps a machine as it is."
    hint_keys = keys_of_first_correct_option(exercise, fields)
    question = build_choice_question(exercise, prompt, fields, hint_keys)
    return board.frame(exercise.task).ask(question)

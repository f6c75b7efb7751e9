"""This module draws the exercise "Next states", which is about one level of Algorithm 4.

A state lists the processing times on each machine. From left to right, the picture shows the times
of the second clique V2, the states that were kept after the first clique V1, and the candidates for
the states after V2.
"""

from collections.abc import Sequence
from dataclasses import replace

from cliquesched.drawing.geometry import Area, spread
from cliquesched.drawing.questions import Option
from cliquesched.drawing.shapes import Shapes, box, heading, label, line
from cliquesched.drawing.storyboard import BESIDE_CODE, Storyboard
from cliquesched.drawing.styles import Style
from cliquesched.drawing.theme import clique_paints
from cliquesched.exercises.next_states import NextStates
from cliquesched.exercises.states import Sizes, state_in_words, state_notation, state_text
from cliquesched.figures.stories.exercises.choice_question import build_choice_question
from cliquesched.model.instance import Instance

HEIGHT = 320
# Only the left edge and the width of a column matter.
TIMES_COLUMN = Area(0, 0, 230, 0)
KEPT_COLUMN = Area(270, 0, 190, 0)
CANDIDATES_COLUMN = Area(590, 0, 215, 0)
HEADING_HEIGHT = 26
STATE_HEIGHT = 32
STATE_FONT_SIZE = 16
MAX_KEPT_PITCH = 90
MAX_CANDIDATE_PITCH = 56
ARROW_CLEARANCE = 2

# These lay out the table of processing times.
MACHINE_NAMES_Y = 150
TABLE_LEFT = 40
TABLE_TOP = 164.0
CELL_WIDTH = 52
CELL_HEIGHT = 30
COLUMN_PITCH = 54
ROW_PITCH = 34

SECOND_CLIQUE = 1


def _draw_times(instance: Instance) -> Shapes:
    """Draw the processing times of the second clique's jobs on every machine."""
    arrays = instance.arrays
    paint = clique_paints(instance)[SECOND_CLIQUE]
    shapes: Shapes = {}
    for machine, name in enumerate(instance.machines):
        x = TABLE_LEFT + COLUMN_PITCH * machine + CELL_WIDTH // 2
        shapes[name] = label((x, MACHINE_NAMES_Y), name, unread=True)
    for row, job in enumerate(arrays.members[SECOND_CLIQUE].tolist()):
        y = TABLE_TOP + ROW_PITCH * row
        job_name = instance.jobs[job].id
        shapes[f"job:{job}"] = label((0, y + CELL_HEIGHT / 2), job_name, anchor="start")
        for machine, name in enumerate(instance.machines):
            time = str(arrays.real_time(arrays.times[job, machine]))
            cell = Area(TABLE_LEFT + COLUMN_PITCH * machine, y, CELL_WIDTH, CELL_HEIGHT)
            shapes[f"time:{job}:{machine}"] = box(cell, time, paint, tip=f"{time} on {name}")
    return shapes


def _place_states(column: Area, count: int, max_pitch: float) -> list[Area]:
    centres = spread(count, HEADING_HEIGHT, HEIGHT, max_pitch)
    return [Area(column.x, y - STATE_HEIGHT / 2, column.width, STATE_HEIGHT) for y in centres]


def _draw_arrows(
    exercise: NextStates, field: str, state: Sizes, area: Area, kept_areas: Sequence[Area]
) -> Shapes:
    """Draw an arrow to a candidate from each kept state that can make it."""
    description = state_in_words(exercise.instance, state)
    end = (area.x - ARROW_CLEARANCE, area.centre[1])
    arrows: Shapes = {}
    for index in exercise.parents_of_state.get(state, ()):
        start = (kept_areas[index].right, kept_areas[index].centre[1])
        tip = f"{state_in_words(exercise.instance, exercise.parents[index])} makes {description}"
        arrows[f"{field}:{index}"] = line(start, end, arrow=True, tip=tip)
    return arrows


def draw_states_exercise(exercise: NextStates) -> Storyboard:
    """Draw the three columns. The arrows would reveal the answer, so only feedback shows them."""
    instance = exercise.instance
    columns = {
        "V2's jobs take": TIMES_COLUMN,
        "Kept after V1": KEPT_COLUMN,
        "After V2?": CANDIDATES_COLUMN,
    }
    shapes: Shapes = {title: heading(area, title) for title, area in columns.items()}
    shapes |= _draw_times(instance)

    kept_areas = _place_states(KEPT_COLUMN, len(exercise.parents), MAX_KEPT_PITCH)
    for index, (state, area) in enumerate(zip(exercise.parents, kept_areas, strict=True)):
        text = state_text(instance, state)
        description = state_in_words(instance, state)
        shapes[f"kept:{index}"] = box(
            area, text, size=STATE_FONT_SIZE, styles=[Style.BAND], tip=description
        )

    candidate_areas = _place_states(CANDIDATES_COLUMN, len(exercise.states), MAX_CANDIDATE_PITCH)
    fields = {}
    evidence = {}
    all_arrows: Shapes = {}
    for field, state, area in zip(exercise.fields, exercise.states, candidate_areas, strict=True):
        text = state_text(instance, state)
        description = state_in_words(instance, state)
        shapes[field] = box(area, text, size=STATE_FONT_SIZE, radius=8, tip=description)
        fields[field] = [Option("made", description, [field])]
        arrows = _draw_arrows(exercise, field, state, area, kept_areas)
        evidence[field] = list(arrows)
        all_arrows |= arrows

    first_correct_field = next(iter(exercise.write(exercise.answer)))
    hint_keys = [first_correct_field, *evidence[first_correct_field]]
    prompt = "A second click takes a state back."
    question = build_choice_question(exercise, prompt, fields, hint_keys, evidence)
    legend = state_notation(instance, exercise.parents[0])
    board = Storyboard("Algorithm 4: the next states", BESIDE_CODE, HEIGHT, legend=legend)
    board.put(shapes)
    return board.frame(exercise.task).ask(replace(question, on_demand=all_arrows))

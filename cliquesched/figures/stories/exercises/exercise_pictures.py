"""This module finds the picture of each kind of exercise.

Each picture is a storyboard with one frame, whose caption is the task and which carries the
question. No picture reveals its answer. The three that reuse the picture of an algorithm or of a
gadget are drawn here.
"""

from collections.abc import Callable
from dataclasses import replace

from cliquesched.algorithms.paper.layer_matching import Matched
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.questions import Option, Question
from cliquesched.drawing.shapes import box
from cliquesched.drawing.storyboard import WIDE, Storyboard, Switch
from cliquesched.exercises.next_matching import NextMatching
from cliquesched.exercises.next_path import NextPath
from cliquesched.exercises.read_the_gadget import ReadTheGadget
from cliquesched.figures.stories.exercises.choice_question import build_choice_question
from cliquesched.figures.stories.exercises.class_picture import draw_class_exercise
from cliquesched.figures.stories.exercises.hall_picture import draw_hall_exercise
from cliquesched.figures.stories.exercises.predictions import build_matching_question
from cliquesched.figures.stories.exercises.states_picture import draw_states_exercise
from cliquesched.figures.stories.exercises.step_picture import draw_step_exercise
from cliquesched.figures.stories.flows.flow_story import FlowStory
from cliquesched.figures.stories.gadgets.ring_picture import JOBS_LEGEND, RingPicture
from cliquesched.figures.stories.layers.layer_story import draw_grid_and_graph

MIN_NETWORK_HEIGHT = 300
NETWORK_LEGEND = (
    "An arc has capacity 1, and cost 0 unless it shows one: position ℓ costs ℓ × the time. "
    "One that carries flow is thicker than its neighbours."
)
# The buttons "true" and "false" stand this far above and below the variable in each ring.
BUTTON_OFFSET = 33
BUTTON_WIDTH = 62
BUTTON_HEIGHT = 28


def _replace_solution_text(question: Question, text: str) -> Question:
    return replace(question, solution=question.solution._replace(text=text))


def draw_matching_exercise(exercise: NextMatching) -> Storyboard:
    """Draw Algorithm 1's grid and graph, and ask for the next perfect matching."""
    matched = Matched(exercise.graph.machine, exercise.answer)
    question = build_matching_question(exercise.instance, exercise.graph.edges, matched)
    board = draw_grid_and_graph(exercise.instance, [exercise.dealt, exercise.graph])
    return board.frame(exercise.task).ask(_replace_solution_text(question, exercise.solution))


def draw_path_exercise(exercise: NextPath) -> Storyboard:
    """Draw a flow network with part of its flow, and ask for the next augmenting path."""
    # The story sets the height of the board.
    board = Storyboard("The next augmenting path", WIDE, 0)
    story = FlowStory(
        exercise.instance,
        board,
        exercise.graph,
        exercise.done,
        focus=None,
        cost_unit=1,
        min_height=MIN_NETWORK_HEIGHT,
    )
    story.draw_network(exercise.flow)
    story.draw_gantt(exercise.flow)
    board.picks = {}
    board.switches["unused"] = Switch("Unused arcs", True)
    board.legend = NETWORK_LEGEND
    question = story.questions.question(exercise.flow, exercise.best)
    return board.frame(exercise.task).ask(_replace_solution_text(question, exercise.solution))


def _hide_jobs_on_rings(board: Storyboard, exercise: ReadTheGadget) -> None:
    """Erase the jobs on the ring machines, both in the rings and in their Gantt chart."""
    ring_machines = {place.machine for place in exercise.gadget.skeleton.places()}
    for job, machine in enumerate(exercise.schedule.machine_of.tolist()):
        if machine in ring_machines:
            board.erase([f"job:{job}", f"gantt0:job:{job}"])


def draw_gadget_exercise(exercise: ReadTheGadget) -> Storyboard:
    """Draw a schedule of a gadget, and ask for the value of each variable."""
    picture = RingPicture(exercise.gadget, None, "Read the gadget")
    picture.draw(exercise.schedule, None)
    board = picture.board
    board.picks = {}
    board.legend = JOBS_LEGEND
    if exercise.hides_rings:
        _hide_jobs_on_rings(board, exercise)

    fields: dict[str, list[Option]] = {}
    evidence = {}
    for variable, (field, values) in enumerate(exercise.fields.items()):
        name = exercise.gadget.formula.variables[variable]
        x, y = picture.layout.variable_centres[variable]
        fields[field] = []
        for value, offset in zip(values, (-BUTTON_OFFSET, BUTTON_OFFSET), strict=True):
            key = f"{field}:{value}"
            statement = f"{name} is {value}"
            area = Area.around((x, y + offset), BUTTON_WIDTH, BUTTON_HEIGHT)
            board.put({key: box(area, value, size=15, radius=8, layer=3, tip=statement)})
            fields[field].append(Option(value, statement, [key]))
        evidence[field] = [f"job:{exercise.find_revealing_job(variable)}"]

    prompt = "Click true or false in each ring."
    hint_keys = next(iter(evidence.values()))
    question = build_choice_question(exercise, prompt, fields, hint_keys, evidence)
    return board.frame(exercise.task).ask(question)


# The exercise that asks for the best schedule is missing, since it is answered in the workbench.
PICTURES: dict[str, Callable[..., Storyboard]] = {
    "matching": draw_matching_exercise,
    "path": draw_path_exercise,
    "class": draw_class_exercise,
    "gadget": draw_gadget_exercise,
    "states": draw_states_exercise,
    "step": draw_step_exercise,
    "hall": draw_hall_exercise,
}

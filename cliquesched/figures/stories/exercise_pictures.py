"""The still pictures that exercises are worked on. None of them gives an answer away."""

from collections.abc import Sequence
from itertools import pairwise

from cliquesched.algorithms.paper.flows import Augmented, Node
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Details, Pick, box, styles_where
from cliquesched.drawing.storyboard import WIDE, Storyboard, Switch
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import InstanceNames
from cliquesched.figures.stories.flow_layout import key_of
from cliquesched.figures.stories.flow_story import FlowStory
from cliquesched.figures.stories.gadget_picture import GadgetPicture
from cliquesched.figures.stories.gantt_scene import GanttScene
from cliquesched.figures.stories.layer_story import layer_question
from cliquesched.model.checker import clashing_jobs
from cliquesched.model.numbers import shown
from cliquesched.teaching.exercises.best_schedule import BestSchedule
from cliquesched.teaching.exercises.next_matching import NextMatching
from cliquesched.teaching.exercises.next_path import NextPath
from cliquesched.teaching.exercises.read_the_gadget import ReadTheGadget


def movable_gantt(exercise: BestSchedule, machines: Sequence[int], held: int | None) -> Storyboard:
    """A job can be picked, or dropped on another job or on a machine."""
    instance, schedule = exercise.instance, exercise.schedule(machines)
    legend = "Each machine runs its jobs shortest first. A red outline marks a clash."
    board, clashing = Storyboard("Your schedule", 645, 190, legend=legend), clashing_jobs(schedule)
    scene = GanttScene(instance, InstanceNames(instance), Area(0, 6, 645, 180), max(28, int(schedule.end.max())))

    def decorate(job: int) -> Details:
        styles = styles_where(lit=job == held, clash=job != held and job in clashing)
        return {"pick": Pick("job", job), "draggable": True, "styles": styles}

    board.put(scene.axes() | scene.schedule(schedule, decorate))
    for machine in scene.top:
        lane = box(scene.lane(machine).inset(0, 1, 0, 1), styles=[Style.GHOST], layer=0, pick=Pick("machine", machine))
        board.put({f"lane:{machine}": lane})
    if held is None:
        caption = "Drag a job to a free spot to move it, or onto another job to swap them."
    else:
        caption = f"Now click a free spot to move {instance.jobs[held].id}, or another job to swap with."
    return board.frame(caption, facts={"Cost": shown(schedule.cost), "Jobs in a clash": str(len(clashing))})


def matching_picture(exercise: NextMatching, cliques: Sequence[int | None]) -> Storyboard:
    return layer_question(exercise.instance, exercise.steps[: exercise.step + 1], cliques)


def path_picture(exercise: NextPath, nodes: Sequence[Node]) -> Storyboard:
    """A node can be picked by its key."""
    board = Storyboard("The next augmenting path", WIDE, 0)
    story = FlowStory(exercise.instance, board, exercise.graph, exercise.done, None, str, least_height=300)
    walked = [((a, b), True) if exercise.graph.has_edge(a, b) else ((b, a), False) for a, b in pairwise(nodes)]

    def clickable(node: Node) -> Details:
        return {"pick": Pick("node", key_of(node)), "styles": styles_where(lit=node in nodes)}

    board.put(story.network.shapes(exercise.flow, Augmented(tuple(walked), 0), clickable=clickable))
    story.draw_gantt(exercise.flow)
    board.picks, board.switches["unused"] = {}, Switch("Unused arcs", True)
    board.legend = (
        "An arc has capacity 1, and cost 0 unless it shows one: position ℓ costs ℓ × the time. "
        "Click the nodes of your path in turn."
    )
    return board.frame()


def gadget_question(exercise: ReadTheGadget) -> Storyboard:
    picture = GadgetPicture(exercise.gadget, None, "Read the gadget")
    picture.draw(exercise.schedule, None)
    return picture.board.frame()

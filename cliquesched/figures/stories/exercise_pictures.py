"""The still pictures that exercises are worked on. None of them gives an answer away."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from cliquesched.algorithms.paper.flows import Augmented, Node
from cliquesched.drawing.storyboard import Area, Storyboard, box
from cliquesched.figures.stories import flow_story
from cliquesched.figures.stories.flow_layout import key_of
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
    """Picks are `job:N` and `machine:N`; a drag gives both ends, joined by `>`."""
    instance, schedule = exercise.instance, exercise.schedule(machines)
    legend = "Each machine runs its jobs shortest first. A red outline marks a clash."
    board, clashing = Storyboard("Your schedule", 680, 190, legend=legend), clashing_jobs(schedule)
    scene = GanttScene(instance, Area(0, 6, 680, 180), max(28, int(schedule.end.max())))

    def decorate(job: int) -> dict[str, Any]:
        return {"pick": f"job:{job}", "drag": True, "cls": "lit" if job == held else "clash" * (job in clashing)}

    board.put(scene.axes() | scene.schedule(schedule, decorate))
    board.put(
        {f"lane:{i}": box(scene.lane(i).inset(0, 1, 0, 1), cls="ghost", z=0, pick=f"machine:{i}") for i in scene.top}
    )
    if held is None:
        caption = "Drag a job to a free spot to move it, or onto another job to swap them."
    else:
        caption = f"Now click a free spot to move {instance.jobs[held].id}, or another job to swap with."
    return board.frame(caption, facts={"Cost": shown(schedule.cost), "Jobs in a clash": str(len(clashing))})


def matching_picture(exercise: NextMatching, cliques: Sequence[int | None]) -> Storyboard:
    return layer_question(exercise.instance, exercise.steps[: exercise.step + 1], cliques)


def path_picture(exercise: NextPath, nodes: Sequence[Node]) -> Storyboard:
    """A node's pick is its key."""
    board = Storyboard("The next augmenting path", flow_story.WIDTH, 0)
    story = flow_story.FlowStory(exercise.instance, board, exercise.graph, exercise.done, None, str, least_height=300)
    walked = [((a, b), True) if exercise.graph.has_edge(a, b) else ((b, a), False) for a, b in pairwise(nodes)]
    story.draw_network(
        exercise.flow,
        Augmented(tuple(walked), 0),
        clickable=lambda node: {"pick": key_of(node), "cls": "lit" * (node in nodes)},
    )
    story.draw_gantt(exercise.flow)
    board.picks, board.legend = (
        {},
        "An arc reads flow/(capacity, cost), and position ℓ costs ℓ × the time. Click the nodes of your path in turn.",
    )
    return board.frame()


def gadget_question(exercise: ReadTheGadget) -> Storyboard:
    picture = GadgetPicture(exercise.gadget, None, "Read the gadget")
    picture.draw(exercise.schedule, None)
    return picture.board.frame()

"""The still pictures that exercises are worked on. None of them gives an answer away."""

from collections.abc import Sequence
from itertools import pairwise

from cliquesched.algorithms.paper.flows import Augmented, Node
from cliquesched.drawing.shapes import Details, Pick, styles_where
from cliquesched.drawing.storyboard import WIDE, Storyboard, Switch
from cliquesched.figures.stories.flow_layout import key_of
from cliquesched.figures.stories.flow_story import FlowStory
from cliquesched.figures.stories.layer_story import layer_question
from cliquesched.figures.stories.ring_picture import RingPicture
from cliquesched.teaching.exercises.next_matching import NextMatching
from cliquesched.teaching.exercises.next_path import NextPath
from cliquesched.teaching.exercises.read_the_gadget import ReadTheGadget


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
    picture = RingPicture(exercise.gadget, None, "Read the gadget")
    picture.draw(exercise.schedule, None)
    return picture.board.frame()

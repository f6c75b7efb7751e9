"""Show the paper's method for two cliques and two processing times, for one guess.

The method (`algorithms/paper/two_cliques.py`) guesses the number n₁ of jobs that take the shorter
time. It places that many by Algorithm 2's flow, and then fills in the other jobs, which it counts
as slow. The story plays the flow and the filling in for the guess that the user chose. A chart
below the Gantt chart shows the cost of every guess.
"""

from collections.abc import Sequence
from math import ceil

from cliquesched.algorithms.paper.flows import SOURCE, Augmented, Built, read_assignment
from cliquesched.algorithms.paper.two_cliques import FilledIn, Guessed
from cliquesched.algorithms.paper.unit_flow import INLET
from cliquesched.drawing.geometry import Area, Point, spread
from cliquesched.drawing.shapes import (
    Box,
    Details,
    Pick,
    Shapes,
    box,
    heading,
    label,
    line,
    styles_where,
)
from cliquesched.drawing.storyboard import WIDE, Storyboard
from cliquesched.drawing.styles import Style
from cliquesched.drawing.theme import BLUE, GREEN, GREY, Paint
from cliquesched.drawing.typesetting import mark_formula, mark_formulas
from cliquesched.figures.stories.flows.flow_story import FlowStory
from cliquesched.figures.stories.story import Choices
from cliquesched.model.arrays import Array
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.result import Result, steps_of_kind
from cliquesched.model.schedule import assignment_cost
from cliquesched.model.wording import counted

GUESS = mark_formula("n_1")
CODE = (
    f"For each guess {GUESS} of the number of fast jobs:",
    mark_formulas("  Build Algorithm 2's network on the fast arcs, with $c = n_1$."),
    "  Find a cheapest path: 1 for a fresh machine, 2 for a second job.",
    f"  Push one unit along it, until {GUESS} are routed.",
    "  Fill in the rest, so that the fewest machines get two slow jobs.",
    "Keep the cheapest guess.",
)
# These are line numbers in CODE, counted from 1.
BUILD_LINE = 2
FIND_LINE = 3
PUSH_LINE = 4
FILL_LINE = 5
KEEP_LINE = 6

# The Gantt chart is kept low, to leave room for the chart of the guesses.
MAX_GANTT_HEIGHT = 250
CHART_GAP = 10
CHART_HEIGHT = 190
COST_AXIS_WIDTH = 48
CHART_HEADING_HEIGHT = 36
# The room below the plot holds the ticks and a note.
CHART_FOOTER_HEIGHT = 46
MAX_TICKS = 7
# The chosen guess and the best guess have large dots. The others shrink if there are many.
LARGE_DOT_DIAMETER = 16
MIN_DOT_DIAMETER = 4
MAX_DOT_DIAMETER = 12


def draw_two_cliques_story(run: Result, choices: Choices) -> Storyboard:
    """Return the frames for the guess `choices.guess`, which is by default the best one."""
    instance = run.schedule.instance
    guessed, built = run.steps[:2]
    assert isinstance(guessed, Guessed)
    assert isinstance(built, Built)
    guess = guessed.best if choices.guess is None else choices.guess
    # The flow of a guess consists of the first paths of the one maximum flow.
    paths = steps_of_kind(run.steps, Augmented)[:guess]
    filled_in = next(step for step in steps_of_kind(run.steps, FilledIn) if step.guess == guess)

    parts = {"gantt": "^gantt", "guesses": "^guess", "network": ""}
    board = Storyboard("Two cliques, two times", WIDE, 0, CODE, parts=parts)
    times = instance.arrays.distinct_times
    story = FlowStory(
        instance,
        board,
        built.graph,
        paths,
        choices.focus,
        cost_unit=1,
        # With two cliques, a machine has at most two jobs.
        horizon=2 * int(times[-1]),
        max_gantt_height=MAX_GANTT_HEIGHT,
    )
    story.network.capacity_overrides[SOURCE, INLET] = guess
    gantt_area = story.gantt_area
    chart_area = gantt_area._replace(y=gantt_area.bottom + CHART_GAP, height=CHART_HEIGHT)
    board.height = max(board.height, chart_area.bottom)
    board.put(_GuessChart(instance, guessed, guess, chart_area).draw())

    fast_time = format_number(instance.arrays.real_time(times[0]))
    caption = (
        f"Guess that {counted(guess, 'job')} can take the fast time {fast_time}: "
        f"the network has only the fast arcs, and the arc from {mark_formula('s')} lets {guess} "
        "through."
    )
    story.show_flow(0, caption, BUILD_LINE)
    story.show_paths(FIND_LINE, PUSH_LINE)
    machine_of = _show_filling_in(story, filled_in.placements)
    story.draw_gantt(story.flows[-1], extra_placements=filled_in.placements)
    facts = story.facts(guess) | {"Cost": _cost_text(instance, guessed.costs[guess])}
    return board.frame(_describe_outcome(instance, guessed, guess, machine_of), KEEP_LINE, facts)


def _cost_text(instance: Instance, cost: int) -> str:
    return format_number(instance.arrays.real_cost(cost))


def _show_filling_in(story: FlowStory, placements: Sequence[tuple[int, int]]) -> Array:
    """Add a frame for each (job, machine) placed after the flow. Return every job's machine."""
    instance = story.instance
    flow = story.flows[-1]
    machine_of = read_assignment(flow, instance.arrays.n)
    is_routed = machine_of >= 0
    for count, (job, machine) in enumerate(placements, start=1):
        occupants = (machine_of == machine).nonzero()[0].tolist()
        if not occupants:
            reason = "which is still empty"
        elif is_routed[occupants[0]]:
            other = instance.jobs[occupants[0]].id
            reason = f"behind the fast {other}, since there are too few empty machines"
        else:
            other = instance.jobs[occupants[0]].id
            reason = f"beside {other}, since no fast job is left for it to follow"
        machine_of[job] = machine
        story.draw_gantt(flow, [job], placements[:count])
        name = instance.jobs[job].id
        caption = f"Fill in: {name} goes to {instance.machines[machine]}, {reason}."
        story.board.frame(caption, FILL_LINE, story.facts(len(story.paths)))
    return machine_of


def _describe_outcome(instance: Instance, guessed: Guessed, guess: int, machine_of: Array) -> str:
    """Compare the cost of a guess with the true cost of its schedule, and with the best guess."""
    cost = _cost_text(instance, guessed.costs[guess])
    true_cost = _cost_text(instance, assignment_cost(instance.arrays, machine_of))
    best_cost = _cost_text(instance, min(guessed.costs))
    opening = f"The guess {GUESS} = {guess} costs {cost}"
    if true_cost != cost:
        opening += f" ({true_cost} in fact, as some filled-in jobs happen to be fast)"
    if cost == best_cost:
        return f"{opening}; no guess costs less, so it is optimal."
    return f"{opening}; the best guess, {GUESS} = {guessed.best}, costs {best_cost}."


class _GuessChart:
    """This line chart has a dot for the cost of each guess. A click on a dot chooses the guess."""

    def __init__(self, instance: Instance, guessed: Guessed, chosen: int, area: Area) -> None:
        self.instance = instance
        self.costs = guessed.costs
        self.best = guessed.best
        self.chosen = chosen
        self.area = area
        self.plot = area.inset(
            left=COST_AXIS_WIDTH, top=CHART_HEADING_HEIGHT, right=10, bottom=CHART_FOOTER_HEIGHT
        )
        xs = spread(len(self.costs), self.plot.x, self.plot.right)
        self.points = [(x, self._y(cost)) for x, cost in zip(xs, self.costs, strict=True)]

    def _y(self, cost: int) -> float:
        lowest = min(self.costs)
        cost_range = max(self.costs) - lowest or 1
        return self.plot.bottom - self.plot.height * ((cost - lowest) / cost_range)

    def draw(self) -> Shapes:
        shapes = self._draw_axes()
        shapes["guesses"] = heading(self.area, "Cost against the guess n₁", pinned=True)
        shapes["guesses:line"] = line(*self.points, pinned=True, unread=True)
        for guess, point in enumerate(self.points):
            shapes[f"guess:{guess}"] = self._draw_dot(guess, point)
        return shapes

    def _draw_axes(self) -> Shapes:
        """Mark the lowest and the highest cost, and number some of the guesses."""
        plot = self.plot
        soft: Details = {"styles": [Style.SOFT], "pinned": True, "unread": True}
        shapes: Shapes = {}
        for cost in {min(self.costs), max(self.costs)}:
            y = self._y(cost)
            shapes[f"guesses:grid:{cost}"] = line(
                (plot.x, y), (plot.right, y), styles=[Style.GRID], layer=0, pinned=True, unread=True
            )
            text = _cost_text(self.instance, cost)
            shapes[f"guesses:cost:{cost}"] = label(
                (plot.x - 4, y), text, anchor="end", room=COST_AXIS_WIDTH - 4, **soft
            )
        for guess in range(0, len(self.costs), ceil(len(self.costs) / MAX_TICKS)):
            x = self.points[guess][0]
            shapes[f"guesses:tick:{guess}"] = label((x, plot.bottom + 19), str(guess), **soft)
        note_point = (self.area.centre[0], plot.bottom + 37)
        shapes["guesses:note"] = label(note_point, "the lowest is best; click a guess", **soft)
        return shapes

    def _draw_dot(self, guess: int, point: Point) -> Box:
        # If the chosen guess is the best one, it is green.
        fills = {self.chosen: BLUE, self.best: GREEN}
        is_prominent = guess in fills
        pitch = self.plot.width / len(self.costs)
        usual_diameter = min(MAX_DOT_DIAMETER, max(MIN_DOT_DIAMETER, pitch))
        diameter = LARGE_DOT_DIAMETER if is_prominent else usual_diameter
        return box(
            Area.around(point, diameter, diameter),
            paint=Paint(fills.get(guess, GREY)),
            radius=LARGE_DOT_DIAMETER // 2,
            tip=f"{GUESS} = {guess} costs {_cost_text(self.instance, self.costs[guess])}",
            pick=Pick("guess", guess),
            is_set=guess == self.chosen,
            styles=styles_where(lit=guess == self.chosen),
            layer=3 if is_prominent else 2,
            pinned=True,
        )

"""The two-cliques method for one guess n1: the cost of all guesses, that guess's flow, and the filling in."""

from cliquesched.algorithms.paper.flows import SOURCE, Augmented, Built, machines_in
from cliquesched.algorithms.paper.two_cliques import FilledIn, Guessed
from cliquesched.algorithms.paper.unit_flow import INLET
from cliquesched.drawing.geometry import Area, spread
from cliquesched.drawing.shapes import (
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
from cliquesched.drawing.typesetting import math, with_math
from cliquesched.figures.stories.flows.flow_story import FlowStory
from cliquesched.figures.stories.story import Choices
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Result
from cliquesched.model.schedule import assignment_cost
from cliquesched.model.wording import counted

GUESS = math("n_1")
CODE = (
    f"For each guess {GUESS} of the number of fast jobs:",
    with_math("  Build Algorithm 2's network on the fast arcs, with $c = n_1$."),
    "  Find a cheapest path: 1 for a fresh machine, 2 for a second job.",
    f"  Push one unit along it, until {GUESS} are routed.",
    "  Fill in the rest, so that the fewest machines get two slow jobs.",
    "Keep the cheapest guess.",
)
MAX_TICKS = 7


def _guess_chart(instance: Instance, guessed: Guessed, chosen: int, area: Area) -> Shapes:
    costs, real = guessed.costs, instance.arrays.real_cost
    plot = area.inset(left=48, top=36, right=10, bottom=46)
    low, high = min(costs), max(costs)
    heights = [plot.bottom - plot.height * ((cost - low) / (high - low or 1)) for cost in costs]
    points = list(zip(spread(len(costs), plot.x, plot.right), heights, strict=True))
    soft: Details = {"styles": [Style.SOFT], "pinned": True, "unread": True}
    shapes: Shapes = {"guesses": heading(area, "Cost against the guess n₁", pinned=True)}
    shapes["guesses:line"] = line(*points, pinned=True, unread=True)
    for cost in {low, high}:
        y = heights[costs.index(cost)]
        shapes[f"guesses:grid:{cost}"] = line(
            (plot.x, y), (plot.right, y), styles=[Style.GRID], layer=0, pinned=True, unread=True
        )
        shapes[f"guesses:cost:{cost}"] = label(
            (plot.x - 4, y), shown(real(cost)), anchor="end", room=44, **soft
        )
    fills = {chosen: BLUE, guessed.best: GREEN}
    for guess, point in enumerate(points):
        size = 16 if guess in fills else min(12, max(4, plot.width / len(costs)))
        shapes[f"guess:{guess}"] = box(
            Area.around(point, size, size),
            paint=Paint(fills.get(guess, GREY)),
            radius=8,
            tip=f"{GUESS} = {guess} costs {shown(real(costs[guess]))}",
            pick=Pick("guess", guess),
            is_set=guess == chosen,
            styles=styles_where(lit=guess == chosen),
            layer=3 if guess in fills else 2,
            pinned=True,
        )
        if guess % -(-len(costs) // MAX_TICKS) == 0:
            shapes[f"guesses:tick:{guess}"] = label(
                (point[0], plot.bottom + 19), str(guess), **soft
            )
    shapes["guesses:note"] = label(
        (area.centre[0], plot.bottom + 37), "the lowest is best; click a guess", **soft
    )
    return shapes


def two_cliques_story(run: Result, choices: Choices) -> Storyboard:
    instance, steps, focus = run.schedule.instance, run.steps, choices.focus
    guessed, built, arrays = steps[0], steps[1], instance.arrays
    assert isinstance(guessed, Guessed)
    assert isinstance(built, Built)
    guess = guessed.best if choices.guess is None else choices.guess
    paths = [step for step in steps if isinstance(step, Augmented)][:guess]
    rest = next(
        step.placements for step in steps if isinstance(step, FilledIn) and step.guess == guess
    )
    board = Storyboard("Two cliques, two times", WIDE, 0, CODE)
    board.parts = {"gantt": "^gantt", "guesses": "^guess", "network": ""}
    story = FlowStory(
        instance,
        board,
        built.graph,
        paths,
        focus,
        1,
        horizon=2 * int(arrays.distinct_times[-1]),
        tallest_gantt=250,
    )
    story.network.capacity[SOURCE, INLET] = guess
    chart = story.gantt_area._replace(y=story.gantt_area.bottom + 10, height=190)
    board.height = max(board.height, chart.bottom)
    board.put(_guess_chart(instance, guessed, guess, chart))
    fast = shown(arrays.real_time(arrays.distinct_times[0]))
    opening = f"Guess that {counted(guess, 'job')} can take the fast time {fast}"
    story.show(
        0,
        f"{opening}: the network has only the fast arcs, and the arc from {math('s')} lets {guess} through.",
        2,
    )
    story.play_paths(find_line=3, push_line=4)
    machine_of = machines_in(story.flows[-1], arrays.n)
    routed = machine_of >= 0
    for count, (job, machine) in enumerate(rest, start=1):
        there = (machine_of == machine).nonzero()[0]
        if not len(there):
            why = "which is still empty"
        elif routed[there[0]]:
            why = f"behind the fast {instance.jobs[there[0]].id}, since there are too few empty machines"
        else:
            why = f"beside {instance.jobs[there[0]].id}, since no fast job is left for it to follow"
        machine_of[job] = machine
        story.draw_gantt(story.flows[-1], [job], rest[:count])
        board.frame(
            f"Fill in: {instance.jobs[job].id} goes to {instance.machines[machine]}, {why}.",
            5,
            story.facts(guess),
        )
    cost, best, real = (
        shown(arrays.real_cost(c))
        for c in (guessed.costs[guess], min(guessed.costs), assignment_cost(arrays, machine_of))
    )
    luck = f" ({real} in fact, as some filled-in jobs happen to be fast)" if real != cost else ""
    verdict = (
        "no guess costs less, so it is optimal"
        if cost == best
        else f"the best guess, {GUESS} = {guessed.best}, costs {best}"
    )
    story.draw_gantt(story.flows[-1], others=rest)
    board.frame(
        f"The guess {GUESS} = {guess} costs {cost}{luck}; {verdict}.",
        6,
        story.facts(guess) | {"Cost": cost},
    )
    return board

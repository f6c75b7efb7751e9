"""The two-cliques method for one guess n1: the cost of all guesses, that guess's flow, and the filling in."""

from collections.abc import Sequence

from cliquesched.algorithms.paper.flows import SOURCE, Augmented, Built, machines_in
from cliquesched.algorithms.paper.two_cliques import FilledIn, Guessed
from cliquesched.algorithms.paper.unit_flow import INLET
from cliquesched.drawing.storyboard import Area, Shapes, Storyboard, box, heading, label, line, spread
from cliquesched.drawing.theme import BLUE, GREEN, GREY, Paint
from cliquesched.figures.stories.flow_story import WIDTH, FlowStory, Focus
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Step
from cliquesched.model.schedule import assignment_cost
from cliquesched.model.wording import counted

CODE = (
    "For each guess n1 of the number of fast jobs:",
    "  Build Algorithm 2's network on the fast arcs, with c = n1.",
    "  Find a cheapest path: 1 for a fresh machine, 2 for a second job.",
    "  Push one unit along it, until n1 are routed.",
    "  Fill in the rest, so that the fewest machines get two slow jobs.",
    "Keep the cheapest guess.",
)


def _guess_chart(instance: Instance, guessed: Guessed, chosen: int, area: Area) -> Shapes:
    costs, real = guessed.costs, instance.arrays.real_cost
    plot = area.inset(left=36, top=36, right=10, bottom=40)
    low, high = min(costs), max(costs)
    xs = spread(len(costs), plot.x, plot.right)
    points = [
        (x, plot.bottom - plot.height * ((cost - low) / (high - low or 1))) for x, cost in zip(xs, costs, strict=True)
    ]
    shapes = {"guesses": heading(area, "Cost against the guess n1"), "guesses:line": line(*points)}
    for cost in {low, high}:
        y = points[costs.index(cost)][1]
        shapes[f"guesses:grid:{cost}"] = line((plot.x, y), (plot.right, y), cls="grid", z=0)
        shapes[f"guesses:cost:{cost}"] = label((plot.x - 4, y), shown(real(cost)), 12, "end", 44, cls="soft")
    for guess, point in enumerate(points):
        marked = guess in (chosen, guessed.best)
        paint = Paint(GREEN if guess == guessed.best else BLUE if marked else GREY)
        size, tip = (
            16 if marked else min(12, max(4, plot.width / len(costs))),
            f"n1 = {guess} costs {shown(real(costs[guess]))}",
        )
        cls = "lit" if guess == chosen else ""
        shapes[f"guess:{guess}"] = box(
            Area.around(point, size, size), "", paint, radius=8, tip=tip, pick=f"guess:{guess}", cls=cls, z=2 + marked
        )
        if guess % -(-len(costs) // 11) == 0:
            shapes[f"guesses:tick:{guess}"] = label((point[0], plot.bottom + 17), str(guess), 12, cls="soft")
    shapes["guesses:note"] = label((plot.centre[0], plot.bottom + 33), "green is best; click a guess", 12, cls="soft")
    return shapes


def two_cliques_story(instance: Instance, steps: Sequence[Step], guess: int, focus: Focus = None) -> Storyboard:
    guessed, built, arrays = steps[0], steps[1], instance.arrays
    assert isinstance(guessed, Guessed)
    assert isinstance(built, Built)
    paths = [step for step in steps if isinstance(step, Augmented)][:guess]
    rest = next(step.placements for step in steps if isinstance(step, FilledIn) and step.guess == guess)
    board = Storyboard("Two cliques, two times", WIDTH, 0, CODE)
    story = FlowStory(instance, board, built.graph, paths, focus, str, horizon=2 * int(arrays.distinct_times[-1]))
    story.capacity[SOURCE, INLET] = guess
    chart = story.gantt_area._replace(y=story.gantt_area.bottom + 14, height=200)
    board.height = max(board.height, chart.bottom)
    board.put(_guess_chart(instance, guessed, guess, chart))
    fast = shown(arrays.real_time(arrays.distinct_times[0]))
    opening = f"Guess that {counted(guess, 'job')} can take the fast time {fast}"
    story.show(0, f"{opening}: the network has only the fast arcs, and the arc from s lets {guess} through.", 2)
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
            f"Fill in: {instance.jobs[job].id} goes to {instance.machines[machine]}, {why}.", 5, story.facts(guess)
        )
    cost, best, real = (
        shown(arrays.real_cost(c))
        for c in (guessed.costs[guess], min(guessed.costs), assignment_cost(arrays, machine_of))
    )
    luck = f" ({real} in fact, as some filled-in jobs happen to be fast)" if real != cost else ""
    verdict = (
        "no guess costs less, so it is optimal"
        if cost == best
        else f"the best guess, n1 = {guessed.best}, costs {best}"
    )
    story.draw_gantt(story.flows[-1], others=rest)
    board.frame(f"The guess n1 = {guess} costs {cost}{luck}; {verdict}.", 6, story.facts(guess) | {"Cost": cost})
    return board

"""This view shows the integer programs, and the augmentation algorithm for n-fold programs.

Of a program, it shows the constraint matrix or a solution. Of the augmentation algorithm, it shows
the steps, or how the work grows with the number of machines. A "brick" is one of the n blocks of
variables of an n-fold program.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from cliquesched.algorithms.mip.formulation import Formulation
from cliquesched.algorithms.mip.linear_form import NFoldFormulation
from cliquesched.algorithms.mip.runner import SOLVER_NAMES
from cliquesched.algorithms.paper.job_kinds import KindsFormulation
from cliquesched.algorithms.registry import ALGORITHMS, get_algorithms_shown_on, get_program
from cliquesched.algorithms.solve import Request
from cliquesched.experiments.growth import MACHINES, GrowthPoint, measure_growth
from cliquesched.figures.charts.convex_costs import plot_convex_costs
from cliquesched.figures.charts.cost_area import linear_part, plot_cost_area
from cliquesched.figures.charts.growth_plot import plot_growth
from cliquesched.figures.stories.programs import ip_matrix, ip_solution
from cliquesched.figures.stories.story import WHOLE
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.schedule import Schedule
from cliquesched.service.cache import RESULTS
from cliquesched.views import schedules, stories
from cliquesched.views.link import Link
from cliquesched.views.options import Choice
from cliquesched.views.picture import Chart, Picture

VIEW = Choice("view", "View", "", {"program": "Program", "solution": "Solution"}, look="buttons")
SOLVER = Choice("solver", "Solver", "", SOLVER_NAMES, look="buttons")
# The augmentation algorithm has this option in place of VIEW.
RUN = Choice("run", "View", "", {"steps": "Steps", "growth": "Growth with m"}, look="buttons")


def _matrix_crowding(name: str, instance: Instance) -> float:
    """Return by what factor the matrix is too large to draw entry by entry, or 1 if it is not."""
    program = ALGORITHMS[name].program
    if program is None:
        return math.inf
    return max(1, ip_matrix.crowding(*program.shape(instance.arrays)))


def method(link: Link) -> str:
    """Return the name of the selected algorithm.

    If the user has chosen an instance, the default is the first program whose matrix can be read
    entry by entry, or else the one that comes nearest to that.
    """

    def choose_default(names: Sequence[str]) -> str:
        if not link.has_chosen_instance:
            return names[0]
        return min(names, key=lambda name: _matrix_crowding(name, link.instance))

    return stories.method(link, choose_default)


def shown_instance(link: Link) -> Instance:
    """Return the user's instance if it suits the algorithm, and else the algorithm's sample."""
    name = method(link)
    if link.has_chosen_instance:
        return stories.choose_instance(link, name)
    objection = "The matrix of the start example is too fine to read."
    return link.suitable_instance(objection, get_algorithms_shown_on(link.page)[name].sample)


def stated(instance: Instance, name: str) -> Formulation:
    """Return the named algorithm's integer program for the instance, from a cache if possible."""
    key = ("program", name, instance.fingerprint)
    return RESULTS.get_or_compute(key, lambda: get_program(name).stated(instance))


def request(link: Link) -> Request:
    """Return the request to solve the selected program, with its steps recorded."""
    # The matrix is the same for every solver, so only the solution shows that option's widget.
    solver_option = SOLVER if link.get(VIEW) == "solution" else replace(SOLVER, look="hidden")
    solver = link.get(solver_option)
    return Request(shown_instance(link), method(link), solver=solver, recording=True)


def growth(link: Link) -> list[GrowthPoint]:
    """Measure the augmentation algorithm on generated instances with more and more machines."""
    return link.worked("growth", measure_growth, len(MACHINES), small=True, plot=plot_growth)


def _choose_brick(link: Link, instance: Instance, brick_titles: Sequence[str]) -> int | None:
    """Return the index of the only brick to show, or None to show all of them."""
    titles = {WHOLE: "All bricks"}
    for number, title in enumerate(brick_titles, start=1):
        titles[str(number)] = f"Only brick {title}"
    option = Choice(
        "brick", "Brick", "", titles, scope=instance, look="compact" if brick_titles else "hidden"
    )
    choice = link.get(option)
    return None if choice == WHOLE else int(choice) - 1


def _matrix_picture(link: Link, name: str) -> Picture:
    """Draw the constraint matrix, with the solution if that is already known."""
    instance = shown_instance(link)
    program = get_program(name)
    brick = _choose_brick(link, instance, program.brick_titles(instance))
    result = link.solve_if_quick(request(link))
    schedule = None if result is None else result.schedule
    schedule_key = None if schedule is None else schedule.machine_of.tobytes()
    key = (name, instance.fingerprint, brick, schedule_key)
    draw = partial(ip_matrix.draw_program, instance, program, schedule, brick)
    return Picture(link.drawn(key, draw))


def _split_area_chart(link: Link, schedule: Schedule, heading: str) -> Chart:
    """Show the cost as the sum of the quadratic and the linear part of the objective."""
    cost = schedule.cost
    linear = linear_part(schedule)
    caption = (
        rf"The area of all machines is $\sum w_jC_j$ = **{format_number(cost)}**: "
        rf"the quadratic part {format_number(cost - linear)} under the slopes, "
        rf"and the linear part $\frac12\sum p_jw_j$ = {format_number(linear)} "
        "in the hatched triangles."
    )
    figure = plot_cost_area(schedule, schedules.choose_area_machines(link, schedule), split=True)
    return Chart("cost-area", figure, heading, caption)


def _convex_costs_chart(schedule: Schedule, formulation: NFoldFormulation, heading: str) -> Chart:
    """Show the cost as the sum of the configuration program's convex functions."""
    objective = formulation.nfold.objective(formulation.encode(schedule))
    total = format_number(formulation.arrays.real_cost(objective))
    caption = (
        r"Each layer $\ell$ pays $g_k(y_{k,\ell})$ for clique $k$. "
        f"The marks add up to **{total}**."
    )
    return Chart("convex", plot_convex_costs(schedule, formulation), heading, caption)


def _solution_picture(link: Link, name: str) -> Picture:
    """Draw the solution brick by brick, or as a schedule if the program is not an n-fold."""
    result = link.solved(request(link))
    schedule = result.schedule
    formulation = stated(schedule.instance, name)
    if not isinstance(formulation, NFoldFormulation):
        gantt_chart = schedules.gantt_chart(link, result)
        # The Gantt chart's heading states the cost already.
        cost_chart = schedules.cost_chart(link, result)._replace(heading="")
        return Picture(charts=[gantt_chart, cost_chart])

    program = get_program(name)
    brick_titles = program.brick_titles(schedule.instance)
    bricks = link.choose_group("bricks-shown", "Bricks shown", brick_titles, ip_solution.MAX_BRICKS)
    heading = f"Cost: {schedules.cost_text(result)}"
    if isinstance(formulation, KindsFormulation):
        chart = _split_area_chart(link, schedule, heading)
    else:
        chart = _convex_costs_chart(schedule, formulation, heading)
    return Picture(ip_solution.draw_bricks(program, schedule, formulation, bricks[0]), [chart])


def picture(link: Link) -> Picture:
    """Return the picture that the link selects of its program, or of the augmentation algorithm."""
    name = method(link)
    if ALGORITHMS[name].program:
        if link.get(VIEW) == "solution":
            return _solution_picture(link, name)
        return _matrix_picture(link, name)
    if link.get(RUN) == "growth":
        return Picture(charts=[Chart("growth", plot_growth(growth(link)))])
    return stories.draw_steps(link, name, shown_instance(link))

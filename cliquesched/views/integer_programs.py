"""An integer program's matrix or solution; or augmentation's steps or growth."""

from dataclasses import replace
from functools import partial

from cliquesched.algorithms.mip.formulation import Formulation
from cliquesched.algorithms.mip.linear_form import NFoldFormulation
from cliquesched.algorithms.mip.runner import SOLVER_NAMES
from cliquesched.algorithms.paper.job_kinds import KindsFormulation
from cliquesched.algorithms.registry import ALGORITHMS, program_of, shown_on
from cliquesched.algorithms.solve import Request
from cliquesched.experiments.growth import MACHINES, GrowthPoint, measure_growth
from cliquesched.figures.charts import cost_area
from cliquesched.figures.charts.convex_costs import plot_convex_costs
from cliquesched.figures.charts.growth_plot import plot_growth
from cliquesched.figures.stories.programs import ip_matrix, ip_solution
from cliquesched.figures.stories.story import WHOLE
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.service.cache import RESULTS
from cliquesched.views import schedules, stories
from cliquesched.views.link import Link
from cliquesched.views.options import Choice
from cliquesched.views.picture import Chart, Picture

VIEW = Choice("view", "View", "", {"program": "Program", "solution": "Solution"}, look="buttons")
SOLVER = Choice("solver", "Solver", "", SOLVER_NAMES, look="buttons")
RUN = Choice("run", "View", "", {"steps": "Steps", "growth": "Growth with m"}, look="buttons")


def method(link: Link) -> str:
    """By default the first program whose matrix can be read entry by entry, or else the one that comes nearest."""

    def crowding(name: str) -> float:
        program = ALGORITHMS[name].program
        return (
            max(1, ip_matrix.crowding(*program.shape(link.instance.arrays)))
            if program
            else float("inf")
        )

    return stories.method(
        link, lambda names: min(names, key=crowding) if link.has_chosen_instance else names[0]
    )


def shown_instance(link: Link) -> Instance:
    if link.has_chosen_instance:
        return stories.instance_for(link, method(link))
    too_fine = "The matrix of the start example is too fine to read."
    return link.suitable_instance(too_fine, shown_on(link.page)[method(link)].sample)


def stated(instance: Instance, name: str) -> Formulation:
    return RESULTS.remembered(
        ("program", name, instance.fingerprint), lambda: program_of(name).stated(instance)
    )


def request(link: Link) -> Request:
    solver = link.get(SOLVER if link.get(VIEW) == "solution" else replace(SOLVER, look="hidden"))
    return Request(shown_instance(link), method(link), solver=solver, recording=True)


def growth(link: Link) -> list[GrowthPoint]:
    return link.worked("growth", measure_growth, len(MACHINES), small=True, plot=plot_growth)


def _matrix(link: Link, name: str) -> Picture:
    instance, program = shown_instance(link), program_of(name)
    titles = program.brick_titles(instance)
    bricks = {WHOLE: "All bricks"} | {
        str(at): f"Only brick {title}" for at, title in enumerate(titles, 1)
    }
    chosen = link.get(
        Choice("brick", "Brick", "", bricks, scope=instance, look="compact" if titles else "hidden")
    )
    brick = None if chosen == WHOLE else int(chosen) - 1
    known = link.solved_if_known(request(link))
    schedule = None if known is None else known.schedule
    key = (
        name,
        instance.fingerprint,
        brick,
        None if schedule is None else schedule.machine_of.tobytes(),
    )
    return Picture(
        link.drawn(key, partial(ip_matrix.program_story, instance, program, schedule, brick))
    )


def _solution(link: Link, name: str) -> Picture:
    result, program = link.solved(request(link)), program_of(name)
    schedule, heading = result.schedule, f"Cost: {schedules.cost_text(result)}"
    formulation = stated(schedule.instance, name)
    if not isinstance(formulation, NFoldFormulation):
        return Picture(
            charts=[
                schedules.gantt_chart(link, result),
                schedules.cost_chart(link, result)._replace(heading=""),
            ]
        )
    bricks = link.group(
        "bricks-shown",
        "Bricks shown",
        program.brick_titles(schedule.instance),
        ip_solution.MAX_BRICKS,
    )
    if isinstance(formulation, KindsFormulation):
        cost, linear = schedule.cost, cost_area.linear_part(schedule)
        caption = (
            rf"The area of all machines is $\sum w_jC_j$ = **{shown(cost)}**: "
            rf"the quadratic part {shown(cost - linear)} "
            rf"under the slopes, and the linear part $\frac12\sum p_jw_j$ = {shown(linear)} in the hatched triangles."
        )
        figure = cost_area.plot_cost_area(
            schedule, schedules.area_machines(link, schedule), split=True
        )
        chart = Chart("cost-area", figure, heading, caption)
    else:
        total = shown(
            formulation.arrays.real_cost(formulation.nfold.objective(formulation.encode(schedule)))
        )
        caption = rf"Each layer $\ell$ pays $g_k(y_{{k,\ell}})$ for clique $k$. The marks add up to **{total}**."
        chart = Chart("convex", plot_convex_costs(schedule, formulation), heading, caption)
    return Picture(ip_solution.bricks_picture(program, schedule, formulation, bricks[0]), [chart])


def picture(link: Link) -> Picture:
    name = method(link)
    if ALGORITHMS[name].program:
        return _solution(link, name) if link.get(VIEW) == "solution" else _matrix(link, name)
    if link.get(RUN) == "growth":
        return Picture(charts=[Chart("growth", plot_growth(growth(link)))])
    return stories.steps_of(link, name, shown_instance(link))

"""This view shows what an algorithm finds for an instance.

The user chooses between the Gantt chart, the cost as an area, the schedules of several algorithms
side by side, and the progress of the run.
"""

from typing import NamedTuple

from cliquesched.algorithms import auto, local_search
from cliquesched.algorithms.mip.runner import SOLVER_NAMES
from cliquesched.algorithms.registry import ALGORITHMS, find_objections, quoted_title
from cliquesched.algorithms.solve import Request
from cliquesched.figures.charts.progress import plot_progress
from cliquesched.model.result import Result
from cliquesched.service.cache import RESULTS
from cliquesched.views import schedules
from cliquesched.views.instance import draw_instance_view
from cliquesched.views.link import PAGE_TIME_LIMIT, Link
from cliquesched.views.options import Choice, Number, Several
from cliquesched.views.picture import Chart, Picture

_ALGORITHM_TITLES = {name: algorithm.title for name, algorithm in ALGORITHMS.items()}
_VIEW_TITLES = {
    "gantt": "Gantt chart",
    "cost": "Why this cost",
    "compare": "Compare algorithms",
    "progress": "Progress",
}
ALGORITHM = Choice("algorithm", "Algorithm", "", _ALGORITHM_TITLES, width=300)
LIMIT = Number("limit", "Time limit (s)", PAGE_TIME_LIMIT, 1, 600, width=140)
SOLVER = Choice("solver", "IP solver", "", SOLVER_NAMES, width=120)
VIEW = Choice("view", "View", "", _VIEW_TITLES, look="buttons")


class Settings(NamedTuple):
    """These are the user's choices for a run. The time limit is in seconds."""

    algorithm: str
    time_limit: int
    solver: str


def objections(link: Link) -> dict[str, str | None]:
    """Map each algorithm to the reason why it cannot solve the link's instance, or to None."""
    key = ("objections", link.instance.fingerprint)
    return RESULTS.get_or_compute(key, lambda: find_objections(link.instance, quoted_title))


def settings(link: Link) -> Settings:
    """Read the options of a run. Only an integer program has the option of a solver."""
    algorithm = link.get(ALGORITHM)
    time_limit = link.get(LIMIT)
    solver = link.get(SOLVER) if ALGORITHMS[algorithm].program else SOLVER.default
    return Settings(algorithm, time_limit, solver)


def result(link: Link) -> Result:
    """Solve the instance with the selected algorithm, or with `auto` if that one does not fit."""
    algorithm, time_limit, solver = settings(link)
    if objections(link)[algorithm]:
        algorithm = auto.ALGORITHM.name
    return link.solved(Request(link.instance, algorithm, time_limit, solver))


def run_comparison(link: Link) -> dict[str, Result]:
    """Solve the instance with each algorithm that is selected for the comparison.

    By default, these are the first two algorithms that fit, and local search.
    """
    titles = {
        name: _ALGORITHM_TITLES[name]
        for name, objection in objections(link).items()
        if not objection
    }
    default = list(titles)[:2]
    if local_search.NAME not in default:
        default.append(local_search.NAME)
    names = link.get(Several("compare", "Algorithms to compare", default, titles))
    _, time_limit, solver = settings(link)
    return {name: link.solved(Request(link.instance, name, time_limit, solver)) for name in names}


def _comparison_charts(link: Link) -> list[Chart]:
    panels = {}
    for name, answer in run_comparison(link).items():
        heading = f"{_ALGORITHM_TITLES[name]}: {schedules.cost_text(answer)}"
        panels[name] = (heading, answer.schedule)
    return schedules.gantt_charts(panels)


def _progress_chart(answer: Result) -> Chart:
    figure = plot_progress(answer.history, answer.seconds)
    caption = (
        "The optimum lies between the best cost and the lower bound. Where they meet, it is proved."
    )
    return Chart("progress", figure, f"Cost: {schedules.cost_text(answer)}", caption)


def picture(link: Link) -> Picture:
    """Return the selected charts, or the picture of the instance if it has no schedule."""
    answer = result(link)
    if answer.status == "infeasible":
        return draw_instance_view(link.instance)
    match link.get(VIEW):
        case "gantt":
            charts = schedules.charts_with_and_without_cliques(link, answer, link.get(LIMIT))
        case "cost":
            charts = [schedules.cost_chart(link, answer)]
        case "compare":
            charts = _comparison_charts(link)
        case _:
            charts = [_progress_chart(answer)]
    objection = objections(link)[link.get(ALGORITHM)]
    notice = f"{objection} So this is the automatic method's answer." if objection else ""
    return Picture(charts=charts, notice=notice)

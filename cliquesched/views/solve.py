"""An algorithm's answer: its schedule, its cost, a comparison, or its progress."""

from cliquesched.algorithms import auto, local_search
from cliquesched.algorithms.mip.runner import SOLVER_NAMES
from cliquesched.algorithms.registry import ALGORITHMS, objections_to, quoted_title
from cliquesched.algorithms.solve import Request
from cliquesched.figures.charts.progress import progress_plot
from cliquesched.model.result import Result
from cliquesched.service.cache import RESULTS
from cliquesched.views import schedules
from cliquesched.views.instance import picture_of_instance
from cliquesched.views.link import PAGE_TIME_LIMIT, Link
from cliquesched.views.options import Choice, Number, Several
from cliquesched.views.picture import Chart, Picture

TITLES = {name: algorithm.title for name, algorithm in ALGORITHMS.items()}
ALGORITHM = Choice("algorithm", "Algorithm", "", TITLES, width=300)
LIMIT = Number("limit", "Time limit (s)", PAGE_TIME_LIMIT, 1, 600, width=140)
SOLVER = Choice("solver", "IP solver", "", SOLVER_NAMES, width=120)
_VIEWS = {
    "gantt": "Gantt chart",
    "cost": "Why this cost",
    "compare": "Compare algorithms",
    "progress": "Progress",
}
VIEW = Choice("view", "View", "", _VIEWS, look="buttons")


def objections(link: Link) -> dict[str, str | None]:
    return RESULTS.remembered(
        ("objections", link.instance.fingerprint),
        lambda: objections_to(link.instance, quoted_title),
    )


def settings(link: Link) -> tuple[str, int, str]:
    """The algorithm, the time limit and the solver."""
    name, limit = link.get(ALGORITHM), link.get(LIMIT)
    return name, limit, link.get(SOLVER) if ALGORITHMS[name].program else SOLVER.default


def result(link: Link) -> Result:
    name, limit, solver = settings(link)
    return link.solved(
        Request(
            link.instance, auto.ALGORITHM.name if objections(link)[name] else name, limit, solver
        )
    )


def compared(link: Link) -> dict[str, Result]:
    usable = {name: TITLES[name] for name, objection in objections(link).items() if not objection}
    usual = list(dict.fromkeys([*list(usable)[:2], local_search.NAME]))
    names = link.get(Several("compare", "Algorithms to compare", usual, usable))
    return {name: link.solved(Request(link.instance, name, *settings(link)[1:])) for name in names}


def picture(link: Link) -> Picture:
    answer, objection = result(link), objections(link)[link.get(ALGORITHM)]
    if answer.status == "infeasible":
        return picture_of_instance(link.instance)
    match link.get(VIEW):
        case "gantt":
            charts = schedules.beside_free(link, answer, link.get(LIMIT))
        case "cost":
            charts = [schedules.cost_chart(link, answer)]
        case "compare":
            results = compared(link).items()
            charts = schedules.gantt_charts(
                {
                    name: (f"{TITLES[name]}: {schedules.cost_text(one)}", one.schedule)
                    for name, one in results
                }
            )
        case _:
            caption = "The optimum lies between the best cost and the lower bound. Where they meet, it is proved."
            figure = progress_plot(answer.history, answer.seconds)
            charts = [Chart("progress", figure, f"Cost: {schedules.cost_text(answer)}", caption)]
    return Picture(
        charts=charts,
        notice=f"{objection} So this is the automatic method's answer." if objection else "",
    )

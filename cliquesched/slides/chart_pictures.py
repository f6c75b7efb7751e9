"""The pages of charts on a slide: Start, Solve and Experiments."""

from dataclasses import replace

from cliquesched.algorithms.registry import ALGORITHMS
from cliquesched.figures.charts import cost_area
from cliquesched.figures.charts.gantt import FULL_WIDTH, HALF_WIDTH, gantt, makespan, suits_half_width
from cliquesched.figures.charts.progress import progress_plot
from cliquesched.figures.charts.sweep_plot import sweep_plot
from cliquesched.figures.stories.gantt_picture import gantt_picture
from cliquesched.figures.stories.instance_picture import instance_picture
from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import OURS
from cliquesched.service.linked_instance import FIRST_SAMPLE, linked_instance
from cliquesched.service.tasks import CancelledAfter
from cliquesched.slides.picture import MOST_SECONDS, Options, Picture, board_picture, chart_picture
from cliquesched.teaching import open_problem
from cliquesched.teaching.experiments import (
    LARGEST,
    MOST_SEEDS,
    PARAMETERS,
    USUAL_VALUES,
    Sweep,
    run_sweep,
    sweep_values,
)
from cliquesched.teaching.generators import FAMILIES
from cliquesched.teaching.samples import samples

MOST_COMPARED, MOST_EXPERIMENT_SECONDS = 4, 3 * MOST_SECONDS


def _cost(result: Result) -> str:
    remarks = [] if result.status == "optimal" else ["not proved optimal"]
    if result.algorithm == "convex-rounding":
        remarks.append(f"the algorithm is {OURS}")
    return shown(result.schedule.cost) + (f" ({'; '.join(remarks)})" if remarks else "")


def _gantts(instance: Instance, results: dict[str, Result]) -> Picture:
    """A result may be one without the cliques; its clashes are then marked."""
    horizon = max(makespan(result.schedule) for result in results.values())
    width = HALF_WIDTH if len(results) > 1 and suits_half_width(instance) else FULL_WIDTH
    charts = {}
    for name, result in results.items():
        schedule = Schedule.from_sequence(instance, result.schedule.job, result.schedule.machine)
        charts[f"{name}: {_cost(result)}"] = gantt(schedule, horizon=horizon, width=width)
    return chart_picture(charts)


def _beside_free(options: Options, result: Result) -> Picture:
    instance = result.schedule.instance
    if not instance.arrays.has_conflicts:
        return _gantts(instance, {"Cost": result})
    return _gantts(instance, {"With cliques": result, "Without cliques": options.solved(instance.without_cliques())})


def start_page(options: Options) -> Picture:
    return board_picture(gantt_picture(options.solved(samples()[FIRST_SAMPLE]).schedule))


def solve_page(options: Options) -> Picture:
    instance, name = linked_instance(options.given), options.choice("algorithm", ALGORITHMS)
    if hall_set := find_hall_set(instance):
        return board_picture(instance_picture(instance, hall_set), f"No schedule exists. {hall_set.explain(instance)}")
    view, objection = (
        options.choice("view", ("gantt", "cost", "compare", "progress")),
        ALGORITHMS[name].objection(instance),
    )
    if view == "compare":
        usable = [other for other, algorithm in ALGORITHMS.items() if not algorithm.objection(instance)]
        names = options.given.get("compare", " ".join([*usable[:2], "local-search"])).split()[:MOST_COMPARED]
        return _gantts(instance, {other: options.solved(instance, other) for other in names or ["auto"]})
    result = options.solved(instance, "auto" if objection else name)
    if view == "gantt":
        picture = _beside_free(options, result)
    elif view == "cost":
        machines = range(min(instance.arrays.m, cost_area.MOST_MACHINES))
        picture = chart_picture({f"Cost: {_cost(result)}": cost_area.cost_area(result.schedule, machines)})
    else:
        picture = chart_picture({f"Cost: {_cost(result)}": progress_plot(result.history, result.seconds)})
    return replace(picture, notice=f"{objection} So this is the answer of auto.") if objection else picture


def _sweep(options: Options) -> Picture:
    parameter, usual = options.choice("vary", PARAMETERS, "cliques"), {"jobs": 16, "machines": 4, "cliques": 0}
    fixed = {name: options.number(name, 0, LARGEST[name], usual[name]) or None for name in usual if name != parameter}
    values = sweep_values(options.given.get("values", USUAL_VALUES), parameter)
    seeds, limit = range(options.number("seeds", 1, MOST_SEEDS, 5)), options.number("limit", 1, 600, 10)
    sweep = Sweep(options.choice("family", FAMILIES, "uniform"), parameter, values, tuple(seeds), fixed, limit)
    done = run_sweep(sweep, options.cancel, lambda measured: None)
    notice = f"Only {len(done)} of {len(sweep.points)} instances ran in time." if len(done) < len(sweep.points) else ""
    return chart_picture({"": sweep_plot(sweep, done)}, notice)


def _search(options: Options) -> Picture:
    goal, tries = options.choice("goal", open_problem.GOALS), options.number("tries", 1, open_problem.MOST_TRIES, 500)
    machines, seed = 2 if options.choice("on", ("2", "any")) == "2" else None, options.number("seed", 0, 10**9, 0)
    finding = open_problem.search(goal, tries, seed, machines, options.cancel, lambda tried: None)
    if finding.instance is None:
        return Picture({}, notice=finding.statement)
    return replace(_beside_free(options, options.solved(finding.instance)), notice=finding.statement)


def experiments_page(options: Options) -> Picture:
    """The work is cut off in time, and says so."""
    limited = Options(options.given, CancelledAfter(MOST_EXPERIMENT_SECONDS, options.cancel))
    return _sweep(limited) if options.choice("view", ("sweep", "search")) == "sweep" else _search(limited)

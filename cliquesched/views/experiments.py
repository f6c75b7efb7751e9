"""A sweep over seeded instances, or a search for one."""

from functools import partial

from cliquesched.algorithms.solve import Request
from cliquesched.experiments import open_problem
from cliquesched.experiments.sweeps import (
    LARGEST,
    MAX_SEEDS,
    PARAMETERS,
    USUAL_VALUES,
    Measurement,
    Sweep,
    run_sweep,
    sweep_values,
)
from cliquesched.figures.charts.sweep_plot import plot_sweep
from cliquesched.instances.generators import FAMILIES
from cliquesched.views.link import Link
from cliquesched.views.options import Choice, Number, Text
from cliquesched.views.picture import Chart, Picture
from cliquesched.views.schedules import beside_free

VIEW = Choice(
    "view", "View", "", {"sweep": "Sweep a parameter", "search": "The open problem"}, look="buttons"
)
FAMILY = Choice(
    "family",
    "Family",
    "uniform",
    {name: family.title for name, family in FAMILIES.items()},
    width=200,
)
VARY = Choice(
    "vary",
    "Vary",
    "cliques",
    {name: name.replace("max_", "largest ") for name in PARAMETERS},
    width=135,
)
VALUES = Text("values", "over the values", USUAL_VALUES)
SEEDS = Number("seeds", "Seeds", 5, 1, MAX_SEEDS, width=90)
FIXED = (
    Number("jobs", "Jobs", 16, 1, LARGEST["jobs"], width=90),
    Number("machines", "Machines", 4, 1, LARGEST["machines"], width=90),
    Number(
        "cliques",
        "Cliques",
        0,
        0,
        LARGEST["cliques"],
        width=90,
        help="0 leaves it to the generator.",
    ),
)
LIMIT = Number("limit", "Limit (s)", 10, 1, 600, width=90, help="For each instance.")
_GOALS = {name: f"Find one where {text}" for name, (text, _) in open_problem.GOALS.items()}
GOAL = Choice("goal", "Goal", "", _GOALS, look="buttons")
MACHINES = Choice(
    "on",
    "Machines",
    "",
    {"3": "3 fixed speeds", "2": "2 machines", "any": "2 to 5"},
    look="buttons",
)
SPEEDS = [Number(f"speed-{place}", f"Speed {place}", place, 1, 99, width=80) for place in (1, 2, 3)]
TRIES = Number("tries", "Tries", 500, 1, open_problem.MAX_TRIES, width=140)
SEED = Number("seed", "Seed", 0, 0, 10**9, width=140)
QUICK_JOBS_IN_ALL = 600


def swept(link: Link) -> tuple[Sweep, list[Measurement]]:
    family, parameter, values, seeds = (
        link.get(FAMILY),
        link.get(VARY),
        link.get(VALUES),
        link.get(SEEDS),
    )
    fixed, limit = (
        {one.name: link.get(one) or None for one in FIXED if one.name != parameter},
        link.get(LIMIT),
    )
    sweep = Sweep(
        family, parameter, sweep_values(values, parameter), tuple(range(seeds)), fixed, limit
    )
    count, jobs = len(sweep.points), fixed.get("jobs") or max(sweep.values)
    small = jobs * count <= QUICK_JOBS_IN_ALL
    return sweep, link.worked(
        repr(sweep), partial(run_sweep, sweep), count, small, partial(plot_sweep, sweep)
    )


def searched(link: Link) -> open_problem.Finding:
    goal, machines = link.get(GOAL), 2 if link.get(MACHINES) == "2" else None
    settings = goal, link.get(TRIES), link.get(SEED), machines
    speeds = tuple(map(link.get, SPEEDS)) if link.get(MACHINES) == "3" else ()
    work = partial(open_problem.search, *settings, speeds=speeds)
    return link.worked(("search", *settings, speeds), work, link.get(TRIES), goal == "price")


def picture(link: Link) -> Picture:
    if link.get(VIEW) == "sweep":
        sweep, done = swept(link)
        notice = (
            f"Only {len(done)} of {len(sweep.points)} instances ran."
            if len(done) < len(sweep.points)
            else ""
        )
        return Picture(charts=[Chart("sweep", plot_sweep(sweep, done))], notice=notice)
    finding, seconds = searched(link), open_problem.SECONDS_AN_INSTANCE
    charts = (
        beside_free(link, link.solved(Request(finding.instance, time_limit=seconds)), seconds)
        if finding.instance
        else []
    )
    return Picture(charts=charts, notice=finding.statement)

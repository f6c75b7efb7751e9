"""This view shows a parameter sweep over generated instances, or a search among them.

The search looks for an instance with uniform machines on which the cliques raise the optimum, or
on which the position LP has a gap.
"""

from functools import partial

from cliquesched.algorithms.solve import Request
from cliquesched.experiments import open_problem
from cliquesched.experiments.sweeps import (
    DEFAULT_VALUES,
    MAX_PARAMETER_VALUES,
    MAX_SEEDS,
    PARAMETERS,
    Measurement,
    Sweep,
    parse_sweep_values,
    run_sweep,
)
from cliquesched.figures.charts.sweep_plot import plot_sweep
from cliquesched.instances.families import FAMILIES
from cliquesched.views.link import Link
from cliquesched.views.options import Choice, Number, Text
from cliquesched.views.picture import Chart, Picture
from cliquesched.views.schedules import charts_with_and_without_cliques

_VIEW_TITLES = {"sweep": "Sweep a parameter", "search": "The open problem"}
VIEW = Choice("view", "View", "", _VIEW_TITLES, look="buttons")

# These are the options of a sweep.
_FAMILY_TITLES = {name: family.title for name, family in FAMILIES.items()}
_PARAMETER_TITLES = {name: name.replace("max_", "largest ") for name in PARAMETERS}
FAMILY = Choice("family", "Family", "uniform", _FAMILY_TITLES, width=200)
VARY = Choice("vary", "Vary", "cliques", _PARAMETER_TITLES, width=135)
VALUES = Text("values", "over the values", DEFAULT_VALUES)
SEEDS = Number("seeds", "Seeds", 5, 1, MAX_SEEDS, width=90)
JOB_COUNT = Number("jobs", "Jobs", 16, 1, MAX_PARAMETER_VALUES["jobs"], width=90)
MACHINE_COUNT = Number("machines", "Machines", 4, 1, MAX_PARAMETER_VALUES["machines"], width=90)
CLIQUE_COUNT = Number(
    "cliques",
    "Cliques",
    0,
    0,
    MAX_PARAMETER_VALUES["cliques"],
    width=90,
    help="0 leaves it to the generator.",
)
LIMIT = Number("limit", "Limit (s)", 10, 1, 600, width=90, help="For each instance.")
# A sweep counts as small work if all its instances together have at most this many jobs.
MAX_JOBS_IN_SMALL_SWEEP = 600

# These are the options of a search.
_GOAL_TITLES = {name: f"Find one where {text}" for name, (text, _) in open_problem.GOALS.items()}
_MACHINES_TITLES = {"3": "3 fixed speeds", "2": "2 machines", "any": "2 to 5"}
GOAL = Choice("goal", "Goal", "", _GOAL_TITLES, look="buttons")
MACHINES = Choice("on", "Machines", "", _MACHINES_TITLES, look="buttons")
SPEEDS = [
    Number(f"speed-{machine}", f"Speed {machine}", machine, 1, 99, width=80)
    for machine in (1, 2, 3)
]
TRIES = Number("tries", "Tries", 500, 1, open_problem.MAX_TRIES, width=140)
SEED = Number("seed", "Seed", 0, 0, 10**9, width=140)


def _read_sweep(link: Link) -> Sweep:
    family = link.get(FAMILY)
    parameter = link.get(VARY)
    values_text = link.get(VALUES)
    seeds = tuple(range(link.get(SEEDS)))
    # None leaves a size to the generator.
    fixed_sizes = {
        option.name: link.get(option) or None
        for option in (JOB_COUNT, MACHINE_COUNT, CLIQUE_COUNT)
        if option.name != parameter
    }
    time_limit = link.get(LIMIT)
    values = parse_sweep_values(values_text, parameter)
    return Sweep(family, parameter, values, seeds, fixed_sizes, time_limit)


def measure_sweep(link: Link) -> tuple[Sweep, list[Measurement]]:
    """Run the link's sweep, and return it with the measurements that were completed."""
    sweep = _read_sweep(link)
    instance_count = len(sweep.points)
    jobs_per_instance = sweep.fixed.get("jobs") or max(sweep.values)
    measurements = link.worked(
        repr(sweep),
        partial(run_sweep, sweep),
        instance_count,
        small=jobs_per_instance * instance_count <= MAX_JOBS_IN_SMALL_SWEEP,
        plot=partial(plot_sweep, sweep),
    )
    return sweep, measurements


def run_search(link: Link) -> open_problem.Finding:
    """Run the link's search, and return what it found."""
    goal = link.get(GOAL)
    machines_choice = link.get(MACHINES)
    tries = link.get(TRIES)
    seed = link.get(SEED)
    machine_count = 2 if machines_choice == "2" else None
    speeds = tuple(link.get(option) for option in SPEEDS) if machines_choice == "3" else ()
    key = ("search", goal, tries, seed, machine_count, speeds)
    work = partial(open_problem.search, goal, tries, seed, machine_count, speeds=speeds)
    return link.worked(key, work, tries, small=goal == "price")


def _sweep_picture(link: Link) -> Picture:
    sweep, measurements = measure_sweep(link)
    notice = ""
    if len(measurements) < len(sweep.points):
        notice = f"Only {len(measurements)} of {len(sweep.points)} instances ran."
    return Picture(charts=[Chart("sweep", plot_sweep(sweep, measurements))], notice=notice)


def _search_picture(link: Link) -> Picture:
    finding = run_search(link)
    charts = []
    if finding.instance:
        time_limit = open_problem.SECONDS_PER_SOLVE
        result = link.solved(Request(finding.instance, time_limit=time_limit))
        charts = charts_with_and_without_cliques(link, result, time_limit)
    return Picture(charts=charts, notice=finding.statement)


def picture(link: Link) -> Picture:
    """Return the plot of the sweep, or the schedules of the instance that the search found."""
    return _sweep_picture(link) if link.get(VIEW) == "sweep" else _search_picture(link)

"""A catalogue of every kind of picture, for tests that must hold for all of them.

`ON_SAMPLES` draws the sample instances. `ON_SEEDED` draws generated ones that are hard to lay out,
with long names or many jobs. Both map a title to a function that returns the storyboard, so
nothing is drawn until a test asks for it.
"""

from functools import partial

from cliquesched import gadget, generate, solve
from cliquesched.algorithms.registry import get_program
from cliquesched.exercises.sheet import KINDS
from cliquesched.figures.stories.complexity_map import draw_complexity_map
from cliquesched.figures.stories.exercises import exercise_pictures
from cliquesched.figures.stories.gadgets.gadget_picture import draw_assignment
from cliquesched.figures.stories.gadgets.gadget_story import draw_repair
from cliquesched.figures.stories.gadgets.slots_walk import draw_equal_speeds
from cliquesched.figures.stories.instance_picture import draw_instance_picture
from cliquesched.figures.stories.programs.ip_solution import draw_bricks
from cliquesched.figures.stories.registry import why_no_story
from cliquesched.figures.stories.story import Focus
from cliquesched.gadgets.registry import REDUCTIONS
from cliquesched.instances.formula_generators import generate_formula
from cliquesched.instances.samples import samples
from cliquesched.model.feasibility import find_hall_set
from tests.drawn import PROGRAMS, WITH_PICTURES, stated_program, storyboard_of
from tests.instances import SEEDED, with_long_names

# These algorithms are slow and fit most samples, so they are drawn on only a few.
SLOW_ALGORITHMS = [*PROGRAMS, "nfold-augmentation", "convex-rounding"]
FAST_ALGORITHMS = [name for name in WITH_PICTURES if name not in SLOW_ALGORITHMS]
SAMPLES_FOR_SLOW_ALGORITHMS = ("cliques-with-own-machines", "few-job-kinds", "cliques-cost-a-lot")

# Each entry has an algorithm, a family of instances that fits it, and the generator's options.
DRAWN_WITH_LONG_NAMES = (
    ("two-cliques", "two-cliques", {"machines": 5}),
    ("two-speeds", "two-speeds", {"jobs": 40, "machines": 9, "max_time": 999}),
    ("configurations", "clique-restricted", {"jobs": 10, "machines": 4, "cliques": 4}),
    ("nfold-configurations", "clique-restricted", {"jobs": 8, "machines": 4, "cliques": 3}),
    ("nfold-augmentation", "clique-restricted", {"jobs": 26, "machines": 10, "cliques": 4}),
    (
        "convex-rounding",
        "unrelated-weighted",
        {"jobs": 60, "machines": 8, "cliques": 15, "max_time": 9999},
    ),
    ("size-dp", "few-times", {"jobs": 12, "machines": 3, "cliques": 5}),
    ("nfold-by-clique", "few-kinds", {"jobs": 12, "machines": 3, "cliques": 5}),
    ("nfold-by-machine", "few-kinds", {"jobs": 12, "machines": 3, "cliques": 5}),
)
GADGET_FOCI = (None, Focus("variable", 1), Focus("clause", 2))
CLAUSE_WITH_LONG_NAMES = (
    "(customer_{0}_is_served | !customer_{1}_is_served | warehouse_{0}_is_open)"
)


def _draw_gantt(instance):
    return storyboard_of(solve(instance, "local-search", 1))


def _draw_bricks(name, instance):
    schedule = solve(instance, "local-search", 1).schedule
    return draw_bricks(get_program(name), schedule, stated_program(instance, name))


def _draw_alternating_assignment(kind, formula, focus=None):
    """Draw a gadget under the truth assignment true, false, true, and so on."""
    built = gadget(kind, formula)
    values = [index % 2 == 0 for index in range(len(built.formula.variables))]
    return draw_assignment(built, focus, values)


def _draw_gadget_story(kind, formula):
    return storyboard_of(gadget(kind, formula), time_limit=1)


def _draw_exercise(kind):
    return exercise_pictures.PICTURES[kind](KINDS[kind]("1", 3))


def _instance_pictures(title, instance, algorithms):
    """Return an instance's overview, its Gantt chart, and the stories that fit it."""
    hall_set = find_hall_set(instance)
    pictures = {f"{title}: instance": partial(draw_instance_picture, instance, hall_set)}
    if not hall_set:
        pictures[f"{title}: gantt"] = partial(_draw_gantt, instance)
    for name in algorithms:
        if why_no_story(name, instance):
            continue
        # A matrix can be drawn without an optimal solution, but a story needs a complete run.
        time_limit = 2 if name in PROGRAMS else 60
        pictures[f"{title}: {name}"] = partial(storyboard_of, instance, name, time_limit=time_limit)
        if name in PROGRAMS and name.startswith("nfold"):
            pictures[f"{title}: {name} bricks"] = partial(_draw_bricks, name, instance)
    return pictures


def _sample_pictures():
    instances = samples()
    pictures = {"map": partial(draw_complexity_map, instances["paper-figure-1"], "identical")}
    for title, instance in instances.items():
        algorithms = WITH_PICTURES if title in SAMPLES_FOR_SLOW_ALGORITHMS else FAST_ALGORITHMS
        pictures |= _instance_pictures(title, instance, algorithms)
    for kind, reduction in REDUCTIONS.items():
        yes_example = reduction.source.yes_example
        no_example = reduction.source.no_example
        pictures[f"{kind}: flipped"] = partial(_draw_alternating_assignment, kind, yes_example)
        pictures[f"{kind}: unsatisfiable"] = partial(_draw_alternating_assignment, kind, no_example)
        pictures[f"{kind}: walk"] = partial(_draw_gadget_story, kind, yes_example)
    pictures["urgent-jobs: rounding"] = partial(
        storyboard_of, instances["urgent-jobs"], "convex-rounding"
    )
    pictures["short-steps: augmentation"] = partial(
        storyboard_of, instances["short-steps"], "nfold-augmentation"
    )
    pictures["uniform: equal speeds"] = lambda: draw_equal_speeds(
        gadget("uniform", "(x | y) & ~x & ~y"), None
    )
    pictures["apx: repair"] = lambda: draw_repair(
        gadget("apx", REDUCTIONS["apx"].source.yes_example), None, 0
    )
    for kind in exercise_pictures.PICTURES:
        pictures[f"exercise: {kind}"] = partial(_draw_exercise, kind)
    return pictures


def _seeded_layer_pictures():
    pictures = {}
    for title in ("decimals", "long names", "15 cliques", "15 long cliques", "200 jobs", "weights"):
        pictures |= _instance_pictures(title, SEEDED[title], ["layer-matching"])
    return pictures


def _seeded_flow_pictures(family, name, largest_size):
    """Return networks with long names, and large ones. A size is (jobs, machines, cliques)."""
    long_names = with_long_names(generate(family, jobs=12, machines=4, seed=1))
    pictures = _instance_pictures(f"{family}, long names", long_names, [name])
    pictures[f"{family}, one long clique"] = partial(
        storyboard_of, long_names, name, focus="clique-2"
    )
    for jobs, machines, cliques in ((30, 6, 7), largest_size):
        instance = generate(family, jobs=jobs, machines=machines, cliques=cliques, seed=2)
        pictures[f"{family}, {jobs} jobs"] = partial(storyboard_of, instance, name)
    return pictures


def _seeded_story_pictures():
    pictures = {}
    for name, family, options in DRAWN_WITH_LONG_NAMES:
        instance = with_long_names(generate(family, seed=1, **options))
        pictures[f"long names: {name}"] = partial(storyboard_of, instance, name)
        if name in PROGRAMS:
            pictures[f"long names: {name} bricks"] = partial(_draw_bricks, name, instance)
    many_cliques = generate("few-times", jobs=20, machines=2, cliques=15, kinds=2, seed=1)
    pictures["15 cliques: size-dp"] = partial(storyboard_of, many_cliques, "size-dp")
    return pictures


def _seeded_gadget_pictures():
    pictures = {}
    source = REDUCTIONS["apx"].source
    formulas = {count: generate_formula(source, count, True, 1) for count in (6, 30)}
    for count, formula in formulas.items():
        for focus in GADGET_FOCI:
            draw = partial(_draw_alternating_assignment, "apx", formula, focus)
            pictures[f"{count} variables: {focus}"] = draw
    for focus in GADGET_FOCI:
        draw = partial(_draw_alternating_assignment, "uniform", formulas[6], focus)
        pictures[f"uniform, 6 variables: {focus}"] = draw
    clause = CLAUSE_WITH_LONG_NAMES.format(0, 1)
    pictures["uniform, long variables"] = partial(_draw_gadget_story, "uniform", clause)
    for count in (2, 4):
        formula = " & ".join(
            CLAUSE_WITH_LONG_NAMES.format(index, (index + 1) % count) for index in range(count)
        )
        title = f"{2 * count} long variables"
        pictures[title] = partial(_draw_alternating_assignment, "any-cnf", formula)
        pictures[f"{title}: walk"] = partial(_draw_gadget_story, "any-cnf", formula)
    return pictures


ON_SAMPLES = _sample_pictures()
ON_SEEDED = (
    _seeded_layer_pictures()
    | _seeded_flow_pictures("unit", "unit-flow", largest_size=(200, 14, 20))
    | _seeded_flow_pictures("copies", "copies-flow", largest_size=(45, 6, 15))
    | _seeded_story_pictures()
    | _seeded_gadget_pictures()
)

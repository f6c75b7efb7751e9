"""Every kind of picture, on the samples and on what people really bring. An entry draws when it is called."""

from functools import partial

from cliquesched import gadget, generate, solve
from cliquesched.algorithms.registry import program_of
from cliquesched.exercises.sheet import KINDS
from cliquesched.figures.stories.complexity_map import complexity_map
from cliquesched.figures.stories.exercises import exercise_pictures
from cliquesched.figures.stories.gadgets.gadget_picture import draw_assignment
from cliquesched.figures.stories.gadgets.gadget_story import draw_repair
from cliquesched.figures.stories.gadgets.slots_walk import draw_equal_speeds
from cliquesched.figures.stories.instance_picture import instance_picture
from cliquesched.figures.stories.programs.ip_solution import bricks_picture
from cliquesched.figures.stories.registry import why_no_story
from cliquesched.figures.stories.story import Focus
from cliquesched.gadgets.registry import REDUCTIONS
from cliquesched.instances.formula_generators import generate_formula
from cliquesched.instances.samples import samples
from cliquesched.model.feasibility import find_hall_set
from tests.drawn import PROGRAMS, WITH_PICTURES, stated_program, storyboard_of
from tests.instances import SEEDED, with_long_names

# These fit most samples, and are drawn on a few.
ON_FEW = [*PROGRAMS, "nfold-augmentation", "convex-rounding"]
STEPPED = [name for name in WITH_PICTURES if name not in ON_FEW]
SIX_VARIABLES = generate_formula(REDUCTIONS["apx"].source, 6, True, 1)
LONG_VARIABLES = "(customer_{0}_is_served | !customer_{1}_is_served | warehouse_{0}_is_open)"


def _gantt(instance):
    return storyboard_of(solve(instance, "local-search", 1))


def _bricks(name, instance):
    return bricks_picture(
        program_of(name),
        solve(instance, "local-search", 1).schedule,
        stated_program(instance, name),
    )


def _of_instance(title, instance, algorithms):
    hall_set = find_hall_set(instance)
    pictures = {f"{title}: instance": partial(instance_picture, instance, hall_set)}
    if not hall_set:
        pictures[f"{title}: gantt"] = partial(_gantt, instance)
    for name in algorithms:
        if not why_no_story(name, instance):
            pictures[f"{title}: {name}"] = partial(
                storyboard_of, instance, name, time_limit=2 if name in PROGRAMS else 60
            )
            if name in PROGRAMS and name.startswith("nfold"):
                pictures[f"{title}: {name} bricks"] = partial(_bricks, name, instance)
    return pictures


def _flipped(kind, formula, focus=None):
    made = gadget(kind, formula)
    return draw_assignment(
        made, focus, [index % 2 == 0 for index in range(len(made.formula.variables))]
    )


def _walk(kind, formula):
    return storyboard_of(gadget(kind, formula), time_limit=1)


def _exercise(kind):
    return exercise_pictures.PICTURES[kind](KINDS[kind]("1", 3))


def _on_samples():
    pictures = {"map": partial(complexity_map, samples()["paper-figure-1"], "identical")}
    for title, instance in samples().items():
        with_programs = title in (
            "cliques-with-own-machines",
            "few-job-kinds",
            "cliques-cost-a-lot",
        )
        pictures |= _of_instance(title, instance, WITH_PICTURES if with_programs else STEPPED)
    for kind, reduction in REDUCTIONS.items():
        pictures[f"{kind}: flipped"] = partial(_flipped, kind, reduction.source.yes_example)
        pictures[f"{kind}: unsatisfiable"] = partial(_flipped, kind, reduction.source.no_example)
        pictures[f"{kind}: walk"] = partial(_walk, kind, reduction.source.yes_example)
    return pictures | {
        "urgent-jobs: rounding": partial(
            storyboard_of, samples()["urgent-jobs"], "convex-rounding"
        ),
        "short-steps: augmentation": partial(
            storyboard_of, samples()["short-steps"], "nfold-augmentation"
        ),
        "uniform: equal speeds": lambda: draw_equal_speeds(
            gadget("uniform", "(x | y) & ~x & ~y"), None
        ),
        "apx: repair": lambda: draw_repair(
            gadget("apx", REDUCTIONS["apx"].source.yes_example), None, 0
        ),
        **{f"exercise: {kind}": partial(_exercise, kind) for kind in exercise_pictures.PICTURES},
    }


def _on_seeded():
    pictures = {}
    for title in ("decimals", "long names", "15 cliques", "15 long cliques", "200 jobs", "weights"):
        pictures |= _of_instance(title, SEEDED[title], ["layer-matching"])
    for family, name in (("unit", "unit-flow"), ("copies", "copies-flow")):
        long_names = with_long_names(generate(family, jobs=12, machines=4, seed=1))
        pictures |= _of_instance(f"{family}, long names", long_names, [name])
        pictures[f"{family}, one long clique"] = partial(
            storyboard_of, long_names, name, focus="clique-2"
        )
        for jobs, machines, cliques in (
            (30, 6, 7),
            (45, 6, 15) if family == "copies" else (200, 14, 20),
        ):
            instance = generate(family, jobs=jobs, machines=machines, cliques=cliques, seed=2)
            pictures[f"{family}, {jobs} jobs"] = partial(storyboard_of, instance, name)
    for family, name, sizes in (
        ("two-cliques", "two-cliques", {"machines": 5}),
        ("two-speeds", "two-speeds", {"jobs": 40, "machines": 9, "max_time": 999}),
        ("clique-restricted", "configurations", {"jobs": 10, "machines": 4, "cliques": 4}),
        ("clique-restricted", "nfold-configurations", {"jobs": 8, "machines": 4, "cliques": 3}),
        ("clique-restricted", "nfold-augmentation", {"jobs": 26, "machines": 10, "cliques": 4}),
        (
            "unrelated-weighted",
            "convex-rounding",
            {"jobs": 60, "machines": 8, "cliques": 15, "max_time": 9999},
        ),
        ("few-times", "size-dp", {"jobs": 12, "machines": 3, "cliques": 5}),
        ("few-kinds", "nfold-by-clique", {"jobs": 12, "machines": 3, "cliques": 5}),
        ("few-kinds", "nfold-by-machine", {"jobs": 12, "machines": 3, "cliques": 5}),
    ):
        instance = with_long_names(generate(family, seed=1, **sizes))
        pictures[f"long names: {name}"] = partial(storyboard_of, instance, name)
        if name in PROGRAMS:
            pictures[f"long names: {name} bricks"] = partial(_bricks, name, instance)
    pictures["15 cliques: size-dp"] = partial(
        storyboard_of,
        generate("few-times", jobs=20, machines=2, cliques=15, kinds=2, seed=1),
        "size-dp",
    )
    for count in (6, 30):
        formula = generate_formula(REDUCTIONS["apx"].source, count, True, 1)
        for focus in (None, Focus("variable", 1), Focus("clause", 2)):
            pictures[f"{count} variables: {focus}"] = partial(_flipped, "apx", formula, focus)
    for focus in (None, Focus("variable", 1), Focus("clause", 2)):
        pictures[f"uniform, 6 variables: {focus}"] = partial(
            _flipped, "uniform", SIX_VARIABLES, focus
        )
    pictures["uniform, long variables"] = partial(_walk, "uniform", LONG_VARIABLES.format(0, 1))
    for count in (2, 4):
        formula = " & ".join(
            LONG_VARIABLES.format(number, (number + 1) % count) for number in range(count)
        )
        pictures[f"{2 * count} long variables"] = partial(_flipped, "any-cnf", formula)
        pictures[f"{2 * count} long variables: walk"] = partial(_walk, "any-cnf", formula)
    return pictures


ON_SAMPLES, ON_SEEDED = _on_samples(), _on_seeded()

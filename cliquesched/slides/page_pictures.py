"""The picture that a link into the app shows, drawn without the app."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from cliquesched.algorithms.mip.linear_form import NFoldFormulation
from cliquesched.algorithms.paper.job_kinds import KindsFormulation
from cliquesched.algorithms.paper.two_cliques import Guessed
from cliquesched.algorithms.programs import FORMULATE, stated_program
from cliquesched.drawing.shapes import Pick
from cliquesched.figures.charts import cost_area
from cliquesched.figures.charts.convex_costs import convex_plot
from cliquesched.figures.charts.gantt import gantt
from cliquesched.figures.charts.growth_plot import growth_plot
from cliquesched.figures.exercise_data import exercise_data
from cliquesched.figures.stories.complexity_map import complexity_map
from cliquesched.figures.stories.exercises.exercise_pictures import PICTURES
from cliquesched.figures.stories.focus import WHOLE, Focus
from cliquesched.figures.stories.gantt_picture import gantt_picture
from cliquesched.figures.stories.instance_picture import instance_picture
from cliquesched.figures.stories.programs import ip_matrix
from cliquesched.figures.stories.registry import STORIES, Choices, has_all_steps, why_no_story
from cliquesched.figures.workbench_data import instance_data, optimum_data
from cliquesched.model.errors import InstanceError
from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Result, steps_of_kind
from cliquesched.model.wording import typeset
from cliquesched.service.linked_instance import INSTANCE_PARAMETERS, linked_instance
from cliquesched.slides.chart_pictures import experiments_page, solve_page, start_page
from cliquesched.slides.gadget_pictures import gadgets_page
from cliquesched.slides.picture import Options, Picture, board_picture, chart_picture, joined_stills
from cliquesched.teaching.complexity import ON_THE_MAP, home_of
from cliquesched.teaching.exercises.exercise import LEVELS, USUAL_LEVEL
from cliquesched.teaching.exercises.sheet import KINDS, LONGEST_SEED, Sheet
from cliquesched.teaching.growth import measure_growth
from cliquesched.teaching.page_methods import METHODS
from cliquesched.teaching.samples import samples
from cliquesched.teaching.workbench.arrangement import Arrangement, too_large_to_arrange

TASKS_A_SLIDE = 3


def _names_instance(options: Options) -> bool:
    return not options.given.keys().isdisjoint(INSTANCE_PARAMETERS)


def _instance_page(options: Options) -> Picture:
    instance = linked_instance(options.given)
    hall_set = find_hall_set(instance)
    notice = f"No schedule exists. {hall_set.explain(instance)}" if hall_set else ""
    return board_picture(instance_picture(instance, hall_set), notice)


def _workbench_page(options: Options) -> Picture:
    instance, text = linked_instance(options.given), options.given.get("schedule")
    if objection := too_large_to_arrange(instance):
        raise InstanceError(objection)
    arrangement = Arrangement.first(instance) if text is None else Arrangement.from_text(instance, text)
    bench = {"instance": instance_data(instance), "lanes": arrangement.lanes, "pins": [], "isOffline": True}
    bench["optimum"] = optimum_data(options.solved(instance))
    return Picture({"workbench": bench}, gantt_picture(arrangement.schedule(instance)))


def _method(page: str, options: Options) -> tuple[str, Instance, str]:
    """The algorithm, the instance, and a notice if that is a sample in place of the link's."""
    instance, methods = linked_instance(options.given), METHODS[page]
    suitable = [name for name in methods if not why_no_story(name, instance)]
    if suitable and page == "integer_programs":
        suitable = [ip_matrix.smallest_program(instance, suitable)]
    name = options.choice("algorithm", methods, next(iter(suitable), None))
    if objection := why_no_story(name, instance):
        sample = samples()[methods[name].sample]
        return (
            name,
            sample,
            f"{objection} Showing the sample “{sample.name}” instead." if _names_instance(options) else "",
        )
    return name, instance, ""


def _solution(name: str, run: Result, notice: str) -> Picture:
    schedule, program = run.schedule, stated_program(run.schedule.instance, name)
    cost = f"Cost: {shown(schedule.cost)}{'' if run.status == 'optimal' else ' (not proved optimal)'}"
    if isinstance(program, KindsFormulation):
        machines = range(min(program.arrays.m, cost_area.MOST_MACHINES))
        return chart_picture({cost: cost_area.cost_area(schedule, machines, split=True)}, notice)
    return chart_picture(
        {cost: convex_plot(schedule, program) if isinstance(program, NFoldFormulation) else gantt(schedule)}, notice
    )


def _steps_page(page: str, options: Options) -> Picture:
    name, instance, notice = _method(page, options)
    if name == "nfold-augmentation" and options.choice("run", ("steps", "growth")) == "growth":
        return chart_picture({"": growth_plot(measure_growth(options.cancel))})
    run, foci = options.solved(instance, name, recording=True), STORIES[name].foci(instance)
    if name in FORMULATE:
        if options.choice("view", ("program", "solution")) == "solution":
            return _solution(name, run, notice)
        brick = options.choice("brick", [text.removeprefix("brick-") for text in foci])
        return board_picture(
            STORIES[name].draw(run, Choices(None if brick == WHOLE else Focus("brick", int(brick) - 1))), notice
        )
    if not has_all_steps(run):
        raise InstanceError(f"{name} has no steps to show. {run.reason or ''}")
    guess = None
    if name == "two-cliques":
        (guessed,) = steps_of_kind(run.steps, Guessed)
        guess = options.number("n1", 0, len(guessed.costs) - 1, guessed.best)
    return board_picture(
        STORIES[name].draw(run, Choices(Focus.from_text(options.choice("focus", foci)), guess)), notice
    )


def _map_page(options: Options) -> Picture:
    """A frame for each class, with its result as the caption."""
    instance = linked_instance(options.given)
    first, marked = (
        options.choice("problem", ON_THE_MAP, home_of(instance)),
        instance if _names_instance(options) else None,
    )
    stills = [complexity_map(marked, name) for name in ON_THE_MAP]
    for still, problem in zip(stills, ON_THE_MAP.values(), strict=True):
        still.frames[0] = replace(still.frames[0], caption=typeset(problem.result))
    jumps = {Pick("class", name): index for index, name in enumerate(ON_THE_MAP)}
    return board_picture(joined_stills(stills, lambda index: jumps), first_frame=list(ON_THE_MAP).index(first))


def _exercises_page(options: Options) -> Picture:
    kind, level = options.choice("kind", KINDS), options.number("level", 1, len(LEVELS), USUAL_LEVEL)
    sheet = Sheet(options.given.get("seed", "1").strip()[:LONGEST_SEED], level, options.given)
    tasks = [sheet.with_task(kind, sheet.number(kind) + later).exercise(kind) for later in range(TASKS_A_SLIDE)]
    printed = PICTURES[kind](tasks[0]) if kind in PICTURES else instance_picture(tasks[0].instance, None)
    return Picture({"exercises": [exercise_data(kind, task) for task in tasks]}, printed)


PAGES: dict[str, Callable[[Options], Picture]] = {
    "start": start_page,
    "instance": _instance_page,
    "workbench": _workbench_page,
    "solve": solve_page,
    **{page: partial(_steps_page, page) for page in METHODS},
    "gadgets": gadgets_page,
    "complexity_map": _map_page,
    "exercises": _exercises_page,
    "experiments": experiments_page,
}

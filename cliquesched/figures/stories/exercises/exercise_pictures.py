"""The pictures that exercises are answered on, each with its question. None of them gives an answer away."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import compress, islice, product

from cliquesched.algorithms.paper.layer_matching import Matched
from cliquesched.drawing.geometry import Area, spread
from cliquesched.drawing.questions import ChoiceQuestion, Help, Option, Outcome
from cliquesched.drawing.shapes import Shapes, box, heading, label, line
from cliquesched.drawing.storyboard import BESIDE_CODE, WIDE, Storyboard, Switch
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import InstanceNames
from cliquesched.drawing.theme import clique_paints
from cliquesched.exercises.exercise import ChoiceExercise, Written
from cliquesched.exercises.find_hall_set import FindHallSet
from cliquesched.exercises.improving_step import ImprovingStep
from cliquesched.exercises.name_the_class import NameTheClass
from cliquesched.exercises.next_matching import NextMatching
from cliquesched.exercises.next_path import NextPath
from cliquesched.exercises.next_states import NextStates
from cliquesched.exercises.read_the_gadget import ReadTheGadget
from cliquesched.exercises.states import state_in_words, state_notation, state_text
from cliquesched.figures.stories.exercises.predictions import matching_question
from cliquesched.figures.stories.flows.flow_story import FlowStory
from cliquesched.figures.stories.gadgets.ring_picture import JOBS_LEGEND, RingPicture
from cliquesched.figures.stories.gantt_scene import GanttScene
from cliquesched.figures.stories.instance_picture import instance_picture
from cliquesched.figures.stories.layers.layer_story import grid_and_graph
from cliquesched.figures.stories.programs.augmentation_picture import configuration_chips
from cliquesched.model.numbers import shown
from cliquesched.model.wording import listed, typeset

# Any narrower, and the page would enlarge the picture past the first screen.
STEP_WIDTH = 920


def _choices(
    exercise: ChoiceExercise,
    prompt: str,
    fields: Mapping[str, Sequence[Option]],
    hinted: Sequence[str],
    evidence: Callable[[str], Sequence[str]] = lambda field: (),
) -> ChoiceQuestion:
    """Every possible answer is graded here, so that the browser only looks it up. `evidence` belongs to a field."""
    outcomes = {}
    for chosen in product(*([None, *options] for options in fields.values())):
        option_of = {field: option for field, option in zip(fields, chosen, strict=True) if option}
        grade = exercise.grade(
            exercise.read({field: option.value for field, option in option_of.items()})
        )
        at_fault = [option_of[field] for field in grade.at_fault]
        keys = [key for option in at_fault for key in (*option.keys, *option.shows)]
        keys += [key for field in grade.at_fault for key in evidence(field)]
        values = "|".join(option.value if option else "" for option in chosen)
        outcomes[values] = Outcome(
            grade.correct, grade.reason, list(dict.fromkeys(keys)), grade.is_whole
        )
    right = exercise.write(exercise.answer)
    solution = Help(exercise.solution, right, [key for field in right for key in evidence(field)])
    return ChoiceQuestion(
        prompt=prompt,
        hint=Help(exercise.hint, keys=hinted),
        solution=solution,
        fields=fields,
        outcomes=outcomes,
    )


def _first_keys(fields: Mapping[str, Sequence[Option]], written: Written) -> list[str]:
    """Of the first part of an answer."""
    return [
        key
        for field, value in islice(written.items(), 1)
        for option in fields[field]
        if option.value == value
        for key in option.keys
    ]


def matching_picture(exercise: NextMatching) -> Storyboard:
    question = matching_question(
        exercise.instance, exercise.graph.edges, Matched(exercise.graph.machine, exercise.answer)
    )
    board = grid_and_graph(exercise.instance, [exercise.dealt, exercise.graph]).frame(exercise.task)
    return board.ask(replace(question, solution=question.solution._replace(text=exercise.solution)))


def path_picture(exercise: NextPath) -> Storyboard:
    board = Storyboard("The next augmenting path", WIDE, 0)
    story = FlowStory(
        exercise.instance, board, exercise.graph, exercise.done, None, 1, least_height=300
    )
    story.draw_network(exercise.flow)
    story.draw_gantt(exercise.flow)
    board.picks, board.switches["unused"] = {}, Switch("Unused arcs", True)
    board.legend = (
        "An arc has capacity 1, and cost 0 unless it shows one: position ℓ costs ℓ × the time. "
        "One that carries flow is thicker than its neighbours."
    )
    question = story.questions.question(exercise.flow, exercise.best)
    return board.frame(exercise.task).ask(
        replace(question, solution=question.solution._replace(text=exercise.solution))
    )


def class_picture(exercise: NameTheClass) -> Storyboard:
    table, arrays = instance_picture(exercise.instance, None), exercise.instance.arrays
    board, shapes, fields = (
        Storyboard("Name the class", BESIDE_CODE, max(300, table.height)),
        table.shapes_at(),
        {},
    )
    for row, (field, values) in enumerate(exercise.fields.items()):
        area, name = Area(table.width + 40, 6 + 72 * row, 120, 34), field.removeprefix("class-")
        shapes[field] = heading(area, name.capitalize())
        fields[field] = [
            Option(value, f"{name}: {value}", [f"{field}:{value}"]) for value in values
        ]
        for column, value in enumerate(values):
            chip = area._replace(x=area.x + 128 * column, y=area.y + 22)
            shapes[f"{field}:{value}"] = box(chip, typeset(value), size=16, radius=8)
    cells = {
        (job, machine): f"cell:{job}:{machine}"
        for job, machine in product(range(arrays.n), range(arrays.m))
    }
    rows = arrays.clique.argsort(kind="stable")[:2].tolist()
    evidence = {
        "class-machines": [
            key
            for (job, machine), key in cells.items()
            if job in rows and arrays.allowed[job, machine]
        ],
        "class-restrictions": [key for place, key in cells.items() if not arrays.allowed[place]],
        "class-objective": [key for key in shapes if key.startswith("weight")],
    }
    board.put(shapes)
    prompt, hinted = "Click one choice in each of the four rows.", evidence["class-machines"]
    return board.frame(exercise.task).ask(
        _choices(exercise, prompt, fields, hinted, lambda field: evidence.get(field, ()))
    )


def gadget_picture(exercise: ReadTheGadget) -> Storyboard:
    picture, skeleton = (
        RingPicture(exercise.gadget, None, "Read the gadget"),
        exercise.gadget.skeleton,
    )
    picture.draw(exercise.schedule, None)
    board, fields, telling = picture.board, {}, {}
    board.picks, board.legend = {}, JOBS_LEGEND
    if exercise.hides_rings:
        ring_machines = [place.machine for place in skeleton.places()]
        for job in (
            job
            for job, machine in enumerate(exercise.schedule.machine_of)
            if machine in ring_machines
        ):
            board.erase([f"job:{job}", f"gantt0:job:{job}"])
    for variable, (field, values) in enumerate(exercise.fields.items()):
        (x, y), name = picture.layout.variable_centres[variable], exercise.gadget.formula.variables[variable]
        fields[field] = [
            Option(value, f"{name} is {value}", [f"{field}:{value}"]) for value in values
        ]
        telling[field] = [f"job:{exercise.telling_job(variable)}"]
        for value, shift in zip(values, (-33, 33), strict=True):
            area = Area.around((x, y + shift), 62, 28)
            board.put(
                {
                    f"{field}:{value}": box(
                        area, value, size=15, radius=8, layer=3, tip=f"{name} is {value}"
                    )
                }
            )
    hinted, prompt = next(iter(telling.values())), "Click true or false in each ring."
    return board.frame(exercise.task).ask(
        _choices(exercise, prompt, fields, hinted, telling.__getitem__)
    )


def states_picture(exercise: NextStates) -> Storyboard:
    instance, board = (
        exercise.instance,
        Storyboard("Algorithm 4: the next states", BESIDE_CODE, 320),
    )
    columns = {
        "V2's jobs take": Area(0, 0, 230, 0),
        "Kept after V1": Area(270, 0, 190, 0),
        "After V2?": Area(590, 0, 215, 0),
    }
    shapes: Shapes = {title: heading(area, title) for title, area in columns.items()}
    for machine, name in enumerate(instance.machines):
        shapes[name] = label((66 + 54 * machine, 150), name, unread=True)
        for row, job in enumerate(instance.arrays.members[1].tolist()):
            time, y = (
                str(instance.arrays.real_time(instance.arrays.times[job, machine])),
                164.0 + 34 * row,
            )
            shapes[f"job:{job}"] = label((0, y + 15), instance.jobs[job].id, anchor="start")
            cell, paint = Area(40 + 54 * machine, y, 52, 30), clique_paints(instance)[1]
            shapes[f"time:{job}:{machine}"] = box(cell, time, paint, tip=f"{time} on {name}")
    board.legend = state_notation(instance, exercise.parents[0])
    kept = [state_in_words(instance, state) for state in exercise.parents]
    parent_rows, rows = (
        spread(len(exercise.parents), 26, 320, 90),
        spread(len(exercise.states), 26, 320, 56),
    )
    for number, (state, y) in enumerate(zip(exercise.parents, parent_rows, strict=True)):
        shapes[f"kept:{number}"] = box(
            Area(270, y - 16, 190, 32),
            state_text(instance, state),
            size=16,
            styles=[Style.BAND],
            tip=kept[number],
        )
    fields, ways, lines = {}, {}, Shapes()
    for field, state, y in zip(exercise.fields, exercise.states, rows, strict=True):
        text = state_in_words(instance, state)
        shapes[field] = box(
            Area(590, y - 16, 215, 32), state_text(instance, state), size=16, radius=8, tip=text
        )
        fields[field] = [Option("made", text, [field])]
        own = {
            f"{field}:{at}": line(
                (460, parent_rows[at]), (588, y), arrow=True, tip=f"{kept[at]} makes {text}"
            )
            for at in exercise.makers.get(state, ())
        }
        ways[field], lines = list(own), lines | own
    board.put(shapes)
    first = next(iter(exercise.write(exercise.answer)))
    question = _choices(
        exercise,
        "A second click takes a state back.",
        fields,
        [first, *ways[first]],
        ways.__getitem__,
    )
    return board.frame(exercise.task).ask(replace(question, on_demand=lines))


def step_picture(exercise: ImprovingStep) -> Storyboard:
    instance, bricks, names = exercise.instance, exercise.bricks, InstanceNames(exercise.instance)
    schedule, pitch = bricks.schedule_of(exercise.point), (STEP_WIDTH - 70) / len(instance.machines)
    legend = "A configuration lists the slots in order of time. Each clique's shortest jobs take its earliest slots."
    board = Storyboard("An n-fold step", STEP_WIDTH, 372, legend=legend)
    fields: dict[str, list[Option]] = {}
    shapes: Shapes = {
        "allows": label((0, 34), "allows", anchor="start"),
        "now": label((0, 67), "now", anchor="start"),
        "instead": label((0, 116), "instead", anchor="start"),
        "lengths": label((0, 243), "lengths", anchor="start"),
    }
    arrays, cliques = instance.arrays, instance.clique_names
    for clique, jobs in enumerate(arrays.members):
        lengths = ", ".join(shown(arrays.real_time(time)) for time in sorted(arrays.shortest[jobs]))
        area = Area(
            70 + clique * (STEP_WIDTH - 70) / arrays.b, 230, (STEP_WIDTH - 70) / arrays.b - 22, 26
        )
        shapes[f"lengths:{clique}"] = box(
            area, f"{cliques[clique]}: {lengths}", clique_paints(instance)[clique]
        )
    for machine, (field, values) in enumerate(exercise.fields.items()):
        area, fields[field] = Area(70 + machine * pitch, 52, pitch - 22, 30), []
        shapes[field] = label(
            (area.centre[0], 12), f"brick m{machine + 1}", styles=[Style.BOLD], unread=True
        )
        allowed = listed(compress(cliques, arrays.clique_allowed[:, machine])) or "no clique"
        shapes[f"{field}:allows"] = label(
            (area.centre[0], 34), allowed, tip=f"m{machine + 1} allows {allowed}"
        )
        shapes |= configuration_chips(
            bricks, names, f"{field}:now", exercise.point[machine], area, f"m{machine + 1} has"
        )
        for row, (value, configuration) in enumerate(values.items()):
            key, place = f"{field}:{value}", area._replace(y=101 + 43 * row)
            shapes[key] = box(place.grown(4), radius=7, styles=[Style.OUTLINE], layer=4)
            shapes |= configuration_chips(
                bricks, names, key, configuration, place, f"m{machine + 1} could get"
            )
            fields[field].append(Option(value, exercise.change_text(machine, configuration), [key]))
    gantt = GanttScene(instance, names, Area(0, 266, STEP_WIDTH, 106), int(schedule.end.max()))
    board.put(shapes | gantt.axes() | gantt.schedule(schedule))
    hinted = _first_keys(fields, exercise.write(exercise.answer))
    return board.frame(exercise.task).ask(
        _choices(exercise, "A second click keeps a machine as it is.", fields, hinted)
    )


def hall_picture(exercise: FindHallSet) -> Storyboard:
    instance, board, fields = exercise.instance, Storyboard("Find a Hall set", BESIDE_CODE, 310), {}
    columns, shapes = spread(len(instance.jobs), 0, BESIDE_CODE), Shapes()
    for index, (field, job, x) in enumerate(
        zip(exercise.fields, instance.jobs, columns, strict=True)
    ):
        shapes[field] = box(
            Area.around((x, 24), 62, 40), job.id, clique_paints(instance)[0], size=17, radius=20
        )
        shapes[f"machine:{index}"] = box(
            Area.around((x, 286), 62, 40), instance.machines[index], size=17
        )
        edges = {
            f"{field}:{machine}": line(
                (x, 44), (columns[machine], 266), tip=f"{job.id} may use m{machine + 1}"
            )
            for machine in exercise.usable[index]
        }
        fields[field] = [
            Option(
                "in",
                job.id,
                [field],
                [*edges, *(f"machine:{one}" for one in exercise.usable[index])],
            )
        ]
        shapes |= edges
    board.legend = "A line joins a job to a machine that it may use."
    board.put(shapes)
    hinted = _first_keys(fields, exercise.write(exercise.answer))
    return board.frame(exercise.task).ask(
        _choices(exercise, "A second click takes a job back.", fields, hinted)
    )


PICTURES: dict[str, Callable[..., Storyboard]] = {
    "matching": matching_picture,
    "path": path_picture,
    "class": class_picture,
    "gadget": gadget_picture,
    "states": states_picture,
    "step": step_picture,
    "hall": hall_picture,
}

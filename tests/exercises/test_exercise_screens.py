"""Each exercise's picture holds all that its answer needs, and does not give it away."""

import json
import math
from itertools import chain, product

import pytest

from cliquesched.algorithms.paper.flows import make_picture_key
from cliquesched.drawing.shapes import Box, Label
from cliquesched.drawing.styles import Style
from cliquesched.exercises.sheet import KINDS
from cliquesched.exercises.states import state_text
from cliquesched.figures.stories.exercises.exercise_pictures import PICTURES
from cliquesched.figures.stories.instance_picture import draw_instance_picture
from cliquesched.views.exercises import exercise_data
from tests.conftest import CASES

TASKS = list(product(map(str, range(6)), (1, 2, 3)))


def draw_screens(kind):
    """Yield each task with its shapes and their texts, by key, before anything is clicked."""
    for seed, level in TASKS:
        exercise = KINDS[kind](seed, level)
        board = (
            PICTURES[kind](exercise)
            if kind in PICTURES
            else draw_instance_picture(exercise.instance, None)
        )
        shapes = board.shapes_at()
        labels = {
            key: shape.label if isinstance(shape, Box) else shape for key, shape in shapes.items()
        }
        yield (
            exercise,
            shapes,
            {key: label.text for key, label in labels.items() if isinstance(label, Label)},
        )


def test_released_seeds_keep_their_tasks_at_every_level():
    for line in (CASES / "version-1/exercise-tasks.jsonl").read_text().splitlines():
        released = json.loads(line)
        kind, *task = released["task"]
        exercise = KINDS[kind](*task)
        assert exercise.instance.fingerprint[:16] == released["instance"]
        assert {
            name: list(options) for name, options in getattr(exercise, "fields", {}).items()
        } == released["fields"]
        assert exercise.grade(exercise.read(released["answer"])).correct


@pytest.mark.parametrize("kind", ["schedule", "class"])
def test_every_processing_time_restriction_and_weight_is_written(kind):
    for exercise, _, texts in draw_screens(kind):
        arrays = exercise.instance.arrays
        for job, machine in product(range(arrays.n), range(arrays.m)):
            time = arrays.real_time(arrays.times[job, machine])
            expected = str(time) if arrays.allowed[job, machine] else "∞"
            assert texts[f"cell:{job}:{machine}"] == expected
            assert texts.get(f"weight:{job}", "1") == str(exercise.instance.jobs[job].weight)
        if kind == "schedule":
            assert str(exercise.best.cost) not in exercise_data(kind, exercise)["schedule"]["task"]


def test_the_matching_has_every_edge_and_marks_none():
    for exercise, shapes, _ in draw_screens("matching"):
        edges = {key: shape for key, shape in shapes.items() if key.startswith("graph:edge:")}
        assert set(edges) == {
            f"graph:edge:{clique}:{layer}" for clique, layer in exercise.graph.edges
        }
        assert len({tuple(edge.styles) for edge in edges.values()}) == 1


def test_the_path_has_every_node_arc_and_cost_and_marks_none():
    for exercise, shapes, texts in draw_screens("path"):
        drawn = {key.partition(":")[0] for key in shapes}
        assert {
            *map(make_picture_key, exercise.graph),
            *(make_picture_key(*arc) for arc in exercise.graph.edges),
        } <= drawn
        for gate, position, cost in exercise.graph.edges.data("weight"):
            assert (
                not cost or texts[f"{make_picture_key(gate)}:price"] == f"{cost // position.item}ℓ"
            )
        assert not any(Style.ACCENT in shape.styles for shape in shapes.values())


def read_labels_on(machine, exercise, texts):
    """Return the labels of the jobs that the gadget's picture shows on a machine."""
    machine_of = exercise.schedule.machine_of
    return {texts.get(f"job:{job}") for job, other in enumerate(machine_of) if other == machine}


def test_the_gadget_is_read_as_the_task_says_and_no_machine_is_red():
    unsatisfying_count = 0
    for exercise, shapes, texts in draw_screens("gadget"):
        gadget = exercise.gadget
        unsatisfying_count += bool(gadget.failed_clauses(exercise.answer))
        assert not any(Style.CLASH in shape.styles for shape in shapes.values())
        if exercise.hides_rings:
            literals = chain.from_iterable(gadget.formula.clauses)
            machines = chain.from_iterable(gadget.skeleton.clause_machines)
            for literal, machine in zip(literals, machines, strict=True):
                is_true = exercise.answer[abs(literal) - 1] == (literal > 0)
                assert ("T" in read_labels_on(machine, exercise, texts)) == is_true
        else:
            for name, value in zip(gadget.formula.variables, exercise.answer, strict=True):
                machine = gadget.instance.machines.index(f"m[{name},1]")
                assert ("F" in read_labels_on(machine, exercise, texts)) == value
    assert unsatisfying_count > 2


def test_the_states_have_their_parents_and_times_and_no_line():
    for exercise, shapes, texts in draw_screens("states"):
        arrays = exercise.instance.arrays
        assert {state_text(exercise.instance, state) for state in exercise.parents} <= set(
            texts.values()
        )
        for job, machine in product(arrays.members[1], range(arrays.m)):
            assert texts[f"time:{job}:{machine}"] == str(
                arrays.real_time(arrays.times[job, machine])
            )
        assert all(isinstance(shape, Box | Label) for shape in shapes.values())


def read_cost_from_screen(texts, choice):
    """Compute the cost of a configuration for each field, or infinity if that is infeasible."""
    times = {}
    for key, text in texts.items():
        if key.startswith("lengths:"):
            clique, numbers = text.split(": ")
            times[clique] = [int(number) for number in numbers.split(", ")]
    slot_count = len(times)
    positions_from_end = {clique: [] for clique in times}
    for (field, value), slot in product(choice.items(), range(slot_count)):
        if clique := texts.get(f"{field}:{value}:{slot}"):
            if clique not in texts[f"{field}:allows"]:
                return math.inf
            positions_from_end[clique].append(slot_count - slot)
    cost = 0
    for clique, positions in positions_from_end.items():
        if len(positions) != len(times[clique]):
            return math.inf
        pairs = zip(sorted(positions, reverse=True), times[clique], strict=True)
        cost += sum(position * time for position, time in pairs)
    return cost


def test_every_step_can_be_graded_from_the_screen_alone():
    ineligible_count = 0
    for exercise, _, texts in draw_screens("step"):
        old_cost = read_cost_from_screen(texts, dict.fromkeys(exercise.fields, "now"))
        choices = [["now", *options] for options in exercise.fields.values()]
        for values in product(*choices):
            choice = dict(zip(exercise.fields, values, strict=True))
            is_short = sum(value != "now" for value in values) <= 2
            is_cheaper = read_cost_from_screen(texts, choice) < old_cost
            grade = exercise.grade(exercise.read(choice))
            assert grade.correct == (is_short and is_cheaper)
            ineligible_count += "M(k)" in grade.reason
    assert ineligible_count > 0


def test_the_hall_set_has_every_edge_and_all_jobs_look_alike():
    for exercise, shapes, _ in draw_screens("hall"):
        for field, machines in zip(exercise.fields, exercise.usable, strict=True):
            edges = {key for key in shapes if key.startswith(f"{field}:")}
            assert edges == {f"{field}:{machine}" for machine in machines}
        looks = {(shapes[field].paint, tuple(shapes[field].styles)) for field in exercise.fields}
        assert len(looks) == 1

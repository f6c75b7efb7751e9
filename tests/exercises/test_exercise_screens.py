"""Each exercise's picture holds all that its answer needs, and does not give it away."""

import json
from itertools import product

import pytest

from cliquesched.algorithms.paper.flows import key_of
from cliquesched.drawing.shapes import Box, Label
from cliquesched.drawing.styles import Style
from cliquesched.exercises.sheet import KINDS
from cliquesched.exercises.states import state_text
from cliquesched.figures.stories.exercises.exercise_pictures import PICTURES
from cliquesched.figures.stories.instance_picture import instance_picture
from cliquesched.views.exercises import exercise_data
from tests.conftest import CASES

TASKS = list(product(map(str, range(6)), (1, 2, 3)))


def screens(kind):
    """Each task, with the shapes that are drawn before anything is clicked, and their texts."""
    for seed, level in TASKS:
        exercise = KINDS[kind](seed, level)
        board = (
            PICTURES[kind](exercise)
            if kind in PICTURES
            else instance_picture(exercise.instance, None)
        )
        shapes = board.shapes_at()
        labels = {
            key: shape.label if isinstance(shape, Box) else shape for key, shape in shapes.items()
        }
        yield (
            exercise,
            shapes,
            {key: one.text for key, one in labels.items() if isinstance(one, Label)},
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
def test_every_time_ban_and_weight_is_written(kind):
    for exercise, _, texts in screens(kind):
        arrays = exercise.instance.arrays
        for job, machine in product(range(arrays.n), range(arrays.m)):
            time = (
                str(arrays.real_time(arrays.times[job, machine]))
                if arrays.allowed[job, machine]
                else "∞"
            )
            assert texts[f"cell:{job}:{machine}"] == time
            assert texts.get(f"weight:{job}", "1") == str(exercise.instance.jobs[job].weight)
        if kind == "schedule":
            assert str(exercise.best.cost) not in exercise_data(kind, exercise)["schedule"]["task"]


def test_the_matching_has_every_edge_and_marks_none():
    for exercise, shapes, _ in screens("matching"):
        edges = {key: shape for key, shape in shapes.items() if key.startswith("graph:edge:")}
        assert set(edges) == {
            f"graph:edge:{clique}:{layer}" for clique, layer in exercise.graph.edges
        }
        assert len({tuple(edge.styles) for edge in edges.values()}) == 1


def test_the_path_has_every_node_arc_and_price_and_marks_none():
    for exercise, shapes, texts in screens("path"):
        drawn = {key.partition(":")[0] for key in shapes}
        assert {
            *map(key_of, exercise.graph),
            *(key_of(*arc) for arc in exercise.graph.edges),
        } <= drawn
        for gate, position, cost in exercise.graph.edges.data("weight"):
            assert not cost or texts[f"{key_of(gate)}:price"] == f"{cost // position.item}ℓ"
        assert not any(Style.ACCENT in shape.styles for shape in shapes.values())


def test_the_gadget_is_read_as_the_task_says_and_no_machine_is_red():
    failing = 0
    for exercise, shapes, texts in screens("gadget"):
        gadget, machine_of = exercise.gadget, exercise.schedule.machine_of
        failing += bool(gadget.failed_clauses(exercise.answer))
        assert not any(Style.CLASH in shape.styles for shape in shapes.values())

        def letters_on(machine, texts=texts, machine_of=machine_of):
            return {texts.get(f"job:{job}") for job, at in enumerate(machine_of) if at == machine}

        if exercise.hides_rings:
            for literals, machines in zip(
                gadget.formula.clauses, gadget.skeleton.clause_machines, strict=True
            ):
                for literal, machine in zip(literals, machines, strict=True):
                    assert ("T" in letters_on(machine)) == (
                        exercise.answer[abs(literal) - 1] == (literal > 0)
                    )
        else:
            first = [
                gadget.instance.machines.index(f"m[{name},1]") for name in gadget.formula.variables
            ]
            assert tuple("F" in letters_on(machine) for machine in first) == exercise.answer
    assert failing > 2


def test_the_states_have_their_parents_and_times_and_no_line():
    for exercise, shapes, texts in screens("states"):
        arrays = exercise.instance.arrays
        assert {state_text(exercise.instance, state) for state in exercise.parents} <= set(
            texts.values()
        )
        for job, machine in product(arrays.members[1], range(arrays.m)):
            assert texts[f"time:{job}:{machine}"] == str(
                arrays.real_time(arrays.times[job, machine])
            )
        assert all(isinstance(shape, Box | Label) for shape in shapes.values())


def test_every_step_can_be_graded_from_the_screen_alone():
    forbidden = 0
    for exercise, _, texts in screens("step"):
        rows = [text.split(": ") for key, text in texts.items() if key.startswith("lengths:")]
        lengths = {name: list(map(int, numbers.split(", "))) for name, numbers in rows}

        def cost(choice, texts=texts, lengths=lengths):
            places = {name: [] for name in lengths}
            for (field, value), slot in product(choice.items(), range(len(lengths))):
                if name := texts.get(f"{field}:{value}:{slot}"):
                    places[name].append(
                        len(lengths) - slot if name in texts[f"{field}:allows"] else None
                    )
            if any(None in own or len(own) != len(lengths[name]) for name, own in places.items()):
                return float("inf")
            pairs = (
                zip(sorted(places[name], reverse=True), lengths[name], strict=True)
                for name in lengths
            )
            return sum(place * length for own in pairs for place, length in own)

        now = dict.fromkeys(exercise.fields, "now")
        for values in product(*(["now", *options] for options in exercise.fields.values())):
            choice = dict(zip(now, values, strict=True))
            grade = exercise.grade(exercise.read(choice))
            assert grade.correct == (
                len(values) - values.count("now") <= 2 and cost(choice) < cost(now)
            )
            forbidden += "M(k)" in grade.reason
    assert forbidden


def test_the_hall_set_has_every_edge_and_all_jobs_look_alike():
    for exercise, shapes, _ in screens("hall"):
        for field, machines in zip(exercise.fields, exercise.usable, strict=True):
            assert {key for key in shapes if key.startswith(f"{field}:")} == {
                f"{field}:{one}" for one in machines
            }
        assert (
            len({(shapes[field].paint, tuple(shapes[field].styles)) for field in exercise.fields})
            == 1
        )

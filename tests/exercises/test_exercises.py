"""Each exercise keeps its task for a seed, and accepts exactly the correct answers."""

import json
import zipfile
from itertools import compress, permutations, product

import networkx as nx
import numpy as np
import pytest

from cliquesched.algorithms.paper.flows import SINK, SOURCE
from cliquesched.algorithms.paper.size_dp import StateEncoding
from cliquesched.exercises.best_schedule import BestSchedule
from cliquesched.exercises.exercise import Effort
from cliquesched.exercises.find_hall_set import FindHallSet
from cliquesched.exercises.improving_step import ImprovingStep
from cliquesched.exercises.name_the_class import OPTIONS, NameTheClass
from cliquesched.exercises.next_matching import NextMatching
from cliquesched.exercises.next_path import NextPath
from cliquesched.exercises.next_states import NextStates
from cliquesched.exercises.read_the_gadget import ReadTheGadget
from cliquesched.exercises.sheet import KINDS, Sheet
from cliquesched.figures.stories.exercises.exercise_pictures import draw_gadget_exercise
from cliquesched.model.checker import check_schedule
from cliquesched.theory.complexity import find_narrowest_class
from cliquesched.theory.problem_classes import PROBLEMS
from tests import oracle
from tests.conftest import CASES

SEEDS = [str(seed) for seed in range(12)]


def list_accepted(exercise, answers):
    return [answer for answer in answers if exercise.grade(answer).correct]


@pytest.mark.parametrize("kind", KINDS.values())
def test_each_seed_gives_its_own_task_and_the_stored_answer_is_correct(kind):
    exercises = [kind(seed) for seed in SEEDS]
    assert kind("3").instance == exercises[3].instance
    assert len({exercise.instance.fingerprint for exercise in exercises}) == len(SEEDS)
    for exercise in exercises:
        assert exercise.grade(exercise.answer).correct
        assert exercise.hint
        assert exercise.solution


def test_any_optimal_schedule_counts_and_no_other():
    exercise = BestSchedule("1")
    optimum = oracle.optimum(exercise.instance.to_dict())
    rotated = [(machine + 1) % 3 for machine in exercise.start]
    assert "cheaper schedule exists" in exercise.grade(rotated).reason
    assert "share machine" in exercise.grade([0] * 8).reason
    cliques = [job.clique for job in exercise.instance.jobs]
    for machines in product(range(3), repeat=8):
        is_valid = len(set(zip(cliques, machines, strict=True))) == 8
        is_optimal = is_valid and exercise.schedule(machines).cost == optimum
        assert exercise.grade(machines).correct == is_optimal


def test_any_perfect_matching_counts_and_no_other():
    matching_counts = []
    for exercise in map(NextMatching, SEEDS):
        perfect_matchings = [
            cliques
            for cliques in permutations(range(5))
            if all((clique, layer) in exercise.graph.edges for layer, clique in enumerate(cliques))
        ]
        assert list_accepted(exercise, product(range(5), repeat=5)) == perfect_matchings
        matching_counts.append(len(perfect_matchings))
    assert max(matching_counts) > 1


def build_residual_network(exercise):
    """Reverse each arc that carries flow. All arcs have capacity 1."""
    residual = nx.DiGraph()
    for tail, head, cost in exercise.graph.edges(data="weight"):
        if exercise.flow[tail, head]:
            residual.add_edge(head, tail, weight=-cost)
        else:
            residual.add_edge(tail, head, weight=cost)
    return residual


def test_any_cheapest_path_counts_and_no_other():
    path_counts = []
    for exercise in map(NextPath, SEEDS):
        residual = build_residual_network(exercise)
        paths = list(nx.all_simple_paths(residual, SOURCE, SINK))
        min_cost = min(nx.path_weight(residual, path, "weight") for path in paths)
        cheapest = [path for path in paths if nx.path_weight(residual, path, "weight") == min_cost]
        assert list_accepted(exercise, paths) == cheapest
        path_counts.append(len(cheapest))
        used_arc, _ = exercise.done[0].path[0]
        assert "that arc is full" in exercise.grade(used_arc).reason
    assert max(path_counts) > 1


def test_exactly_one_class_is_correct():
    for exercise in map(NameTheClass, SEEDS):
        assert list_accepted(exercise, product(*OPTIONS.values())) == [exercise.answer]


def test_exactly_one_truth_assignment_is_correct():
    for exercise in map(ReadTheGadget, SEEDS):
        assert list_accepted(exercise, product([False, True], repeat=3)) == [exercise.answer]


def test_the_gadget_picture_hides_the_truth_values():
    shapes = draw_gadget_exercise(ReadTheGadget(SEEDS[-1])).shapes_at()
    for variable in range(3):
        assert shapes[f"variable:{variable}"].label.text.endswith("= ?")
    for shape in shapes.values():
        assert {"holds", "fails"}.isdisjoint(shape.styles)


def test_hints_solutions_and_wrong_answers_lower_the_score():
    efforts = [
        Effort(solved=True),
        Effort(2, hinted=True, solved=True),
        Effort(revealed=True, solved=True),
        Effort(hinted=True),
    ]
    assert [effort.points for effort in efforts] == [10, 5, 0, 0]
    assert [Effort.from_text(str(effort)) for effort in efforts] == efforts


def test_naming_the_class_agrees_with_the_map():
    for seed in range(300):
        exercise = NameTheClass(str(seed))
        grade = exercise.grade((*exercise.answer[:3], "polynomial"))
        home = PROBLEMS[
            find_narrowest_class(exercise.instance)
        ]  # The task asks what the paper shows.
        assert grade.correct == (home.status == "polynomial" and not home.is_ours)
    fifth = NameTheClass("5")
    assert "part of the input" in fifth.task
    assert "If b were fixed at 3" in fifth.grade((*fifth.answer[:3], "polynomial")).reason


def test_a_released_link_keeps_its_task():
    released = json.loads((CASES / "version-1/exercises.json").read_text())
    for kind, tasks in released.items():
        for seed, task in tasks.items():
            exercise = KINDS[kind](seed)
            assert [exercise.instance.fingerprint[:16], repr(exercise.answer)] == task


@pytest.mark.parametrize("kind", KINDS.values())
def test_levels_and_new_tasks_differ_and_an_empty_answer_is_not_wrong(kind):
    tasks = [kind("1", level, number) for level in (1, 2, 3) for number in (1, 2)]
    assert len({task.instance.fingerprint for task in tasks}) == len(tasks)
    for task in tasks:
        assert task.grade(task.read(task.write(task.answer))).correct
        assert not task.grade(task.read({})).is_whole


def test_any_hall_set_counts_and_no_other():
    for exercise in map(FindHallSet, SEEDS[:4]):
        allowed = exercise.instance.arrays.allowed
        for chosen in product([None, True], repeat=len(allowed)):
            rows = list(compress(allowed, chosen))
            assert exercise.grade(chosen).correct == (np.any(rows, axis=0).sum() < len(rows))


def is_improving_step(exercise, chosen):
    """Judge an answer by the independent checker, on a task with three machines."""
    if None not in chosen:
        return False
    point = exercise.point.copy()
    for machine, configuration in enumerate(chosen):
        if configuration is not None:
            point[machine] = configuration
    bricks = exercise.bricks
    if not np.array_equal(bricks.y(point)[:, -1], bricks.y(exercise.point)[:, -1]):
        return False
    verdict = check_schedule(bricks.to_schedule(point))
    return verdict.valid and verdict.cost < bricks.to_schedule(exercise.point).cost


def test_a_step_counts_if_its_schedule_is_valid_and_cheaper():
    for exercise in map(ImprovingStep, SEEDS[:4]):
        choices = [[None, *options.values()] for options in exercise.fields.values()]
        for chosen in product(*choices):
            assert exercise.grade(chosen).correct == is_improving_step(exercise, chosen)


def test_the_right_states_are_those_that_algorithm_4_makes():
    for exercise in (NextStates(seed, level) for seed in SEEDS[:4] for level in (1, 2, 3)):
        encoding = StateEncoding(exercise.instance.arrays)
        first_states = encoding.list_increments(0)
        kept = [state for state in first_states if encoding.decode(state) in exercise.parents]
        increments = encoding.list_increments(1)
        made = {encoding.decode(state + added) for state in kept for added in increments}
        assert exercise.answer == tuple(state in made or None for state in exercise.states)


def test_marks_come_from_the_answers_alone(cli, tmp_path):
    right = Sheet("Zoë 1", 3)
    for kind in KINDS:
        exercise = right.exercise(kind)
        right = right.with_answer(kind, exercise.write(exercise.answer))
    without_path = right.with_answer("path", {})
    other_seed = json.loads(right.to_bytes()) | {"seed": "=2+2", "score": 80}
    with zipfile.ZipFile(tmp_path / "class.zip", "w") as archive:
        archive.writestr("ann/answers.json", right.to_bytes())
        archive.writestr("bob/answers.json", without_path.to_bytes().decode().encode("utf-16"))
        archive.writestr("copied.json", json.dumps(other_seed))
        archive.writestr("edited.json", json.dumps(other_seed | {"level": 7}))
        archive.writestr("essay.txt", "My answers")
    status, out, _ = cli("check", tmp_path / "class.zip", "--json")
    ann, bob, copied, edited, essay = json.loads(out)["marks"]
    assert (status, ann["right"], bob["right"], bob["path"]) == (1, 8, 7, "blank")
    assert ann["details"] == ["The same seed as bob/answers.json."]
    assert copied["right"] < 3
    assert "level must be" in edited["details"][0]
    assert "no answers file" in essay["details"][0]
    assert "'=2+2" in cli("check", tmp_path / "class.zip")[1]

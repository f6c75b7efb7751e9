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
from cliquesched.theory.complexity import PROBLEMS, home_of
from tests import oracle
from tests.conftest import CASES

SEEDS = [str(seed) for seed in range(12)]


@pytest.mark.parametrize("kind", KINDS.values())
def test_a_seed_gives_its_own_task_and_our_answer_passes(kind):
    exercises = [kind(seed) for seed in SEEDS]
    assert kind("3").instance == exercises[3].instance
    assert len({exercise.instance.fingerprint for exercise in exercises}) == len(SEEDS)
    assert all(
        exercise.grade(exercise.answer).correct and exercise.hint and exercise.solution
        for exercise in exercises
    )


def test_any_optimal_schedule_counts_and_no_other():
    exercise = BestSchedule("1")
    best = oracle.optimum(exercise.instance.to_dict())
    assert (
        "cheaper schedule exists"
        in exercise.grade([(machine + 1) % 3 for machine in exercise.start]).reason
    )
    assert "share machine" in exercise.grade([0] * 8).reason
    for machines in product(range(3), repeat=8):
        apart = (
            len(
                {(job.clique, at) for job, at in zip(exercise.instance.jobs, machines, strict=True)}
            )
            == 8
        )
        assert exercise.grade(machines).correct == (
            apart and exercise.schedule(machines).cost == best
        )


def test_any_perfect_matching_counts_and_no_other():
    accepted = []
    for exercise in map(NextMatching, SEEDS):
        perfect = [
            one
            for one in permutations(range(5))
            if all((k, layer) in exercise.graph.edges for layer, k in enumerate(one))
        ]
        assert [
            one for one in product(range(5), repeat=5) if exercise.grade(one).correct
        ] == perfect
        accepted.append(len(perfect))
    assert max(accepted) > 1


def test_any_cheapest_path_counts_and_no_other():
    accepted = []
    for exercise in map(NextPath, SEEDS):
        residual = nx.DiGraph()
        for tail, head, cost in exercise.graph.edges(data="weight"):
            residual.add_weighted_edges_from(
                [(head, tail, -cost) if exercise.flow[tail, head] else (tail, head, cost)]
            )
        paths = list(nx.all_simple_paths(residual, SOURCE, SINK))
        least = min(nx.path_weight(residual, path, "weight") for path in paths)
        assert all(
            exercise.grade(path).correct == (nx.path_weight(residual, path, "weight") == least)
            for path in paths
        )
        accepted.append(sum(exercise.grade(path).correct for path in paths))
        assert "that arc is full" in exercise.grade([SOURCE, exercise.done[0].path[0][0][1]]).reason
    assert max(accepted) > 1


def test_one_class_and_one_assignment_are_right():
    for seed in SEEDS:
        naming, reading = NameTheClass(seed), ReadTheGadget(seed)
        assert [one for one in product(*OPTIONS.values()) if naming.grade(one).correct] == [
            naming.answer
        ]
        assert [one for one in product([False, True], repeat=3) if reading.grade(one).correct] == [
            reading.answer
        ]
    shapes = draw_gadget_exercise(reading).shapes_at()
    assert [shapes[f"variable:{index}"].label.text[-3:] for index in range(3)] == ["= ?"] * 3
    assert not [shape for shape in shapes.values() if {"holds", "fails"} & set(shape.styles)]


def test_help_shows_in_the_score():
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
        home = PROBLEMS[home_of(exercise.instance)]  # The task asks what the paper shows.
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


def test_a_step_counts_if_its_schedule_is_valid_and_cheaper():
    for exercise in map(ImprovingStep, SEEDS[:4]):
        bricks, before = exercise.bricks, exercise.bricks.schedule_of(exercise.point).cost
        for chosen in product(*([None, *options.values()] for options in exercise.fields.values())):
            point = np.array(
                [
                    now if one is None else one
                    for now, one in zip(exercise.point, chosen, strict=True)
                ]
            )
            is_short_step = (
                chosen.count(None) >= 1
                and (bricks.y(point)[:, -1] == bricks.y(exercise.point)[:, -1]).all()
            )
            verdict = is_short_step and check_schedule(bricks.schedule_of(point))
            assert exercise.grade(chosen).correct == bool(
                verdict and verdict.valid and verdict.cost < before
            )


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
        right = right.with_answer(kind, (task := right.exercise(kind)).write(task.answer))
    other_seed = json.loads(right.to_bytes()) | {"seed": "=2+2", "score": 80}
    with zipfile.ZipFile(tmp_path / "class.zip", "w") as archive:
        archive.writestr("ann/answers.json", right.to_bytes())
        archive.writestr(
            "bob/answers.json", right.with_answer("path", {}).to_bytes().decode().encode("utf-16")
        )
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

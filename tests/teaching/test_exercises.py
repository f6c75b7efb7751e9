import json
from itertools import permutations, product

import networkx as nx
import pytest

from cliquesched.algorithms.paper.flows import SINK, SOURCE
from cliquesched.figures.stories.exercise_pictures import gadget_question
from cliquesched.teaching.complexity import PROBLEMS, home_of
from cliquesched.teaching.exercises.best_schedule import BestSchedule
from cliquesched.teaching.exercises.exercise import Effort
from cliquesched.teaching.exercises.name_the_class import OPTIONS, NameTheClass
from cliquesched.teaching.exercises.next_matching import NextMatching
from cliquesched.teaching.exercises.next_path import NextPath
from cliquesched.teaching.exercises.read_the_gadget import ReadTheGadget
from cliquesched.ui.exercise_forms import KINDS
from tests import oracle
from tests.conftest import CASES

SEEDS = [str(seed) for seed in range(12)]


@pytest.mark.parametrize("kind", [BestSchedule, NextMatching, NextPath, NameTheClass, ReadTheGadget])
def test_a_seed_gives_its_own_task_and_our_answer_passes(kind):
    exercises = [kind(seed) for seed in SEEDS]
    assert kind("3").instance == exercises[3].instance
    assert len({exercise.instance.fingerprint for exercise in exercises}) == len(SEEDS)
    assert all(
        exercise.grade(exercise.answer).correct and exercise.hint and exercise.solution for exercise in exercises
    )


def test_any_optimal_schedule_counts_and_no_other():
    exercise = BestSchedule("1")
    best = oracle.optimum(exercise.instance.to_dict())
    assert "cheaper schedule exists" in exercise.grade(exercise.start).reason
    assert "share machine" in exercise.grade([0] * 8).reason
    for machines in product(range(3), repeat=8):
        apart = len({(job.clique, at) for job, at in zip(exercise.instance.jobs, machines, strict=True)}) == 8
        assert exercise.grade(machines).correct == (apart and exercise.schedule(machines).cost == best)


def test_any_perfect_matching_counts_and_no_other():
    accepted = []
    for exercise in map(NextMatching, SEEDS):
        perfect = [
            one
            for one in permutations(range(5))
            if all((k, layer) in exercise.graph.edges for layer, k in enumerate(one))
        ]
        assert [one for one in product(range(5), repeat=5) if exercise.grade(one).correct] == perfect
        accepted.append(len(perfect))
    assert max(accepted) > 1


def test_any_cheapest_path_counts_and_no_other():
    accepted = []
    for exercise in map(NextPath, SEEDS):
        residual = nx.DiGraph()
        for tail, head, cost in exercise.graph.edges(data="weight"):
            residual.add_weighted_edges_from([(head, tail, -cost) if exercise.flow[tail, head] else (tail, head, cost)])
        paths = list(nx.all_simple_paths(residual, SOURCE, SINK))
        least = min(nx.path_weight(residual, path, "weight") for path in paths)
        assert all(
            exercise.grade(path).correct == (nx.path_weight(residual, path, "weight") == least) for path in paths
        )
        accepted.append(sum(exercise.grade(path).correct for path in paths))
        assert "that arc is full" in exercise.grade([SOURCE, exercise.done[0].path[0][0][1]]).reason
    assert max(accepted) > 1


def test_one_class_and_one_assignment_are_right():
    for seed in SEEDS:
        naming, reading = NameTheClass(seed), ReadTheGadget(seed)
        assert [one for one in product(*OPTIONS.values()) if naming.grade(one).correct] == [naming.answer]
        assert [one for one in product([False, True], repeat=3) if reading.grade(one).correct] == [reading.answer]
    shapes = gadget_question(reading).shapes_at()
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
        assert grade.correct == (PROBLEMS[home_of(exercise.instance)].status == "polynomial")
    fifth = NameTheClass("5")
    assert "part of the input" in fifth.task
    assert "If b were fixed at 3" in fifth.grade((*fifth.answer[:3], "polynomial")).reason


def test_a_released_link_keeps_its_task():
    released = json.loads((CASES / "version-1/exercises.json").read_text())
    for kind, tasks in released.items():
        for seed, task in tasks.items():
            exercise = KINDS[kind][0](seed)
            assert [exercise.instance.fingerprint[:16], repr(exercise.answer)] == task

"""Feedback names and marks every mistake of an answer, without stating the solution."""

from itertools import product

import pytest

from cliquesched import Instance
from cliquesched.algorithms.paper.flows import SINK, SOURCE, make_picture_key
from cliquesched.drawing.styles import Style
from cliquesched.exercises.best_schedule import BestSchedule
from cliquesched.exercises.marks import mark_files
from cliquesched.exercises.name_the_class import OPTIONS
from cliquesched.exercises.sheet import KINDS, Sheet
from cliquesched.exercises.states import state_text
from cliquesched.figures.stories.exercises.answer_picture import draw_answer
from cliquesched.homework.task_marks import mark_task
from cliquesched.views.exercises import draw_exercise
from tests.homework.course import drawn


def find_marked_keys(kind, exercise, answer):
    """Return the keys of the shapes that the feedback's picture draws as mistakes."""
    shapes = draw_answer(draw_exercise(kind, exercise), exercise, answer).shapes_at()
    return {key for key, shape in shapes.items() if {Style.CLASH, Style.ALERT} & set(shape.styles)}


def make_schedule_task(machines, jobs, start, answer):
    instance = Instance.from_dict({"version": 1, "machines": machines, "jobs": jobs})
    return BestSchedule.from_given(
        {"instance": instance.to_dict(), "start": start, "answer": answer}
    )


def test_a_schedule_has_all_its_clashes_and_ineligible_jobs_named_and_marked():
    jobs = [
        {"id": name, "p": 2, "clique": clique} for name, clique in zip("abcd", "AABB", strict=True)
    ]
    jobs += [
        {"id": "e", "p": 1, "machines": ["m2"]},
        {"id": "f", "p": 1, "machines": ["m1"]},
        {"id": "g", "p": 1},
    ]
    exercise = make_schedule_task(2, jobs, start=[0] * 7, answer=[0, 1, 0, 1, 1, 0, 0])
    answer = (0, 0, 1, 1, 0, 1, 0)
    assert exercise.grade(answer).reason == (
        "Job e may not run on m1. Job f may not run on m2. "
        "Jobs a and b of clique A share machine m1. Jobs c and d of clique B share machine m2."
    )
    assert find_marked_keys("schedule", exercise, answer) == {
        f"gantt:job:{job}" for job in range(6)
    }


def test_a_large_clash_names_all_its_jobs():
    exercise = make_schedule_task(
        10, [{"p": 1, "clique": "A"}] * 10, start=[0] * 10, answer=list(range(10))
    )
    assert exercise.grade([1] * 10).reason == (
        "Jobs j1, j2, j3, j4, j5, j6, j7, j8, j9 and j10 of clique A share machine m2."
    )


def test_a_matching_has_all_its_missing_edges_and_repeated_cliques_named_and_marked():
    exercise = KINDS["matching"]("1")
    # The edges of the layers 1 to 5 lead to V1 V3 V4, V2 V5, V1 V3, V2 V3 and V4 V5.
    answer = (1, 0, 0, 2, 2)
    assert exercise.grade(answer).reason == (
        "On m2 to m4, V2 has no job in layer 1, V1 has none in layer 2 and V3 has none in layer 5, "
        "so these pairs are not edges. "
        "V1 is in layers 2 and 3, so m2 would have a clash. "
        "V3 is in layers 4 and 5, so m2 would have a clash. "
        "V4 and V5 are in no layer."
    )
    assert find_marked_keys("matching", exercise, answer) == {
        f"graph:edge:{clique}:{layer}" for layer, clique in enumerate(answer)
    }


def test_exactly_the_wrong_layers_of_any_matching_are_marked():
    exercise = KINDS["matching"]("2")
    for cliques in product(range(5), repeat=5):
        wrong = {
            f"layer{layer + 1}"
            for layer, clique in enumerate(cliques)
            if (clique, layer) not in exercise.graph.edges or cliques.count(clique) > 1
        }
        assert set(exercise.grade(cliques).wrong_parts) == wrong


def test_a_path_has_all_its_unusable_arcs_and_repeated_nodes_named_and_marked():
    exercise = KINDS["path"]("1")
    routed = exercise.done[0].path[0][0][1]
    free = exercise.answer[1]
    answer = (SOURCE, routed, free, SOURCE, free)
    routed_name = exercise.name(routed)
    free_name = exercise.name(free)
    assert exercise.grade(answer).reason == (
        f"You cannot go from s to {routed_name}: that arc is full. "
        f"You cannot go from {routed_name} to {free_name}: no arc joins them. "
        f"You cannot go from {free_name} to s: that arc carries no flow to take back. "
        f"The path visits s and {free_name} more than once. "
        "The path must start at s and end at t."
    )
    arcs = [(SOURCE, routed), (routed, free), (SOURCE, free)]
    expected = {
        make_picture_key(SOURCE),
        make_picture_key(free),
        *(make_picture_key(*arc) for arc in arcs),
    }
    assert {key.partition(":")[0] for key in find_marked_keys("path", exercise, answer)} == expected
    assert find_marked_keys("path", exercise, (SOURCE, SINK)) == {make_picture_key(SOURCE, SINK)}
    assert find_marked_keys("path", exercise, exercise.answer) == set()


def test_every_wrong_field_of_a_class_is_named_and_marked():
    exercise = KINDS["class"]("1")
    assert not exercise.given["easy_class"]
    topics = ["the machines", "the ∞ cells", "the weights", "the complexity"]
    for answer in product(*OPTIONS.values()):
        is_wrong = [chosen != right for chosen, right in zip(answer, exercise.answer, strict=True)]
        if any(is_wrong[:3]):
            reason = exercise.grade(answer).reason
            assert [f"Look at {topic} again" in reason for topic in topics] == is_wrong
    pairs = zip(OPTIONS.values(), exercise.answer, strict=True)
    all_wrong = tuple(
        next(option for option in options if option != right) for options, right in pairs
    )
    chips = {f"{field}:{chosen}" for field, chosen in zip(exercise.fields, all_wrong, strict=True)}
    assert {
        key for key in find_marked_keys("class", exercise, all_wrong) if key.startswith("class-")
    } == chips


def test_every_wrong_value_of_a_gadget_is_named_and_marked():
    for level in (2, 3):
        exercise = KINDS["gadget"]("1", level)
        x, y, z = exercise.answer
        for answer in ((not x, y, not z), (not x, None, not z)):
            reason = exercise.grade_submission(answer).reason
            assert [f"your value of {name} would" in reason for name in "xyz"] == [
                True,
                False,
                True,
            ]
            chips = {
                key.partition(":")[0]
                for key in find_marked_keys("gadget", exercise, answer)
                if key.startswith("value-")
            }
            assert chips == {"value-x", "value-z"}


def test_all_surplus_states_are_named_and_omitted_ones_are_mentioned_but_not_given_away():
    exercise = KINDS["states"]("1", 3)
    opposite = tuple(None if is_made else True for is_made in exercise.answer)
    reason = exercise.grade(opposite).reason
    for state, is_made in zip(exercise.states, exercise.answer, strict=True):
        assert (f"The state “{state_text(exercise.instance, state)}”" in reason) == (not is_made)
    assert reason.endswith("You have left out at least one state that can be made.")
    assert find_marked_keys("states", exercise, opposite) == set(exercise.write(opposite))
    assert "left out" not in exercise.grade((True,) * len(opposite)).reason


def test_a_step_has_its_norm_and_all_its_broken_rows_named_and_marked():
    exercise = KINDS["step"]("1")
    # The cliques have 2, 3 and 2 jobs. These configurations are (V2), (empty) and (empty).
    answer = (2, 0, 0)
    assert exercise.grade(answer).reason == (
        "A step that changes 3 machines has norm 6, but the bound is 4. "
        "V1 would have 0 slots for 2 jobs, which breaks a global row. "
        "V2 would have 1 slot for 3 jobs, which breaks a global row. "
        "V3 would have 0 slots for 2 jobs, which breaks a global row."
    )
    assert find_marked_keys("step", exercise, answer) == {
        f"{field}:{value}" for field, value in exercise.write(answer).items()
    }


def test_a_wrong_hall_set_has_all_its_jobs_and_machines_named_and_marked():
    exercise = KINDS["hall"]("1", 3)
    assert exercise.grade((True,) * 9).reason == (
        "9 jobs (j1, j2, j3, j4, j5, j6, j7, j8 and j9) can use "
        "9 machines (m1, m2, m3, m4, m5, m6, m7, m8 and m9). "
        "A Hall set has more jobs than machines."
    )
    assert find_marked_keys("hall", exercise, (True,) * 9) >= set(exercise.fields)


def test_the_legend_tells_a_wrong_answer_from_a_right_one():
    exercise = KINDS["gadget"]("1")
    board = draw_exercise("gadget", exercise)
    x, y, z = exercise.answer
    assert (
        draw_answer(board, exercise, (x, y, z)).legend == "The thickest lines show a right answer."
    )
    assert "show the submitted answer. Dashed" in draw_answer(board, exercise, (x, y, not z)).legend
    assert "thickest" not in draw_answer(board, exercise, (not x, not y, not z)).legend


@pytest.mark.parametrize(
    ("kind", "reason"),
    [
        ("matching", "Layers 2, 3, 4 and 5 have no clique yet."),
        ("class", "Choose the restrictions, the objective and the complexity."),
        ("gadget", "Give y and z a value."),
    ],
)
def test_an_unfinished_answer_has_its_mistakes_named_only_once_it_is_handed_in(kind, reason):
    exercise = KINDS[kind]("1")
    field, options = next(iter(exercise.fields.items()))
    details = set()
    for value in options:
        grade = exercise.grade(exercise.read({field: value}))
        assert (grade.reason, grade.wrong_parts, grade.is_whole) == (reason, (), False)
        sheet = Sheet("1", 2).with_answer(kind, {field: value})
        (row,) = mark_files([("answers.json", sheet.to_bytes())])
        assert row[kind] == "unfinished"
        details.add(row["details"][0])
    assert len(details) > 1
    assert all(detail.startswith(f"{kind}: {reason}") for detail in details)


def test_an_unfinished_homework_answer_has_its_mistakes_named():
    assignment = drawn(["matching"], variants=1)
    mark = mark_task(assignment, 1, 1, {"layer1": "0", "layer2": "0"})
    assert (mark.verdict, mark.points) == ("unfinished", 0)
    assert "Layers 3, 4 and 5 have no clique yet." in mark.reason
    assert "V1 is in layers 1 and 2" in mark.reason

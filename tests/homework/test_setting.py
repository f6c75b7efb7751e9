"""These tests check an assignment's variants, its key, the students' page and the papers."""

import base64
import gzip
import json
import re

import pytest

from cliquesched import Instance, InstanceError, solve
from cliquesched.exercises.sheet import KINDS
from cliquesched.homework.assignment import plain_identity, read_key
from cliquesched.homework.papers import assignment_files
from cliquesched.homework.student_page import student_html, task_data
from cliquesched.instances.samples import samples
from tests.homework.course import answers_file, assignment, drawn, marked
from tests.instances import SEEDED


@pytest.mark.parametrize("level", [1, 2, 3])
@pytest.mark.parametrize("kind", KINDS)
def test_variants_differ_are_about_equally_hard_and_come_back_from_the_key(kind, level):
    made = drawn([kind], level=level, variants=5)
    back = read_key(made.key_bytes())
    exercises = [back.exercise(variant, 1) for variant in range(1, 6)]
    assert back == made
    assert len({json.dumps(one.given) for one in exercises}) == 5
    assert all(one.grade(one.answer).correct for one in exercises)
    assert (
        max(one.difficulty() for one in exercises) - min(one.difficulty() for one in exercises) <= 2
    )


def test_spaces_case_and_leading_zeros_do_not_change_the_variant():
    assert {
        plain_identity(typed) for typed in ("s 00 4711", "S4711", "ｓ０４７１１", "\u00a0s4711\t")
    } == {"s4711"}
    assert plain_identity("1002") == "1002"
    variants = [assignment().variant_of(str(number)) for number in range(1_234_500, 1_234_800)]
    assert all(80 <= variants.count(variant) <= 120 for variant in (1, 2, 3))


def test_the_students_page_holds_no_seed_solution_hint_or_optimum():
    page = student_html(assignment())
    homework = assignment()
    packed = json.loads(re.search(r'id="assignment">(.*?)</script>', page)[1])["variants"]
    assert len(packed) == 3
    for variant, text in enumerate(packed, start=1):
        tasks = json.loads(gzip.decompress(base64.b64decode(text)))
        assert len(tasks) == len(KINDS)
        readable = page + json.dumps(tasks, ensure_ascii=False)
        for number, data in enumerate(tasks, start=1):
            exercise = homework.exercise(variant, number)
            question = data["board"]["frames"][0]["question"]
            assert not any(
                secret in readable for secret in (homework.salt, exercise.solution, exercise.hint)
            )
            if question:
                assert (
                    question["hint"]
                    == question["solution"]
                    == {"text": "", "answer": {}, "keys": []}
                )
                assert question["on_demand"] == {}
                assert not any(
                    one["is_whole"] or one["keys"] for one in question.get("outcomes", {}).values()
                )
            else:
                assert data["schedule"].keys() == {"task", "instance", "start", "optimum"}
                assert data["schedule"]["optimum"] == ""
    assert "Week <1>" not in page


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind not in ("gadget", "states")])
def test_the_students_task_is_the_same_whatever_answer_the_key_holds(kind):
    """Two kinds are left out, because their answer follows from what is drawn."""
    exercise = KINDS[kind]("1", 1)
    others = {
        "schedule": exercise.given.get("start"),
        "class": ["R", "M(j)", "ΣCj", "open"],
        "hall": [0],
    }
    others |= {
        "step": [own[0] for own in exercise.given.get("offered", ())],
        "path": exercise.given["answer"][:1],
    }
    other = KINDS[kind].from_given(
        exercise.given | {"answer": others.get(kind, exercise.given["answer"][::-1])}
    )
    assert other.answer != exercise.answer
    assert task_data(kind, other) == task_data(kind, exercise)


def test_each_variant_starts_a_page_and_has_its_pictures():
    files = assignment_files(assignment())
    for name in ("sheets.html", "solutions.html"):
        page = files[name].decode()
        assert (page.count("<article>"), page.count("<svg")) == (3, 3 * len(KINDS))
        assert "<script" not in page
        assert "Week &lt;1&gt;, variant 3" in page
    assert assignment().exercise(2, 2).solution in files["solutions.html"].decode()
    assert assignment().exercise(2, 2).solution not in files["sheets.html"].decode()


@pytest.mark.parametrize(
    "instance", [samples()["urgent-jobs"], samples()["re-routing"], SEEDED["long names"]]
)
def test_find_the_optimum_works_on_the_teachers_instance(instance):
    made = read_key(drawn(["schedule"], variants=2, instance=instance).key_bytes())
    exercise = made.exercise(2, 1)
    assert exercise.best.cost == solve(instance).objective
    assert not exercise.grade(exercise.start).correct
    assert marked({"a.json": answers_file("a", homework=made)}, made)[0].points == 10
    names = {"assignment.html", "key.json", "sheets.html", "solutions.html"}
    assert assignment_files(made).keys() == names


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ({"machines": 1, "jobs": [{"p": 1}]}, "makes no task"),
        ({"machines": 1, "jobs": [{"p": 1, "clique": "A"}] * 2}, "proved optimum"),
        ({"machines": 2, "jobs": [{"p": 1}] * 41}, "1 to 40 jobs"),
    ],
)
def test_an_instance_that_makes_no_task_is_refused(data, words):
    with pytest.raises(InstanceError, match=words):
        drawn(["schedule"], instance=Instance.from_dict(data))

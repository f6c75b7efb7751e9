"""Questions are checked in the browser. It must agree with Python, and accept what the algorithms do."""

import random
from itertools import product

import pytest
from playwright.sync_api import expect

from cliquesched import generate
from cliquesched.drawing.board_json import board_data
from cliquesched.drawing.html_writer import joined_script, page_css, standalone_html
from cliquesched.figures.exercise_data import exercise_data
from cliquesched.figures.public import storyboard_of
from cliquesched.teaching.exercises.sheet import KINDS
from cliquesched.teaching.samples import samples
from tests.browser.actions import press, shape
from tests.instances import SEEDED, with_long_names

VERDICTS = """([data, answers]) => {
  const {quiz} = showExercise(document.querySelector("main"), data, {});
  return answers.map((answer) => quiz.task.rules.check(answer)).map(({correct, is_whole}) => [correct, is_whole]);
}"""
SOLUTIONS_PASS = """(board) => {
  const player = new Player(document.querySelector("main"), board);
  player.asking.isOn = true;
  const verdicts = board.frames.flatMap(({question}, index) => {
    if (!question) return [];
    player.show(index);
    player.asking.quiz.offer("hint");
    return [player.asking.task.rules.check(question.solution.answer).correct];
  });
  player.destroy();
  return verdicts;
}"""


@pytest.fixture
def scripted(page):
    page.set_content(f"<style>{page_css()}</style><main></main>")
    page.add_script_tag(content=joined_script("drawing/quiz/exercise.js"))
    return page


def some_answers(kind, exercise, chance):
    if kind == "schedule":
        return [tuple(chance.randrange(3) for _ in exercise.start) for _ in range(100)] + [exercise.start]
    if kind != "path":
        every = [[None, *options.values()] for options in exercise.fields.values()]
        return [tuple(map(chance.choice, every)) for _ in range(50)] + [
            tuple(chance.choice(options[1:]) for options in every) for _ in range(100)
        ]
    paths = []
    for _ in range(100):
        path = [exercise.answer[0]]
        while path[-1] != exercise.answer[-1] and len(path) < 16:
            path.append(chance.choice(list(exercise.onward(path[-1]) or exercise.graph)))
        paths.append(path if chance.random() < 0.8 else path[:2] + path[3:])
    return paths


def test_the_browser_grades_as_python_does(scripted):
    for (kind, make), level in product(KINDS.items(), (1, 2, 3)):
        exercise = make("7", level)
        answers = [exercise.answer, *some_answers(kind, exercise, random.Random(0))]
        grades = [[grade.correct, grade.is_whole] for grade in map(exercise.grade, answers)]
        assert (
            scripted.evaluate(VERDICTS, [exercise_data(kind, exercise), list(map(exercise.write, answers))]) == grades
        ), kind


def test_predict_accepts_each_decision_of_a_run(scripted):
    for algorithm, instance in (
        ("layer-matching", SEEDED["15 long cliques"]),
        ("unit-flow", generate("unit", jobs=14, machines=4, seed=1)),
        ("copies-flow", with_long_names(generate("copies", jobs=10, machines=4, seed=2))),
        ("two-cliques", generate("two-cliques", machines=5, seed=3)),
        ("size-dp", generate("few-times", jobs=12, machines=3, cliques=7, seed=4)),
    ):
        verdicts = scripted.evaluate(SOLUTIONS_PASS, board_data(storyboard_of(instance, algorithm)))
        assert len(verdicts) > 2
        assert all(verdicts), algorithm


def test_a_wrong_prediction_is_shown_the_cheaper_path(page):
    page.set_content(standalone_html(storyboard_of(samples()["copies-on-unrelated-machines"], "copies-flow")))
    page.get_by_label("Predict").check()
    place = page.locator("svg.canvas").bounding_box()
    for label in ("→ a1", "→ (m1, A) in", "→ (m1, A) out", "→ (m1, 2): 4", "→ t"):
        press(page, label)
    expect(page.locator(".quiz p")).to_contain_text("it costs 4 and a cheaper one exists. The green path costs 2.")
    expect(page.locator(".path.wrong")).not_to_have_count(0)
    expect(page.locator(".path.right")).not_to_have_count(0)
    assert page.locator("svg.canvas").bounding_box() == place
    press(page, "Play")
    expect(page.locator(".counter")).to_have_text("3 / 26")
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    assert shape(page, "jo-1.0").get_attribute("class").endswith("target")

"""The browser's check of an answer must agree with Python's, and accept what the algorithms do."""

import random
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from playwright.sync_api import expect

from cliquesched import Instance, generate, load
from cliquesched.drawing.board_json import encode_board
from cliquesched.drawing.html_writer import join_modules, page_css, standalone_html
from cliquesched.exercises.sheet import KINDS
from cliquesched.figures.stories.registry import why_no_story
from cliquesched.instances.samples import samples
from cliquesched.views.exercises import exercise_data
from tests.browser.actions import press, shape
from tests.conftest import CASES
from tests.drawn import storyboard_of
from tests.instances import SEEDED, with_long_names
from tests.strategies import FITTING

VERDICTS = """([data, answers]) => {
  const {quiz} = showExercise(document.querySelector("main"), data, {});
  return answers.map((answer) => quiz.task.rules.check(answer))
    .map(({correct, is_whole}) => [correct, is_whole]);
}"""
OUTCOMES = """([data, answers]) => {
  const {quiz} = showExercise(document.querySelector("main"), data, {});
  return answers.map((answer) => quiz.task.rules.check(answer));
}"""
SOLUTIONS_PASS = """(board) => {
  const player = new AskingPlayer(document.querySelector("main"), board);
  player.quiz.root.hidden = false;
  const verdicts = board.frames.flatMap(({question}, index) => {
    if (!question) return [];
    player.show(index);
    player.quiz.showHelp("hint");
    return [player.task.rules.check(question.solution.answer).correct];
  });
  player.destroy();
  return verdicts;
}"""


@pytest.fixture
def scripted(page):
    page.set_content(f"<style>{page_css()}</style><main></main>")
    page.add_script_tag(content=join_modules("drawing/quiz/exercise.js"))
    return page


def random_answers(kind, exercise, rng):
    if kind == "schedule":
        return [tuple(rng.randrange(3) for _ in exercise.start) for _ in range(100)] + [
            exercise.start
        ]
    if kind != "path":
        every = [[None, *options.values()] for options in exercise.fields.values()]
        return [tuple(map(rng.choice, every)) for _ in range(50)] + [
            tuple(rng.choice(options[1:]) for options in every) for _ in range(100)
        ]
    paths = []
    for _ in range(100):
        path = [exercise.answer[0]]
        while path[-1] != exercise.answer[-1] and len(path) < 16:
            path.append(rng.choice(list(exercise.onward(path[-1]) or exercise.graph)))
        paths.append(path if rng.random() < 0.8 else path[:2] + path[3:])
    return paths


def test_the_browser_grades_as_python_does(scripted):
    for (kind, make), level in product(KINDS.items(), (1, 2, 3)):
        exercise = make("7", level)
        answers = [exercise.answer, *random_answers(kind, exercise, random.Random(0))]
        grades = [[grade.correct, grade.is_whole] for grade in map(exercise.grade, answers)]
        sent = [exercise.for_browser(exercise.write(answer)) for answer in answers]
        assert scripted.evaluate(VERDICTS, [exercise_data(kind, exercise), sent]) == grades, kind


def test_the_browser_names_and_marks_the_same_mistakes_of_a_matching_as_python(scripted):
    exercise = KINDS["matching"]("7")
    answers = random_answers("matching", exercise, random.Random(0))
    sent = [exercise.for_browser(exercise.write(answer)) for answer in answers]
    outcomes = scripted.evaluate(OUTCOMES, [exercise_data("matching", exercise), sent])
    for grade, outcome in zip(map(exercise.grade, answers), outcomes, strict=True):
        assert outcome["reason"] == grade.reason.replace("so m2 would", "so the machine would")
        layers = [
            int(link["to"].removeprefix("graph:layer:")) + 1 for link in outcome.get("links", [])
        ]
        assert tuple(f"layer{layer}" for layer in layers) == grade.wrong_parts


def test_predict_accepts_each_decision_of_a_run(scripted):
    for algorithm, instance in (
        ("layer-matching", SEEDED["15 long cliques"]),
        ("unit-flow", generate("unit", jobs=14, machines=4, seed=1)),
        ("copies-flow", with_long_names(generate("copies", jobs=10, machines=4, seed=2))),
        ("two-cliques", generate("two-cliques", machines=5, seed=3)),
        ("size-dp", generate("few-times", jobs=12, machines=3, cliques=7, seed=4)),
    ):
        verdicts = scripted.evaluate(
            SOLUTIONS_PASS, encode_board(storyboard_of(instance, algorithm))
        )
        assert len(verdicts) > 2
        assert all(verdicts), algorithm


AWKWARD_NAMES = [
    "A",
    "a",
    "{A}",
    "1",
    "0",
    "s",
    "t",
    "m1",
    "__proto__",
    "layer1",
    "<b>",
    "a_b|c",
    "é",
]


def with_awkward_names_and_weights(data, names, weight):
    """Jobs and cliques draw from the same few names."""
    clique_names = dict(zip("abc", names[:3], strict=True))
    jobs = [
        job | {"id": name, "clique": clique_names.get(job["clique"]), "weight": weight}
        for job, name in zip(data["jobs"], names, strict=False)
    ]
    by_clique = {clique_names[name]: own for name, own in data.get("clique_machines", {}).items()}
    return Instance.from_dict(data | {"jobs": jobs, "clique_machines": by_clique})


@pytest.mark.parametrize(
    "algorithm", ["layer-matching", "unit-flow", "copies-flow", "two-cliques", "size-dp"]
)
def test_predict_accepts_the_algorithms_decision_whatever_the_names_lengths_and_weights(
    algorithm, scripted
):
    asked = []

    @given(FITTING[algorithm], st.permutations(AWKWARD_NAMES), st.sampled_from([1, 0, 2]))
    def check(data, names, weight):
        instance = with_awkward_names_and_weights(data, names, weight)
        if not why_no_story(algorithm, instance):
            asked.extend(
                scripted.evaluate(SOLUTIONS_PASS, encode_board(storyboard_of(instance, algorithm)))
            )
            assert all(asked)

    check()
    assert len(asked) > 50


def test_predict_on_a_lone_job_with_a_cliques_name_and_on_paths_that_all_cost_nothing(
    scripted, page
):
    board = storyboard_of(load(CASES / "app/predict-same-name.json"), "layer-matching")
    assert scripted.evaluate(SOLUTIONS_PASS, encode_board(board)) == [True]
    page.goto("about:blank")
    page.set_content(
        standalone_html(storyboard_of(load(CASES / "app/zero-weights.json"), "unit-flow"))
    )
    page.get_by_label("Predict").check()
    for label in ("→ s′", "→ (m1, 3)", "→ (m1)", "→ (m1, A) out", "→ a", "→ t"):
        press(page, label)
    expect(page.locator(".quiz p")).to_contain_text("This path costs 0, and none is cheaper.")


def test_a_wrong_prediction_is_shown_the_cheaper_path(page):
    page.set_content(
        standalone_html(storyboard_of(samples()["copies-on-unrelated-machines"], "copies-flow"))
    )
    page.get_by_label("Predict").check()
    place = page.locator("svg.canvas").bounding_box()
    for label in ("→ a1", "→ (m1, A) in", "→ (m1, A) out", "→ (m1, 2): 4", "→ t"):
        press(page, label)
    expect(page.locator(".quiz p")).to_contain_text(
        "it costs 4 and a cheaper one exists. A cheapest one, drawn thickest, costs 2."
    )
    expect(page.locator(".path.wrong")).not_to_have_count(0)
    expect(page.locator(".path.right")).not_to_have_count(0)
    assert page.locator("svg.canvas").bounding_box() == place
    press(page, "Play")
    expect(page.locator(".counter")).to_have_text("3 / 26")
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    assert shape(page, "jo-1.0").get_attribute("class").endswith("target")

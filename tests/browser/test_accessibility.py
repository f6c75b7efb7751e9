"""These tests check WCAG 2.1 A and AA, as far as a program can.

They run axe-core, read the pictures' text alternatives, and work with the keyboard alone.
"""

import re

import pytest
from playwright.sync_api import expect

from cliquesched import steps
from cliquesched.drawing.board_json import encode_board
from cliquesched.drawing.html_writer import join_modules, page_css, standalone_html
from cliquesched.exercises.sheet import KINDS
from cliquesched.formats.link import encode_link
from cliquesched.instances.samples import samples
from cliquesched.slides.lecture import read_lecture
from cliquesched.slides.lectures import built_in_lectures
from cliquesched.slides.site import build_site
from cliquesched.views.exercises import exercise_data
from cliquesched.views.page_titles import TITLES
from tests.browser.actions import DRAWN, choose, press, settle, visit
from tests.browser.axe import violations_in_both_themes
from tests.browser.keyboard import (
    activate,
    answer_by_keyboard,
    focused_name,
    names_in_tab_order,
    names_of_choices,
)
from tests.drawn import storyboard_of
from tests.instances import SEEDED
from tests.pictures import ON_SAMPLES

FURTHER_VIEWS = [
    "lectures?slide=6",
    "lectures?view=write",
    *(f"instance?tab={tab}" for tab in ("Samples", "Generate", "Upload", "Download")),
    "solve?view=compare",
    "flow_networks?sample=cliques-cost-a-lot&algorithm=unit-flow",
    "gadgets?kind=apx&formula=x",
    "workbench?sample=cliques-cost-a-lot&schedule=1.2.3-4.5.6-7.8.9",
    *(f"exercises?kind={kind}" for kind in KINDS),
]
COMPARE_TIPS_WITH_TEXT = """(board) => {
  const player = new AskingPlayer(document.querySelector("main"), board);
  player.show(Math.floor(board.frames.length / 2));
  const text = JSON.stringify(playerAsText(player));
  const shown = [...player.canvas.drawn.values()].map(({shape}) => shape)
    .filter((shape) => player.canvas.isSwitchedOn(shape));
  player.destroy();
  const tips = shown.filter((shape) => shape.tip && !shape.unread && shape.kind !== "text")
    .map((shape) => describeShape(shape, board));
  const missing = tips.filter((words) => !text.includes(JSON.stringify(words).slice(1, -1)));
  return {count: tips.length, missing};
}"""


def text_panel(page, panel):
    return page.get_by_role("group", name=panel, exact=True)


def table_row(panel, name):
    return panel.get_by_role("row").filter(
        has=panel.page.get_by_role("rowheader", name=name, exact=True)
    )


def open_text(page):
    press(page, "As text")
    expect(text_panel(page, "The picture as text")).to_be_focused()


@pytest.mark.parametrize("address", [*TITLES, *FURTHER_VIEWS])
def test_axe_finds_nothing_in_the_app(address, page, server):
    visit(page, server, address.removeprefix("start"))
    if page.get_by_role("button", name="As text").count():
        open_text(page)
    assert violations_in_both_themes(page, ".stApp") == []


@pytest.mark.parametrize("address", ["workbench?", "layer_matching?step=9&"])
def test_a_shortened_label_is_part_of_its_controls_name(address, page, server):
    visit(page, server, f"{address}data={encode_link(SEEDED['15 long cliques'])}")
    expect(page.get_by_role("button", name="shown as").first).to_be_attached()
    assert violations_in_both_themes(page, ".stApp", has_dark_theme=False) == []


@pytest.mark.parametrize("name", built_in_lectures())
def test_axe_finds_nothing_on_any_slide_of_the_site(name, page, tmp_path):
    lecture = read_lecture(built_in_lectures()[name])
    for file, content in build_site({name: lecture}).files.items():
        (tmp_path / file).write_bytes(content)
    page.goto((tmp_path / "index.html").as_uri())
    found = violations_in_both_themes(page, "body")
    page.goto((tmp_path / f"{name}.html").as_uri())
    # The handout is only for printing, and would slow axe down.
    page.locator("#handout").evaluate("handout => handout.remove()")
    for number in lecture.numbered:
        expect(page.locator(".slide-counter")).to_have_text(re.compile(rf"^{number} /"))
        found += violations_in_both_themes(page, "body")
        page.keyboard.press("ArrowDown")
    page.keyboard.press("?")
    assert found + violations_in_both_themes(page, "body") == []


@pytest.mark.parametrize(
    ("link", "bare"), [("layer_matching", False), ("gadgets", True), ("experiments?seeds=1", False)]
)
def test_a_saved_picture_has_its_text_and_axe_finds_nothing(link, bare, page, tmp_path):
    steps(link).save(tmp_path / "saved.html", bare=bare)
    page.goto((tmp_path / "saved.html").as_uri())
    activate(page, "As text")
    expect(text_panel(page, "The picture as text").get_by_role("listitem").first).to_be_visible()
    assert violations_in_both_themes(page, "body", has_dark_theme=link == "layer_matching") == []


def test_axe_does_find_faint_text(page):
    page.set_content('<html lang="en"><title>Faint</title><p style="color: #ccc">Faint</p>')
    assert "color-contrast" in violations_in_both_themes(page, "body", has_dark_theme=False)[0]


def test_a_step_is_told_in_tables_edges_and_changes(page):
    page.set_content(
        standalone_html(storyboard_of(samples()["replicated-services"], "layer-matching"))
    )
    open_text(page)
    expect(table_row(text_panel(page, "Gantt chart"), "m3").get_by_role("listitem")).to_have_text(
        [
            "cache-3 of clique cache, on m3, 0 to 2",
            "db-2 of clique db, on m3, 2 to 7, in a clash",
            "db-1 of clique db, on m3, 7 to 15, in a clash",
        ]
    )
    press(page, "Next")
    expect(text_panel(page, "Edges").get_by_role("listitem")).to_have_count(9)
    press(page, "Next")
    expect(text_panel(page, "New in this step").get_by_role("listitem")).to_have_text(
        [re.compile("matched$")] * 4
    )
    expect(page.locator("[aria-live]")).to_contain_text("Step 3 of 9. A perfect matching gives m1")


def test_an_arc_is_told_with_its_flow_and_cost(page, tmp_path):
    steps("flow_networks?sample=re-routing&algorithm=unit-flow&step=6").save(tmp_path / "flow.html")
    page.goto((tmp_path / "flow.html").as_uri())
    open_text(page)
    expect(text_panel(page, "Edges")).to_contain_text("s′ → m1, 1, capacity 1, cost 1, flow 1")
    expect(text_panel(page, "New in this step")).to_contain_text(
        "s′ → m3, 1, capacity 1, cost 1, flow 0, on the path"
    )
    expect(text_panel(page, "Gone in this step")).to_have_count(0)


def test_the_text_of_every_kind_of_picture_has_all_its_tips(page):
    page.set_content(f"<style>{page_css()}</style><main></main>")
    page.add_script_tag(content=join_modules("drawing/quiz/exercise.js"))
    one_of_each = {title.split(": ")[-1]: draw for title, draw in reversed(ON_SAMPLES.items())}
    pictures_with_tips = 0
    for title, draw in one_of_each.items():
        tips = page.evaluate(COMPARE_TIPS_WITH_TEXT, encode_board(draw()))
        assert tips["missing"] == [], title
        pictures_with_tips += tips["count"] > 0
    assert pictures_with_tips > len(one_of_each) / 2


def test_a_chart_is_told_machine_by_machine(page, server):
    visit(page, server, "?apart=0")
    open_text(page)
    expect(
        table_row(text_panel(page, "Schedule"), "m3").get_by_role("listitem").last
    ).to_contain_text("from 7 to 15")
    expect(
        text_panel(page, "Schedule").get_by_role("listitem").filter(has_text="in a clash")
    ).to_have_count(4)


def test_a_move_is_announced_and_a_job_and_a_machine_are_renamed(page, server):
    visit(page, server, "workbench?sample=cliques-cost-a-lot&schedule=3.5.7-6.8.1-9.2.4")
    job = page.get_by_role("button", name=re.compile("^A-3, "))
    job.press("Space")
    expect(job).to_have_attribute("aria-pressed", "true")
    page.keyboard.press("ArrowDown")
    expect(page.locator(".workbench [aria-live]")).to_have_text("Swap with B-3: +69, with a clash")
    page.keyboard.press("Space")
    expect(page.locator(".workbench [aria-live]")).to_contain_text(
        "Moved B-3 to m1, and A-3 to m2. The cost is 180"
    )
    for label, name in (("Name", "A-1"), ("Name", "<b>first</b>"), ("Machine name", "big one")):
        if label == "Machine name":
            press(page, "Machine m2")
        page.get_by_role("textbox", name=label, exact=True).fill(name)
        page.keyboard.press("Enter")
        expect(page.locator(".workbench.waiting")).to_have_count(0)
        if name == "A-1":
            expect(page.locator(".workbench .note")).to_contain_text('another job is called "A-1"')
    page.reload()
    settle(page)
    open_text(page)
    expect(table_row(text_panel(page, "Schedule"), "big one")).to_contain_text(
        "<b>first</b> of clique A, 0 to"
    )


def test_what_can_be_picked_has_a_name_and_a_state(page, server):
    visit(page, server, "gadgets")
    expect(page).to_have_url(re.compile("kind=any-cnf"))
    variable = page.get_by_role("button", name=re.compile("^x = .*Flip x"))
    expect(variable).to_have_attribute("aria-pressed", "false")
    variable.press("Enter")
    expect(variable).to_have_attribute("aria-pressed", "true")
    expect(variable).to_be_focused()
    expect(page.locator(".player [aria-live]")).to_contain_text("Every clause holds")
    choose(page, "Reduction", "Two cliques")
    expect(page.get_by_text("From 3SAT* to")).to_be_visible()


def show_exercise(page, kind, exercise):
    page.set_content(f"<style>{page_css()}</style><main></main>")
    page.add_script_tag(content=join_modules("drawing/quiz/exercise.js"))
    page.evaluate(
        "data => void showExercise(document.querySelector('main'), data, {})",
        exercise_data(kind, exercise),
    )


def test_a_subscript_is_not_said_twice(page):
    show_exercise(page, "class", KINDS["class"]("keys", 1))
    expect(page.get_by_role("button", name="objective: ΣwjCj", exact=True)).to_have_text("ΣwⱼCⱼ")


@pytest.mark.parametrize("kind", KINDS)
def test_an_exercise_is_finished_by_keyboard_alone(kind, page):
    show_exercise(page, kind, exercise := KINDS[kind]("keys", 1))
    answer_by_keyboard(page, kind, exercise)
    activate(page, "Check")
    expect(page.get_by_role("status").filter(has_text="Correct.")).to_be_visible()


def test_tab_follows_the_picture(page):
    show_exercise(page, "class", KINDS["class"]("1"))
    fields = [name.split(":")[0].split()[-1] for name in names_in_tab_order(page) if ":" in name]
    assert (
        fields == ["machines"] * 3 + ["restrictions"] * 3 + ["objective"] * 2 + ["complexity"] * 3
    )
    page.goto("about:blank")
    show_exercise(page, "path", KINDS["path"]("1", 3))
    jobs = [name for name in names_in_tab_order(page) if name.startswith("→")]
    heights = [
        page.locator("svg").get_by_text(name[2:], exact=True).first.bounding_box()["y"]
        for name in jobs
    ]
    assert len(jobs) > 2
    assert heights == sorted(heights)
    activate(page, jobs[-1])
    assert focused_name(page).startswith("→")


@pytest.mark.parametrize(
    ("sample", "algorithm"),
    [
        ("paper-figure-1", "layer-matching"),
        ("re-routing", "unit-flow"),
        ("copies-on-unrelated-machines", "copies-flow"),
        ("two-speeds", "two-speeds"),
        ("cliques-cost-a-lot", "size-dp"),
    ],
)
def test_a_prediction_is_made_by_keyboard_alone(sample, algorithm, page):
    board = storyboard_of(samples()[sample], algorithm)
    index, question = next(
        (index, frame.question) for index, frame in enumerate(board.frames) if frame.question
    )
    page.set_content(standalone_html(board))
    activate(page, "Predict", role="checkbox", key="Space")
    for _ in range(index):
        activate(page, "Next")
    answer = question.solution.answer
    shared = board.shared_by_questions
    if question.kind == "matching":
        names = [
            name
            for at, k in enumerate(answer.values(), 1)
            for name in (f"Clique {shared.cliques[int(k)]}", f"Layer {at}")
        ]
    elif question.kind == "path":
        names = [
            re.compile(f"^→ {re.escape(dict(shared.nodes)[key])}(:|$)")
            for key in answer["path"].split("_")
        ]
    else:
        names = names_of_choices(question, answer)
    for name in names:
        activate(page, name)
    expect(page.get_by_role("status").filter(has_text="Correct.")).to_be_visible()


def test_forced_colours_keep_a_picture_whole_and_reduced_motion_keeps_it_still(page):
    page.emulate_media(forced_colors="active", reduced_motion="reduce")
    page.set_content(standalone_html(storyboard_of(samples()["paper-figure-1"], "layer-matching")))
    expect(page.locator("svg.canvas")).to_have_css("background-color", "rgb(255, 255, 255)")
    expect(page.locator(".code [aria-current]")).to_have_css("outline-style", "solid")
    for _ in range(4):
        page.keyboard.press("ArrowRight")
        assert page.evaluate("document.getAnimations().length") == 0
    expect(page.locator(".counter")).to_have_text("5 / 13")


def test_the_header_covers_what_is_scrolled_under_it(page, server):
    page.set_viewport_size({"width": 683, "height": 384})
    visit(page, server, "layer_matching")
    page.get_by_text("Definitions:").scroll_into_view_if_needed()
    page.evaluate(DRAWN)
    expect(page.get_by_test_id("stHeader")).to_have_css("background-color", "rgb(255, 255, 255)")


def test_an_ordinary_formula_is_rewritten_in_one_click_and_comes_back(page, server):
    visit(page, server, "gadgets?kind=two-cliques&formula=(a|b)%26(~a|b)")
    page.get_by_role("button", name="Rewrite it as 3SAT*").click()
    expect(page.get_by_text("satisfiable exactly if yours is")).to_be_visible()
    expect(page.locator("svg.canvas")).to_be_visible()
    press(page, "Back to my formula")
    page.get_by_role("button", name="Keep it").click()
    expect(page.get_by_text("From CNF to")).to_be_visible()
    expect(page.get_by_role("textbox", name="Formula")).to_have_value("(a|b)&(~a|b)")

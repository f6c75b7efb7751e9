"""These tests open the built-in lectures as a static site from disk, in Chromium and Firefox."""

import re
import subprocess

import pytest
from playwright.sync_api import expect

from cliquesched import generate
from cliquesched.exercises.next_matching import NextMatching
from cliquesched.formats.files import serialize_instance
from cliquesched.slides.lecture import read_lecture
from cliquesched.slides.lectures import built_in_lectures
from cliquesched.slides.site import build_site
from tests.browser.actions import (
    DRAWN,
    drag,
    fact,
    go_to,
    metric,
    press,
    settle,
    shape,
    upload,
    visit,
)
from tests.conftest import program_or_skip

LECTURES = {name: read_lecture(text) for name, text in built_in_lectures().items()}
# The step that a slide opens on is the one that its text is about.
OPENINGS = {
    ("identical-machines", "Why is there always a matching?"): "For m2, join each clique",
    ("identical-machines", "On identical machines, cliques cost nothing"): "No clash is left",
    ("flows", "A path can undo"): "d1 and d3, undoing flow",
    ("flows", "When no path is left, a cut shows why"): "No path is left",
    ("flows", "Put the overflow behind fast jobs"): "behind the fast a1",
    ("flows", "Trimming keeps one of equal states"): "makes 100 states",
    ("hardness-and-fpt", "A clause needs a true literal"): "Clause C1 has",
    ("hardness-and-fpt", "The best step is a path through the bricks"): "keeps its column",
    ("open-problems", "A clause lacks one slot"): "one is missing on m1",
    ("open-problems", "The factor 3/2"): "≤ 3/2 · OPT",
}
# This measures a slide: the font sizes of its smallest words and labels in pixels on the screen,
# which of its parts scroll, and what share of the screen it fills.
MEASURES = """() => {
  const slide = document.querySelector(".deck .slide");
  const sizes = {words: [], labels: []};
  const walker = document.createTreeWalker(slide, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const owner = walker.currentNode.parentElement;
    const text = walker.currentNode.textContent.trim();
    const isVisible = owner.checkVisibility({visibilityProperty: true});
    if (!text || !isVisible || owner.closest("math, tspan")) continue;
    const inSvg = owner instanceof SVGElement;
    const block = owner.closest(".scaled");
    const scale = inSvg && !owner.closest(".charts")
      ? owner.getBoundingClientRect().width / owner.getBBox().width
      : block.getBoundingClientRect().width / block.offsetWidth;
    const size = parseFloat(getComputedStyle(owner).fontSize) * scale;
    if (size) sizes[inSvg || owner.closest(".chart") ? "labels" : "words"].push(size);
  }
  if (sizes.words.length === 0) throw new Error("The slide has no words to measure.");
  const scrolling = [...slide.querySelectorAll(".slide-text, .code, .player, .quiz p")]
    .filter((one) => one.scrollHeight > one.clientHeight + 6);
  const {width, height} = slide.getBoundingClientRect();
  return {
    words: Math.min(...sizes.words), labels: Math.min(...sizes.labels),
    scrolling: scrolling.map((one) => one.className),
    share: Math.min(width / innerWidth, height / innerHeight),
    overflow: document.documentElement.scrollHeight - innerHeight,
  };
}"""
# The timers run before the page hears of the new address, as they may on a busy machine.
TURN_THEN_CHANGE_THE_ADDRESS = """(hash) => {
  const timers = [], {setTimeout} = window;
  window.setTimeout = (run) => timers.push(run);
  document.body.dispatchEvent(new KeyboardEvent("keydown", {key: "PageDown", bubbles: true}));
  window.setTimeout = setTimeout;
  location.hash = hash;
  for (const run of timers) run();
}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    built = build_site(LECTURES, with_notes=True)
    assert built.problems == []
    assert sum(map(len, built.files.values())) < 10_000_000
    for name, content in built.files.items():
        (folder / name).write_bytes(content)
    return folder


@pytest.fixture(params=["page", "firefox_page"])
def offline(request):
    page = request.getfixturevalue(request.param)
    if request.param == "page":
        page.context.set_offline(True)
    return page


def open_slide(page, site, name, title):
    number = [slide.title for slide in LECTURES[name].slides].index(title) + 1
    address = (site / f"{name}.html").as_uri()
    # In Firefox, `goto` never returns if the deck writes its address meanwhile.
    if page.url.startswith(address):
        page.evaluate("number => { location.hash = number }", number)
    else:
        page.goto(f"{address}#{number}")
    expect(page.locator(".deck h2")).to_have_text(title)
    return number


def test_a_student_goes_through_the_course(offline, site):
    page = offline
    page.goto((site / "index.html").as_uri())
    page.get_by_role("link", name="Exchanges give the machine").click()
    expect(page.locator(".counter")).to_have_text("5 / 13")
    for key, slide, step in [
        ("PageDown", 10, 6),
        ("ArrowRight", 10, 7),
        ("ArrowRight", 11, 8),
        ("ArrowDown", 12, 13),
        ("PageUp", 11, 12),
        ("p", 11, 11),
    ]:
        page.keyboard.press(key)
        expect(page.locator(".slide-counter")).to_have_text(f"{slide} / 16")
        expect(page.locator(".counter")).to_have_text(f"{step} / 13")
    expect(page).to_have_url(re.compile(r"#11\.11$"))
    page.reload()
    expect(page.locator(".counter")).to_have_text("11 / 13")

    open_slide(page, site, "identical-machines", "Try it by hand")
    assert fact(page, "Optimum").inner_text() == "90"
    assert fact(page, "Above the optimum").inner_text() == "16"
    drag(page, "gantt:job:0", "lane:0", 0.99)
    expect(fact(page, "Above the optimum")).to_have_text("12")
    expect(page.get_by_role("button", name=re.compile("Add job|Next move"))).to_have_count(0)

    open_slide(page, site, "identical-machines", "With speeds, the proof breaks")
    expect(page.locator(".deck .barlayer")).to_have_count(2)

    open_slide(page, site, "identical-machines", "Your turn: the next matching")
    for layer, clique in enumerate(NextMatching("1").answer):
        shape(page, f"graph:clique:{clique}").click()
        shape(page, f"graph:layer:{layer}").click()
    press(page, "Check")
    expect(page.locator(".quiz p")).to_contain_text("Correct")

    open_slide(page, site, "hardness-and-fpt", "Each failed clause has a price")
    expect(fact(page, "Cost")).to_have_text("250")
    shape(page, "variable:0").click()
    expect(fact(page, "Cost")).to_have_text("249")
    page.keyboard.press("n")
    assert page.locator(".deck math").first.bounding_box()["width"] > 30


def test_a_new_address_wins_over_one_that_the_deck_was_about_to_write(page, site):
    open_slide(page, site, "identical-machines", "Why is there always a matching?")
    page.evaluate(TURN_THEN_CHANGE_THE_ADDRESS, "#2")
    expect(page.locator(".slide-counter")).to_have_text("2 / 16")
    expect(page).to_have_url(re.compile("#2$"))


@pytest.mark.parametrize("name", LECTURES)
def test_every_slide_opens_on_its_step_and_is_legible_at_1080p(name, page, site):
    page.set_viewport_size({"width": 1920, "height": 1080})
    page.goto((site / f"{name}.html").as_uri())
    illegible = []
    clicks = -1  # The first slide needs no click.
    for index, slide in enumerate(page.evaluate("() => JSON.parse(lecture.textContent).slides")):
        page.get_by_label("Outline").select_option(index=index)
        if slide["link"]:
            expect(
                page.locator(".live :is(svg.canvas > g > g, .main-svg, .bar)").first
            ).to_be_attached()
        if words := OPENINGS.get((name, slide["title"])):
            expect(page.locator(".caption")).to_contain_text(words)
        page.evaluate(DRAWN)
        clicks += len(slide["steps"]) + slide["fragments"]
        measures = page.evaluate(MEASURES)
        if measures["words"] < 23.9 or measures["labels"] < 17.9 or measures["scrolling"]:
            illegible.append((slide["title"], measures))
    assert illegible == []
    assert 0 < clicks <= 60
    assert {title for own, title in OPENINGS if own == name} <= {
        slide.title for slide in LECTURES[name].slides
    }


@pytest.mark.parametrize("size", [(1024, 768), (3840, 2160)])
def test_slides_fill_any_screen(size, page, site):
    page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    for title, picture in [
        ("Try it by hand", ".lane"),
        ("A job costs its length times its layer", ".main-svg"),
        ("Your turn: find a Hall set", "svg.canvas"),
    ]:
        open_slide(page, site, "identical-machines", title)
        expect(page.locator(f".deck {picture}").first).to_be_visible()
        found = page.evaluate(MEASURES)
        areas = [one.bounding_box() for one in page.locator(f".deck {picture}").all()]
        assert found["share"] > 0.99
        assert found["overflow"] == 0
        assert areas[0]["width"] > 0.9 * size[0]
        assert areas[-1]["y"] + areas[-1]["height"] - areas[0]["y"] > 0.55 * size[1]


def test_the_lecturers_tools_work_from_disk(offline, site):
    page = offline
    open_slide(page, site, "identical-machines", "Why is there always a matching?")
    answer = page.locator(".deck .slide .fragment").first
    expect(answer).to_be_hidden()
    with page.context.expect_page() as opening:
        page.keyboard.press("s")
    speaker = opening.value
    expect(speaker.locator(".notes")).to_contain_text("This count is the whole proof")
    expect(speaker.locator(".copy").nth(1).locator(".fragment")).to_be_visible()
    speaker.keyboard.press("ArrowRight")
    expect(answer).to_be_visible()
    expect(speaker.locator(".copy").nth(1)).to_contain_text("Exchanges give the machine")
    expect(speaker.get_by_role("timer")).to_have_text(re.compile(r"0:(0[1-9]|[1-5]\d)"))
    assert "whole proof" not in page.locator(".deck").inner_text()
    page.bring_to_front()
    page.keyboard.press("b")
    expect(page.locator(".blank")).to_be_visible()
    expect(speaker.get_by_text("the screen is blank")).to_be_visible()
    speaker.close()
    for key in "bc":
        page.keyboard.press(key)
    page.mouse.move(300, 300)
    page.mouse.down()
    page.mouse.move(500, 400)
    page.mouse.up()
    for key in ("c", "ArrowDown", "ArrowUp"):
        page.keyboard.press(key)
    assert page.locator(".ink path").evaluate(
        "path => path.getBoundingClientRect().width"
    ) == pytest.approx(200, abs=12)
    page.keyboard.press("?")
    expect(page.get_by_role("dialog")).to_contain_text("Skip to the next slide")
    for key in ("Escape", "o"):
        page.keyboard.press(key)
    expect(page.locator(".overview .slide")).to_have_count(17)
    for key in ("ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(page.locator(".slide-counter")).to_have_text("10 / 16")


def test_a_lecture_prints_as_a_handout_with_or_without_notes(page, site, tmp_path):
    def printed():
        page.pdf(path=tmp_path / "handout.pdf")
        command = [program_or_skip("pdftotext"), tmp_path / "handout.pdf", "-"]
        return " ".join(subprocess.check_output(command, text=True).split())

    open_slide(page, site, "flows", "On unrelated machines, cliques cost a lot")
    expect(page.locator(".deck .barlayer")).to_have_count(2)
    text = printed()
    assert [slide.title for slide in LECTURES["flows"].slides if slide.title not in text] == []
    for words in (
        "With cliques: 111",
        "Step 20. Cheapest path 10",
        "Step 21. Push",
        "Step 26.",
        "They are a Hall set",
    ):
        assert words in text
    assert [
        words for words in ("Full screen", "Step 22.", "Give them a minute") if words in text
    ] == []
    page.evaluate("() => { window.print = () => {}; }")
    page.get_by_text("More", exact=True).click()
    press(page, "Print with notes")
    expect(page.locator("body")).to_have_class("with-notes")
    assert "Give them a minute" in printed()


def test_the_main_journeys_in_firefox(firefox_page, server):
    page = firefox_page
    visit(page, server, "instance")
    upload(page, "mine.json", serialize_instance(generate("uniform", seed=3), ".json"))
    go_to(page, "Solve")
    expect(metric(page, "Status")).to_have_text("proved optimal")
    optimum = metric(page, "Cost").inner_text()
    go_to(page, "Workbench")
    before = fact(page, "Cost").inner_text()
    drag(page, "gantt:job:0", "lane:1", 0.99)
    expect(fact(page, "Cost")).not_to_have_text(before)
    expect(fact(page, "Optimum")).to_have_text(optimum)
    go_to(page, "Approximation")
    page.keyboard.press("ArrowRight")
    expect(page.locator(".counter")).to_contain_text("2 /")
    press(page, "Add to lecture")
    go_to(page, "Lectures")
    page.get_by_role("combobox", name="Lecture").click()
    page.get_by_role("option", name="My lecture").click()
    expect(page.locator(".deck .caption")).to_contain_text("are a mixture")
    page.go_back()
    expect(page.locator("h1")).to_have_text("Approximation")
    settle(page)

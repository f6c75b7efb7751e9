"""The built-in lectures as a static site, from disk and with no network, in Chromium and in Firefox."""

import re
import subprocess

import pytest
from playwright.sync_api import expect

from cliquesched import generate
from cliquesched.formats.files import instance_bytes
from cliquesched.slides.lecture import read_lecture
from cliquesched.slides.site import build_site
from cliquesched.teaching.exercises.next_matching import NextMatching
from cliquesched.teaching.lectures import built_in_lectures
from tests.browser.actions import drag, fact, go_to, metric, press, settle, shape, upload, visit
from tests.conftest import program_or_skip

LECTURES = {name: read_lecture(text) for name, text in built_in_lectures().items()}
# The step that a slide opens on is the one that its text is about.
OPENINGS = {
    ("identical-machines", "Why is there always a matching?"): "For m2, join each clique",
    ("identical-machines", "Cliques cost nothing"): "No clash is left",
    ("flows", "A path can undo"): "d1 and d3, undoing flow",
    ("flows", "When no path is left"): "No path is left",
    ("flows", "Filling in needs care"): "Fill in:",
    ("flows", "Trimming keeps it polynomial"): "Trimming drops 4",
    ("hardness-and-fpt", "A clause needs a true literal"): "Clause C1 has",
    ("hardness-and-fpt", "The best step is a path"): "keeps its column",
    ("open-problems", "A clause lacks one slot"): "one is missing on m1",
    ("open-problems", "The factor 3/2"): "≤ 3/2 · OPT",
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder, built = tmp_path_factory.mktemp("site"), build_site(LECTURES)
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
    page.goto(f"{(site / f'{name}.html').as_uri()}#{number}")
    expect(page.locator(".deck h2")).to_have_text(title)
    return number


def test_a_student_goes_through_the_course(offline, site):
    page = offline
    page.goto((site / "index.html").as_uri())
    page.get_by_role("link", name="Exchanges inside a layer are free").click()
    expect(page.locator(".counter")).to_have_text("2 / 13")
    for key, slide, step in [
        ("PageDown", 8, 3),
        ("PageDown", 9, 4),
        ("PageDown", 9, 5),
        ("PageUp", 9, 4),
        ("PageUp", 8, 3),
    ]:
        page.keyboard.press(key)
        expect(page.locator(".slide-counter")).to_have_text(f"{slide} / 15")
        expect(page.locator(".counter")).to_have_text(f"{step} / 13")
    expect(page).to_have_url(re.compile(r"#8\.3$"))
    page.reload()
    expect(page.locator(".counter")).to_have_text("3 / 13")

    open_slide(page, site, "identical-machines", "Try it by hand")
    assert (fact(page, "Optimum").inner_text(), fact(page, "Above the optimum").inner_text()) == ("90", "16")
    drag(page, "gantt:job:0", "lane:0", 0.99)
    expect(fact(page, "Above the optimum")).to_have_text("12")
    press(page, "Next move")
    expect(page.get_by_text("That needs the solver")).to_be_visible()

    open_slide(page, site, "identical-machines", "With speeds, the proof breaks")
    expect(page.locator(".deck .barlayer")).to_have_count(2)
    assert page.locator(".deck math").count() == 0 < page.locator("#handout math").count()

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
    assert page.locator(".deck math").first.bounding_box()["width"] > 30


def test_every_slide_opens_on_its_picture_and_its_step(page, site):
    for name, lecture in LECTURES.items():
        page.goto((site / f"{name}.html").as_uri())
        for index, slide in enumerate(lecture.slides):
            page.get_by_label("Outline").select_option(index=index)
            if slide.link:
                expect(page.locator(".live :is(svg.canvas > g > g, .main-svg, .bar)").first).to_be_attached()
            if words := OPENINGS.get((name, slide.title)):
                expect(page.locator(".caption")).to_contain_text(words)
        assert {title for own, title in OPENINGS if own == name} <= {slide.title for slide in lecture.slides}


def test_a_lecture_prints_as_a_handout(page, site, tmp_path):
    open_slide(page, site, "flows", "On unrelated machines, cliques cost a lot")
    expect(page.locator(".deck .barlayer")).to_have_count(2)
    page.pdf(path=tmp_path / "handout.pdf")
    text = " ".join(
        subprocess.check_output([program_or_skip("pdftotext"), tmp_path / "handout.pdf", "-"], text=True).split()
    )
    assert [slide.title for slide in LECTURES["flows"].slides if slide.title not in text] == []
    assert "With cliques: 111" in text
    assert "Cheapest path 10" in text
    assert "Full screen" not in text


def test_the_main_journeys_in_firefox(firefox_page, server):
    page = firefox_page
    visit(page, server, "instance")
    upload(page, "mine.json", instance_bytes(generate("uniform", seed=3), ".json"))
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

"""These tests measure formulas on slides, on a phone, in the app and on paper."""

import subprocess

import pytest
from playwright.sync_api import expect

from cliquesched.slides.lecture import read_lecture
from cliquesched.slides.site import build_site
from tests.browser.actions import settle, visit
from tests.conftest import program_or_skip

WIDE = (
    " + ".join(rf"{17 - job}\,p_{{{job}}} w_{{{job}}}" for job in range(1, 17)) + r" + \text{LAST}"
)
SLIDES = {
    "Alone": f"$${WIDE}$$",
    "Tagged": rf"$${WIDE} \hspace{{9cm}} \tag{{A}}$$",
    "In a list": f"- So ${{{WIDE}}}$ is the cost.",
    "In a column": f":::: columns\n::: column\n$${WIDE}$$\n:::\n::: column\nText.\n:::\n::::",
    "In a table": f"| name | cost |\n| --- | --- |\n| all | ${{{WIDE}}}$ |",
    "Beside a picture": f"$${WIDE}$$\n\n[a](/layer_matching?hide=code&part=graph)",
}
LECTURE = "".join(f"## {title}\n\n{text}\n\n" for title, text in SLIDES.items())
# This gives the edges of a formula's symbols, as shares of the width of the text around it.
EDGES = """(math) => {
  const room = math.closest(".column, .slide-text").getBoundingClientRect();
  const boxes = [...math.querySelectorAll("mi, mn, mtext")]
    .map((symbol) => symbol.getBoundingClientRect());
  const edges = boxes.flatMap((box) => [box.left, box.right]);
  return [Math.min(...edges), Math.max(...edges)].map((x) => (x - room.left) / room.width);
}"""


def open_lecture(page, folder, text):
    site = build_site({"lecture": read_lecture(text)})
    assert site.problems == []
    path = folder / "lecture.html"
    path.write_bytes(site.files["lecture.html"])
    page.goto(path.as_uri())
    expect(page.locator(".deck h2")).to_be_visible()


def box_of(locator):
    return locator.evaluate("(element) => element.getBoundingClientRect().toJSON()")


def assert_every_slide_fits(page):
    for title in SLIDES:
        expect(page.locator(".deck h2")).to_have_text(title)
        left, right = page.locator(".deck .slide-text math").evaluate(EDGES)
        assert -0.005 < left < right < 1.005, title
        assert right - left > 0.6, f"{title} is smaller than it needs to be"
        page.keyboard.press("ArrowDown")


@pytest.mark.parametrize("screen", ["page", "firefox_page", "phone"])
def test_all_of_a_wide_formula_is_in_view_in_a_site(screen, request, tmp_path):
    page = request.getfixturevalue(screen)
    open_lecture(page, tmp_path, LECTURE)
    assert_every_slide_fits(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


def test_all_of_a_wide_formula_is_in_view_in_the_app(page, server, tmp_path):
    path = tmp_path / "wide.md"
    path.write_text(LECTURE, encoding="utf-8")
    visit(page, server, "lectures")
    page.get_by_text("Write", exact=True).click()
    page.locator("input[type=file]").first.set_input_files(path)
    expect(page.locator(".deck h2")).to_have_text("Alone")
    page.get_by_text("Present", exact=True).click()
    expect(page.locator(".deck:not(.preview)")).to_be_visible()
    settle(page)
    assert_every_slide_fits(page)


def test_a_formula_grows_again_when_it_has_room(page, tmp_path):
    page.set_viewport_size({"width": 390, "height": 844})
    open_lecture(page, tmp_path, f"## Alone\n\n$${WIDE}$$")
    page.set_viewport_size({"width": 1366, "height": 768})
    page.wait_for_function(f"({EDGES})(document.querySelector('.deck math'))[1] > 0.9")


def test_all_of_a_wide_formula_is_printed(page, tmp_path):
    pdftotext = program_or_skip("pdftotext")
    open_lecture(page, tmp_path, LECTURE)
    page.pdf(path=tmp_path / "handout.pdf", format="A4")
    text = subprocess.check_output([pdftotext, tmp_path / "handout.pdf", "-"], text=True)
    assert text.count("LAST") == len(SLIDES)
    formulas = page.locator("#handout > section > :not(figure) math").all()
    assert len(formulas) == len(SLIDES)
    for formula in formulas:
        left, right = formula.evaluate(EDGES)
        assert -0.005 < left < right < 1.005


@pytest.mark.parametrize("screen", ["page", "firefox_page"])
def test_brackets_gaps_and_overlaps_have_their_places(screen, request, tmp_path):
    page = request.getfixturevalue(screen)
    formulas = [
        r"\Bigl( \sum_j p_j \Bigr)^2",
        r"\begin{aligned} a \\ a \\[1em] a \end{aligned}",
        r"\sum_{\mathclap{\text{all jobs on a machine}}} p",
    ]
    open_lecture(page, tmp_path, "## A\n\n" + "\n\n".join(f"$${latex}$$" for latex in formulas))
    brackets, rows, overlap = page.locator(".deck math").all()

    opening, closing = (box_of(bracket) for bracket in brackets.locator("mo[minsize]").all())
    assert (closing["top"], closing["bottom"]) == pytest.approx(
        (opening["top"], opening["bottom"]), abs=1
    )

    first, second, third = (box_of(letter)["top"] for letter in rows.locator("mi").all())
    assert third - second > 1.5 * (second - first)

    sign, limit, term = (box_of(overlap.locator(tag)) for tag in ("mo", "mtext", "mi"))
    assert limit["left"] + limit["right"] == pytest.approx(sign["left"] + sign["right"], abs=6)
    assert term["right"] < limit["right"]

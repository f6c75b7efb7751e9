"""These tests measure the text of every picture at 1366 × 768, in the machine's own font."""

import statistics

import pytest

from cliquesched.drawing.html_writer import standalone_html
from tests.browser.measuring import LABELS, find_text_problems
from tests.pictures import ON_SAMPLES, ON_SEEDED

PAGE_WIDTH = 1075
STEPS_CHECKED = 5
MEASURE_STEPS = f"""(indices) => indices.flatMap((index) => {{
  const svg = document.querySelector("svg.canvas"), scrubber = document.querySelector(".scrubber");
  scrubber.value = index;
  scrubber.dispatchEvent(new Event("input"));
  const caption = document.querySelector(".caption");
  const captionIsCut = caption.scrollHeight > caption.parentElement.clientHeight;
  const frame = () => svg.getBoundingClientRect().toJSON();
  const measure = (view) => ({{view, captionIsCut, frame: frame(), labels: ({LABELS})(svg)}});
  const views = [measure(`step ${{index + 1}}`)];
  for (const box of document.querySelectorAll(".switch input")) {{
    box.click();
    views.push(measure(`step ${{index + 1}},${{box.parentElement.textContent}}`));
    box.click();
  }}
  return views;
}})"""


def measure_views(page, board):
    width = PAGE_WIDTH if board.code else min(board.width, board.window_width or board.width) + 4
    page.emulate_media(reduced_motion="reduce")
    page.set_content(standalone_html(board).replace("max-width: 1250px", f"width: {width}px"))
    page.locator("svg.canvas").wait_for()
    last = len(board.frames) - 1
    spread = {round(last * share / (STEPS_CHECKED - 1)) for share in range(STEPS_CHECKED)}
    return page.evaluate(MEASURE_STEPS, sorted(spread | {min(last, 1), min(last, 3)}))


@pytest.fixture(scope="module")
def page(browser):
    """Share one tab among all pictures, since opening one takes longer than measuring."""
    with browser.new_page() as shared:
        yield shared


@pytest.mark.parametrize("name", [*ON_SAMPLES, *ON_SEEDED])
def test_text_is_legible_whole_and_apart(name, page):
    views = measure_views(page, (ON_SAMPLES | ON_SEEDED)[name]())
    problems = {
        problem: view["view"]
        for view in views
        for problem in find_text_problems(view["labels"], view["frame"])
    }
    assert problems == {}
    assert not any(view["captionIsCut"] for view in views)
    sizes = [label["size"] for view in views for label in view["labels"]]
    assert sizes or name.endswith("position-ip")
    if name in ON_SAMPLES and sizes:
        assert statistics.median(sizes) >= 13.95

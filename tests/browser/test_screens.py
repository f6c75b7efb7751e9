"""These tests measure whole pages on a projector, on a zoomed laptop and on a phone."""

import statistics

import pytest
from playwright.sync_api import expect

from cliquesched.formats.link import encode_link
from cliquesched.views.page_titles import TITLES
from tests.browser.actions import press, settle, visit
from tests.browser.measuring import LABELS, find_text_problems
from tests.instances import SEEDED

PROJECTED = [
    "instance",
    "layer_matching?sample=paper-figure-1&step=4",
    "flow_networks?sample=copies-on-unrelated-machines&step=8",
    "enumeration?sample=cliques-with-own-machines&step=9",
    "gadgets",
    "integer_programs?sample=few-job-kinds",
    "integer_programs?view=solution",
    "complexity_map",
    "experiments?values=4+6+8&seeds=2",
    "solve?sample=urgent-jobs&view=cost",
    "solve?sample=urgent-jobs&view=progress",
    f"solve?view=cost&data={encode_link(SEEDED['15 long cliques'])}",
]
STICKING_OUT = """() => {
  const selector = "[data-testid=stMain] :is(button, input, .katex-html > *, p)";
  const parts = [...document.querySelectorAll(selector)]
    .filter((part) => part.checkVisibility() && !part.closest("[role=tablist]"));
  if (parts.length === 0) throw new Error("The page has nothing to measure.");
  return parts
    .filter((part) => part.getBoundingClientRect().right > innerWidth + 1)
    .map((part) => part.textContent);
}"""


@pytest.mark.parametrize("address", PROJECTED, ids=lambda address: address[:60])
def test_pictures_and_charts_are_legible_in_their_page(address, page, server):
    visit(page, server, address)
    for chart in page.get_by_test_id("stPlotlyChart").all():
        expect(chart.locator(".xtick").first).to_be_attached()
    pictures = page.locator("svg.canvas, .js-plotly-plot")
    expect(pictures.first).to_be_visible()
    for picture in pictures.all():
        labels = picture.evaluate(LABELS)
        assert (
            find_text_problems(
                labels, picture.evaluate("part => part.getBoundingClientRect().toJSON()")
            )
            == []
        )
        assert statistics.median(label["size"] for label in labels) >= 13.95


def test_a_sample_in_place_of_the_instance_is_announced_also_in_full_screen(page, server):
    visit(page, server, f"flow_networks?data={encode_link(SEEDED['weights'])}")
    notice = page.locator(".st-key-sample_notice")
    expect(notice).to_contain_text("Not your instance")
    expect(notice).to_be_in_viewport(ratio=1)
    press(page, "Full screen")
    expect(page.locator(".player .notice")).to_be_visible()
    press(page, "Full screen")
    press(page, "Make it the current instance")
    expect(notice).to_have_count(0)


def test_every_page_opens_clear_of_the_sidebar_and_fits_across(phone, server):
    widths = [683, 390]  # The first is a laptop at 200%.
    visit(phone, server, "?sample=few-job-kinds")
    for title in [*TITLES.values()][1:]:
        expect(phone.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
        phone.get_by_test_id("stExpandSidebarButton").tap()
        phone.locator(".st-key-menu").get_by_role("link", name=title, exact=True).tap()
        expect(phone.locator("h1")).to_have_text(title)
        widths.reverse()  # This makes the test use the menu at each width in turn.
        for width in widths:
            phone.set_viewport_size({"width": width, "height": 844})
            settle(phone)
            expect(phone.get_by_test_id("stSidebar")).not_to_be_in_viewport()
            phone.wait_for_function(
                "() => document.getAnimations().every((one) => one.playState !== 'running')"
            )
            assert phone.evaluate(STICKING_OUT) == [], (title, width)
            expect(phone.locator("svg.canvas.movable")).to_have_count(0)


def test_a_phone_shows_all_columns_of_the_job_table(phone, server):
    visit(phone, server, "instance")
    scroller = phone.get_by_test_id("stDataFrame").first.locator(".dvn-scroller")
    expect(scroller).to_be_visible()
    phone.wait_for_function(
        "table => table.scrollWidth <= table.clientWidth + 1", arg=scroller.element_handle()
    )

"""These tests check our pictures inside reveal.js, and the player's Save menu."""

import zipfile

import pytest
from playwright.sync_api import expect

from cliquesched import steps
from tests.browser.actions import downloaded, press, visit
from tests.conftest import npm_package_or_skip

LAYERS = "layer_matching?sample=paper-figure-1"


@pytest.mark.parametrize("in_browser", ["page", "firefox_page"])
def test_the_clicker_runs_through_a_bare_player_and_on_in_reveal(in_browser, request, tmp_path):
    page = request.getfixturevalue(in_browser)
    reveal = (npm_package_or_skip("reveal.js") / "dist").as_uri()
    steps(f"/{LAYERS}").save(tmp_path / "layers.html", steps="2-4", bare=True)
    (tmp_path / "talk.html").write_text(
        f'<!doctype html><link rel="stylesheet" href="{reveal}/reveal.css"><div '
        'class="reveal"><div class="slides">'
        '<section>Before</section><section><iframe class="r-stretch" '
        'data-src="layers.html"></iframe></section>'
        "<section>After</section><section>End</section></div></div><script "
        f'src="{reveal}/reveal.js"></script>'
        '<script>Reveal.initialize({transition: "none"})</script>'
    )
    page.goto((tmp_path / "talk.html").as_uri())
    page.wait_for_function("Reveal.isReady()")
    frame = page.frame_locator("iframe")

    def click(key, slide, step=None):
        page.keyboard.press(key)
        page.wait_for_function(f"Reveal.getIndices().h === {slide}")
        if step:
            expect(frame.locator(".counter")).to_have_text(f"{step} / 3")
        page.wait_for_function(
            f"(document.activeElement.tagName === 'IFRAME') === {str(bool(step)).lower()}"
        )

    click("PageDown", 1, 1)
    wide, high = frame.locator("svg.canvas").evaluate(
        "svg => [svg.clientWidth / innerWidth, svg.clientHeight / innerHeight]"
    )
    assert wide > 0.9
    assert high > 0.8
    expect(frame.locator(".caption")).to_be_hidden()
    for move in [
        ("PageDown", 1, 2),
        ("ArrowRight", 1, 3),
        ("PageDown", 2),
        ("PageDown", 3),
        ("PageUp", 2),
    ]:
        click(*move)
    for move in [("PageUp", 1, 3), ("PageUp", 1, 2), ("PageUp", 1, 1), ("PageUp", 0)]:
        click(*move)


def test_a_chart_in_html_needs_no_network(page, tmp_path):
    steps("/solve?view=progress").save(tmp_path / "chart.html", bare=True)
    page.goto((tmp_path / "chart.html").as_uri())
    expect(page.get_by_text("best cost")).to_be_visible()
    assert page.locator(".js-plotly-plot").bounding_box()["height"] > 700


def test_the_save_menu_gives_what_draw_gives_and_a_line_to_paste(page, server, tmp_path):
    visit(page, server, LAYERS)
    page.get_by_text("Save", exact=True).click()
    page.get_by_label("From step").fill("2")
    page.get_by_label("to step").fill("4")
    page.get_by_label("Part").select_option("graph")
    page.get_by_label("No caption or legend").check()
    saved = downloaded(page, "Beamer", tmp_path)
    steps(f"/{LAYERS}").save(tmp_path / "own.tex", steps="2-4", part="graph", bare=True)
    assert saved.read_bytes() == (tmp_path / "own.tex").read_bytes()
    assert f"\\input{{{saved.name}}}" in page.get_by_label("Line to paste").input_value()
    assert len(zipfile.ZipFile(downloaded(page, "PowerPoint, Keynote", tmp_path)).namelist()) == 4
    page.get_by_label("to step").fill("1")
    press(page, "HTML")
    expect(page.get_by_text("The steps must run forwards")).to_be_visible()


def test_the_address_holds_step_highlight_and_switches(page, server):
    visit(page, server, "flow_networks?sample=re-routing")
    press(page, "Next")
    page.get_by_label("Highlight", exact=True).select_option("job:1")
    page.get_by_label("All labels").check()
    page.wait_for_url("**show=labels**")
    other = page.context.new_page()
    other.goto(page.url)
    expect(other.get_by_label("All labels")).to_be_checked()
    expect(other.get_by_label("Highlight", exact=True)).to_have_value("job:1")
    expect(other.locator(".counter")).to_contain_text("2 /")

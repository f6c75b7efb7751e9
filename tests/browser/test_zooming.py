"""These tests zoom and pan the player, and check that a step brings its part into view."""

import pytest
from playwright.sync_api import expect

from cliquesched.drawing.html_writer import standalone_html
from tests.browser.actions import press
from tests.browser.measuring import inside
from tests.pictures import ON_SAMPLES, ON_SEEDED


def open_player(page, name):
    page.emulate_media(reduced_motion="reduce")
    page.set_content(standalone_html((ON_SAMPLES | ON_SEEDED)[name]()))
    page.locator("svg.canvas").wait_for()


def read_view_box(page):
    return [float(number) for number in page.locator("svg.canvas").get_attribute("viewBox").split()]


def measure_box(page, selector):
    return page.locator(selector).evaluate("element => element.getBoundingClientRect().toJSON()")


def test_the_wheel_zooms_round_the_pointer_and_dragging_pans(page):
    open_player(page, "re-routing: unit-flow")
    whole = read_view_box(page)
    node = page.locator("svg.canvas").get_by_text("m2, B", exact=True)
    before = node.bounding_box()
    node.hover()
    for _ in range(3):
        page.mouse.wheel(0, -100)
    page.wait_for_function(
        f"() => document.querySelector('svg.canvas').viewBox.baseVal.width < {whole[2] / 2}"
    )
    after = node.bounding_box()
    assert after["x"] + after["width"] / 2 == pytest.approx(
        before["x"] + before["width"] / 2, abs=3
    )
    page.mouse.down()
    page.mouse.move(
        after["x"] + after["width"] / 2 - 100, after["y"] + after["height"] / 2, steps=5
    )
    page.mouse.up()
    assert node.bounding_box()["x"] == pytest.approx(after["x"] - 100, abs=5)
    press(page, "Fit")
    assert read_view_box(page) == whole


def test_keys_zoom_and_pan_while_arrows_still_step(page):
    open_player(page, "re-routing: unit-flow")
    whole = read_view_box(page)
    for key in ("+", "+"):
        page.keyboard.press(key)
    zoomed = read_view_box(page)
    assert zoomed[2] == pytest.approx(whole[2] / 1.69)
    page.keyboard.press("Shift+ArrowRight")
    assert read_view_box(page)[0] > zoomed[0]
    expect(page.locator(".counter")).to_have_text("1 / 26")
    page.keyboard.press("0")
    assert read_view_box(page) == whole


def test_two_fingers_zoom(phone):
    open_player(phone, "re-routing: unit-flow")
    before = read_view_box(phone)
    frame = measure_box(phone, "svg.canvas")
    touch = phone.context.new_cdp_session(phone)
    for event, reach in (("touchStart", 40), *(("touchMove", reach) for reach in (50, 60, 70, 80))):
        points = [{"x": 195 + side * reach, "y": frame["top"] + 100} for side in (-1, 1)]
        touch.send("Input.dispatchTouchEvent", {"type": event, "touchPoints": points})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    phone.wait_for_function(
        f"() => document.querySelector('svg.canvas').viewBox.baseVal.width < {before[2] / 1.9}"
    )
    assert phone.evaluate("visualViewport.scale") == 1


def test_full_screen_fills_the_screen(page):
    page.set_viewport_size({"width": 1920, "height": 1080})
    open_player(page, "re-routing: unit-flow")
    press(page, "Full screen")
    page.wait_for_function("() => document.querySelector('svg.canvas').getScreenCTM().a > 1.7")
    drawn = measure_box(page, "svg.canvas")
    assert drawn["width"] * drawn["height"] > 0.7 * 1920 * 1080
    assert inside(measure_box(page, ".tools"), {"left": 0, "top": 0, "right": 1920, "bottom": 1080})


def test_the_walk_shows_its_ring_large(page):
    open_player(page, "apx: walk")
    frame = measure_box(page, "svg.canvas")
    machines = [box.bounding_box() for box in page.locator('.box[data-key^="machine:"]').all()]
    for start, size in (("x", "width"), ("y", "height")):
        assert (
            max(box[start] + box[size] for box in machines) - min(box[start] for box in machines)
            > 0.7 * frame[size]
        )


def test_the_steps_of_a_tall_network_keep_their_path_in_view(page):
    open_player(page, "unit, 30 jobs")
    tops = set()
    for step in range(1, 60, 6):
        page.locator(".scrubber").fill(str(step))
        tops.add(read_view_box(page)[1])
        assert inside(
            measure_box(page, ".path.accent:not(.off) >> nth=3"), measure_box(page, "svg.canvas")
        )
    assert len(tops) > 1

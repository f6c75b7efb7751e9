"""At the projector, and writing a lecture of one's own."""

import re

from playwright.sync_api import expect

from tests.browser.actions import choose, downloaded, fact, go_to, is_in_full_screen, press, settle, shape, visit

UPLOADED = "# Zürich\n\n## <b>First</b> $x^2$\n\n[a](/gadgets?values=100)\n\n## Broken\n\n[a](/solve?sample=nothing)\n"


def test_full_screen_and_the_keys_survive_clicks_on_a_page(page, server):
    visit(page, server, "gadgets")
    press(page, "Full screen")
    shape(page, "variable:0").click()
    expect(fact(page, "Cost")).to_have_text("249")
    settle(page)
    assert is_in_full_screen(page)
    press(page, "Full screen")
    page.get_by_text("Guided walk").click()
    counter = page.locator(".counter:visible")
    expect(counter).to_have_text("1 / 9")
    page.keyboard.press("ArrowRight")
    expect(counter).to_have_text("2 / 9")
    choose(page, "Focus", "Variable y")
    page.keyboard.press("PageDown")
    press(page, "Next")
    expect(counter).to_have_text("3 / 9")
    page.keyboard.press(" ")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    expect(page).to_have_url(re.compile("view=walk"))
    go_to(page, "Complexity map")
    press(page, "Full screen")
    shape(page, "unit:problem").click()
    expect(page).to_have_url(re.compile("problem=unit"))
    settle(page)
    assert is_in_full_screen(page)


def test_presenting_writing_and_keeping_a_lecture(page, server, tmp_path):
    visit(page, server, "")
    assert page.get_by_text("Share and save").first.bounding_box()["y"] < 740
    press(page, "Begin with lecture 1")
    expect(page.locator(".deck h2")).to_have_text("The problem")
    press(page, "Full screen")
    page.keyboard.press("PageDown")
    press(page, "Sort")
    page.keyboard.press("PageDown")
    expect(page.locator(".deck h2")).to_have_text("Shortest first")
    page.keyboard.press("PageDown")
    expect(page.locator(".deck .barlayer").first).to_be_attached()
    assert is_in_full_screen(page)
    press(page, "Full screen")

    for title in ("Layer matching", "Solve"):
        go_to(page, title)
        page.keyboard.press("End")
        press(page, "Add to lecture")
    go_to(page, "Lectures")
    choose(page, "Lecture", "5. My lecture")
    expect(page.locator(".counter")).to_have_text("9 / 9")
    page.get_by_text("Write", exact=True).click()
    page.get_by_label("Title of slide 2").fill("The optimum")
    page.get_by_label("Move slide 2 up").click()
    page.get_by_label("Delete slide 2").click()
    press(page, "Restore what was deleted")
    settle(page)
    page.reload()
    expect(page.get_by_label("Title of slide 2")).to_have_value("Layer matching")
    saved = downloaded(page, "Download", tmp_path).read_text()
    assert re.findall("^#+ .*", saved, re.MULTILINE) == ["# My lecture", "## The optimum", "## Layer matching"]

    page.locator("input[type=file]").set_input_files(
        {"name": "a.md", "mimeType": "text/plain", "buffer": UPLOADED.encode("cp1252")}
    )
    expect(page.get_by_text("Slide 2, “Broken”: Its link is broken")).to_be_visible()
    page.get_by_text("Present", exact=True).click()
    expect(page.get_by_role("combobox", name="Lecture")).to_have_value("6. Zürich")
    expect(page.locator(".deck h2")).to_contain_text("<b>First</b>")
    expect(fact(page, "Cost")).to_have_text("249")

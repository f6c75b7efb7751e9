"""These tests present lectures in the app, and write a new one."""

import re

from playwright.sync_api import expect

from tests.browser.actions import (
    choose,
    downloaded,
    fact,
    go_to,
    is_in_full_screen,
    press,
    settle,
    shape,
    visit,
)
from tests.slides.test_dialects import PNG

UPLOADED = (
    "# Zürich\n\n## <b>First</b> $x^2$\n\n[a](/gadgets?kind=apx&values=100)\n\n## Broken\n\n"
    "[a](/solve?sample=nothing)\n\n![A dot](dot.png)\n"
)
PASTE = """(field, bytes) => {
  const clipboardData = new DataTransfer();
  clipboardData.items.add(new File([new Uint8Array(bytes)], "image.png", {type: "image/png"}));
  field.dispatchEvent(new ClipboardEvent("paste", {clipboardData}));
}"""


def test_full_screen_and_the_keys_survive_clicks_on_a_page(page, server):
    visit(page, server, "gadgets?view=flip")
    press(page, "Full screen")
    shape(page, "variable:0").click()
    expect(fact(page, "Cost")).to_have_text("249")
    settle(page)
    assert is_in_full_screen(page)
    press(page, "Full screen")
    page.get_by_text("Guided walk").click()
    settle(page)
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
    press(page, "Open the lectures")
    expect(page.locator(".deck h2")).to_have_text("Identical machines")
    press(page, "Full screen")
    for _ in range(2):
        page.keyboard.press("PageDown")
    press(page, "Sort")
    for _ in range(2):
        page.keyboard.press("PageDown")
    expect(page).to_have_url(re.compile("slide=3&fragments=1"))
    page.keyboard.press("ArrowDown")
    expect(page.locator(".deck .barlayer").first).to_be_attached()
    assert is_in_full_screen(page)
    press(page, "Full screen")

    go_to(page, "Layer matching")
    page.keyboard.press("End")
    page.get_by_label("Highlight", exact=True).select_option(index=1)
    page.get_by_label("Dummy jobs").click()
    chosen = (
        page.get_by_label("Highlight", exact=True).input_value(),
        page.get_by_label("Dummy jobs").is_checked(),
    )
    press(page, "Add to lecture")
    go_to(page, "Solve")
    press(page, "Add to lecture")
    page.evaluate("sessionStorage.clear()")
    go_to(page, "Lectures")
    choose(page, "Lecture", "5. My lecture")
    expect(page.locator(".counter")).to_have_text("9 / 9")
    assert (
        page.get_by_label("Highlight", exact=True).input_value(),
        page.get_by_label("Dummy jobs").is_checked(),
    ) == chosen
    page.get_by_text("Write", exact=True).click()
    text = page.get_by_label("The lecture's text")
    text.fill(text.input_value().replace("## Solve", "## The optimum"))
    expect(page.locator(".deck h2")).to_have_text("The optimum")
    for button in ("Move slide up", "Delete slide", "Restore what was deleted"):
        settle(page)
        press(page, button)
    settle(page)
    page.reload()
    expect(text).to_have_value(re.compile("## Layer matching"))
    saved = downloaded(page, "Download", tmp_path).read_text()
    assert re.findall("^#+ .*", saved, re.MULTILINE) == [
        "# My lecture",
        "## The optimum",
        "## Layer matching",
    ]

    page.locator("input[type=file]").first.set_input_files(
        {"name": "a.md", "mimeType": "text/plain", "buffer": UPLOADED.encode("cp1252")}
    )
    expect(page.get_by_label("Warnings")).to_contain_text(
        "Line 9 Slide 2, “Broken”: Its link is broken"
    )
    expect(page.locator(".warned")).to_have_text(
        ["## <b>First</b> $x^2$", "[a](/solve?sample=nothing)", "![A dot](dot.png)"]
    )
    page.locator("input[accept='image/*']").set_input_files(
        {"name": "dot.png", "mimeType": "image/png", "buffer": PNG}
    )
    expect(page.locator(".warned")).to_have_count(2)
    press(page, "Line 9")
    expect(page.get_by_alt_text("A dot")).to_have_js_property("naturalWidth", 1)
    expect(text).to_have_value(UPLOADED)
    text.evaluate(PASTE, list(PNG))
    expect(page.get_by_alt_text("Describe the image")).to_be_attached()
    page.get_by_text("Present", exact=True).click()
    expect(page.get_by_role("combobox", name="Lecture")).to_have_value("6. Zürich")
    expect(page.locator(".deck h2")).to_contain_text("<b>First</b>")
    expect(fact(page, "Cost")).to_have_text("249")

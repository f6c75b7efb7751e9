"""These helpers operate the app in a browser as a user does, and find the parts of its pages."""

from playwright.sync_api import expect

# This is true once the app has been idle and fully drawn for more than 15 frames in a row. Counting
# frames instead of time means that a busy machine only delays the answer.
IDLE = """() => {
  const app = document.querySelector("[data-testid=stApp]");
  const loading = document.querySelector("[data-testid=stSkeleton], [data-stale=true]");
  const hasFinished = app?.dataset.testScriptState === "notRunning";
  const idle = hasFinished && document.querySelector("h1") && !loading;
  window.idleFrames = idle ? (window.idleFrames ?? 0) + 1 : 0;
  return window.idleFrames > 15;
}"""
# The table is found and measured in one step, since a rerun may replace it at any time.
TABLE_AREA = """(table) => {
  const tables = document.querySelectorAll("[data-testid=stDataFrame]");
  const area = tables[table]?.getBoundingClientRect();
  return area?.width > 0 && area.toJSON();
}"""
# After two frames, React has drawn what an event asked for, however busy the machine is.
DRAWN = """() => new Promise((done) => {
  requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done)));
})"""


def settle(page):
    """Wait until the app has finished running and drawing, and check that it shows no exception."""
    page.evaluate("window.idleFrames = 0")
    page.wait_for_function(IDLE)
    expect(page.get_by_test_id("stException")).to_have_count(0)


def visit(page, server, address):
    page.goto(f"{server.url}/{address}")
    settle(page)


def go_to(page, title):
    """Open the page with this title through the menu."""
    page.locator(".st-key-menu").get_by_role("link", name=title, exact=True).click()
    expect(page.locator("h1")).to_have_text("cliquesched" if title == "Start" else title)
    settle(page)


def metric(page, label):
    """Locate the value of the Streamlit metric with this label."""
    return (
        page.get_by_test_id("stMetric")
        .filter(has=page.get_by_text(label, exact=True))
        .get_by_test_id("stMetricValue")
    )


def fact(page, label):
    """Locate the value with this label among the facts beside a picture.

    Stale facts are skipped, since Streamlit may keep the old picture during a rerun.
    """
    facts = page.locator(".facts:not([data-stale=true] *) div")
    return facts.filter(has=page.get_by_text(label, exact=True)).locator("dd")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def choose(page, label, option):
    """Pick an option in the select box with this label."""
    field = page.get_by_role("combobox", name=label)
    field.scroll_into_view_if_needed()
    page.evaluate(DRAWN)  # A list that is open closes when the page scrolls.
    field.fill(option)
    page.get_by_role("option", name=option).first.click()
    expect(page.get_by_role("listbox")).to_have_count(0)
    settle(page)


def upload(page, name, content):
    """Upload an instance on the Instance page, and wait until it is loaded."""
    page.get_by_role("tab", name="Upload").click()
    settle(page)
    page.locator("input[type=file]").set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": content}
    )
    expect(page.get_by_text("Loaded ")).to_be_visible()
    settle(page)


def downloaded(page, button, folder):
    """Press a button, save its download in `folder`, and return the file's path."""
    with page.expect_download() as waiting:
        press(page, button)
    path = folder / waiting.value.suggested_filename
    waiting.value.save_as(path)
    return path


def type_in_cell(page, row, share_of_width, text, table=0):
    """Type into the cell of a data editor that lies at this share of the table's width.

    The table is a canvas, so a cell is found by its position. The hidden cells that Streamlit keeps
    for screen readers tell the table's state.
    """
    grid = page.get_by_test_id("stDataFrame").nth(table)
    field = page.locator("#portal textarea")
    expect(grid.locator("td").first).to_be_attached()
    area = page.wait_for_function(TABLE_AREA, arg=table).json_value()
    spot = area["x"] + share_of_width * area["width"], area["y"] + 35 + 28 * (row + 0.5)
    # Streamlit drops a click until it has drawn the table as hovered, and Enter until it has drawn
    # the selection.
    page.mouse.move(*spot, steps=3)
    page.evaluate(DRAWN)
    page.mouse.click(*spot)
    expect(grid.locator(f"td[aria-selected=true][id$='-{row}']")).to_be_attached()
    page.evaluate(DRAWN)
    # If the cell was selected already, the click has opened its editor.
    if not page.locator("#portal > *").count():
        page.keyboard.press("Enter")
    field.fill(text)
    # Enter commits the text that has been drawn, so the test waits for that.
    expect(page.locator("#portal .gdg-growing-entry > div")).to_have_text(text)
    field.press("Enter")
    expect(field).to_have_count(0)


def spot(page, key, along=0.5):
    """Return the point at the share `along` of a bar's or lane's width, once animations end."""
    page.wait_for_function(
        "() => document.querySelector('.workbench').getAnimations({subtree: true}).length === 0"
    )
    area = page.locator(f'[data-key="{key}"]').bounding_box()
    return area["x"] + along * area["width"], area["y"] + area["height"] / 2


def drag(page, key, onto, along=0.5, drops=True):
    """Drag the workbench's element `key` onto another. Keep holding it unless `drops` is true."""
    start = spot(page, key)
    end = spot(page, onto, along)
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    if drops:
        page.mouse.up()


def drag_by_touch(page, start, end):
    touch = page.context.new_cdp_session(page)
    for event, share in (
        ("touchStart", 0),
        ("touchMove", 0.3),
        ("touchMove", 0.7),
        ("touchMove", 1),
    ):
        x, y = (one + share * (other - one) for one, other in zip(start, end, strict=True))
        touch.send("Input.dispatchTouchEvent", {"type": event, "touchPoints": [{"x": x, "y": y}]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def shape(page, key):
    """Locate the element of a picture that has this key."""
    return page.locator(f'[data-key="{key}"]')


def is_in_full_screen(page):
    return page.evaluate("document.fullscreenElement !== null")

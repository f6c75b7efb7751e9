from playwright.sync_api import expect

# True once the app has been idle and whole for several frames in a row, which a busy machine only
# delays.
IDLE = """() => {
  const app = document.querySelector("[data-testid=stApp]");
  const loading = document.querySelector("[data-testid=stSkeleton], [data-stale=true]");
  const idle = app?.dataset.testScriptState === "notRunning" && document.querySelector("h1") && !loading;
  window.idleFrames = idle ? (window.idleFrames ?? 0) + 1 : 0;
  return window.idleFrames > 15;
}"""
# In one step, since a rerun may replace the table at any time.
TABLE_AREA = """(table) => {
  const area = document.querySelectorAll("[data-testid=stDataFrame]")[table]?.getBoundingClientRect();
  return area?.width > 0 && area.toJSON();
}"""
# After two frames, React has drawn what an event asked for, however busy the machine is.
DRAWN = (
    "() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => "
    "setTimeout(done))))"
)


def settle(page):
    page.evaluate("window.idleFrames = 0")
    page.wait_for_function(IDLE)
    expect(page.get_by_test_id("stException")).to_have_count(0)


def visit(page, server, address):
    page.goto(f"{server.url}/{address}")
    settle(page)


def go_to(page, title):
    page.locator(".st-key-menu").get_by_role("link", name=title, exact=True).click()
    expect(page.locator("h1")).to_have_text("cliquesched" if title == "Start" else title)
    settle(page)


def metric(page, label):
    return (
        page.get_by_test_id("stMetric")
        .filter(has=page.get_by_text(label, exact=True))
        .get_by_test_id("stMetricValue")
    )


def fact(page, label):
    """During a rerun, Streamlit may show the old picture under the new one."""
    facts = page.locator(".facts:not([data-stale=true] *) div")
    return facts.filter(has=page.get_by_text(label, exact=True)).locator("dd")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def choose(page, label, option):
    field = page.get_by_role("combobox", name=label)
    field.scroll_into_view_if_needed()
    page.evaluate(DRAWN)  # A list that is open closes when the page scrolls.
    field.fill(option)
    page.get_by_role("option", name=option).first.click()
    expect(page.get_by_role("listbox")).to_have_count(0)
    settle(page)


def upload(page, name, content):
    page.get_by_role("tab", name="Upload").click()
    settle(page)
    page.locator("input[type=file]").set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": content}
    )
    expect(page.get_by_text("Loaded ")).to_be_visible()
    settle(page)


def downloaded(page, button, folder):
    with page.expect_download() as waiting:
        press(page, button)
    path = folder / waiting.value.suggested_filename
    waiting.value.save_as(path)
    return path


def type_in_cell(page, row, share_of_width, text, table=0):
    """The table is a canvas, so a cell is found by its place.

    Its hidden cells for screen readers tell its state.
    """
    grid, field = page.get_by_test_id("stDataFrame").nth(table), page.locator("#portal textarea")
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
    if not page.locator(
        "#portal > *"
    ).count():  # A click on the cell that is selected already opens it.
        page.keyboard.press("Enter")
    field.fill(text)
    expect(page.locator("#portal .gdg-growing-entry > div")).to_have_text(
        text
    )  # Enter takes what is drawn.
    field.press("Enter")
    expect(field).to_have_count(0)


def spot(page, key, along=0.5):
    """A point of a bar or lane, once nothing glides any more."""
    page.wait_for_function(
        "() => document.querySelector('.workbench').getAnimations({subtree: true}).length === 0"
    )
    area = page.locator(f'[data-key="{key}"]').bounding_box()
    return area["x"] + along * area["width"], area["y"] + area["height"] / 2


def drag(page, key, onto, along=0.5, drops=True):
    start, end = spot(page, key), spot(page, onto, along)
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
    return page.locator(f'[data-key="{key}"]')


def is_in_full_screen(page):
    return page.evaluate("document.fullscreenElement !== null")

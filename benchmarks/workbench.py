"""Measure the workbench of the running app, in headless Chromium.

The first table gives the milliseconds for a frame while a job is dragged. The second gives the
milliseconds from editing a processing time until the new optimum is shown.
"""

import statistics
import tempfile

from playwright.sync_api import sync_playwright

from benchmarks.player import TIME_FRAME
from benchmarks.reporting import percentile_95, print_row, print_table_header
from cliquesched import generate
from cliquesched.formats.link import encode_link
from tests.browser.actions import settle, visit
from tests.browser.conftest import QUIET_BROWSER, Server, chromium_path

# The pointer picks up the first bar and sweeps over the chart along two sine waves.
TIME_DRAG = """async () => {
  const timeFrame = TIME_FRAME;
  const sendPointerEvent = (target, type, clientX, clientY) => {
    const details = {clientX, clientY, bubbles: true, isPrimary: true, buttons: 1};
    target.dispatchEvent(new PointerEvent(type, details));
  };
  const chart = document.querySelector(".chart").getBoundingClientRect();
  const height = Math.min(chart.height - 30, 450);
  const bar = document.querySelector(".bar");
  const barArea = bar.getBoundingClientRect();

  sendPointerEvent(bar, "pointerdown", barArea.x + 3, barArea.y + 3);
  const times = [];
  for (let step = 0; step <= 200; step++) {
    const x = chart.x + (0.5 + 0.3 * Math.sin(step / 9)) * chart.width;
    const y = chart.y + (0.5 + 0.45 * Math.sin(step / 5 + 1)) * height;
    times.push(await timeFrame(() => sendPointerEvent(document, "pointermove", x, y)));
  }
  const sentMessages = window.sentMessages;
  const drop = await timeFrame(() => sendPointerEvent(document, "pointerup", 0, 0));
  return {pickUp: times[0], moves: times.slice(1), drop, sentMessages};
}""".replace("TIME_FRAME", TIME_FRAME)
COUNT_SENT_MESSAGES = """{
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (data) {
    window.sentMessages++;
    send.call(this, data);
  };
}"""
TIME_EDIT = """(processingTime) => new Promise((resolve) => {
  const field = document.querySelector(".inspector .length");
  const start = performance.now();
  field.value = processingTime;
  field.dispatchEvent(new Event("change"));
  const check = () => {
    const optimum = document.querySelectorAll(".facts dd")[2].textContent;
    if (/^[≈\\d.]+$/.test(optimum)) {
      requestAnimationFrame(() => resolve(performance.now() - start));
    } else {
      requestAnimationFrame(check);
    }
  };
  check();
})"""


def measure_dragging(page, server):
    time_headings = ["median frame ms", "95th percentile", "slowest", "pick-up", "drop"]
    print_table_header(["instance", *time_headings, "messages while held"])
    for jobs, machines in ((60, 6), (200, 14)):
        instance = generate(jobs=jobs, machines=machines, seed=1)
        visit(page, server, f"workbench?data={encode_link(instance)}")
        page.wait_for_timeout(1500)
        page.evaluate("window.sentMessages = 0")
        drag = page.evaluate(TIME_DRAG)
        moves = drag["moves"]
        times = [statistics.median(moves), percentile_95(moves), max(moves)]
        times += [drag["pickUp"], drag["drop"]]
        cells = [f"{milliseconds:.1f}" for milliseconds in times]
        print_row(instance.size_text, *cells, drag["sentMessages"])


def measure_editing(page, server):
    print_table_header(["30 jobs on 5 machines", "median ms to the new optimum", "slowest of 12"])
    for family in ("identical", "clique-restricted", "uniform", "unrelated"):
        instance = generate(family, jobs=30, machines=5, seed=1)
        visit(page, server, f"workbench?data={encode_link(instance)}")
        page.locator(".bar").first.focus()
        times = []
        for processing_time in range(21, 33):
            settle(page)
            times.append(page.evaluate(TIME_EDIT, processing_time))
        print_row(family, f"{statistics.median(times):.0f}", f"{max(times):.0f}")


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(folder) as server,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=QUIET_BROWSER)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.add_init_script(COUNT_SENT_MESSAGES)
        measure_dragging(page, server)
        print()
        measure_editing(page, server)


if __name__ == "__main__":
    main()

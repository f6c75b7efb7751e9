"""The workbench in the real app, in headless Chromium: milliseconds a drag frame, and from an edit
to its optimum.
"""

import statistics
import tempfile

from playwright.sync_api import sync_playwright

from cliquesched import generate
from cliquesched.formats.link import link_text
from tests.browser.actions import settle, visit
from tests.browser.conftest import QUIET_BROWSER, Server, chromium_path

# A message posted from an animation frame arrives once that frame is painted.
TIME_A_DRAG = """async () => {
  const chart = document.querySelector(".chart").getBoundingClientRect(), bar = document.querySelector(".bar");
  const point = (target, type, clientX, clientY) => target.dispatchEvent(
    new PointerEvent(type, {clientX, clientY, bubbles: true, isPrimary: true, buttons: 1}));
  const frame = (act) => new Promise((done) => requestAnimationFrame(() => {
    const start = performance.now(), channel = new MessageChannel();
    act();
    channel.port1.onmessage = () => done(performance.now() - start);
    channel.port2.postMessage(0);
  }));
  const {x, y} = bar.getBoundingClientRect(), height = Math.min(chart.height - 30, 450), times = [];
  point(bar, "pointerdown", x + 3, y + 3);
  for (let step = 0; step <= 200; step++) {
    const [across, down] = [0.2 + 0.3 * (1 + Math.sin(step / 9)), 0.5 + 0.45 * Math.sin(step / 5 + 1)];
    const place = [chart.x + across * chart.width, chart.y + down * height];
    times.push(await frame(() => point(document, "pointermove", ...place)));
  }
  const sent = window.sentFrames;
  return {pickUp: times[0], moves: times.slice(1), sent, drop: await frame(() => point(document, "pointerup", 0, 0))};
}"""
COUNT_SENT = """{
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (data) { window.sentFrames++; send.call(this, data); };
}"""
TIME_AN_EDIT = """(length) => new Promise((done) => {
  const field = document.querySelector(".inspector .length"), start = performance.now();
  field.value = length;
  field.dispatchEvent(new Event("change"));
  const look = () => {
    const isShown = /^[≈\\d.]+$/.test(document.querySelectorAll(".facts dd")[2].textContent);
    requestAnimationFrame(isShown ? () => done(performance.now() - start) : look);
  };
  look();
})"""


def drag_frames(page, server):
    print(
        "| instance | median frame ms | 95th percentile | slowest | pick-up | drop | messages "
        "while held |"
    )
    print("| --- | --- | --- | --- | --- | --- | --- |")
    for jobs, machines in ((60, 6), (200, 14)):
        instance = generate(jobs=jobs, machines=machines, seed=1)
        visit(page, server, f"workbench?data={link_text(instance)}")
        page.wait_for_timeout(1500)
        page.evaluate("window.sentFrames = 0")
        found = page.evaluate(TIME_A_DRAG)
        moves = sorted(found["moves"])
        times = (
            statistics.median(moves),
            moves[len(moves) * 95 // 100],
            moves[-1],
            found["pickUp"],
            found["drop"],
        )
        print(
            f"| {instance.size_text} | {' | '.join(f'{time:.1f}' for time in times)} | "
            f"{found['sent']} |"
        )


def edits(page, server):
    print(
        "\n| 30 jobs on 5 machines | median ms to the new optimum | slowest of 12 |\n| --- | --- "
        "| --- |"
    )
    for family in ("identical", "clique-restricted", "uniform", "unrelated"):
        visit(
            page,
            server,
            f"workbench?data={link_text(generate(family, jobs=30, machines=5, seed=1))}",
        )
        page.locator(".bar").first.focus()
        times = []
        for length in range(21, 33):
            settle(page)
            times.append(page.evaluate(TIME_AN_EDIT, length))
        print(f"| {family} | {statistics.median(times):.0f} | {max(times):.0f} |")


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(folder) as server,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=QUIET_BROWSER)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.add_init_script(COUNT_SENT)
        drag_frames(page, server)
        edits(page, server)


if __name__ == "__main__":
    main()

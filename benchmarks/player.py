"""Measure the milliseconds that the player takes for a step, in headless Chromium.

A step's time includes the script, style, layout and painting.
"""

import statistics

from playwright.sync_api import sync_playwright

from benchmarks.reporting import print_row, print_table_header
from cliquesched import generate
from cliquesched.algorithms.solve import solve_with_steps
from cliquesched.drawing.html_writer import standalone_html
from cliquesched.figures.stories.flows.flow_story import draw_flow_story
from cliquesched.figures.stories.layers.layer_story import draw_layer_story
from cliquesched.figures.stories.story import Choices, Focus
from tests.browser.conftest import QUIET_BROWSER, chromium_path

# This JavaScript function runs `act` in an animation frame, and gives the milliseconds until that
# frame is painted. A message posted from an animation frame arrives after the painting.
TIME_FRAME = """(act) => new Promise((resolve) => requestAnimationFrame(() => {
  const start = performance.now();
  const channel = new MessageChannel();
  act();
  channel.port1.onmessage = () => resolve(performance.now() - start);
  channel.port2.postMessage(0);
}))"""
TIME_STEPS = """async () => {
  const timeFrame = TIME_FRAME;
  const buttons = [...document.querySelectorAll("button")];
  const next = buttons.find((button) => button.textContent === "Next");
  const times = [];
  while (!next.disabled && times.length < 300) {
    times.push(await timeFrame(() => next.click()));
  }
  return times;
}""".replace("TIME_FRAME", TIME_FRAME)


def draw_storyboards():
    """Yield a name and a storyboard for several runs on 200 jobs."""
    for machines, cliques in ((10, 20), (20, 14), (10, 200)):
        instance = generate(jobs=200, machines=machines, cliques=cliques)
        steps = solve_with_steps(instance, "layer-matching").steps
        yield f"Algorithm 1, {instance.size_text}", draw_layer_story(instance, steps)
    instance = generate("copies", jobs=200, machines=14)
    run = solve_with_steps(instance, "copies-flow")
    storyboard = draw_flow_story("", run, Choices(Focus("machine", 0)))
    yield f"Algorithm 5, {instance.size_text}, one machine", storyboard


def main():
    print_table_header(["storyboard", "steps", "median ms", "slowest ms"])
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=QUIET_BROWSER)
        for name, storyboard in draw_storyboards():
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.set_content(standalone_html(storyboard))
            times = page.evaluate(TIME_STEPS)
            median = statistics.median(times)
            print_row(name, len(storyboard.frames), f"{median:.1f}", f"{max(times):.1f}")
            page.close()


if __name__ == "__main__":
    main()

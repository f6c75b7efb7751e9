"""Milliseconds a step in the player, in headless Chromium: script, style, layout and paint."""

import shutil
import statistics

from playwright.sync_api import sync_playwright

from cliquesched import generate
from cliquesched.algorithms.solve import recorded
from cliquesched.drawing.html_writer import standalone_html
from cliquesched.figures.stories.flows.flow_story import draw_flow_story
from cliquesched.figures.stories.layers.layer_story import draw_layer_story
from cliquesched.figures.stories.story import Choices, Focus

# A message posted from an animation frame arrives once that frame is painted.
TIME_STEPS = """async () => {
  const next = [...document.querySelectorAll("button")].find((button) => button.textContent === "Next");
  const times = [];
  while (!next.disabled && times.length < 300) {
    times.push(await new Promise((done) => requestAnimationFrame(() => {
      const start = performance.now(), channel = new MessageChannel();
      next.click();
      channel.port1.onmessage = () => done(performance.now() - start);
      channel.port2.postMessage(0);
    })));
  }
  return times;
}"""
QUIET = [
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def boards():
    for machines, cliques in ((10, 20), (20, 14), (10, 200)):
        instance = generate(jobs=200, machines=machines, cliques=cliques)
        steps = recorded(instance, "layer-matching").steps
        yield f"Algorithm 1, {instance.size_text}", draw_layer_story(instance, steps)
    instance = generate("copies", jobs=200, machines=14)
    run = recorded(instance, "copies-flow")
    yield (
        f"Algorithm 5, {instance.size_text}, one machine",
        draw_flow_story("", run, Choices(Focus("machine", 0))),
    )


def main():
    print("| storyboard | steps | median ms | slowest ms |\n| --- | --- | --- | --- |")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        for name, board in boards():
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.set_content(standalone_html(board))
            times = page.evaluate(TIME_STEPS)
            print(
                f"| {name} | {len(board.frames)} | {statistics.median(times):.1f} | "
                f"{max(times):.1f} |"
            )
            page.close()


if __name__ == "__main__":
    main()

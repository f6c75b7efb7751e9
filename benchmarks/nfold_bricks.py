"""Plot the running time of the n-fold programs against their number of bricks.

The plot replaces docs/images/nfold-bricks.png.
"""

import statistics
from pathlib import Path

import plotly.graph_objects as go
from playwright.sync_api import sync_playwright

from cliquesched import generate, solve
from tests.browser.conftest import QUIET_BROWSER, chromium_path

IMAGE_PATH = Path(__file__).parents[1] / "docs/images/nfold-bricks.png"
BRICK_COUNTS = [5, 10, 20, 50, 100, 200]
TIME_LIMIT = 20
# The legend says which parameters stay fixed for each algorithm.
FIXED_PARAMETERS = {
    "nfold-configurations": "4 cliques",
    "nfold-by-clique": "3 machines, 3 kinds",
    "nfold-by-machine": "3 cliques, 3 kinds",
}


def make_instance(algorithm, bricks, seed):
    """Return an instance for which the algorithm's program has this number of bricks."""
    if algorithm == "nfold-configurations":
        return generate("clique-restricted", machines=bricks, cliques=4, seed=seed)
    if algorithm == "nfold-by-clique":
        return generate("few-kinds", machines=3, cliques=bricks - 1, seed=seed)
    return generate("few-kinds", machines=bricks, cliques=3, seed=seed)


def add_series(figure, algorithm):
    """Measure the algorithm at each of `BRICK_COUNTS`, and add its curve to the figure."""
    name = f"{algorithm}, {FIXED_PARAMETERS[algorithm]}"
    medians = []
    symbols = []
    for bricks in BRICK_COUNTS:
        instances = [make_instance(algorithm, bricks, seed) for seed in range(3)]
        results = [solve(instance, algorithm, TIME_LIMIT) for instance in instances]
        median = statistics.median(result.seconds for result in results)
        all_proved = all(result.status == "optimal" for result in results)
        print(f"{name}, {bricks} bricks: {median:.2f} s, all proved: {all_proved}", flush=True)
        medians.append(median)
        symbols.append("circle" if all_proved else "x")
    figure.add_scatter(x=BRICK_COUNTS, y=medians, name=name, marker={"symbol": symbols, "size": 10})


def save_screenshot(figure):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=QUIET_BROWSER)
        page = browser.new_page(viewport={"width": 800, "height": 420})
        page.set_content(figure.to_html(default_height="400px"))
        page.locator(".main-svg").first.screenshot(path=IMAGE_PATH)


def main():
    figure = go.Figure()
    for algorithm in FIXED_PARAMETERS:
        add_series(figure, algorithm)
    figure.update_layout(
        template="simple_white",
        title=f"CBC, median of 3 seeds; a cross means that a seed was not proved in {TIME_LIMIT} s",
        xaxis={"title": "bricks", "type": "log", "tickvals": BRICK_COUNTS},
        yaxis={"title": "seconds", "type": "log", "tickvals": [0.2, 0.5, 1, 2, 5, 10, 20]},
        legend={"x": 0.02, "y": 1},
        margin={"t": 50, "b": 50},
    )
    save_screenshot(figure)


if __name__ == "__main__":
    main()

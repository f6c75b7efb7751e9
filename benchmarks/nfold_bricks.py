"""Plot the n-fold programs' time against their number of bricks, into
docs/images/nfold-bricks.png.
"""

import shutil
import statistics
from pathlib import Path

import plotly.graph_objects as go
from playwright.sync_api import sync_playwright

from benchmarks.player import QUIET
from cliquesched import generate, solve

SERIES = {
    "nfold-configurations, 4 cliques": lambda n: (
        "clique-restricted",
        {"machines": n, "cliques": 4},
    ),
    "nfold-by-clique, 3 machines, 3 kinds": lambda n: (
        "few-kinds",
        {"machines": 3, "cliques": n - 1},
    ),
    "nfold-by-machine, 3 cliques, 3 kinds": lambda n: ("few-kinds", {"machines": n, "cliques": 3}),
}
BRICKS = [5, 10, 20, 50, 100, 200]
TIME_LIMIT = 20


def main():
    figure = go.Figure()
    for title, settings_for in SERIES.items():
        medians, all_proved = [], []
        for bricks in BRICKS:
            family, settings = settings_for(bricks)
            results = [
                solve(generate(family, seed=seed, **settings), title.split(",")[0], TIME_LIMIT)
                for seed in range(3)
            ]
            medians.append(statistics.median(result.seconds for result in results))
            all_proved.append(all(result.status == "optimal" for result in results))
            print(
                f"{title}, {bricks} bricks: {medians[-1]:.2f} s, all proved: {all_proved[-1]}",
                flush=True,
            )
        symbols = ["circle" if proved else "x" for proved in all_proved]
        figure.add_scatter(x=BRICKS, y=medians, name=title, marker={"symbol": symbols, "size": 10})
    figure.update_layout(
        template="simple_white",
        title=f"CBC, median of 3 seeds; a cross means that a seed was not proved in {TIME_LIMIT} s",
        xaxis={"title": "bricks", "type": "log", "tickvals": BRICKS},
        yaxis={"title": "seconds", "type": "log", "tickvals": [0.2, 0.5, 1, 2, 5, 10, 20]},
        legend={"x": 0.02, "y": 1},
        margin={"t": 50, "b": 50},
    )
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_page(viewport={"width": 800, "height": 420})
        page.set_content(figure.to_html(default_height="400px"))
        page.locator(".main-svg").first.screenshot(
            path=Path(__file__).parent.parent / "docs/images/nfold-bricks.png"
        )


if __name__ == "__main__":
    main()

"""Measure the static site of the built-in lectures.

The table gives each lecture's size, and the time from opening its file until a picture appears.
"""

import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.reporting import print_row, print_table_header
from cliquesched.slides.lecture import read_lecture
from cliquesched.slides.lectures import built_in_lectures
from cliquesched.slides.site import build_site
from tests.browser.conftest import QUIET_BROWSER, chromium_path, projector

REPEATS = 5
# The promise gives the time of the frame after the one in which a picture is first in the page.
WATCH_FOR_PICTURE = """window.firstPicture = new Promise((resolve) => {
  const check = () => {
    if (document.querySelector(".live :is(svg.canvas [data-key], .barlayer .point)")) {
      requestAnimationFrame(() => resolve(performance.now()));
    } else {
      requestAnimationFrame(check);
    }
  };
  check();
})"""


def time_first_picture(browser, address):
    """Return the milliseconds until a picture appears, in a fresh context with nothing cached."""
    with projector(browser) as context:
        context.add_init_script(WATCH_FOR_PICTURE)
        page = context.new_page()
        page.goto(address)
        return page.evaluate("window.firstPicture")


def measure_lecture(browser, lecture, path):
    """Open the lecture's page at its first slide with a live picture, and print its row."""
    slide_number = next(number for number, slide in lecture.numbered.items() if slide.link)
    address = f"{path.as_uri()}#{slide_number}"
    times = [time_first_picture(browser, address) for _ in range(REPEATS)]
    megabytes = path.stat().st_size / 1e6
    print_row(path.stem, megabytes, round(statistics.median(times)), round(max(times)))


def main():
    lectures = {name: read_lecture(text) for name, text in built_in_lectures().items()}
    site = build_site(lectures)
    print_table_header(
        ["lecture", "MB", "median ms to the first picture", "slowest"], title="The static site"
    )
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        for name, content in site.files.items():
            Path(folder, name).write_bytes(content)
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=QUIET_BROWSER)
        for name, lecture in lectures.items():
            measure_lecture(browser, lecture, Path(folder, f"{name}.html"))
    total_megabytes = sum(map(len, site.files.values())) / 1e6
    zip_megabytes = len(site.zipped({})) / 1e6
    print(f"\nAll files: {total_megabytes:.1f} MB; as a ZIP {zip_megabytes:.1f} MB.")


if __name__ == "__main__":
    main()

"""The built-in lectures as a static site: its size, and the time from opening a file until its
first picture.
"""

import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.compare import row, table
from cliquesched.slides.lecture import read_lecture
from cliquesched.slides.lectures import built_in_lectures
from cliquesched.slides.site import build_site
from tests.browser.conftest import QUIET_BROWSER, chromium_path, projector

OPENINGS = 5
NOTE_FIRST_PICTURE = """window.firstPicture = new Promise((resolve) => {
  const look = () => document.querySelector(".live :is(svg.canvas [data-key], .barlayer .point)")
    ? requestAnimationFrame(() => resolve(performance.now())) : requestAnimationFrame(look);
  look();
})"""


def milliseconds_to_picture(browser, address):
    """In a fresh profile, so that nothing is cached."""
    with projector(browser) as context:
        context.add_init_script(NOTE_FIRST_PICTURE)
        page = context.new_page()
        page.goto(address)
        return page.evaluate("window.firstPicture")


def main():
    lectures = {name: read_lecture(text) for name, text in built_in_lectures().items()}
    site = build_site(lectures)
    table("The static site", "lecture", "MB", "median ms to the first picture", "slowest")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        for name, content in site.files.items():
            Path(folder, name).write_bytes(content)
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=QUIET_BROWSER)
        for name, lecture in lectures.items():
            first = next(number for number, slide in lecture.numbered.items() if slide.link)
            address = f"{Path(folder, f'{name}.html').as_uri()}#{first}"
            times = [milliseconds_to_picture(browser, address) for _ in range(OPENINGS)]
            row(
                name,
                len(site.files[f"{name}.html"]) / 1e6,
                round(statistics.median(times)),
                round(max(times)),
            )
    whole, zipped = sum(map(len, site.files.values())) / 1e6, len(site.zipped({})) / 1e6
    print(f"\nAll files: {whole:.1f} MB; as a ZIP {zipped:.1f} MB.")


if __name__ == "__main__":
    main()

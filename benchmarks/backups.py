"""Measure restoring a backup, and using "My instances" afterwards, in headless Chromium.

Run `python -m benchmarks.backups`. With `--beside FOLDER`, the copy of the project in that folder,
such as an unpacked release, is measured in the same run. Each time is the median of the repeats,
and lasts until the browser has painted the result.
"""

import argparse
import os
import statistics
import tempfile
import time
from pathlib import Path
from unittest.mock import patch

from playwright.sync_api import TimeoutError as BrowserTimeout
from playwright.sync_api import sync_playwright

from benchmarks.reporting import print_row, print_table_header
from tests.browser.actions import DRAWN, visit
from tests.browser.backups import backup_bytes, restore
from tests.browser.conftest import QUIET_BROWSER, Server, chromium_path, projector

STEPS = ("restore", "open the list", "delete one", "rename one")
IS_RESTORED = """() => [...document.querySelectorAll(".own-controls [role=status]")]
  .some((notice) => notice.textContent.startsWith("Restored"))"""
CLICK_IN_LIST = """(label) => [...document.querySelectorAll(".saved-list button")]
  .find((button) => button.textContent === label).click()"""
CLICK_TAB = """(label) => [...document.querySelectorAll("[role=tab]")]
  .find((tab) => tab.textContent === label).click()"""


def time_steps(page, backup):
    """Return the seconds that each of `STEPS` takes."""

    def restore_backup():
        restore(page, backup)
        page.wait_for_function(IS_RESTORED)

    def open_list():
        page.evaluate(CLICK_TAB, "My instances")
        page.wait_for_function("() => document.querySelector('.saved-list .saved')")

    def rename_one():
        page.evaluate(CLICK_IN_LIST, "Rename")
        page.evaluate("document.querySelector('.saved-list input').value = 'Renamed'")
        page.evaluate(CLICK_IN_LIST, "Save")

    def time_step(step):
        start = time.perf_counter()
        step()
        page.evaluate(DRAWN)
        return time.perf_counter() - start

    seconds = [time_step(restore_backup)]
    page.evaluate(CLICK_TAB, "Download")
    page.wait_for_function("() => !document.querySelector('.saved-list')")
    seconds.append(time_step(open_list))
    seconds.append(time_step(lambda: page.evaluate(CLICK_IN_LIST, "Delete")))
    seconds.append(time_step(rename_one))
    return seconds


def measure(playwright, server, count, options):
    """Return the table's cells for a backup of `count` instances."""
    backup = backup_bytes(count)
    runs = []
    for _ in range(options.repeats):
        with playwright.chromium.launch(
            executable_path=chromium_path(), args=QUIET_BROWSER
        ) as browser:
            page = projector(browser).new_page()
            visit(page, server, "instance?tab=My+instances")
            page.set_default_timeout(1000 * options.limit)
            try:
                runs.append(time_steps(page, backup))
            except BrowserTimeout:
                return [f"over {options.limit}"] + ["not reached"] * (len(STEPS) - 1)
    return [f"{statistics.median(seconds):.2f}" for seconds in zip(*runs, strict=True)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", type=Path, help="a folder with another copy of the project")
    parser.add_argument("--counts", type=int, nargs="+", default=[200, 1000])
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--limit", type=int, default=45, help="seconds to wait for one step")
    options = parser.parse_args()
    projects = {"this copy": Path(__file__).parents[1]}
    if options.beside:
        projects[options.beside.name] = options.beside.resolve()
    print_table_header(["project", "instances", *(f"{step}, s" for step in STEPS)])
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        for name, project in projects.items():
            with patch.dict(os.environ, PYTHONPATH=str(project)), Server(Path(folder)) as server:
                for count in options.counts:
                    cells = measure(playwright, server, count, options)
                    print_row(name, f"{count:,}", *cells)


if __name__ == "__main__":
    main()

"""What a small but heavy file costs its sender and a second user, and what the capped process adds
to a usual one.
"""

import asyncio
import re
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil
from playwright.sync_api import expect, sync_playwright

from benchmarks.classroom import Tally, User, session
from cliquesched import generate
from cliquesched.formats.files import instance_bytes
from cliquesched.formats.table.options import ReadOptions
from cliquesched.service.capped import capped
from cliquesched.service.uploads import attempt_reading
from tests.browser.actions import visit
from tests.browser.conftest import QUIET_BROWSER, Server, chromium_path, projector
from tests.heavy import FAR_ROW, HEAVY_LECTURES, HEAVY_TABLES

FILES = HEAVY_TABLES | {"a far row": lambda: FAR_ROW} | HEAVY_LECTURES
ANSWERED = re.compile("cannot be|Loaded |shown as source")


def by_command(name, path):
    """Status, seconds, and the peak of the command's and its child's memory together."""
    words = (
        ["publish", path, "--output", path.parent / "site"]
        if name in HEAVY_LECTURES
        else ["solve", path]
    )
    start, peak = time.perf_counter(), 0
    command = psutil.Popen(
        [sys.executable, "-m", "cliquesched", *words],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    while command.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(one.memory_info().rss for one in [command, *command.children()]))
        time.sleep(0.01)
    return command.returncode, time.perf_counter() - start, peak / 1e6


async def second_user(server, done, waits):
    async with session(server) as socket:
        user = User(socket, 1, Tally())
        while not done.is_set():
            waits.append(await user.open("solve"))


def in_app(page, server, name, path):
    """Seconds until the sender has an answer, and the longest that a second user waited for a page
    meanwhile.
    """
    is_lecture, done, waits = name in HEAVY_LECTURES, threading.Event(), []
    visit(page, server, "lectures?view=write" if is_lecture else "instance?tab=Upload")
    other = threading.Thread(target=lambda: asyncio.run(second_user(server, done, waits)))
    other.start()
    start = time.perf_counter()
    page.locator("input[type=file]").first.set_input_files(path)
    expect(page.get_by_text(ANSWERED).filter(visible=True).first).to_be_visible()
    seconds = time.perf_counter() - start
    done.set()
    other.join()
    page.evaluate("localStorage.clear()")
    return seconds, max(waits)


def best_seconds(call):
    def once():
        start = time.perf_counter()
        call()
        return time.perf_counter() - start

    return min(once() for _ in range(5))


def main():
    print(
        "| file | kB | command: status | seconds | MB | app: seconds | a second user's slowest "
        "page |\n" + "| --- " * 7 + "|"
    )
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder)) as server,
        sync_playwright() as playwright,
    ):
        page = projector(
            playwright.chromium.launch(executable_path=chromium_path(), args=QUIET_BROWSER)
        ).new_page()
        visit(page, server, "solve")
        for name, make in FILES.items():
            (path := Path(folder) / "heavy.txt").write_bytes(make())
            status, seconds, megabytes = by_command(name, path)
            answered, waited = in_app(page, server, name, path)
            of_command = (
                f"{path.stat().st_size / 1000:.0f} | {status} | {seconds:.1f} | {megabytes:.0f}"
            )
            print(f"| {name} | {of_command} | {answered:.1f} | {waited:.2f} s |")
    print("\n| 2,000 jobs × 10 machines | in the same process | capped |\n| --- | --- | --- |")
    for suffix in (".json", ".csv", ".xlsx"):
        arguments = (
            instance_bytes(generate("unrelated", jobs=2_000, machines=10), suffix),
            "",
            ReadOptions(),
        )
        direct = best_seconds(lambda arguments=arguments: attempt_reading(*arguments))
        apart = best_seconds(lambda arguments=arguments: capped(attempt_reading, *arguments))
        print(f"| {suffix[1:].upper()} | {direct:.2f} s | {apart:.2f} s |")


if __name__ == "__main__":
    main()

"""Measure the cost of files that are small but take much time or memory to read.

The first table shows what such a file costs on the command line, and how long its sender and a
second user wait in the app. The second shows how much longer an ordinary file takes because it is
read in a child process with capped resources.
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

from benchmarks.classroom import Tally, User, open_session
from benchmarks.reporting import print_row, print_table_header, time_call
from cliquesched import generate
from cliquesched.formats.files import serialize_instance
from cliquesched.formats.table.options import ReadOptions
from cliquesched.service.capped import run_capped
from cliquesched.service.uploads import attempt_reading
from tests.browser.actions import visit
from tests.browser.conftest import QUIET_BROWSER, Server, chromium_path, projector
from tests.heavy import FAR_ROW, HEAVY_LECTURES, HEAVY_TABLES

# Each value is a function that returns the file's bytes.
FILES = HEAVY_TABLES | {"a far row": lambda: FAR_ROW} | HEAVY_LECTURES
# The app shows one of these texts once it has refused or read the file.
ANSWER_PATTERN = re.compile("cannot be|Loaded |shown as source")


def measure_command(path, is_lecture):
    """Return the exit status, the seconds, and the peak MB of the command and its children."""
    command = [sys.executable, "-m", "cliquesched"]
    if is_lecture:
        command += ["publish", path, "--output", path.parent / "site"]
    else:
        command += ["solve", path]
    peak_bytes = 0
    start = time.perf_counter()
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        # A process may end between being listed and being measured.
        with suppress(psutil.Error):
            processes = [process, *process.children()]
            peak_bytes = max(peak_bytes, sum(member.memory_info().rss for member in processes))
        time.sleep(0.01)
    return process.returncode, time.perf_counter() - start, peak_bytes / 1e6


def measure_upload(page, server, path, is_lecture):
    """Return the seconds until the app answers, and a second user's longest wait meanwhile."""
    is_answered = threading.Event()
    waits = []

    async def reload_until_answered():
        async with open_session(server) as socket:
            user = User(socket, 1, Tally())
            while not is_answered.is_set():
                waits.append(await user.open("solve"))

    visit(page, server, "lectures?view=write" if is_lecture else "instance?tab=Upload")
    second_user = threading.Thread(target=lambda: asyncio.run(reload_until_answered()))
    second_user.start()
    start = time.perf_counter()
    page.locator("input[type=file]").first.set_input_files(path)
    expect(page.get_by_text(ANSWER_PATTERN).filter(visible=True).first).to_be_visible()
    seconds = time.perf_counter() - start
    is_answered.set()
    second_user.join()
    page.evaluate("localStorage.clear()")
    return seconds, max(waits)


def measure_heavy_files(page, server, folder):
    command_headings = ["command: status", "seconds", "MB"]
    app_headings = ["app: seconds", "a second user's slowest page"]
    print_table_header(["file", "kB", *command_headings, *app_headings])
    visit(page, server, "solve")
    path = folder / "heavy.txt"
    for name, make_content in FILES.items():
        path.write_bytes(make_content())
        is_lecture = name in HEAVY_LECTURES
        status, command_seconds, megabytes = measure_command(path, is_lecture)
        upload_seconds, longest_wait = measure_upload(page, server, path, is_lecture)
        print_row(
            name,
            f"{path.stat().st_size / 1000:.0f}",
            status,
            f"{command_seconds:.1f}",
            f"{megabytes:.0f}",
            f"{upload_seconds:.1f}",
            f"{longest_wait:.2f} s",
        )


def measure_child_process_overhead():
    print_table_header(["2,000 jobs × 10 machines", "in the same process", "capped"])
    instance = generate("unrelated", jobs=2_000, machines=10)
    for suffix in (".json", ".csv", ".xlsx"):
        arguments = (serialize_instance(instance, suffix), "", ReadOptions())
        direct_seconds = min(time_call(attempt_reading, *arguments) for _ in range(5))
        capped_seconds = min(time_call(run_capped, attempt_reading, *arguments) for _ in range(5))
        print_row(suffix[1:].upper(), f"{direct_seconds:.2f} s", f"{capped_seconds:.2f} s")


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder)) as server,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=QUIET_BROWSER)
        measure_heavy_files(projector(browser).new_page(), server, Path(folder))
    print()
    measure_child_process_overhead()


if __name__ == "__main__":
    main()

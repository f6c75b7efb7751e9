"""A real server and a real Chromium."""

import os
import socket
import subprocess
import sys
import time
from contextlib import suppress
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.conftest import program_or_skip

QUIET_BROWSER = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
expect.set_options(timeout=30_000)


class Server:
    def __init__(self, folder, command=(sys.executable, "-m", "cliquesched", "--no-browser", "--port")):
        with socket.socket() as free:
            free.bind(("127.0.0.1", 0))
            self.port = free.getsockname()[1]
        self.folder, self.command, self.url = folder, command, f"http://127.0.0.1:{self.port}"

    def __enter__(self):
        environment = os.environ | {"CLIQUESCHED_CACHE": str(self.folder), "TMPDIR": str(self.folder)}
        self.process = subprocess.Popen([*self.command, str(self.port)], cwd=self.folder, env=environment)
        for _ in range(600):
            with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
                return self
            assert self.process.poll() is None
            time.sleep(0.1)
        raise TimeoutError("the server did not start")

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()


def chromium_path():
    return program_or_skip(os.environ.get("CHROMIUM"), "google-chrome", "chromium-browser", "chromium")


@pytest.fixture(scope="session")
def browser():
    """One projector-sized window for all tests, so that the app's scripts stay cached."""
    path = chromium_path()
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path, args=QUIET_BROWSER)
        yield launched.new_context(viewport={"width": 1366, "height": 768})


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture
def page(browser):
    """Any script error, dialog or outside request fails the test."""
    page, faults = browser.new_page(), []

    def note_if_outside(request):
        if request.url.startswith("http") and urlsplit(request.url).hostname != "127.0.0.1":
            faults.append(request.url)

    page.on("request", note_if_outside)
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    yield page
    browser.set_offline(False)
    for opened in browser.pages:
        opened.close()
    assert faults == []

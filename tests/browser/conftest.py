"""These fixtures start the real app on a loopback port, and open real browsers on it."""

import os
import socket
import subprocess
import sys
import time
from contextlib import suppress
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from cliquesched.instances.samples import app_folder
from tests.conftest import program_or_skip

QUIET_BROWSER = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--process-per-site",
    "--host-resolver-rules=MAP class.localhost 127.0.0.1, MAP localhost 127.0.0.1, MAP * "
    "~NOTFOUND, EXCLUDE 127.0.0.1",
]
OWN_HOSTS = ("127.0.0.1", "localhost", "class.localhost")
# Tests wait on conditions, so only a busy machine or a failure ever uses this much.
PATIENCE_MS = int(os.environ.get("CLIQUESCHED_PATIENCE_MS", "30000"))
expect.set_options(timeout=PATIENCE_MS)


LAUNCHER = (sys.executable, "-m", "cliquesched", "--no-browser", "--port")
STREAMLIT_RUN = (
    sys.executable,
    "-m",
    "streamlit",
    "run",
    app_folder() / "app.py",
    "--server.headless=true",
    "--server.port",
)


def free_port():
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        return free.getsockname()[1]


def listens(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True
    return False


class Server:
    """A context manager that runs the app in `folder`. Entering it again restarts the app."""

    def __init__(self, folder, command=LAUNCHER):
        self.port = free_port()
        self.folder = folder
        self.command = command
        self.url = f"http://127.0.0.1:{self.port}"

    def __enter__(self):
        environment = os.environ | {
            "CLIQUESCHED_CACHE": str(self.folder),
            "TMPDIR": str(self.folder),
        }
        self.process = subprocess.Popen(
            [*self.command, str(self.port)], cwd=self.folder, env=environment
        )
        for _ in range(PATIENCE_MS // 100):
            assert self.process.poll() is None
            if listens(self.port):
                return self
            time.sleep(0.1)
        raise TimeoutError("the server did not start")

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()


def chromium_path():
    return program_or_skip(
        os.environ.get("CHROMIUM"), "google-chrome", "chromium-browser", "chromium"
    )


def projector(launched):
    """Return a new browser context with the screen size of a typical projector."""
    context = launched.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(PATIENCE_MS)
    return context


@pytest.fixture(scope="session")
def playwright():
    with sync_playwright() as running:
        yield running


@pytest.fixture(scope="session")
def browser(playwright):
    """Share one window among all tests, so that the app's scripts stay cached."""
    window = projector(
        playwright.chromium.launch(executable_path=chromium_path(), args=QUIET_BROWSER)
    )
    # A spare tab keeps the window open. A tab that opens while the window closes can hang.
    window.new_page()
    return window


@pytest.fixture(scope="module")
def firefox(playwright):
    """Start the system's Firefox with its name look-ups disabled."""
    path = program_or_skip(os.environ.get("FIREFOX"), "firefox", "firefox-esr")
    offline = {"network.dns.disabled": True}
    with playwright.firefox.launch(
        channel="moz-firefox", executable_path=path, firefox_user_prefs=offline
    ) as launched:
        yield projector(launched)


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as running:
        # While a tab of the site is open, Chromium keeps the app's compiled scripts, and pages load
        # in half the time.
        browser.new_page().goto(f"{running.url}/_stcore/health")
        yield running


@pytest.fixture
def page(browser):
    yield from watched_page(browser)
    browser.set_offline(False)


@pytest.fixture
def firefox_page(firefox):
    yield from watched_page(firefox)


def watched_page(browser):
    """Yield a new page, and fail the test on any script error, dialog or outside request."""
    earlier = browser.pages
    page = browser.new_page()
    problems = []

    def note_if_outside(request):
        if request.url.startswith("http") and urlsplit(request.url).hostname not in OWN_HOSTS:
            problems.append(request.url)

    page.on("request", note_if_outside)
    page.on("pageerror", lambda error: problems.append(str(error)))
    page.on("dialog", lambda dialog: (problems.append(dialog.message), dialog.dismiss()))
    yield page
    with suppress(Error):  # "My instances" would outlive the test.
        page.evaluate("localStorage.clear()")
    for opened in set(browser.pages) - set(earlier):
        # With --process-per-site, closing a blank page that has frames can hang the next tab.
        if opened.url == "about:blank":
            opened.goto("about:blank")
        opened.close()
    assert problems == []


@pytest.fixture
def phone(browser):
    context = browser.browser.new_context(
        viewport={"width": 390, "height": 844}, is_mobile=True, has_touch=True
    )
    context.set_default_timeout(PATIENCE_MS)
    yield context.new_page()
    context.close()


@pytest.fixture
def stalled_server(tmp_path, monkeypatch):
    """Start a server whose CBC only sleeps, so that a run lasts as long as a test needs."""
    stalled = tmp_path / "stalled-cbc"
    stalled.write_text("#!/bin/sh\nexec sleep 900\n")
    stalled.chmod(0o755)
    monkeypatch.setenv("CLIQUESCHED_CBC", str(stalled))
    with Server(tmp_path) as running:
        yield running

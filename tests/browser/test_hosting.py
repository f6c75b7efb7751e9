"""These tests check how the app starts and stops, its reverse proxy, and that it stays offline."""

import os
import re
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager
from urllib.request import urlopen

import pytest
from playwright.sync_api import expect

from cliquesched.instances.samples import app_folder
from tests.algorithms.test_runner import eventually
from tests.browser.actions import upload, visit
from tests.browser.conftest import LAUNCHER, STREAMLIT_RUN, Server, free_port, listens
from tests.conftest import program_or_skip

# This script logs and blocks any look-up or connection that is not to this computer. It creates the
# log at once, so that an empty log shows that the script did run.
WATCHING = """
import sys

def watch(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo"):
        host = arguments[1][0] if event == "socket.connect" else arguments[0]
        if host not in ("127.0.0.1", "localhost"):
            open({log!r}, "a").write(f"{{host}}\\n")
            raise OSError("blocked")

sys.addaudithook(watch)
open({log!r}, "a").close()
"""


def handshake_status(port, origin):
    request = (
        f"GET /_stcore/stream HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\nOrigin: "
        f"{origin}\r\nConnection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: "
        "13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"
    )
    with socket.create_connection(("127.0.0.1", port), timeout=30) as connection:
        connection.sendall(request.encode())
        return int(connection.recv(100).split()[1])


@pytest.mark.parametrize(
    ("command", "status"),
    [
        (LAUNCHER, 403),
        (STREAMLIT_RUN, 403),
        ((*LAUNCHER[:-1], "--origin", "https://class.test", "--port"), 101),
    ],
)
def test_an_unknown_origin_causes_no_look_up(command, status, tmp_path, monkeypatch):
    log = tmp_path / "outside.log"
    (tmp_path / "sitecustomize.py").write_text(WATCHING.format(log=str(log)))
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with Server(tmp_path, command) as server:
        assert handshake_status(server.port, "https://class.test") == status
        assert handshake_status(server.port, "https://other.test") == 403
    assert log.read_text() == ""


@contextmanager
def nginx(server_block, folder):
    temporary = "".join(
        f"{kind}_temp_path {folder}/{kind}; "
        for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    http = f"http {{ access_log off; {temporary}{server_block} }}"
    settings = f"daemon off; master_process off; pid {folder}/pid; events {{}} {http}"
    (folder / "nginx.conf").write_text(f"{'user root;' if os.geteuid() == 0 else ''} {settings}")
    program = program_or_skip("/usr/sbin/nginx", "nginx")
    with subprocess.Popen([program, "-e", "stderr", "-c", folder / "nginx.conf"]) as process:
        try:
            yield
        finally:
            process.terminate()


@pytest.mark.skipif(sys.platform == "win32", reason="starts nginx in the POSIX way")
def test_the_manuals_proxy_serves_the_app(page, server, tmp_path):
    manual = (app_folder() / "docs/hosting.md").read_text(encoding="utf-8")
    block = re.search(r"```nginx\n(.*?)```", manual, re.DOTALL)[1]
    port = free_port()
    with nginx(
        block.replace("8080", f"127.0.0.1:{port}").replace("8501", str(server.port)), tmp_path
    ):
        eventually(lambda: listens(port))
        proxy = Server(tmp_path)
        # The app does not know this host name as its own.
        proxy.url = f"http://class.localhost:{port}"
        visit(page, proxy, f"instance?padding={'x' * 7000}")
        upload(page, "jobs.csv", b"job,m1,m2\na,1,2\n" + b"\n" * 1_500_000)
        expect(page.get_by_text("Loaded 1 job")).to_be_visible()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send SIGINT to one process")
def test_ctrl_c_ends_the_app_with_status_0(tmp_path):
    with Server(tmp_path) as running:
        running.process.send_signal(signal.SIGINT)
        assert running.process.wait() == 0


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for a browser is a shell script")
@pytest.mark.parametrize(
    ("command", "path"), [(LAUNCHER, "/"), (LAUNCHER, "/course/app/"), (STREAMLIT_RUN, "/")]
)
def test_the_address_that_is_opened_is_the_loopback_number_and_shows_the_app(
    command, path, tmp_path, monkeypatch
):
    opener = tmp_path / "browser"
    opened = tmp_path / "opened"
    opener.write_text(f'#!/bin/sh\necho "$1" >> {opened}\n')
    opener.chmod(0o755)
    for name, value in {
        "BROWSER": str(opener),
        "DISPLAY": ":0",
        "STREAMLIT_SERVER_BASE_URL_PATH": path,
    }.items():
        monkeypatch.setenv(name, value)
    with_browser = [
        word for word in command if word not in ("--no-browser", "--server.headless=true")
    ]
    with Server(tmp_path, with_browser) as server:
        eventually(lambda: opened.exists() and opened.read_text())
        assert opened.read_text() == f"{server.url}{path}\n"
        assert b"<title>" in urlopen(f"{server.url}{path}").read()

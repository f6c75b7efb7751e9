"""Start the app."""

import argparse
import errno
import os
import runpy
import signal
import socket
import sys

from cliquesched.instances.samples import app_folder
from cliquesched.model.errors import InstanceError, ResourceError
from cliquesched.model.wording import quoted

_MAX_PORT = 65535


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, help="default: 8501, or the next free one")
    parser.add_argument(
        "--host", default="127.0.0.1", help="the address to listen on; default: this computer only"
    )
    parser.add_argument(
        "--origin",
        metavar="URL",
        help="the address that users open, if a reverse proxy rewrites the Host header",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def _require_free_port(host: str, port: int) -> None:
    """Refuse a port that cannot be used. Streamlit would exit with our status for "infeasible"."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        # Streamlit has its own way round other failures, such as a missing address family.
        if error.errno in (errno.EADDRINUSE, errno.EACCES):
            raise ResourceError(
                f"Port {port} is in use, or reserved by the system. "
                "Choose another with --port, or leave the option out to get the next free one."
            ) from None


def _streamlit_flags(arguments: argparse.Namespace) -> list[str]:
    # A browser's storage belongs to the address, so this computer must always have the same one.
    is_this_computer = arguments.host in ("0.0.0.0", "::", "localhost")
    options = {
        "server.address": arguments.host,
        "server.port": arguments.port,
        "server.headless": "true" if arguments.no_browser else None,
        "server.corsAllowedOrigins": arguments.origin,
        "browser.serverAddress": "127.0.0.1" if is_this_computer else arguments.host,
    }
    return [f"--{name}={value}" for name, value in options.items() if value]


def run(arguments: argparse.Namespace) -> int:
    if arguments.port is not None and not 1 <= arguments.port <= _MAX_PORT:
        raise InstanceError(f"The port must be from 1 to {_MAX_PORT}, not {arguments.port}.")
    if arguments.origin and not arguments.origin.startswith(("http://", "https://")):
        raise InstanceError(
            f"The origin must start with http:// or https://, unlike {quoted(arguments.origin)}."
        )
    if arguments.port is not None:
        _require_free_port(arguments.host, arguments.port)

    # Streamlit reads .streamlit/config.toml from the current folder, and must find ours.
    os.chdir(app_folder())
    sys.argv = ["streamlit", "run", "app.py", *_streamlit_flags(arguments)]
    # Ctrl-C is the usual way to end the app, and is no failure.
    signal.signal(signal.SIGINT, lambda *_: sys.exit(0))
    runpy.run_module("streamlit", run_name="__main__")
    return 0

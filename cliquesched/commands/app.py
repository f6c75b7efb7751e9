"""Start the app."""

import argparse
import os
import runpy
import signal
import sys

from cliquesched.instances.samples import app_folder
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted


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


def run(arguments: argparse.Namespace) -> int:
    if arguments.port is not None and not 0 < arguments.port < 2**16:
        raise InstanceError(f"The port must be from 1 to 65535, not {arguments.port}.")
    if arguments.origin and not arguments.origin.startswith(("http://", "https://")):
        raise InstanceError(
            f"The origin must start with http:// or https://, unlike {quoted(arguments.origin)}."
        )
    options = {
        "server.address": arguments.host,
        "server.port": arguments.port,
        "server.headless": "true" if arguments.no_browser else None,
        "server.corsAllowedOrigins": arguments.origin,
        # Browser storage belongs to the address, so this computer always has the same one.
        "browser.serverAddress": "127.0.0.1"
        if arguments.host in ("0.0.0.0", "::", "localhost")
        else arguments.host,
    }
    os.chdir(app_folder())  # Our .streamlit/config.toml applies, not one in the user's folder.
    sys.argv = [
        "streamlit",
        "run",
        "app.py",
        *(f"--{key}={value}" for key, value in options.items() if value),
    ]
    signal.signal(
        signal.SIGINT, lambda *_: sys.exit(0)
    )  # Ctrl-C is the usual way to end the app, and no failure.
    runpy.run_module("streamlit", run_name="__main__")
    return 0

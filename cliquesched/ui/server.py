"""This module adapts Streamlit's web server where Streamlit has no option for what we need."""

import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit import net_util

from cliquesched.drawing.html_writer import chart_script, read_asset

# Without these request headers, the page comes whole and uncompressed, so that we can edit it. The
# browser is also never told to use a cached copy, which might lack our script.
_DROPPED_HEADERS = (b"accept-encoding", b"if-none-match", b"if-modified-since", b"range")


def forbid_address_lookups() -> None:
    """Keep Streamlit from asking an outside service for this computer's IP address.

    It does that when it meets an unknown origin. Its only option against it accepts every origin.
    """
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)


def _app_url() -> str:
    host = st.get_option("browser.serverAddress")
    if ":" in host:
        host = f"[{host}]"  # A URL has an IPv6 address in brackets.
    url = f"http://{host}:{st.get_option('server.port')}/"
    base_path = st.get_option("server.baseUrlPath").strip("/")
    return f"{url}{base_path}/" if base_path else url


@asynccontextmanager
async def open_browser_on_start(app: st.App) -> AsyncIterator[None]:
    """Open the app in the user's browser when the server starts, unless the server is headless."""
    if not st.get_option("server.headless"):
        threading.Thread(target=webbrowser.open, args=(_app_url(),), daemon=True).start()
    yield


def _is_page_request(scope: Scope) -> bool:
    if scope["type"] != "http" or scope["method"] != "GET":
        return False
    return b"text/html" in dict(scope["headers"]).get(b"accept", b"")


def _starts_html_response(message: Message) -> bool:
    headers = dict(message.get("headers", ()))
    return bool(headers.get(b"content-type", b"").startswith(b"text/html"))


async def _send_with_history_script(start: Message, page: bytes, send: Send) -> None:
    """Send an HTML response, with the history script as the first element of its head."""
    head = f"<head><script>{read_asset('ui/frame/one_entry_a_page.js')}</script>"
    body = page.replace(b"<head>", head.encode(), 1)
    headers = [(name, value) for name, value in start["headers"] if name != b"content-length"]
    headers.append((b"content-length", str(len(body)).encode()))
    await send({**start, "headers": headers})
    await send({"type": "http.response.body", "body": body})


class HistoryScriptMiddleware:
    """ASGI middleware that inserts frame/one_entry_a_page.js at the top of Streamlit's HTML page.

    That script must run before any of Streamlit's, and Streamlit has no hook for this.
    """

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not _is_page_request(scope):
            await self._app(scope, receive, send)
            return

        # An HTML response is held back until its body is complete. Any other passes through.
        html_start: Message = {}
        chunks: list[bytes] = []

        async def intercept(message: Message) -> None:
            if _starts_html_response(message):
                html_start.update(message)
            elif not html_start:
                await send(message)
            else:
                chunks.append(message.get("body", b""))
                if not message.get("more_body"):
                    await _send_with_history_script(html_start, b"".join(chunks), send)

        headers = [
            (name, value) for name, value in scope["headers"] if name not in _DROPPED_HEADERS
        ]
        await self._app({**scope, "headers": headers}, receive, intercept)


class ChartScriptMiddleware:
    """ASGI middleware that serves Plotly for the charts on slides, under any base path."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and scope["path"].endswith("/cliquesched-plotly.js"):
            response = Response(
                chart_script(),
                headers={"cache-control": "max-age=86400"},
                media_type="text/javascript",
            )
            await response(scope, receive, send)
        else:
            await self._app(scope, receive, send)

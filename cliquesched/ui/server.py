"""What the server needs beyond Streamlit's options."""

import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit import net_util

from cliquesched.drawing.html_writer import asset, chart_script


def forbid_address_lookups() -> None:
    """Streamlit asks an outside service for this computer's address when it meets an unknown origin.

    It has no option against that, short of accepting every origin.
    """
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)


@asynccontextmanager
async def opening_browser(app: st.App) -> AsyncIterator[None]:
    if not st.get_option("server.headless"):
        host = st.get_option("browser.serverAddress")
        path = st.get_option("server.baseUrlPath").strip("/")
        url = f"http://{f'[{host}]' if ':' in host else host}:{st.get_option('server.port')}/{path and f'{path}/'}"
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    yield


class WithHistoryScript:
    """Middleware that puts our history script at the top of Streamlit's page, which has no hook for one."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_get = scope["type"] == "http" and scope["method"] == "GET"
        if not is_get or b"text/html" not in dict(scope["headers"]).get(b"accept", b""):
            await self._app(scope, receive, send)
            return
        start: Message = {}
        chunks: list[bytes] = []

        async def send_with_script(message: Message) -> None:
            is_page = (
                dict(message.get("headers", ())).get(b"content-type", b"").startswith(b"text/html")
            )
            if is_page:
                start.update(message)
            elif not start:
                await send(message)
            else:
                chunks.append(message.get("body", b""))
                if not message.get("more_body"):
                    script = f"<head><script>{asset('ui/frame/one_entry_a_page.js')}</script>"
                    body = b"".join(chunks).replace(b"<head>", script.encode(), 1)
                    headers = [
                        header for header in start["headers"] if header[0] != b"content-length"
                    ]
                    await send(
                        {**start, "headers": [*headers, (b"content-length", b"%d" % len(body))]}
                    )
                    await send({"type": "http.response.body", "body": body})

        # The page must come whole and unpacked, and never from a cache that predates the script.
        dropped = (b"accept-encoding", b"if-none-match", b"if-modified-since", b"range")
        headers = [header for header in scope["headers"] if header[0] not in dropped]
        await self._app({**scope, "headers": headers}, receive, send_with_script)


class WithChartScript:
    """Middleware that serves Plotly for the charts on slides, under whatever path the app has."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self._app
        if scope["type"] == "http" and scope["path"].endswith("/cliquesched-plotly.js"):
            answer = Response(
                chart_script(),
                headers={"cache-control": "max-age=86400"},
                media_type="text/javascript",
            )
        await answer(scope, receive, send)

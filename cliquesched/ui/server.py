"""What must be done once, before the server takes its first request."""

import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st
from streamlit import net_util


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
        url = f"http://{f'[{host}]' if ':' in host else host}:{st.get_option('server.port')}"
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    yield

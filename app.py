"""This script is the app's entry point: `streamlit run app.py`.

Streamlit uses the file in two ways. Before it starts to listen, it imports the file once and serves
the `app` that it finds there. After that, it runs the file as `__main__` for every interaction.
"""

import streamlit as st
from starlette.middleware import Middleware

from cliquesched.ui import server

if __name__ == "__main__":
    from cliquesched.ui.frame.navigation import build_navigation

    build_navigation().run()
else:
    server.forbid_address_lookups()
    app = st.App(
        __file__,
        lifespan=server.open_browser_on_start,
        middleware=[
            Middleware(server.ChartScriptMiddleware),
            Middleware(server.HistoryScriptMiddleware),
        ],
    )

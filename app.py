"""The app's entry point: `streamlit run app.py`."""

import streamlit as st
from starlette.middleware import Middleware

from cliquesched.ui import server

if __name__ == "__main__":  # Streamlit runs this file for each interaction,
    from cliquesched.ui.frame.navigation import navigation

    navigation().run()
else:  # and imports it once before it listens.
    server.forbid_address_lookups()
    app = st.App(
        __file__,
        lifespan=server.opening_browser,
        middleware=[Middleware(server.WithChartScript), Middleware(server.WithHistoryScript)],
    )

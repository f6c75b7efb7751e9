"""The app's entry point: `streamlit run app.py`."""

from cliquesched.ui.shell import navigation

navigation().run()

"""This package holds the Streamlit code from which the scripts in `pages/` are built.

Streamlit runs a page's script from the top after every interaction. One such execution is a *run*.
A *session* is the series of runs for one browser tab, and it ends with a reload or a restart of the
server. A new run may interrupt the previous one wherever that uses `st.session_state`.

These modules hold what lasts from one run to the next:

- `state` has the user's work and its undo history.
- `address` mirrors the work and the page's options in the URL, from which a new session starts.
- `messages` receives what our scripts in the browser send.
- `background` runs slow work, and `solving` uses it to solve instances.

These modules draw:

- `page_link` connects a page to its view in `views/`, and `option_widgets` draws the view's
  options.
- `player_component` shows a storyboard, and `result_summary` shows a solver's result.
- `story_page` is the layout of the pages that step through an algorithm.
- `widgets` has small elements that all pages use.

`server` adapts Streamlit's web server. `frame/` is what surrounds every page, `browser/` has the
scripts that several pages share, and every other folder belongs to the page of the same name.
"""

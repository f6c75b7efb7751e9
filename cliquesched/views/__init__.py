"""This package decides which picture a link into the app shows. It does not import Streamlit.

A view is a module with a function `picture(link)`. It declares the options of one page, asks the
`Link` for their values, and returns a `Picture`. In the app, asking for an option also draws its
widget, so the order of these calls is the order of the widgets. Pages, slides, the command `draw`
and the function `steps` all call the same view, so that a link gives the same picture everywhere.

- `options`, `link` and `picture` define what a view takes and what it returns.
- `page_titles` lists the pages, and `registry` finds the view of a link.
- `start`, `instance`, `workbench`, `solve`, `gadgets`, `integer_programs`, `draw_complexity_map`,
  `exercises` and `experiments` are the views of the pages with those names. `stories` is the view
  of every page that only plays an algorithm's steps.
- `schedules` has the charts of a schedule that several views share.
- `public`, `player` and `notebook_html` bring the pictures to scripts and notebooks.
"""

"""This package turns instances, schedules and recorded runs into pictures.

- `stories` draws storyboards, which the step player plays and the SVG and TikZ writers save.
- `charts` draws Plotly figures.
- `saving` turns a storyboard into the bytes of a file.
- `workbench_data` describes an instance to the workbench, which draws it in the browser.

The package `views` decides which picture a page or a link shows.
"""

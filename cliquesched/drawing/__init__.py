"""This package holds what every picture is made of, and the means of showing or saving one.

It knows almost nothing about scheduling: `figures/` decides what is drawn.

A picture is described by these modules:

- `geometry` and `shapes` have points, rectangles, and the three shapes: box, label and line.
- `styles` says how shapes look, and `theme` gives each clique a colour and a hatching.
- `text` and `short_names` fit text into a given width.
- `typesetting` and `mathml` handle formulas.
- `storyboard` collects shapes into the steps of a picture, and `excerpt` cuts and joins boards.
- `questions` describes what a student can be asked about a step.

A storyboard then leaves Python in one of two ways:

- `still` lays out a single step for paper and `ink` settles its colours, so that `svg_writer` or
  `tikz_writer` can write it.
- `board_json` sends all steps to the browser, and `html_writer` puts them into one file with the
  scripts that show them.

Those scripts are in `player/` (stepping and zooming), `quiz/` (questions), `workbench/` (moving
jobs by hand) and `common/` (helpers that the app's other scripts use too).
"""

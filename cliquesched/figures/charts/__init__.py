"""This package draws the Plotly charts.

- `gantt` draws a schedule, `cost_area` shows its cost as an area, and `convex_costs` shows it as
  the objective of the configuration program.
- `progress` shows the best cost and the lower bound during one run.
- `sweep_plot`, `growth_plot` and `plot_optimum_by_processing_time` show measurements on several
instances.
- `look` holds the style that they share, and `as_text` describes any of them in words.

All sizes are in pixels.
"""

"""The pictures that are drawn as storyboards.

A storyboard (see `drawing/storyboard.py`) is a sequence of frames of keyed shapes. A *story*
turns the recorded steps of an algorithm into such frames, each with a caption. A *picture* is a
storyboard of a single frame. All coordinates are in pixels, and y grows downwards.

- `story` defines what a story consists of, and `registry` lists the story of each algorithm.
- `layers/`, `flows/`, `enumeration/`, `programs/` and `rounding/` hold the algorithms' stories.
- `gadgets/` draws the hardness reductions, and `exercises/` draws the exercises.
- `gantt_scene` is the Gantt chart that most stories contain.
- `draw_gantt_picture`, `draw_cost_picture`, `draw_instance_picture` and `draw_complexity_map` are
single pictures.
"""

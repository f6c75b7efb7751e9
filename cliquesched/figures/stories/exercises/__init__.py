"""This package draws the pictures on which students answer questions by clicking.

- `exercise_pictures` maps each kind of exercise to the function that draws it. It draws those that
  reuse an algorithm's or a gadget's picture. The others have their own modules: `class_picture`,
  `states_picture`, `step_picture` and `hall_picture`.
- `choice_question` builds a multiple-choice question that the browser can check by itself.
- `predictions` builds the questions that the step player asks before an algorithm decides.
- `draw_answer` draws a submitted answer, with its mistakes marked.

Questions refer to shapes by their keys. Coordinates and sizes are in pixels.
"""

"""Pictures of the integer programs, and the story of solving one of them by augmentation.

An n-fold program consists of *bricks*: groups of variables that each have local rows of their own,
and are coupled only by a few global rows.

- `ip_names` describes a program's rows and columns in the words of its instance.
- `ip_matrix` draws the constraint matrix, and `ip_solution` draws a solution brick by brick.
- `augmentation_story` plays a run of augmentation. `augmentation_picture` draws its matrix and
  its current point, and `augmentation_paths` draws its search for a step.
"""

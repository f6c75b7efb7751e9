"""This package sets homework, marks it, and enters the points in a gradebook.

| stage | modules |
| --- | --- |
| Setting | `setting` generates an `assignment`, with `variants` that are equally hard to guess |
| Handing out | `student_page` with the scripts in `browser/`, and the printable `papers` |
| Marking | `platforms` reads who sent each `answers_file`; `marking` and `task_marks` give points |
| Reporting | `tables`, `feedback` and `gradebook` |

`grading` is separate: it compares any schedule with the optimum of its instance, without points.
"""

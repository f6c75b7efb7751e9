"""This package computes what the workbench and the instance editor show. It has no user interface.

On the workbench, a user drags jobs between machines and changes the instance on its picture.

- `arrangement` represents the user's schedule, which may be incomplete or invalid.
- `assignment_moves` prices moves and swaps of jobs.
- `advice` suggests a next move, and gives the reason for it.
- `nearest` finds an optimal schedule that is close to the user's.
- `edits` applies changes to the instance.
- `what_if` solves variants of the instance in which one thing is changed.

In the editor, a user types an instance into the cells of a table.

- `draft` holds the text of those cells, and validates it.
- `draft_merge` carries an edit that was made elsewhere into an unfinished draft.
"""

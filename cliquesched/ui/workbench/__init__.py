"""This package holds the parts of the Workbench page.

`workbench_actions` handles what the user does to the picture, `solver_requests` answers the buttons
that need a solver, `notes` holds the answer, and `what_if_views` draws the "what if" questions.
"""

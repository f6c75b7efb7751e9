"""This package holds the parts of the Homework page.

`setting` and `marking` draw its two views, and `keeping` lets the browser keep the assignments.
"""

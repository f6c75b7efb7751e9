"""This package reads the schedules that people hand in. `homework.grading` then checks them.

A schedule gets a verdict only if it was understood, so whatever is ambiguous is an error here.

Modules:
    submission: Reads a file into entries. Start reading here.
    columns: Decides what each column means.
    names: Matches the names of jobs and machines to those of an instance.
"""

"""This package has one module for each command, and the helpers that they share.

A command's module has two functions. `configure(parser)` adds its options, and `run(arguments)`
carries it out and returns the exit status. The module's docstring is shown by `--help`, and so is
written for users.
"""

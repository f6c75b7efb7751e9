"""This package runs a user's own algorithms, compares them and finds instances on which they fail.

The app never imports it, because the app must not run a user's code.
"""

"""Storyboards: steps in, pictures out. One file an algorithm, gadget or view."""

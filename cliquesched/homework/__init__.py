"""Homework, from setting it to the gradebook."""

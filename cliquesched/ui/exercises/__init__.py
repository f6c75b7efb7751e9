"""This package holds the parts of the Exercises page."""

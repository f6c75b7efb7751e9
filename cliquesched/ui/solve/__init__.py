"""This package holds the parts of the Solve page."""

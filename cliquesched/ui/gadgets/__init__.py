"""This package holds the parts of the Gadgets page."""

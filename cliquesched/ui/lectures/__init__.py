"""This package holds the parts of the Lectures page."""

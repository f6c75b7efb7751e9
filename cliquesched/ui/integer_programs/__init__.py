"""This package holds the parts of the Integer programs page."""

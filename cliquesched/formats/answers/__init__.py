"""Schedules as people hand them in."""

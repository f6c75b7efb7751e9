"""Instances, schedules and results, and what can be said of them without solving."""

"""Convex rounding."""

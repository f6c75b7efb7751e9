"""Plotly charts, one a file."""

"""Lectures: from Markdown to slides, for the Lectures page and for a static site."""

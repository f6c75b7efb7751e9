"""The Exercises page's parts."""

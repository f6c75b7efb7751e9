"""The Lectures page's parts."""

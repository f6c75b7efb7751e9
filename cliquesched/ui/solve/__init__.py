"""The Solve page's parts."""

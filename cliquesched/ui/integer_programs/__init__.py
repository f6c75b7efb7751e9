"""The Integer programs page's parts."""

"""The Workbench page's parts."""

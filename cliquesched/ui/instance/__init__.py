"""The Instance page's parts."""

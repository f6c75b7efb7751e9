"""The Gadgets page's parts."""

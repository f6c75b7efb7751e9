"""The flow algorithms."""

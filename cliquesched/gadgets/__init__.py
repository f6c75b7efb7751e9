"""The hardness reductions: from a formula to an instance, and from schedules back."""

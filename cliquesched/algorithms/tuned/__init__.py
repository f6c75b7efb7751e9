"""The fast methods behind `auto`. They are not the paper's, and record no steps."""

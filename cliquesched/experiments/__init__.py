"""This package runs experiments on generated instances: sweeps, searches and growth curves."""

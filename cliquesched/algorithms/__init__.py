"""One file an algorithm, the registry that lists them, and `solve`."""

"""This package runs experiments on generated instances.

- `sweeps` varies one parameter of a generator, and measures costs, LP gaps and running times.
- `open_problem` searches for small instances on uniform machines that have a given property.
- `growth` measures how the work of the n-fold augmentation grows with the number of machines.
- `parallel` spreads independent calls over processes or a Dask cluster.
"""

"""This module measures how much memory a value keeps alive."""

import gc
import sys
from types import BuiltinFunctionType, FunctionType, ModuleType

import numpy as np

# These belong to the program, and stay in memory whether or not a value refers to them.
_PERMANENT_TYPES = (type, ModuleType, FunctionType, BuiltinFunctionType)


def _find_referents(value: object) -> list[object]:
    """Return what `value` refers to.

    The garbage collector overlooks arrays and keys that are text.
    """
    if isinstance(value, np.ndarray):
        owns_objects = value.dtype == object and value.base is None
        return list(value.flat) if owns_objects else [value.base]
    if isinstance(value, dict):
        return [*value.keys(), *value.values()]
    return gc.get_referents(value)


def count_bytes_held(value: object, limit: int) -> int:
    """Return the size of `value` and all that it refers to.

    Counting stops once it passes `limit`.
    """
    total = 0
    seen_ids = set()
    unvisited = [value]
    while unvisited and total <= limit:
        current = unvisited.pop()
        if id(current) in seen_ids or isinstance(current, _PERMANENT_TYPES):
            continue
        seen_ids.add(id(current))
        total += sys.getsizeof(current)
        unvisited += _find_referents(current)
    return total

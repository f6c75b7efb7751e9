"""How much memory a value keeps alive."""

import gc
import sys
from types import BuiltinFunctionType, FunctionType, ModuleType

import numpy as np

# These belong to the program, and stay whether or not a value refers to them.
_SHARED = (type, ModuleType, FunctionType, BuiltinFunctionType)


def bytes_held(value: object, enough: int) -> int:
    """The size of the value and all that it refers to. Counting stops once it is past `enough`."""
    total, seen, waiting = 0, set(), [value]
    while waiting and total <= enough:
        one = waiting.pop()
        if id(one) in seen or isinstance(one, _SHARED):
            continue
        seen.add(id(one))
        total += sys.getsizeof(one)
        if isinstance(one, np.ndarray):  # The garbage collector does not look inside arrays.
            waiting.append(one.base)
            if one.dtype == object and one.base is None:
                waiting.extend(one.flat)
        elif isinstance(one, dict):  # Nor at keys that are text.
            waiting.extend([*one, *one.values()])
        else:
            waiting.extend(gc.get_referents(one))
    return total

"""A lower bound from prices on the global rows, under which each brick chooses by itself.

Any prices give a true bound. A small linear program suggests them, and the bound is worked out in exact arithmetic.
"""

import math
from fractions import Fraction

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import block_diag, csr_array, hstack, vstack

from cliquesched.algorithms.augmentation.bricks import Bricks
from cliquesched.model.arrays import Array

# Prices are rounded to this share of a whole unit, which every small denominator divides.
PRICE_STEPS = 720_720


def _suggested_prices(bricks: Bricks, kinds: Array, counts: Array, seconds: float) -> Array | None:
    """From the program with fractions, in which like machines are one brick and y is a sum of unit steps."""
    b, longest = len(bricks.sums), max(1, *(int(np.diff(sums).max()) for sums in bricks.sums))
    kind, configuration = np.nonzero(kinds)
    lengths = [(np.diff(sums) / longest).astype(float) for sums in bricks.sums for _ in range(b)]
    steps, sizes = np.concatenate(lengths), [len(own) for own in lengths]
    top = hstack(
        [
            bricks.columns[configuration].reshape(-1, b * b).T,
            block_diag([[[-1] * size] for size in sizes]),
        ]
    )
    local = csr_array(
        (np.ones(len(kind)), (kind, np.arange(len(kind)))), (len(kinds), top.shape[1])
    )
    in_last_layer = np.repeat(np.arange(b * b) % b == b - 1, sizes)
    found = linprog(
        np.concatenate([np.zeros(len(kind)), steps]),
        A_eq=vstack([top, local]),
        b_eq=np.concatenate([np.zeros(b * b), counts]),
        bounds=[(0, None)] * len(kind) + [(int(is_fixed), 1) for is_fixed in in_last_layer],
        options={"time_limit": min(seconds, 1e6)},
    )
    if not found.success:
        return None
    prices = [
        round(-Fraction(price) * longest * PRICE_STEPS) for price in found.eqlin.marginals[: b * b]
    ]
    return np.array(prices, dtype=object).reshape(b, b)


def price_bound(bricks: Bricks, seconds: float) -> int:
    kinds, counts = np.unique(bricks.eligible, axis=0, return_counts=True)
    prices = _suggested_prices(bricks, kinds, counts, max(seconds, 0))
    if prices is None:
        return 0
    priced = (bricks.columns * prices).sum(axis=(1, 2))
    total = sum(
        count * priced[eligible].min()
        for eligible, count in zip(kinds, counts.tolist(), strict=True)
    )
    for sums, own_prices in zip(bricks.sums, prices, strict=True):
        scaled = [PRICE_STEPS * value for value in sums.tolist()]
        total += scaled[-1] - own_prices[-1] * (len(scaled) - 1)
        total += sum(
            min(value - price * y for y, value in enumerate(scaled)) for price in own_prices[:-1]
        )
    return math.ceil(Fraction(total, PRICE_STEPS))

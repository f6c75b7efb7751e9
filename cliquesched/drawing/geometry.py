"""This module has the points and rectangles with which pictures are laid out.

As in SVG, x grows to the right and y grows downwards. A unit is one pixel when a picture is shown
at its natural size.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

Point = tuple[float, float]


class Area(NamedTuple):
    """An area is a rectangle with its top left corner at (x, y)."""

    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def centre(self) -> Point:
        return self.x + self.width / 2, self.y + self.height / 2

    def inset(self, left: float = 0, top: float = 0, right: float = 0, bottom: float = 0) -> "Area":
        """Return the area with each of its sides moved inwards by the given distance."""
        width = self.width - left - right
        height = self.height - top - bottom
        return Area(self.x + left, self.y + top, width, height)

    def grown(self, margin: float) -> "Area":
        """Return the area with a margin added on all sides. A negative margin shrinks it."""
        return self.inset(-margin, -margin, -margin, -margin)

    @classmethod
    def around(cls, centre: Point, width: float, height: float) -> "Area":
        """Return the area of this size that has this centre."""
        return cls(centre[0] - width / 2, centre[1] - height / 2, width, height)

    @classmethod
    def holding(cls, areas: Iterable["Area"]) -> "Area":
        """Return the bounding box of the areas, or the unit square if there are none."""
        edges = [(area.x, area.y, area.right, area.bottom) for area in areas]
        if not edges:
            return cls(0, 0, 1, 1)
        lefts, tops, rights, bottoms = zip(*edges, strict=True)
        left = min(lefts)
        top = min(tops)
        return cls(left, top, max(rights) - left, max(bottoms) - top)


def spread(count: int, low: float, high: float, max_pitch: float = math.inf) -> list[float]:
    """Divide the interval from `low` to `high` into `count` equal cells, and return their centres.

    No cell is longer than `max_pitch`. If that leaves room to spare, the cells stay together in
    the middle of the interval.
    """
    pitch = min((high - low) / max(count, 1), max_pitch)
    first = (low + high - pitch * (count - 1)) / 2
    return [first + pitch * index for index in range(count)]

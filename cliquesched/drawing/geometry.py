"""Points and rectangles. A unit is a pixel when a picture is shown at its natural size."""

import math
from collections.abc import Iterable
from typing import NamedTuple

Point = tuple[float, float]


class Area(NamedTuple):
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
        return Area(
            self.x + left, self.y + top, self.width - left - right, self.height - top - bottom
        )

    def grown(self, margin: float) -> "Area":
        return self.inset(-margin, -margin, -margin, -margin)

    @classmethod
    def around(cls, centre: Point, width: float, height: float) -> "Area":
        return cls(centre[0] - width / 2, centre[1] - height / 2, width, height)

    @classmethod
    def holding(cls, areas: Iterable["Area"]) -> "Area":
        """The smallest area that holds them all."""
        edges = [(area.x, area.y, area.right, area.bottom) for area in areas] or [(0, 0, 1, 1)]
        lefts, tops, rights, bottoms = zip(*edges, strict=True)
        return cls(min(lefts), min(tops), max(rights) - min(lefts), max(bottoms) - min(tops))


def spread(count: int, low: float, high: float, most_apart: float = math.inf) -> list[float]:
    """Centres of `count` equal cells between low and high, kept together in the middle if there is room to spare."""
    pitch = min((high - low) / max(count, 1), most_apart)
    first = (low + high - pitch * (count - 1)) / 2
    return [first + pitch * index for index in range(count)]

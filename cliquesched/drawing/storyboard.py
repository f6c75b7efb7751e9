"""Pictures for the step player: keyed shapes on a canvas, and frames that hold only what changed.

A shape that keeps its key from one frame to the next glides to its new place. Besides geometry it may have:
`cls` (classes of player.css), `tip` (hover text), `tags` (it lights up when one of them is picked),
`pick` (the tag that a click picks), `drag` (it can be dropped on a shape with a `pick`),
 `when` (the switch it depends on, `!name` for off) and `z` (0 to 4).
"""

import math
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cliquesched.drawing.theme import Paint

Shape = dict[str, Any]
Shapes = dict[str, Shape]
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
        return Area(self.x + left, self.y + top, self.width - left - right, self.height - top - bottom)

    @classmethod
    def around(cls, centre: Point, width: float, height: float) -> "Area":
        return cls(centre[0] - width / 2, centre[1] - height / 2, width, height)


def text_width(text: str, size: float) -> float:
    """An estimate on the generous side, since only the browser knows the font."""

    def ems(char: str) -> float:
        if unicodedata.east_asian_width(char) in "WF" or char in "WM@…":
            return 1.0
        return 0.3 if char in "ijl.,:;'|![]() " else 0.84 if char in "mw" else 0.68 if char.isupper() else 0.56

    return size * sum(map(ems, text))


def fitted(text: str, width: float, size: float) -> str:
    """The text if it fits, its two ends if enough of them fits, or nothing: hover then tells it."""
    if len(text) < 200 and text_width(text, size) <= width:
        return text
    for kept in range(min(len(text) - 1, int(width / size * 3)), 3, -1):
        short = f"{text[: kept - kept // 3]}…{text[-(kept // 3) :]}"
        if text_width(short, size) <= width:
            return short
    return ""


def _shape(kind: str, **parts: Any) -> Shape:
    shape: Shape = {"kind": kind}
    for name, part in parts.items():
        if isinstance(part, float):
            shape[name] = round(float(part), 1)
        elif part or part == 0:
            shape[name] = part
    return shape


def box(
    area: Area, text: str = "", paint: Paint | None = None, size: float = 14, radius: float = 3, **more: Any
) -> Shape:
    """A rectangle with a label, which shrinks a little and then gives way where it does not fit."""
    size = min(size, area.height * 0.85)
    if text and text_width(text, size) > area.width - 3:
        size = min(size, 11)
    label = fitted(text, area.width - 3, size) if size >= 9 else ""
    colours = {"fill": paint.fill, "ink": paint.ink if label else None, "hatch": paint.hatch} if paint else {}
    place = {
        "x": area.x,
        "y": area.y,
        "w": area.width,
        "h": area.height,
        "r": min(radius, area.width / 2, area.height / 2),
    }
    return _shape("box", **place, text=label, size=size if label else None, **colours, **more)


def label(
    at: Point, text: str, size: float = 13, anchor: str = "middle", width: float = math.inf, **more: Any
) -> Shape:
    shown = text if width == math.inf else fitted(text, width, size)
    more = {"tip": text if shown != text else None} | more
    return _shape("text", x=at[0], y=at[1], text=shown, size=size, anchor=anchor, **more)


def line(*points: Point, arrow: bool = False, **more: Any) -> Shape:
    path = "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
    if arrow:
        (x0, y0), (x1, y1) = points[-2:]
        back = math.atan2(y0 - y1, x0 - x1)
        barbs = [f"{x1 + 7 * math.cos(back + turn):.1f} {y1 + 7 * math.sin(back + turn):.1f}" for turn in (0.42, -0.42)]
        path += f"M{barbs[0]}L{x1:.1f} {y1:.1f}L{barbs[1]}"
    return _shape("path", d=path, **more)


def linked(*tags: str) -> dict[str, Any]:
    """The parts of a shape that lights up with any of these tags, and picks the first when clicked."""
    return {"tags": list(tags), "pick": tags[0]}


def heading(area: Area, text: str) -> Shape:
    return label((area.x, area.y + 9), text, size=14, anchor="start", width=area.width, cls="heading")


def spread(count: int, low: float, high: float, most_apart: float = math.inf) -> list[float]:
    """Centres of `count` equal cells between low and high, kept together in the middle if there is room to spare."""
    pitch = min((high - low) / max(count, 1), most_apart)
    first = (low + high - pitch * (count - 1)) / 2
    return [first + pitch * index for index in range(count)]


@dataclass
class Storyboard:
    title: str
    width: float
    height: float
    code: Sequence[str] = ()
    legend: str = ""
    # name -> (label, whether it starts on)
    switches: dict[str, tuple[str, bool]] = field(default_factory=dict)
    # tag -> label, for the list that picks by keyboard
    picks: dict[str, str] = field(default_factory=dict)
    frames: list[dict[str, Any]] = field(default_factory=list)
    _canvas: Shapes = field(default_factory=dict)
    _changes: dict[str, Shape | None] = field(default_factory=dict)
    _groups: dict[str, set[str]] = field(default_factory=dict)

    def put(self, shapes: Mapping[str, Shape]) -> None:
        self._changes.update(shapes)

    def erase(self, keys: Iterable[str]) -> None:
        self._changes.update(dict.fromkeys(keys))

    def redraw(self, group: str, shapes: Mapping[str, Shape]) -> None:
        """Put these shapes, and erase the others that the group had."""
        self.erase(self._groups.get(group, set()) - shapes.keys())
        self._groups[group] = set(shapes)
        self.put(shapes)

    def frame(
        self, caption: str = "", code_line: int | None = None, facts: Mapping[str, str] | None = None
    ) -> "Storyboard":
        """End a step. `code_line` counts from 1."""
        changes = {key: shape for key, shape in sorted(self._changes.items()) if self._canvas.get(key) != shape}
        for key, shape in changes.items():
            if shape is None:
                del self._canvas[key]
            else:
                self._canvas[key] = shape
        self._changes = {}
        facts_shown = list((facts or {}).items())
        self.frames.append({"caption": caption, "line": code_line, "facts": facts_shown, "changes": changes})
        return self

    @property
    def shapes(self) -> Shapes:
        """As they stand in the last frame."""
        return dict(self._canvas)

    def to_dict(self) -> dict[str, Any]:
        return {name: part for name, part in vars(self).items() if not name.startswith("_")}

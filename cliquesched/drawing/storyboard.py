"""Pictures in steps: keyed shapes on a canvas, and frames that hold only what changed.

A shape that keeps its key from one frame to the next glides to its new place.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import NamedTuple

from cliquesched.drawing.geometry import Area
from cliquesched.drawing.questions import Layers, Network, Question
from cliquesched.drawing.shapes import Pick, Shape, Shapes
from cliquesched.drawing.theme import Paint

# What a page has at 1366 × 768 for a picture alone, and for one beside its pseudocode.
WIDE, BESIDE_CODE = 1055, 810


class Switch(NamedTuple):
    label: str
    starts_on: bool


class KeyEntry(NamedTuple):
    """What a colour stands for."""

    paint: Paint
    meaning: str


class Subject(NamedTuple):
    """The part that a step is about. It is brought into view, and with `enlarge` made to fill it."""

    area: Area
    enlarge: bool = False


class PlayerState(NamedTuple):
    """What a player shows of its board."""

    # From 1.
    step: int | None = None
    highlight: str | None = None
    switches: Mapping[str, bool] = MappingProxyType({})


@dataclass(frozen=True)
class Frame:
    caption: str
    # Counts from 1.
    code_line: int | None
    facts: Mapping[str, str]
    changes: Mapping[str, Shape | None]
    subject: Subject | None
    # About the decision that comes next.
    question: Question | None = None
    # On a board without steps, the frames that picks lead to.
    jumps: Mapping[Pick, int] = field(default_factory=dict)


@dataclass
class Storyboard:
    title: str
    width: float
    height: float
    code: Sequence[str] = ()
    legend: str = ""
    key: Sequence[KeyEntry] = ()
    # What As text says of a box with a dashed outline.
    clash_means: str = "in a clash"
    switches: dict[str, Switch] = field(default_factory=dict)
    # The list that picks by keyboard.
    picks: dict[Pick, str] = field(default_factory=dict)
    # If the canvas is wider than this, the steps move along it.
    window_width: float | None = None
    # Pinned shapes cover this much of the top.
    header_height: float = 0
    # Each panel's name, and a pattern for its shapes' keys. A shape belongs to the first that it matches.
    parts: Mapping[str, str] = field(default_factory=dict)
    shared_by_questions: Layers | Network | None = None
    frames: list[Frame] = field(default_factory=list)
    _canvas: Shapes = field(default_factory=dict)
    _changes: dict[str, Shape | None] = field(default_factory=dict)
    _groups: dict[str, set[str]] = field(default_factory=dict)

    def part_of(self, key: str) -> str | None:
        return next((name for name, pattern in self.parts.items() if re.search(pattern, key)), None)

    def without_frames(self) -> "Storyboard":
        return replace(self, frames=[], _canvas={}, _changes={}, _groups={})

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
        self,
        caption: str = "",
        code_line: int | None = None,
        facts: Mapping[str, str] | None = None,
        subject: Subject | None = None,
    ) -> "Storyboard":
        """End a step."""
        fresh = [key for key, shape in self._changes.items() if self._canvas.get(key) is not shape]
        changes = {
            key: self._changes[key]
            for key in sorted(fresh)
            if self._canvas.get(key) != self._changes[key]
        }
        _apply(changes, self._canvas)
        self._changes = {}
        self.frames.append(Frame(caption, code_line, dict(facts or {}), changes, subject))
        return self

    def ask(self, question: Question) -> "Storyboard":
        """At the last step."""
        self.frames[-1] = replace(self.frames[-1], question=question)
        return self

    def shapes_at(self, index: int = -1) -> Shapes:
        """As they stand in the frame of this index."""
        shapes: Shapes = {}
        for frame in self.frames[: index % len(self.frames) + 1]:
            _apply(frame.changes, shapes)
        return shapes


def _apply(changes: Mapping[str, Shape | None], shapes: Shapes) -> None:
    for key, shape in changes.items():
        if shape is None:
            shapes.pop(key, None)
        else:
            shapes[key] = shape

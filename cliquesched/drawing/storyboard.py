"""This module has the storyboard, which is a picture in steps.

A story puts shapes on the board, each under a key, and calls `frame` to end each step. A frame
stores only the shapes that differ from those of the frame before it. In the player, a shape that
keeps its key from one frame to the next glides to its new place.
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

# On a screen of 1366 × 768 pixels, a page has these widths for a picture that stands alone and
# for one that stands beside its pseudocode.
WIDE = 1055
BESIDE_CODE = 810


class Switch(NamedTuple):
    """A switch is a checkbox of the player. Shapes depend on it through `Shape.when`."""

    label: str
    starts_on: bool


class KeyEntry(NamedTuple):
    """An entry of the colour key says what a paint stands for."""

    paint: Paint
    meaning: str


class Subject(NamedTuple):
    """A subject is the part of the picture that a step is about.

    The player brings it into view. With `enlarge`, the player also zooms in on it.
    """

    area: Area
    enlarge: bool = False


class PlayerState(NamedTuple):
    """The state says what a player shows of its board.

    `step` counts from 1, and None leaves the step to the player. `highlight` is a `Pick` as text.
    A switch that `switches` does not mention keeps its state.
    """

    step: int | None = None
    highlight: str | None = None
    switches: Mapping[str, bool] = MappingProxyType({})


@dataclass(frozen=True)
class Frame:
    """A frame is one step of a storyboard.

    Attributes:
        caption: The sentence that stands over the picture.
        code_line: The current line of the pseudocode, counted from 1, if there is one.
        facts: Values that are shown beside the caption, by their names.
        changes: The shapes that differ from the previous frame, by key. None removes a shape.
        subject: The part of the picture to bring into view, if any.
        question: A question about the decision that comes next, if any.
        jumps: For each `Pick`, the index of the frame that it leads to. If the first frame has
            jumps, the frames are alternatives rather than steps, and there are no step controls.
    """

    caption: str
    code_line: int | None
    facts: Mapping[str, str]
    changes: Mapping[str, Shape | None]
    subject: Subject | None
    question: Question | None = None
    jumps: Mapping[Pick, int] = field(default_factory=dict)


@dataclass
class Storyboard:
    """A storyboard holds the frames of a picture, and what stands around it in all of them.

    Attributes:
        code: The lines of the pseudocode, indented by two spaces a level.
        legend: The text under the picture, which says how to read it.
        key: The colour key.
        clash_means: What the "As text" view says of a box that has the style CLASH.
        switches: The player's checkboxes, by the names that `Shape.when` uses.
        picks: The entries of the "Highlight" list, with their labels.
        window_width: If the canvas is wider than this, the view moves along it with the steps.
        header_height: Pinned shapes, which stay in place while the view moves, cover this much of
            its top.
        parts: For each panel's name, a regular expression for the keys of its shapes.
        shared_by_questions: Data that the questions of all frames need, and that is sent once.
    """

    title: str
    width: float
    height: float
    code: Sequence[str] = ()
    legend: str = ""
    key: Sequence[KeyEntry] = ()
    clash_means: str = "in a clash"
    switches: dict[str, Switch] = field(default_factory=dict)
    picks: dict[Pick, str] = field(default_factory=dict)
    window_width: float | None = None
    header_height: float = 0
    parts: Mapping[str, str] = field(default_factory=dict)
    shared_by_questions: Layers | Network | None = None
    frames: list[Frame] = field(default_factory=list)
    # These are the shapes of the last frame, the changes since then, and the keys of each group.
    _canvas: Shapes = field(default_factory=dict)
    _changes: dict[str, Shape | None] = field(default_factory=dict)
    _groups: dict[str, set[str]] = field(default_factory=dict)

    def find_part(self, key: str) -> str | None:
        """Return the name of the first panel whose pattern matches the key, if there is one."""
        for name, pattern in self.parts.items():
            if re.search(pattern, key):
                return name
        return None

    def without_frames(self) -> "Storyboard":
        """Return a board with the same settings, on which nothing has been drawn."""
        return replace(self, frames=[], _canvas={}, _changes={}, _groups={})

    def put(self, shapes: Mapping[str, Shape]) -> None:
        """Add the shapes to the current step, in place of any that have the same keys."""
        self._changes.update(shapes)

    def erase(self, keys: Iterable[str]) -> None:
        """Remove the shapes with these keys from the current step. Unknown keys are ignored."""
        self._changes.update(dict.fromkeys(keys))

    def redraw(self, group: str, shapes: Mapping[str, Shape]) -> None:
        """Replace the shapes of the last call for this group by the given ones."""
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
        """End the current step by appending a `Frame`, and return the board."""
        canvas = self._canvas
        pending = self._changes
        # Testing for identity first saves comparing the fields of shapes that were put again.
        keys = sorted(key for key, shape in pending.items() if canvas.get(key) is not shape)
        changes = {key: pending[key] for key in keys if canvas.get(key) != pending[key]}
        _apply_changes(changes, canvas)
        self._changes = {}
        self.frames.append(Frame(caption, code_line, dict(facts or {}), changes, subject))
        return self

    def ask(self, question: Question) -> "Storyboard":
        """Attach the question to the latest frame, and return the board."""
        self.frames[-1] = replace(self.frames[-1], question=question)
        return self

    def shapes_at(self, index: int = -1) -> Shapes:
        """Return all shapes of the frame with this index. A negative index counts from the end."""
        frame_count = index % len(self.frames) + 1
        shapes: Shapes = {}
        for frame in self.frames[:frame_count]:
            _apply_changes(frame.changes, shapes)
        return shapes


def _apply_changes(changes: Mapping[str, Shape | None], shapes: Shapes) -> None:
    for key, shape in changes.items():
        if shape is None:
            shapes.pop(key, None)
        else:
            shapes[key] = shape

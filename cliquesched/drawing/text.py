"""This module estimates the width of text, and fits text into a given width.

Where room is short, the font shrinks a little first. Then the user's names are shortened; our own
words never are. As a last resort the text becomes fine print, which only zooming reveals.
"""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from cliquesched.drawing.short_names import ShortNames
from cliquesched.model.instance import Instance

# These are font sizes. Text has the usual size where it fits, and is fine print below the small
# size. Text that would have to be smaller than the minimum is left out.
USUAL_FONT_SIZE = 14.0
MIN_READABLE_FONT_SIZE = 12.0
_MIN_FONT_SIZE = 2.0

# DejaVu Sans, the widest common substitute for Arial, is wider by this factor.
WIDEST_FONT_FACTOR = 1.14
BOLD_WIDTH_FACTOR = 1.05
# The baseline lies this many ems below the vertical centre of a line of text.
BASELINE_OFFSET = 0.35

# The widths are in ems, and are at least those of Arial and of Source Sans.
_WIDTHS_BY_GROUP = {
    "ijlI.,:;'|![]/\\ ·′": 0.28,
    'tfr()-{}*"': 0.35,
    "₀₁₂₃₄₅₆₇₈₉ⱼₖⁱₘₐₓᵀℓ": 0.42,
    "+<=>~": 0.585,
    "ABEFKLPSTVXYZ&": 0.67,
    "CDGHNOQRUw": 0.76,
    "mM%∨∧∈✓✗∞": 0.86,
    "W@…→—▼": 1.0,
}
_WIDTHS = {char: width for group, width in _WIDTHS_BY_GROUP.items() for char in group}
# `NameList.widest` measures only this many characters of each name.
_MAX_MEASURED_CHARACTERS = 60


def _estimate_character_width(char: str) -> float:
    if char in _WIDTHS:
        return _WIDTHS[char]
    if char.isascii():
        return 0.56
    if unicodedata.east_asian_width(char) in "WF":
        is_emoji = unicodedata.category(char) == "So"
        return 1.25 if is_emoji else 1.0
    return 0.86 if char.isupper() else 0.66


@lru_cache(maxsize=50_000)
def _width_in_ems(text: str) -> float:
    return sum(map(_estimate_character_width, text))


def text_width(text: str, size: float) -> float:
    """Estimate the text's width at this font size, generously: only the browser knows the font."""
    return size * _width_in_ems(text)


@dataclass(frozen=True)
class Name:
    """A user's name for something may be shortened, but never to look like another of its group."""

    text: str
    group: ShortNames


# A text consists of our own words, of a name, or of a sequence of both.
Text = str | Name | tuple[str | Name, ...]


class NameList:
    """The list holds the names of one kind of thing, and gives each as a `Name` by its index.

    `owners` is passed on to `ShortNames`.
    """

    def __init__(self, names: Iterable[str], owners: dict[str, str] | None = None) -> None:
        self._names = list(names)
        self._group = ShortNames(self._names, owners)

    def __getitem__(self, index: int) -> Name:
        return Name(self._names[index], self._group)

    def widest(self, size: float = USUAL_FONT_SIZE) -> float:
        """Return the width of the widest name. Of a very long name, only the start counts."""
        widths = (text_width(name[:_MAX_MEASURED_CHARACTERS], size) for name in self._names)
        return max(widths, default=0)


class InstanceNames:
    """This class holds the names of an instance's machines, jobs and cliques.

    No shortened name stands for two different names, even if one is a job's and one a machine's.
    """

    def __init__(self, instance: Instance) -> None:
        owners: dict[str, str] = {}
        self.machines = NameList(instance.machines, owners)
        self.jobs = NameList((job.id for job in instance.jobs), owners)
        self.cliques = NameList(instance.clique_names, owners)


def _split(text: Text) -> tuple[str | Name, ...]:
    return text if isinstance(text, tuple) else (text,)


def in_full(text: Text) -> str:
    """Return the text as a string, with none of its names shortened."""
    return "".join(part.text if isinstance(part, Name) else part for part in _split(text))


def _shorten_names(text: Text, room: float, size: float) -> str:
    """Shorten the text's names until it fits, or return the empty string if that is impossible.

    Each name gets an equal share of the room that is left. The narrowest name goes first, so that
    the others can use what it does not need.
    """
    parts = _split(text)
    names = [part for part in parts if isinstance(part, Name)]
    names.sort(key=lambda name: _width_in_ems(name.text))
    ems_left = room / size - sum(_width_in_ems(part) for part in parts if isinstance(part, str))
    shortened = {}
    for index, name in enumerate(names):
        share = ems_left / (len(names) - index)
        # The share is rounded down to a tenth, so that `fitted` can often answer from its cache.
        shortened[name] = name.group.fitted(name.text, round(share - 0.05, 1), _width_in_ems)
        ems_left -= _width_in_ems(shortened[name])
    if ems_left < 0 or "" in shortened.values():
        return ""
    return "".join(shortened[part] if isinstance(part, Name) else part for part in parts)


class FittedText(NamedTuple):
    """This is what is shown of a text, with its font size."""

    text: str
    size: float


def _size_to_fill(text: str, room: float) -> float:
    """Return the font size at which the text is as wide as `room`. It is finite for any text."""
    return room / max(_width_in_ems(text), 0.01)


def fit_text(
    candidates: Iterable[Text], room: float, max_size: float = USUAL_FONT_SIZE
) -> FittedText:
    """Choose a text and a font size that fit the width `room`.

    The first choice is the first candidate that fits in full at a readable size, and the second is
    the first that fits with its names shortened. Otherwise the last candidate becomes fine print.
    If even that does not fit, the result's text is empty.
    """
    candidates = list(candidates)
    for candidate in candidates:
        full_text = in_full(candidate)
        half_steps = int(2 * _size_to_fill(full_text, room))
        size = min(max_size, half_steps / 2)
        if size >= MIN_READABLE_FONT_SIZE:
            return FittedText(full_text, size)

    if max_size >= MIN_READABLE_FONT_SIZE:
        for size in (max_size, MIN_READABLE_FONT_SIZE):
            for candidate in candidates:
                if shortened := _shorten_names(candidate, room, size):
                    return FittedText(shortened, size)

    fine_print = in_full(candidates[-1])
    size = min(max_size, MIN_READABLE_FONT_SIZE - 1, _size_to_fill(fine_print, room))
    if size < _MIN_FONT_SIZE:
        return FittedText("", USUAL_FONT_SIZE)
    return FittedText(fine_print, round(size, 1))

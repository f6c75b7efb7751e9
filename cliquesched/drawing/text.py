"""How wide text is, and how it gives way where room is short."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from cliquesched.drawing.short_names import ShortNames
from cliquesched.model.instance import Instance

# Text has the usual size where it fits. Below the small size it is fine print, shown only to those who zoom in.
USUAL, SMALL, FINEST = 14.0, 12.0, 2.0
# The widest common stand-in for Arial, DejaVu Sans, needs this much more.
WIDEST_FONT = 1.14
BOLD_WIDER = 1.05
# In ems, and at least the widths of Arial and of Source Sans.
_WIDTHS = {
    char: width
    for chars, width in {
        "ijlI.,:;'|![]/\\ ·′": 0.28,
        'tfr()-{}*"': 0.35,
        "₀₁₂₃₄₅₆₇₈₉ⱼₖⁱₘₐₓᵀℓ": 0.42,
        "ABEFKLPSTVXYZ&": 0.67,
        "CDGHNOQRUw": 0.76,
        "mM%∨∧∈✓✗∞": 0.86,
        "W@…→—▼": 1.0,
    }.items()
    for char in chars
}


@lru_cache(maxsize=50_000)
def _ems(text: str) -> float:
    def of(char: str) -> float:
        if char in _WIDTHS:
            return _WIDTHS[char]
        if char.isascii():
            return 0.585 if char in "+<=>~" else 0.56
        if unicodedata.east_asian_width(char) in "WF":
            return 1.25 if unicodedata.category(char) == "So" else 1.0
        return 0.86 if char.isupper() else 0.66

    return sum(map(of, text))


def text_width(text: str, size: float) -> float:
    """An estimate on the generous side, since only the browser knows the font."""
    return size * _ems(text)


@dataclass(frozen=True)
class Name:
    """A user's name for something, which may be shortened, but never so that it looks like another."""

    text: str
    group: ShortNames


# Our own words, a name, or several of both in a row.
Text = str | Name | tuple[str | Name, ...]


class NameList:
    """The names of one kind of thing, by index."""

    def __init__(self, names: Iterable[str], owners: dict[str, str] | None = None) -> None:
        self._names = list(names)
        self._group = ShortNames(self._names, owners)

    def __getitem__(self, index: int) -> Name:
        return Name(self._names[index], self._group)

    def widest(self, size: float = USUAL) -> float:
        return max((text_width(name[:60], size) for name in self._names), default=0)


class InstanceNames:
    """No short name stands for two things, even of different kinds."""

    def __init__(self, instance: Instance) -> None:
        owners: dict[str, str] = {}
        self.machines = NameList(instance.machines, owners)
        self.jobs = NameList((job.id for job in instance.jobs), owners)
        self.cliques = NameList(instance.clique_names, owners)


def _parts(text: Text) -> tuple[str | Name, ...]:
    return text if isinstance(text, tuple) else (text,)


def in_full(text: Text) -> str:
    return "".join(part.text if isinstance(part, Name) else part for part in _parts(text))


def shortened_to(text: Text, room: float, size: float) -> str:
    """With its names shortened to fit; blank if that is not enough."""
    parts = _parts(text)
    names = sorted(
        (part for part in parts if isinstance(part, Name)), key=lambda name: _ems(name.text)
    )
    left = room / size - sum(_ems(part) for part in parts if isinstance(part, str))
    short = {}
    for done, name in enumerate(names):
        short[name] = name.group.fitted(
            name.text, round(left / (len(names) - done) - 0.05, 1), _ems
        )
        left -= _ems(short[name])
    if left < 0 or "" in short.values():
        return ""
    return "".join(short[part] if isinstance(part, Name) else part for part in parts)


class Fitted(NamedTuple):
    text: str
    size: float


def fit(texts: Iterable[Text], room: float, largest: float = USUAL) -> Fitted:
    """The first of the texts that fits whole, or else shortened, or else the last one as fine print."""
    texts = list(texts)
    for text in texts:
        whole = in_full(text)
        size = min(largest, int(2 * room / max(_ems(whole), 0.01)) / 2)
        if size >= SMALL:
            return Fitted(whole, size)
    for size in (largest, SMALL) if largest >= SMALL else ():
        for text in texts:
            if short := shortened_to(text, room, size):
                return Fitted(short, size)
    size = min(largest, SMALL - 1, room / max(_ems(whole), 0.01))
    return Fitted(whole, round(size, 1)) if size >= FINEST else Fitted("", USUAL)

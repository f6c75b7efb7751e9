"""Shorten names so that each keeps the part that tells it from the others, and no two come out alike."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import takewhile
from os.path import commonprefix

ELLIPSIS = "…"
# A shortened name with fewer of its own characters than this says nothing.
FEWEST_KEPT = 2
_WORD = re.compile(r"\d+|[^\W\d_]+")


class ShortNames:
    """Shortens the names of one group, such as the machines of an instance."""

    def __init__(self, names: Iterable[str], owners: dict[str, str] | None = None) -> None:
        """Groups that share `owners`, the name behind each label, never share a label either."""
        self._numbers = {name: number for number, name in enumerate(dict.fromkeys(names), start=1)}
        self._owner_of = {} if owners is None else owners
        self._owner_of.update((name, name) for name in self._numbers)
        self._fitted: dict[tuple[str, float, object], str] = {}

    @cached_property
    def _telling(self) -> dict[str, list[int]]:
        return _telling_positions(list(self._numbers))

    def fitted(self, name: str, room: float, width: Callable[[str], float] = len) -> str:
        """The most of the name whose width is within `room`; blank if nothing that tells it apart fits."""
        if width(name) <= room:
            return name
        if (name, room, width) not in self._fitted:
            self._fitted[name, room, width] = self._shortened(name, room, width)
        return self._fitted[name, room, width]

    def _shortened(self, name: str, room: float, width: Callable[[str], float]) -> str:
        def fits(label: str) -> bool:
            return width(label) <= room

        numbered = (
            f"{name[:kept]}{ELLIPSIS}#{self._numbers.get(name, 0)}"
            for kept in range(FEWEST_KEPT, len(name))
        )
        for labels in (self._labels(name, fits), takewhile(fits, numbered)):
            for label in reversed(list(labels)):
                if self._owner_of.setdefault(label, name) == name:
                    return label
        return ""

    def _labels(self, name: str, fits: Callable[[str], bool]) -> Iterator[str]:
        """Ever longer labels that fit: what tells the name apart, then whole words, then letters."""
        words = [range(*word.span()) for word in _WORD.finditer(name)]
        kept = set(self._telling.get(name, ()))
        telling = [index for index, word in enumerate(words) if not kept.isdisjoint(word)]
        for index in telling:
            if name[words[index][0]].isdigit():  # Half a number misleads.
                kept.update(words[index])

        def grown_by(part: Iterable[int]) -> bool:
            if fitting := fits(_with_gaps(name, kept.union(part))):
                kept.update(part)
            return fitting

        before = [index - 1 for index in telling if index]
        for part in [(), *(words[index] for index in [*telling, *before])]:
            if grown_by(part) and len(kept) >= FEWEST_KEPT:
                yield _with_gaps(name, kept)
        has_a_word = any(kept.issuperset(word) and len(word) > FEWEST_KEPT for word in words)
        parts: list[range] = words if has_a_word else [range(at, at + 1) for at in range(len(name))]
        for _ in takewhile(grown_by, parts):
            if len(kept) >= FEWEST_KEPT:
                yield _with_gaps(name, kept)


def _with_gaps(name: str, kept: set[int]) -> str:
    pieces, following = [], 0
    for at in [*sorted(kept), len(name)]:
        gap = name[following:at]
        pieces += [ELLIPSIS if len(gap) > 1 else gap, name[at : at + 1]]
        following = at + 1
    return "".join(pieces)


def _telling_positions(names: list[str]) -> dict[str, list[int]]:
    """For each name, where it parts from the names that were the same so far."""
    telling: dict[str, list[int]] = {name: [] for name in names}
    groups = [names]
    while groups:
        group = groups.pop()
        if len(group) < 2:
            continue
        at = len(commonprefix(group))  # noqa: RUF071 - these are names, not paths
        by_character = defaultdict(list)
        for name in group:
            by_character[name[at : at + 1]].append(name)
            # A name that ends here is told apart by showing its end.
            telling[name].append(min(at, len(name) - 1))
        groups += by_character.values()
    return telling

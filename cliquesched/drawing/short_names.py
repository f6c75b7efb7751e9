"""This module shortens names so that each keeps the part that tells it from the others.

Cutting off the end would give "cluster-node-11" and "cluster-node-12" the same label. Instead, a
label starts from the positions at which the name branches off in the trie of all names. It then
grows by words and letters while it fits, and an ellipsis stands for each part that is left out.

Every label is recorded with its name, and is never given to another name. A name that finds no
free label in this way gets its start and its number in the group, as in "clu…#2".
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import takewhile
from os.path import commonprefix

ELLIPSIS = "…"
# A label with fewer of the name's characters than this would say nothing.
MIN_KEPT_CHARACTERS = 2
# A word is a run of digits or a run of letters.
_WORD = re.compile(r"\d+|[^\W\d_]+")


class ShortNames:
    """This class shortens the names of one group, such as the machines of an instance.

    `owners` maps each label that is in use to its name, and is added to. Groups that share this
    dictionary never give the same label to different names.
    """

    def __init__(self, names: Iterable[str], owners: dict[str, str] | None = None) -> None:
        self._numbers = {name: number for number, name in enumerate(dict.fromkeys(names), start=1)}
        self._owner_of = {} if owners is None else owners
        self._owner_of.update((name, name) for name in self._numbers)
        self._cache: dict[tuple[str, float, object], str] = {}

    @cached_property
    def _branch_positions(self) -> dict[str, list[int]]:
        return _find_branch_positions(list(self._numbers))

    def fitted(self, name: str, room: float, width: Callable[[str], float] = len) -> str:
        """Return a label for the name whose width, as `width` measures it, is at most `room`.

        The label is the name itself if that fits, and is empty if nothing distinctive fits.
        """
        if width(name) <= room:
            return name
        key = (name, room, width)
        if key not in self._cache:
            self._cache[key] = self._claim_label(name, lambda label: width(label) <= room)
        return self._cache[key]

    def _claim_label(self, name: str, fits: Callable[[str], bool]) -> str:
        """Return the longest candidate that no other name has, and record it for this name."""
        number = self._numbers.get(name, 0)
        numbered_labels = (
            f"{name[:length]}{ELLIPSIS}#{number}"
            for length in range(MIN_KEPT_CHARACTERS, len(name))
        )
        for labels in (self._grow_labels(name, fits), takewhile(fits, numbered_labels)):
            for label in reversed(list(labels)):
                if self._owner_of.setdefault(label, name) == name:
                    return label
        return ""

    def _grow_labels(self, name: str, fits: Callable[[str], bool]) -> Iterator[str]:
        """Yield labels that fit, each of which keeps all that the one before it kept."""
        # Words and other parts of the name are represented by the positions of their characters.
        words = [range(*match.span()) for match in _WORD.finditer(name)]
        kept = set(self._branch_positions.get(name, ()))
        distinctive = [index for index, word in enumerate(words) if not kept.isdisjoint(word)]
        for index in distinctive:
            # A part of a number would be misread as another number.
            if name[words[index][0]].isdigit():
                kept.update(words[index])

        def keep_if_fits(part: Iterable[int]) -> bool:
            if not fits(_elide(name, kept.union(part))):
                return False
            kept.update(part)
            return True

        # First come the distinctive words, and then the word before each, such as "node" in node-7.
        preceding = [index - 1 for index in distinctive if index > 0]
        preferred_words = [words[index] for index in distinctive + preceding]
        for part in [range(0), *preferred_words]:
            if keep_if_fits(part) and len(kept) >= MIN_KEPT_CHARACTERS:
                yield _elide(name, kept)

        # The rest is filled from the start: by letters if the label has no real word yet.
        has_word = any(kept.issuperset(word) and len(word) > MIN_KEPT_CHARACTERS for word in words)
        letters = (range(position, position + 1) for position in range(len(name)))
        for part in words if has_word else letters:
            if not keep_if_fits(part):
                return
            if len(kept) >= MIN_KEPT_CHARACTERS:
                yield _elide(name, kept)


def _elide(name: str, kept: set[int]) -> str:
    """Keep the characters at these positions, and put an ellipsis for each gap of two or more."""
    pieces = []
    gap_start = 0
    for position in [*sorted(kept), len(name)]:
        gap = name[gap_start:position]
        pieces.append(ELLIPSIS if len(gap) > 1 else gap)
        pieces.append(name[position : position + 1])
        gap_start = position + 1
    return "".join(pieces)


def _find_branch_positions(names: list[str]) -> dict[str, list[int]]:
    """Return for each name the positions at which it first differs from some other name."""
    positions: dict[str, list[int]] = {name: [] for name in names}
    groups = [names]
    while groups:
        group = groups.pop()
        if len(group) < 2:
            continue
        position = len(commonprefix(group))  # noqa: RUF071 - these are names, not paths
        by_character = defaultdict(list)
        for name in group:
            by_character[name[position : position + 1]].append(name)
            # A name that ends here is told apart by showing its last character.
            positions[name].append(min(position, len(name) - 1))
        groups += by_character.values()
    return positions

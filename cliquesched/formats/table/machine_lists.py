"""Read and write the cells that list the machines on which a job may run.

Such a cell may be typed (`m1 m2`, `Server A; Server B`, `all`) or printed by Python or R
(`['m1', 'm2']`, `{m1}`, `c("m1", "m2")`). It is first split into *items* at commas, semicolons,
bars and words such as "or". The hard question is whether the spaces inside an item separate names
or belong to a name. The known machines answer it if there are any, and otherwise
`infer_space_rule` looks at the whole column.
"""

import json
import re
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from cliquesched.formats.table.numbers import DASHES
from cliquesched.model.wording import listed, quoted

_WORDS_FOR_ALL = "all any * alle beliebig tous toutes todos todas wszystkie dowolna"
_EVERY_MACHINE = DASHES | set(_WORDS_FOR_ALL.split())
# This bounds the search for a known name among the words of an item.
_MAX_WORDS_IN_NAME = 8

_BRACKETED_LIST = re.compile(
    r"(?:c|set|frozenset|array|list)?\((.*)\)|\[(.*)\]|\{(.*)\}", re.DOTALL
)
_QUOTED_NAME = r"""(?:"([^"]*)"|'([^']*)'|[‘“„]([^’”“]*)[’”“])"""
_ITEM = re.compile(
    r"\s*(?:"
    rf"(?:np\.\w+\()?{_QUOTED_NAME}\)?\s*[;,|]?"  # NumPy prints a name as np.str_('m1').
    r"|(?P<unquoted>[^;,|]+)[;,|]?"
    r"|[;,|]"  # An empty item has no group.
    r")"
)
# This matches the usual kind of list, such as `m1 m2` or `m1;m2`, which needs no further analysis.
_SIMPLE_LIST = re.compile(r"[a-zA-Z_]+\d+(?:[ ;,|]+[a-zA-Z_]+\d+)*")
_SEPARATORS_TO_SPACES = str.maketrans(";,|", "   ")
_CONJUNCTION = re.compile(r"\s+(?:or|and|oder|und|ou|et|lub|&|/|\+)\s+")


class Item(NamedTuple):
    """A part of a list. If it was in quotes, it is exactly one name."""

    text: str
    is_quoted: bool


class SpaceRule(NamedTuple):
    """How the spaces in a column of lists are to be read."""

    # This is the argument for `parse_machine_list`.
    spaces_separate: bool | None
    # If the rule is a guess, this clause completes the warning "A cell of column 3 ...".
    doubt: str = ""


def split_items(cell: str) -> list[Item]:
    """Remove the brackets round a list, and split it at separators and conjunctions."""
    while bracketed := _BRACKETED_LIST.fullmatch(cell):
        cell = next(inner for inner in bracketed.groups() if inner is not None).strip()
    items = []
    for match in _ITEM.finditer(cell):
        if match["unquoted"] is not None:
            parts = map(str.strip, _CONJUNCTION.split(match["unquoted"]))
            items += [Item(part, is_quoted=False) for part in parts if part]
        elif match.lastindex:
            items.append(Item(match[match.lastindex].strip(), is_quoted=True))
    return items


def parse_machine_list(
    cell: str, known: Collection[str] = (), spaces_separate: bool | None = None
) -> list[str] | None:
    """Return the names that the cell lists, or None if it allows every machine.

    Args:
        cell: The text of the cell.
        known: The names of the machines, if they are known.
        spaces_separate: Whether spaces separate names. With None, each item is judged by itself,
            so that `Machine 1` is one name and `m1 m2` are two.
    """
    if not cell:
        return None
    if known:
        names = _split_as_version_1(cell, known)
        if all(name in known for name in names):
            return names
    elif spaces_separate is not False and _SIMPLE_LIST.fullmatch(cell):
        return cell.translate(_SEPARATORS_TO_SPACES).split()
    if _means_every_machine(cell):
        return None
    names = []
    for item in split_items(cell):
        if item.is_quoted or spaces_separate is False:
            names.append(item.text)
        elif spaces_separate:
            names += item.text.split()
        else:
            words = item.text.split()
            names += _group_known_names(words, known) or _group_numbered_names(words) or words
    return names


def format_machine_list(names: Sequence[str] | None, known: Collection[str]) -> str:
    """Return the simplest cell that reads back as these names. None means every machine."""
    if names is None:
        return ""
    for separator in (" ", "; "):
        text = separator.join(names)
        if text and _split_as_version_1(text, known) == list(names) == parse_machine_list(
            text, known
        ):
            return text
    text = json.dumps(list(names), ensure_ascii=False, separators=(",", ":"))
    # A machine may itself be called `[]`. A space before the bracket tells the list from the name.
    while text in known:
        text = f"{text[:-1]} ]"
    return text


def _means_every_machine(cell: str) -> bool:
    return cell.casefold().removesuffix(" machines") in _EVERY_MACHINE


def _split_as_version_1(cell: str, known: Collection[str]) -> list[str]:
    """Split the cell by the rules of format version 1, in whose files a name may be any text."""
    if cell in known:
        return [cell]
    if cell.startswith('["') or cell == "[]":
        with suppress(ValueError, RecursionError):
            return [str(name) for name in json.loads(cell)]
    names = []
    for part in map(str.strip, re.split("[;,|]", cell)):
        if part in known:
            names.append(part)
        else:
            names += part.split()
    return names


def _is_number_or_letter(word: str) -> bool:
    return word.isdigit() or len(word) == 1


def _group_numbered_names(words: Sequence[str]) -> list[str] | None:
    """Group the words into names such as `Machine 1` and `Server A`, or else return None."""
    names = []
    pending: list[str] = []
    for word in words:
        if not _is_number_or_letter(word):
            pending.append(word)
            continue
        # In `1 2` and `m1 2`, the last word is a name by itself.
        if not pending or any(character.isdigit() for character in pending[-1]):
            return None
        names.append(" ".join([*pending, word]))
        pending = []
    return None if pending else names


def _group_known_names(words: Sequence[str], known: Collection[str]) -> list[str] | None:
    """Group the words greedily into the longest known names, in any case, or else return None."""
    folded_names = {name.casefold() for name in known}
    names = []
    start = 0
    while start < len(words):
        for end in range(min(len(words), start + _MAX_WORDS_IN_NAME), start, -1):
            name = " ".join(words[start:end])
            if name.casefold() in folded_names:
                break
        else:
            return None
        names.append(name)
        start = end
    return names


def _is_ambiguous(words: Sequence[str]) -> bool:
    """Return whether an item's words may be one name or several, as `red fox` may."""
    if len(words) < 2 or _group_numbered_names(words):
        return False
    return not all(_is_number_or_letter(word) or word[-1].isdigit() for word in words)


def infer_space_rule(cells: Iterable[str], machine_count: int | None) -> SpaceRule:
    """Decide how to read the spaces in a column that is the only source of the machines' names.

    Raises:
        ValueError: Nothing decides between the two readings. The message names both.
    """
    cells = set(cells)
    if all(not cell or _SIMPLE_LIST.fullmatch(cell) for cell in cells):
        return SpaceRule(None)
    lists = [split_items(cell) for cell in cells if not _means_every_machine(cell)]
    # A phrase is the words of an item that is not in quotes.
    phrases = {tuple(item.text.split()) for items in lists for item in items if not item.is_quoted}
    ambiguous = sorted(filter(_is_ambiguous, phrases))
    if not ambiguous:
        return SpaceRule(None)

    # The number of machines decides if it fits exactly one of the two readings.
    word_count = len({word for phrase in phrases for word in phrase})
    if word_count != len(phrases) and machine_count in (word_count, len(phrases)):
        return SpaceRule(machine_count == word_count)

    # Somebody who uses other separators does not use spaces as well, unless every word of some
    # phrase also occurs as a name by itself.
    lone_words = {phrase[0] for phrase in phrases if len(phrase) == 1}
    uses_separators = any(len(items) > 1 for items in lists)
    if uses_separators and not any(map(lone_words.issuperset, ambiguous)):
        return SpaceRule(False)

    # A word is a name if it occurs both first and later in phrases, or occurs by itself.
    first_words = {phrase[0] for phrase in ambiguous}
    later_words = {word for phrase in ambiguous for word in phrase[1:]}
    if first_words & later_words or not any(map(lone_words.isdisjoint, ambiguous)):
        return SpaceRule(True)

    example = ambiguous[0]
    readings = (
        f"one machine {quoted(' '.join(example))}, or the machines {listed(map(quoted, example))}"
    )
    if len(ambiguous) == 1 and "".join(example).islower():
        doubt = (
            f"may name {readings}. It was read in the second way; --spaces within chooses the first"
        )
        return SpaceRule(True, doubt)
    raise ValueError(
        f"this may name {readings}. Say which, with --spaces within or --spaces separate"
    )

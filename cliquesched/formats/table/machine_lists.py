"""Cells that list machines: `m1 m2`, `Server A; Server B`, `['m1', 'm2']`, `{m1}`, `c("m1", "m2")`, `all`."""

import json
import re
from collections.abc import Collection, Iterable, Sequence

from cliquesched.formats.table.numbers import DASHES
from cliquesched.model.wording import listed, quoted

_WORDS_FOR_ALL = "all any * alle beliebig tous toutes todos todas wszystkie dowolna"
EVERY_MACHINE = DASHES | set(_WORDS_FOR_ALL.split())
_WRAPPED = re.compile(r"(?:c|set|frozenset|array|list)?\((.*)\)|\[(.*)\]|\{(.*)\}", re.DOTALL)
_ITEM = re.compile(
    r"""\s*(?:(?:np\.\w+\()?(?:"([^"]*)"|'([^']*)'|[‘“„]([^’”“]*)[’”“])\)?\s*[;,|]?|([^;,|]+)[;,|]?|[;,|])"""
)
_NUMBERED_NAMES = re.compile(r"[a-zA-Z_]+\d+(?:[ ;,|]+[a-zA-Z_]+\d+)*")
_SEPARATORS_TO_SPACES = str.maketrans(";,|", "   ")
_JOINING = re.compile(r"\s+(?:or|and|oder|und|ou|et|lub|&|/|\+)\s+")


def items_of(cell: str) -> list[tuple[str, bool]]:
    """The parts between separators, each with whether it was in quotes and so is one name."""
    while wrapped := _WRAPPED.fullmatch(cell):
        cell = next(inner for inner in wrapped.groups() if inner is not None).strip()
    items = []
    for item in _ITEM.finditer(cell):
        if item[4] is not None:
            items += [(part.strip(), False) for part in _JOINING.split(item[4]) if part.strip()]
        elif item.lastindex:
            items.append((item[item.lastindex].strip(), True))
    return items


def _as_first_written(cell: str, known: Collection[str]) -> list[str]:
    """By the rules of format version 1, whose files may hold any names."""
    if cell in known:
        return [cell]
    if cell.startswith('["') or cell == "[]":
        try:
            return [str(name) for name in json.loads(cell)]
        except (ValueError, RecursionError):
            pass
    parts = (part.strip() for part in re.split("[;,|]", cell))
    return [name for part in parts for name in ([part] if part in known else part.split())]


def _is_label(word: str) -> bool:
    return word.isdigit() or len(word) == 1


def _numbered_names(words: Sequence[str]) -> list[str] | None:
    """`Machine 1 Machine 2` or `Server A` as names that end in a number or letter; None if they are not that."""
    names, pending = [], []
    for word in words:
        pending.append(word)
        if _is_label(word):
            if len(pending) == 1 or any(char.isdigit() for char in pending[-2]):
                return None
            names.append(" ".join(pending))
            pending = []
    return None if pending else names


def _known_names(words: Sequence[str], known: Collection[str]) -> list[str]:
    """The longest known names, in any case of letters; a word that starts none stands alone."""
    folded, names, at = {name.casefold() for name in known}, [], 0
    while at < len(words):
        ends = range(min(len(words), at + 8), at, -1)
        end = next((end for end in ends if " ".join(words[at:end]).casefold() in folded), at + 1)
        names.append(" ".join(words[at:end]))
        at = end
    return names


def machine_list(
    cell: str, known: Collection[str] = (), spaces_separate: bool | None = None
) -> list[str] | None:
    """None for every machine. With `spaces_separate` None, `Machine 1` is one name and `m1 m2` are two."""
    if not cell:
        return None
    if known:
        plain = _as_first_written(cell, known)
        if all(name in known for name in plain):
            return plain
    elif spaces_separate is not False and _NUMBERED_NAMES.fullmatch(cell):
        return cell.translate(_SEPARATORS_TO_SPACES).split()
    if cell.casefold().removesuffix(" machines") in EVERY_MACHINE:
        return None
    names = []
    for item, is_one_name in items_of(cell):
        words = item.split()
        if is_one_name or spaces_separate is False:
            names.append(item)
        elif spaces_separate:
            names += words
        elif known and all(
            name.casefold() in map(str.casefold, known) for name in _known_names(words, known)
        ):
            names += _known_names(words, known)
        else:
            names += _numbered_names(words) or words
    return names


def machine_list_text(names: Sequence[str] | None, known: Collection[str]) -> str:
    """A cell that `machine_list` reads back as these names."""
    if names is None:
        return ""
    for text in (" ".join(names), "; ".join(names)):
        if text and _as_first_written(text, known) == list(names) == machine_list(text, known):
            return text
    return json.dumps(list(names), ensure_ascii=False, separators=(",", ":"))


def do_spaces_separate(
    cells: Iterable[str], machine_count: int | None
) -> tuple[bool | None, str | None]:
    """For a column that alone names the machines: the setting for `machine_list`, and a warning if it is a guess.

    A ValueError names both readings where nothing tells them apart.
    """
    cells = set(cells)
    if all(not cell or _NUMBERED_NAMES.fullmatch(cell) for cell in cells):
        return None, None
    lists = [
        items_of(cell)
        for cell in cells
        if cell.casefold().removesuffix(" machines") not in EVERY_MACHINE
    ]
    phrases = sorted(
        {tuple(item.split()) for items in lists for item, is_one_name in items if not is_one_name}
    )
    unclear = [
        words
        for words in phrases
        if len(words) > 1
        and not _numbered_names(words)
        and not all(_is_label(word) or word[-1].isdigit() for word in words)
    ]
    if not unclear:
        return None, None
    alone = {words[0] for words in phrases if len(words) == 1}
    single_words = {word for words in phrases for word in words}
    changes_place = {words[0] for words in unclear} & {
        word for words in unclear for word in words[1:]
    }
    if machine_count in (len(single_words), len(phrases)) and len(single_words) != len(phrases):
        return machine_count == len(single_words), None
    if any(len(items) > 1 for items in lists) and not any(
        alone.issuperset(words) for words in unclear
    ):
        return False, None
    if changes_place or all(not alone.isdisjoint(words) for words in unclear):
        return True, None
    both = f"one machine {quoted(' '.join(unclear[0]))}, or the machines {listed(map(quoted, unclear[0]))}"
    if len(unclear) == 1 and "".join(unclear[0]).islower():
        return (
            True,
            f"may name {both}. It was read in the second way; --spaces within chooses the first",
        )
    raise ValueError(f"this may name {both}. Say which, with --spaces within or --spaces separate")

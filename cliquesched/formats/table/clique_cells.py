"""Convert the cells that name each job's clique.

Any text can be a clique's name, so most of the work is to notice cells that are meant otherwise: a
dash or "none" for no clique, a name that is written only in the first row of its group, and a list
of cliques, which is an error because cliques are disjoint.
"""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from cliquesched.formats.grids.grid import Verbatim
from cliquesched.formats.table.cells import CellReader
from cliquesched.formats.table.machine_lists import split_items
from cliquesched.formats.table.numbers import DASHES, MISSING
from cliquesched.formats.table.reading import Column, Reinterpretation
from cliquesched.formats.table.vocabulary import words_of
from cliquesched.model.wording import listed, quoted

_WORDS_FOR_NO = {"no", "keine", "ohne", "aucun", "aucune", "ninguno", "ninguna", "brak"}
_MAY_MEAN_NO_CLIQUE = MISSING | _WORDS_FOR_NO | {"?"}
_PLURALS = ("cliques", "groups", "bags", "conflicts", "gruppen", "groupes", "grupos", "grupy")
# The first pattern is a quick filter for names that may have several parts. The second finds
# those that are written as a list.
_MAY_HAVE_PARTS = re.compile(r"[,;|(\[{\s/+&]")
_LIST_SYNTAX = re.compile(r"[,;|(\[{]| (or|and|&) ")
# A few examples are enough to show the user what to change.
_MAX_NAMES_REPORTED = 3
_MAX_LISTS_REPORTED = 5


def read_cliques(reader: CellReader, column: Column) -> Sequence[str]:
    """Return the name of each job's clique, or "" for a job that has none."""
    cells = reader.read_texts(column)
    if column.literal:
        return cells
    counts = Counter(cells)
    counts.pop("", None)

    doubtful_names = [name for name in counts if name.casefold() in _MAY_MEAN_NO_CLIQUE]
    for name in doubtful_names[:_MAX_NAMES_REPORTED]:
        example = reader.quote_first(column, name)
        reader.reading.warn(f"{example} was read as a clique's name. For none, leave it blank.")
    if not DASHES.isdisjoint(counts):
        cells = _clear_dashes(reader, column, cells)
    if _names_each_clique_once(cells, counts):
        reader.reading.warn(
            f"In {reader.table.label(column)} each clique is named once, and the jobs under it "
            "were read as having none. If they belong to it, name it in each row."
        )
    replacements = _resolve_lists(reader, column, counts.keys())
    if not replacements:
        return cells
    return [replacements.get(cell, cell) for cell in cells]


def _means_no_clique(cell: str) -> bool:
    return cell in DASHES and not isinstance(cell, Verbatim)


def _clear_dashes(reader: CellReader, column: Column, cells: Sequence[str]) -> Sequence[str]:
    dash = next(filter(_means_no_clique, cells), None)
    if dash is None:
        return cells
    reader.reading.notes.append(f"In {reader.table.label(column)}, {quoted(dash)} means no clique.")
    column.reinterpretation = Reinterpretation(reader.quote_first(column, dash), "no clique")
    return ["" if _means_no_clique(cell) else cell for cell in cells]


def _names_each_clique_once(cells: Sequence[str], counts: Counter[str]) -> bool:
    """Return whether the column looks as if each name also applied to the blank cells under it."""
    if len(counts) < 2 or max(counts.values()) > 1:
        return False
    return len(cells) >= 2 * len(counts) and cells[0] in counts


def _resolve_lists(reader: CellReader, column: Column, names: Collection[str]) -> dict[str, str]:
    """Return the clique for each list of at most one, such as `['A']`, and report longer lists."""
    short_lists, long_lists = _find_lists(names)
    known_cliques = {*names, *short_lists.values()}
    has_plural_heading = "".join(words_of(column.heading)) in _PLURALS
    read_as_lists = list(short_lists)
    for name, parts in sorted(long_lists.items())[:_MAX_LISTS_REPORTED]:
        is_surely_list = (
            has_plural_heading
            or name[0] in "[{"
            or not known_cliques.isdisjoint(parts)
            or all(len(part) <= 2 for part in parts)
        )
        if is_surely_list:
            read_as_lists.append(name)
            reader.problems.add(
                reader.locate_first(column, name),
                f"{quoted(name)} puts a job in the cliques {listed(map(quoted, parts))}, but "
                "cliques are disjoint: a job is in one at most. If it is one clique's name, "
                "write it without separators",
            )
        else:
            example = reader.quote_first(column, name)
            reader.reading.warn(f"{example} was read as one clique, not as a list.")
    if read_as_lists:
        example = reader.quote_first(column, read_as_lists[0])
        column.reinterpretation = Reinterpretation(example, "a list of cliques")
    return short_lists


def _find_lists(names: Collection[str]) -> tuple[dict[str, str], dict[str, list[str]]]:
    """Return the contents of the bracketed lists of at most one part, and of all longer lists."""
    short_lists = {}
    long_lists = {}
    for name in filter(_MAY_HAVE_PARTS.search, names):
        if _LIST_SYNTAX.search(name):
            parts = [item.text for item in split_items(name)]
            if len(parts) > 1:
                long_lists[name] = parts
            elif name[0] + name[-1] in ("[]", "{}", "()"):
                short_lists[name] = "".join(parts)
        # `A B` and `A/B` are lists only if each of their words is a clique too.
        words = name.replace("/", " ").replace("+", " ").split()
        if len(words) > 1 and words[0] in names and all(word in names for word in words):
            long_lists[name] = words
    return short_lists, long_lists

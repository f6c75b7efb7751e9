"""Turn a table's cells into numbers, cliques and lists of machines, and note what that converts."""

import re
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from cliquesched.formats.grids.grid import Faulty, Grid, Verbatim
from cliquesched.formats.table.durations import UNITS, is_short_clock, minutes_in
from cliquesched.formats.table.machine_lists import do_spaces_separate, items_of, machine_list
from cliquesched.formats.table.numbers import CANNOT_RUN, DASHES, MISSING, NumberStyle
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reading import Column, Reading, Table
from cliquesched.formats.table.vocabulary import words_of
from cliquesched.model.numbers import to_signed_number
from cliquesched.model.validation import Problems
from cliquesched.model.wording import listed, quoted

_SAYS_NO_CLIQUE = MISSING | {
    "no",
    "keine",
    "ohne",
    "aucun",
    "aucune",
    "ninguno",
    "ninguna",
    "brak",
    "?",
}
_PLAIN_NUMBER = re.compile(r"[\d.eE+/-]+")
_LIST_SIGN, _MAY_BE_SEVERAL = re.compile(r"[,;|(\[{]| (or|and|&) "), re.compile(r"[,;|(\[{\s/+&]")
_RANGE = re.compile(r"([a-zA-Z]*)\d+ ?(-|–|\.\.) ?\1\d+")
_PLURALS = ("cliques", "groups", "bags", "conflicts", "gruppen", "groupes", "grupos", "grupy")


def _minutes_in_unit(column: Column) -> Fraction | None:
    return UNITS.get((column.unit or "").partition(" ")[0])


def _means_none(cell: str) -> bool:
    return cell in DASHES and not isinstance(cell, Verbatim)


class CellReader:
    """Each method gives a value for each job. Equal cells are read once."""

    def __init__(
        self, table: Table, grid: Grid, options: ReadOptions, reading: Reading, problems: Problems
    ) -> None:
        self.table, self.grid, self.options, self.reading, self.problems = (
            table,
            grid,
            options,
            reading,
            problems,
        )
        self.row_numbers = table.kept(table.row_numbers)
        numeric = [column for column in table.columns if column.role in ("p", "machine", "weight")]
        marked = {
            cell for column in numeric for cell in table.kept(column.cells) if not cell.isdigit()
        }
        self.style = NumberStyle(marked, grid.separator, options.decimal)
        if self.style.decimal == ",":
            reading.notes.append("Commas in numbers are decimal commas.")

    def place(self, index: int, column: Column) -> str:
        return self.table.place(self.row_numbers[index], column)

    def texts(self, column: Column) -> Sequence[str]:
        """A cell without a value is a problem, and then counts as 1."""
        cells = self.table.kept(column.cells)
        if not self.grid.sheet or Faulty not in set(map(type, cells)):
            return cells
        for index, cell in enumerate(cells):
            if isinstance(cell, Faulty):
                self.problems.add(self.place(index, column), cell)
        return ["1" if isinstance(cell, Faulty) else cell for cell in cells]

    def _first(self, column: Column, cell: str) -> str:
        return self.place(self.table.kept(column.cells).index(cell), column)

    def _quoted(self, column: Column, cell: str) -> str:
        return f"{self._first(column, cell)}: {quoted(cell)}"

    def _numbers(self, column: Column, absent: frozenset[str]) -> list[Any]:
        values: list[Any] = []
        for index, cell in enumerate(self.texts(column)):
            if cell.isascii() and cell.isdigit() and len(cell) < 19:
                values.append(int(cell))
            elif cell.lower() in absent:
                values.append(None)
            else:
                try:
                    values.append(self.style.plain(cell))
                except ValueError as error:
                    self.problems.add(self.place(index, column), error)
                    values.append(1)
        return values

    def weights(self, column: Column) -> list[Any]:
        values = self._numbers(column, DASHES | {""})
        if 0 < values.count(None) < len(values):
            self.reading.notes.append(
                f"An empty cell in {self.table.label(column)} is the weight 1."
            )
        return values

    def times(self, columns: Sequence[Column], by_machine: bool) -> list[list[Any]]:
        """A list of times for each column, in minutes if any cell or heading needs converting."""
        absent = CANNOT_RUN | MISSING if by_machine else frozenset({""})
        times = [self._numbers(column, absent) for column in columns]
        durations = [
            self._durations(column, values) for column, values in zip(columns, times, strict=True)
        ]
        units = {_minutes_in_unit(column) for column in columns} - {None}
        if any(durations) or len(units) > 1:
            self._in_minutes(columns, times, durations)
        elif units:
            unit = next(column.unit for column in columns if column.unit)
            self.reading.notes.append(f"The times are in the table's own unit, {quoted(unit)}.")
        if by_machine and not all(column.literal for column in columns):
            self._doubt_absences(columns, times)
        return times

    def _durations(self, column: Column, values: list[Any]) -> dict[str, Fraction]:
        found = {}
        in_minutes = _minutes_in_unit(column) == 1 and self.grid.separator is not None
        for cell in {value for value in values if isinstance(value, str)}:
            if not _PLAIN_NUMBER.fullmatch(cell):
                try:
                    minutes = minutes_in(cell, Fraction(1 if in_minutes else 60))
                except ValueError as error:
                    self.problems.add(self._first(column, cell), error)
                    minutes = Fraction(1)
                if minutes is not None:
                    found[cell] = minutes
        if clock := min(filter(is_short_clock, found), default=None):
            meaning = "minutes and seconds, by the unit" if in_minutes else "hours and minutes"
            other = "" if in_minutes else " If it is minutes and seconds, write 0: before it."
            self.reading.warn(
                f"In {self.table.label(column)}, {quoted(clock)} was read as {meaning}.{other}"
            )
        return found

    def _in_minutes(
        self,
        columns: Sequence[Column],
        times: list[list[Any]],
        durations: list[dict[str, Fraction]],
    ) -> None:
        self.reading.warn(
            f"The times in {listed(map(self.table.label, columns), 4)} were converted to minutes."
        )
        bare = None
        for column, values, minutes in zip(columns, times, durations, strict=True):
            if unit := _minutes_in_unit(column):
                column.reread = (
                    f"the heading {quoted(column.heading)}",
                    "a machine with a unit of time",
                )
            for index, value in enumerate(values):
                if value in minutes:
                    values[index] = minutes[value]
                elif value is not None and unit is None and value != 0:
                    bare = bare or f"{self.place(index, column)}: {quoted(value)}"
                elif value is not None and unit:
                    values[index] = unit * self.problems.attempt(
                        self.place(index, column), to_signed_number, value, 1
                    )
        if bare:
            self.reading.warn(f"{bare} has no unit, though other times do; it was read as minutes.")

    def _doubt_absences(self, columns: Sequence[Column], times: Sequence[list[Any]]) -> None:
        for column, values in zip(columns, times, strict=True):
            cells = set(self.table.kept(column.cells)) if None in values else set()
            if missing := sorted(cell for cell in cells if cell.lower() in MISSING):
                self.reading.warn(
                    f'{self._quoted(column, missing[0])} was read as "cannot run there".'
                )
                break
        for column, values in zip(columns, times, strict=True):
            if 0 in values:
                row = values.index(0)
                if any(other[row] for other in times):
                    place = self.place(row, column)
                    self.reading.warn(
                        f'{place}: 0 was read as a time. For "cannot run there", leave the cell blank.'
                    )
                break

    def cliques(self, column: Column) -> Sequence[str]:
        cells = self.texts(column)
        if column.literal:
            return cells
        counts, label = Counter(cells), self.table.label(column)
        counts.pop("", None)
        for name in [name for name in counts if name.casefold() in _SAYS_NO_CLIQUE][:3]:
            self.reading.warn(
                f"{self._quoted(column, name)} was read as a clique's name. For none, leave it "
                "blank."
            )
        dashes = [] if DASHES.isdisjoint(counts) else [cell for cell in cells if _means_none(cell)]
        if dashes:
            self.reading.notes.append(f"In {label}, {quoted(dashes[0])} means no clique.")
            column.reread = self._quoted(column, dashes[0]), "no clique"
            cells = ["" if _means_none(cell) else cell for cell in cells]
        if (
            len(counts) > 1
            and max(counts.values()) == 1
            and len(cells) >= 2 * len(counts)
            and cells[0] in counts
        ):
            self.reading.warn(
                f"In {label} each clique is named once, and the jobs under it were read as having "
                "none. If they belong to it, name it in each row."
            )
        single = self._single_cliques(column, list(filter(_MAY_BE_SEVERAL.search, counts)), counts)
        return [single.get(cell, cell) for cell in cells] if single else cells

    def _single_cliques(
        self, column: Column, compound: list[str], counts: Counter[str]
    ) -> dict[str, str]:
        """What the cells written as lists, such as `['A']`, stand for. A job in two cliques is a problem."""
        parts_of = {
            name: [item for item, _ in items_of(name)]
            for name in filter(_LIST_SIGN.search, compound)
        }
        single = {
            name: "".join(parts)
            for name, parts in parts_of.items()
            if len(parts) < 2 and name[0] + name[-1] in ("[]", "{}", "()")
        }
        lists = {name: parts for name, parts in parts_of.items() if len(parts) > 1}
        for name in compound:
            words = name.replace("/", " ").replace("+", " ").split()
            if len(words) > 1 and words[0] in counts and all(word in counts for word in words):
                lists[name] = words
        known = counts.keys() | set(single.values())
        is_plural = "".join(words_of(column.heading)) in _PLURALS
        reread = list(single)
        for name, parts in sorted(lists.items())[:5]:
            if (
                is_plural
                or name[0] in "[{"
                or not known.isdisjoint(parts)
                or all(len(part) <= 2 for part in parts)
            ):
                reread.append(name)
                self.problems.add(
                    self._first(column, name),
                    f"{quoted(name)} puts a job in the cliques {listed(map(quoted, parts))}, but "
                    "cliques are disjoint: a job is in one at most. If it is one clique's name, "
                    "write it without separators",
                )
            else:
                self.reading.warn(
                    f"{self._quoted(column, name)} was read as one clique, not as a list."
                )
        if reread:
            column.reread = self._quoted(column, reread[0]), "a list of cliques"
        return single

    def machine_lists(self, column: Column, known: Sequence[str]) -> list[list[str] | None]:
        cells, names = self.texts(column), set(known)
        separate = None if self.options.spaces is None else self.options.spaces == "separate"
        if not known and separate is None:
            try:
                separate, doubt = do_spaces_separate(cells, self.options.machines)
            except ValueError as error:
                self.problems.add(self.table.label(column), error)
            else:
                if doubt:
                    self.reading.warn(f"A cell of {self.table.label(column)} {doubt}.")
        lists = {cell: machine_list(cell, names, separate) for cell in set(cells)}
        if everywhere := sorted(
            cell for cell, machines in lists.items() if cell and machines is None
        ):
            self.reading.notes.append(
                f"In {self.table.label(column)}, {quoted(everywhere[0])} means every machine."
            )
        doubtful = (cell for cell in lists if cell.casefold() in MISSING or _RANGE.fullmatch(cell))
        if not known and (cell := min(doubtful, default=None)):
            self.reading.warn(f"{self._quoted(column, cell)} was read as a machine's name.")
        return [lists[cell] for cell in cells]

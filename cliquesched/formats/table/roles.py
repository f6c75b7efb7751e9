"""Give each column of a table its role, from its heading and its values."""

from collections.abc import Sequence

from cliquesched.formats.grids.grid import Faulty, Grid
from cliquesched.formats.table.aggregates import ANY_AGGREGATE, SUM, SUM_AND_MEAN, RoughNumbers, aggregate_shown
from cliquesched.formats.table.layout import corner_sides
from cliquesched.formats.table.numbers import CANNOT_RUN, MISSING
from cliquesched.formats.table.options import ROLES, ReadOptions
from cliquesched.formats.table.reading import Column, Reading, Table
from cliquesched.formats.table.saved_form import leading_roles, may_be_typed
from cliquesched.formats.table.vocabulary import (
    AGGREGATES,
    MACHINE_PREFIX,
    MAIN_MEANINGS,
    common_stem,
    meaning_of,
    misspelt_role,
    names_a_machine,
    stem_of,
)
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import listed, quoted

ROWS_LOOKED_AT = 300
_NOT_OF_THE_PROBLEM = ("attribute", "detail", "start", "end", "speed", "operation")
_NO_TIME = CANNOT_RUN | MISSING
_INDEX_LETTERS = ("j", "i", "n")


def named_column(table: Table, name: str | int) -> Column:
    """By heading, or else by number."""
    text = str(name).strip()
    tests = [lambda column: str(column.number) == text]
    if isinstance(name, str):
        tests[:0] = [lambda column: column.heading == text, lambda column: column.heading.casefold() == text.casefold()]
    for test in tests:
        if found := list(filter(test, table.columns)):
            return found[0]
    headings = listed((quoted(column.heading or column.number) for column in table.columns), 12)
    raise InstanceError(f"The table has no {table.column_word} {quoted(name)}; it has {headings}.")


class RoleReader:
    """Each step settles some columns, and leaves the rest to the next."""

    def __init__(self, table: Table, grid: Grid, options: ReadOptions, reading: Reading, rough: RoughNumbers) -> None:
        self.table, self.grid, self.options, self.reading, self.rough = table, grid, options, reading, rough
        self.has_headings = any(column.heading for column in table.columns)
        self._rows = [
            index for index, number in enumerate(table.row_numbers[:ROWS_LOOKED_AT]) if number not in table.left_out
        ]

    def read(self) -> None:
        for name, role in self.options.roles.items():
            self._set(named_column(self.table, name), role, "as you set it")
        if self.grid.in_saved_form and not self._needs_the_vocabulary():
            self._as_saved()
        else:
            self._by_heading()
            self._job_names()
            self._beside_p()
            self._sums()
            self._machines()
        self._check_the_whole()

    def _open(self) -> list[Column]:
        return self.table.with_role(None)

    def _sample(self, column: Column) -> list[str]:
        return [column.cells[index] for index in self._rows]

    def _set(self, column: Column, role: str, evidence: str) -> None:
        column.role, column.evidence = role, evidence

    def _option(self, column: Column, role: str) -> str:
        return f"--role {quoted(f'{column.heading or column.number}={role}', 220)}"

    def _if_no_machine(self, column: Column) -> str:
        return f"If it is none, give {self._option(column, 'ignore')}."

    def _leave_out(self, column: Column, why: str, other_role: str | None = None) -> None:
        self._set(column, "ignore", why)
        advice = f" For the {ROLES[other_role]}, give {self._option(column, other_role)}." if other_role else ""
        self.reading.warn(f"The {self.table.label(column)} is not part of an instance and was left out: {why}.{advice}")

    def _ask(self, column: Column, question: str) -> None:
        self._set(column, "unclear", question)
        self.reading.problems.append(f"{self.table.label(column)}: {question}.")

    def _is_text(self, column: Column) -> bool:
        """Whether it has words and nothing that could be a time."""
        if self._rows and column.cells[self._rows[0]].isdigit():
            return False
        cells = [cell for cell in self._sample(column) if cell.lower() not in _NO_TIME]
        has_fault = any(isinstance(cell, Faulty) for cell in cells)
        return bool(cells) and not has_fault and all(self.rough(cell) is None and cell[0] != "-" for cell in cells)

    def _is_distinct(self, column: Column) -> bool:
        cells = self.table.kept(column.cells)
        return all(cells) and len(set(cells)) == len(cells)

    def _is_numbering(self, column: Column) -> bool:
        return all(cell.rstrip(".").isdecimal() for cell in self._sample(column)) and self._is_distinct(column)

    def _counts_up(self, column: Column) -> bool:
        cells = [cell.rstrip(".") for cell in self._sample(column)]
        if len(cells) < 2 or not all(cell.isdecimal() and len(cell) < 19 for cell in cells):
            return False
        return all(int(cell) == number for number, cell in enumerate(cells, start=int(cells[0])))

    def _needs_the_vocabulary(self) -> bool:
        """A saved table never needs a number of machines, so with one, `job,clique,durée` is somebody's own."""
        rest = self.table.columns[len(leading_roles([column.heading for column in self.table.columns])) :]
        return (
            bool(self.options.machines)
            and all(meaning_of(column.heading) for column in rest)
            and any(meaning_of(column.heading) == "p" for column in rest)
        )

    def _as_saved(self) -> None:
        columns, why = self.table.columns, "as cliquesched saves a table"
        for column, role in zip(columns, leading_roles([column.heading for column in columns]), strict=False):
            if column.role is None:
                self._set(column, role, why)
        unknown = [column.heading for column in self._open() if meaning_of(column.heading) != "attribute"]
        # After m1, m2, … a column "deadline" is far likelier somebody's own than a saved machine of that name.
        leading = [column.heading.lower() for column in self._open()[: len(unknown)]]
        numbered = len(unknown) > 1 and leading == [f"m{number + 1}" for number in range(len(unknown))]
        columns, typed = self._open(), may_be_typed(self.grid)
        for column in self._open():
            meaning = meaning_of(column.heading)
            if column.heading == "p":
                self._set(column, "p", why)
            elif typed and meaning == "attribute" and numbered:
                self._leave_out(column, "its heading names no machine, as the others do", "machine")
            elif typed and meaning == "total" and self._is_surely_a_sum(column, columns):
                self._leave_out(column, "it is the sum of the other times", "machine")
            else:
                self._set(column, "machine", why)
        machines = self.table.with_role("machine")
        family = common_stem(column.heading for column in machines)
        for column in machines:
            if column.evidence == why and (seems := self._doubt_of_saved(column, machines, family)):
                meaning = meaning_of(column.heading)
                option = self._option(column, str(meaning) if meaning in ("p", "weight") else "ignore")
                self.reading.warn(
                    f"The {self.table.label(column)} {seems}, but was read as a machine, because the file is as "
                    f"cliquesched saves it. To change that, give {option}."
                )

    def _is_surely_a_sum(self, column: Column, among: Sequence[Column]) -> bool:
        return (
            sum(bool(self.rough(cell)) for cell in self._sample(column)) > 2
            and self._aggregate_in(column, among) == "sum"
        )

    def _doubt_of_saved(self, column: Column, machines: Sequence[Column], family: str | None) -> str | None:
        meaning = meaning_of(column.heading)
        stands_out = family is not None and stem_of(column.heading) != family and not names_a_machine(column.heading)
        if (meaning in AGGREGATES or stands_out) and (shown := self._aggregate_in(column, machines)):
            return f"is the {shown} of the others"
        if meaning in ("p", "weight", "attribute") or (stands_out and meaning not in (None, "resource")):
            return "has a heading that names no machine"
        return "counts the rows" if stands_out and len(self._rows) > 2 and self._counts_up(column) else None

    def _by_heading(self) -> None:
        first = self.table.columns[0]
        if first.role is None and self._heads_the_jobs(first):
            self._set(first, "job", "it labels the times")
        for column in self._open():
            meaning = meaning_of(column.heading)
            if meaning in MAIN_MEANINGS:
                self._take_main_role(column, str(meaning))
            elif meaning == "note":
                self._leave_out(column, "it holds notes")
            elif meaning in _NOT_OF_THE_PROBLEM:
                other_role = "weight" if "prior" in column.heading.lower() else None
                self._leave_out(column, "its heading names neither a time nor a machine", other_role)

    def _heads_the_jobs(self, first: Column) -> bool:
        if self.reading.layout == "machines-as-rows" and not names_a_machine(first.heading):
            return self.has_headings or self._is_text(first)
        return any(corner_sides(first.heading))

    def _take_main_role(self, column: Column, role: str) -> None:
        earlier = self.table.only(role)
        if earlier is None:
            self._set(column, role, "by its heading")
        elif earlier.evidence == "as you set it":
            self._leave_out(column, f"the {self.table.label(earlier)} gives the {ROLES[role]}")
        elif role == "job" and self._is_numbering(earlier) and self._is_distinct(column):
            self._set(earlier, "ignore", "it numbers the jobs, which have names too")
            self._set(column, "job", "by its heading")
        elif role == "job" and self._is_distinct(earlier) and (self._is_text(column) or self._is_numbering(column)):
            self._leave_out(column, f"the {self.table.label(earlier)} names the jobs already", "job")
        else:
            self._set(column, "unclear", f"it could be the {ROLES[role]} too")
            both = f"{self.table.label(earlier)} and {self.table.label(column)}"
            self.reading.problems.append(f"{both} could both be the {ROLES[role]}; rename one, or set its role.")

    def _family(self) -> str | None:
        """The stem that the machines' headings share, as in M1, M2."""
        return common_stem(column.heading for column in self._open() if not self._is_index_letter(column))

    def _is_index_letter(self, column: Column) -> bool:
        """A `j` that leads the table, unless it is the first of machines named by letters."""
        if column is not self.table.columns[0] or column.heading.lower() not in _INDEX_LETTERS:
            return False
        return not any(len(other.heading) == 1 and other.heading.isalpha() for other in self._open()[1:3])

    def _job_names(self) -> None:
        family, has_p = self._family(), bool(self.table.only("p"))
        for place, column in enumerate(self._open()):
            if column.heading.startswith(MACHINE_PREFIX) or names_a_machine(column.heading):
                continue
            before = self.table.columns[: self.table.columns.index(column)] if place < 3 else None
            leads = before is not None and all(other.role == "ignore" for other in before)
            meaning = meaning_of(column.heading)
            if meaning == "index" or self._is_index_letter(column) or (self.has_headings and not column.heading):
                self._index_column(column, leads or meaning == "index")
            elif meaning not in AGGREGATES and (family is None or stem_of(column.heading) != family):
                self._unknown_names(column, leads, stands_out=family is not None or has_p)

    def _index_column(self, column: Column, leads: bool) -> None:
        if (
            leads
            and self.table.only("job") is None
            and (self._is_distinct(column) or not self._is_index_letter(column))
        ):
            self._set(column, "job", "it leads the table, and its heading is blank or means a number")
        elif leads and self._is_numbering(column):
            self._set(column, "ignore", "it numbers the rows")
        elif leads and not self._is_index_letter(column):
            self._leave_out(column, "it labels the rows, and the jobs have names already", "clique")
        elif not column.heading:
            number, cell = next(pair for pair in zip(self.table.row_numbers, column.cells, strict=True) if pair[1])
            self._set(column, "unclear", "it has no heading")
            self.reading.problems.append(
                f"{self.table.row_word} {number}, {self.table.label(column)}: {quoted(cell)} stands under no heading. "
                "Is there a stray separator or decimal comma?"
            )

    def _unknown_names(self, column: Column, leads: bool, stands_out: bool) -> None:
        """A heading that we do not know may still stand over the jobs' names or numbers."""
        unnamed, label = leads and self.table.only("job") is None, self.table.label(column)
        if unnamed and self._is_text(column) and self._is_distinct(column):
            self._set(column, "job", "it leads the table, with a different name in each row")
        elif not self.has_headings:
            return
        elif unnamed and stands_out and (self._counts_up(column) or self._rises_like_numbers(column)):
            self._set(column, "job", "it leads the table, and numbers the rows")
            self.reading.warn(f"The {label} was read as the jobs' numbers. If it is not, set its role with --role.")
        elif self._counts_up(column) and len(self._rows) > 2 and self._sample(column)[0] in ("0", "1"):
            if stands_out:
                self._leave_out(column, "it counts the rows", "machine")
            elif unnamed and len(self._open()) > 1:
                choices = f"{self._option(column, 'job')} or {self._option(column, 'machine')}"
                self._ask(column, f"it counts the rows, so it may be the jobs' numbers, or a machine; give {choices}")
            elif len(self._open()) > 1:
                self.reading.warn(
                    f"The {label} counts the rows, but was read as a machine. {self._if_no_machine(column)}"
                )

    def _rises_like_numbers(self, column: Column) -> bool:
        """Such as order numbers: whole, rising, and all of one length of three digits or more."""
        cells = self._sample(column)
        lengths = set(map(len, cells))
        return (
            len(cells) > 1
            and len(lengths) == 1
            and min(lengths) > 2
            and cells == sorted(cells)
            and self._is_numbering(column)
        )

    def _beside_p(self) -> None:
        """With one time a job, no other column can be a machine."""
        for column in self._open():
            role = misspelt_role(column.heading)
            if role and not self.table.only(role):
                escape = quoted(MACHINE_PREFIX + column.heading)
                self._ask(column, f"did you mean {quoted(role)}? For a machine of this name, write {escape}")
        self._sole_time_column()
        if (times := self.table.only("p")) is None:
            return
        for column in self._open():
            if meaning_of(column.heading) == "resource" and self._repeats_jobs() and not self.table.only("machines"):
                self._set(column, "machines", "its heading means a machine, and jobs repeat")
            elif names_a_machine(column.heading):
                self._ask(
                    column,
                    f"this looks like a machine's times, but {self.table.label(times)} gives the times too; keep one",
                )
            else:
                self._leave_out_unknown(column)

    def _repeats_jobs(self) -> bool:
        names = self.table.only("job")
        return names is not None and not self._is_distinct(names)

    def _sole_time_column(self) -> None:
        numeric = [column for column in self._open() if not self._is_text(column)]
        if len(numeric) != 1 or self.table.only("p") or self.table.only("machine"):
            return
        column, several_machines = numeric[0], (self.options.machines or self.grid.machine_count or 1) > 1
        is_named = self.has_headings and names_a_machine(column.heading)
        in_long_table = self._repeats_jobs() and any(
            meaning_of(other.heading) in ("machines", "resource") for other in self.table.columns
        )
        means_time = (
            column.heading in ("t", "tj", "t_j")
            or column.unit
            or column.heading.lower() in ("hours", "minutes", "seconds")
        )
        if not is_named and (several_machines or in_long_table or means_time or meaning_of(column.heading) == "total"):
            self._set(column, "p", "no other column can be the times")
            self.reading.warn(f"The {self.table.label(column)} was read as the processing times, as no other can be.")

    def _leave_out_unknown(self, column: Column) -> None:
        if self._is_text(column) and not self._is_distinct(column) and not self.table.only("clique"):
            self._leave_out(column, "its heading is unknown, though its names repeat", "clique")
        elif self._is_text(column):
            self._leave_out(column, "its heading is unknown, and it holds text")
        else:
            self._leave_out(column, "its heading is unknown", None if self.table.only("weight") else "weight")

    def _aggregate_in(self, column: Column, among: Sequence[Column]) -> str | None:
        named = meaning_of(column.heading) in AGGREGATES
        others = [other for other in among if other is not column and meaning_of(other.heading) not in AGGREGATES]
        rows = self._rows[: max(3, 20_000 // len(among))]
        if len(others) < 2 or (not named and len(rows) < 3):
            return None
        groups = [[value for other in others if (value := self.rough(other.cells[row])) is not None] for row in rows]
        if not named and all(len(set(group)) < 2 for group in groups):  # Identical machines are their own mean.
            return aggregate_shown([self.rough(column.cells[row]) for row in rows], groups, SUM, rounded=False)
        written = [self.rough(column.cells[row]) for row in rows]
        return aggregate_shown(written, groups, ANY_AGGREGATE if named else SUM_AND_MEAN, rounded=named)

    def _sums(self) -> None:
        times = [column for column in self._open() if not self._is_text(column)] + self.table.with_role("machine")
        family = self._family()
        by_formula = self.grid.summing_rows if self.table.turned else self.grid.summing_columns
        for column in [column for column in times if column.role is None and self.has_headings]:
            named = meaning_of(column.heading) in AGGREGATES
            unlike = not names_a_machine(column.heading) and (family is None or stem_of(column.heading) != family)
            if not named and not (unlike and any(column is end for end in (times[0], times[-1]))):
                continue
            if column.number in by_formula or (
                named and any(isinstance(cell, Faulty) for cell in self._sample(column))
            ):
                self._leave_out(column, "its formula sums up the other times", "machine")
            elif shown := self._aggregate_in(column, times):
                self._leave_out(column, f"it is the {shown} of the other times", "machine")
            elif named:
                self._set(column, "machine", "its numbers do not sum up the others")
                self.reading.warn(
                    f"The {self.table.label(column)} was read as a machine, because its numbers do not sum up the "
                    f"others. {self._if_no_machine(column)}"
                )

    def _machines(self) -> None:
        family, columns = self._family(), self._open()
        for column in columns:
            is_like_others = names_a_machine(column.heading) or (
                family is not None and stem_of(column.heading) == family
            )
            if self._is_text(column) and not is_like_others and (len(columns) > 1 or self.table.only("machine")):
                self._leave_out_unknown(column)
                continue
            self._set(column, "machine", "it holds times")
            if family is not None and not is_like_others:
                self.reading.warn(
                    f"The {self.table.label(column)} is not named like the other machines, but was read as one. "
                    f"{self._if_no_machine(column)}"
                )

    def _check_the_whole(self) -> None:
        table, problems = self.table, self.reading.problems
        machines, weight = table.with_role("machine"), table.only("weight")
        for role in MAIN_MEANINGS:
            if len(same := table.with_role(role)) > 1:
                problems.append(f"{listed(map(table.label, same))} are all set to be the {ROLES[role]}; keep one.")
        if machines and table.only("p"):
            problems.append("The times are given both by one column and by a column a machine; keep one way.")
        meanings = {meaning_of(column.heading) for column in table.columns if column.evidence != "as you set it"}
        if not machines and not table.only("p") and not problems:
            seems = "This seems to be a schedule, with start and end times. " if {"start", "end"} & meanings else ""
            problems.append(
                f'{seems}In this table no column gives the times. Add a column "p", or one column a machine.'
            )
        if "operation" in meanings and table.only("machines") and self._repeats_jobs():
            problems.append(
                "This seems to be a job shop, with several operations a job. Here a job runs on one machine."
            )
        one_letter = any(len(column.heading) == 1 and column.heading.isalpha() for column in machines)
        if weight and len(weight.heading) == 1 and weight.evidence == "by its heading" and one_letter:
            self._ask(
                weight, f'is this the weight or a machine? Write "weight" or {quoted(MACHINE_PREFIX + weight.heading)}'
            )
        if len(machines) == 1 and machines[0].evidence != "as you set it" and not self.grid.in_saved_form:
            self.reading.warn(f'The {table.label(machines[0])} was read as the only machine; for times, name it "p".')
        for column in [*machines, *table.with_role("weight")]:
            if self._rows and not any(column.cells):
                self.reading.warn(f"The {table.label(column)} is empty.")
        hidden = self.grid.hidden_rows if table.turned else self.grid.hidden_columns
        for column in table.columns:
            if column.number in hidden and column.role != "ignore":
                self.reading.warn(f"The {table.label(column)} is hidden in the workbook, and was counted.")

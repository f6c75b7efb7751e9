"""Find the column that names or numbers the jobs, if no heading says which one it is.

The danger is that a column of job numbers passes for the processing times on a machine. The main
evidence is that such a column *leads* the table: only ignored columns stand before it.
"""

from cliquesched.formats.table.column_facts import ColumnFacts, format_role_option
from cliquesched.formats.table.reading import Column, Table
from cliquesched.formats.table.vocabulary import AGGREGATES, meaning_of, names_a_machine, stem_of
from cliquesched.model.wording import quoted

# Only this many of the first unassigned columns can count as leading the table.
_MAX_LEADING_COLUMNS = 3
# Shorter numbers that rise are too often processing times in sorted order.
_MIN_SERIAL_NUMBER_DIGITS = 3


def find_job_names(facts: ColumnFacts) -> None:
    """Assign roles to the unassigned columns that name or number the rows."""
    machine_stem = facts.machine_stem()
    has_other_times = machine_stem is not None or facts.table.only("p") is not None
    for index, column in enumerate(facts.unassigned()):
        if names_a_machine(column.heading):
            continue
        leads = index < _MAX_LEADING_COLUMNS and _follows_only_ignored(facts.table, column)
        meaning = meaning_of(column.heading)
        lacks_heading = facts.has_headings and not column.heading
        is_in_series = machine_stem is not None and stem_of(column.heading) == machine_stem
        if meaning == "index":
            _assign_index_column(facts, column, leads=True)
        elif lacks_heading or facts.is_index_letter(column):
            _assign_index_column(facts, column, leads)
        elif meaning not in AGGREGATES and not is_in_series:
            _assign_unknown_column(facts, column, leads, has_other_times)


def _follows_only_ignored(table: Table, column: Column) -> bool:
    earlier_columns = table.columns[: table.columns.index(column)]
    return all(earlier.role == "ignore" for earlier in earlier_columns)


def _assign_index_column(facts: ColumnFacts, column: Column, leads: bool) -> None:
    """Decide on a column whose heading is blank, or is like `No.` or `j`."""
    if not leads:
        if not column.heading:
            _report_cell_without_heading(facts, column)
        return
    is_letter = facts.is_index_letter(column)
    if facts.table.only("job") is None and (not is_letter or facts.is_distinct(column)):
        column.assign("job", "it leads the table, and its heading is blank or means a number")
    elif facts.is_numbering(column):
        column.assign("ignore", "it numbers the rows")
    elif not is_letter:
        facts.leave_out(column, "it labels the rows, and the jobs have names already", "clique")


def _report_cell_without_heading(facts: ColumnFacts, column: Column) -> None:
    table = facts.table
    index = next(index for index, cell in enumerate(column.cells) if cell)
    location = table.place(table.row_numbers[index], column)
    column.assign("unclear", "it has no heading")
    facts.reading.problems.append(
        f"{location}: {quoted(column.cells[index])} stands under no heading. "
        "Is there a stray separator or decimal comma?"
    )


def _assign_unknown_column(
    facts: ColumnFacts, column: Column, leads: bool, has_other_times: bool
) -> None:
    """Decide on a column with an unknown heading if it holds the jobs' names or numbers.

    `has_other_times` says that the table has a column `p` or a series of machines, so that this
    column is unlikely to be a machine.
    """
    may_name_jobs = leads and facts.table.only("job") is None
    if may_name_jobs and facts.is_text(column) and facts.is_distinct(column):
        column.assign("job", "it leads the table, with a different name in each row")
        return
    if not facts.has_headings:
        return
    numbers_rows = leads and (facts.counts_up(column) or _has_serial_numbers(facts, column))
    if numbers_rows and may_name_jobs and has_other_times:
        column.assign("job", "it leads the table, and numbers the rows")
        facts.reading.warn(
            f"The {facts.table.label(column)} was read as the jobs' numbers. "
            "If it is not, set its role with --role."
        )
    elif numbers_rows and not may_name_jobs:
        facts.leave_out(column, "it stands before the jobs' names, and numbers the rows")
    elif _counts_the_rows(facts, column):
        _assign_counter_column(facts, column, may_name_jobs, has_other_times)


def _assign_counter_column(
    facts: ColumnFacts, column: Column, may_name_jobs: bool, has_other_times: bool
) -> None:
    """Decide on a column that holds 1, 2, 3 and so on, which processing times may do as well."""
    if has_other_times:
        other_role = None if facts.table.only("p") else "machine"
        facts.leave_out(column, "it counts the rows", other_role)
        return
    if len(facts.unassigned()) <= 1:
        return  # No other column is left to hold the processing times.
    if may_name_jobs:
        as_job = format_role_option(column, "job")
        as_machine = format_role_option(column, "machine")
        facts.ask(
            column,
            "it counts the rows, so it may be the jobs' numbers, or a machine; "
            f"give {as_job} or {as_machine}",
        )
    else:
        facts.warn_of_doubtful_machine(column, "counts the rows, but was read as a machine")


def _counts_the_rows(facts: ColumnFacts, column: Column) -> bool:
    """Return whether the column counts up from 0 or 1, over at least three rows."""
    cells = facts.sample(column)
    return len(cells) > 2 and cells[0] in ("0", "1") and facts.counts_up(column)


def _has_serial_numbers(facts: ColumnFacts, column: Column) -> bool:
    """Return whether the column holds rising integers of equal width, such as order numbers."""
    cells = facts.sample(column)
    widths = set(map(len, cells))
    if len(cells) < 2 or len(widths) > 1 or len(cells[0]) < _MIN_SERIAL_NUMBER_DIGITS:
        return False
    return cells == sorted(cells) and facts.is_numbering(column)

"""Sort the columns that no heading explains into processing times, their sums, and other data.

A table gives its processing times either in one column (the role "p") or in one column for each
machine (the role "machine"). A machine may have any name, so a numeric column is a machine unless
something speaks against it. This is the last step of `roles`, and leaves no column unassigned.
"""

from collections.abc import Sequence

from cliquesched.formats.grids.grid import ErrorCell
from cliquesched.formats.table.aggregates import (
    ANY_AGGREGATE,
    SUM,
    SUM_AND_MEAN,
    find_sum_index,
    identify_aggregate,
)
from cliquesched.formats.table.column_facts import ColumnFacts
from cliquesched.formats.table.reading import Column
from cliquesched.formats.table.vocabulary import (
    AGGREGATES,
    MACHINE_MEANINGS,
    common_stem,
    meaning_of,
    names_a_machine,
    stem_of,
    words_of,
)
from cliquesched.model.wording import listed, quoted

# This is the evidence for a column that is a machine only because nothing speaks against it.
_BY_DEFAULT = "it holds times"
_TIME_HEADINGS = ("t", "tj", "t_j", "hours", "minutes", "seconds")
# This bounds the work of checking whether a column adds up the others.
MAX_CELLS_COMPARED = 20_000
# In fewer rows, a column with an unknown heading is too often a sum by chance.
MIN_ROWS_FOR_UNNAMED_SUM = 3


def find_times(facts: ColumnFacts) -> None:
    """Give a role to every column that has none yet."""
    _find_sole_time_column(facts)
    _assign_columns_beside_p(facts)
    _leave_out_aggregates(facts)
    _assign_machines(facts)
    _report_guessed_machines(facts)
    _warn_of_sum_among_machines(facts)


def _find_sole_time_column(facts: ColumnFacts) -> None:
    """Take the only numeric column for the processing times, unless it may be one machine."""
    table = facts.table
    numeric_columns = [column for column in facts.unassigned() if not facts.is_text(column)]
    if len(numeric_columns) != 1 or table.only("p") or table.only("machine"):
        return
    column = numeric_columns[0]
    if names_a_machine(column.heading):
        return
    machine_count = facts.options.machines or facts.grid.machine_count or 1
    is_long_table = facts.repeats_jobs() and any(
        meaning_of(other.heading) in MACHINE_MEANINGS for other in table.columns
    )
    heading_means_time = (
        column.unit
        or column.heading.lower() in _TIME_HEADINGS
        or meaning_of(column.heading) == "total"
    )
    if machine_count > 1 or is_long_table or heading_means_time:
        column.assign("p", "no other column can be the times")
        facts.reading.warn(
            f"The {table.label(column)} was read as the processing times, as no other can be."
        )


def _assign_columns_beside_p(facts: ColumnFacts) -> None:
    """Assign the other columns if one gives each job's time, since none can then be a machine."""
    table = facts.table
    times = table.only("p")
    if times is None:
        return
    for column in facts.unassigned():
        means_machine = meaning_of(column.heading) == "resource"
        if means_machine and facts.repeats_jobs() and not table.only("machines"):
            column.assign("machines", "its heading means a machine, and jobs repeat")
        elif names_a_machine(column.heading):
            label = table.label(times)
            facts.ask(
                column, f"this looks like a machine's times, but {label} gives them; keep one"
            )
        else:
            _leave_out_unknown(facts, column)


def _leave_out_unknown(facts: ColumnFacts, column: Column) -> None:
    """Leave out a column, and suggest the role of cliques or weights if its contents fit."""
    is_text = facts.is_text(column)
    if is_text and not facts.is_distinct(column) and not facts.table.only("clique"):
        facts.leave_out(column, "its heading is unknown, though its names repeat", "clique")
    elif is_text or not any(column.cells):
        facts.leave_out(column, "its heading is unknown, and it holds no numbers")
    else:
        other_role = None if facts.table.only("weight") else "weight"
        facts.leave_out(column, "its heading is unknown", other_role)


def _is_named_as_aggregate(facts: ColumnFacts, column: Column) -> bool:
    if meaning_of(column.heading) in AGGREGATES:
        return True
    return column is facts.table.columns[-1] and facts.table.has_margins


def _is_named_like_machines(column: Column, machine_stem: str | None) -> bool:
    if names_a_machine(column.heading):
        return True
    return machine_stem is not None and stem_of(column.heading) == machine_stem


def _identify_column_aggregate(
    facts: ColumnFacts, column: Column, time_columns: Sequence[Column]
) -> str | None:
    """Return the name of the aggregate of the other columns that this one shows in every row."""
    is_named = _is_named_as_aggregate(facts, column)
    others = [
        other
        for other in time_columns
        if other is not column and meaning_of(other.heading) not in AGGREGATES
    ]
    row_count = max(MIN_ROWS_FOR_UNNAMED_SUM, MAX_CELLS_COMPARED // len(time_columns))
    indices = facts.sample_indices[:row_count]
    if len(others) < 2 or (not is_named and len(indices) < MIN_ROWS_FOR_UNNAMED_SUM):
        return None
    groups = []
    for index in indices:
        values = [facts.to_float(other.cells[index]) for other in others]
        groups.append([value for value in values if value is not None])
    if is_named:
        candidates = ANY_AGGREGATE
    elif all(len(set(group)) < 2 for group in groups):
        # Equal times are their own mean, so a mean says nothing about identical machines.
        candidates = SUM
    else:
        candidates = SUM_AND_MEAN
    written = [facts.to_float(column.cells[index]) for index in indices]
    return identify_aggregate(written, groups, candidates, rounded=is_named)


def _leave_out_aggregates(facts: ColumnFacts) -> None:
    """Leave out the aggregates among the columns that are named as such, or stand first or last."""
    if not facts.has_headings:
        return
    numeric_columns = [column for column in facts.unassigned() if not facts.is_text(column)]
    time_columns = numeric_columns + facts.table.with_role("machine")
    machine_stem = facts.machine_stem()
    formula_columns = (
        facts.grid.summing_rows if facts.table.is_transposed else facts.grid.summing_columns
    )
    for column in numeric_columns:
        is_named = _is_named_as_aggregate(facts, column)
        is_at_edge = column is time_columns[0] or column is time_columns[-1]
        stands_out = is_at_edge and not _is_named_like_machines(column, machine_stem)
        if not is_named and not stands_out:
            continue
        # A formula that was never calculated leaves a cell without a value.
        lacks_values = any(isinstance(cell, ErrorCell) for cell in facts.sample(column))
        if column.number in formula_columns or (is_named and lacks_values):
            facts.leave_out(column, "its formula sums up the other times", "machine")
        elif aggregate := _identify_column_aggregate(facts, column, time_columns):
            facts.leave_out(column, f"it is the {aggregate} of the other times", "machine")
        elif is_named:
            column.assign("machine", "its numbers do not sum up the others")
            facts.warn_of_doubtful_machine(
                column, "was read as a machine, because its numbers do not sum up the others"
            )


def _assign_machines(facts: ColumnFacts) -> None:
    """Take the remaining columns for machines, except those that hold only text."""
    machine_stem = facts.machine_stem()
    columns = facts.unassigned()
    # "East Kiln 1" and "West Kiln 3" have different stems, but both are kilns.
    nouns = {tuple(words_of(column.heading)[-2:-1]) for column in columns}
    are_of_one_kind = len(nouns) == 1 and () not in nouns
    for column in columns:
        is_like_others = _is_named_like_machines(column, machine_stem)
        is_last_candidate = len(columns) == 1 and not facts.table.only("machine")
        if facts.is_text(column) and not is_like_others and not is_last_candidate:
            _leave_out_unknown(facts, column)
            continue
        column.assign("machine", _BY_DEFAULT)
        if machine_stem is not None and not is_like_others and not are_of_one_kind:
            facts.warn_of_doubtful_machine(
                column, "is not named like the other machines, but was read as one"
            )


def _report_guessed_machines(facts: ColumnFacts) -> None:
    """Say which columns are machines only by default, with a warning unless that is likely."""
    table = facts.table
    machines = table.with_role("machine")
    guessed = [
        column
        for column in machines
        if column.evidence == _BY_DEFAULT and not names_a_machine(column.heading)
    ]
    if not guessed:
        return
    noun = table.column_word if len(guessed) == 1 else f"{table.column_word}s"
    names = listed(quoted(column.heading or column.number) for column in guessed)
    if len(machines) == 1:
        facts.reading.warn(
            f'The {noun} {names} was read as the only machine; for times, name it "p".'
        )
        return
    sentence = f"Taken for machines, as no heading says otherwise: the {noun} {names}."
    starts_like_saved_table = [column.heading for column in table.columns[:2]] == ["job", "clique"]
    has_series = common_stem(column.heading for column in machines) is not None
    if starts_like_saved_table or has_series or table.is_transposed or not facts.has_headings:
        facts.reading.guess = sentence
    else:
        facts.reading.warn(
            f"{sentence} If one is something else, such as the time p, give --role COLUMN=ROLE."
        )


def _warn_of_sum_among_machines(facts: ColumnFacts) -> None:
    machines = facts.table.with_role("machine")
    if len(facts.sample_indices) < 2 or len(machines) < 3:
        return
    rows = (
        [facts.to_float(column.cells[index]) for column in machines]
        for index in facts.sample_indices
    )
    sum_index = find_sum_index(rows)
    if sum_index is not None and machines[sum_index].evidence == _BY_DEFAULT:
        facts.warn_of_doubtful_machine(
            machines[sum_index], "is the sum of the other times, but was read as a machine"
        )

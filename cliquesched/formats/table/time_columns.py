"""Sort the columns that no heading explains into times, sums of times, and unrelated data."""

from collections.abc import Sequence

from cliquesched.formats.grids.grid import Faulty
from cliquesched.formats.table.aggregates import (
    ANY_AGGREGATE,
    SUM,
    SUM_AND_MEAN,
    aggregate_shown,
    place_of_sum,
)
from cliquesched.formats.table.column_facts import ColumnFacts
from cliquesched.formats.table.reading import Column
from cliquesched.formats.table.vocabulary import (
    AGGREGATES,
    common_stem,
    meaning_of,
    names_a_machine,
    stem_of,
    words_of,
)
from cliquesched.model.wording import listed, quoted

_BY_DEFAULT = "it holds times"
_TIME_HEADINGS = ("t", "tj", "t_j", "hours", "minutes", "seconds")
# This bounds the work of checking whether a column adds up the others.
MAX_CELLS_COMPARED = 20_000
# In fewer rows, a column with an unknown heading is too often a sum by chance.
MIN_ROWS_FOR_UNNAMED_SUM = 3


def find_times(facts: ColumnFacts) -> None:
    """Give a role to every column that has none yet."""
    _find_sole_time_column(facts)
    _settle_columns_beside_p(facts)
    _leave_out_sums(facts)
    _settle_machines(facts)
    _name_guessed_machines(facts)
    _doubt_sum_among_machines(facts)


def _settle_columns_beside_p(facts: ColumnFacts) -> None:
    """Settle the other columns if one gives each job's time, since none can then be a machine."""
    if (times := facts.table.only("p")) is None:
        return
    for column in facts.open():
        if (
            meaning_of(column.heading) == "resource"
            and facts.repeats_jobs()
            and not facts.table.only("machines")
        ):
            column.settle("machines", "its heading means a machine, and jobs repeat")
        elif names_a_machine(column.heading):
            label = facts.table.label(times)
            facts.ask(
                column, f"this looks like a machine's times, but {label} gives them; keep one"
            )
        else:
            _leave_out_unknown(facts, column)


def _find_sole_time_column(facts: ColumnFacts) -> None:
    """Take the only numeric column for the processing times, unless it may be one machine."""
    numeric = [column for column in facts.open() if not facts.is_text(column)]
    if len(numeric) != 1 or facts.table.only("p") or facts.table.only("machine"):
        return
    column = numeric[0]
    several_machines = (facts.options.machines or facts.grid.machine_count or 1) > 1
    is_named = facts.has_headings and names_a_machine(column.heading)
    in_long_table = facts.repeats_jobs() and any(
        meaning_of(other.heading) in ("machines", "resource") for other in facts.table.columns
    )
    means_time = column.unit or column.heading.lower() in _TIME_HEADINGS
    if not is_named and (
        several_machines or in_long_table or means_time or meaning_of(column.heading) == "total"
    ):
        column.settle("p", "no other column can be the times")
        label = facts.table.label(column)
        facts.reading.warn(f"The {label} was read as the processing times, as no other can be.")


def _leave_out_unknown(facts: ColumnFacts, column: Column) -> None:
    if facts.is_text(column) and not facts.is_distinct(column) and not facts.table.only("clique"):
        facts.leave_out(column, "its heading is unknown, though its names repeat", "clique")
    elif facts.is_text(column) or not any(column.cells):
        facts.leave_out(column, "its heading is unknown, and it holds no numbers")
    else:
        facts.leave_out(
            column, "its heading is unknown", None if facts.table.only("weight") else "weight"
        )


def _names_an_aggregate(facts: ColumnFacts, column: Column) -> bool:
    return meaning_of(column.heading) in AGGREGATES or (
        column is facts.table.columns[-1] and facts.table.has_margins
    )


def _aggregate_in(facts: ColumnFacts, column: Column, among: Sequence[Column]) -> str | None:
    """Return the name of the aggregate of the other columns that this one shows in every row."""
    named = _names_an_aggregate(facts, column)
    others = [
        other
        for other in among
        if other is not column and meaning_of(other.heading) not in AGGREGATES
    ]
    rows = facts.rows[: max(MIN_ROWS_FOR_UNNAMED_SUM, MAX_CELLS_COMPARED // len(among))]
    if len(others) < 2 or (not named and len(rows) < MIN_ROWS_FOR_UNNAMED_SUM):
        return None
    groups = [
        [value for other in others if (value := facts.rough(other.cells[row])) is not None]
        for row in rows
    ]
    # Equal times are their own mean, so a mean says nothing about identical machines.
    has_equal_times = all(len(set(group)) < 2 for group in groups)
    unnamed = SUM if has_equal_times else SUM_AND_MEAN
    written = [facts.rough(column.cells[row]) for row in rows]
    return aggregate_shown(written, groups, ANY_AGGREGATE if named else unnamed, rounded=named)


def _leave_out_sums(facts: ColumnFacts) -> None:
    """Leave out the sums among the columns that are named as such, or stand first or last."""
    times = [column for column in facts.open() if not facts.is_text(column)]
    times += facts.table.with_role("machine")
    family = facts.family()
    by_formula = facts.grid.summing_rows if facts.table.turned else facts.grid.summing_columns
    for column in [column for column in times if column.role is None and facts.has_headings]:
        named = _names_an_aggregate(facts, column)
        unlike = not names_a_machine(column.heading) and (
            family is None or stem_of(column.heading) != family
        )
        if not named and not (unlike and any(column is end for end in (times[0], times[-1]))):
            continue
        if column.number in by_formula or (
            named and any(isinstance(cell, Faulty) for cell in facts.sample(column))
        ):
            facts.leave_out(column, "its formula sums up the other times", "machine")
        elif shown := _aggregate_in(facts, column, times):
            facts.leave_out(column, f"it is the {shown} of the other times", "machine")
        elif named:
            column.settle("machine", "its numbers do not sum up the others")
            facts.reading.warn(
                f"The {facts.table.label(column)} was read as a machine, because its numbers "
                f"do not sum up the others. {facts.if_no_machine(column)}"
            )


def _settle_machines(facts: ColumnFacts) -> None:
    """Take the remaining columns for machines, except those that hold only text."""
    family = facts.family()
    columns = facts.open()
    # "East Kiln 1" and "West Kiln 3" have different stems, but both are kilns.
    nouns = {tuple(words_of(column.heading)[-2:-1]) for column in columns}
    are_of_one_kind = len(nouns) == 1 and () not in nouns
    for column in columns:
        is_like_others = names_a_machine(column.heading) or (
            family is not None and stem_of(column.heading) == family
        )
        if (
            facts.is_text(column)
            and not is_like_others
            and (len(columns) > 1 or facts.table.only("machine"))
        ):
            _leave_out_unknown(facts, column)
            continue
        column.settle("machine", _BY_DEFAULT)
        if family is not None and not is_like_others and not are_of_one_kind:
            facts.reading.warn(
                f"The {facts.table.label(column)} is not named like the other machines, but was "
                f"read as one. {facts.if_no_machine(column)}"
            )


def _name_guessed_machines(facts: ColumnFacts) -> None:
    """Say which columns were taken for machines by default: in a note if that is likely right."""
    machines = facts.table.with_role("machine")
    headings = [column.heading for column in facts.table.columns]
    guessed = [
        one for one in machines if one.evidence == _BY_DEFAULT and not names_a_machine(one.heading)
    ]
    word = facts.table.column_word + ("s" if len(guessed) > 1 else "")
    names = f"{word} {listed(quoted(one.heading or one.number) for one in guessed)}"
    if guessed and len(machines) == 1:
        facts.reading.warn(f'The {names} was read as the only machine; for times, name it "p".')
    elif guessed:
        sentence = f"Taken for machines, as no heading says otherwise: the {names}."
        is_likely = (
            headings[:2] == ["job", "clique"]
            or common_stem(one.heading for one in machines) is not None
        )
        if is_likely or facts.table.turned or not facts.has_headings:
            facts.reading.guess = sentence
        else:
            facts.reading.warn(
                f"{sentence} If one is something else, such as the time p, give --role COLUMN=ROLE."
            )


def _doubt_sum_among_machines(facts: ColumnFacts) -> None:
    machines = facts.table.with_role("machine")
    place = place_of_sum(
        [facts.rough(column.cells[row]) for column in machines] for row in facts.rows
    )
    if (
        place is not None
        and len(facts.rows) > 1
        and len(machines) > 2
        and machines[place].evidence == _BY_DEFAULT
    ):
        label = facts.table.label(machines[place])
        advice = facts.if_no_machine(machines[place])
        facts.reading.warn(
            f"The {label} is the sum of the other times, but was read as a machine. {advice}"
        )

"""Find the column that names or numbers the jobs, where its heading does not say so."""

from cliquesched.formats.table.column_facts import ColumnFacts
from cliquesched.formats.table.reading import Column
from cliquesched.formats.table.vocabulary import AGGREGATES, meaning_of, names_a_machine, stem_of
from cliquesched.model.wording import quoted


def find_job_names(facts: ColumnFacts) -> None:
    family, has_p = facts.family(), bool(facts.table.only("p"))
    for place, column in enumerate(facts.open()):
        if names_a_machine(column.heading):
            continue
        before = facts.table.columns[: facts.table.columns.index(column)] if place < 3 else None
        leads = before is not None and all(other.role == "ignore" for other in before)
        meaning = meaning_of(column.heading)
        if (
            meaning == "index"
            or facts.is_index_letter(column)
            or (facts.has_headings and not column.heading)
        ):
            _index_column(facts, column, leads or meaning == "index")
        elif meaning not in AGGREGATES and (family is None or stem_of(column.heading) != family):
            _unknown_names(facts, column, leads, stands_out=family is not None or has_p)


def _index_column(facts: ColumnFacts, column: Column, leads: bool) -> None:
    if (
        leads
        and facts.table.only("job") is None
        and (facts.is_distinct(column) or not facts.is_index_letter(column))
    ):
        column.settle("job", "it leads the table, and its heading is blank or means a number")
    elif leads and facts.is_numbering(column):
        column.settle("ignore", "it numbers the rows")
    elif leads and not facts.is_index_letter(column):
        facts.leave_out(column, "it labels the rows, and the jobs have names already", "clique")
    elif not column.heading:
        number, cell = next(
            pair for pair in zip(facts.table.row_numbers, column.cells, strict=True) if pair[1]
        )
        column.settle("unclear", "it has no heading")
        facts.reading.problems.append(
            f"{facts.table.row_word} {number}, {facts.table.label(column)}: {quoted(cell)} stands under no heading. "
            "Is there a stray separator or decimal comma?"
        )


def _unknown_names(facts: ColumnFacts, column: Column, leads: bool, stands_out: bool) -> None:
    """A heading that we do not know may still stand over the jobs' names or numbers."""
    unnamed, label = leads and facts.table.only("job") is None, facts.table.label(column)
    if unnamed and facts.is_text(column) and facts.is_distinct(column):
        column.settle("job", "it leads the table, with a different name in each row")
    elif not facts.has_headings:
        return
    elif unnamed and stands_out and (facts.counts_up(column) or _rises_like_numbers(facts, column)):
        column.settle("job", "it leads the table, and numbers the rows")
        facts.reading.warn(
            f"The {label} was read as the jobs' numbers. If it is not, set its role with --role."
        )
    elif leads and not unnamed and (_rises_like_numbers(facts, column) or facts.counts_up(column)):
        facts.leave_out(column, "it stands before the jobs' names, and numbers the rows")
    elif facts.counts_up(column) and len(facts.rows) > 2 and facts.sample(column)[0] in ("0", "1"):
        if stands_out:
            facts.leave_out(
                column, "it counts the rows", None if facts.table.only("p") else "machine"
            )
        elif unnamed and len(facts.open()) > 1:
            choices = f"{facts.option(column, 'job')} or {facts.option(column, 'machine')}"
            facts.ask(
                column,
                f"it counts the rows, so it may be the jobs' numbers, or a machine; give {choices}",
            )
        elif len(facts.open()) > 1:
            facts.reading.warn(
                f"The {label} counts the rows, but was read as a machine. {facts.if_no_machine(column)}"
            )


def _rises_like_numbers(facts: ColumnFacts, column: Column) -> bool:
    """Such as order numbers: whole, rising, and all of one length of three digits or more."""
    cells = facts.sample(column)
    has_one_length = len(cells) > 1 and len(set(map(len, cells))) == 1
    return (
        has_one_length
        and len(cells[0]) > 2
        and cells == sorted(cells)
        and facts.is_numbering(column)
    )

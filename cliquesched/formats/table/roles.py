"""Give each column of a table its role, from its heading and its values."""

from cliquesched.formats.grids.grid import MACHINE_PREFIX
from cliquesched.formats.table.column_facts import ColumnFacts
from cliquesched.formats.table.job_names import find_job_names
from cliquesched.formats.table.layout import corner_sides
from cliquesched.formats.table.options import ROLES
from cliquesched.formats.table.reading import BY_USER, Column, Table
from cliquesched.formats.table.time_columns import find_times
from cliquesched.formats.table.vocabulary import (
    MAIN_MEANINGS,
    literal_role_of,
    main_role_of,
    meaning_of,
    misspelt_role,
    names_a_machine,
)
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import listed, quoted

_NOT_OF_THE_PROBLEM = ("attribute", "detail", "start", "end", "speed", "operation")


def named_column(table: Table, name: str | int) -> Column:
    """By heading, or else by number."""
    text = str(name).strip()
    tests = [lambda column: str(column.number) == text]
    if isinstance(name, str):
        tests[:0] = [
            lambda column: column.heading == text,
            lambda column: column.heading.casefold() == text.casefold(),
        ]
    for test in tests:
        if found := list(filter(test, table.columns)):
            return found[0]
    headings = listed((quoted(column.heading or column.number) for column in table.columns), 12)
    raise InstanceError(f"The table has no {table.column_word} {quoted(name)}; it has {headings}.")


def read_roles(facts: ColumnFacts) -> None:
    """Each step settles some columns, and leaves the rest to the next."""
    for name, role in facts.options.roles.items():
        named_column(facts.table, name).settle(role, BY_USER)
    for column in facts.open():
        if column.literal:
            column.settle(literal_role_of(column.heading), "its heading is literal")
    _by_heading(facts)
    find_job_names(facts)
    for column in facts.open():
        if (meant := misspelt_role(column.heading)) and not facts.table.only(meant):
            escape = quoted(MACHINE_PREFIX + column.heading)
            facts.ask(
                column, f"did you mean {quoted(meant)}? For a machine of this name, write {escape}"
            )
    find_times(facts)
    _check_the_whole(facts)


def _by_heading(facts: ColumnFacts) -> None:
    first = facts.table.columns[0]
    if first.role is None and _heads_the_jobs(facts, first):
        first.settle("job", "it labels the times")
    for column in facts.open():
        if role := main_role_of(column.heading):
            _take_main_role(facts, column, role)
    for column in facts.open():
        meaning = meaning_of(column.heading)
        if meaning == "note":
            facts.leave_out(column, "it holds notes")
        elif meaning in _NOT_OF_THE_PROBLEM:
            other_role = "weight" if "prior" in column.heading.lower() else None
            facts.leave_out(column, "its heading names neither a time nor a machine", other_role)


def _heads_the_jobs(facts: ColumnFacts, first: Column) -> bool:
    if facts.reading.layout == "machines-as-rows" and not names_a_machine(first.heading):
        return facts.has_headings or facts.is_text(first)
    return any(corner_sides(first.heading))


def _take_main_role(facts: ColumnFacts, column: Column, role: str) -> None:
    earlier = facts.table.only(role)
    if earlier is None:
        column.settle(role, "by its heading")
    elif earlier.evidence == BY_USER:
        facts.leave_out(column, f"the {facts.table.label(earlier)} gives the {ROLES[role]}")
    elif role == "job" and facts.is_numbering(earlier) and facts.is_distinct(column):
        earlier.settle("ignore", "it numbers the jobs, which have names too")
        column.settle("job", "by its heading")
    elif (
        role == "job"
        and facts.is_distinct(earlier)
        and (facts.is_text(column) or facts.is_numbering(column))
    ):
        facts.leave_out(column, f"the {facts.table.label(earlier)} names the jobs already", "job")
    else:
        column.settle("unclear", f"it could be the {ROLES[role]} too")
        both = f"{facts.table.label(earlier)} and {facts.table.label(column)}"
        facts.reading.problems.append(
            f"{both} could both be the {ROLES[role]}; rename one, or set its role."
        )


def _check_the_whole(facts: ColumnFacts) -> None:
    table, problems = facts.table, facts.reading.problems
    machines, weight = table.with_role("machine"), table.only("weight")
    for role in MAIN_MEANINGS:
        if len(same := table.with_role(role)) > 1:
            problems.append(
                f"{listed(map(table.label, same))} are all set to be the {ROLES[role]}; keep one."
            )
    if machines and table.only("p"):
        problems.append(
            "The times are given both by one column and by a column a machine; keep one way."
        )
    meanings = {
        meaning_of(column.heading) for column in table.columns if column.evidence != BY_USER
    }
    if not machines and not table.only("p") and not problems:
        seems = (
            "This seems to be a schedule, with start and end times. "
            if {"start", "end"} & meanings
            else ""
        )
        problems.append(
            f'{seems}In this table no column gives the times. Add a column "p", or one column a machine.'
        )
    if "operation" in meanings and table.only("machines") and facts.repeats_jobs():
        problems.append(
            "This seems to be a job shop, with several operations a job. Here a job runs on one machine."
        )
    one_letter = any(len(column.heading) == 1 and column.heading.isalpha() for column in machines)
    if weight and len(weight.heading) == 1 and weight.evidence == "by its heading" and one_letter:
        facts.ask(
            weight,
            f'is this the weight or a machine? Write "weight" or "{MACHINE_PREFIX}{weight.heading}"',
        )
    for column in [*machines, *table.with_role("weight")]:
        if facts.rows and not any(column.cells):
            facts.reading.warn(f"The {table.label(column)} is empty.")
    hidden = facts.grid.hidden_rows if table.turned else facts.grid.hidden_columns
    for column in table.columns:
        if column.number in hidden and column.role != "ignore":
            facts.reading.warn(
                f"The {table.label(column)} is hidden in the workbook, and was counted."
            )

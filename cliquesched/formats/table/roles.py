"""Assign a role to each column of a table, from its heading and its contents.

The rules run from the most reliable to the least, and each sees only the columns that are still
unassigned: the user's options, marked headings, known headings, the search for the jobs' names
(`job_names`), and the search for the processing times (`time_columns`). A final check reports
roles that do not fit together.
"""

from cliquesched.formats.grids.grid import MACHINE_PREFIX
from cliquesched.formats.table.column_facts import ColumnFacts, has_letter_as_heading
from cliquesched.formats.table.job_names import find_job_names
from cliquesched.formats.table.layout_guess import parse_split_corner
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

_BY_HEADING = "by its heading"
# Columns with these meanings often hold numbers, but are no part of an instance.
_IRRELEVANT_MEANINGS = ("attribute", "detail", "start", "end", "speed", "operation")


def find_named_column(table: Table, name: str | int) -> Column:
    """Return the column that the user names by its heading or by its number.

    An exact heading goes before one that differs in case, and both go before a number.

    Raises:
        InstanceError: There is no such column.
    """
    text = str(name).strip()
    matches = []
    if isinstance(name, str):
        matches += [column for column in table.columns if column.heading == text]
        matches += [
            column for column in table.columns if column.heading.casefold() == text.casefold()
        ]
    matches += [column for column in table.columns if str(column.number) == text]
    if matches:
        return matches[0]
    headings = listed((quoted(column.heading or column.number) for column in table.columns), 12)
    raise InstanceError(f"The table has no {table.column_word} {quoted(name)}; it has {headings}.")


def assign_roles(facts: ColumnFacts) -> None:
    """Give every column a role, and add any warnings and problems to the reading."""
    for name, role in facts.options.roles.items():
        find_named_column(facts.table, name).assign(role, BY_USER)
    for column in facts.unassigned():
        if column.literal:
            column.assign(literal_role_of(column.heading), "its heading is literal")
    _assign_by_heading(facts)
    find_job_names(facts)
    _ask_about_misspellings(facts)
    find_times(facts)

    _check_conflicting_roles(facts)
    _check_kind_of_table(facts)
    _check_one_letter_weight(facts)
    _warn_of_empty_and_hidden_columns(facts)


def _assign_by_heading(facts: ColumnFacts) -> None:
    first_column = facts.table.columns[0]
    if first_column.role is None and _labels_the_jobs(facts, first_column):
        first_column.assign("job", "it labels the times")
    for column in facts.unassigned():
        if role := main_role_of(column.heading):
            _assign_main_role(facts, column, role)
    for column in facts.unassigned():
        meaning = meaning_of(column.heading)
        if meaning == "note":
            facts.leave_out(column, "it holds notes")
        elif meaning in _IRRELEVANT_MEANINGS:
            # A priority may be meant as a weight.
            other_role = "weight" if "prior" in column.heading.lower() else None
            facts.leave_out(column, "its heading names neither a time nor a machine", other_role)


def _labels_the_jobs(facts: ColumnFacts, first_column: Column) -> bool:
    """Return whether the layout implies that the first column names the jobs."""
    if facts.reading.layout == "machines-as-rows" and not names_a_machine(first_column.heading):
        return facts.has_headings or facts.is_text(first_column)
    return parse_split_corner(first_column.heading) is not None


def _assign_main_role(facts: ColumnFacts, column: Column, role: str) -> None:
    """Give the column the role that its heading names, unless another has a better claim to it."""
    rival = facts.table.only(role)
    if rival is None:
        column.assign(role, _BY_HEADING)
        return
    rival_label = facts.table.label(rival)
    if rival.evidence == BY_USER:
        facts.leave_out(column, f"the {rival_label} gives the {ROLES[role]}")
        return
    if role == "job":
        if facts.is_numbering(rival) and facts.is_distinct(column):
            rival.assign("ignore", "it numbers the jobs, which have names too")
            column.assign("job", _BY_HEADING)
            return
        if facts.is_distinct(rival) and (facts.is_text(column) or facts.is_numbering(column)):
            facts.leave_out(column, f"the {rival_label} names the jobs already", "job")
            return
    column.assign("unclear", f"it could be the {ROLES[role]} too")
    facts.reading.problems.append(
        f"{rival_label} and {facts.table.label(column)} could both be the {ROLES[role]}; "
        "rename one, or set its role."
    )


def _ask_about_misspellings(facts: ColumnFacts) -> None:
    """Ask about a heading such as `wieght`, which would otherwise be taken for a machine."""
    for column in facts.unassigned():
        role = misspelt_role(column.heading)
        if role and not facts.table.only(role):
            marked = quoted(MACHINE_PREFIX + column.heading)
            facts.ask(
                column, f"did you mean {quoted(role)}? For a machine of this name, write {marked}"
            )


def _check_conflicting_roles(facts: ColumnFacts) -> None:
    table = facts.table
    problems = facts.reading.problems
    for role in MAIN_MEANINGS:
        columns = table.with_role(role)
        if len(columns) > 1:
            labels = listed(map(table.label, columns))
            problems.append(f"{labels} are all set to be the {ROLES[role]}; keep one.")
    if table.only("machine") and table.only("p"):
        problems.append(
            "The times are given both by one column and by a column a machine; keep one way."
        )


def _check_kind_of_table(facts: ColumnFacts) -> None:
    """Report a table that has no processing times, or that describes a job shop."""
    table = facts.table
    problems = facts.reading.problems
    meanings = {
        meaning_of(column.heading) for column in table.columns if column.evidence != BY_USER
    }
    if not table.only("machine") and not table.only("p") and not problems:
        problem = (
            'In this table no column gives the times. Add a column "p", or one column a machine.'
        )
        if "start" in meanings or "end" in meanings:
            problem = f"This seems to be a schedule, with start and end times. {problem}"
        problems.append(problem)
    if "operation" in meanings and table.only("machines") and facts.repeats_jobs():
        problems.append(
            "This seems to be a job shop, with several operations a job. "
            "Here a job runs on one machine."
        )


def _check_one_letter_weight(facts: ColumnFacts) -> None:
    """Ask about a column `w` if the machines are named by single letters too."""
    weights = facts.table.only("weight")
    if weights is None or len(weights.heading) != 1 or weights.evidence != _BY_HEADING:
        return
    if any(map(has_letter_as_heading, facts.table.with_role("machine"))):
        marked = MACHINE_PREFIX + weights.heading
        facts.ask(weights, f'is this the weight or a machine? Write "weight" or "{marked}"')


def _warn_of_empty_and_hidden_columns(facts: ColumnFacts) -> None:
    table = facts.table
    reading = facts.reading
    for column in table.with_role("machine") + table.with_role("weight"):
        if facts.sample_indices and not any(column.cells):
            reading.warn(f"The {table.label(column)} is empty.")
    hidden = facts.grid.hidden_rows if table.is_transposed else facts.grid.hidden_columns
    for column in table.columns:
        if column.number in hidden and column.role != "ignore":
            reading.warn(f"The {table.label(column)} is hidden in the workbook, and was counted.")

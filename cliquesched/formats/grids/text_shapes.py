"""This module reads the text tables that are not simply divided by a separator.

These are tables with bars and rules (Markdown, or a drawn grid), tables in JSON, and a benchmark
format of two lists. Each reader returns None if its input does not have its shape.
"""

import json
import re
from decimal import Decimal
from typing import Any

from cliquesched.formats.grids.grid import Grid, Numeral, Row, Verbatim
from cliquesched.formats.grids.header import has_number
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import counted, listed

# A code block must open, and a rule must occur, within this many characters from the start.
_MAX_FENCE_OFFSET = 10_000
_MAX_RULE_OFFSET = 100_000
_CODE_BLOCK = re.compile(
    r"^[ \t]*(?P<fence>```|~~~)[^\n]*\n(?P<code>.*?)^[ \t]*(?P=fence)[ \t]*$",
    re.MULTILINE | re.DOTALL,
)
# A rule is a horizontal line, such as |---|:-:| or +===+===+.
_RULE = re.compile(r"^(?=[^\n]*[|+])(?=[^\n]*[-=])[ \t|:+=-]+$", re.MULTILINE)
_UNESCAPED_BAR = re.compile(r"(?<!\\)\|")
# Straight box-drawing characters become bars and dashes, and all others become plus signs.
_BOX_CHARACTERS = range(0x2500, 0x2580)
_BOX_TO_ASCII = dict.fromkeys(_BOX_CHARACTERS, "+") | str.maketrans("│┃║┆─━═╌", "||||----")
_EMPHASIS = re.compile(r"(\*\*|__|\*|`|\$)(.+)\1")
_TWO_LISTS = re.compile(
    r"\s*(?P<machines>\d{1,9})\s+(?P<jobs>\d{1,9})"
    r"\s*\[(?P<weights>[^\[\]]*)\]\s*\[(?P<times>[^\[\]]*)\]\s*"
)


def extract_code_block(text: str) -> tuple[str, list[str]]:
    """Return the content of the text's Markdown code block, and a warning if text surrounds it.

    Blank lines replace what precedes the content, so that its lines keep their numbers. Text
    without a code block is returned as it is, and text with several is refused.
    """
    offsets = [text.find(fence, 0, _MAX_FENCE_OFFSET) for fence in ("```", "~~~")]
    fence_offsets = [offset for offset in offsets if offset >= 0]
    if not fence_offsets:
        return text, []
    line_start = text.rfind("\n", 0, min(fence_offsets)) + 1
    block = _CODE_BLOCK.match(text, line_start)
    if block is None:
        return text, []
    surrounding_text = text[: block.start()] + text[block.end() :]
    if block["fence"] in surrounding_text:
        raise InstanceError("The text has several code blocks; keep the one with the table.")
    warnings = []
    if surrounding_text.strip():
        warnings.append("The text around the code block was left out.")
    preceding_lines = text.count("\n", 0, block.start("code"))
    return "\n" * preceding_lines + block["code"], warnings


def read_ruled_table(text: str) -> Grid | None:
    """Return the grid of a table with bars between its cells and at least one rule, or None."""
    if re.search("[─━═]{3}", text[:_MAX_RULE_OFFSET]):
        text = text.translate(_BOX_TO_ASCII)
    rule = _RULE.search(text[:_MAX_RULE_OFFSET])
    if rule is None or "|" not in text or len(re.findall("[-=:]", rule[0])) < 2:
        return None
    line_count = text.count("\n")
    limits.require_at_most(line_count, limits.MAX_JOBS, "rows (one a job)")
    # Four bars in each line are allowed for the border and for columns that hold no times.
    limits.require_at_most(
        text.count("|") - 4 * line_count, limits.MAX_MATRIX_CELLS, "matrix cells"
    )

    rows, outside_lines = _split_ruled_rows(text)
    grid = Grid(
        [row for row in rows if row.filled_count], "A table with bars and rules.", separator="|"
    )
    if outside_lines:
        grid.warnings.append(
            f"The text in line {listed(outside_lines)} is outside the table, and was left out."
        )
    return grid


def _split_ruled_rows(text: str) -> tuple[list[Row], list[int]]:
    """Return the rows of a ruled table, and the numbers of the lines with text outside it."""
    # Three rules may frame the header and the body. With more, there is a rule under each row,
    # and so a cell may take several lines.
    drawn_rules = re.findall(r"\n *\+[-=]", text[:_MAX_RULE_OFFSET])
    cells_may_wrap = len(drawn_rules) > 3
    rows: list[Row] = []
    outside_lines = []
    was_interrupted = False
    for number, line in enumerate(text.split("\n"), start=1):
        if "|" not in line:
            if line.strip(" \t+-=:"):
                outside_lines.append(number)
            if rows and not line.lstrip().startswith("+"):
                was_interrupted = True
        elif _RULE.fullmatch(line) and (len(rows) <= 1 or "--" in line):
            # Further down a rule needs two dashes, because | - | - | is a row of data.
            if was_interrupted and len(rows) > 1:
                raise InstanceError(f"row {number - 1}: a second table starts here; keep one.")
        else:
            row = Row(number, _split_at_bars(line))
            if cells_may_wrap and rows and _is_continuation(rows[-1], row):
                row = _join_rows(rows.pop(), row)
            rows.append(row)
    return rows, outside_lines


def _split_at_bars(line: str) -> list[str]:
    without_border = line.strip().removeprefix("|").removesuffix("|")
    return [_remove_markup(cell) for cell in _UNESCAPED_BAR.split(without_border)]


def _remove_markup(cell: str) -> str:
    """Return a cell without outer spaces, emphasis around all of it, and Markdown's escapes."""
    cell = cell.strip()
    if emphasis := _EMPHASIS.fullmatch(cell):
        cell = emphasis[2]
    if "\\" in cell:
        cell = re.sub(r"\\([|_*])", r"\1", cell)
    return cell


def _is_continuation(upper: Row, lower: Row) -> bool:
    """Return whether the lower line seems to hold the rest of the upper line's wrapped cells."""
    return upper.number == lower.number - 1 and "" in lower.cells and not has_number(lower)


def _join_rows(upper: Row, lower: Row) -> Row:
    """Join two lines cell by cell, under the lower line's number so that a third can follow."""
    pairs = zip(upper.cells, lower.cells, strict=False)
    return Row(lower.number, [" ".join(pair).strip() for pair in pairs])


def read_two_lists(text: str) -> Grid | None:
    """Return the grid of a benchmark file such as `2 3 [1, 1, 2] [4, 5, 6]`, or None.

    The file has the numbers of machines and of jobs, a list of weights and a list of processing
    times. In the grid, each job is a column.
    """
    match = _TWO_LISTS.fullmatch(text)
    if match is None:
        return None
    machine_count = int(match["machines"])
    job_count = int(match["jobs"])
    largest_count = max(job_count, match["weights"].count(","), match["times"].count(","))
    limits.require_at_most(largest_count, limits.MAX_JOBS, "jobs")
    rows = [
        Row(3, ["weight", *_split_list(match["weights"], job_count)]),
        Row(4, ["p", *_split_list(match["times"], job_count)]),
    ]
    counts = f"{counted(machine_count, 'machine')} and {counted(job_count, 'job')}"
    warning = (
        "The first list was read as the weights and the second as the times, "
        "as benchmarks have them."
    )
    source = f"Two counts, {counts}, and two lists."
    return Grid(rows, source, warnings=[warning], machine_count=machine_count)


def _split_list(text: str, job_count: int) -> list[Numeral]:
    """Return the numbers between commas or spaces, of which there must be one for each job."""
    words = text.replace(",", " ").split(maxsplit=limits.MAX_JOBS)
    if len(words) != job_count:
        raise InstanceError(
            f"The file counts {counted(job_count, 'job')}, "
            f"but a list has {counted(len(words), 'number')}."
        )
    return [Numeral(word) for word in words]


def json_to_cell(value: Any) -> str:
    """Return a JSON value as a cell. Null is blank, and lists, objects and Booleans stay JSON."""
    if value is None:
        return ""
    if isinstance(value, str):
        return Verbatim(value.strip())
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        return Numeral(value)
    return json.dumps(value, ensure_ascii=False, default=str)


def json_to_grid(data: Any) -> Grid | None:
    """Return the grid of parsed JSON, or None if it is not a table.

    A table is a list of rows, a list of objects, or an object of columns as pandas writes it.
    """
    if not data:
        return None
    if isinstance(data, dict) and all(isinstance(column, dict) for column in data.values()):
        value_rows = _columns_to_rows(data)
    elif isinstance(data, list) and all(isinstance(record, dict) for record in data):
        value_rows = _records_to_rows(data)
    elif isinstance(data, list) and all(isinstance(row, list) for row in data):
        value_rows = data
    else:
        return None
    # A header is row 0, so that row 1 is the first record.
    has_header = bool(value_rows[0]) and all(isinstance(value, str) for value in value_rows[0])
    first_number = 0 if has_header else 1
    rows = [
        Row(number, list(map(json_to_cell, values)))
        for number, values in enumerate(value_rows, start=first_number)
    ]
    return Grid([row for row in rows if row.filled_count], "A table in JSON.")


def _columns_to_rows(columns: dict[str, dict[str, Any]]) -> list[list[Any]]:
    """Turn `{heading: {row label: value}}` into a header and rows that begin with their label."""
    labels = dict.fromkeys(label for column in columns.values() for label in column)
    limits.require_at_most(len(labels) * len(columns), limits.MAX_MATRIX_CELLS, "matrix cells")
    rows: list[list[Any]] = [["", *columns]]
    for label in labels:
        values = [column.get(label) for column in columns.values()]
        rows.append([label, *values])
    return rows


def _records_to_rows(records: list[dict[str, Any]]) -> list[list[Any]]:
    """Turn a list of objects into a header of all their keys, and one row for each object."""
    keys = list(dict.fromkeys(key for record in records for key in record))
    limits.require_at_most(len(keys) * len(records), limits.MAX_MATRIX_CELLS, "matrix cells")
    rows: list[list[Any]] = [keys]
    for record in records:
        rows.append([record.get(key) for key in keys])
    return rows

"""Tables in text that is not delimited: Markdown and grids, JSON, and a benchmark format of two lists."""

import json
import re
from decimal import Decimal
from typing import Any

from cliquesched.formats.grids.grid import Grid, Numeral, Row, Verbatim
from cliquesched.formats.grids.header import has_number
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import counted, listed

_FENCED = re.compile(r"^[ \t]*(```|~~~)[^\n]*\n(.*?)^[ \t]*\1[ \t]*$", re.MULTILINE | re.DOTALL)
_RULE = re.compile(r"^(?=[^\n]*[|+])(?=[^\n]*[-=])[ \t|:+=-]+$", re.MULTILINE)
_BOX_SIGNS_TO_ASCII = dict.fromkeys(range(0x2500, 0x2580), "+") | str.maketrans(
    "│┃║┆─━═╌", "||||----"
)
_EMPHASIS = re.compile(r"(\*\*|__|\*|`|\$)(.+)\1")
_TWO_LISTS = re.compile(r"\s*(\d{1,9})\s+(\d{1,9})\s*\[([^\[\]]*)\]\s*\[([^\[\]]*)\]\s*")


def without_fence(text: str) -> tuple[str, list[str]]:
    """The content of the text's one Markdown code block, on its own lines, and a warning of what surrounds it."""
    fences = [at for mark in ("```", "~~~") if (at := text.find(mark, 0, 10_000)) >= 0]
    block = _FENCED.match(text, text.rfind("\n", 0, min(fences)) + 1) if fences else None
    if block is None:
        return text, []
    around = text[: block.start()] + text[block.end() :]
    if block[1] in around:
        raise InstanceError("The text has several code blocks; keep the one with the table.")
    warnings = ["The text around the code block was left out."] if around.strip() else []
    return "\n" * text.count("\n", 0, block.start(2)) + block[2], warnings


def _markdown_cell(text: str) -> str:
    text = text.strip()
    if emphasised := _EMPHASIS.fullmatch(text):
        text = emphasised[2]
    return re.sub(r"\\([|_*])", r"\1", text) if "\\" in text else text


def ruled_grid(text: str) -> Grid | None:
    """A table with bars between its cells and a rule under its header, as in Markdown or drawn as a grid; or None."""
    text = text.translate(_BOX_SIGNS_TO_ASCII) if re.search("[─━═]{3}", text[:100_000]) else text
    rule = _RULE.search(text[:100_000])
    if rule is None or "|" not in text or len(re.findall("[-=:]", rule[0])) < 2:
        return None
    limits.require_at_most(text.count("\n"), limits.JOBS, "rows (one a job)")
    limits.require_at_most(
        text.count("|") - 4 * text.count("\n"), limits.MATRIX_CELLS, "matrix cells"
    )
    rows: list[Row] = []
    others, after_gap = [], False
    may_wrap = (
        len(re.findall(r"\n *\+[-=]", text[:100_000])) > 3
    )  # With a rule under each row, a cell may take lines.
    for number, line in enumerate(text.split("\n"), start=1):
        if "|" not in line:
            if line.strip(" \t+-=:"):
                others.append(number)
            after_gap = after_gap or (bool(rows) and not line.lstrip().startswith("+"))
        elif _RULE.fullmatch(line) and (len(rows) <= 1 or "--" in line):
            if after_gap and len(rows) > 1:
                raise InstanceError(f"row {number - 1}: a second table starts here; keep one.")
        else:
            inner = line.strip().removeprefix("|").removesuffix("|")
            row = Row(number, [_markdown_cell(cell) for cell in re.split(r"(?<!\\)\|", inner)])
            if (
                may_wrap
                and rows
                and rows[-1].number == number - 1
                and "" in row.cells
                and not has_number(row)
            ):
                row = Row(
                    number,
                    [
                        " ".join(parts).strip()
                        for parts in zip(rows.pop().cells, row.cells, strict=False)
                    ],
                )
            rows.append(row)
    grid = Grid([row for row in rows if row.filled], "A table with bars and rules.", separator="|")
    if others:
        grid.warnings.append(
            f"The text in line {listed(others)} is outside the table, and was left out."
        )
    return grid


def two_lists_grid(text: str) -> Grid | None:
    """The numbers of machines and of jobs, a list of weights and a list of times; or None."""
    found = _TWO_LISTS.fullmatch(text)
    if found is None:
        return None
    machines, jobs = int(found[1]), int(found[2])
    limits.require_at_most(max(jobs, found[3].count(","), found[4].count(",")), limits.JOBS, "jobs")
    rows = []
    for number, heading, group in ((3, "weight", found[3]), (4, "p", found[4])):
        cells: list[str] = [
            Numeral(cell) for cell in group.replace(",", " ").split(maxsplit=limits.JOBS)
        ]
        if len(cells) != jobs:
            raise InstanceError(
                f"The file counts {counted(jobs, 'job')}, but a list has {counted(len(cells), 'number')}."
            )
        rows.append(Row(number, [heading, *cells]))
    grid = Grid(
        rows,
        f"Two counts, {counted(machines, 'machine')} and {counted(jobs, 'job')}, and two lists.",
    )
    grid.machine_count = machines
    grid.warnings.append(
        "The first list was read as the weights and the second as the times, as benchmarks have them."
    )
    return grid


def json_cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return Verbatim(value.strip())
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        return Numeral(value)
    return json.dumps(value, ensure_ascii=False, default=str)


def json_grid(data: Any) -> Grid | None:
    """A list of objects, a list of rows, or an object of columns as pandas writes it; or None."""
    if (
        isinstance(data, dict)
        and data
        and all(isinstance(column, dict) for column in data.values())
    ):
        labels = dict.fromkeys(label for column in data.values() for label in column)
        limits.require_at_most(len(labels) * len(data), limits.MATRIX_CELLS, "matrix cells")
        data = [
            ["", *data],
            *([label, *(column.get(label) for column in data.values())] for label in labels),
        ]
    elif isinstance(data, list) and data and all(isinstance(record, dict) for record in data):
        keys = list(dict.fromkeys(key for record in data for key in record))
        limits.require_at_most(len(keys) * len(data), limits.MATRIX_CELLS, "matrix cells")
        data = [keys, *([record.get(key) for key in keys] for record in data)]
    elif not (isinstance(data, list) and data and all(isinstance(row, list) for row in data)):
        return None
    first = (
        0 if data[0] and all(isinstance(cell, str) for cell in data[0]) else 1
    )  # A header is row 0.
    rows = [
        Row(number, [json_cell(value) for value in row])
        for number, row in enumerate(data, start=first)
    ]
    return Grid([row for row in rows if row.filled], "A table in JSON.")

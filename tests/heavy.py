"""These small files keep every limit on their size, yet would take gigabytes or hours to read.

`HEAVY_TABLES` and `HEAVY_LECTURES` map a name to a function that returns the file's bytes.
"""

from tests.formats.test_workbooks import ods, workbook


def _ods_row(cells, repeats=1):
    return f'<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>'


def _ods_text(text, repeats=1):
    attributes = f'table:number-columns-repeated="{repeats}" office:value-type="string"'
    return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"


def _far_cells(book):
    for sheet in book:
        for row in range(1, 600):
            sheet.cell(row, 16_384, 1)


def _nested_macros():
    names = [f"\\m{letter}" for letter in "abcdefghi"]
    macros = "".join(
        f"\\def{name}{{{f'{{{inner}}}' * 10}}}"
        for name, inner in zip(names, ["x", *names], strict=False)
    )
    return f"## A\n\n${macros}{names[-1]}$\n".encode()


HEADER = _ods_row(_ods_text("job") + _ods_text("m1"))
HEAVY_TABLES = {
    "a long cell, repeated": lambda: ods(HEADER + _ods_row(_ods_text("x" * 30_000, 1_000), 9_000)),
    "a number, repeated": lambda: ods(HEADER + _ods_row(_ods_text("1", 1_000), 9_000)),
    "sparse sheets": lambda: workbook(_far_cells, **{f"S{number}": [] for number in range(40)}),
    "many sheets": lambda: workbook(**{f"S{number}": [[1]] for number in range(600)}),
}
FAR_ROW = ods(
    HEADER
    + _ods_row(_ods_text("a") + _ods_text("1"))
    + _ods_row("<table:table-cell/>", 4_000_000)
    + _ods_row(_ods_text("b") + _ods_text("2"))
)
HEAVY_LECTURES = {
    "nested macros": _nested_macros,
    "ragged tables": lambda: (
        b"## A\n\n" + (b"|a" * 250 + b"|\n" + b"|-" * 250 + b"|\n" + b"x\n" * 250 + b"\n") * 100
    ),
    "a link, reused": lambda: (
        b"## A\n\n" + b"[a] " * 20_000 + b"\n\n[a]: https://example.org/" + b"x" * 50_000
    ),
    "unclosed dollars": lambda: b"## A\n\n" + b"$$ a\n\n" * 40_000,
}

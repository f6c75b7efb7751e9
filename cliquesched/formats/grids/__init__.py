"""This package turns every kind of table file into grids, which are rows of cells as text.

Nothing here knows what a cell means. Where headings help to find the separator or the header row,
the caller passes a function that recognises them.

Modules:
    any_file: Recognises a file's format and calls its reader. Start reading here.
    grid: Defines `Grid`, `Row` and the kinds of cell.
    header: Finds the row at which a table begins.
    delimited: Reads and writes CSV, and reads other text with a separator.
    text_shapes: Reads tables in Markdown and in JSON, and a benchmark format.
    workbook: Recognises a workbook's format.
    xlsx, ods, xls: Each reads one format of workbook.
    sheet_cells: Holds what those three readers share.
"""

"""This package reads and writes the files that users bring and take away.

An instance is read in three layers. `packed` and `text` turn bytes into text, the package `grids`
turns text or a workbook into rows of cells, and the package `table` works out what the rows and
columns mean. `files` ties the layers together, and is the place to start reading.

Modules:
    files: Reads and writes instances, and has the public `load` and `save`.
    packed: Decompresses files and lists ZIP archives.
    text: Decides a file's encoding.
    json_format: Parses and writes JSON.
    link: Encodes an instance for a web address.
    frames: Converts from and to pandas DataFrames.
    table_export: Turns instances and schedules into rows of cells.
    workbook_export: Writes XLSX workbooks.
    answers: Reads the schedules that students hand in.
    formulas: Reads the Boolean formulas from which gadgets are built.
"""

"""Read an instance from a table that somebody typed or that another program exported.

The input is a `Grid`, the rows of text that `formats.grids` extracts from a file. Nothing in a grid
says for certain what its rows and columns mean. So the reader first builds a `Reading`, which gives
every sheet, column and row a role together with the evidence for it, and only then builds the
instance. A reading can be shown even if no instance can be built, and the user can correct it with
`ReadOptions`. A doubtful guess becomes a warning. Where no guess is safe, the reading records a
problem, which prevents the instance from being built.

`reader.TableFile` runs these stages in order:

1. Choose the sheet. `sheets` finds the sheet of a workbook that holds the jobs, and the sheets that
   add weights or cliques to it.
2. Find the table in the sheet. `side_lists` removes separate lists beside it, `pivot` flattens a
   header of several rows, and `extent` removes a title above it and a second table below it.
3. Orient the table. `layout_guess` decides whether the jobs are its rows or its columns, and
   `layout` builds a `Table` in which they are the rows. Later stages see only this orientation.
4. Leave out the rows whose labels show that they are not jobs, such as units and totals (`rows`).
5. Assign a role to each column. `roles` goes by the user's options and by known headings, and
   `job_names` and `time_columns` decide the other columns by their contents. All three query the
   table through `column_facts`.
6. Leave out the rows that their position or their numbers show not to be jobs, such as subtotals
   without a known label. `structure` combines the rules of
   `subtotals` (with the search in `outlines`), `heading_rows` and `footers`, which query the table
   through `row_facts`. These rows may have misled stage 5, so that stage then runs again.
7. Convert the cells to values (`cells`, `time_cells` and `clique_cells`).
8. Collect the values by job (`jobs`, and `long_layout` if a job has a row for each machine), and
   pass them to the same validation that JSON files go through (`job_fields`).

Files are opened through `saved_form.open_table`, which wraps `TableFile`. It makes sure that a
table that cliquesched saved is read back as it was meant, even if a job is named "Total".

The stages share the data types in `reading` and `options`, and these helpers: `vocabulary` knows
what headings mean, `numbers`, `durations` and `machine_lists` parse single cells, and `aggregates`
tests whether numbers are the sums or means of others.
"""

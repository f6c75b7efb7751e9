"""The table reader: first a reading of what each sheet, column and row is, then the instance built from it."""

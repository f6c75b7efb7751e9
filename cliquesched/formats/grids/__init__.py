"""Bytes to grids of cells, for every kind of table file. Nothing here knows what a cell means."""

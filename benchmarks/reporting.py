"""This module times calls and prints Markdown tables for the other benchmarks."""

import time


def print_table_header(headings, title=None):
    """Begin a Markdown table, under a section title if one is given."""
    if title is not None:
        print(f"\n## {title}\n")
    print_row(*headings)
    print_row(*["---"] * len(headings))


def print_row(*cells):
    """Print a table row at once, since the next may take minutes. Floats get two decimals."""
    texts = [f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells]
    print("|", " | ".join(texts), "|", flush=True)


def format_proved(results):
    """Return how many of the solver's results are proved optimal, as in "4 of 5"."""
    proved_count = sum(result.status == "optimal" for result in results)
    return f"{proved_count} of {len(results)}"


def percentile_95(values):
    """Return the value at 95% of the way through the sorted values, without interpolation."""
    return sorted(values)[len(values) * 95 // 100]


def time_call(function, *arguments, **keywords):
    """Return the wall-clock seconds that one call takes."""
    start = time.perf_counter()
    function(*arguments, **keywords)
    return time.perf_counter() - start

"""Measure how often the table reader mistakes jobs for totals or footers, and the reverse.

Run from the project's root: python -m benchmarks.table_structure [FIRST_SEED [COUNT]]
"""

import sys
from collections import Counter

from benchmarks.reporting import print_row, print_table_header
from tests.formats.random_tables import DECORATIONS, TIMES, clean_outcome, decorated_outcome


def measure_clean_tables(seeds):
    """Count the tables of jobs alone in which the reader drops a job or warns needlessly."""
    print_table_header(["times", "clean tables", "job dropped", "warning"])
    for times in TIMES:
        outcomes = Counter(clean_outcome(seed, times) for seed in seeds)
        warned_share = outcomes["warned"] / len(seeds)
        print_row(times, len(seeds), outcomes["dropped"], f"{warned_share:.2%}")


def measure_decorated_tables(seeds):
    """Count how often the reader skips, names or misses rows that are not jobs."""
    print_table_header(["decoration", "tables", "same instance", "row named", "missed"])
    for decoration in DECORATIONS:
        outcomes = Counter(
            decorated_outcome(seed, times, decoration) for times in TIMES for seed in seeds
        )
        total = outcomes.total()
        shares = [f"{outcomes[outcome] / total:.1%}" for outcome in ("same", "named", "silent")]
        print_row(decoration, total, *shares)


def main(first_seed=0, count=1000):
    measure_clean_tables(range(first_seed, first_seed + count))
    print()
    measure_decorated_tables(range(first_seed, first_seed + count // 10))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

"""Measure how often the table reader mistakes jobs for totals or footers, and the reverse.

Run from the project's root: python -m benchmarks.table_structure [FIRST_SEED [COUNT]]
"""

import sys
from collections import Counter

from tests.formats.random_tables import DECORATIONS, TIMES, clean_outcome, decorated_outcome


def main(first_seed: int = 0, count: int = 1000) -> None:
    print("| times | clean tables | job dropped | warning |\n| --- | --- | --- | --- |")
    for times in TIMES:
        outcomes = Counter(
            clean_outcome(seed, times) for seed in range(first_seed, first_seed + count)
        )
        print(f"| {times} | {count} | {outcomes['dropped']} | {outcomes['warned'] / count:.2%} |")

    print("\n| decoration | tables | same instance | row named | missed |\n" + "| --- " * 5 + "|")
    seeds = range(first_seed, first_seed + count // 10)
    for decoration in DECORATIONS:
        outcomes = Counter(
            decorated_outcome(seed, times, decoration) for times in TIMES for seed in seeds
        )
        shares = " | ".join(
            f"{outcomes[outcome] / outcomes.total():.1%}" for outcome in ("same", "named", "silent")
        )
        print(f"| {decoration} | {outcomes.total()} | {shares} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

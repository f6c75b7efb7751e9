"""Measure how fast, and with how few jobs, `counterexample` refutes plausible wrong algorithms.

The last row shows how long the search takes to give up on a correct algorithm.
"""

import io
import time
from collections import Counter
from contextlib import redirect_stdout

from benchmarks.reporting import print_row, print_table_header
from cliquesched import counterexample
from tests.lab.wrong_algorithms import WRONG

SEED_COUNT = 20


def search_quietly(*arguments, **settings):
    """Return what `counterexample` finds and the seconds that it takes, hiding what it prints."""
    start = time.perf_counter()
    with redirect_stdout(io.StringIO()):
        example = counterexample(*arguments, **settings)
    return example, time.perf_counter() - start


def measure_algorithm(algorithm, family):
    seeds_by_size = Counter()
    slowest = 0.0
    for seed in range(SEED_COUNT):
        example, seconds = search_quietly(algorithm, family, seed=seed)
        size = str(len(example.instance.jobs)) if example else "none"
        seeds_by_size[size] += 1
        slowest = max(slowest, seconds)
    counts = ", ".join(f"{size}: {count}" for size, count in sorted(seeds_by_size.items()))
    print_row(algorithm.__name__.replace("_", " "), family, counts, slowest)


def main():
    print_table_header(
        ["algorithm", "family", "jobs: seeds", "slowest s"],
        title=f"Counterexamples, {SEED_COUNT} seeds",
    )
    for algorithm, family in WRONG.items():
        measure_algorithm(algorithm, family)
    example, seconds = search_quietly("layer-matching")
    print_row("Algorithm 1", "identical", "found" if example else "none", seconds)


if __name__ == "__main__":
    main()

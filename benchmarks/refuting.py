"""How fast, and on how many jobs, `counterexample` refutes plausible wrong algorithms."""

import io
import time
from collections import Counter
from contextlib import redirect_stdout

from benchmarks.compare import row, table
from cliquesched import counterexample
from tests.lab.wrong_algorithms import WRONG

SEEDS = 20


def timed(*arguments, **settings):
    start = time.perf_counter()
    with redirect_stdout(io.StringIO()):
        return counterexample(*arguments, **settings), time.perf_counter() - start


def main():
    table(f"Counterexamples, {SEEDS} seeds", "algorithm", "family", "jobs: seeds", "slowest s")
    for algorithm, family in WRONG.items():
        runs = [timed(algorithm, family, seed=seed) for seed in range(SEEDS)]
        sizes = Counter(str(len(found.instance.jobs)) if found else "none" for found, _ in runs)
        counts = ", ".join(f"{jobs}: {count}" for jobs, count in sorted(sizes.items()))
        row(
            algorithm.__name__.replace("_", " "),
            family,
            counts,
            max(seconds for _, seconds in runs),
        )
    found, seconds = timed("layer-matching")
    row("Algorithm 1", "identical", "found" if found else "none", seconds)


if __name__ == "__main__":
    main()

"""This script prints how easily the variants of a homework task can be guessed.

Each row covers several seeds. It compares the choice by difficulty alone with the fair choice that
`assign` makes. "Ratio" is the largest quotient of two chances within one assignment, "kept" counts
the seeds for which both choices agree, and the times are processor seconds for one task.
"""

import argparse
import time
from itertools import product

from benchmarks.reporting import print_row, print_table_header
from cliquesched.exercises.exercise import LEVELS
from cliquesched.exercises.sheet import KINDS
from cliquesched.homework.guessing import guessing_chance
from cliquesched.homework.variants import CandidatePool, choose_variants, first_choice

HEADINGS = ("kind", "level", "by difficulty, %", "ratio", "s", "fair, %", "ratio", "s", "kept")


def choose_by_difficulty(kind, seed, level, count):
    """Return the exercises that would be chosen if guessing chances were ignored."""
    choice = first_choice(CandidatePool(kind, seed, level), count)
    candidates = sorted(choice, key=lambda candidate: candidate.number)
    return [candidate.exercise for candidate in candidates]


def measure(choose, kind, level, count, seeds):
    """Return the tasks that each seed gives, and the table's cells for them."""
    start = time.process_time()
    choices = [choose(KINDS[kind], str(seed), level, count) for seed in range(seeds)]
    seconds = (time.process_time() - start) / seeds
    chances = [[float(guessing_chance(exercise)) for exercise in choice] for choice in choices]
    lowest = min(map(min, chances))
    highest = max(map(max, chances))
    ratio = max(max(seed_chances) / min(seed_chances) for seed_chances in chances)
    tasks = [[exercise.given for exercise in choice] for choice in choices]
    return tasks, (f"{100 * lowest:.3g}–{100 * highest:.3g}", f"{ratio:.1f}", seconds)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=list(KINDS))
    parser.add_argument("--variants", nargs="+", type=int, default=[2, 10, 100])
    parser.add_argument("--seeds", type=int, default=5)
    options = parser.parse_args()
    for count in options.variants:
        title = f"Guessing chances of {count} variants, {options.seeds} seeds"
        print_table_header(HEADINGS, title)
        for kind, level in product(options.kinds, LEVELS):
            # The first exercise of a kind pays for imports, which neither choice should be charged.
            KINDS[kind]("warm-up", level)
            first_tasks, first_cells = measure(
                choose_by_difficulty, kind, level, count, options.seeds
            )
            fair_tasks, fair_cells = measure(choose_variants, kind, level, count, options.seeds)
            kept = sum(first == fair for first, fair in zip(first_tasks, fair_tasks, strict=True))
            print_row(kind, level, *first_cells, *fair_cells, kept)


if __name__ == "__main__":
    main()

"""Time each named algorithm at the size that it should reach, and print the slowest of 3 seeds."""

from benchmarks.reporting import format_proved, print_row, print_table_header
from cliquesched import generate, solve

# Each case names an algorithm, a family of instances, and the generator's settings.
CASES = [
    ("unit-flow", "unit", {"jobs": 300, "machines": 20, "cliques": 20}),
    ("unit-flow", "unit", {"jobs": 300, "machines": 20, "cliques": 100}),
    ("copies-flow", "copies", {"jobs": 300, "machines": 20, "cliques": 20, "max_time": 100}),
    ("copies-flow", "copies", {"jobs": 300, "machines": 20, "cliques": 100, "max_time": 100}),
    ("two-cliques", "two-cliques", {"jobs": 200, "machines": 100}),
    ("two-cliques", "few-times", {"jobs": 200, "machines": 100, "cliques": 2, "kinds": 2}),
    (
        "configurations",
        "clique-restricted",
        {"jobs": 18, "machines": 8, "cliques": 3, "even": True},
    ),
    ("configurations", "identical", {"jobs": 21, "machines": 8, "cliques": 3, "even": True}),
    ("two-speeds", "two-speeds", {"jobs": 1000, "machines": 20}),
    ("size-dp", "few-times", {"jobs": 30, "machines": 3, "cliques": 10, "kinds": 3}),
    ("size-dp", "few-times", {"jobs": 20, "machines": 3, "cliques": 10, "kinds": 3, "even": True}),
    (
        "nfold-configurations",
        "clique-restricted",
        {"jobs": 140, "machines": 50, "cliques": 4, "max_time": 100},
    ),
    ("nfold-by-clique", "few-kinds", {"jobs": 110, "machines": 3, "cliques": 50, "kinds": 3}),
    ("nfold-by-machine", "few-kinds", {"jobs": 45, "machines": 20, "cliques": 3, "kinds": 3}),
]


def main():
    print_table_header(["algorithm", "family", "size", "proved", "seconds"])
    for algorithm, family, settings in CASES:
        instances = [generate(family, seed=seed, **settings) for seed in range(3)]
        results = [solve(instance, algorithm) for instance in instances]
        slowest = max(result.seconds for result in results)
        print_row(f"`{algorithm}`", family, instances[0].size_text, format_proved(results), slowest)


if __name__ == "__main__":
    main()

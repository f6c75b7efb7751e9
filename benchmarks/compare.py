"""`auto` beside CBC, HiGHS and CP-SAT, and against its own targets."""

import argparse
import statistics
import subprocess
import sys
import time
import timeit
from functools import partial
from pathlib import Path

import numpy as np
import psutil

from benchmarks import families
from benchmarks.peers import cbc_and_highs, cp_sat, highs_alone
from cliquesched import Instance, generate, load, solve
from cliquesched.instances.generators import FAMILIES

PEERS = ("CBC", "HiGHS", "CP-SAT")
HARD_FAMILIES = ("unrelated", "machine-correlated", "uniform", "clique-restricted")


def table(title, *headings):
    print(f"\n## {title}\n")
    row(*headings)
    row(*["---"] * len(headings))


def row(*cells):
    print(
        "|",
        " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells),
        "|",
        flush=True,
    )


def gap(result):
    return f"{100 * float(1 - result.lower_bound / result.objective):.3f}%"


def seconds_or_gap(result):
    return f"{result.seconds:.2f}" if result.status == "optimal" else gap(result)


def peers(options):
    limit, ratios = float(options.limit), []
    table(
        f"192 jobs, 16 cliques, 16 machines; limit {limit:g} s",
        "family",
        "seed",
        "auto",
        *PEERS,
        "ratio",
    )
    for family in HARD_FAMILIES:
        for seed in range(options.seeds):
            instance = generate(
                family, jobs=192, machines=16, cliques=16, even=True, max_time=100, seed=seed
            )
            ours = solve(instance, time_limit=limit)
            theirs = [*cbc_and_highs(ours, limit), cp_sat(ours, limit)]
            fastest = min([limit, *(one for one in theirs if isinstance(one, float))])
            ratios.append(fastest / (ours.seconds if ours.status == "optimal" else limit))
            row(family, seed, seconds_or_gap(ours), *theirs, f"{ratios[-1]:.1f}")
    print(f"\nGeometric mean of the ratios: {statistics.geometric_mean(ratios):.1f}")


def beside_highs(title, cases, by_groups):
    """`cases` has a name, a time limit, a number of seeds and a function of the seed."""
    table(
        title,
        "instances",
        "limit s",
        "auto, by seed",
        "HiGHS, by seed",
        "least ratio",
        "geometric mean",
    )
    solve(generate("uniform"))  # The first call loads HiGHS.
    for name, limit, seeds, make in cases:
        ours = [solve(make(seed), time_limit=limit) for seed in range(seeds)]
        theirs = [highs_alone(result, limit, by_groups) for result in ours]
        ratios = [
            (peer or limit) / min(limit, result.seconds)
            for result, peer in zip(ours, theirs, strict=True)
        ]
        times = (
            ", ".join(map(seconds_or_gap, ours)),
            ", ".join(f"{one:.2f}" if one else "none" for one in theirs),
        )
        row(name, limit, *times, f"{min(ratios):.1f}", f"{statistics.geometric_mean(ratios):.1f}")


def groups(options):
    sizes = [(192, 16, 5), (300, 20, 5), (1000, 25, 5)]
    cases = [
        (f"{n:,} × {m}", 15, seeds, partial(families.with_large_cliques, "uniform", n, m))
        for n, m, seeds in sizes
    ]
    cases.append(("two speeds, 10,000 × 10", 15, 3, partial(families.two_speeds, 10_000, 10)))
    beside_highs("Uniform machines, beside the plain program of groups", cases, by_groups=True)


def additive(options):
    cases = [
        (f"{n} × {m}", 12, seeds, partial(families.additive, n, m))
        for n, m, seeds in ((192, 16, 6), (300, 20, 3))
    ]
    beside_highs("Additive times, beside the plain position IP", cases, by_groups=False)


def beside_peers(title, cases, seeds):
    """`cases` has a name, a time limit and a function of the seed. The peers get seed 0."""
    table(title, "instances", "limit s", "proved", "auto, by seed", *PEERS)
    for name, limit, make in cases:
        results = [solve(make(seed), time_limit=limit) for seed in range(seeds)]
        proved = f"{sum(result.status == 'optimal' for result in results)} of {seeds}"
        ours = ", ".join(map(seconds_or_gap, results))
        row(name, limit, proved, ours, *cbc_and_highs(results[0], limit), cp_sat(results[0], limit))


def weights(options):
    sizes = [(30, 5, 10), (60, 6, 30), (100, 10, 30)]
    cases = [(model, *size) for size in sizes for model in families.MACHINE_MODELS] + [
        ("R", 200, 20, 60)
    ]
    named = [
        (f"{model}, {n} × {m}", limit, partial(families.weighted, model, n, m))
        for model, n, m, limit in cases
    ]
    beside_peers("Weights", named, seeds=5)


def decimals(options):
    cases = [(kind, 5, partial(families.with_decimals, kind)) for kind in families.DECIMAL_KINDS]
    beside_peers("Decimals, 30 jobs on 8 machines", cases, seeds=10)


def thousand(options):
    cases = [
        (family, 40, partial(families.with_large_cliques, family, 1000, 25))
        for family in HARD_FAMILIES
    ]
    beside_peers("1,000 jobs on 25 machines", cases, options.seeds)


def start_up(options):
    table("Starting Python", "arguments", "median s")
    for arguments in (
        ["-c", "pass"],
        ["-m", "cliquesched", "--help"],
        ["-m", "cliquesched", "solve", "--help"],
    ):
        run = partial(subprocess.run, [sys.executable, *arguments], check=True, capture_output=True)
        row(" ".join(arguments), statistics.median(timeit.repeat(run, number=1, repeat=7)))


def proofs(options):
    table("Proofs within 60 s", "family", "size", "proved", "slowest s")
    cases = [
        (family, {"jobs": 300, "machines": 20, "cliques": 20, "even": True})
        for family in HARD_FAMILIES
    ]
    cases += [
        (family, {"jobs": 40, "machines": 5})
        for family in ("unrelated-weighted", "identical-weighted")
    ]
    for family, settings in cases:
        results = [
            solve(generate(family, max_time=100, seed=seed, **settings))
            for seed in range(options.seeds + 1)
        ]
        proved = f"{sum(result.status == 'optimal' for result in results)} of {len(results)}"
        row(
            family,
            results[0].schedule.instance.size_text,
            proved,
            max(result.seconds for result in results),
        )


def identical(options):
    table(
        "Identical machines", "size", "solve s", "× stable argsort", "ns ÷ (n log₂ n)", "process MB"
    )
    for jobs, machines, cliques in (
        (10**4, 1000, 20),
        (10**5, 1000, 200),
        (10**6, 1000, 2000),
        (10**6, 1023, 1500),
    ):
        instance = generate(jobs=jobs, machines=machines, cliques=cliques, max_time=100)
        lengths, sorts = np.array([job.p for job in instance.jobs]), []
        for _ in range(5):
            start = time.perf_counter()
            np.argsort(lengths, kind="stable")
            sorts.append(time.perf_counter() - start)
        seconds = min(solve(instance).seconds for _ in range(3))
        row(
            instance.size_text,
            seconds,
            round(seconds / min(sorts)),
            round(1e9 * seconds / jobs / np.log2(jobs)),
            peak_megabytes(),
        )


def peak_megabytes():
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) // 1000
    return psutil.Process().memory_info().rss // 10**6


def large(options):
    table("5,000 jobs on 50 machines, limit 30 s", "family", "gap", "seconds")
    for family in ("unrelated", "unrelated-weighted"):
        result = solve(generate(family, jobs=5000, machines=50, max_time=100), time_limit=30)
        row(family, gap(result), result.seconds)


def small(options):
    table("30 jobs, unweighted", "instances", "proved", "median ms", "slowest ms")
    families = [
        name
        for name, family in FAMILIES.items()
        if "ΣCj" in family.problem and name != "two-cliques"
    ]
    sizes = [
        {"machines": machines, "seed": seed} for machines in (2, 3, 5, 8, 15) for seed in range(5)
    ]
    results = [
        solve(generate(family, jobs=30, max_time=100, **size))
        for family in families
        for size in sizes
    ]
    times = [1000 * result.seconds for result in results]
    row(
        len(results),
        sum(result.status == "optimal" for result in results),
        round(statistics.median(times)),
        round(max(times)),
    )


def deadlines(options):
    table("Keeping a limit of 1 s", "algorithm", "family", "size", "seconds")
    for algorithm, family, settings in (
        ("auto", "identical", {"jobs": 10**6, "machines": 1000}),
        ("auto", "identical-weighted", {"jobs": 10**6, "machines": 1000}),
        ("auto", "unrelated", {"jobs": 50_000, "machines": 50}),
        ("auto", "uniform", {"jobs": 1000, "machines": 20}),
        ("auto", "uniform", {"jobs": 3000, "machines": 20, "cliques": 0}),
        ("auto", "identical-weighted", {"jobs": 400, "machines": 10}),
        ("position-ip", "uniform", {"jobs": 600, "machines": 30}),
        ("copies-flow", "copies", {"jobs": 300, "machines": 20, "cliques": 140}),
        ("nfold-configurations", "clique-restricted", {"cliques": 6, "machines": 25}),
        ("nfold-by-clique", "unrelated-weighted", {"jobs": 90, "machines": 6}),
    ):
        instance = generate(family, max_time=100, **settings)
        row(f"`{algorithm}`", family, instance.size_text, solve(instance, algorithm, 1).seconds)


def files(options):
    table(
        "Files", "file", "status", "cost", "published", "seconds", "cost with weights 1", "seconds"
    )
    for path in options.files:
        instance = load(path)
        plain = instance.to_dict() | {
            "jobs": [job.to_dict() | {"weight": 1} for job in instance.jobs]
        }
        result, unweighted = solve(instance), solve(Instance.from_dict(plain))
        row(
            path.stem,
            result.status,
            result.objective,
            instance.meta.get("published", ""),
            result.seconds,
            unweighted.objective,
            f"{unweighted.seconds:.3f}",
        )


PARTS = {
    part.__name__: part
    for part in (
        start_up,
        identical,
        small,
        proofs,
        large,
        deadlines,
        peers,
        groups,
        additive,
        weights,
        decimals,
        thousand,
        files,
    )
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument(
        "--limit", type=float, default=30, help="seconds for each solver beside its peers"
    )
    parser.add_argument(
        "--files", nargs="*", type=Path, default=[], help="instances whose meta.published is known"
    )
    options = parser.parse_args()
    for name in options.only:
        if name != "files" or options.files:
            PARTS[name](options)


if __name__ == "__main__":
    main()

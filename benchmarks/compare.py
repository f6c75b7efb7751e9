"""`auto` beside the whole position IP on CBC and HiGHS and beside CP-SAT, and against its own targets."""

import argparse
import json
import statistics
import subprocess
import sys
import time
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import psutil

from cliquesched import Instance, generate, load, solve
from cliquesched.algorithms.mip import worker
from cliquesched.algorithms.position_ip import all_places, position_program
from cliquesched.teaching.generators import FAMILIES

HARD_FAMILIES = ("unrelated", "machine-correlated", "uniform", "clique-restricted")


def table(title, *headings):
    print(f"\n## {title}\n")
    row(*headings)
    row(*["---"] * len(headings))


def row(*cells):
    print("|", " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)


def gap(result):
    return f"{100 * float(1 - result.lower_bound / result.objective):.3f}%"


def plain_highs(instance, limit):
    """The solver's own time, in this process."""
    parts, answers = position_program(instance.arrays, all_places(instance.arrays)).parts(), []
    start = time.perf_counter()
    worker.solve_with_highs(parts, time.time() + limit, lambda values, bound, complete: answers.append(complete))
    return min(limit, time.perf_counter() - start) if answers[-1] else limit


def plain_cbc(instance, limit):
    result = solve(instance, "position-ip", limit)
    return min(limit, result.seconds) if result.status == "optimal" else limit


def cp_sat(instance, limit, optimum):
    if find_spec("ortools") is None:
        return "not installed"
    arrays = instance.arrays
    data = {"times": np.where(arrays.allowed, arrays.times, None), "weights": arrays.weights, "clique": arrays.clique}
    text = json.dumps({name: array.tolist() for name, array in data.items()} | {"limit": limit})
    command = [sys.executable, Path(__file__).with_name("cp_sat.py")]
    proved, cost, seconds = json.loads(subprocess.check_output(command, input=text, text=True))
    if proved:
        return seconds
    return "no schedule" if cost is None else f"unproved, +{100 * float(arrays.real_cost(cost) / optimum - 1):.0f}%"


def peers(options):
    limit, ratios = float(options.limit), []
    table(
        f"192 jobs, 16 cliques, 16 machines; seconds, limit {limit:g}",
        "family",
        "seed",
        "auto",
        "CBC",
        "HiGHS",
        "CP-SAT",
        "ratio",
    )
    for family in HARD_FAMILIES:
        for seed in range(options.seeds):
            instance = generate(family, jobs=192, machines=16, cliques=16, even=True, max_time=100, seed=seed)
            ours, cbc, highs = (
                solve(instance, time_limit=limit),
                plain_cbc(instance, limit),
                plain_highs(instance, limit),
            )
            ratios.append(min(cbc, highs) / (ours.seconds if ours.status == "optimal" else limit))
            row(
                family,
                seed,
                ours.seconds if ours.status == "optimal" else "unproved",
                cbc,
                highs,
                cp_sat(instance, limit, ours.objective),
                f"{ratios[-1]:.1f}",
            )
    print(f"\nGeometric mean of the ratios: {statistics.geometric_mean(ratios):.1f}")


def proofs(options):
    table("Proofs within 60 s", "family", "size", "proved", "slowest s")
    cases = [(family, {"jobs": 300, "machines": 20, "cliques": 20, "even": True}) for family in HARD_FAMILIES]
    cases += [(family, {"jobs": 40, "machines": 5}) for family in ("unrelated-weighted", "identical-weighted")]
    for family, settings in cases:
        results = [solve(generate(family, max_time=100, seed=seed, **settings)) for seed in range(options.seeds + 1)]
        proved = f"{sum(result.status == 'optimal' for result in results)} of {len(results)}"
        row(family, results[0].schedule.instance.size_text, proved, max(result.seconds for result in results))


def identical(options):
    table("Identical machines", "size", "solve s", "× stable argsort", "ns ÷ (n log₂ n)", "process MB")
    for jobs, machines, cliques in ((10**4, 1000, 20), (10**5, 1000, 200), (10**6, 1000, 2000), (10**6, 1023, 1500)):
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
    families = [name for name, family in FAMILIES.items() if "ΣCj" in family.problem and name != "two-cliques"]
    sizes = [{"machines": machines, "seed": seed} for machines in (2, 3, 5, 8, 15) for seed in range(5)]
    results = [solve(generate(family, jobs=30, max_time=100, **size)) for family in families for size in sizes]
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
    table("Files", "file", "status", "cost", "published", "seconds", "cost with weights 1", "seconds")
    for path in options.files:
        instance = load(path)
        plain = instance.to_dict() | {"jobs": [job.to_dict() | {"weight": 1} for job in instance.jobs]}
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


PARTS = {part.__name__: part for part in (identical, small, proofs, large, deadlines, peers, files)}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--limit", type=float, default=30, help="seconds for each solver beside its peers")
    parser.add_argument("--files", nargs="*", type=Path, default=[], help="instances whose meta.published is known")
    options = parser.parse_args()
    for name in options.only:
        if name != "files" or options.files:
            PARTS[name](options)


if __name__ == "__main__":
    main()

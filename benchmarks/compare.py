"""Measure `auto` against its own targets, and compare it with CBC, HiGHS and CP-SAT.

Each part prints one table of docs/performance.md. Use `--only` to choose parts.
"""

import argparse
import statistics
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

from benchmarks import families
from benchmarks.peers import run_cbc_and_highs, run_cp_sat, time_highs_proof
from benchmarks.reporting import format_proved, print_row, print_table_header, time_call
from cliquesched import Instance, generate, load, solve
from cliquesched.instances.families import FAMILIES

PEERS = ("CBC", "HiGHS", "CP-SAT")
HARD_FAMILIES = ("unrelated", "machine-correlated", "uniform", "clique-restricted")


class Case(NamedTuple):
    """The instances of one table row. `make_instance` takes a seed, and `limit` is in seconds."""

    name: str
    limit: float
    seed_count: int
    make_instance: Callable

    def solve_all(self):
        """Return the result of `auto` for each seed."""
        seeds = range(self.seed_count)
        return [solve(self.make_instance(seed), time_limit=self.limit) for seed in seeds]


def format_gap(result):
    """Return the distance between the result's cost and its lower bound, relative to the cost."""
    gap = float(1 - result.lower_bound / result.objective)
    return f"{100 * gap:.3f}%"


def format_seconds_or_gap(result):
    """Return the seconds to the proof, or the remaining gap if there is no proof."""
    return f"{result.seconds:.2f}" if result.status == "optimal" else format_gap(result)


def run_peers(ours, limit):
    """Return the outcome of each of `PEERS` on the instance of our result."""
    return [*run_cbc_and_highs(ours, limit), run_cp_sat(ours, limit)]


def print_highs_comparison(title, cases, by_groups):
    """Print HiGHS's times beside ours. In the ratios, no time counts as more than the limit."""
    headings = ["instances", "limit s", "auto, by seed", "HiGHS, by seed"]
    print_table_header([*headings, "least ratio", "geometric mean"], title)
    # The first call loads HiGHS, which no instance should be charged for.
    solve(generate("uniform"))
    for case in cases:
        results = case.solve_all()
        highs_cells = []
        ratios = []
        for result in results:
            highs_seconds = time_highs_proof(result, case.limit, by_groups)
            highs_cells.append(f"{highs_seconds:.2f}" if highs_seconds else "none")
            ratios.append((highs_seconds or case.limit) / min(case.limit, result.seconds))
        print_row(
            case.name,
            case.limit,
            ", ".join(map(format_seconds_or_gap, results)),
            ", ".join(highs_cells),
            f"{min(ratios):.1f}",
            f"{statistics.geometric_mean(ratios):.1f}",
        )


def print_peer_comparison(title, cases):
    """Print our results for all seeds, and the peers' outcomes for seed 0."""
    print_table_header(["instances", "limit s", "proved", "auto, by seed", *PEERS], title)
    for case in cases:
        results = case.solve_all()
        our_cell = ", ".join(map(format_seconds_or_gap, results))
        peer_cells = run_peers(results[0], case.limit)
        print_row(case.name, case.limit, format_proved(results), our_cell, *peer_cells)


def compare_hard_families(options):
    """Divide the fastest peer's time by ours. A solver without a proof is charged the limit."""
    limit = float(options.limit)
    print_table_header(
        ["family", "seed", "auto", *PEERS, "ratio"],
        title=f"192 jobs, 16 cliques, 16 machines; limit {limit:g} s",
    )
    ratios = []
    for family, seed in product(HARD_FAMILIES, range(options.seeds)):
        instance = generate(
            family, jobs=192, machines=16, cliques=16, even=True, max_time=100, seed=seed
        )
        ours = solve(instance, time_limit=limit)
        outcomes = run_peers(ours, limit)
        proof_times = [outcome for outcome in outcomes if isinstance(outcome, float)]
        our_seconds = ours.seconds if ours.status == "optimal" else limit
        ratio = min([limit, *proof_times]) / our_seconds
        ratios.append(ratio)
        print_row(family, seed, format_seconds_or_gap(ours), *outcomes, f"{ratio:.1f}")
    print(f"\nGeometric mean of the ratios: {statistics.geometric_mean(ratios):.1f}")


def compare_uniform_machines(options):
    cases = []
    for jobs, machines in ((192, 16), (300, 20), (1000, 25)):
        make = partial(families.with_large_cliques, "uniform", jobs, machines)
        cases.append(Case(f"{jobs:,} × {machines}", limit=15, seed_count=5, make_instance=make))
    make = partial(families.two_speeds, 10_000, 10)
    cases.append(Case("two speeds, 10,000 × 10", limit=15, seed_count=3, make_instance=make))
    title = "Uniform machines, beside the plain program of groups"
    print_highs_comparison(title, cases, by_groups=True)


def compare_additive_times(options):
    cases = [
        Case("192 × 16", limit=12, seed_count=6, make_instance=partial(families.additive, 192, 16)),
        Case("300 × 20", limit=12, seed_count=3, make_instance=partial(families.additive, 300, 20)),
    ]
    print_highs_comparison("Additive times, beside the plain position IP", cases, by_groups=False)


def compare_weights(options):
    def make_case(model, jobs, machines, limit):
        make = partial(families.weighted, model, jobs, machines)
        return Case(f"{model}, {jobs} × {machines}", limit, seed_count=5, make_instance=make)

    cases = []
    for jobs, machines, limit in ((30, 5, 10), (60, 6, 30), (100, 10, 30)):
        cases += [make_case(model, jobs, machines, limit) for model in families.MACHINE_MODELS]
    cases.append(make_case("R", jobs=200, machines=20, limit=60))
    print_peer_comparison("Weights", cases)


def compare_decimals(options):
    cases = [
        Case(kind, limit=5, seed_count=10, make_instance=partial(families.with_decimals, kind))
        for kind in families.DECIMAL_KINDS
    ]
    print_peer_comparison("Decimals, 30 jobs on 8 machines", cases)


def compare_thousand_jobs(options):
    cases = []
    for family in HARD_FAMILIES:
        make = partial(families.with_large_cliques, family, 1000, 25)
        cases.append(Case(family, limit=40, seed_count=options.seeds, make_instance=make))
    print_peer_comparison("1,000 jobs on 25 machines", cases)


def measure_start_up(options):
    print_table_header(["arguments", "median s"], title="Starting Python")
    for arguments in ("-c pass", "-m cliquesched --help", "-m cliquesched solve --help"):
        command = [sys.executable, *arguments.split()]
        run_command = partial(subprocess.run, command, check=True, capture_output=True)
        print_row(arguments, statistics.median(time_call(run_command) for _ in range(7)))


def measure_proofs(options):
    print_table_header(["family", "size", "proved", "slowest s"], title="Proofs within 60 s")
    unweighted_size = {"jobs": 300, "machines": 20, "cliques": 20, "even": True}
    sizes = dict.fromkeys(HARD_FAMILIES, unweighted_size)
    sizes["unrelated-weighted"] = {"jobs": 40, "machines": 5}
    sizes["identical-weighted"] = {"jobs": 40, "machines": 5}
    for family, size in sizes.items():
        seeds = range(options.seeds + 1)
        instances = [generate(family, max_time=100, seed=seed, **size) for seed in seeds]
        results = [solve(instance) for instance in instances]
        slowest = max(result.seconds for result in results)
        print_row(family, instances[0].size_text, format_proved(results), slowest)


def measure_identical_machines(options):
    """Relate the time for identical machines to that for sorting the jobs, and to n log n."""
    print_table_header(
        ["size", "solve s", "× stable argsort", "ns ÷ (n log₂ n)", "process MB"],
        title="Identical machines",
    )
    sizes = [(10**4, 1000, 20), (10**5, 1000, 200), (10**6, 1000, 2000), (10**6, 1023, 1500)]
    for jobs, machines, cliques in sizes:
        instance = generate(jobs=jobs, machines=machines, cliques=cliques, max_time=100)
        processing_times = np.array([job.p for job in instance.jobs])
        sort_seconds = min(time_call(np.argsort, processing_times, kind="stable") for _ in range(5))
        seconds = min(solve(instance).seconds for _ in range(3))
        print_row(
            instance.size_text,
            seconds,
            round(seconds / sort_seconds),
            round(1e9 * seconds / jobs / np.log2(jobs)),
            read_peak_megabytes(),
        )


def read_peak_megabytes():
    """Return this process's peak resident memory on Linux, and its current one elsewhere."""
    status_file = Path("/proc/self/status")
    if status_file.exists():
        kilobytes = status_file.read_text().partition("VmHWM:")[2].split()[0]
        return int(kilobytes) // 1000
    return psutil.Process().memory_info().rss // 10**6


def measure_large_instances(options):
    title = "5,000 jobs on 50 machines, limit 30 s"
    print_table_header(["family", "gap", "seconds"], title)
    for family in ("unrelated", "unrelated-weighted"):
        instance = generate(family, jobs=5000, machines=50, max_time=100)
        result = solve(instance, time_limit=30)
        print_row(family, format_gap(result), result.seconds)


def measure_small_instances(options):
    title = "30 jobs, unweighted"
    print_table_header(["instances", "proved", "median ms", "slowest ms"], title)
    unweighted_families = [
        name
        for name, family in FAMILIES.items()
        if "ΣCj" in family.problem and name != "two-cliques"
    ]
    results = []
    for family, machines, seed in product(unweighted_families, (2, 3, 5, 8, 15), range(5)):
        instance = generate(family, jobs=30, max_time=100, machines=machines, seed=seed)
        results.append(solve(instance))
    proved_count = sum(result.status == "optimal" for result in results)
    times = [1000 * result.seconds for result in results]
    print_row(len(results), proved_count, round(statistics.median(times)), round(max(times)))


def measure_deadlines(options):
    """Show how far algorithms overrun a time limit on instances that are large for them."""
    print_table_header(["algorithm", "family", "size", "seconds"], title="Keeping a limit of 1 s")
    for algorithm, family, size in (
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
        instance = generate(family, max_time=100, **size)
        result = solve(instance, algorithm, time_limit=1)
        print_row(f"`{algorithm}`", family, instance.size_text, result.seconds)


def measure_files(options):
    """Solve the instances that `--files` names, as they are and with all weights set to 1."""
    if not options.files:
        return
    print_table_header(
        ["file", "status", "cost", "published", "seconds", "cost with weights 1", "seconds"],
        title="Files",
    )
    for path in options.files:
        instance = load(path)
        result = solve(instance)
        unweighted_data = instance.to_dict()
        unweighted_data["jobs"] = [job.to_dict() | {"weight": 1} for job in instance.jobs]
        unweighted_result = solve(Instance.from_dict(unweighted_data))
        print_row(
            path.stem,
            result.status,
            result.objective,
            instance.meta.get("published", ""),
            result.seconds,
            unweighted_result.objective,
            f"{unweighted_result.seconds:.3f}",
        )


# Each part is called with the parsed command-line options.
PARTS = {
    "start_up": measure_start_up,
    "identical": measure_identical_machines,
    "small": measure_small_instances,
    "proofs": measure_proofs,
    "large": measure_large_instances,
    "deadlines": measure_deadlines,
    "peers": compare_hard_families,
    "groups": compare_uniform_machines,
    "additive": compare_additive_times,
    "weights": compare_weights,
    "decimals": compare_decimals,
    "thousand": compare_thousand_jobs,
    "files": measure_files,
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
        PARTS[name](options)


if __name__ == "__main__":
    main()

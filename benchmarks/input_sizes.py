"""Measure how fast oversized files are refused, and how the cost of reading grows with a file."""

import time
import tracemalloc

from benchmarks.reporting import print_row, print_table_header, time_call
from cliquesched import InstanceError, generate
from cliquesched.formats.files import read_instance, serialize_instance
from tests.oversized import OVERSIZED


def is_refused(content):
    try:
        read_instance(content)
    except InstanceError:
        return True
    return False


def measure_refusals():
    print_table_header(["past the limit on", "refused", "seconds"])
    for name, (make_content, _message) in OVERSIZED.items():
        content = make_content()
        start = time.perf_counter()
        refused = is_refused(content)
        print_row(name, refused, time.perf_counter() - start)


def measure_reading(suffix, jobs):
    """Return the best of three times to read a file of `jobs` jobs, and the peak MB allocated."""
    content = serialize_instance(generate("unrelated", jobs=jobs, machines=10), suffix)
    seconds = min(time_call(read_instance, content) for _ in range(3))
    # Tracing slows Python down, so memory is measured in a run of its own.
    tracemalloc.start()
    read_instance(content)
    _, peak_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return seconds, peak_bytes / 1e6


def measure_growth():
    print_table_header(
        ["format", "2,000 jobs × 10 machines", "20,000 × 10", "time ratio", "memory ratio"]
    )
    for suffix in (".json", ".csv", ".xlsx"):
        small_seconds, small_megabytes = measure_reading(suffix, jobs=2_000)
        large_seconds, large_megabytes = measure_reading(suffix, jobs=20_000)
        print_row(
            suffix[1:].upper(),
            f"{small_seconds:.2f} s, {small_megabytes:.0f} MB",
            f"{large_seconds:.2f} s, {large_megabytes:.0f} MB",
            f"{large_seconds / small_seconds:.1f}",
            f"{large_megabytes / small_megabytes:.1f}",
        )


if __name__ == "__main__":
    measure_refusals()
    print()
    measure_growth()

"""How fast each limit refuses, and how reading grows with the input."""

import time
import tracemalloc

from cliquesched import InstanceError, generate
from cliquesched.formats.files import instance_bytes, read_instance
from tests.oversized import OVERSIZED


def seconds_to_read(raw):
    start = time.perf_counter()
    try:
        read_instance(raw)
    except InstanceError:
        return time.perf_counter() - start, False
    return time.perf_counter() - start, True


def peak_megabytes(raw):
    tracemalloc.start()
    read_instance(raw)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main():
    print("| past the limit on | refused | seconds |\n| --- | --- | --- |")
    for name, (make, _) in OVERSIZED.items():
        seconds, accepted = seconds_to_read(make())
        print(f"| {name} | {not accepted} | {seconds:.2f} |", flush=True)
    print(
        "\n| format | 2,000 jobs × 10 machines | 20,000 × 10 | time ratio | "
        "memory ratio |\n| --- | --- | --- | --- | --- |"
    )
    for suffix in (".json", ".csv", ".xlsx"):
        files = [
            instance_bytes(generate("unrelated", jobs=jobs, machines=10), suffix)
            for jobs in (2_000, 20_000)
        ]
        small, large = [
            (min(seconds_to_read(raw)[0] for _ in range(3)), peak_megabytes(raw)) for raw in files
        ]
        cells = " | ".join(
            f"{seconds:.2f} s, {megabytes:.0f} MB" for seconds, megabytes in (small, large)
        )
        print(
            f"| {suffix[1:].upper()} | {cells} | {large[0] / small[0]:.1f} | "
            f"{large[1] / small[1]:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()

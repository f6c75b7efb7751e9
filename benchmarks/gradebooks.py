"""This benchmark fills gradebooks that are costly to read, and measures time and peak memory.

Give it the folder of another checkout to measure that one in the same run:
`python -m benchmarks.gradebooks ../release`. It needs a Unix system.
"""

import os
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

from benchmarks.reporting import print_row, print_table_header
from cliquesched.homework.gradebook_file import MAX_ROWS

PROJECT = Path(__file__).resolve().parent.parent
CASE = PROJECT / "tests" / "cases" / "marking"
MAX_SECONDS = 20


def generate_lines(extra_columns: int, row_count: int, make_row):
    """Yield a gradebook line by line, since a child's peak memory starts at its parent's."""
    yield "ID,Name" + ",x" * extra_columns + ",Grade\n"
    yield "Teilnehmer/in101,Ilka Brandwell\n"
    yield from (make_row(number) + "\n" for number in range(1000, 1000 + row_count))


GRADEBOOKS = {
    "200,000 columns": generate_lines(200_000, 50_000, lambda number: f"Teilnehmer/in{number},S,"),
    "16,000 columns": generate_lines(16_000, 50_000, lambda number: f"Teilnehmer/in{number},S,"),
    "a million blank rows": generate_lines(7, 1_000_000, lambda number: "," * 9),
    "six million cells": generate_lines(
        1000, 6000, lambda number: f"Teilnehmer/in{number},S" + ",10" * 1000
    ),
    "the most rows, 19 MB": generate_lines(
        21,
        MAX_ROWS - 1,
        lambda number: f'Teilnehmer/in{number},"Jörg van N{number}"' + f',"Wort {number}"' * 21,
    ),
}


def measure(checkout: Path, gradebook: Path) -> tuple[str, float, float]:
    """Return the outcome of filling the gradebook, the processor seconds, and the peak MB."""
    command = [sys.executable, "-m", "cliquesched", "check"]
    command += [CASE / "key.json", CASE / "namesake" / "in.zip"]
    command += ["--gradebook", gradebook, "--column", "Grade"]
    # The command's own child processes must import the same checkout.
    environment = os.environ | {"PYTHONPATH": str(checkout.resolve())}
    process = subprocess.Popen(
        command, cwd=checkout, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    timer = threading.Timer(MAX_SECONDS, process.kill)
    timer.start()
    _, status, usage = os.wait4(process.pid, 0)
    timer.cancel()
    process.returncode = os.waitstatus_to_exitcode(status)
    outcome = {0: "filled", 2: "refused"}.get(process.returncode, "stopped")
    return outcome, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000


def main():
    checkouts = {"this": PROJECT}
    if len(sys.argv) > 1:
        checkouts["other"] = Path(sys.argv[1])
    print_table_header(
        ["gradebook", "checkout", "outcome", "processor s", "MB"], title="Costly gradebooks"
    )
    with tempfile.TemporaryDirectory() as folder:
        gradebook = Path(folder) / "gradebook.csv"
        for name, content in GRADEBOOKS.items():
            with gradebook.open("w", encoding="utf-8") as file:
                file.writelines(content)
            for label, checkout in checkouts.items():
                print_row(name, label, *measure(checkout, gradebook))


if __name__ == "__main__":
    main()

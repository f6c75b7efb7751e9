"""Setting an assignment of all eight kinds, and marking 300 students with the command."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.compare import row, table
from cliquesched.exercises.sheet import KINDS
from cliquesched.figures.saving import zipped
from cliquesched.homework.assignment import read_key
from tests.homework.course import MOODLE, answers_file

STUDENTS = 300


def seconds_of(*words):
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "cliquesched", *map(str, words)], check=True, capture_output=True
    )
    return time.perf_counter() - start


def main():
    table("Homework", "level", "variants", "assign s", "page MB", "check s", "with feedback s")
    for level, variants in ((2, 10), (3, 100)):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            setting = seconds_of(
                "assign",
                "--kinds",
                *KINDS,
                "--level",
                level,
                "--variants",
                variants,
                "--output",
                folder,
            )
            made = read_key((folder / "key.json").read_bytes())
            files = {
                MOODLE.format(name=f"N {at}", id=at): answers_file(str(at), set_work=made)
                for at in range(STUDENTS)
            }
            (folder / "in.zip").write_bytes(zipped(files))
            check = "check", folder / "key.json", folder / "in.zip"
            marking = seconds_of(*check), seconds_of(*check, "--feedback", folder / "feedback")
            row(
                level,
                variants,
                setting,
                (folder / "assignment.html").stat().st_size / 1e6,
                *marking,
            )


if __name__ == "__main__":
    main()

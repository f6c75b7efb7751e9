"""Time the commands that set an assignment with every kind of task and mark a large class."""

import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.reporting import print_row, print_table_header, time_call
from cliquesched.exercises.sheet import KINDS
from cliquesched.figures.saving import zip_files
from cliquesched.homework.assignment import read_key
from tests.homework.course import MOODLE, answers_file

STUDENT_COUNT = 300


def time_command(*arguments):
    """Return the seconds that a cliquesched command takes, including the start of Python."""
    command = [sys.executable, "-m", "cliquesched", *map(str, arguments)]
    return time_call(subprocess.run, command, check=True, capture_output=True)


def make_submissions(assignment):
    """Return a ZIP file with an answers file for each student, laid out as Moodle does."""
    files = {}
    for student in range(STUDENT_COUNT):
        name = MOODLE.format(name=f"N {student}", id=student)
        files[name] = answers_file(str(student), homework=assignment)
    return zip_files(files)


def measure_assignment(folder, level, variants):
    settings = ["--kinds", *KINDS, "--level", level, "--variants", variants]
    assign_seconds = time_command("assign", *settings, "--output", folder)
    page_megabytes = (folder / "assignment.html").stat().st_size / 1e6

    key = folder / "key.json"
    submissions = folder / "in.zip"
    submissions.write_bytes(make_submissions(read_key(key.read_bytes())))
    check_seconds = time_command("check", key, submissions)
    feedback_seconds = time_command("check", key, submissions, "--feedback", folder / "feedback")
    print_row(level, variants, assign_seconds, page_megabytes, check_seconds, feedback_seconds)


def main():
    print_table_header(
        ["level", "variants", "assign s", "page MB", "check s", "with feedback s"], title="Homework"
    )
    for level, variants in ((2, 10), (3, 100)):
        with tempfile.TemporaryDirectory() as folder:
            measure_assignment(Path(folder), level, variants)


if __name__ == "__main__":
    main()

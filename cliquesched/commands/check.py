"""Check a schedule against its instance and the optimum, grade a folder or ZIP of them, or mark homework."""

import argparse
import re
from functools import cache
from pathlib import Path
from typing import Any

from cliquesched.algorithms.solve import solve
from cliquesched.commands import check_homework, common
from cliquesched.commands.handed_in import handed_in, visible_files
from cliquesched.exercises import marks
from cliquesched.exercises.sheet import read_sheet
from cliquesched.formats.answers.columns import ANSWER_ROLES
from cliquesched.formats.answers.names import folded
from cliquesched.formats.answers.submission import read_submission
from cliquesched.formats.files import file_bytes
from cliquesched.formats.grids.delimited import csv_bytes
from cliquesched.formats.json_format import json_text
from cliquesched.homework.assignment import is_key
from cliquesched.homework.grading import Report, grade
from cliquesched.homework.platforms import HandIn, explained_notes, hand_ins
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import shown
from cliquesched.model.result import Result
from cliquesched.model.wording import quoted
from cliquesched.service.capped import capped_if_packed

COLUMNS = ("verdict", "cost", "optimum", "lower_bound", "gap", "gap_percent")


def configure(parser: argparse.ArgumentParser) -> None:
    common.add_instance_arguments(parser, "INSTANCE")
    parser.add_argument(
        "schedule",
        nargs="?",
        metavar="SCHEDULE",
        help="a result in JSON, a job,machine table, or a folder or ZIP of them",
    )
    common.add_role_option(parser, "--answer-role", ANSWER_ROLES)
    common.add_time_limit(parser)
    common.add_json_flag(parser)
    common.add_output(parser)
    check_homework.configure(parser)
    parser.epilog = (
        "INSTANCE may be a folder too: a submission then belongs to the instance whose name is part of its own. "
        "Without SCHEDULE, give an answers file from the Exercises page, or a folder or ZIP of them."
    )


def _instance_file(instances: list[Path], name: str) -> Path:
    """task-1 is part of task-1-final.csv and of Task_001.csv, but not of task-12.csv.

    The file's own name counts before its folders', which may be named after the assignment.
    """
    fitting: list[Path] = []
    for part in reversed(name.split("/")):
        exact = [
            path
            for path in instances
            if re.search(rf"{re.escape(path.stem)}(?!\d)", part, re.IGNORECASE)
        ]
        loose = folded(part)
        fitting = exact or [
            path
            for path in instances
            if re.search(rf"(?<!\d(?=\d)){re.escape(folded(path.stem))}(?!\d)", loose)
        ]
        if fitting:
            break
    if len(fitting) != 1:
        raise InstanceError(
            f"Which task does it answer? Its own name, {quoted(name, 80)}, must hold the name of exactly one instance, "
            f"and holds {len(fitting)}."
        )
    return fitting[0]


class _Grader:
    """Solves each instance once."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.instances = (
            visible_files(Path(arguments.file)) if Path(arguments.file).is_dir() else []
        )
        self.best_for = cache(self._solve)

    def _solve(self, file: str) -> Result:
        return solve(
            common.instance_from(self.arguments, file), time_limit=self.arguments.time_limit
        )

    def report(self, raw: bytes, name: str) -> tuple[str, Report]:
        """The instance's name, and the report."""
        submission = capped_if_packed(
            read_submission, raw, name, self.arguments.encoding, dict(self.arguments.answer_role)
        )
        instance_file = (
            str(_instance_file(self.instances, name)) if self.instances else self.arguments.file
        )
        best = self.best_for(instance_file)
        return Path(instance_file).name, grade(best.schedule.instance, submission, best)

    def row(self, file: HandIn) -> dict[str, Any]:
        try:
            if isinstance(file.content, InstanceError):
                raise file.content
            instance_name, report = self.report(file.content, file.own_name)
        except InstanceError as error:
            violations = list(error.problems)
            return {
                "submission": file.path,
                "valid": False,
                "verdict": "unreadable",
                "violations": violations,
            }
        return {"submission": file.path, "instance": instance_name} | report.to_dict()


def _grades(grader: _Grader, files: list[HandIn]) -> list[dict[str, Any]]:
    notes = explained_notes(files)

    def note_row(path: str, verdict: str, meaning: str) -> dict[str, Any]:
        return {
            "submission": path,
            "valid": verdict != "no file",
            "verdict": verdict,
            "violations": [],
            "remarks": [meaning],
        }

    return [
        note_row(file.path, *notes[file.path]) if file.note else grader.row(file) for file in files
    ]


def _mark_exercises(arguments: argparse.Namespace) -> int:
    files = handed_in(arguments.file, arguments.encoding)
    if isinstance(files, bytes):
        read_sheet(files)  # A single file that is something else is a wrong call, not a row.
        files = [(Path(arguments.file).name, files)]
    sent = hand_ins(files)
    notes = explained_notes(sent)
    rows = marks.mark_files(
        (one.path, InstanceError(notes[one.path][1]) if one.note else one.content) for one in sent
    )
    cells = [
        [str((row | {"details": " ".join(row["details"])}).get(name, "")) for name in marks.COLUMNS]
        for row in rows
    ]
    table = (
        json_text({"marks": rows}, ascii_only=True).encode()
        if arguments.json
        else csv_bytes([marks.COLUMNS, *cells])
    )
    common.write_output(table, arguments.output)
    return (
        0
        if all(
            "right" in row or notes.get(row["submission"], ["no file"])[0] != "no file"
            for row in rows
        )
        else 1
    )


def run(arguments: argparse.Namespace) -> int:
    for read in map(Path, filter(None, (arguments.schedule, arguments.file, arguments.gradebook))):
        if arguments.output and arguments.output.resolve().is_relative_to(read.resolve()):
            raise InstanceError(
                f"The output would overwrite or land in {read}; choose another place."
            )
    if Path(arguments.file).is_file() and is_key(key := file_bytes(arguments.file)):
        return check_homework.run(arguments, key)
    if arguments.gradebook or arguments.column or arguments.feedback:
        raise InstanceError(
            f"--gradebook, --column and --feedback need an assignment's key, which {arguments.file} is not."
        )
    if arguments.schedule is None:
        return _mark_exercises(arguments)
    grader, submissions = _Grader(arguments), handed_in(arguments.schedule, arguments.encoding)
    if isinstance(submissions, bytes):
        report = grader.report(submissions, Path(arguments.schedule).name)[1]
        text = json_text(report.to_dict(), ascii_only=True) if arguments.json else _text(report)
        common.write_output(text.encode(errors="backslashreplace"), arguments.output)
        return 0 if report.valid and report.cost is not None else 1
    if not grader.instances:
        grader.best_for(
            arguments.file
        )  # A bad instance is the lecturer's error, not every student's.
    grades = _grades(grader, hand_ins(submissions))
    table = (
        json_text({"grades": grades}, ascii_only=True).encode() if arguments.json else _csv(grades)
    )
    common.write_output(table, arguments.output)
    return 0 if all(one["valid"] for one in grades) else 1


def _csv(grades: list[dict[str, Any]]) -> bytes:
    names, rows = ["submission", "instance", *COLUMNS], []
    for one in grades:
        details = " ".join([*one["violations"], *one.get("remarks", [])])
        rows.append([*("" if one.get(name) is None else str(one[name]) for name in names), details])
    return csv_bytes([[*names, "details"], *rows])


def _text(report: Report) -> str:
    lines = [
        f"The schedule is {'valid' if report.valid else 'invalid'}.",
        *(f"  {text}" for text in report.violations + report.remarks),
    ]
    if report.best.status == "infeasible":
        return "\n".join(
            [*lines[report.valid :], f"The instance is infeasible. {report.best.reason}", ""]
        )
    if report.cost is not None:
        lines.append(f"cost     {shown(report.cost)}")
    if report.optimum is None:
        lines.append(
            f"optimum  not proved: from {shown(report.best.lower_bound or 0)} to {shown(report.best.schedule.cost)}"
        )
    else:
        lines.append(f"optimum  {shown(report.optimum)}")
    if report.gap is not None:
        share = "" if report.gap_percent is None else f" ({report.gap_percent:g}%)"
        if report.gap and report.gap_percent == 0:
            share = " (under 0.0001%)"
        at_most = "at most " if report.optimum is None else ""
        lines.append(f"gap      {at_most}{shown(report.gap)}{share}")
    return "\n".join([*lines, ""])

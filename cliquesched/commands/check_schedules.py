"""This module is the part of `check` that grades schedules against their instances' optima."""

import argparse
import re
from pathlib import Path
from typing import Any

from cliquesched.algorithms.solve import solve
from cliquesched.commands import common
from cliquesched.commands.handed_in import list_visible_files, read_handed_in
from cliquesched.commands.instance_options import read_instance
from cliquesched.formats.answers.names import normalize_name
from cliquesched.formats.answers.submission import read_submission
from cliquesched.formats.grids.delimited import serialize_csv
from cliquesched.formats.json_format import format_json
from cliquesched.homework.grading import Report, grade
from cliquesched.homework.platforms import HandIn, explained_notes, hand_ins
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import format_number
from cliquesched.model.result import Result
from cliquesched.model.wording import quoted
from cliquesched.service.capped import run_capped_if_packed

_COLUMNS = (
    "submission",
    "instance",
    "verdict",
    "cost",
    "optimum",
    "lower_bound",
    "gap",
    "gap_percent",
)


def _instances_named_in(text: str, instances: list[Path]) -> list[Path]:
    """Return the instances whose name is part of `text`, spelt exactly or else loosely.

    For example, task-1 is part of task-1-final.csv and of Task_001.csv, but not of task-12.csv.
    """
    exact = [
        path
        for path in instances
        if re.search(rf"{re.escape(path.stem)}(?!\d)", text, re.IGNORECASE)
    ]
    if exact:
        return exact
    loose_text = normalize_name(text)
    # The name must neither start nor end in the middle of a number.
    return [
        path
        for path in instances
        if re.search(rf"(?<!\d(?=\d)){re.escape(normalize_name(path.stem))}(?!\d)", loose_text)
    ]


def _find_instance_file(instances: list[Path], submission_name: str) -> Path:
    """Return the instance that a submission answers.

    The file's own name counts before those of its folders, which may be named after the assignment.
    """
    candidates: list[Path] = []
    for part in reversed(submission_name.split("/")):
        candidates = _instances_named_in(part, instances)
        if candidates:
            break
    if len(candidates) != 1:
        raise InstanceError(
            f"Which task does it answer? Its own name, {quoted(submission_name, 80)}, must hold "
            f"the name of exactly one instance, and holds {len(candidates)}."
        )
    return candidates[0]


class _Grader:
    """A grader grades submissions against one instance or a folder of them, and solves
    each once.
    """

    def __init__(self, arguments: argparse.Namespace) -> None:
        self._arguments = arguments
        self._result_by_file: dict[str, Result] = {}
        path = Path(arguments.file)
        self.instance_files = list_visible_files(path) if path.is_dir() else []

    def solve_file(self, file: str) -> Result:
        if file not in self._result_by_file:
            instance = read_instance(self._arguments, file)
            self._result_by_file[file] = solve(instance, time_limit=self._arguments.time_limit)
        return self._result_by_file[file]

    def grade(self, raw: bytes, name: str) -> tuple[str, Report]:
        """Return the name of the instance that the submission answers, and the report on it."""
        arguments = self._arguments
        submission = run_capped_if_packed(
            read_submission, raw, name, arguments.encoding, dict(arguments.answer_role)
        )
        instance_file = arguments.file
        if self.instance_files:
            instance_file = str(_find_instance_file(self.instance_files, name))
        best = self.solve_file(instance_file)
        return Path(instance_file).name, grade(best.schedule.instance, submission, best)


def _grade_file(grader: _Grader, file: HandIn) -> dict[str, Any]:
    try:
        if isinstance(file.content, InstanceError):
            raise file.content
        instance_name, report = grader.grade(file.content, file.own_name)
    except InstanceError as error:
        return {
            "submission": file.path,
            "valid": False,
            "verdict": "unreadable",
            "violations": list(error.problems),
        }
    return {"submission": file.path, "instance": instance_name} | report.to_dict()


def _describe_platform_file(path: str, verdict: str, explanation: str) -> dict[str, Any]:
    return {
        "submission": path,
        "valid": verdict != "no file",
        "verdict": verdict,
        "violations": [],
        "remarks": [explanation],
    }


def _grades_as_csv(grades: list[dict[str, Any]]) -> bytes:
    rows = [[*_COLUMNS, "details"]]
    for entry in grades:
        values = [entry.get(column) for column in _COLUMNS]
        cells = ["" if value is None else str(value) for value in values]
        details = " ".join([*entry["violations"], *entry.get("remarks", [])])
        rows.append([*cells, details])
    return serialize_csv(rows)


def _describe_gap(report: Report) -> str:
    assert report.gap is not None
    text = format_number(report.gap)
    if report.optimum is None:
        text = f"at most {text}"
    if report.gap_percent is None:
        return text
    if report.gap and report.gap_percent == 0:
        return f"{text} (under 0.0001%)"
    return f"{text} ({report.gap_percent:g}%)"


def _report_lines(report: Report) -> list[str]:
    best = report.best
    details = [f"  {text}" for text in report.violations + report.remarks]
    if best.status == "infeasible":
        # It would mislead to call any schedule of such an instance valid.
        verdict = [] if report.valid else ["The schedule is invalid."]
        return [*verdict, *details, f"The instance is infeasible. {best.reason}"]

    lines = [f"The schedule is {'valid' if report.valid else 'invalid'}.", *details]
    if report.cost is not None:
        lines.append(f"cost     {format_number(report.cost)}")
    if report.optimum is None:
        lines.append(
            f"optimum  not proved: from {format_number(best.lower_bound or 0)} to "
            f"{format_number(best.schedule.cost)}"
        )
    else:
        lines.append(f"optimum  {format_number(report.optimum)}")
    if report.gap is not None:
        lines.append(f"gap      {_describe_gap(report)}")
    return lines


def _check_one(grader: _Grader, raw: bytes, arguments: argparse.Namespace) -> int:
    _, report = grader.grade(raw, Path(arguments.schedule).name)
    if arguments.json:
        text = format_json(report.to_dict(), ascii_only=True)
    else:
        text = "".join(f"{line}\n" for line in _report_lines(report))
    common.write_output(text.encode(errors="backslashreplace"), arguments.output)
    return 0 if report.valid and report.cost is not None else 1


def run(arguments: argparse.Namespace) -> int:
    """Report on one schedule, or write a table of many. The status is 1 unless all are valid."""
    grader = _Grader(arguments)
    submissions = read_handed_in(arguments.schedule, arguments.encoding)
    if isinstance(submissions, bytes):
        return _check_one(grader, submissions, arguments)
    if not grader.instance_files:
        # A bad instance must stop the command here, and not be reported as every student's error.
        grader.solve_file(arguments.file)

    files = hand_ins(submissions)
    notes = explained_notes(files)
    grades = [
        _describe_platform_file(file.path, *notes[file.path])
        if file.note
        else _grade_file(grader, file)
        for file in files
    ]
    if arguments.json:
        table = format_json({"grades": grades}, ascii_only=True).encode()
    else:
        table = _grades_as_csv(grades)
    common.write_output(table, arguments.output)
    return 0 if all(entry["valid"] for entry in grades) else 1

"""Check a schedule against its instance and the optimum, or grade a folder of them."""

import argparse
import re
from functools import cache
from pathlib import Path

from cliquesched.algorithms.solve import solve
from cliquesched.commands import common
from cliquesched.formats.delimited import csv_bytes
from cliquesched.formats.json_format import json_text
from cliquesched.formats.submission import read_submission
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import shown
from cliquesched.model.result import Result
from cliquesched.model.wording import natural_order
from cliquesched.teaching.grading import Report, grade

COLUMNS = ("verdict", "cost", "optimum", "lower_bound", "gap", "gap_percent")


def configure(parser: argparse.ArgumentParser) -> None:
    common.add_instance_arguments(parser, "INSTANCE")
    parser.add_argument(
        "schedule", metavar="SCHEDULE", help="a result in JSON, a job,machine table, or a folder of them"
    )
    common.add_time_limit(parser)
    common.add_json_flag(parser)
    common.add_output(parser)
    parser.epilog = (
        "INSTANCE may be a folder too: a submission then belongs to the instance whose name is part of its own."
    )


def _files_in(folder: Path) -> list[Path]:
    visible = [
        path
        for path in folder.rglob("*")
        if path.is_file() and not any(part[0] in ".~" for part in path.relative_to(folder).parts)
    ]
    if not visible:
        raise InstanceError(f"There are no files in {folder}.")
    return sorted(visible, key=lambda path: natural_order(str(path)))


def _instance_file(instances: list[Path], name: str) -> Path:
    """task-1 is part of task-1-final.csv, but not of task-12.csv."""
    fitting = [path for path in instances if re.search(rf"{re.escape(path.stem)}(?!\d)", name, re.IGNORECASE)]
    if len(fitting) != 1:
        raise InstanceError(f"Its name must hold the name of exactly one instance, and holds {len(fitting)}.")
    return fitting[0]


def run(arguments: argparse.Namespace) -> int:
    @cache
    def best_for(file: str) -> Result:
        instance = common.instance_from(argparse.Namespace(**vars(arguments) | {"file": file}))
        return solve(instance, time_limit=arguments.time_limit)

    instances = _files_in(Path(arguments.file)) if Path(arguments.file).is_dir() else []

    def report_on(file: str, name: str) -> tuple[str, Report]:
        submission = read_submission(common.input_bytes(file), name, arguments.encoding)
        instance_file = str(_instance_file(instances, name)) if instances else arguments.file
        best = best_for(instance_file)
        return Path(instance_file).name, grade(best.schedule.instance, submission, best)

    folder = Path(arguments.schedule)
    for read in (folder, Path(arguments.file)):
        if arguments.output and arguments.output.resolve().is_relative_to(read.resolve()):
            raise InstanceError(f"The output would overwrite or land in {read}; choose another place.")
    if not folder.is_dir():
        report = report_on(arguments.schedule, folder.name)[1]
        text = json_text(report.to_dict(), ascii_only=True) if arguments.json else _text(report)
        common.write_output(text.encode(errors="backslashreplace"), arguments.output)
        return 0 if report.valid and report.cost is not None else 1
    if not instances:
        best_for(arguments.file)  # A bad instance is the lecturer's error, not every student's.
    grades = []
    for path in _files_in(folder):
        name = path.relative_to(folder).as_posix()
        try:
            instance_name, report = report_on(str(path), name)
            grades.append({"submission": name, "instance": instance_name} | report.to_dict())
        except InstanceError as fault:
            grades.append(
                {"submission": name, "valid": False, "verdict": "unreadable", "violations": list(fault.problems)}
            )
    if arguments.json:
        common.write_output(json_text({"grades": grades}, ascii_only=True).encode(), arguments.output)
    else:
        names = ["submission", "instance", *COLUMNS]
        rows = [
            [
                *("" if one.get(name) is None else str(one[name]) for name in names),
                " ".join([*one["violations"], *one.get("remarks", [])]),
            ]
            for one in grades
        ]
        common.write_output(csv_bytes([[*names, "details"], *rows]), arguments.output)
    return 0 if all(one["valid"] for one in grades) else 1


def _text(report: Report) -> str:
    lines = [
        f"The schedule is {'valid' if report.valid else 'invalid'}.",
        *(f"  {text}" for text in report.violations + report.remarks),
    ]
    if report.best.status == "infeasible":
        return "\n".join([*lines[report.valid :], f"The instance is infeasible. {report.best.reason}", ""])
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
        lines.append(f"gap      {'at most ' * (report.optimum is None)}{shown(report.gap)}{share}")
    return "\n".join([*lines, ""])

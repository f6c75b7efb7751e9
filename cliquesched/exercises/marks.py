"""One table from the answers files of a class."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from cliquesched.exercises.sheet import KINDS, read_sheet
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import listed

COLUMNS = ("submission", "seed", "level", *KINDS, "right", "details")


def _row(name: str, content: bytes | InstanceError) -> dict[str, Any]:
    """An unreadable file has no `right`."""
    try:
        if isinstance(content, InstanceError):
            raise content
        sheet = read_sheet(content)
    except InstanceError as error:
        return {"submission": name, "details": list(error.problems)}
    grades, verdicts = sheet.grades(), dict.fromkeys(KINDS, "blank")
    for kind, grade in grades.items():
        verdicts[kind] = "right" if grade.correct else "wrong"
        if not grade.is_whole:
            verdicts[kind] = "unfinished"
    details = [f"{kind}: {grade.reason}" for kind, grade in grades.items() if not grade.correct]
    details += [
        f"{kind}: this is task {sheet.number(kind)}." for kind in grades if sheet.number(kind) > 1
    ]
    right = sum(grade.correct for grade in grades.values())
    return {
        "submission": name,
        "seed": sheet.seed,
        "level": sheet.level,
        **verdicts,
        "right": right,
        "details": details,
    }


def mark_files(files: Iterable[tuple[str, bytes | InstanceError]]) -> list[dict[str, Any]]:
    rows, by_seed = [_row(name, content) for name, content in files], defaultdict(list)
    for row in rows:
        by_seed[row.get("seed")].append(row["submission"])
    for row in rows:
        if "seed" in row and len(same := by_seed[row["seed"]]) > 1:
            others = [name for name in same[:4] if name != row["submission"]]
            named = others if len(same) <= 4 else [*others[:2], f"{len(same) - 3:,} more"]
            row["details"].insert(0, f"The same seed as {listed(named)}.")
    return rows

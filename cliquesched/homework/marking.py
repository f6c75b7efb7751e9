"""Marks a class's files against the key. Whatever is not plain is marked as a doubt for the teacher."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cliquesched.formats.json_format import parse_json
from cliquesched.formats.text import decode
from cliquesched.homework.assignment import Assignment, is_key, plain_identity
from cliquesched.homework.platforms import Content, HandIn, Sender, explained_notes, hand_ins, name_forms
from cliquesched.homework.task_marks import TaskMark, mark_task
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import Number, shown
from cliquesched.model.wording import listed, quoted
from cliquesched.teaching.exercises import sheet
from cliquesched.teaching.exercises.exercise import Written

ANSWERS_MARK, VERSION, LONGEST_IDENTITY = "cliquesched homework", 1, 100


class Answers(NamedTuple):
    """A file that the students' page wrote."""

    path: str
    student: str
    variant: int
    saved: str
    by_task: Mapping[str, Written]


@dataclass
class StudentMark:
    """Without `tasks`, no file of theirs could be marked."""

    student: str
    sender: Sender | None = None
    typed: str = ""
    file: str = ""
    variant: int = 0
    tasks: Sequence[TaskMark] = ()
    doubts: list[str] = field(default_factory=list)

    @property
    def points(self) -> Number | None:
        return sum(task.points for task in self.tasks) if self.tasks else None

    @property
    def platform_id(self) -> str:
        return self.sender.id if self.sender else ""


def _what_else(raw: bytes) -> str:
    if is_key(raw):
        return "It is the key of an assignment."
    if sheet.FILE_MARK.encode() in raw:
        return "It comes from the Exercises page, and not from this assignment."
    if b'id="assignment"' in raw:
        return "It is the assignment's page, and not the answers that are saved from it."
    return "It is no file of answers from the assignment's page."


def read_answers(assignment: Assignment, path: str, raw: Content) -> Answers:
    if isinstance(raw, InstanceError):
        raise raw
    if ANSWERS_MARK.encode() not in raw.replace(b"\0", b"") or b"<script" in raw[200:]:
        raise InstanceError(_what_else(raw))
    limits.require_at_most(len(raw), sheet.MOST_FILE_BYTES, "bytes for a file of answers")
    try:
        data = parse_json(decode(raw)[0])
    except InstanceError as fault:
        raise InstanceError(f"It is damaged: {fault}") from None
    if not isinstance(data, dict) or data.get("file") != ANSWERS_MARK:
        raise InstanceError(_what_else(raw))
    if data.get("version") != VERSION:
        raise InstanceError(f"It has version {quoted(data.get('version'))}; this program reads {VERSION}.")
    student, variant, answers = (data.get(name) for name in ("student", "variant", "answers"))
    if data.get("assignment") != assignment.name:
        raise InstanceError(f"It answers another assignment, {quoted(data.get('title'))}, for {quoted(student)}.")
    has_texts = isinstance(answers, dict) and all(
        isinstance(one, dict) and all(isinstance(value, str) for value in one.values()) for one in answers.values()
    )
    has_variant = type(variant) is int and 1 <= variant <= len(assignment.variants)
    if not (has_texts and has_variant and isinstance(student, str) and plain_identity(student)):
        raise InstanceError("It is damaged: its student, variant or answers are not as the page writes them.")
    name = "".join(char if char.isprintable() else " " for char in student[:LONGEST_IDENTITY]).strip()
    return Answers(path, name, data["variant"], str(data.get("saved", "")), data["answers"])


def _mark_tasks(assignment: Assignment, answers: Answers) -> list[TaskMark]:
    numbers = range(1, len(assignment.tasks) + 1)
    return [mark_task(assignment, answers.variant, at, answers.by_task.get(str(at), {})) for at in numbers]


def _unread_parts(assignment: Assignment, answers: Answers, tasks: Sequence[TaskMark]) -> list[str]:
    """What the page cannot have written, and so an editor or a fault has."""
    doubts = []
    for number, task in enumerate(tasks, start=1):
        exercise, given = assignment.exercise(answers.variant, number), answers.by_task.get(str(number), {})
        understood = exercise.for_browser(exercise.write(task.answer))
        if unread := [quoted(value) for name, value in given.items() if value and understood.get(name) != value]:
            doubts.append(
                f"Task {number} is damaged, and was marked without what made no sense in {listed(unread, 4)}."
            )
    return doubts


def _mark_student(
    assignment: Assignment, sender: Sender | None, files: list[Answers], doubts: list[str]
) -> StudentMark:
    """Of several files, the one that was saved last counts."""
    *earlier, last = sorted(files, key=lambda one: one.saved)
    name = (sender.name or sender.id) if sender else last.student
    mark = StudentMark(name, sender, last.student, last.path, last.variant, _mark_tasks(assignment, last), doubts)
    doubts += _unread_parts(assignment, last, mark.tasks)
    doubts += [task.warning for task in mark.tasks if task.warning]
    if earlier:
        totals = (shown(sum(task.points for task in _mark_tasks(assignment, one))) for one in earlier)
        others = listed(f"{one.path} would get {total}" for one, total in zip(earlier, totals, strict=True))
        doubts.append(f"There are {len(files)} files. {last.path} counts, as it was saved last; {others}.")
    if last.variant != (own := assignment.variant_of(last.student)):
        whose = f"{quoted(last.student)} has variant {own}"
        doubts.append(f"The file answers variant {last.variant}, but {whose}. It was marked as variant {last.variant}.")
    return mark


def _note_shared_identities(marks: Sequence[StudentMark]) -> None:
    by_typed = defaultdict(list)
    for mark in marks:
        by_typed[plain_identity(mark.typed)].append(mark)
    for same in (same for typed, same in by_typed.items() if typed and len(same) > 1):
        for mark in same:
            others = listed((other.student for other in same if other is not mark), 4)
            mark.doubts.append(f"{quoted(mark.typed)} also stands in the file of {others}.")


def is_same_person(typed: str, identities: Iterable[str]) -> bool:
    known = [one for one in identities if one]
    by_number = plain_identity(typed) in {plain_identity(form) for one in known for form in (one, one.split("@")[0])}
    return by_number or any(name_forms(typed) & name_forms(one) for one in known)


def note_other_identities(marks: Sequence[StudentMark]) -> list[str]:
    """Without a gradebook, which knows more of a student. Returns what concerns the whole class."""
    sent = [(mark, mark.sender) for mark in marks if mark.sender and mark.typed]
    differing = [(mark, sender) for mark, sender in sent if not is_same_person(mark.typed, sender[1:])]
    if len(differing) > max(5, len(sent) / 2):
        return [
            f"{len(differing):,} students typed something that the names of the platform's files do not have, "
            "such as a student number. Give the gradebook too, so that it can be compared."
        ]
    for mark, sender in differing:
        mark.doubts.append(f"Typed {quoted(mark.typed)}, but the platform has {sender}.")
    return []


def mark_class(
    assignment: Assignment, named_files: Iterable[tuple[str, Content]], report: Callable[[int, int], None]
) -> list[StudentMark]:
    """One for each student. `report` hears how many of how many are done."""
    files = hand_ins(named_files)
    notes = explained_notes(files)
    # A student is who the platform says; without one, who the file says; and else the file itself.
    owners: dict[Sender | str | HandIn, tuple[list[Answers], list[str]]] = defaultdict(lambda: ([], []))
    for file in files:
        if file.note:
            verdict, meaning = notes[file.path]
            owners[file.sender or ""][1].extend([f"{file.path}: {meaning}"] * (verdict != "receipt"))
            continue
        try:
            answers = read_answers(assignment, file.path, file.content)
            owners[file.sender or plain_identity(answers.student)][0].append(answers)
        except InstanceError as fault:
            owners[file.sender or file][1].append(f"{file.path} was not marked. {' '.join(fault.problems)}")
    marks = []
    for owner, (own_files, doubts) in owners.items():
        sender = owner if isinstance(owner, Sender) else None
        if own_files:
            marks.append(_mark_student(assignment, sender, own_files, doubts))
        else:
            name = owner.path if isinstance(owner, HandIn) else sender and (sender.name or sender.id)
            marks.append(StudentMark(name or "", sender, doubts=doubts))
        report(len(marks), len(owners))
    _note_shared_identities(marks)
    return marks

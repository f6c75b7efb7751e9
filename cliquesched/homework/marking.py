"""This module marks the files of a class against the assignment's key.

Whatever a teacher should look at, such as a second file or a damaged one, becomes a *doubt*: a
sentence that is attached to the student's mark and shown as a warning.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace

from cliquesched.homework.answers_file import Answers, read_answers
from cliquesched.homework.assignment import Assignment, plain_identity
from cliquesched.homework.identities import is_name, is_same_person, is_whole_class
from cliquesched.homework.platforms import Content, HandIn, Sender, explained_notes, hand_ins
from cliquesched.homework.task_marks import TaskMark, mark_task
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import Number, format_number
from cliquesched.model.wording import counted, listed, quoted


@dataclass
class StudentMark:
    """This is the result of one student or group. `tasks` is empty if no file could be marked."""

    student: str
    sender: Sender | None = None
    # This is the number or name that the student typed on the page.
    typed: str = ""
    file: str = ""
    variant: int = 0
    tasks: Sequence[TaskMark] = ()
    doubts: list[str] = field(default_factory=list)
    # If a gradebook shows that the sender is a group, these are the members who get the feedback.
    recipients: Sequence[Sender] | None = None

    @property
    def points(self) -> Number | None:
        return sum(task.points for task in self.tasks) if self.tasks else None

    @property
    def platform_id(self) -> str:
        return self.sender.id if self.sender else ""


@dataclass
class _Work:
    """This is everything that one student handed in."""

    # This name is shown for the student if neither the platform nor a readable file gives one.
    fallback_name: str
    sender: Sender | None
    files: list[Answers] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def _collect_work(assignment: Assignment, files: Sequence[HandIn]) -> list[_Work]:
    """Sort the files by student: whom the platform names, or else whom the file itself names."""
    notes = explained_notes(files)
    work_by_owner: dict[Sender | str | HandIn, _Work] = {}

    def work_of(file: HandIn, owner_without_sender: str | HandIn) -> _Work:
        fallback_name = file.sender.id if file.sender else file.path
        return work_by_owner.setdefault(
            file.sender or owner_without_sender, _Work(fallback_name, file.sender)
        )

    for file in files:
        if file.note:
            verdict, explanation = notes[file.path]
            work = work_of(file, file)
            if verdict != "receipt":
                work.doubts.append(f"{file.path}: {explanation}")
            continue
        try:
            answers = read_answers(assignment, file.path, file.content)
        except InstanceError as error:
            work_of(file, file).doubts.append(
                f"{file.path} was not marked. {' '.join(error.problems)}"
            )
        else:
            work_of(file, plain_identity(answers.student)).files.append(answers)
    return list(work_by_owner.values())


def _mark_tasks(assignment: Assignment, answers: Answers) -> list[TaskMark]:
    return [
        mark_task(assignment, answers.variant, number, answers.by_task.get(str(number), {}))
        for number in range(1, len(assignment.tasks) + 1)
    ]


def _find_damaged_answers(
    assignment: Assignment, answers: Answers, tasks: Sequence[TaskMark]
) -> list[str]:
    """Return a doubt for each task whose answer has values that the page never writes."""
    doubts = []
    for number, task in enumerate(tasks, start=1):
        exercise = assignment.exercise(answers.variant, number)
        given = answers.by_task.get(str(number), {})
        understood = exercise.for_browser(exercise.write(task.answer))
        ignored = [
            quoted(value)
            for name, value in given.items()
            if value and understood.get(name) != value
        ]
        if ignored:
            doubts.append(
                f"Task {number} is damaged. It was marked without the unreadable parts of "
                f"{listed(ignored, 4)}."
            )
    return doubts


def _mark_work(assignment: Assignment, work: _Work) -> StudentMark:
    """Mark the file that the student saved last."""
    sender = work.sender
    if not work.files:
        name = sender.name if sender and sender.name else work.fallback_name
        return StudentMark(name, sender, doubts=work.doubts)

    *earlier, last = sorted(work.files, key=lambda answers: answers.saved)
    tasks = _mark_tasks(assignment, last)
    doubts = work.doubts + _find_damaged_answers(assignment, last, tasks)
    doubts += [task.warning for task in tasks if task.warning]
    if earlier:
        alternatives = []
        for answers in earlier:
            total = sum(task.points for task in _mark_tasks(assignment, answers))
            alternatives.append(f"{answers.path} would get {format_number(total)}")
        doubts.append(
            f"There are {len(work.files)} files. {last.path} counts, as it was saved last; "
            f"{listed(alternatives)}."
        )
    expected_variant = assignment.variant_of(last.student)
    if last.variant != expected_variant:
        doubts.append(
            f"The file answers variant {last.variant}, but {quoted(last.student)} has variant "
            f"{expected_variant}. It was marked as variant {last.variant}."
        )
    name = (sender.name or sender.id) if sender and not sender.is_anonymous else last.student
    return StudentMark(name, sender, last.student, last.path, last.variant, tasks, doubts)


def _note_shared_identities(marks: Sequence[StudentMark]) -> None:
    """Add a doubt to the marks of students who typed the same number or name."""
    marks_by_typed = defaultdict(list)
    for mark in marks:
        if mark.typed:
            marks_by_typed[plain_identity(mark.typed)].append(mark)
    for sharing in marks_by_typed.values():
        if len(sharing) == 1:
            continue
        for mark in sharing:
            others = listed((other.student for other in sharing if other is not mark), 4)
            mark.doubts.append(f"{quoted(mark.typed)} also stands in the file of {others}.")


def compare_with_senders(marks: Sequence[StudentMark]) -> tuple[list[StudentMark], list[str]]:
    """Compare what the students typed with the platform's file names, when there is no gradebook.

    The result is a copy of the marks with a doubt for each other name, and the notes on the whole
    class. A file's name has no student number, so all typed numbers share one such note.
    """
    copies = [replace(mark, doubts=list(mark.doubts)) for mark in marks]
    named = [
        (mark, mark.sender)
        for mark in copies
        if mark.typed and mark.sender and not mark.sender.is_anonymous
    ]
    differing = [
        (mark, sender)
        for mark, sender in named
        if not is_same_person(mark.typed, [sender.id, sender.name])
    ]
    other_names = [
        (mark, sender) for mark, sender in differing if sender.name and is_name(mark.typed)
    ]
    if is_whole_class(len(other_names), len(named)):
        other_names = []
    for mark, sender in other_names:
        mark.doubts.append(f"Typed {quoted(mark.typed)}, but the platform has {sender}.")

    notes = []
    if unchecked := len(differing) - len(other_names):
        notes.append(
            f"{counted(unchecked, 'student')} typed something that the platform's file names do "
            "not contain, such as a student number. Give the gradebook too, so that it can be "
            "checked."
        )
    return copies, notes


def mark_class(
    assignment: Assignment,
    named_files: Iterable[tuple[str, Content]],
    report: Callable[[int, int], None],
) -> list[StudentMark]:
    """Return one mark for each student. `report(done, count)` is called after each of them."""
    all_work = _collect_work(assignment, hand_ins(named_files))
    marks = []
    for work in all_work:
        marks.append(_mark_work(assignment, work))
        report(len(marks), len(all_work))
    _note_shared_identities(marks)
    return marks

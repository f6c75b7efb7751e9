"""Finds each student's row in a gradebook, and fills one column."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from cliquesched.homework.assignment import Assignment, plain_identity
from cliquesched.homework.gradebook_file import Gradebook
from cliquesched.homework.marking import StudentMark, is_same_person
from cliquesched.homework.platforms import name_forms
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import Number, shown
from cliquesched.model.wording import counted, listed, quoted

# The heading of the number or name that stands in each platform's file names.
_OWN_ID = {"Moodle": "identifier", "Canvas": "id", "Blackboard": "username"}
_IDS = (*_OWN_ID.values(), "id number", "email address", "sis user id", "sis login id", "student id")
_NAME_PARTS = ("full name", "student", "first name", "last name", "surname")
# Headings in another language are not known, but all three platforms start with the student.
_FIRST_COLUMNS = 4


class Filled(NamedTuple):
    content: bytes
    summary: str
    doubts: list[str]


class _Person(NamedTuple):
    name: str
    # By heading.
    ids: dict[str, str]

    def __str__(self) -> str:
        return self.name or next(filter(None, self.ids.values()), "")


class _Register:
    """The gradebook's students, by row."""

    def __init__(self, book: Gradebook, column: int) -> None:
        headings = [cell.text.casefold() for cell in book.headings]
        names = [at for at, heading in enumerate(headings) if heading in _NAME_PARTS]
        ids = [at for at, heading in enumerate(headings) if heading in _IDS]
        if column in names + ids:
            raise InstanceError(f"The column {quoted(book.headings[column].text)} says who a student is.")
        self.is_guessed = not names and len(ids) < 2
        if self.is_guessed:
            ids = [at for at in range(min(_FIRST_COLUMNS, len(headings))) if at != column]
            names = ids[:2]
        self.people: dict[int, _Person] = {}
        self.by_id, self.by_name = defaultdict[str, set[int]](set), defaultdict[str, set[int]](set)
        for row, cells in enumerate(book.rows):
            texts = [cell.text for cell in cells] + [""] * len(headings)
            person = _Person(" ".join(texts[at] for at in names).strip(), {headings[at]: texts[at] for at in ids})
            is_about_columns = "sis login id" in person.ids and not person.ids.get("id", "-")  # As Canvas has.
            if str(person) and not is_about_columns:
                self._add(row, person)

    def _add(self, row: int, person: _Person) -> None:
        self.people[row] = person
        for text in filter(None, person.ids.values()):
            for form in (text, text.split("@")[0], re.sub(r"^\D+ (?=\d+$)", "", text)):  # "Participant 7"
                self.by_id[plain_identity(form)].add(row)
        for name in [person.name, *(person.ids.values() if self.is_guessed else ())]:
            for form in name_forms(name):
                self.by_name[form].add(row)

    def _named(self, name: str) -> set[int]:
        return {row for form in name_forms(name) for row in self.by_name.get(form, ())}

    def rows_for(self, mark: StudentMark) -> set[int]:
        """The platform's word counts. What was typed decides only without it, or between namesakes."""
        typed = self.by_id.get(plain_identity(mark.typed)) or self._named(mark.typed)
        if not (sender := mark.sender):
            return typed
        own_id, with_id = _OWN_ID[sender.platform], self.by_id.get(plain_identity(sender.id), set())
        by_id = {
            row for row in with_id if self.people[row].ids.get(own_id, "").casefold().endswith(sender.id.casefold())
        }
        named = self._named(sender.name) or (with_id if self.is_guessed or not sender.name else set())
        return by_id or (named & (typed | with_id)) or named


def _stated_maximum(book: Gradebook, column: int) -> str | None:
    headings, first_rows = [cell.text.casefold() for cell in book.headings], book.rows[:3]
    stated = re.findall(r"\[Total Pts: ([\d.,]+)", book.headings[column].text)
    stated += [row[column].text for row in first_rows if row[0].text == "Points Possible" and column < len(row)]
    if "maximum grade" in headings:
        stated += [cell.text for cell in first_rows[0][headings.index("maximum grade") :]][:1]
    return next((text for text in stated if re.fullmatch(r"\d+([.,]\d+)?", text)), None)


def _rows_of_students(register: _Register, marks: Sequence[StudentMark]) -> dict[int, StudentMark]:
    """A student who cannot be placed gets a doubt."""
    claims = defaultdict(list)
    for mark in (mark for mark in marks if mark.tasks):
        rows = register.rows_for(mark)
        if len(rows) == 1:
            claims[min(rows)].append(mark)
        else:
            fits = f"{len(rows)} students of the gradebook fit" if rows else "Nobody in the gradebook fits"
            mark.doubts.append(f"{fits}, so the points were not entered.")
    for row, own in claims.items():
        person = register.people[row]
        for mark in own:
            if len(own) > 1:
                others = listed(quoted(other.file, 80) for other in own if other is not mark)
                mark.doubts.append(f"{others} is also for {person}, so no points were entered.")
            if not is_same_person(mark.typed, [person.name, *person.ids.values(), mark.platform_id]):
                known = listed(quoted(one) for one in (person.name, *person.ids.values()) if one)
                mark.doubts.append(f"Typed {quoted(mark.typed)}, but the platform has {known}.")
    return {row: own[0] for row, own in claims.items() if len(own) == 1}


def fill_gradebook(book: Gradebook, column: int, assignment: Assignment, marks: Sequence[StudentMark]) -> Filled:
    """It adds to the students' doubts, and returns those about the whole gradebook."""
    register, points, doubts = _Register(book, column), dict[int, Number](), []
    for row, mark in _rows_of_students(register, marks).items():
        points[row], before = mark.points or 0, "".join(cell.text for cell in book.rows[row][column : column + 1])
        if re.search(r"\d|^EX$", before) and re.sub(r"[.,]0+$", "", before) != shown(points[row]):
            mark.doubts.append(f"The gradebook had {quoted(before)}, which was replaced.")
    if register.is_guessed:
        doubts.append("The gradebook's headings are not known, so students were looked for in its first columns.")
    if (stated := _stated_maximum(book, column)) and float(stated.replace(",", ".")) != float(assignment.points):
        doubts.append(
            f"The column is out of {stated}, and the assignment of {shown(assignment.points)}; nothing was scaled."
        )
    left = [str(person) for row, person in register.people.items() if row not in points]
    summary = f"Entered the points of {counted(len(points), 'student')} under {quoted(book.headings[column].text, 80)}."
    summary += f" Left as they were: {listed(left, 30)}." * bool(left)
    return Filled(book.with_numbers(column, points), summary, doubts)

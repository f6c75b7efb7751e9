"""This module finds out who the students of a gradebook are: their names, IDs, numbers and groups.

English headings are recognised by their words. A platform translates its headings, so a column is
also recognised by its values: the column of names is the one that holds the names of the files'
senders, and likewise for the platform's IDs and the groups.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property
from typing import NamedTuple

from cliquesched.homework.assignment import plain_identity
from cliquesched.homework.gradebook_file import Gradebook
from cliquesched.homework.identities import identifier_forms, is_name, is_same_name, name_forms
from cliquesched.homework.platforms import BLACKBOARD, CANVAS, MOODLE, Sender
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted

_NAME_HEADINGS = {
    "full name",
    "name",
    "student",
    "first name",
    "last name",
    "surname",
    "firstname",
    "lastname",
}
_NUMBER_HEADINGS = {"id number", "sis user id", "student id"}
_IDENTIFIER_HEADINGS = _NUMBER_HEADINGS | {
    "identifier",
    "id",
    "username",
    "email address",
    "sis login id",
}
_CANVAS_HEADINGS = {"student", "sis user id", "sis login id", "section"}
# All three platforms say who a student is in their first columns, and Moodle's group follows soon.
_IDENTITY_COLUMNS = 4
_MAX_GROUP_COLUMN = 12
_MAX_KNOWN_COLUMN = 24
# A longer cell is neither a name nor a number.
_MAX_CELL_LENGTH = 200
# Moodle joins its word for "participant" and the ID, in most languages without a space.
_MOODLE_IDENTIFIER = re.compile(r"(?P<before>\D*)(?P<id>[0-9]+)(?P<after>\D*)")
# In every language, Blackboard ends the heading of a grade with its number, and has the user
# names in its third column.
_BLACKBOARD_HEADING = re.compile(r"\|[0-9]+$")
_BLACKBOARD_USERNAME_COLUMN = 2
# In a folder's name, Moodle turns underscores into spaces, and drops these other characters.
_FOLDER_CHARACTERS = str.maketrans("_", " ", "&<>\"`|':\\/")


class Student(NamedTuple):
    """A student is one row of the gradebook."""

    row: int
    name: str
    # These are the student's cells in the columns of IDs, numbers, user names and addresses.
    identifiers: tuple[str, ...]

    def __str__(self) -> str:
        identifier = next(filter(None, self.identifiers), "")
        if self.name and identifier:
            return f"{self.name} ({identifier})"
        return self.name or identifier


def _group_key(name: str) -> str:
    """Return a group's name without the characters that Moodle drops from the name of
    its folder.
    """
    composed = unicodedata.normalize("NFC", name)
    cleaned = composed.translate(_FOLDER_CHARACTERS).replace("amp;", "")
    return " ".join(cleaned.split())


def _id_in_cell(platform: str, cell: str) -> str:
    """Return the ID in a cell as the platform's file names have it."""
    if platform == MOODLE:
        match = _MOODLE_IDENTIFIER.fullmatch(cell)
        return match["id"] if match else ""
    return cell


def _is_word(text: str) -> bool:
    """Return whether `text` is a word, and not the letter or two in front of a student number."""
    letters = "".join(char for char in text if char.isalpha())
    return len(letters) >= 4 or not letters.isascii()


class Roster:
    """A roster lists the students of a gradebook, and looks them up.

    `senders` and `typed` are the class's senders and what its students typed on their page. They
    serve to recognise columns whose headings are in another language.
    """

    def __init__(
        self,
        book: Gradebook,
        points_column: int,
        senders: Collection[Sender],
        typed: Collection[str],
    ):
        self._headings = [heading.casefold() for heading in book.headings[:_MAX_KNOWN_COLUMN]]
        self._points_column = points_column
        self._is_blackboard = bool(_BLACKBOARD_HEADING.search(book.headings[points_column]))
        self._senders = senders
        self._cells = self._read_rows(book)
        self._is_canvas = self._is_canvas_export()
        # A Moodle worksheet starts with its IDs, unless somebody has moved the columns.
        self._participant_column = next(iter(self._columns_headed({"identifier"})), 0)
        # This is the word in front of the IDs of a Moodle worksheet, and empty in other gradebooks.
        self.participant_word = self._find_participant_word()

        name_columns = self._columns_headed(_NAME_HEADINGS)
        self._identifier_columns = self._columns_headed(_IDENTIFIER_HEADINGS)
        if self.participant_word:
            self._identifier_columns = sorted({self._participant_column, *self._identifier_columns})
        if points_column in name_columns + self._identifier_columns:
            raise InstanceError(
                f"The column {quoted(book.headings[points_column])} says who a student is. "
                "Choose the column for the points."
            )
        self._name_columns = name_columns or self._find_name_columns(typed)
        # These columns hold what students type. Those of user names and addresses are added below.
        self._number_columns = self._columns_headed(_NUMBER_HEADINGS)
        self._add_columns_with_typed_numbers(typed)
        platforms = {sender.platform for sender in senders}
        self._id_columns = {platform: self._find_id_column(platform) for platform in platforms}
        self.students = self._list_students()

    def _read_rows(self, book: Gradebook) -> dict[int, list[str]]:
        """Return the cells that may say who a student is, by row."""
        known = self._columns_headed(_NAME_HEADINGS | _IDENTIFIER_HEADINGS | {"group"})
        width = max(
            _IDENTITY_COLUMNS,
            min(self._points_column, _MAX_GROUP_COLUMN),
            max(known, default=0) + 1,
        )
        self._width = min(width, len(self._headings))
        return {
            row: [cell[:_MAX_CELL_LENGTH] for cell in book.first_cells(row, self._width)]
            for row in range(book.row_count)
        }

    def _columns_headed(self, headings: Collection[str]) -> list[int]:
        return [column for column, heading in enumerate(self._headings) if heading in headings]

    def _first_columns(self, count: int) -> list[int]:
        return [
            column for column in range(min(count, self._width)) if column != self._points_column
        ]

    def _name_in(self, cells: list[str], columns: Iterable[int]) -> str:
        return " ".join(cells[column] for column in columns).strip()

    def _find_participant_word(self) -> str:
        column = self._participant_column
        matches = (_MOODLE_IDENTIFIER.fullmatch(cells[column]) for cells in self._cells.values())
        words = Counter(match["before"] + match["after"] for match in matches if match)
        word, count = words.most_common(1)[0] if words else ("", 0)
        other_headings = (_NAME_HEADINGS | _IDENTIFIER_HEADINGS) - {"identifier", "id"}
        has_other_heading = self._headings[column] in other_headings
        is_worksheet = 2 * count > len(self._cells) and _is_word(word) and not has_other_heading
        return word.strip() if is_worksheet else ""

    def _find_name_columns(self, typed: Collection[str]) -> list[int]:
        """Return the column, or the pair of columns, that holds the most names of the class."""
        names = [sender.name for sender in self._senders] + [
            text for text in typed if is_name(text)
        ]
        known_forms = {form for name in names for form in name_forms(name)}
        if self.participant_word:
            # A worksheet has the names next to the IDs. Under blind marking it has none.
            candidates = [[column] for column in self._first_columns(2)[1:]]
        else:
            first = self._first_columns(3)
            candidates = [[column] for column in first] + [
                first[at : at + 2] for at in range(len(first) - 1)
            ]

        def count_known_names(columns: list[int]) -> int:
            names_here = {self._name_in(cells, columns) for cells in self._cells.values()}
            return sum(not known_forms.isdisjoint(name_forms(name)) for name in names_here)

        counts = [count_known_names(columns) for columns in candidates]
        return candidates[counts.index(max(counts))] if any(counts) else []

    def _add_columns_with_typed_numbers(self, typed: Collection[str]) -> None:
        """Add the columns in which the class's typed numbers, user names or addresses are found."""
        typed_identifiers = {plain_identity(text) for text in typed}
        has_known_headings = bool(self._columns_headed(_NAME_HEADINGS) and self._identifier_columns)
        # Behind known headings come grades, and a grade may equal a short student number.
        candidates = (
            []
            if has_known_headings
            else self._first_columns(min(self._points_column, _IDENTITY_COLUMNS))
        )
        for column in sorted({*candidates, *self._identifier_columns} - {*self._name_columns}):
            values = {cells[column] for cells in self._cells.values()}
            if any(not typed_identifiers.isdisjoint(identifier_forms(value)) for value in values):
                self._number_columns.append(column)
        self._identifier_columns = sorted({*self._identifier_columns, *self._number_columns})

    def _id_column_by_heading(self, platform: str) -> int | None:
        if platform == MOODLE and (self.participant_word or "identifier" in self._headings):
            return self._participant_column
        if platform == CANVAS and "id" in self._headings and self._columns_headed(_CANVAS_HEADINGS):
            return self._headings.index("id")
        if platform == BLACKBOARD and "username" in self._headings:
            return self._headings.index("username")
        if (
            platform == BLACKBOARD
            and self._is_blackboard
            and self._points_column > _BLACKBOARD_USERNAME_COLUMN
        ):
            return _BLACKBOARD_USERNAME_COLUMN
        return None

    def _find_id_column(self, platform: str) -> int | None:
        """Return the column of the IDs that the platform's file names have, if there is one."""
        if (column := self._id_column_by_heading(platform)) is not None:
            return column
        senders = {
            possible_id: sender
            for sender in self._senders
            if sender.platform == platform
            for possible_id in sender.possible_ids
        }

        def count_senders(column: int) -> int:
            count = 0
            for cells in self._cells.values():
                if sender := senders.get(_id_in_cell(platform, cells[column])):
                    name = self._name_in(cells, self._name_columns)
                    # An ID beside another name is evidence against the column.
                    count += 1 if not sender.name or is_same_name(sender.name, name) else -1
            return count

        counts = {column: count_senders(column) for column in self._first_columns(self._width)}
        best = max(counts, key=counts.__getitem__)
        # A number may equal an ID by chance, but a user name does not.
        required = 1 if platform == BLACKBOARD else max(1, len(senders) / 2)
        return best if counts[best] >= required else None

    def _is_canvas_export(self) -> bool:
        """Return whether the headings are Canvas's, whoever named the files.

        "Student" and "ID" alone suffice only for files from Canvas. In a teacher's own table, that
        column holds the numbers that students type.
        """
        return "id" in self._headings and bool(self._columns_headed(_CANVAS_HEADINGS - {"student"}))

    def _describes_columns(self, cells: list[str]) -> bool:
        """Return whether this is one of the rows that Canvas puts under its headings."""
        if cells[0] == "Points Possible":
            return True
        id_column = self._headings.index("id") if self._is_canvas else self._id_columns.get(CANVAS)
        return id_column is not None and not cells[id_column]

    def _list_students(self) -> dict[int, Student]:
        id_columns = [column for column in self._id_columns.values() if column is not None]
        columns = sorted({*self._identifier_columns, *id_columns})
        if not columns and not self._name_columns:
            # Nothing was recognised, but the report must still call each row something.
            columns = [0]
        students = {}
        for row, cells in self._cells.items():
            name = self._name_in(cells, self._name_columns)
            identifiers = tuple(cells[column] for column in columns)
            if (name or any(identifiers)) and not self._describes_columns(cells):
                students[row] = Student(row, name, identifiers)
        return students

    def has_ids_of(self, platform: str) -> bool:
        return self._id_columns.get(platform) is not None

    def platform_id(self, platform: str, student: Student) -> str:
        """Return the student's ID on the platform, or nothing if the gradebook does not have it."""
        column = self._id_columns.get(platform)
        return "" if column is None else _id_in_cell(platform, self._cells[student.row][column])

    def has_number(self, student: Student) -> bool:
        """Return whether the gradebook has a number to compare with the one that the
        student typed.
        """
        return any(self._cells[student.row][column] for column in self._number_columns)

    @cached_property
    def _by_platform_id(self) -> dict[tuple[str, str], list[Student]]:
        index = defaultdict(list)
        for platform in self._id_columns:
            for student in self.students.values():
                index[platform, self.platform_id(platform, student).casefold()].append(student)
        return index

    @cached_property
    def _by_name(self) -> dict[str, list[Student]]:
        index = defaultdict(list)
        for student in self.students.values():
            for form in name_forms(student.name):
                index[form].append(student)
        return index

    @cached_property
    def _by_identifier(self) -> dict[str, list[Student]]:
        # Students do not know their ID in Moodle or Canvas, so a typed number equals one by chance.
        columns = set(self._number_columns)
        if self.participant_word:
            columns.discard(self._participant_column)
        if self._is_canvas:
            columns.discard(self._headings.index("id"))
        index = defaultdict(list)
        for student in self.students.values():
            cells = self._cells[student.row]
            for form in {form for column in columns for form in identifier_forms(cells[column])}:
                index[form].append(student)
        return index

    def with_id(self, sender: Sender) -> list[Student]:
        """Return the students who have the longest of the sender's possible IDs that any has."""
        for possible_id in sender.possible_ids:
            if students := self._by_platform_id.get((sender.platform, possible_id.casefold())):
                return students
        return []

    def with_name(self, name: str) -> list[Student]:
        return sorted(
            {student for form in name_forms(name) for student in self._by_name.get(form, ())}
        )

    def with_identifier(self, typed: str) -> list[Student]:
        """Return the students whose number, user name or address is `typed`."""
        return self._by_identifier.get(plain_identity(typed), [])

    @cached_property
    def _groups(self) -> dict[str, list[tuple[str, Student]]]:
        """Map the key of each group to its members, each with the group's name as the
        cell has it.
        """
        keys = {
            _group_key(sender.name) for sender in self._senders if sender.platform == MOODLE
        } - {""}
        columns = self._columns_headed({"group"})
        if not columns and self.participant_word:
            columns = [column for column in self._first_columns(self._points_column) if column >= 2]

        def count_senders(column: int) -> int:
            values = {cells[column] for cells in self._cells.values()}
            return len(keys.intersection(map(_group_key, values)))

        groups = defaultdict(list)
        if keys and columns:
            column = max(columns, key=count_senders)
            for student in self.students.values():
                name = self._cells[student.row][column]
                groups[_group_key(name)].append((name, student))
        return {key: members for key, members in groups.items() if key in keys}

    def members_of(self, folder_name: str) -> list[Student]:
        """Return the members of the group with this folder, if exactly one group can have it."""
        members = self._groups.get(_group_key(folder_name), [])
        group_names = {name for name, _ in members}
        return [student for _, student in members] if len(group_names) == 1 else []

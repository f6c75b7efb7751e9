"""This property test fills the gradebooks of seeded, random classes.

The classes have namesakes, groups, missing rows, IDs that collide and files in any order. Every
submission earns another number of points, so each filled cell shows whose points it holds.
"""

import csv
import io
import random
from dataclasses import dataclass

import pytest

from cliquesched.homework.gradebook import fill_gradebook
from cliquesched.homework.gradebook_file import Gradebook
from cliquesched.homework.placement import Submission
from cliquesched.homework.platforms import hand_ins

FIRST_NAMES = ["Ada", "Bo", "Jörg", "Mei", "Иван"]
LAST_NAMES = ["Test", "Probe", "van der Mock", "Łęcka"]
GROUP_NAMES = ["Amber", "Birch", "Team 1", "Team 11", "Team 1.1", "Équipe_B", "第1組", "Blue/Green"]
# Each language has Moodle's word before an ID, its word in blind folders, and five headings.
LANGUAGES = [
    ("Participant ", "Participant", ["Identifier", "Full name", "Status", "Group", "Grade"]),
    (
        "Teilnehmer/in",
        "Teilnehmerin",
        ["ID", "Vollständiger Name", "Status", "Gruppe", "Bewertung"],
    ),
    ("Participant", "Participant", ["Identifiant", "Nom complet", "Statut", "Groupe", "Note"]),
    ("参加者 ", "参加者", ["ID", "フルネーム", "ステータス", "グループ", "評点"]),
    ("Участник", "Участник", ["Идентификатор", "Полное имя", "Статус", "Группа", "Оценка"]),
]


@dataclass
class Person:
    first: str
    last: str
    platform_id: int
    number: str
    group: str
    has_row: bool

    @property
    def name(self):
        return f"{self.first} {self.last}"


@dataclass
class Course:
    headings: list
    # This is the row of each person in the gradebook, without the cell for the points.
    row_of: object
    # Each file is a path, the text that was typed, and the people who have earned its points.
    files: list
    # In most layouts, everybody who has a row must get their points.
    must_enter: bool = True


def draw_people(rng):
    count = rng.randint(1, 14)
    ids = rng.sample(range(1, 20), count)
    groups = rng.sample(GROUP_NAMES, rng.randint(1, 5))
    return [
        Person(
            rng.choice(FIRST_NAMES),
            rng.choice(LAST_NAMES),
            platform_id,
            f"70{platform_id:03}",
            rng.choice(groups),
            rng.random() < 0.8,
        )
        for platform_id in ids
    ]


def draw_typed(rng, person, people):
    """Return the student's number or name, or sometimes a classmate's number or a wrong one."""
    return rng.choice([person.number] * 4 + [person.name] * 2 + [rng.choice(people).number, "12"])


def who_hands_in(rng, people):
    return [person for person in people if rng.random() < 0.8]


def moodle_path(name, folder_id):
    return (
        f"{name.replace('_', ' ').replace('/', '')}_{folder_id}_assignsubmission_file/answers.json"
    )


def moodle_worksheet(rng, people, is_blind=False):
    word, blind_name, (identifier, full_name, status, _, grade) = rng.choice(LANGUAGES)
    files = [
        (
            moodle_path(blind_name if is_blind else person.name, person.platform_id),
            draw_typed(rng, person, people),
            [person],
        )
        for person in who_hands_in(rng, people)
    ]
    if is_blind:
        return Course(
            [identifier, status, grade], lambda person: [f"{word}{person.platform_id}", "ok"], files
        )
    return Course(
        [identifier, full_name, status, grade],
        lambda person: [f"{word}{person.platform_id}", person.name, "ok"],
        files,
    )


def moodle_blind(rng, people):
    return moodle_worksheet(rng, people, is_blind=True)


def moodle_groups(rng, people, lists_groups=True):
    word, _, headings = rng.choice(LANGUAGES)
    groups = sorted({person.group for person in people})
    files = []
    for group, group_id in zip(groups, rng.sample(range(1, 20), len(groups)), strict=True):
        members = [person for person in people if person.group == group]
        files.append((moodle_path(group, group_id), rng.choice(members).name, members))
    if lists_groups:
        return Course(
            headings,
            lambda person: [f"{word}{person.platform_id}", person.name, "ok", person.group],
            files,
        )
    # Here the typed name would be the only evidence, so the members type numbers that no row has.
    files = [(path, members[0].number, members) for path, _, members in files]
    headings = [*headings[:3], headings[4]]
    return Course(
        headings,
        lambda person: [f"{word}{person.platform_id}", person.name, "ok"],
        files,
        must_enter=False,
    )


def moodle_unlisted_groups(rng, people):
    return moodle_groups(rng, people, lists_groups=False)


def moodle_export_without_ids(rng, people):
    files = [
        (moodle_path(person.name, person.platform_id), person.number, [person])
        for person in who_hands_in(rng, people)
    ]
    headings = ["First name", "Last name", "ID number", "Week 1"]
    return Course(headings, lambda person: [person.first, person.last, person.number], files)


def canvas(rng, people):
    files = []
    for person in who_hands_in(rng, people):
        name = (person.last + person.first).replace(" ", "").lower()
        late = rng.choice(["", "LATE_"])
        path = f"{name}_{late}{person.platform_id}_{rng.randint(1, 20)}_answers.json"
        files.append((path, draw_typed(rng, person, people), [person]))
    headings = ["Student", "ID", "SIS User ID", "Section", "Week 1 (311)"]
    return Course(
        headings,
        lambda person: [f"{person.last}, {person.first}", person.platform_id, person.number, "A"],
        files,
    )


def blackboard(rng, people):
    files = [
        (
            f"Week_1_u{person.platform_id}_attempt_2026-03-02-10-00-00_a.json",
            draw_typed(rng, person, people),
            [person],
        )
        for person in who_hands_in(rng, people)
    ]
    headings = rng.choice(
        [["Last Name", "First Name", "Username"], ["Nachname", "Vorname", "Benutzername"]]
    )
    return Course(
        [*headings, "Week 1"],
        lambda person: [person.last, person.first, f"u{person.platform_id}"],
        files,
    )


def files_without_platform(rng, people):
    files = [
        (f"answers-{person.number}.json", person.number, [person])
        for person in who_hands_in(rng, people)
    ]
    headings = rng.choice([["Name", "Student ID", "Week 1"], ["Nombre", "Matrícula", "Nota"]])
    return Course(headings, lambda person: [person.name, person.number], files)


def fill(course, enrolled):
    """Return the filled cell of each enrolled person, and the outcome of each file."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [course.headings, *([*course.row_of(person), ""] for person in enrolled)]
    )
    named = hand_ins((path, b"") for path, _, _ in course.files)
    submissions = [
        Submission(file.sender, typed, path, points)
        for points, (file, (path, typed, _)) in enumerate(zip(named, course.files, strict=True))
    ]
    filled = fill_gradebook(
        Gradebook(text.getvalue().encode()), len(course.headings) - 1, submissions, 20
    )
    _, *rows = csv.reader(io.StringIO(filled.content.decode()))
    return [row[-1] for row in rows], filled.outcomes


LAYOUTS = [
    moodle_worksheet,
    moodle_blind,
    moodle_groups,
    moodle_unlisted_groups,
    moodle_export_without_ids,
    canvas,
    blackboard,
    files_without_platform,
]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_points_reach_the_right_row_or_none_and_every_other_file_is_listed(layout):
    for seed in range(400):
        rng = random.Random(seed)
        people = draw_people(rng)
        course = layout(rng, people)
        enrolled = [person for person in people if person.has_row]
        if not enrolled:
            continue
        rng.shuffle(enrolled)
        rng.shuffle(course.files)
        cells, outcomes = fill(course, enrolled)

        earned = {
            person.number: str(points)
            for points, (_, _, owners) in enumerate(course.files)
            for person in owners
        }
        for person, cell in zip(enrolled, cells, strict=True):
            right_cell = earned.get(person.number, "")
            assert cell == right_cell or (cell == "" and not course.must_enter), (
                f"seed {seed}: {person}"
            )
        for points, ((path, _, _), outcome) in enumerate(zip(course.files, outcomes, strict=True)):
            is_listed = any(path in doubt and "not entered" in doubt for doubt in outcome.doubts)
            assert is_listed == (str(points) not in cells), f"seed {seed}: {path}"

"""These helpers set an assignment, write students' answers to it, and mark them."""

import json
import threading
from functools import cache

from cliquesched.exercises.sheet import KINDS
from cliquesched.homework.assignment import checked_task
from cliquesched.homework.marking import mark_class
from cliquesched.homework.setting import Plan

MOODLE = "{name}_{id}_assignsubmission_file_/answers.json"
CANVAS = "{joined}_LATE_{id}_90{id}_answers.json"
BLACKBOARD = "Task_1_{user}_attempt_2026-03-02-10-00-00_answers.json"


def drawn(kinds=tuple(KINDS), seed="course", points=10, **settings):
    """Return a new assignment with one task of each of these kinds."""
    return Plan(seed, tuple(checked_task(kind, points) for kind in kinds), **settings).drawn(
        threading.Event(), lambda _: None
    )


@cache
def assignment():
    """Return the small assignment with all kinds of task that most tests share."""
    return drawn(level=1, variants=3, title="Week <1>")


def right_answers(homework, variant):
    """Return a variant's correct answers by task number, as the student's page writes them."""
    answers = {}
    for number in range(1, len(homework.tasks) + 1):
        exercise = homework.exercise(variant, number)
        answers[str(number)] = dict(exercise.for_browser(exercise.write(exercise.answer)))
    return answers


def answers_file(student, tasks=None, homework=None, **changes):
    """Return a student's file with correct answers to the numbered `tasks`, or by default to all.

    `changes` replaces top-level entries of the file.
    """
    homework = homework or assignment()
    variant = changes.get("variant") or homework.variant_of(student)
    answers = {
        number: answer
        for number, answer in right_answers(homework, variant).items()
        if tasks is None or int(number) in tasks
    }
    head = {
        "file": "cliquesched homework",
        "version": 1,
        "assignment": homework.name,
        "title": homework.title,
    }
    body = {
        "student": student,
        "variant": variant,
        "saved": "2026-03-02T10:00:00Z",
        "answers": answers,
    }
    return json.dumps(head | body | changes).encode()


def marked(files, homework=None):
    """Return the marks for `files`, which maps each path to its content."""
    return mark_class(homework or assignment(), files.items(), lambda done, count: None)

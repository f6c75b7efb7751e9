"""An assignment, and students who hand in."""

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
    return Plan(seed, tuple(checked_task(kind, points) for kind in kinds), **settings).drawn(
        threading.Event(), lambda _: None
    )


@cache
def assignment():
    return drawn(level=1, variants=3, title="Week <1>")


def right_answers(set_work, variant):
    exercises = {
        str(at): set_work.exercise(variant, at) for at in range(1, len(set_work.tasks) + 1)
    }
    return {at: dict(one.for_browser(one.write(one.answer))) for at, one in exercises.items()}


def answers_file(student, tasks=None, set_work=None, **changes):
    """Right in these tasks, or in all."""
    set_work = set_work or assignment()
    variant = changes.get("variant") or set_work.variant_of(student)
    answers = {
        at: one
        for at, one in right_answers(set_work, variant).items()
        if tasks is None or int(at) in tasks
    }
    head = {
        "file": "cliquesched homework",
        "version": 1,
        "assignment": set_work.name,
        "title": set_work.title,
    }
    own = {
        "student": student,
        "variant": variant,
        "saved": "2026-03-02T10:00:00Z",
        "answers": answers,
    }
    return json.dumps(head | own | changes).encode()


def marked(files, set_work=None):
    return mark_class(set_work or assignment(), files.items(), lambda done, count: None)

"""This module writes the files of an assignment, among them the printable sheets and solutions.

The printable pages run no script. `feedback.py` builds its pages from the same parts.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from html import escape
from typing import Any

from cliquesched.drawing.html_writer import asset, html_page
from cliquesched.drawing.shapes import Box, Label, Shape
from cliquesched.drawing.still import still_of
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.drawing.svg_writer import svg_text
from cliquesched.drawing.theme import DARK_INK
from cliquesched.exercises.exercise import MAX_JOBS, Exercise
from cliquesched.exercises.next_matching import NextMatching
from cliquesched.figures.stories.exercises.answer_picture import answer_picture
from cliquesched.homework.assignment import Assignment
from cliquesched.homework.student_page import student_html
from cliquesched.homework.task_worth import worth
from cliquesched.views.exercises import exercise_board

# Their pictures tell a job's clique by colour and hatching only.
_WITH_CLIQUE_LIST = ("schedule", "matching", "path", "class")
_SHARE_OF_WHITE = 0.6


class Pictures:
    """Of an assignment's tasks, each drawn once."""

    def __init__(self, assignment: Assignment) -> None:
        self.assignment = assignment
        self._boards: dict[tuple[int, int], Storyboard] = {}

    def of_task(self, variant: int, number: int) -> Storyboard:
        if (variant, number) not in self._boards:
            kind = self.assignment.tasks[number - 1].kind
            self._boards[variant, number] = exercise_board(
                kind, self.assignment.exercise(variant, number)
            )
        return self._boards[variant, number]

    def of_answer(self, variant: int, number: int, answer: Any) -> Storyboard:
        return answer_picture(
            self.of_task(variant, number), self.assignment.exercise(variant, number), answer
        )


def paragraph_html(text: str) -> str:
    return f"<p>{escape(text)}</p>"


def _lightened(shape: Shape) -> Shape:
    """In grey, the screen's fills are too dark behind text."""
    if isinstance(shape, Box) and shape.paint:
        return replace(shape, paint=shape.paint.lightened(_SHARE_OF_WHITE))
    return replace(shape, colour=DARK_INK) if isinstance(shape, Label) and shape.colour else shape


def figure_html(board: Storyboard) -> str:
    still = still_of(board, 0)
    return (
        f"<figure>{svg_text(still._replace(shapes=list(map(_lightened, still.shapes))))}</figure>"
    )


def task_html(assignment: Assignment, number: int, points: str, parts: Iterable[str]) -> str:
    heading = (
        f"<h2>Task {number}: {assignment.tasks[number - 1].title} <small>{points}</small></h2>"
    )
    return f"<section>{heading}{''.join(parts)}</section>"


def printable_page(title: str, articles: Iterable[tuple[str, Sequence[str]]]) -> str:
    """Each article has a heading, and starts a page."""
    body = "\n".join(
        f"<article><h1>{escape(heading)}</h1>{''.join(parts)}</article>"
        for heading, parts in articles
    )
    return html_page(title, asset("homework/papers.css"), f"<main>{body}</main>")


def _clique_list(exercise: Exercise) -> str:
    instance = exercise.instance
    members = (
        [instance.jobs[job].id for job in jobs[:MAX_JOBS]] for jobs in instance.arrays.members
    )
    named = zip(instance.clique_names, members, strict=True)
    return paragraph_html(
        "; ".join(f"{name} = {{{', '.join(jobs)}}}" for name, jobs in named) + "."
    )


def _room_to_write(kind: str, exercise: Exercise) -> str:
    if isinstance(exercise, NextMatching):
        cells = "".join(f"<td>Layer {layer}</td>" for layer in range(1, len(exercise.fields) + 1))
        return f'<table class="boxes"><tr>{cells}</tr></table>'
    names = [*exercise.instance.machines, "Cost"] if kind == "schedule" else ["", ""]
    return "".join(f'<p class="ruled">{escape(name)}</p>' for name in names)


def _sheet_task(pictures: Pictures, variant: int, number: int) -> list[str]:
    exercise, kind = (
        pictures.assignment.exercise(variant, number),
        pictures.assignment.tasks[number - 1].kind,
    )
    task = "Find the cheapest schedule without a clash." if kind == "schedule" else exercise.task
    cliques = _clique_list(exercise) if kind in _WITH_CLIQUE_LIST else ""
    picture = figure_html(pictures.of_task(variant, number))
    return [
        paragraph_html(f"{task} {exercise.on_paper}"),
        cliques,
        picture,
        _room_to_write(kind, exercise),
    ]


def _solution_task(pictures: Pictures, variant: int, number: int) -> list[str]:
    exercise = pictures.assignment.exercise(variant, number)
    return [
        paragraph_html(exercise.solution),
        figure_html(pictures.of_answer(variant, number, exercise.answer)),
    ]


def assignment_files(assignment: Assignment) -> dict[str, bytes]:
    pictures, sheets, solutions = Pictures(assignment), [], []
    worths = {number: worth(assignment, number) for number in range(1, len(assignment.tasks) + 1)}
    for variant in range(1, len(assignment.variants) + 1):
        heading = f"{assignment.title}, variant {variant}"
        tasks, solved = (
            [
                task_html(assignment, number, points, parts(pictures, variant, number))
                for number, points in worths.items()
            ]
            for parts in (_sheet_task, _solution_task)
        )
        sheets.append((heading, ['<p class="ruled">Name and number</p>', *tasks]))
        solutions.append(
            (f"Solutions: {heading}", [paragraph_html("Other answers may be right too."), *solved])
        )
    pages = {
        "assignment.html": student_html(assignment),
        "sheets.html": printable_page(assignment.title, sheets),
        "solutions.html": printable_page(f"Solutions: {assignment.title}", solutions),
    }
    return {name: page.encode(errors="replace") for name, page in pages.items()} | {
        "key.json": assignment.key_bytes()
    }

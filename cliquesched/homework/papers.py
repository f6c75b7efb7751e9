"""This module writes the files of an assignment, among them the printable sheets and solutions.

The printable pages run no script. `feedback.py` builds its pages from the same parts. Variants and
tasks are numbered from 1.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from html import escape
from typing import Any

from cliquesched.drawing.html_writer import html_page, read_asset
from cliquesched.drawing.shapes import Box, Label, Shape
from cliquesched.drawing.still import lay_out_still
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.drawing.svg_writer import write_svg
from cliquesched.drawing.theme import DARK_INK
from cliquesched.exercises.exercise import Exercise
from cliquesched.exercises.next_matching import NextMatching
from cliquesched.figures.stories.exercises.answer_picture import draw_answer
from cliquesched.homework.assignment import Assignment
from cliquesched.homework.student_page import student_html
from cliquesched.homework.task_worth import worth
from cliquesched.model.instance import Instance
from cliquesched.views.exercises import draw_exercise

# The pictures of these kinds show a job's clique only by colour and hatching. A printed sheet
# therefore also lists the cliques as text.
_KINDS_WITH_CLIQUE_LIST = ("schedule", "matching", "path", "class")
# This much white is mixed into each fill. Printed in grey, the screen's fills would be too dark
# behind text.
_SHARE_OF_WHITE = 0.6


class Pictures:
    """The pictures of an assignment. Each task's picture is built when first needed, and kept."""

    def __init__(self, assignment: Assignment) -> None:
        self.assignment = assignment
        self._boards: dict[tuple[int, int], Storyboard] = {}

    def draw_task_picture(self, variant: int, number: int) -> Storyboard:
        """Return the picture of task `number` in one variant, without any answer."""
        if (variant, number) not in self._boards:
            kind = self.assignment.tasks[number - 1].kind
            exercise = self.assignment.exercise(variant, number)
            self._boards[variant, number] = draw_exercise(kind, exercise)
        return self._boards[variant, number]

    def draw_answer_picture(self, variant: int, number: int, answer: Any) -> Storyboard:
        """Return the task's picture with `answer` drawn in, and any mistakes marked."""
        exercise = self.assignment.exercise(variant, number)
        return draw_answer(self.draw_task_picture(variant, number), exercise, answer)


def paragraph_html(text: str) -> str:
    """Return a paragraph that shows plain text, which is escaped."""
    return f"<p>{escape(text)}</p>"


def _adapt_for_print(shape: Shape) -> Shape:
    """Lighten the fill of a box, and darken a coloured label."""
    if isinstance(shape, Box) and shape.paint:
        return replace(shape, paint=shape.paint.lightened(_SHARE_OF_WHITE))
    if isinstance(shape, Label) and shape.colour:
        return replace(shape, colour=DARK_INK)
    return shape


def figure_html(board: Storyboard) -> str:
    """Return the first step of a picture as inline SVG, in colours that suit printing."""
    still = lay_out_still(board, 0)
    shapes = [_adapt_for_print(shape) for shape in still.shapes]
    svg = write_svg(still._replace(shapes=shapes))
    return f"<figure>{svg}</figure>"


def task_html(assignment: Assignment, number: int, points: str, parts: Iterable[str]) -> str:
    """Return the section of one task. `points` and `parts` are HTML, and are not escaped."""
    title = assignment.tasks[number - 1].title
    heading = f"<h2>Task {number}: {title} <small>{points}</small></h2>"
    return f"<section>{heading}{''.join(parts)}</section>"


def printable_page(title: str, articles: Iterable[tuple[str, Sequence[str]]]) -> str:
    """Return an HTML document in which each article starts a new printed page.

    An article is a pair of a heading, in plain text, and its parts, in HTML.
    """
    body = "\n".join(
        f"<article><h1>{escape(heading)}</h1>{''.join(parts)}</article>"
        for heading, parts in articles
    )
    return html_page(title, read_asset("homework/papers.css"), f"<main>{body}</main>")


def _describe_cliques(instance: Instance) -> str:
    """Return a sentence such as "V1 = {j1, j2}; V2 = {j3}."."""
    definitions = []
    for name, members in zip(instance.clique_names, instance.arrays.members, strict=True):
        jobs = ", ".join(instance.jobs[job].id for job in members)
        definitions.append(f"{name} = {{{jobs}}}")
    return "; ".join(definitions) + "."


def _answer_space_html(kind: str, exercise: Exercise) -> str:
    """Return the boxes or ruled lines in which a student writes the answer."""
    if isinstance(exercise, NextMatching):
        layers = range(1, len(exercise.fields) + 1)
        cells = "".join(f"<td>Layer {layer}</td>" for layer in layers)
        return f'<table class="boxes"><tr>{cells}</tr></table>'
    line_labels = [*exercise.instance.machines, "Cost"] if kind == "schedule" else ["", ""]
    return "".join(f'<p class="ruled">{escape(label)}</p>' for label in line_labels)


def _make_question_parts(pictures: Pictures, variant: int, number: int) -> list[str]:
    exercise = pictures.assignment.exercise(variant, number)
    kind = pictures.assignment.tasks[number - 1].kind
    question = exercise.task
    if kind == "schedule":
        # On the screen, the task asks the student to move jobs, which paper does not allow.
        question = "Find the cheapest schedule without a clash."
    parts = [paragraph_html(f"{question} {exercise.on_paper}")]
    if kind in _KINDS_WITH_CLIQUE_LIST:
        parts.append(paragraph_html(_describe_cliques(exercise.instance)))
    parts.append(figure_html(pictures.draw_task_picture(variant, number)))
    parts.append(_answer_space_html(kind, exercise))
    return parts


def _make_solution_parts(pictures: Pictures, variant: int, number: int) -> list[str]:
    exercise = pictures.assignment.exercise(variant, number)
    picture = pictures.draw_answer_picture(variant, number, exercise.answer)
    return [paragraph_html(exercise.solution), figure_html(picture)]


def assignment_files(assignment: Assignment) -> dict[str, bytes]:
    """Return the assignment's four files, by name.

    Students get the interactive `assignment.html` or the printed `sheets.html`. The teacher keeps
    `solutions.html`, and `key.json`, which marking needs.
    """
    pictures = Pictures(assignment)
    task_numbers = range(1, len(assignment.tasks) + 1)
    points_by_task = {number: worth(assignment, number) for number in task_numbers}
    sheets = []
    solutions = []
    for variant in range(1, len(assignment.variants) + 1):
        sheet = ['<p class="ruled">Name and number</p>']
        solution = [paragraph_html("Other answers may be right too.")]
        for number, points in points_by_task.items():
            question_parts = _make_question_parts(pictures, variant, number)
            sheet.append(task_html(assignment, number, points, question_parts))
            solution_parts = _make_solution_parts(pictures, variant, number)
            solution.append(task_html(assignment, number, points, solution_parts))
        heading = f"{assignment.title}, variant {variant}"
        sheets.append((heading, sheet))
        solutions.append((f"Solutions: {heading}", solution))
    pages = {
        "assignment.html": student_html(assignment),
        "sheets.html": printable_page(assignment.title, sheets),
        "solutions.html": printable_page(f"Solutions: {assignment.title}", solutions),
    }
    files = {name: page.encode(errors="replace") for name, page in pages.items()}
    files["key.json"] = assignment.key_bytes()
    return files

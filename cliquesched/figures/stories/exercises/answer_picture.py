"""This module draws an answer on its exercise's picture, and marks all its mistakes.

The marks are thick, dashed and dotted outlines, so that they can be read without colour.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

from cliquesched.algorithms.paper.flows import Node, key_of
from cliquesched.drawing.questions import ChoiceQuestion
from cliquesched.drawing.shapes import Box, Shapes, line
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.drawing.styles import Style
from cliquesched.exercises.best_schedule import BestSchedule
from cliquesched.exercises.exercise import Exercise
from cliquesched.exercises.next_matching import NextMatching
from cliquesched.exercises.next_path import NextPath
from cliquesched.figures.stories.gantt_picture import gantt_picture
from cliquesched.model.checker import clashing_jobs


class _Marks(NamedTuple):
    """These are the keys of the shapes that show an answer, and of those that show its mistakes."""

    chosen: list[str]
    at_fault: list[str]


def _choice_marks(question: ChoiceQuestion, exercise: Exercise, answer: Any) -> _Marks:
    written = exercise.write(answer)
    wrong_fields = exercise.grade_submission(answer).at_fault
    # The outcome of a whole answer also points at the evidence for its mistakes.
    outcome = question.outcomes["|".join(written.get(field, "") for field in question.fields)]
    marks = _Marks([], list(outcome.keys))
    for field, options in question.fields.items():
        for option in options:
            if option.value == written.get(field):
                keys = marks.at_fault if field in wrong_fields else marks.chosen
                keys.extend([*option.keys, *option.shows])
    return marks


def _matching_marks(
    exercise: NextMatching, cliques: Sequence[int | None], shapes: Shapes
) -> _Marks:
    """Return the marks of a matching, and add a line to `shapes` for each pair that is not an edge."""
    edge_keys = {}
    for layer, (field, clique) in enumerate(zip(exercise.fields, cliques, strict=True)):
        if clique is None:
            continue
        edge_keys[field] = f"graph:edge:{clique}:{layer}"
        ends = (
            shapes[key].bounds.centre for key in (f"graph:clique:{clique}", f"graph:layer:{layer}")
        )
        tip = f"{exercise.instance.clique_names[clique]} – layer {layer + 1}, which is not an edge"
        shapes.setdefault(edge_keys[field], line(*ends, tip=tip))
    wrong_fields = exercise.grade_submission(cliques).at_fault
    return _Marks(list(edge_keys.values()), [edge_keys[field] for field in wrong_fields])


def _path_marks(exercise: NextPath, nodes: Sequence[Node], shapes: Shapes) -> _Marks:
    """Return the marks of a path, and add a line to `shapes` for each step that follows no arc."""
    wrong_parts = exercise.grade_submission(nodes).at_fault
    node_keys = [key_of(node) for node in nodes]
    marks = _Marks(node_keys, [key for key in node_keys if key in wrong_parts])
    for tail, head in pairwise(nodes):
        step = key_of(tail, head)
        arc_keys = [key for key in shapes if key.partition(":")[0] in (step, key_of(head, tail))]
        if not arc_keys:
            ends = (shapes[key_of(node)].bounds.centre for node in (tail, head))
            shapes[step] = line(*ends, tip=f"{exercise.text([tail, head])}, which is not an arc")
            arc_keys = [step]
        keys = marks.at_fault if step in wrong_parts else marks.chosen
        keys.extend(arc_keys)
    return marks


def _mark(
    shapes: Shapes, keys: Iterable[str], box_style: Style, line_style: Style, note: str
) -> None:
    """Restyle the shapes with these keys, and add the note to their tips."""
    for key in shapes.keys() & keys:
        shape = shapes[key]
        kept = [
            style for style in shape.styles if style not in (Style.FAINT, Style.GHOST, Style.CLASH)
        ]
        added = box_style if isinstance(shape, Box) else line_style
        shapes[key] = replace(
            shape, styles=[*kept, added], tip=shape.tip and f"{shape.tip}\n{note}"
        )


def _legend(marks: _Marks, is_correct: bool) -> str:
    """Explain the marks that occur, so that nobody takes a wrong answer for the solution."""
    if is_correct:
        return "The thickest lines show a right answer."
    sentences = []
    if set(marks.chosen) - set(marks.at_fault):
        sentences.append("The thickest lines show the submitted answer.")
    if marks.at_fault:
        sentences.append("Dashed or dotted lines mark the mistakes and the evidence for them.")
    return " ".join(sentences)


def _schedule_picture(exercise: BestSchedule, machines: Sequence[int]) -> Storyboard:
    schedule = exercise.schedule(machines)
    board = gantt_picture(schedule)
    meanings = ["a clash"] if clashing_jobs(schedule) else []
    if ineligible := exercise.ineligible_jobs(machines):
        meanings.append("a job on a machine that it may not use")
        shapes = board.shapes_at()
        _mark(
            shapes,
            [f"gantt:job:{job}" for job in ineligible],
            Style.CLASH,
            Style.ALERT,
            "may not run here",
        )
        # Such a job has no processing time, so the schedule has no cost to state.
        board = replace(
            board.without_frames(), legend="Time runs to the right.", clash_means="marked"
        )
        board.put(shapes)
        board.frame()
    if meanings:
        board.legend += f" A dashed outline marks {', or '.join(meanings)}."
    return board


def answer_picture(board: Storyboard, exercise: Exercise, answer: Any) -> Storyboard:
    """Return a picture of the answer with its mistakes. The exercise's own `board` is not changed."""
    if isinstance(exercise, BestSchedule):
        return _schedule_picture(exercise, answer)
    shapes = board.shapes_at()
    if isinstance(exercise, NextMatching):
        # The clashes in the grid belong to the task, and would be taken for the student's mistakes.
        shapes = {
            key: replace(shape, styles=[]) if key.startswith("cell") else shape
            for key, shape in shapes.items()
        }
        marks = _matching_marks(exercise, answer, shapes)
    elif isinstance(exercise, NextPath):
        marks = _path_marks(exercise, answer, shapes)
    else:
        question = board.frames[0].question
        assert isinstance(question, ChoiceQuestion)
        marks = _choice_marks(question, exercise, answer)
    _mark(shapes, set(marks.chosen) - set(marks.at_fault), Style.LIT, Style.ACCENT, "chosen")
    _mark(shapes, marks.at_fault, Style.CLASH, Style.ALERT, "at fault")
    legend = _legend(marks, exercise.grade(answer).correct)
    picture = replace(
        board.without_frames(), legend=legend, clash_means="marked", shared_by_questions=None
    )
    picture.put(shapes)
    return picture.frame()

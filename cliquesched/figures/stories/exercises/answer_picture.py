"""This module draws an answer on its exercise's picture, and marks all its mistakes.

The marks are thick, dashed and dotted outlines, so that they can be read without colour.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

from cliquesched.algorithms.paper.flows import Node, make_picture_key
from cliquesched.drawing.questions import ChoiceQuestion
from cliquesched.drawing.shapes import Box, Shapes, line
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.drawing.styles import Style
from cliquesched.exercises.best_schedule import BestSchedule
from cliquesched.exercises.exercise import Exercise
from cliquesched.exercises.next_matching import NextMatching
from cliquesched.exercises.next_path import NextPath
from cliquesched.figures.stories.gantt_picture import draw_gantt_picture
from cliquesched.model.checker import find_clashing_jobs

# A marked shape loses these styles, which would hide its mark or contradict it.
_REPLACED_STYLES = (Style.FAINT, Style.GHOST, Style.CLASH)


class _Marks(NamedTuple):
    """These are the keys of the shapes that show an answer, and of those that show mistakes."""

    chosen: list[str]
    wrong: list[str]


def _find_choice_marks(question: ChoiceQuestion, exercise: Exercise, answer: Any) -> _Marks:
    """Return the marks of a multiple-choice answer, whose options already have their shapes."""
    written = exercise.write(answer)
    wrong_fields = exercise.grade_submission(answer).wrong_parts
    # The outcome of a whole answer also points at the evidence for its mistakes.
    answer_text = "|".join(written.get(field, "") for field in question.fields)
    marks = _Marks(chosen=[], wrong=list(question.outcomes[answer_text].keys))
    for field, options in question.fields.items():
        for option in options:
            if option.value == written.get(field):
                keys = marks.wrong if field in wrong_fields else marks.chosen
                keys.extend([*option.keys, *option.shows])
    return marks


def _find_matching_marks(
    exercise: NextMatching, cliques: Sequence[int | None], shapes: Shapes
) -> _Marks:
    """Return the marks of a matching, and add a line to `shapes` for each pair without an edge."""
    edge_keys = {}
    for layer, (field, clique) in enumerate(zip(exercise.fields, cliques, strict=True)):
        if clique is None:
            continue
        edge_keys[field] = f"graph:edge:{clique}:{layer}"
        start = shapes[f"graph:clique:{clique}"].bounds.centre
        end = shapes[f"graph:layer:{layer}"].bounds.centre
        tip = f"{exercise.instance.clique_names[clique]} – layer {layer + 1}, which is not an edge"
        shapes.setdefault(edge_keys[field], line(start, end, tip=tip))
    wrong_fields = exercise.grade_submission(cliques).wrong_parts
    return _Marks(list(edge_keys.values()), [edge_keys[field] for field in wrong_fields])


def _find_path_marks(exercise: NextPath, nodes: Sequence[Node], shapes: Shapes) -> _Marks:
    """Return the marks of a path, and add a line to `shapes` for each step that follows no arc."""
    wrong_parts = exercise.grade_submission(nodes).wrong_parts
    node_keys = [make_picture_key(node) for node in nodes]
    marks = _Marks(node_keys, [key for key in node_keys if key in wrong_parts])
    for tail, head in pairwise(nodes):
        step = make_picture_key(tail, head)
        # A path may use an arc backwards, and one arc may be drawn as several shapes.
        either_direction = (step, make_picture_key(head, tail))
        arc_keys = [key for key in shapes if key.partition(":")[0] in either_direction]
        if not arc_keys:
            start = shapes[make_picture_key(tail)].bounds.centre
            end = shapes[make_picture_key(head)].bounds.centre
            tip = f"{exercise.text([tail, head])}, which is not an arc"
            shapes[step] = line(start, end, tip=tip)
            arc_keys = [step]
        keys = marks.wrong if step in wrong_parts else marks.chosen
        keys.extend(arc_keys)
    return marks


def _mark(
    shapes: Shapes, keys: Iterable[str], box_style: Style, line_style: Style, note: str
) -> None:
    """Restyle the shapes with these keys, and add the note to their tips."""
    for key in shapes.keys() & keys:
        shape = shapes[key]
        styles = [style for style in shape.styles if style not in _REPLACED_STYLES]
        styles.append(box_style if isinstance(shape, Box) else line_style)
        tip = f"{shape.tip}\n{note}" if shape.tip else ""
        shapes[key] = replace(shape, styles=styles, tip=tip)


def _write_legend(marks: _Marks, is_correct: bool) -> str:
    """Explain the marks that occur, so that nobody takes a wrong answer for the solution."""
    if is_correct:
        return "The thickest lines show a right answer."
    sentences = []
    if set(marks.chosen) - set(marks.wrong):
        sentences.append("The thickest lines show the submitted answer.")
    if marks.wrong:
        sentences.append("Dashed or dotted lines mark the mistakes and the evidence for them.")
    return " ".join(sentences)


def _draw_schedule(exercise: BestSchedule, machines: Sequence[int]) -> Storyboard:
    """Draw the Gantt chart of an answer that gives the machine of each job."""
    schedule = exercise.schedule(machines)
    board = draw_gantt_picture(schedule)
    meanings = ["a clash"] if find_clashing_jobs(schedule) else []
    if ineligible := exercise.ineligible_jobs(machines):
        meanings.append("a job on a machine that it may not use")
        shapes = board.shapes_at()
        keys = [f"gantt:job:{job}" for job in ineligible]
        _mark(shapes, keys, Style.CLASH, Style.ALERT, "may not run here")
        # Such a job has no processing time, so the schedule has no cost to state.
        board = replace(
            board.without_frames(), legend="Time runs to the right.", clash_means="marked"
        )
        board.put(shapes)
        board.frame()
    if meanings:
        board.legend += f" A dashed outline marks {', or '.join(meanings)}."
    return board


def draw_answer(board: Storyboard, exercise: Exercise, answer: Any) -> Storyboard:
    """Draw the answer and its mistakes on a copy of the exercise's picture, `board`."""
    if isinstance(exercise, BestSchedule):
        return _draw_schedule(exercise, answer)
    shapes = board.shapes_at()
    if isinstance(exercise, NextMatching):
        # The clashes in the grid belong to the task, but would be taken for the student's.
        shapes = {
            key: replace(shape, styles=[]) if key.startswith("cell") else shape
            for key, shape in shapes.items()
        }
        marks = _find_matching_marks(exercise, answer, shapes)
    elif isinstance(exercise, NextPath):
        marks = _find_path_marks(exercise, answer, shapes)
    else:
        question = board.frames[0].question
        assert isinstance(question, ChoiceQuestion)
        marks = _find_choice_marks(question, exercise, answer)
    _mark(shapes, set(marks.chosen) - set(marks.wrong), Style.LIT, Style.ACCENT, "chosen")
    _mark(shapes, marks.wrong, Style.CLASH, Style.ALERT, "at fault")
    legend = _write_legend(marks, exercise.grade(answer).correct)
    picture = replace(
        board.without_frames(), legend=legend, clash_means="marked", shared_by_questions=None
    )
    picture.put(shapes)
    return picture.frame()

"""An answer drawn on its exercise's picture, in outlines that need no colour."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from typing import Any

from cliquesched.algorithms.paper.flows import key_of
from cliquesched.drawing.questions import ChoiceQuestion
from cliquesched.drawing.shapes import Box, Shapes, line
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.drawing.styles import Style
from cliquesched.figures.stories.gantt_picture import gantt_picture
from cliquesched.model.checker import clashing_jobs
from cliquesched.teaching.exercises.best_schedule import BestSchedule
from cliquesched.teaching.exercises.exercise import Exercise
from cliquesched.teaching.exercises.next_matching import NextMatching
from cliquesched.teaching.exercises.next_path import NextPath

Marked = tuple[list[str], list[str]]


def _of_choices(question: ChoiceQuestion, exercise: Exercise, answer: Any, shapes: Shapes) -> Marked:
    written = exercise.write(answer)
    chosen = [one for field, own in question.fields.items() for one in own if one.value == written.get(field)]
    outcome = question.outcomes["|".join(written.get(field, "") for field in question.fields)]
    return [key for one in chosen for key in (*one.keys, *one.shows) if key in shapes], list(outcome.keys)


def _of_matching(exercise: NextMatching, answer: Any, shapes: Shapes) -> Marked:
    keys = {}
    for layer, (field, clique) in enumerate(zip(exercise.fields, answer, strict=True)):
        if clique is not None:
            keys[field] = f"graph:edge:{clique}:{layer}"
            ends = (shapes[key].bounds.centre for key in (f"graph:clique:{clique}", f"graph:layer:{layer}"))
            tip = f"{exercise.instance.clique_names[clique]} – layer {layer + 1}, which is no edge"
            shapes.setdefault(keys[field], line(*ends, tip=tip))
    return list(keys.values()), [keys[field] for field in exercise.grade(answer).at_fault]


def _of_path(exercise: NextPath, nodes: Any, shapes: Shapes) -> Marked:
    arcs = {key_of(*arc) for pair in pairwise(nodes) for arc in (pair, pair[::-1])}
    keys = [key for key in shapes if key.partition(":")[0] in arcs]
    return [*map(key_of, nodes), *keys], list(exercise.grade(nodes).at_fault)


def _mark(shapes: Shapes, keys: Iterable[str], of_box: Style, of_line: Style, words: str) -> None:
    for key in (key for key in keys if key in shapes):
        shape = shapes[key]
        style, tip = of_box if isinstance(shape, Box) else of_line, shape.tip and f"{shape.tip}\n{words}"
        kept = [one for one in shape.styles if one not in (Style.FAINT, Style.GHOST, Style.CLASH)]
        shapes[key] = replace(shape, styles=[*kept, style], tip=tip)


def answer_picture(board: Storyboard, exercise: Exercise, answer: Any) -> Storyboard:
    """`board` is the exercise's own, and stays as it is."""
    if isinstance(exercise, BestSchedule):
        picture = gantt_picture(exercise.schedule(answer))
        picture.legend += " A dashed outline marks a clash." * bool(clashing_jobs(exercise.schedule(answer)))
        return picture
    shapes, question = board.shapes_at(), board.frames[0].question
    if isinstance(exercise, NextMatching):
        chosen, at_fault = _of_matching(exercise, answer, shapes)
    elif isinstance(exercise, NextPath):
        chosen, at_fault = _of_path(exercise, answer, shapes)
    else:
        assert isinstance(question, ChoiceQuestion)
        chosen, at_fault = _of_choices(question, exercise, answer, shapes)
    if isinstance(exercise, NextMatching):  # Its clashes are the task's, and would pass for mistakes.
        shapes = {key: replace(one, styles=[]) if key.startswith("cell") else one for key, one in shapes.items()}
    _mark(shapes, set(chosen) - set(at_fault), Style.LIT, Style.ACCENT, "chosen")
    _mark(shapes, at_fault, Style.CLASH, Style.ALERT, "at fault")
    legend = f"The answer is drawn thickest{', and what is at fault dashed or dotted' * bool(at_fault)}."
    picture = replace(board.without_frames(), legend=legend, clash_means="marked", shared_by_questions=None)
    picture.put(shapes)
    return picture.frame()

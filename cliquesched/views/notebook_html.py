"""How instances and results show themselves in a notebook. No script is needed, so saved notebooks show them too."""

from html import escape

from cliquesched.drawing.still import still_of
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.drawing.svg_writer import svg_text
from cliquesched.figures.stories.gantt_picture import gantt_picture, too_large_to_draw
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.problem_class import classify
from cliquesched.model.result import Result
from cliquesched.views.instance import picture_of_instance


def _card(headline: str, sentences: list[str], board: Storyboard | None) -> str:
    picture = svg_text(still_of(board, -1)) if board else ""
    text = escape(" ".join(filter(None, sentences)))
    # The classes keep MathJax away from dollar signs in names.
    return (
        '<div class="tex2jax_ignore mathjax_ignore" style="overflow-x: auto">'
        f"<p><strong>{escape(headline)}</strong> {text}</p>{picture}</div>"
    )


def instance_html(instance: Instance) -> str:
    picture, size = picture_of_instance(instance), f"{classify(instance).notation}: {instance.size_text}."
    return _card(instance.name or "Instance", [size, instance.description, picture.notice], picture.board)


def result_html(result: Result) -> str:
    instance = result.schedule.instance
    if result.status == "infeasible":
        return _card("infeasible.", [result.reason or ""], picture_of_instance(instance).board)
    too_large = too_large_to_draw(result.schedule)
    sentences = [f"Found by {result.algorithm} in {result.seconds:.3f} s, for {result.problem}."]
    if result.status == "feasible":
        sentences += [f"The lower bound is {shown(result.lower_bound or 0)}.", result.reason or ""]
    if too_large:
        sentences.append("The schedule is too large to draw here: see gantt(result) or result.to_frame().")
    headline = f"{result.status}: cost {shown(result.schedule.cost)}."
    return _card(headline, sentences + list(result.notes), None if too_large else gantt_picture(result.schedule))

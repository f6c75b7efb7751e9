"""This module writes the HTML with which instances and results show themselves in a notebook.

The pictures are SVG without scripts, so they also appear in a notebook that is not trusted.
"""

from html import escape

from cliquesched.drawing.still import lay_out_still
from cliquesched.drawing.storyboard import BESIDE_CODE, Storyboard
from cliquesched.drawing.svg_writer import write_svg
from cliquesched.figures.stories.gantt_picture import draw_gantt_picture, too_large_to_draw
from cliquesched.model.checker import check_schedule, find_clashing_jobs
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.own_answer import Checked
from cliquesched.model.problem_class import classify
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import shortened
from cliquesched.views.instance import draw_instance_view

MAX_VIOLATIONS_SHOWN = 10
MAX_REASON_LENGTH = 1000


def card(headline: str, sentences: list[str], board: Storyboard | None, markup: str = "") -> str:
    """Return HTML with a bold headline, some sentences, and the last step of a storyboard.

    The headline and the sentences are escaped, and empty sentences are skipped. If there is no
    storyboard, `markup` takes its place and is not escaped.
    """
    content = write_svg(lay_out_still(board, -1)) if board else markup
    text = escape(" ".join(sentence for sentence in sentences if sentence))
    # The classes keep MathJax away from dollar signs in names.
    return (
        '<div class="tex2jax_ignore mathjax_ignore" style="overflow-x: auto">'
        f"<p><strong>{escape(headline)}</strong> {text}</p>{content}</div>"
    )


def instance_html(instance: Instance) -> str:
    """Return HTML with the instance's problem class, size, description and picture."""
    picture = draw_instance_view(instance)
    summary = f"{classify(instance).notation}: {instance.size_text}."
    sentences = [summary, instance.description, picture.notice]
    return card(instance.name or "Instance", sentences, picture.board)


def schedule_picture(
    schedule: Schedule, horizon: int = 0, min_width: float = BESIDE_CODE
) -> Storyboard | None:
    """Draw a Gantt chart, or return None if the schedule is empty or too large.

    The time axis reaches at least `horizon`, in the instance's time units. The schedule may be
    invalid; the legend then leaves out its cost.
    """
    if len(schedule) == 0 or too_large_to_draw(schedule):
        return None
    board = draw_gantt_picture(schedule, horizon=horizon, min_width=min_width)
    if not check_schedule(schedule).valid:
        board.legend = "A dashed outline marks a clash." if find_clashing_jobs(schedule) else ""
    return board


def checked_html(checked: Checked) -> str:
    """Return HTML with the verdict on a user's schedule, its first violations and its picture."""
    headline = (
        f"valid: cost {format_number(checked.schedule.cost)}." if checked.valid else "invalid."
    )
    violations = list(checked.violations[:MAX_VIOLATIONS_SHOWN])
    return card(headline, violations, schedule_picture(checked.schedule))


def result_html(result: Result) -> str:
    """Return HTML with the result's status, and its schedule or the reason why there is none."""
    schedule = result.schedule
    reason = result.reason or ""
    if result.status == "infeasible":
        return card("infeasible.", [reason], draw_instance_view(schedule.instance).board)
    if result.status == "invalid":
        return card("invalid.", [shortened(reason, MAX_REASON_LENGTH)], schedule_picture(schedule))

    sentences = [f"Found by {result.algorithm} in {result.seconds:.3f} s, for {result.problem}."]
    if result.status == "feasible":
        sentences += [f"The lower bound is {format_number(result.lower_bound or 0)}.", reason]
    if too_large_to_draw(schedule):
        sentences.append(
            "The schedule is too large to draw here: see gantt(result) or result.to_frame()."
        )
    sentences += result.notes
    headline = f"{result.status}: cost {format_number(schedule.cost)}."
    return card(headline, sentences, schedule_picture(schedule))

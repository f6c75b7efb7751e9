"""How instances and results show themselves in a notebook. No script is needed, so saved notebooks show them too."""

from html import escape

from cliquesched.drawing.still import still_of
from cliquesched.drawing.storyboard import BESIDE_CODE, Storyboard
from cliquesched.drawing.svg_writer import svg_text
from cliquesched.figures.stories.gantt_picture import gantt_picture, too_large_to_draw
from cliquesched.model.checker import check_schedule, clashing_jobs
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.own_answer import Checked
from cliquesched.model.problem_class import classify
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import shortened
from cliquesched.views.instance import picture_of_instance

MAX_FAULTS_SHOWN = 10


def card(headline: str, sentences: list[str], board: Storyboard | None, markup: str = "") -> str:
    picture = svg_text(still_of(board, -1)) if board else markup
    text = escape(" ".join(filter(None, sentences)))
    # The classes keep MathJax away from dollar signs in names.
    return (
        '<div class="tex2jax_ignore mathjax_ignore" style="overflow-x: auto">'
        f"<p><strong>{escape(headline)}</strong> {text}</p>{picture}</div>"
    )


def instance_html(instance: Instance) -> str:
    picture, size = (
        picture_of_instance(instance),
        f"{classify(instance).notation}: {instance.size_text}.",
    )
    return card(
        instance.name or "Instance", [size, instance.description, picture.notice], picture.board
    )


def schedule_picture(
    schedule: Schedule, horizon: int = 0, least_width: float = BESIDE_CODE
) -> Storyboard | None:
    if not len(schedule) or too_large_to_draw(schedule):
        return None
    board = gantt_picture(schedule, horizon=horizon, least_width=least_width)
    if not check_schedule(schedule).valid:
        board.legend = "A dashed outline marks a clash." if clashing_jobs(schedule) else ""
    return board


def checked_html(checked: Checked) -> str:
    headline = f"valid: cost {shown(checked.schedule.cost)}." if checked.valid else "invalid."
    return card(
        headline, list(checked.violations[:MAX_FAULTS_SHOWN]), schedule_picture(checked.schedule)
    )


def result_html(result: Result) -> str:
    instance = result.schedule.instance
    if result.status == "infeasible":
        return card("infeasible.", [result.reason or ""], picture_of_instance(instance).board)
    if result.status == "invalid":
        return card(
            "invalid.", [shortened(result.reason or "", 1000)], schedule_picture(result.schedule)
        )
    too_large = too_large_to_draw(result.schedule)
    sentences = [f"Found by {result.algorithm} in {result.seconds:.3f} s, for {result.problem}."]
    if result.status == "feasible":
        sentences += [f"The lower bound is {shown(result.lower_bound or 0)}.", result.reason or ""]
    if too_large:
        sentences.append(
            "The schedule is too large to draw here: see gantt(result) or result.to_frame()."
        )
    headline = f"{result.status}: cost {shown(result.schedule.cost)}."
    return card(headline, sentences + list(result.notes), schedule_picture(result.schedule))

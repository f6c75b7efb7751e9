"""A lecture on paper. Charts are added by the page's script."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

import numpy as np

from cliquesched.drawing.excerpt import bare
from cliquesched.drawing.still import stills_of
from cliquesched.drawing.storyboard import PlayerState
from cliquesched.drawing.svg_writer import svg_text
from cliquesched.drawing.typesetting import rich
from cliquesched.views.picture import Picture

MAX_STEPS = 6


def _caption(text: str) -> str:
    pieces = rich(text)
    return (
        escape(pieces)
        if isinstance(pieces, str)
        else "".join(mathml or escape(piece) for piece, mathml in pieces)
    )


def _figures(picture: Picture, steps: Sequence[int], state: PlayerState) -> str:
    """Of many steps the first, the last and some between. The legend stands under the last."""
    if picture.board is None:
        return ""
    figures = []
    for step in (
        steps[at] for at in np.unique(np.linspace(0, len(steps) - 1, MAX_STEPS).round().astype(int))
    ):
        board = picture.board if step == steps[-1] else bare(picture.board)
        number = f"<b>Step {step}.</b> " * (len(board.frames) > 1)
        caption = (
            f"<figcaption>{number}{_caption(picture.board.frames[step - 1].caption)}</figcaption>"
        )
        figures.append(
            f"<figure>{caption}{svg_text(stills_of(board, [step - 1], state)[0])}</figure>"
        )
    return "".join(figures)


def handout_section(slide: Mapping[str, Any], picture: Picture | None) -> str:
    """`slide` is as the deck reads it."""
    heading = f"<h2>{slide['number']}. {slide['titleHtml']}</h2>" if slide["number"] else ""
    notice = f"<p>{escape(picture.notice)}</p>" if picture and picture.notice else ""
    figures = _figures(picture, slide["steps"], PlayerState(**slide["state"])) if picture else ""
    notes = f'<aside class="notes">{slide["notes"]}</aside>' if slide["notes"] else ""
    return f'<section>{heading}\n{slide["html"]}{notice}{figures}<div class="charts"></div>{notes}</section>'

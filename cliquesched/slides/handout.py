"""This module writes the printed form of a slide, with its steps as still pictures.

Plotly's charts need a browser, so the page's script adds them when the handout is printed.
"""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

import numpy as np

from cliquesched.drawing.excerpt import strip_narration
from cliquesched.drawing.still import lay_out_stills
from cliquesched.drawing.storyboard import PlayerState, Storyboard
from cliquesched.drawing.svg_writer import write_svg
from cliquesched.drawing.typesetting import to_rich_text
from cliquesched.views.picture import Picture

# A slide with more steps prints the first, the last, and evenly spaced ones between them.
MAX_PRINTED_STEPS = 6


def _caption_html(text: str) -> str:
    pieces = to_rich_text(text)
    if isinstance(pieces, str):
        return escape(pieces)
    return "".join(mathml or escape(words) for words, mathml in pieces)


def _choose_printed_steps(steps: Sequence[int]) -> list[int]:
    positions = np.linspace(0, len(steps) - 1, MAX_PRINTED_STEPS).round().astype(int)
    return [steps[position] for position in np.unique(positions)]


def _figures_html(board: Storyboard, steps: Sequence[int], state: PlayerState) -> str:
    figures = []
    for step in _choose_printed_steps(steps):
        frame_index = step - 1
        caption = _caption_html(board.frames[frame_index].caption)
        if len(board.frames) > 1:
            caption = f"<b>Step {step}.</b> {caption}"
        # The legend is printed once, under the last step.
        printed_board = board if step == steps[-1] else strip_narration(board)
        (still,) = lay_out_stills(printed_board, [frame_index], state)
        figures.append(f"<figure><figcaption>{caption}</figcaption>{write_svg(still)}</figure>")
    return "".join(figures)


def handout_section(slide: Mapping[str, Any], picture: Picture | None) -> str:
    """Return the handout's HTML for `slide`, which is one of the slides that
    `deck_data` returns.
    """
    parts = ["<section>"]
    if slide["number"]:
        parts.append(f"<h2>{slide['number']}. {slide['titleHtml']}</h2>")
    parts += ["\n", slide["html"]]
    if picture and picture.notice:
        parts.append(f"<p>{escape(picture.notice)}</p>")
    if picture and picture.board is not None:
        parts.append(_figures_html(picture.board, slide["steps"], PlayerState(**slide["state"])))
    parts.append('<div class="charts"></div>')
    if slide["notes"]:
        parts.append(f'<aside class="notes">{slide["notes"]}</aside>')
    parts.append("</section>")
    return "".join(parts)

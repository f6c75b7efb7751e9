"""This module defines `Picture`, which every view returns, and turns it into data for slides."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from cliquesched.drawing.board_json import encode_board
from cliquesched.drawing.shapes import Pick
from cliquesched.drawing.storyboard import PlayerState, Storyboard
from cliquesched.figures.charts.as_text import chart_as_text

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Chart(NamedTuple):
    """This is a Plotly figure that belongs to a picture.

    Attributes:
        name: The name by which the option `part` selects the chart.
        figure: The Plotly figure.
        heading: Plain text that stands above the chart.
        caption: Markdown that the page puts above the chart. It must not contain users' text.
        still: Draws the same chart as a storyboard, so that it can be saved as SVG or TikZ. Only
            charts of a schedule have this.
        is_half_wide: Whether the chart may stand beside another.
    """

    name: str
    figure: "Figure"
    heading: str = ""
    caption: str = ""
    still: Callable[[], Storyboard] | None = None
    is_half_wide: bool = False


@dataclass(frozen=True)
class Picture:
    """This is all that a link shows.

    Attributes:
        board: The storyboard for the step player, if there is one.
        charts: The Plotly charts.
        notice: A remark for places where the picture stands without the text of its page.
        offline: Returns the data that a slide uses in place of the board, in order to answer
            clicks without a server. slides/deck/types.js declares these data.
        state: The step, highlight and switches with which the player opens.
    """

    board: Storyboard | None = None
    charts: Sequence[Chart] = ()
    notice: str = ""
    offline: Callable[[], dict[str, Any]] | None = None
    state: PlayerState = field(default_factory=PlayerState)


def join_stills(
    stills: Sequence[Storyboard], first_index: int, jumps_from: Callable[[int], Mapping[Pick, int]]
) -> dict[str, Any]:
    """Return slide data in which clicks, rather than steps, lead from one picture to another.

    Args:
        stills: Storyboards of one frame each. The first gives the size and the legend for all.
        first_index: The index of the still that is shown first.
        jumps_from: Given the index of a still, maps each pick to the still that it leads to.
    """
    board = stills[0].without_frames()
    for index, still in enumerate(stills):
        board.redraw("still", still.shapes_at())
        board.frame()
        changes = board.frames[-1].changes
        board.frames[-1] = replace(still.frames[0], changes=changes, jumps=jumps_from(index))
    return {"board": encode_board(board), "firstFrame": first_index}


def charts_as_text(charts: Sequence[Chart]) -> list[dict[str, Any]]:
    """Describe all the charts in words. The title of each panel begins with its chart's heading."""
    panels = []
    for chart in charts:
        for panel in chart_as_text(chart.figure):
            titles = [title for title in (chart.heading, panel["title"]) if title]
            panels.append(panel | {"title": " · ".join(titles)})
    return panels


def _figure_data(figure: "Figure") -> dict[str, Any]:
    """Remove Plotly's default template from the figure, and return the figure as JSON data."""
    figure.update_layout(template="none")
    return json.loads(figure.to_json())


def picture_data(picture: Picture) -> dict[str, Any]:
    """Return the picture as JSON data for a slide, which has no server behind it."""
    data: dict[str, Any] = {}
    if picture.charts:
        data["charts"] = [(chart.heading, _figure_data(chart.figure)) for chart in picture.charts]
        data["chartText"] = charts_as_text(picture.charts)
    if picture.offline:
        data |= picture.offline()
    elif picture.board:
        data["board"] = encode_board(picture.board)
    data["notice"] = picture.notice
    return data

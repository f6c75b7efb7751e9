"""What a view gives."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from cliquesched.drawing.board_json import board_data
from cliquesched.drawing.shapes import Pick
from cliquesched.drawing.storyboard import PlayerState, Storyboard
from cliquesched.figures.charts.as_text import chart_as_text

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Chart(NamedTuple):
    name: str
    figure: "Figure"
    heading: str = ""
    # Our own Markdown, which the page puts over it.
    caption: str = ""
    # For SVG and TikZ. A chart that is a schedule has one.
    still: Callable[[], Storyboard] | None = None
    is_half_wide: bool = False


@dataclass(frozen=True)
class Picture:
    board: Storyboard | None = None
    charts: Sequence[Chart] = ()
    # What a page says around the picture, for where the picture stands alone.
    notice: str = ""
    # What a slide needs in place of the board, to answer clicks with no server. deck/types.js describes it.
    offline: Callable[[], dict[str, Any]] | None = None
    state: PlayerState = field(default_factory=PlayerState)


def joined_stills(
    stills: Sequence[Storyboard], first: int, jumps_from: Callable[[int], Mapping[Pick, int]]
) -> dict[str, Any]:
    """One board without steps, on which picks lead from one of these to another."""
    board = stills[0].without_frames()
    for index, still in enumerate(stills):
        board.redraw("still", still.shapes_at())
        board.frame()
        board.frames[-1] = replace(
            still.frames[0], changes=board.frames[-1].changes, jumps=jumps_from(index)
        )
    return {"board": board_data(board), "firstFrame": first}


def charts_as_text(charts: Sequence[Chart]) -> list[dict[str, Any]]:
    return [
        panel | {"title": " · ".join(filter(None, [chart.heading, panel["title"]]))}
        for chart in charts
        for panel in chart_as_text(chart.figure)
    ]


def picture_data(picture: Picture) -> dict[str, Any]:
    """For a page that has no server."""
    data: dict[str, Any] = {}
    if picture.charts:
        figures = [
            json.loads(chart.figure.update_layout(template="none").to_json())
            for chart in picture.charts
        ]
        data["charts"] = [
            (chart.heading, figure) for chart, figure in zip(picture.charts, figures, strict=True)
        ]
        data["chartText"] = charts_as_text(picture.charts)
    if picture.offline:
        data |= picture.offline()
    elif picture.board:
        data["board"] = board_data(picture.board)
    return data | {"notice": picture.notice}

"""Reads whatever a chart draws, in the form of drawing/common/text_view.js."""

import html
import re
from collections import defaultdict
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def _plain(markup: str | None, between_lines: str = ", ") -> str:
    return html.unescape(re.sub(r"</?[bi]>", "", (markup or "").replace("<br>", between_lines)))


def _axis(figure: "Figure", trace: Any, letter: str) -> Any:
    return figure.layout[f"{letter}axis{(trace[f'{letter}axis'] or letter)[1:]}"]


def _panel_title(figure: "Figure", trace: Any) -> str:
    """The title that stands over the trace's panel, or else what its height means."""
    left, right = _axis(figure, trace, "x").domain or (0, 1)
    over = (
        note.text
        for note in figure.layout.annotations
        if note.xref == "paper" and left <= note.x <= right
    )
    return _plain(next(over, None) or _axis(figure, trace, "y").title.text, " ")


def _points(figure: "Figure", trace: Any) -> list[str]:
    if trace.hovertext:
        return list(map(_plain, trace.hovertext))
    across = _plain(_axis(figure, trace, "x").title.text)
    places = range(len(trace.y)) if trace.x is None else trace.x
    return [
        f"{height:.6g} at {across} {place:.6g}"
        for place, height in zip(places, trace.y, strict=True)
    ]


def chart_as_text(figure: "Figure") -> list[dict[str, Any]]:
    """A row is a trace, or a lane if the layout's `meta` names those. What cannot be pointed at is left out."""
    panels: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    lanes = figure.layout.meta
    in_lanes: list[tuple[int, float, str]] = []
    for trace in (trace for trace in figure.data if trace.hoverinfo != "skip"):
        points = _points(figure, trace)
        if lanes:
            starts = getattr(trace, "base", None) or [-1] * len(points)
            in_lanes += zip(
                range(len(points)) if trace.y is None else trace.y, starts, points, strict=True
            )
        else:
            panels[_panel_title(figure, trace)][_plain(trace.name) or "values"] += points
    for lane, _, text in sorted(in_lanes):
        panels["Schedule"][lanes[lane]].append(text)
    return [{"title": title, "rows": list(rows.items())} for title, rows in panels.items()]

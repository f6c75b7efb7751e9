"""This module describes a Plotly chart in words, for the view "As text".

The words are read off the figure's traces, so a chart needs only hover texts or axis titles to be
accessible. drawing/common/text_view.js displays the result.
"""

import html
import re
from collections import defaultdict
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

# This maps the title of each panel to its rows, and the name of each row to its texts.
_Panels = dict[str, dict[str, list[str]]]


class _LaneEntry(NamedTuple):
    """This is a bar or a marker of a Gantt chart. Entries sort into the order of reading."""

    lane: int
    start: float
    text: str


def _strip_markup(markup: str | None, line_separator: str = ", ") -> str:
    one_line = (markup or "").replace("<br>", line_separator)
    return html.unescape(re.sub(r"</?[bi]>", "", one_line))


def _find_axis(figure: "Figure", trace: Any, letter: str) -> Any:
    """Return the layout of the trace's axis, where `letter` is "x" or "y"."""
    # A trace calls an axis "x2" that the layout calls "xaxis2". The first axis has no number.
    reference = trace[f"{letter}axis"] or letter
    return figure.layout[f"{letter}axis{reference[1:]}"]


def _panel_title(figure: "Figure", trace: Any) -> str:
    """Return the title over the trace's subplot, or else the title of its vertical axis."""
    left, right = _find_axis(figure, trace, "x").domain or (0, 1)
    titles_above = (
        annotation.text
        for annotation in figure.layout.annotations
        if annotation.xref == "paper" and left <= annotation.x <= right
    )
    title = next(titles_above, None) or _find_axis(figure, trace, "y").title.text
    return _strip_markup(title, line_separator=" ")


def _describe_points(figure: "Figure", trace: Any) -> list[str]:
    """Return the hover text of each point, or its coordinates if the trace has no such texts."""
    if trace.hovertext:
        return [_strip_markup(text) for text in trace.hovertext]
    x_title = _strip_markup(_find_axis(figure, trace, "x").title.text)
    x_values = range(len(trace.y)) if trace.x is None else trace.x
    return [f"{y:.6g} at {x_title} {x:.6g}" for x, y in zip(x_values, trace.y, strict=True)]


def _lane_entries(trace: Any, texts: list[str]) -> list[_LaneEntry]:
    lanes = range(len(texts)) if trace.y is None else trace.y
    # A marker has no `base`. It stands for jobs that take no time, and is read before the bars.
    starts = getattr(trace, "base", None) or [-1] * len(texts)
    return [_LaneEntry(*fields) for fields in zip(lanes, starts, texts, strict=True)]


def chart_as_text(figure: "Figure") -> list[dict[str, Any]]:
    """Return the chart's panels, each with a `title` and with `rows` of a name and some texts.

    Each trace is a row, except in a Gantt chart, which lists its machines in the layout's `meta`
    and gets one row for each. Traces that ignore the pointer are decoration, and are left out.
    """
    panels: _Panels = defaultdict(lambda: defaultdict(list))
    lane_names = figure.layout.meta
    entries: list[_LaneEntry] = []
    for trace in figure.data:
        if trace.hoverinfo == "skip":
            continue
        texts = _describe_points(figure, trace)
        if lane_names:
            entries += _lane_entries(trace, texts)
        else:
            row_name = _strip_markup(trace.name) or "values"
            panels[_panel_title(figure, trace)][row_name] += texts
    for entry in sorted(entries):
        panels["Schedule"][lane_names[entry.lane]].append(entry.text)
    return [{"title": title, "rows": list(rows.items())} for title, rows in panels.items()]

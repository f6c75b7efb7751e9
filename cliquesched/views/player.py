"""This module defines `Player`, with which a script or a notebook shows and saves a picture."""

import html
import os
import re
from collections.abc import Mapping, Sequence
from numbers import Integral
from pathlib import Path
from typing import Any

from cliquesched.drawing.board_json import script_json
from cliquesched.drawing.excerpt import stack_boards
from cliquesched.drawing.html_writer import (
    chart_script,
    html_page,
    join_modules,
    read_asset,
    standalone_html,
)
from cliquesched.drawing.storyboard import PlayerState, Storyboard
from cliquesched.drawing.typesetting import to_plain_text
from cliquesched.figures.saving import picture_bytes, require_part
from cliquesched.model.errors import InstanceError, NotApplicable
from cliquesched.model.wording import counted, quoted
from cliquesched.views.picture import Chart, Picture, charts_as_text

# Some notebooks do not let an iframe fit itself to its content, so we estimate its height in
# pixels: that of the picture, plus room for the controls, caption, pseudocode and legend.
_MAX_PICTURE_HEIGHT = 600
_CHARTS_HEIGHT = 150
_CONTROLS_HEIGHT = 300
_CHARTS_CSS = """
body { display: flex; flex-direction: column; height: 100dvh; color: #262a33; background: #fff; }
h2 { margin: 6px 12px 0; font-size: 1.2em; }
body > div { flex: 1; min-height: 0; }
"""


def _to_python_int(number: Any) -> Any:
    """Convert any integer type, such as NumPy's. Other values are left for a later check."""
    return int(number) if isinstance(number, Integral) else number


def _parse_steps(steps: str | int | Sequence[int]) -> tuple[int, int]:
    """Return the first and the last step of a text such as "2-5", a number, a range or a pair."""
    if isinstance(steps, str):
        match = re.fullmatch(r"\s*(\d{1,9})(?:\s*[-–]\s*(\d{1,9}))?\s*", steps)
        if match:
            return int(match[1]), int(match[2] or match[1])
    elif isinstance(steps, Integral):
        return int(steps), int(steps)
    elif isinstance(steps, range) and len(steps) > 0 and steps.step == 1:
        return steps[0], steps[-1]
    elif isinstance(steps, tuple | list) and len(steps) == 2:
        return _to_python_int(steps[0]), _to_python_int(steps[1])
    raise InstanceError(f"The steps are a first and a last, such as 2-5, not {quoted(steps)}.")


def _charts_html(charts: Sequence[Chart], bare: bool) -> str:
    """Return a self-contained page with the charts. A `bare` page has no headings."""
    elements = [f"<script>{chart_script().decode()}</script>"]
    for chart in charts:
        has_heading = chart.heading and not bare
        elements.append(f"<h2>{html.escape(chart.heading)}</h2>" if has_heading else "")
        figure = chart.figure.update_layout(template="plotly_white", height=None)
        figure_html = figure.to_html(
            config={"displayModeBar": False},
            include_plotlyjs=False,
            full_html=False,
            div_id=chart.name,
        )
        elements.append(figure_html)
    text_data = script_json(charts_as_text(charts))
    text_script = join_modules("drawing/saved_chart_text.js")
    elements.append(f'<script id="chart-text" type="application/json">{text_data}</script>')
    elements.append(f'<script type="module">{text_script}</script>')
    css = _CHARTS_CSS + read_asset("drawing/controls.css") + read_asset("drawing/as_text.css")
    return html_page("Chart", css, "\n".join(elements))


def _board_from_charts(charts: Sequence[Chart]) -> Storyboard | None:
    """Draw the charts that have a still one above the other, or return None if none has one."""
    panels = {chart.name: (chart.heading, chart.still()) for chart in charts if chart.still}
    if not panels:
        return None
    if len(panels) > 1:
        return stack_boards(panels)
    ((_, board),) = panels.values()
    return board


class Player:
    """A player holds the steps of a picture. The function `steps` returns one.

    It plays in a notebook, `len` gives its number of steps, and `save` writes it to a file.
    """

    def __init__(self, picture: Picture) -> None:
        if not picture.board and not picture.charts:
            raise NotApplicable(f"There is nothing to draw. {picture.notice}")
        self._picture = picture
        # This is None if the picture has only charts that need Plotly to be drawn.
        self._board = picture.board or _board_from_charts(picture.charts)

    def __len__(self) -> int:
        return len(self.captions)

    def __repr__(self) -> str:
        return f"<Player {self._title!r}: {counted(len(self), 'step')}>"

    def _repr_html_(self) -> str:
        """Return the player in an iframe, which separates its keys and CSS from the notebook's."""
        if self._board:
            page = standalone_html(self._board, self._picture.state)
            picture_height = round(min(self._board.height, _MAX_PICTURE_HEIGHT))
        else:
            page = _charts_html(self._picture.charts, bare=False)
            picture_height = _CHARTS_HEIGHT
        height = picture_height + _CONTROLS_HEIGHT
        return (
            f'<div><iframe title="{html.escape(self._title)}" srcdoc="{html.escape(page)}" '
            f'width="100%" height="{height}" style="border: 0" allow="fullscreen"></iframe></div>'
        )

    @property
    def _title(self) -> str:
        return self._board.title if self._board else "Chart"

    @property
    def captions(self) -> list[str]:
        """Return the caption of each step as plain text, which helps to find the step to save."""
        if self._board is None:
            return [""]
        return [to_plain_text(frame.caption) for frame in self._board.frames]

    @property
    def parts(self) -> list[str]:
        """Return the names of the panels and charts that can be saved alone."""
        panel_names = list(self._board.parts) if self._board else []
        chart_names = [chart.name for chart in self._picture.charts]
        return list(dict.fromkeys(panel_names + chart_names))

    def save(
        self,
        path: str | os.PathLike[str],
        step: int | None = None,
        *,
        switches: Mapping[str, bool] | None = None,
        steps: str | int | Sequence[int] | None = None,
        part: str | None = None,
        bare: bool = False,
    ) -> None:
        """Write the picture to a file. No browser is needed.

        Args:
            path: The file, whose suffix selects the format. `.svg` and `.tex` (TikZ) show one
                step, `.html` holds the player, and `.zip` holds an SVG file for each step.
            step: The step to show, counted from 1. By default it is the link's step, or else the
                last. An HTML file opens on this step, or by default on the link's or the first.
            switches: Turns the player's tick boxes on or off. A picture may have `unused`,
                `residual`, `labels`, `dummies`, `fillers` or `cliques`.
            steps: The first and the last step to save, such as `"2-5"` or `(2, 5)`. In a `.tex`
                file they become Beamer overlays.
            part: The only panel to save. It must be one of `parts`, such as `gantt`.
            bare: Whether to leave out the caption and the legend. A `.tex` file then holds only
                the `tikzpicture`, and an `.html` file fills its frame.

        Raises:
            InstanceError: The picture has no such step, switch or part, or it cannot be saved in
                this format.

        >>> import cliquesched
        >>> player = cliquesched.steps(cliquesched.generate("unit", seed=1), "unit-flow")
        >>> player.save("network.svg", step=2, switches={"labels": True})
        >>> player.save("overlays.tex", steps="2-5", part="network", bare=True)
        """
        suffix = Path(path).suffix
        board = self._board
        charts = self._picture.charts
        panel = None
        if part is not None:
            require_part(part, self.parts)
            if board and part in board.parts:
                panel = part
            else:
                charts = [chart for chart in charts if chart.name == part]
                board = _board_from_charts(charts)

        if board is not None:
            state = self._state_to_save(board, step, switches or {})
            first_and_last = None if steps is None else _parse_steps(steps)
            content = picture_bytes(board, suffix, state, first_and_last, panel, bare)
        elif suffix.lower() == ".html":
            content = _charts_html(charts, bare).encode()
        else:
            raise InstanceError(
                f"This chart is no schedule, so it is saved as .html only, not as {quoted(suffix)}."
            )
        Path(path).write_bytes(content)

    def _state_to_save(
        self, board: Storyboard, step: int | None, switches: Mapping[str, bool]
    ) -> PlayerState:
        """Return the link's player state, overridden by the caller's step and switches."""
        state = self._picture.state
        if step is not None:
            state = state._replace(step=_to_python_int(step))
        # An unknown switch is ignored in a link, but is refused later if the caller names it.
        link_switches = {
            name: is_on for name, is_on in state.switches.items() if name in board.switches
        }
        return state._replace(switches=link_switches | dict(switches))

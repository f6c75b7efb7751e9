"""A picture in the hands of a script or a notebook."""

import html
import os
import re
from collections.abc import Mapping, Sequence
from numbers import Integral
from pathlib import Path
from typing import Any

from cliquesched.drawing.board_json import script_json
from cliquesched.drawing.excerpt import stacked
from cliquesched.drawing.html_writer import (
    asset,
    chart_script,
    html_page,
    joined_script,
    standalone_html,
)
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.drawing.typesetting import plain
from cliquesched.figures.saving import picture_bytes, require_part
from cliquesched.model.errors import InstanceError, NotApplicable
from cliquesched.model.wording import counted, quoted
from cliquesched.views.picture import Chart, Picture, charts_as_text

# For notebooks that do not let the frame fit itself: controls, caption, pseudocode and legend need this much.
_ROOM_AROUND_PICTURE, _TALLEST_PICTURE = 300, 600
_CHARTS_CSS = """
body { display: flex; flex-direction: column; height: 100dvh; color: #262a33; background: #fff; }
h2 { margin: 6px 12px 0; font-size: 1.2em; }
body > div { flex: 1; min-height: 0; }
"""


def _whole(number: Any) -> Any:
    """NumPy's whole numbers too; anything else is left to be refused."""
    return int(number) if isinstance(number, Integral) else number


def _first_and_last(steps: str | int | Sequence[int]) -> tuple[int, int]:
    if isinstance(steps, str) and (
        found := re.fullmatch(r"\s*(\d{1,9})(?:\s*[-–]\s*(\d{1,9}))?\s*", steps)
    ):
        return int(found[1]), int(found[2] or found[1])
    if isinstance(steps, Integral):
        return int(steps), int(steps)
    if (isinstance(steps, range) and steps and steps.step == 1) or (
        isinstance(steps, tuple | list) and len(steps) == 2
    ):
        return _whole(steps[0]), _whole(steps[-1])
    raise InstanceError(f"The steps are a first and a last, such as 2-5, not {quoted(steps)}.")


def _charts_html(charts: Sequence[Chart], bare: bool) -> str:
    parts = [f"<script>{chart_script().decode()}</script>"]
    for chart in charts:
        figure = chart.figure.update_layout(template="plotly_white", height=None)
        parts.append(f"<h2>{html.escape(chart.heading)}</h2>" if chart.heading and not bare else "")
        parts.append(
            figure.to_html(
                config={"displayModeBar": False},
                include_plotlyjs=False,
                full_html=False,
                div_id=chart.name,
            )
        )
    parts.append(
        f'<script id="chart-text" type="application/json">{script_json(charts_as_text(charts))}</script>'
    )
    parts.append(f'<script type="module">{joined_script("drawing/saved_chart_text.js")}</script>')
    css = _CHARTS_CSS + asset("drawing/controls.css") + asset("drawing/as_text.css")
    return html_page("Chart", css, "\n".join(parts))


class Player:
    """The steps of a picture. It plays in a notebook, and `len` gives their number. Get one from `steps`."""

    def __init__(self, picture: Picture) -> None:
        if not picture.board and not picture.charts:
            raise NotApplicable(f"There is nothing to draw. {picture.notice}")
        self._picture, self._board = picture, picture.board
        stills = (
            {}
            if picture.board
            else {one.name: (one.heading, one.still()) for one in picture.charts if one.still}
        )
        if stills:
            self._board = stacked(stills) if len(stills) > 1 else next(iter(stills.values()))[1]

    def __len__(self) -> int:
        return len(self.captions)

    def __repr__(self) -> str:
        return f"<Player {self._board.title if self._board else 'Chart'!r}: {counted(len(self), 'step')}>"

    def _repr_html_(self) -> str:
        """In a frame, so that neither the notebook's keys and styles nor ours reach the other."""
        board = self._board
        page = (
            standalone_html(board, self._picture.state)
            if board
            else _charts_html(self._picture.charts, False)
        )
        height = round(min(board.height if board else 150, _TALLEST_PICTURE)) + _ROOM_AROUND_PICTURE
        return (
            f'<div><iframe title="{html.escape(board.title if board else "Chart")}" srcdoc="{html.escape(page)}" '
            f'width="100%" height="{height}" style="border: 0" allow="fullscreen"></iframe></div>'
        )

    @property
    def captions(self) -> list[str]:
        """What each step says, to find the one to save."""
        return [plain(frame.caption) for frame in self._board.frames] if self._board else [""]

    @property
    def parts(self) -> list[str]:
        """The names of the panels that can be saved alone."""
        return list(
            dict.fromkeys(
                [
                    *(self._board.parts if self._board else ()),
                    *(one.name for one in self._picture.charts),
                ]
            )
        )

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
            path: `.svg` or `.tex` (TikZ) for one step; `.html` for the player; `.zip` for an SVG file a step.
            step: From 1, as the player counts. By default a link's own, or else the last. An HTML file opens on it.
            switches: The player's tick boxes: `unused`, `residual`, `labels`, `dummies`, `fillers`.
            steps: The first and the last, as `"2-5"` or `(2, 5)`. In `.tex` they are Beamer overlays.
            part: One of `parts`, such as `gantt`.
            bare: No caption or legend. Then `.tex` is only the `tikzpicture`, and `.html` fills its frame.

        Raises:
            InstanceError: The picture has no such step, switch or part, or cannot be saved in this format.

        >>> import cliquesched
        >>> player = cliquesched.steps(cliquesched.generate("unit", seed=1), "unit-flow")
        >>> player.save("network.svg", step=2, switches={"labels": True})
        >>> player.save("overlays.tex", steps="2-5", part="network", bare=True)
        """
        suffix = Path(path).suffix
        board: Storyboard | None = self._board
        charts, state = self._picture.charts, self._picture.state
        if part is not None:
            require_part(part, self.parts)
            if not board or part not in board.parts:
                charts = [chart for chart in charts if chart.name == part]
                board, part = charts[0].still() if charts[0].still else None, None
        if board is None and suffix.lower() != ".html":
            raise InstanceError(
                f"This chart is no schedule, so it is saved as .html only, not as {quoted(suffix)}."
            )
        if board is None:
            Path(path).write_bytes(_charts_html(charts, bare).encode())
            return
        known = {name: is_on for name, is_on in state.switches.items() if name in board.switches}
        state = state._replace(
            step=state.step if step is None else _whole(step), switches=known | dict(switches or {})
        )
        first_and_last = None if steps is None else _first_and_last(steps)
        Path(path).write_bytes(picture_bytes(board, suffix, state, first_and_last, part, bare))

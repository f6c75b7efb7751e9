"""What a slide shows, and the options of the link that it comes from. deck/types.js describes the data."""

import json
import threading
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from cliquesched.algorithms.run import Run
from cliquesched.algorithms.solve import execute
from cliquesched.drawing.board_json import board_data
from cliquesched.drawing.shapes import Pick
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.formats.table.options import require_known
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result
from cliquesched.model.wording import quoted

if TYPE_CHECKING:
    import plotly.graph_objects as go

MOST_SECONDS = 10


@dataclass(frozen=True)
class Options:
    given: Mapping[str, str]
    cancel: threading.Event

    def choice(self, name: str, known: Collection[str], default: str | None = None) -> str:
        value = self.given.get(name, default or next(iter(known)))
        require_known(f"{name} named", value, known)
        return value

    def number(self, name: str, low: int, high: int, default: int) -> int:
        text = self.given.get(name, str(default))
        if not (text.isdecimal() and len(text) < 16 and low <= int(text) <= high):
            raise InstanceError(f"The link's {name} must be a whole number from {low} to {high}, not {quoted(text)}.")
        return int(text)

    def solved(self, instance: Instance, algorithm: str = "auto", recording: bool = False) -> Result:
        return execute(Run(instance, algorithm, MOST_SECONDS, recording=recording, cancel=self.cancel))


@dataclass(frozen=True)
class Picture:
    """`board` is what a handout prints. `notice` stands over the picture."""

    data: dict[str, Any]
    board: Storyboard | None = None
    notice: str = ""
    # For a board without steps, the frame to open on.
    first_frame: int = 0


def board_picture(board: Storyboard, notice: str = "", first_frame: int = 0) -> Picture:
    return Picture({"board": board_data(board)}, board, notice, first_frame)


def joined_stills(stills: Sequence[Storyboard], jumps_from: Callable[[int], Mapping[Pick, int]]) -> Storyboard:
    """One board without steps, on which picks lead from one of these to another."""
    first = stills[0]
    board = Storyboard(
        first.title,
        first.width,
        first.height,
        (),
        first.legend,
        first.key,
        first.switches,
        first.picks,
        first.window_width,
    )
    for index, still in enumerate(stills):
        board.redraw("still", still.shapes_at())
        board.frame()
        board.frames[-1] = replace(still.frames[0], changes=board.frames[-1].changes, jumps=jumps_from(index))
    return board


def chart_picture(charts: Mapping[str, "go.Figure"], notice: str = "") -> Picture:
    """By their headings."""
    figures = [json.loads(figure.update_layout(template="none").to_json()) for figure in charts.values()]
    return Picture({"charts": list(zip(charts, figures, strict=True))}, notice=notice)

"""A picture in the hands of a script or a notebook."""

import html
import os
from collections.abc import Mapping
from numbers import Integral
from pathlib import Path

from cliquesched.drawing.html_writer import standalone_html
from cliquesched.drawing.still import still_of
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.drawing.svg_writer import svg_text
from cliquesched.drawing.tikz_writer import tikz_text
from cliquesched.drawing.typesetting import plain
from cliquesched.formats.table.options import require_known
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import counted, quoted

SUFFIXES = (".svg", ".tex", ".html")
# For notebooks that do not let the frame fit itself: controls, caption, pseudocode and legend need this much.
_ROOM_AROUND_PICTURE, _TALLEST_PICTURE = 300, 600


class Player:
    """The steps of a picture. It plays in a notebook, and `len` gives their number. Get one from `steps`."""

    def __init__(self, board: Storyboard) -> None:
        self._board = board

    def __len__(self) -> int:
        return len(self._board.frames)

    def __repr__(self) -> str:
        return f"<Player {self._board.title!r}: {counted(len(self), 'step')}>"

    def _repr_html_(self) -> str:
        """In a frame, so that neither the notebook's keys and styles nor ours reach the other."""
        height = round(min(self._board.height, _TALLEST_PICTURE)) + _ROOM_AROUND_PICTURE
        title, page = html.escape(self._board.title), html.escape(standalone_html(self._board))
        return (
            f'<div><iframe title="{title}" srcdoc="{page}" '
            f'width="100%" height="{height}" style="border: 0" allow="fullscreen"></iframe></div>'
        )

    @property
    def captions(self) -> list[str]:
        """What each step says, to find the one to save."""
        return [plain(frame.caption) for frame in self._board.frames]

    def save(
        self, path: str | os.PathLike[str], step: int | None = None, *, switches: Mapping[str, bool] | None = None
    ) -> None:
        """Write the picture to a file. No browser is needed.

        Args:
            path: `.svg` or `.tex` (TikZ) for one step, cropped and with its legend; `.html` for all steps.
            step: From 1, as the player counts. By default the last; an HTML file opens on it, or on the first.
            switches: For `.svg` and `.tex`, the player's tick boxes: `unused`, `residual`, `labels`, `dummies`,
                `fillers`.

        Raises:
            InstanceError: The picture has no such step or switch, or the suffix is another.

        >>> import cliquesched
        >>> player = cliquesched.steps(cliquesched.generate("unit", seed=1), "unit-flow")
        >>> player.save("network.svg", step=2, switches={"labels": True})
        """
        Path(path).write_bytes(picture_bytes(self._board, Path(path).suffix, step, switches))


def picture_bytes(
    board: Storyboard, suffix: str, step: int | None = None, switches: Mapping[str, bool] | None = None
) -> bytes:
    """As `Player.save` writes it."""
    count = len(board.frames)
    if suffix.lower() not in SUFFIXES:
        raise InstanceError(f"A picture is saved as .svg, .tex or .html, not {quoted(suffix)}.")
    if step is not None and not (isinstance(step, Integral) and 1 <= int(step) <= count):
        raise InstanceError(f"There is no step {step!r}: the picture has {counted(count, 'step')}, counted from 1.")
    for name in switches or ():
        require_known("switch in this picture named", name, board.switches)
    if suffix.lower() == ".html":
        return standalone_html(board, (step or 1) - 1).encode()
    write = svg_text if suffix.lower() == ".svg" else tikz_text
    return write(still_of(board, (step or count) - 1, switches)).encode()

"""A picture in the hands of a script or a notebook."""

import html
import os
from collections.abc import Mapping
from numbers import Integral
from pathlib import Path

from cliquesched.drawing.html_writer import standalone_html
from cliquesched.drawing.storyboard import PlayerState, Storyboard
from cliquesched.drawing.typesetting import plain
from cliquesched.figures.saving import picture_bytes
from cliquesched.model.wording import counted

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
        Path(path).write_bytes(
            picture_bytes(
                self._board,
                Path(path).suffix,
                PlayerState(int(step) if isinstance(step, Integral) else step, None, switches or {}),
            )
        )

"""A storyboard as a file."""

from cliquesched.drawing.html_writer import standalone_html
from cliquesched.drawing.still import still_of
from cliquesched.drawing.storyboard import PlayerState, Storyboard
from cliquesched.drawing.svg_writer import svg_text
from cliquesched.drawing.tikz_writer import tikz_text
from cliquesched.formats.table.options import require_known
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import counted, quoted

SUFFIXES = (".svg", ".tex", ".html")


def picture_bytes(board: Storyboard, suffix: str, state: PlayerState | None = None) -> bytes:
    """As `Player.save` writes it."""
    step, _, switches = state = state or PlayerState()
    count = len(board.frames)
    if suffix.lower() not in SUFFIXES:
        raise InstanceError(f"A picture is saved as .svg, .tex or .html, not {quoted(suffix)}.")
    if step is not None and not (isinstance(step, int) and 1 <= step <= count):
        raise InstanceError(f"There is no step {step!r}: the picture has {counted(count, 'step')}, counted from 1.")
    for name in switches or ():
        require_known("switch in this picture named", name, board.switches)
    if suffix.lower() == ".html":
        return standalone_html(board, state).encode()
    write = svg_text if suffix.lower() == ".svg" else tikz_text
    return write(still_of(board, (step or count) - 1, switches)).encode()

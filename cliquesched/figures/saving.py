"""A storyboard as a file: whole, or some steps of one panel."""

import io
import zipfile
from collections.abc import Mapping, Sequence

from cliquesched.drawing import excerpt
from cliquesched.drawing.html_writer import standalone_html
from cliquesched.drawing.still import Still, stills_of
from cliquesched.drawing.storyboard import PlayerState, Storyboard
from cliquesched.drawing.svg_writer import svg_text
from cliquesched.drawing.tikz_writer import tikz_document, tikz_picture
from cliquesched.drawing.typesetting import plain
from cliquesched.formats.table.options import require_known
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import counted, listed, quoted

SUFFIXES = (".svg", ".tex", ".html", ".zip")
MAX_STILLS = 200


def require_part(part: str, parts: Sequence[str]) -> None:
    if part not in parts:
        has = f"its parts are {listed(parts, 20)}" if parts else "it is all one panel"
        raise InstanceError(f"The picture has no part {quoted(part)}; {has}.")


def zipped(files: Mapping[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def _zipped_steps(stills: Sequence[Still], captions: Sequence[str], first: int) -> bytes:
    pictures = {
        f"step-{step:03}.svg": svg_text(still).encode()
        for step, still in enumerate(stills, start=first)
    }
    lines = "".join(f"{step}. {caption}\n" for step, caption in enumerate(captions, start=first))
    return zipped(pictures | {"captions.txt": lines.encode()})


def picture_bytes(
    board: Storyboard,
    suffix: str,
    state: PlayerState | None = None,
    steps: Sequence[int] | None = None,
    part: str | None = None,
    bare: bool = False,
) -> bytes:
    """As `Player.save` writes it. `steps` are the first and the last, from 1."""
    state, suffix, count = state or PlayerState(), suffix.lower(), len(board.frames)
    if suffix not in SUFFIXES:
        raise InstanceError(
            f"A picture is saved as {listed(SUFFIXES, last='or')}, not {quoted(suffix)}."
        )
    for name in state.switches:
        require_known("switch in this picture named", name, board.switches)
    for step in [*(steps or ()), state.step]:
        if step is not None and not (isinstance(step, int) and 1 <= step <= count):
            raise InstanceError(
                f"There is no step {step!r}: the picture has {counted(count, 'step')}, counted from 1."
            )
    first, last = steps or (
        (1, count) if suffix in (".html", ".zip") else (state.step or count,) * 2
    )
    if first > last:
        raise InstanceError(f"The steps must run forwards, not from {first} to {last}.")
    if suffix == ".svg" and first < last:
        raise InstanceError("An .svg file holds one step. For several, save a .zip file.")
    if part is not None:
        require_part(part, list(board.parts))
        board = excerpt.part_only(board, part)
    board = excerpt.steps_only(board, range(first - 1, last))
    captions, board = (
        [plain(frame.caption) for frame in board.frames],
        excerpt.bare(board) if bare else board,
    )
    if suffix == ".html":
        opening = min(max(state.step or first, first), last) - first + 1
        return standalone_html(board, state._replace(step=opening), bare).encode()
    if len(board.frames) > MAX_STILLS:
        raise InstanceError(
            f"A {suffix} file takes up to {MAX_STILLS} steps, not {len(board.frames):,}. Name fewer."
        )
    stills = stills_of(board, range(len(board.frames)), state)
    if not any(still.shapes for still in stills):
        raise InstanceError(f"The part {quoted(part)} is empty at that step. Name another.")
    if suffix == ".zip":
        return _zipped_steps(stills, captions, first)
    return (
        svg_text(stills[0]).encode()
        if suffix == ".svg"
        else (tikz_picture(stills) if bare else tikz_document(stills)).encode()
    )

"""This module saves a storyboard, or some steps or one panel of it, as SVG, TikZ, HTML or ZIP."""

import io
import zipfile
from collections.abc import Mapping, Sequence

from cliquesched.drawing import excerpt
from cliquesched.drawing.html_writer import standalone_html
from cliquesched.drawing.still import Still, lay_out_stills
from cliquesched.drawing.storyboard import PlayerState, Storyboard
from cliquesched.drawing.svg_writer import write_svg
from cliquesched.drawing.tikz_writer import tikz_document, tikz_picture
from cliquesched.drawing.typesetting import to_plain_text
from cliquesched.formats.table.options import require_known
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import counted, listed, quoted

SUFFIXES = (".svg", ".tex", ".html", ".zip")
# A .tex or .zip file repeats the whole picture for every step, so its steps are limited.
MAX_STILLS = 200


def require_part(part: str, parts: Sequence[str]) -> None:
    """Raise an `InstanceError` that lists the picture's `parts`, unless `part` is one of them."""
    if part not in parts:
        advice = f"its parts are {listed(parts, 20)}" if parts else "it is all one panel"
        raise InstanceError(f"The picture has no part {quoted(part)}; {advice}.")


def zip_files(files: Mapping[str, bytes]) -> bytes:
    """Return a ZIP archive of the files, which are given by their names in the archive."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def _zip_steps(stills: Sequence[Still], captions: Sequence[str], first_step: int) -> bytes:
    """Return an archive with one SVG file for each step, and a text file of the captions."""
    files = {
        f"step-{step:03}.svg": write_svg(still).encode()
        for step, still in enumerate(stills, start=first_step)
    }
    lines = [f"{step}. {caption}\n" for step, caption in enumerate(captions, start=first_step)]
    files["captions.txt"] = "".join(lines).encode()
    return zip_files(files)


def _choose_steps(
    step_count: int, suffix: str, current_step: int | None, steps: Sequence[int] | None
) -> tuple[int, int]:
    """Return the first and the last step to save, and check that the format can hold them."""
    for step in [*(steps or ()), current_step]:
        if step is not None and not (isinstance(step, int) and 1 <= step <= step_count):
            raise InstanceError(
                f"There is no step {step!r}: the picture has {counted(step_count, 'step')}, "
                "counted from 1."
            )
    if steps:
        first, last = steps
    elif suffix in (".html", ".zip"):
        first = 1
        last = step_count
    else:
        first = last = current_step or step_count
    if first > last:
        raise InstanceError(f"The steps must run forwards, not from {first} to {last}.")
    if suffix == ".svg" and first < last:
        raise InstanceError("An .svg file holds one step. For several, save a .zip file.")
    return first, last


def picture_bytes(
    board: Storyboard,
    suffix: str,
    state: PlayerState | None = None,
    steps: Sequence[int] | None = None,
    part: str | None = None,
    bare: bool = False,
) -> bytes:
    """Return the content of a file that shows the storyboard.

    Args:
        board: The storyboard, which is not changed.
        suffix: One of `SUFFIXES`, in upper or lower case.
        state: The player's step, highlight and switches.
        steps: The first and the last step to save, counted from 1. By default, `.html` and `.zip`
            hold all steps, and the other formats hold the step of `state`, or else the last one.
        part: The only panel to save, or None for all of them.
        bare: Whether to leave out the captions and the legend.

    Raises:
        InstanceError: The picture has no such step, switch or part, or the format is unknown or
            cannot hold these steps.
    """
    state = state or PlayerState()
    suffix = suffix.lower()
    if suffix not in SUFFIXES:
        raise InstanceError(
            f"A picture is saved as {listed(SUFFIXES, conjunction='or')}, not {quoted(suffix)}."
        )
    for name in state.switches:
        require_known("switch in this picture named", name, board.switches)
    first, last = _choose_steps(len(board.frames), suffix, state.step, steps)

    if part is not None:
        require_part(part, list(board.parts))
        board = excerpt.select_part(board, part)
    board = excerpt.select_steps(board, range(first - 1, last))
    # An archive lists the captions in a file of their own, even if its pictures are bare.
    captions = [to_plain_text(frame.caption) for frame in board.frames]
    if bare:
        board = excerpt.strip_narration(board)

    if suffix == ".html":
        opening_step = min(max(state.step or first, first), last)
        state_in_excerpt = state._replace(step=opening_step - first + 1)
        return standalone_html(board, state_in_excerpt, bare).encode()

    if len(board.frames) > MAX_STILLS:
        raise InstanceError(
            f"A {suffix} file takes up to {MAX_STILLS} steps, not {len(board.frames):,}. "
            "Name fewer."
        )
    stills = lay_out_stills(board, range(len(board.frames)), state)
    if not any(still.shapes for still in stills):
        raise InstanceError(f"The part {quoted(part)} is empty at that step. Name another.")
    if suffix == ".zip":
        return _zip_steps(stills, captions, first)
    if suffix == ".svg":
        return write_svg(stills[0]).encode()
    tikz = tikz_picture(stills) if bare else tikz_document(stills)
    return tikz.encode()

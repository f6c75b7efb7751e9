"""This module computes the lines with which a box is hatched.

Plain lines are painted much faster than an SVG pattern, and every slide program can read them.
player/hatching.js draws the same hatchings in the browser.
"""

from cliquesched.drawing.geometry import Area, Point

Segment = tuple[Point, Point]

# These are the distances between neighbouring lines, measured along a side of the box.
_DIAGONAL_PITCH = 10
_STRAIGHT_PITCH = 7
# No diagonal is drawn this close to the last corner, where it would be a mere speck.
_CORNER_GAP = 4
# Horizontal and vertical lines begin at this offset, and end short of the sides by this gap.
_FIRST_OFFSET = 3
_END_GAP = 2


def _list_diagonals(area: Area, hatch: str) -> list[Segment]:
    """Return the rising diagonals, the falling ones, or both for the hatching "x"."""
    x, y, width, height = area
    segments = []
    # The points of a rising diagonal have the same sum of distances to the left and top sides.
    for offset in range(_DIAGONAL_PITCH, int(width + height - _CORNER_GAP), _DIAGONAL_PITCH):
        left = max(0, offset - height)
        right = min(width, offset)
        if hatch != "\\":
            segments.append(((x + left, y + offset - left), (x + right, y + offset - right)))
        if hatch != "/":
            start_y = y + height - offset
            segments.append(((x + left, start_y + left), (x + right, start_y + right)))
    return segments


def list_hatch_lines(area: Area, hatch: str) -> list[Segment]:
    """Return the lines that fill the area with one of `theme.HATCHES`.

    The dotted hatching has horizontal lines, which its pen turns into rows of dots.
    """
    if hatch in ("/", "\\", "x"):
        return _list_diagonals(area, hatch)
    x, y, width, height = area
    segments = []
    if hatch in ("-", "+", "."):
        for offset in range(_FIRST_OFFSET, int(height), _STRAIGHT_PITCH):
            segments.append(((x + _END_GAP, y + offset), (x + width - _END_GAP, y + offset)))
    if hatch in ("|", "+"):
        for offset in range(_FIRST_OFFSET, int(width), _STRAIGHT_PITCH):
            segments.append(((x + offset, y + _END_GAP), (x + offset, y + height - _END_GAP)))
    return segments

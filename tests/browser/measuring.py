"""These helpers measure text as the browser draws it. All lengths are pixels on the screen."""

from collections import defaultdict
from itertools import takewhile

# Positions that differ by at most this many pixels count as equal.
PIXEL = 1.5
# A label's box is that of its letters: the line's own box is taller, with room for accents and
# descenders.
# Text that lies wholly under a question's panel is left out.
LABELS = """svg => [...svg.querySelectorAll("text")]
  .filter((text) => text.checkVisibility() && text.textContent.trim())
  .filter((text) => {
    const cover = svg.querySelector('[data-key="question"]');
    if (!cover) return true;
    const isCoverOnTop = text.compareDocumentPosition(cover) & Node.DOCUMENT_POSITION_FOLLOWING;
    if (!isCoverOnTop) return true;
    const {left, right, top, bottom} = text.getBoundingClientRect();
    const over = cover.getBoundingClientRect();
    return left < over.left || right > over.right || top < over.top || bottom > over.bottom;
  })
  .map((text) => {
    const {left, right, top, bottom} = text.getBoundingClientRect();
    const middle = (top + bottom) / 2;
    const scale = Math.hypot(text.getScreenCTM().a, text.getScreenCTM().b);
    const size = parseFloat(getComputedStyle(text).fontSize) * scale;
    const body = text.parentElement.querySelector(":scope > rect.body");
    return {
      text: text.textContent, whole: text.getAttribute("aria-label"), size, left, right,
      top: middle - size / 2, bottom: middle + size / 2,
      within: (body ?? svg).getBoundingClientRect().toJSON(),
    };
  }).filter((label) => label.right > label.left)"""


def overlap(one, other):
    across = min(one["right"], other["right"]) - max(one["left"], other["left"])
    return (
        across > PIXEL
        and min(one["bottom"], other["bottom"]) - max(one["top"], other["top"]) > PIXEL
    )


def inside(part, frame):
    return all(part[side] >= frame[side] - PIXEL for side in ("left", "top")) and all(
        part[side] <= frame[side] + PIXEL for side in ("right", "bottom")
    )


def overlapping(labels):
    """Yield the pairs of labels that overlap. Only labels at similar heights are compared."""
    ordered = sorted(labels, key=lambda label: label["top"])
    for index, one in enumerate(ordered):
        below = takewhile(lambda other: other["top"] < one["bottom"], ordered[index + 1 :])  # noqa: B023
        yield from ((one, other) for other in below if overlap(one, other))


def find_text_problems(labels, frame):
    """Describe the labels that overlap, are clipped, are too small, or are cut to the same text."""
    problems = [f"{one['text']} overlaps {other['text']}" for one, other in overlapping(labels)]
    problems += [
        f"{one['text']} is clipped"
        for one in labels
        if not inside(one, frame) or not inside(one, one["within"])
    ]
    problems += [f"{one['text']} has {one['size']:.1f} px" for one in labels if one["size"] < 11.95]
    meanings = defaultdict(set)
    for label in labels:
        meanings[label["text"]].add(label["whole"] or label["text"])
    return problems + [
        f"{text} stands for {wholes}"
        for text, wholes in meanings.items()
        if len(wholes) > 1 and "…" in text
    ]

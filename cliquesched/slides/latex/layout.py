"""Changes to math-core's MathML, for the layouts that its language cannot express."""

from dataclasses import dataclass
from xml.etree.ElementTree import Element, SubElement

from cliquesched.slides.latex.environments import Environment

# Firefox follows the first property of each pair, and Chromium the second.
_ALIGNMENTS = {
    "l": "text-align: left; justify-items: start",
    "c": "text-align: center; justify-items: center",
    "r": "text-align: right; justify-items: end",
}
# This is the padding that mathml.css gives a cell above and below.
_CELL_PADDING_EMS = 0.15


def _add_style(element: Element, style: str) -> None:
    earlier = element.get("style", "").rstrip(";")
    element.set("style", f"{earlier}; {style}" if earlier else style)


def _make_filler(percent: float) -> Element:
    """Return an empty cell that takes a share of the width which the other cells leave."""
    return Element("mtd", style=f"width: {percent:.4g}%; padding: 0")


def smash(content: Element, sides: str) -> Element:
    """Return the content without its height ("t" in `sides`) or its depth ("b" in `sides`)."""
    box = Element("mpadded")
    if "t" in sides:
        box.set("height", "0")
    if "b" in sides:
        box.set("depth", "0")
    box.append(content)
    return box


def overlap(content: Element, percent_to_left: int) -> Element:
    """Return the content in a box of no width, with the given share of it to the box's left."""
    box = Element("mpadded", width="0")
    shifted = SubElement(box, "mrow", style=f"translate: {-percent_to_left}%")
    shifted.append(content)
    return box


@dataclass
class TableLayout:
    """What remains to be done to the table that math-core makes of an environment.

    Attributes:
        gaps: The extra space below each row, in ems.
        tags: The number or tag of each row, where it has one.
        has_bottom_rule: Whether a horizontal rule follows the last row.
        is_block: Whether the formula has the whole width of the text to itself.
    """

    environment: Environment
    gaps: list[float]
    tags: list[Element | None]
    has_bottom_rule: bool
    is_block: bool

    def apply(self, content: Element) -> Element:
        """Change the outermost table of the content, and return the content."""
        table = next(content.iter("mtable"))
        if len(table) == 0:
            return content
        for row, gap in zip(table, self.gaps, strict=False):
            self._style_cells(row, gap)
        if self.has_bottom_rule:
            for cell in table[-1]:
                _add_style(cell, "border-bottom: 0.05em solid currentcolor")
        if self.environment.columns == "small":
            table.set("scriptlevel", "1")
        if self.environment.columns == "staircase" and len(table) > 1:
            self._make_staircase(table)
        is_spread = self.environment.columns == "spread pairs" and len(table[0]) > 2
        if is_spread:
            self._spread_pairs(table)
        if any(tag is not None for tag in self.tags):
            self._add_tags(table, is_centred=self.is_block and not is_spread)
        return content

    def _style_cells(self, row: Element, gap: float) -> None:
        columns = self.environment.columns
        for index, cell in enumerate(row):
            starts_later_pair = index > 0 and index % 2 == 0
            if columns == "tight pairs":
                _add_style(cell, "padding-left: 0; padding-right: 0")
            elif columns == "spaced pairs" and starts_later_pair:
                _add_style(cell, "padding-left: 1em")
            elif columns == "small":
                _add_style(cell, "padding: 0.05em 0.2em")
            if self.environment.alignment:
                _add_style(cell, _ALIGNMENTS[self.environment.alignment])
            if gap:
                _add_style(cell, f"padding-bottom: {max(0, _CELL_PADDING_EMS + gap):.3f}em")

    def _make_staircase(self, table: Element) -> None:
        """Set the first row to the left and the last to the right, each indented from the other."""
        _add_style(table[0][0], f"{_ALIGNMENTS['l']}; padding-right: 3em")
        _add_style(table[-1][0], f"{_ALIGNMENTS['r']}; padding-left: 3em")

    def _spread_pairs(self, table: Element) -> None:
        """Move the outer pairs of columns to the margins, with equal space between all pairs."""
        _add_style(table, "width: 100%")
        pair_starts = range(2, len(table[0]), 2)
        for row in table:
            for start in reversed(pair_starts):
                row.insert(start, _make_filler(100 / len(pair_starts)))

    def _add_tags(self, table: Element, is_centred: bool) -> None:
        """Add a column of tags, which is at the right margin if the table is centred."""
        if is_centred:
            _add_style(table, "width: 100%")
        for row, tag in zip(table, self.tags, strict=False):
            cell = SubElement(row, "mtd", style=f"{_ALIGNMENTS['r']}; padding-left: 1em")
            if tag is not None:
                cell.append(tag)
            if is_centred:
                _add_style(cell, "width: 50%")
                row.insert(0, _make_filler(50))

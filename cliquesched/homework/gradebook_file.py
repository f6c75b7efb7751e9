"""A gradebook as its platform exports it. Only cells that are set change: every other byte stays."""

import codecs
import re
from collections.abc import Mapping
from typing import NamedTuple

from cliquesched.formats.packed import is_packed
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import Number, exact_text
from cliquesched.model.wording import listed, quoted

MOST_BYTES = 20_000_000
_MARKS = {codecs.BOM_UTF8: "utf-8", codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
# What Moodle, Canvas and Blackboard put round an assignment's name.
_DECORATION = re.compile(r"^[^:]{1,20}: (?=.*\(\D+\)$)| \(\d+\)$| \(\D+\)$| \[[^\[\]]*\] ?\|\d+$| ?\|\d+$")


class Cell(NamedTuple):
    text: str
    start: int
    end: int


def _codec_of(raw: bytes, encoding: str | None) -> str:
    """Latin-1 is the last resort, since it gives any byte back as it was."""
    if marked := next((name for mark, name in _MARKS.items() if raw.startswith(mark)), None):
        return marked
    if b"\0" in raw[:2]:
        return "utf-16-be" if raw[0] == 0 else "utf-16-le"
    for name in filter(None, (encoding, "utf-8", "cp1252")):
        try:
            if raw.decode(name).encode(name) == raw:
                return name
        except LookupError:
            raise InstanceError(f"There is no text encoding called {quoted(name)}.") from None
        except UnicodeError:
            continue
    return "latin-1"


class Gradebook:
    def __init__(self, raw: bytes, encoding: str | None = None) -> None:
        limits.require_at_most(len(raw), MOST_BYTES, "bytes for a gradebook")
        if is_packed(raw):
            raise InstanceError(
                "The gradebook must be text, as the platform exports it: CSV, and not a workbook or ZIP."
            )
        self.codec = _codec_of(raw, encoding)
        try:
            self.text = raw.decode(self.codec)
        except UnicodeError:
            raise InstanceError(f"The gradebook is damaged: it is not valid {self.codec} text.") from None
        declared = re.match(r"\ufeff?(?:sep=.\r?\n)?[\r\n]*", self.text)
        start = declared.end() if declared else 0
        first_line = re.split(r"[\r\n]", re.sub(r'"[^"]*"', "", self.text[start : start + 200_000]), maxsplit=1)[0]
        self.separator = max("\t;,", key=first_line.count)
        self.headings, *self.rows = self._split(start) or [[]]
        if len(self.headings) < 2 or not self.rows:
            raise InstanceError(
                "The gradebook must start with a row of headings, and have under it a row for each student."
            )

    def _split(self, at: int) -> list[list[Cell]]:
        rule = re.compile(rf'("(?:[^"]|"")*+"|(?!")[^{self.separator}\r\n]*)({self.separator}|\r\n|\n|\r|\Z)')
        rows: list[list[Cell]] = [[]]
        while at < len(self.text) or rows[-1]:
            if not (found := rule.match(self.text, at)):
                raise InstanceError(f"Row {len(rows)} of the gradebook has a quotation mark out of place.")
            text = found[1][1:-1].replace('""', '"') if found[1].startswith('"') else found[1]
            rows[-1].append(Cell(text.strip(), *found.span(1)))
            at = found.end()
            if found[2] != self.separator:
                rows.append([])
        return [row for row in rows if any(cell.text for cell in row)]

    def column_named(self, name: str) -> int:
        """By its whole heading, or by the assignment's name in it."""
        texts, wanted = [cell.text for cell in self.headings], name.strip().casefold()
        for forms in (texts, [_DECORATION.sub("", text) for text in texts]):
            found = [at for at, form in enumerate(forms) if form.casefold() == wanted]
            if len(found) == 1:
                return found[0]
            if found:
                raise InstanceError(
                    f"{quoted(name)} may be {listed((quoted(texts[at], 80) for at in found), last='or')}."
                )
        headings = listed((quoted(text) for text in texts if text), 20)
        raise InstanceError(f"The gradebook has no column {quoted(name)}. Its first row, the headings, has {headings}.")

    def with_numbers(self, column: int, by_row: Mapping[int, Number]) -> bytes:
        """They get the decimal mark and the quotation marks that the file uses."""
        cells = [cell.text for row in self.rows for cell in row]
        points, commas = (sum(bool(re.fullmatch(rf"\d+[{mark}]\d\d?", text)) for text in cells) for mark in ".,")
        parts, done = [], 0
        for row, number in sorted(by_row.items()):
            own, text = self.rows[row], exact_text(number).replace(".", "," if commas > points else ".")
            cell = own[column] if column < len(own) else Cell("", own[-1].end, own[-1].end)
            is_quoted = self.separator in text or self.text.startswith('"', cell.start)
            padding = self.separator * max(0, column + 1 - len(own))
            parts += [self.text[done : cell.start], padding, f'"{text}"' if is_quoted else text]
            done = cell.end
        return "".join([*parts, self.text[done:]]).encode(self.codec)

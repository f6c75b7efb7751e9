"""Typesets LaTeX as MathML, which browsers draw without any script or font of ours.

math-core does the conversion. Its result is written out again here, with only harmless elements
and attributes, and with repairs for what browsers draw wrongly. The repairs rely on mathml.css.
"""

import html
import re
from xml.etree.ElementTree import Element, ParseError, fromstring

from math_core import LatexError, LatexToMathML

# Nothing else may pass, because MathML can also hold links, and styles that fetch files.
_ALLOWED_TAGS = re.compile(
    "math|mrow|mi|mn|mo|mtext|mspace|msub|msup|msubsup|mmultiscripts|mprescripts|mfrac|msqrt|"
    "mroot|mover|munder|munderover|mtable|mtr|mtd|mstyle|mpadded|mphantom|b|i|em|u|code|span"
)
_ALLOWED_ATTRIBUTES = re.compile(
    "display|displaystyle|scriptlevel|mathvariant|stretchy|symmetric|form|largeop|movablelimits|"
    "accent|accentunder|lspace|rspace|minsize|maxsize|width|height|depth|voffset|linethickness|"
    "columnspan|style"
)
_ALLOWED_VALUE = re.compile(r"(?:[\w\s:;.%#+-]|rgb\([\d ,]+\))*")
_ALLOWED_ENCLOSURES = re.compile(r"(box|(up|down)diagonalstrike| )+")

_ENTITY_UNKNOWN_TO_XML = re.compile(r"&(?!(?:amp|lt|gt|quot);)\w+;")
_ROOT_EM = re.compile(r"(?<=\d)rem\b")
_COMBINING_STROKE = "\u0338"
_COMBINING_ARROW = "\u20d7"
_BARS = ("\u0332", "\u0305", "\u203e", "_")
_BAR_CLASSES = {"mover": "overlined", "munder": "underlined"}
_BRACE_CLASSES = {"⏞": "overbraced", "⏟": "underbraced"}


class CannotTypeset(Exception):
    """A formula cannot be typeset. The message says why."""


def _write_row(classes: str, content: str) -> str:
    return f'<mrow class="{html.escape(classes)}">{content}</mrow>'


def _find_border_class(element: Element) -> str | None:
    """Return the class that draws the element's bar or brace as a border, if it has one.

    Chromium stretches neither bars nor braces to their full width.
    """
    if element.tag not in _BAR_CLASSES:
        return None
    accent = element[1]
    if accent.get("stretchy") == "true" and accent.text in _BARS:
        return _BAR_CLASSES[element.tag]
    return _BRACE_CLASSES.get(accent.text or "")


def _write_attributes(element: Element) -> str:
    attributes = {}
    for name, value in element.attrib.items():
        if not _ALLOWED_ATTRIBUTES.fullmatch(name):
            continue
        if not _ALLOWED_VALUE.fullmatch(value):
            raise CannotTypeset("Browsers do not draw it reliably.")
        # math-core gives lengths such as 1cm in rem, but they must scale with the formula.
        attributes[name] = _ROOT_EM.sub("em", value)
    if element.text == "|" and element.get("lspace") == "0":
        # The bars of the three-field notation would touch their neighbours.
        attributes |= {"lspace": "0.08em", "rspace": "0.08em"}
    return "".join(f' {name}="{html.escape(value)}"' for name, value in attributes.items())


def _write_content(element: Element) -> str:
    parts = [html.escape((element.text or "").replace(_COMBINING_STROKE, ""))]
    for index, child in enumerate(element):
        if child.get("class", "").startswith("menclose"):
            # This is a hook for math-core's own style sheet.
            continue
        markup = write_mathml(child)
        is_base_of_script = index == 0 and element.tag in ("msub", "msup", "msubsup")
        if is_base_of_script and "minsize" in child.attrib:
            # Chromium gives a bracket its size only if it stands in a row with something else.
            markup = f"<mrow>{markup}<mrow></mrow></mrow>"
        parts.append(markup + html.escape(child.tail or ""))
    return "".join(parts)


def write_mathml(element: Element) -> str:
    """Return the element as markup that is safe to put into a page."""
    if border_class := _find_border_class(element):
        return _write_row(border_class, write_mathml(element[0]))
    if element.text == _COMBINING_ARROW:
        # Chromium would set the combining arrow beside its letter.
        return '<mo stretchy="false" style="font-size: 60%">→</mo>'
    content = _write_content(element)
    if element.tag == "a":
        return content
    notation = element.get("notation", "")
    if element.tag == "menclose" and _ALLOWED_ENCLOSURES.fullmatch(notation):
        return _write_row(notation, content)
    if not _ALLOWED_TAGS.fullmatch(element.tag):
        raise CannotTypeset("Browsers do not draw it reliably.")
    markup = f"<{element.tag}{_write_attributes(element)}>{content}</{element.tag}>"
    if _COMBINING_STROKE in (element.text or ""):
        # Fonts misplace a combining stroke or drop it.
        return _write_row("updiagonalstrike", markup)
    return markup


class Typesetter:
    """Converts the formulas of one document, whose definitions last from one to the next."""

    def __init__(self) -> None:
        self._converter = LatexToMathML(global_group=True, fancy_error=False)

    def convert(self, latex: str, is_block: bool) -> Element:
        """Return math-core's own `math` element, which `write_mathml` makes fit for a page."""
        try:
            markup = self._converter.convert_with_global_state(latex, displaystyle=is_block)
            xml = _ENTITY_UNKNOWN_TO_XML.sub(lambda entity: html.unescape(entity[0]), markup)
            return fromstring(xml)
        except LatexError as error:
            # The position at the start of the message is not one in the text that was typed.
            raise CannotTypeset(re.sub(r"^\d+: ", "", str(error))) from None
        except ParseError:
            raise CannotTypeset("It contains a character that cannot be drawn.") from None

    def mathml(self, latex: str, is_block: bool = False) -> str:
        """Return the formula as markup that is safe to put into a page."""
        try:
            return write_mathml(self.convert(latex, is_block))
        except RecursionError:
            raise CannotTypeset("Its groups are nested too deeply.") from None

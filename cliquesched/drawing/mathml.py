"""LaTeX as MathML, which browsers typeset with no script and no font of ours. mathml.css goes with it."""

import html
import re
from xml.etree.ElementTree import Element, ParseError, fromstring

from math_core import LatexError, LatexToMathML

# Nothing else may pass: MathML can also link, and carry styles that fetch.
_TAGS = re.compile(
    "math|mrow|mi|mn|mo|mtext|mspace|msub|msup|msubsup|mmultiscripts|mprescripts|mfrac|msqrt|mroot|mover|munder|"
    "munderover|mtable|mtr|mtd|mstyle|mpadded|mphantom|b|i|em|u|code|span"
)
_ATTRIBUTES = re.compile(
    "display|displaystyle|scriptlevel|mathvariant|stretchy|symmetric|form|largeop|movablelimits|accent|accentunder|"
    "lspace|rspace|minsize|maxsize|width|height|depth|voffset|linethickness|columnspan|style"
)
_PLAIN_VALUE = re.compile(r"(?:[\w\s:;.%#+-]|rgb\([\d ,]+\))*")
_HTML_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot);)\w+;")
_STROKE, _VECTOR_ARROW = "\u0338", "\u20d7"
# Chromium stretches neither bars nor braces to their full width, so they become borders.
_BRACES = {"⏞": "overbraced", "⏟": "underbraced"}
_RULES = {"mover": "overlined", "munder": "underlined"}
_BARS = "\u0332\u0305\u203e_"


class CannotTypeset(Exception):
    """The message says why."""


def _row(notations: str, inside: str) -> str:
    return f'<mrow class="{html.escape(notations)}">{inside}</mrow>'


def _written(element: Element) -> str:
    children = [child for child in element if not child.get("class", "").startswith("menclose")]
    if element.tag in _RULES and children[1].get("stretchy") == "true" and (children[1].text or " ") in _BARS:
        return _row(_RULES[element.tag], _written(children[0]))
    if element.tag in _RULES and children[1].text in _BRACES:
        return _row(_BRACES[children[1].text], _written(children[0]))
    text = element.text or ""
    if text == _VECTOR_ARROW:  # Chromium sets it beside its letter.
        return '<mo stretchy="false" style="font-size: 60%">→</mo>'
    inside = html.escape(text.replace(_STROKE, ""))
    inside += "".join(_written(child) + html.escape(child.tail or "") for child in children)
    if element.tag == "a":
        if "??" in text:
            raise CannotTypeset("No earlier formula has that label.")
        return inside
    if element.tag == "menclose" and re.fullmatch(r"(box|(up|down)diagonalstrike| )+", element.get("notation", "")):
        return _row(element.get("notation", ""), inside)
    attributes = {name: value for name, value in element.attrib.items() if _ATTRIBUTES.fullmatch(name)}
    if not _TAGS.fullmatch(element.tag) or not all(map(_PLAIN_VALUE.fullmatch, attributes.values())):
        raise CannotTypeset("Browsers do not draw it reliably.")
    if text == "|" and element.get("lspace") == "0":  # As in the three-field notation.
        attributes |= {"lspace": "0.08em", "rspace": "0.08em"}
    written = "".join(f' {name}="{html.escape(value)}"' for name, value in attributes.items())
    markup = f"<{element.tag}{written}>{inside}</{element.tag}>"
    # Fonts put a combining stroke anywhere, or drop it.
    return _row("updiagonalstrike", markup) if _STROKE in text else markup


class Typesetter:
    """One for each document, since it numbers the equations."""

    def __init__(self) -> None:
        self._converter = LatexToMathML(global_group=True, fancy_error=False)

    def mathml(self, latex: str, is_block: bool = False) -> str:
        try:
            markup = self._converter.convert_with_global_state(latex, displaystyle=is_block)
            return _written(fromstring(_HTML_ENTITY.sub(lambda found: html.unescape(found[0]), markup)))
        except LatexError as fault:
            raise CannotTypeset(re.sub(r"^\d+: ", "", str(fault))) from None
        except (ParseError, RecursionError):
            raise CannotTypeset("It has a sign or a depth that cannot be drawn.") from None

"""LaTeX as MathML, which browsers typeset with no script and no font of ours."""

import html
import re
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

# Nothing else may pass: MathML can also link, and carry styles that fetch.
_TAGS = re.compile(
    "math|mrow|mi|mn|mo|mtext|mspace|ms|msub|msup|msubsup|mfrac|msqrt|mroot|mover|munder|munderover|mtable|mtr|mtd|"
    "mstyle|mpadded|mphantom|menclose"
)
_ATTRIBUTES = re.compile(
    "display|displaystyle|scriptlevel|mathvariant|stretchy|fence|form|separator|largeop|movablelimits|accent|"
    "accentunder|lspace|rspace|minsize|maxsize|width|linethickness|columnalign"
)


def _written(element: Element) -> str:
    tag = element.tag if _TAGS.fullmatch(element.tag) else "mrow"
    attributes = {name: value for name, value in element.attrib.items() if _ATTRIBUTES.fullmatch(name)}
    # The converter writes signs as numbered references.
    text = re.sub(r"&#x[0-9A-Fa-f]+;", lambda found: html.unescape(found[0]), element.text or "")
    if text.startswith("\\") and len(text) > 1:
        raise ValueError(text)
    if text == "|" and tag == "mo":
        attributes |= {"lspace": "0.17em", "rspace": "0.17em", "stretchy": "false"}
    written = "".join(f' {name}="{html.escape(value)}"' for name, value in attributes.items())
    return f"<{tag}{written}>{html.escape(text)}{''.join(map(_written, element))}</{tag}>"


def mathml(latex: str, is_block: bool) -> str | None:
    """None if it cannot be typeset."""
    try:
        return _written(convert_to_element(latex, display="block" if is_block else "inline"))
    except Exception:  # The converter has no common base for its errors.
        return None

"""A lecture's images as `data:` addresses. They come from its own text or folder, and can neither run nor fetch."""

import base64
import binascii
import re
from pathlib import Path
from urllib.parse import unquote, unquote_to_bytes, urlsplit
from xml.etree import ElementTree

from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted

MAX_BYTES_EACH, MAX_BYTES_IN_ALL = 5_000_000, 15_000_000
_BEGINNINGS = {
    "png": rb"\x89PNG\r\n",
    "jpeg": rb"\xff\xd8\xff",
    "gif": rb"GIF8[79]a",
    "webp": rb"(?s)RIFF....WEBP",
}
_SVG = "{http://www.w3.org/2000/svg}"
_ACTIVE_TAGS = re.compile("script|handler|foreignObject|set|animate.*", re.IGNORECASE)
_OWN_TARGET = r"""\s*['"]?\s*(#|data:(image/(png|jpeg|gif|webp)|font/|application/(x-)?font))"""
_FETCHING_STYLE = re.compile(rf"@import|\\|image-set|url\((?!{_OWN_TARGET})", re.IGNORECASE)


class BadImage(Exception):
    """The message ends the sentence "The image … is left out"."""


def _is_active(name: str, value: str) -> bool:
    name = name.rpartition("}")[2].lower()
    leads_out = name in ("href", "src", "base") and not re.match(_OWN_TARGET, value)
    return name.startswith("on") or leads_out or bool(_FETCHING_STYLE.search(value))


def _still_svg(raw: bytes) -> tuple[bytes, bool]:
    """Without what runs or fetches; and whether there was any. A browser obeys none in an image, but does in a tab."""
    try:
        root = ElementTree.fromstring(raw)
    except (ElementTree.ParseError, ValueError, LookupError):
        root = None
    if root is None or root.tag != f"{_SVG}svg":
        raise BadImage("it is no PNG, JPEG, GIF, WebP or SVG")
    has_lost = False
    for parent in root.iter():
        for name in [name for name, value in parent.attrib.items() if _is_active(name, value)]:
            has_lost = bool(parent.attrib.pop(name))
        for child in list(parent):
            tag = child.tag.removeprefix(_SVG)
            is_active = _ACTIVE_TAGS.fullmatch(tag) or (
                tag == "style" and _FETCHING_STYLE.search("".join(child.itertext()))
            )
            if (
                is_active or tag == child.tag
            ):  # Other namespaces hold an editor's own notes, or HTML.
                parent.remove(child)
                has_lost = has_lost or bool(is_active)
    return ElementTree.tostring(root), has_lost


def _decoded(address: str) -> bytes:
    kind, _, content = address.partition(",")
    try:
        return (
            base64.b64decode(unquote(content))
            if kind.endswith(";base64")
            else unquote_to_bytes(content)
        )
    except (binascii.Error, ValueError):
        raise BadImage("its data is damaged") from None


class Images:
    def __init__(self, folder: Path | None) -> None:
        """In the app there is no folder, so the server's disk is never read."""
        self._folder, self._bytes = folder and folder.resolve(), 0

    def _read(self, address: str) -> bytes:
        if re.match("[a-zA-Z][a-zA-Z0-9+.-]+:|//", address):
            raise BadImage("a lecture fetches nothing. Save it beside the lecture, or upload it")
        if self._folder is None:
            raise BadImage("it is not in the lecture. Upload it under Write")
        try:
            path = (self._folder / unquote(urlsplit(address).path)).resolve()
            if not path.is_relative_to(self._folder):
                raise BadImage("it is outside the lecture's folder")
            if not path.is_file():
                raise BadImage("there is no such file beside the lecture")
            with path.open("rb") as file:
                return file.read(MAX_BYTES_EACH + 1)
        except (OSError, ValueError, RuntimeError):
            raise BadImage("its file cannot be read") from None

    def embedded(self, address: str, name: str) -> tuple[str, str]:
        """Its `data:` address, or blank; and what is wrong, or blank."""
        try:
            raw = _decoded(address) if address.startswith("data:") else self._read(address)
            if len(raw) > MAX_BYTES_EACH:
                raise BadImage(f"it is over the limit of {MAX_BYTES_EACH // 10**6} MB")
            kind, has_lost = (
                next((kind for kind, start in _BEGINNINGS.items() if re.match(start, raw)), ""),
                False,
            )
            if not kind:
                kind, (raw, has_lost) = "svg+xml", _still_svg(raw)
        except BadImage as error:
            return "", f"The image {quoted(name)} is left out: {error}."
        except RecursionError:
            raise InstanceError(f"The image {quoted(name)} nests too deeply.") from None
        self._bytes += len(raw)
        limits.require_at_most(
            self._bytes, MAX_BYTES_IN_ALL, "bytes of images, with each use counted"
        )
        problem = (
            f"The image {quoted(name)} is shown without its scripts, HTML and outside parts."
            * has_lost
        )
        return f"data:image/{kind};base64,{base64.b64encode(raw).decode()}", problem

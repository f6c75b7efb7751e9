"""This module embeds a lecture's images as `data:` addresses, which can neither run nor fetch.

An image comes from the lecture's own text or from its folder, and never from the web or from
elsewhere on the disk. Its format is told by its content and not by its name.
"""

import base64
import binascii
import re
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, unquote_to_bytes, urlsplit
from xml.etree import ElementTree

from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted

MAX_BYTES_EACH = 5_000_000
MAX_BYTES_IN_ALL = 15_000_000

_SIGNATURES = {
    "png": rb"\x89PNG\r\n",
    "jpeg": rb"\xff\xd8\xff",
    "gif": rb"GIF8[79]a",
    "webp": rb"(?s)RIFF....WEBP",
}
_SVG_NAMESPACE = "{http://www.w3.org/2000/svg}"
# An animation can change an attribute to an unsafe value, and so counts as active.
_ACTIVE_TAGS = re.compile("script|handler|foreignObject|set|animate.*", re.IGNORECASE)
# A reference is safe if it points into the same SVG, or holds a raster image or a font itself.
_SAFE_TARGET = r"""\s*['"]?\s*(#|data:(image/(png|jpeg|gif|webp)|font/|application/(x-)?font))"""
# A backslash in CSS could spell any of the others.
_FETCHING_STYLE = re.compile(rf"@import|\\|image-set|url\((?!{_SAFE_TARGET})", re.IGNORECASE)


class _UnusableImage(Exception):
    """The message completes the sentence "The image ... is left out: "."""


class _Image(NamedTuple):
    # This is the media type without "image/".
    subtype: str
    content: bytes
    has_lost_parts: bool = False


def _is_active_attribute(name: str, value: str) -> bool:
    local_name = name.rpartition("}")[2].lower()
    if local_name.startswith("on") or _FETCHING_STYLE.search(value):
        return True
    return local_name in ("href", "src", "base") and not re.match(_SAFE_TARGET, value)


def _is_active_element(element: ElementTree.Element) -> bool:
    tag = element.tag.removeprefix(_SVG_NAMESPACE)
    if tag == "style":
        return _FETCHING_STYLE.search("".join(element.itertext())) is not None
    return _ACTIVE_TAGS.fullmatch(tag) is not None


def _sanitise_svg(raw: bytes) -> _Image:
    """Return an SVG without whatever runs or fetches.

    A browser ignores such parts in an `img` element, but not if the image is opened in a tab.
    """
    try:
        root = ElementTree.fromstring(raw)
    except (ElementTree.ParseError, ValueError, LookupError):
        root = None
    if root is None or root.tag != f"{_SVG_NAMESPACE}svg":
        raise _UnusableImage("it is no PNG, JPEG, GIF, WebP or SVG")

    has_lost_parts = False
    for parent in root.iter():
        for name, value in list(parent.attrib.items()):
            if _is_active_attribute(name, value):
                del parent.attrib[name]
                has_lost_parts = has_lost_parts or bool(value)
        for child in list(parent):
            if _is_active_element(child):
                parent.remove(child)
                has_lost_parts = True
            elif not child.tag.startswith(_SVG_NAMESPACE):
                # Other namespaces hold HTML or an editor's own data, which an image never shows.
                parent.remove(child)
    return _Image("svg+xml", ElementTree.tostring(root), has_lost_parts)


def _identify_image(raw: bytes) -> _Image:
    if len(raw) > MAX_BYTES_EACH:
        raise _UnusableImage(f"it is over the limit of {MAX_BYTES_EACH // 10**6} MB")
    for subtype, signature in _SIGNATURES.items():
        if re.match(signature, raw):
            return _Image(subtype, raw)
    return _sanitise_svg(raw)


def _decode_data_address(address: str) -> bytes:
    header, _, content = address.partition(",")
    try:
        if header.endswith(";base64"):
            return base64.b64decode(unquote(content))
        return unquote_to_bytes(content)
    except (binascii.Error, ValueError):
        raise _UnusableImage("its data is damaged") from None


class Images:
    """This class embeds the images of one lecture, and limits their total size.

    In the app there is no `folder`, so that a lecture can never read the server's disk.
    """

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder.resolve() if folder else None
        self._total_bytes = 0

    def _read_file(self, address: str) -> bytes:
        has_scheme_or_host = re.match("[a-zA-Z][a-zA-Z0-9+.-]+:|//", address)
        if has_scheme_or_host:
            raise _UnusableImage(
                "a lecture fetches nothing. Save it beside the lecture, or upload it"
            )
        if self._folder is None:
            raise _UnusableImage("it is not in the lecture. Upload it under Write")
        try:
            path = (self._folder / unquote(urlsplit(address).path)).resolve()
            if not path.is_relative_to(self._folder):
                raise _UnusableImage("it is outside the lecture's folder")
            if not path.is_file():
                raise _UnusableImage("there is no such file beside the lecture")
            with path.open("rb") as file:
                return file.read(MAX_BYTES_EACH + 1)
        except (OSError, ValueError, RuntimeError):
            raise _UnusableImage("its file cannot be read") from None

    def embed(self, address: str, name: str) -> tuple[str, str]:
        """Return the image's `data:` address and a warning that calls it `name`.

        Either may be empty.
        """
        try:
            raw = (
                _decode_data_address(address)
                if address.startswith("data:")
                else self._read_file(address)
            )
            image = _identify_image(raw)
        except _UnusableImage as error:
            return "", f"The image {quoted(name)} is left out: {error}."
        except RecursionError:
            raise InstanceError(f"The image {quoted(name)} nests too deeply.") from None
        self._total_bytes += len(image.content)
        limits.require_at_most(
            self._total_bytes, MAX_BYTES_IN_ALL, "bytes of images, with each use counted"
        )

        warning = ""
        if image.has_lost_parts:
            warning = (
                f"The image {quoted(name)} is shown without its scripts, HTML and outside parts."
            )
        return (
            f"data:image/{image.subtype};base64,{base64.b64encode(image.content).decode()}",
            warning,
        )

"""This module recognises the links of a lecture that lead into the app, and so stand
for pictures.
"""

from urllib.parse import parse_qsl, urlsplit

from markdown_it.token import Token

from cliquesched.service.linked_instance import INSTANCE_PARAMETERS
from cliquesched.views.page_titles import TITLES

_PAGES_WITHOUT_PICTURE = ("lectures", "homework")


def link_into_app(address: str) -> str | None:
    """Return the address from the page's name on, or None if it does not lead into the app.

    An address without a host counts even if it names no page, so that a misspelling is reported.
    """
    try:
        parts = urlsplit(address)
        is_local = parts.hostname in (None, "localhost", "127.0.0.1")
    except ValueError:
        return None
    page = parts.path.rstrip("/").rpartition("/")[2]
    if (
        parts.scheme not in ("", "http", "https")
        or address.startswith("#")
        or page in _PAGES_WITHOUT_PICTURE
    ):
        return None
    names_instance = any(name in INSTANCE_PARAMETERS for name, _ in parse_qsl(parts.query))
    return f"{page}?{parts.query}" if page in TITLES or is_local or names_instance else None


def starts_with_picture(inline: Token) -> bool:
    """Return whether a paragraph begins with a link into the app."""
    children = [child for child in inline.children or () if child.type != "text" or child.content]
    if not children or children[0].type != "link_open":
        return False
    return link_into_app(str(children[0].attrs["href"])) is not None

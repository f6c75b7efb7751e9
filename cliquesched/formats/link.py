"""An instance as the text of a link: its JSON, deflated, in URL-safe base64."""

import base64
import json
import zlib

from cliquesched.formats.files import read_instance
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance

# Proxies commonly refuse addresses past 8 kB.
LONGEST_LINK = 6_000
MAX_UNPACKED = 2_000_000


def packed_text(raw: bytes) -> str:
    return base64.urlsafe_b64encode(zlib.compress(raw)).decode().rstrip("=")


def unpacked_bytes(text: str) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        raw = unpacker.decompress(base64.urlsafe_b64decode(text + "=="), MAX_UNPACKED + 1)
    except (ValueError, zlib.error):
        raw = b""
    limits.require_at_most(len(raw), MAX_UNPACKED, "bytes in the unpacked link")
    if not unpacker.eof:
        raise InstanceError(
            "The link is damaged or cut short. Ask for the whole link, or for the instance's file."
        )
    return raw


def link_text(instance: Instance) -> str | None:
    """None if the instance is too large for a link."""
    if len(instance.jobs) * len('{"id":"j","p":1},') > MAX_UNPACKED:
        return None
    raw = json.dumps(instance.to_dict(), separators=(",", ":")).encode()
    text = packed_text(raw[:MAX_UNPACKED])
    return text if len(raw) <= MAX_UNPACKED and len(text) <= LONGEST_LINK else None


def read_link(text: str) -> Instance:
    return read_instance(unpacked_bytes(text), "link.json").instance

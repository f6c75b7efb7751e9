"""This module encodes an instance as text that can be part of a web address.

The text is the instance's JSON, compressed by zlib and written in URL-safe base64 without padding.
"""

import base64
import json
import zlib

from cliquesched.formats.files import read_instance
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance

# This counts characters. Proxies commonly refuse addresses of more than 8 kB.
LONGEST_LINK = 6_000
# A short link can decompress to a great deal, so decompression stops at this size.
MAX_UNPACKED_BYTES = 2_000_000
_MIN_BYTES_PER_JOB = len('{"id":"j","p":1},')


def packed_text(raw: bytes) -> str:
    """Compress the bytes, and return them as text that needs no escaping in an address."""
    compressed = zlib.compress(raw)
    return base64.urlsafe_b64encode(compressed).decode().rstrip("=")


def unpacked_bytes(text: str) -> bytes:
    """Return the bytes that `packed_text` encoded as `text`.

    Raises:
        InstanceError: The text is damaged or incomplete, or decompresses to too many bytes.
    """
    decompressor = zlib.decompressobj()
    try:
        compressed = base64.urlsafe_b64decode(text + "==")
        raw = decompressor.decompress(compressed, MAX_UNPACKED_BYTES + 1)
    except (ValueError, zlib.error):
        raw = b""
    limits.require_at_most(len(raw), MAX_UNPACKED_BYTES, "bytes in the unpacked link")
    if not decompressor.eof:
        raise InstanceError(
            "The link is damaged or cut short. Ask for the whole link, or for the instance's file."
        )
    return raw


def link_text(instance: Instance) -> str | None:
    """Return the text that stands for the instance in a link, or None if it is too large."""
    # This first test saves writing the JSON of a very large instance.
    if len(instance.jobs) * _MIN_BYTES_PER_JOB > MAX_UNPACKED_BYTES:
        return None
    raw = json.dumps(instance.to_dict(), separators=(",", ":")).encode()
    if len(raw) > MAX_UNPACKED_BYTES:
        return None
    text = packed_text(raw)
    return text if len(text) <= LONGEST_LINK else None


def read_link(text: str) -> Instance:
    """Return the instance that `link_text` encoded as `text`, or raise an `InstanceError`."""
    return read_instance(unpacked_bytes(text), "link.json").instance

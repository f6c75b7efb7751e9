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
MAX_LINK_LENGTH = 6_000
# A short link can decompress to a great deal, so decompression stops at this size.
MAX_UNPACKED_BYTES = 2_000_000
_MIN_BYTES_PER_JOB = len('{"id":"j","p":1},')


def compress_to_text(raw: bytes) -> str:
    """Compress the bytes, and return them as text that needs no escaping in an address."""
    compressed = zlib.compress(raw)
    return base64.urlsafe_b64encode(compressed).decode().rstrip("=")


def decompress_from_text(text: str) -> bytes:
    """Return the bytes that `compress_to_text` encoded as `text`.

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


def encode_link(instance: Instance) -> str | None:
    """Return the text that stands for the instance in a link, or None if it is too large."""
    # This first test saves writing the JSON of a very large instance.
    if len(instance.jobs) * _MIN_BYTES_PER_JOB > MAX_UNPACKED_BYTES:
        return None
    raw = json.dumps(instance.to_dict(), separators=(",", ":")).encode()
    if len(raw) > MAX_UNPACKED_BYTES:
        return None
    text = compress_to_text(raw)
    return text if len(text) <= MAX_LINK_LENGTH else None


def read_link(text: str) -> Instance:
    """Return the instance that `encode_link` encoded as `text`, or raise an `InstanceError`."""
    return read_instance(decompress_from_text(text), "link.json").instance

"""Work too large for the address is kept on the server's disk, so that a reload or restart finds it again.

A file's name is a keyed hash of its content: nobody reaches it without the address that holds the name.
"""

import hashlib
import os
import re
import secrets
import time
from contextlib import suppress
from pathlib import Path

from cliquesched.model.errors import InstanceError

MAX_BYTES = 500_000_000
MAX_FILES = 2_000
KEPT_DAYS = 30
_KEY = secrets.token_bytes(32)
# In an address, this and a file's name stand for text that is too long for it.
TEXT_PREFIX = "kept:"


def _folder() -> Path:
    cache = (
        os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
    )
    return Path(os.environ.get("CLIQUESCHED_CACHE") or Path(cache) / "cliquesched") / "kept"


def keep(content: bytes) -> str | None:
    """The name to fetch it by, or None if the disk refuses."""
    name = hashlib.blake2b(content, key=_KEY, digest_size=16).hexdigest()
    try:
        _folder().mkdir(mode=0o700, parents=True, exist_ok=True)
        unfinished = _folder() / secrets.token_hex(8)
        unfinished.write_bytes(content)
        unfinished.replace(_folder() / name)
    except OSError:
        return None
    _drop_oldest()
    return name


def fetch(name: str) -> bytes:
    with suppress(OSError):
        if re.fullmatch("[0-9a-f]{32}", name):
            os.utime(_folder() / name)
            return (_folder() / name).read_bytes()
    raise InstanceError(
        "This address points to work that this server does not have. Upload the instance's file."
    )


def long_text(parameter: str) -> str:
    """The text that a parameter of an address points to; or else the parameter itself."""
    with suppress(InstanceError):
        if parameter.startswith(TEXT_PREFIX):
            return fetch(parameter.removeprefix(TEXT_PREFIX)).decode(errors="replace")
    return parameter


def _drop_oldest() -> None:
    with suppress(OSError):  # Another session may be tidying too.
        files = sorted(
            ((path.stat(), path) for path in _folder().iterdir()),
            key=lambda entry: -entry[0].st_mtime,
        )
        total = 0
        for count, (status, path) in enumerate(files):
            total += status.st_size
            if count and (
                total > MAX_BYTES
                or count >= MAX_FILES
                or status.st_mtime < time.time() - KEPT_DAYS * 86400
            ):
                path.unlink()
